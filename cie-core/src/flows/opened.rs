//! Everything that comes before a secret: proof of the card, the sealing key and the channel.

use cie_apdu::{Channel, GenuineCard, Pin, Trust};

use super::counter::Code;
use super::present::Turn;
use crate::digits::{Half, first_half};
use crate::store::{Salt, SealKey};
use crate::{Error, Registration, Result, Step};

pub(super) struct Opened {
    pub channel: Channel,
    pub key: SealKey,
    /// The tries left of the secret that the channel was opened for, if the card tells.
    pub reported: Option<u8>,
}

impl Turn<'_> {
    /// The key pinned by a registration, else the one that the security object lists.
    pub fn genuine(
        &mut self,
        registration: Option<&Registration>,
        trust: &Trust,
    ) -> Result<GenuineCard> {
        if let Some(registration) = registration {
            return Ok(registration.record.card.clone());
        }
        self.run.begin(Step::CheckingCard)?;
        self.in_application(|turn| Ok(turn.card.clone().verify(turn.transport, trust)?))
    }

    /// Opens a channel for `code`, to a registered card or not.
    pub fn open(&mut self, registration: Option<&Registration>, code: Code) -> Result<Opened> {
        let card = self.genuine(registration, &self.run.job.trust)?;
        let record = registration.map(|registration| &registration.record);
        let salt = record.map_or_else(Salt::random, |record| Ok(record.first_half.salt))?;
        let ask = record.is_none_or(|record| record.reports_tries);
        self.open_with(&card, salt, ask.then_some(code))
    }

    pub fn open_with(
        &mut self,
        card: &GenuineCard,
        salt: Salt,
        ask: Option<Code>,
    ) -> Result<Opened> {
        self.run.begin(Step::OpeningChannel)?;
        self.in_application(|turn| {
            let key = SealKey::derive(turn.transport, card, salt)?;
            let (mut channel, mut reported) = (card.open_channel(turn.transport)?, None);
            // Some cards end the channel when asked. So does a radio fault, but hardly twice.
            for code in [ask; 2].into_iter().flatten() {
                reported = turn.ask_tries(&mut channel, code)?;
                if channel.is_open() {
                    break;
                }
                channel = card.open_channel(turn.transport)?;
            }
            Ok(Opened {
                channel,
                key,
                reported,
            })
        })
    }

    /// The stored half, unless there is reason to doubt it.
    pub fn stored_half(&self, key: &SealKey) -> Result<Half> {
        let record = self.registration()?.record;
        key.open(&record.first_half)
            .filter(|_| !record.first_half_in_doubt)
            .ok_or(Error::AllDigitsNeeded)
    }

    /// For when the PIN turns out to have changed: no other program should try the old one.
    pub fn end_other_logins(&self) {
        let _ = self.store.update(self.nis(), |record| {
            record.pin_epoch = record.pin_epoch.wrapping_add(1)
        });
    }

    /// Makes the stored half that of a PIN which the card holds. If the disk fails, the login
    /// still stands, and the rule of the last try still protects the card.
    pub fn renew_half(&self, key: &SealKey, pin: &Pin) {
        let half = first_half(pin);
        match self.stored_half(key) {
            Ok(stored) if stored == half => return,
            Ok(_) => self.end_other_logins(),
            Err(_) => {}
        }
        let renewed = key.seal(&half).map_err(Error::from).and_then(|sealed| {
            self.store.update(self.nis(), |record| {
                record.first_half = sealed;
                record.first_half_in_doubt = false;
            })
        });
        if let Err(error) = renewed {
            log::warn!("first half not renewed: {}", error.code());
        }
    }
}
