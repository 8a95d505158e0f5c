//! Logging in and signing, within one turn.

use cie_apdu::{Pin, PublicKey, Unlocked};

use super::counter::{Code, Source};
use super::opened::Opened;
use super::present::Turn;
use crate::{Error, Hash, Job, PresentCard, Registration, Result, Step, Typed};

/// A channel on which the holder's key can sign.
pub(super) struct Signer {
    channel: Unlocked,
    selection: Selection,
}

/// Whether the card still has the holder's key selected, which saves an exchange a signature.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Selection {
    NotMade,
    Made,
    /// This card forgets, or may.
    DoesNotLast,
}

impl PresentCard {
    /// Logs in, has the card sign random bytes, and checks them against the certificate.
    pub fn try_login(&mut self, job: &Job, typed: &Typed) -> Result<Registration> {
        self.secret_flow(job, |turn| {
            let registration = turn.registration()?;
            let random: [u8; 32] = crate::random()?;
            let (mut signer, _) = turn.log_in(&registration, None, typed)?;
            turn.sign(
                &mut signer,
                registration.certificate().public_key(),
                &Hash::Sha256.digest_info(&random)?,
            )?;
            Ok(registration)
        })
    }
}

impl Turn<'_> {
    /// Presents what was typed, on the `prepared` channel if that still stands.
    pub fn log_in(
        &mut self,
        registration: &Registration,
        prepared: Option<Opened>,
        typed: &Typed,
    ) -> Result<(Signer, Pin)> {
        let prepared =
            prepared.filter(|opened| opened.key.salt == registration.record.first_half.salt);
        let (opened, selection) = match self.still_open(prepared)? {
            Some(opened) => (opened, Selection::Made),
            None => (
                self.open(Some(registration), Code::Pin)?,
                Selection::NotMade,
            ),
        };
        let Opened {
            channel,
            key,
            reported,
        } = opened;
        let pin = match typed.complete(|| self.stored_half(&key)) {
            Err(Error::AllDigitsNeeded) if reported == Some(0) => return Err(Error::PinBlocked),
            pin => pin?,
        };
        let source = Source::of(typed);
        let channel = self.present(Code::Pin, source, reported, |t| channel.verify_pin(t, &pin))?;
        if typed.is_whole() {
            self.renew_half(&key, &pin);
        }
        Ok((Signer { channel, selection }, pin))
    }

    /// Presents a PIN that the card accepted before, on a new channel.
    pub fn log_in_again(&mut self, registration: &Registration, pin: &Pin) -> Result<Signer> {
        let Opened {
            channel, reported, ..
        } = self.open(Some(registration), Code::Pin)?;
        let presented = self.present(Code::Pin, Source::Recalled, reported, |t| {
            channel.verify_pin(t, pin)
        });
        if matches!(presented, Err(Error::WrongPin { .. })) {
            self.end_other_logins();
        }
        // The last channel may have ended because the card forgot its key.
        Ok(Signer {
            channel: presented?,
            selection: Selection::DoesNotLast,
        })
    }

    /// No signature leaves here unless the certificate's key verifies it.
    pub fn sign(&mut self, signer: &mut Signer, key: &PublicKey, input: &[u8]) -> Result<Vec<u8>> {
        self.run.begin(Step::Signing)?;
        if signer.selection == Selection::Made {
            match signer.channel.sign_with_selected_key(self.transport, input) {
                Ok(signature) if key.verifies(input, &signature) => return Ok(signature),
                Err(error) if !signer.channel.is_open() => return Err(error.into()),
                _ => signer.selection = Selection::DoesNotLast,
            }
        }
        let signature = signer.channel.sign(self.transport, input)?;
        if signer.selection == Selection::NotMade {
            signer.selection = Selection::Made;
        }
        let verified = key.verifies(input, &signature);
        verified
            .then_some(signature)
            .ok_or(cie_apdu::Error::Malformed("signature").into())
    }

    /// Tests an older channel with a harmless command, so that a PIN is never sent into a dead one.
    /// An answer also shows that nobody has used the card since its tries were read.
    pub fn still_open(&mut self, prepared: Option<Opened>) -> Result<Option<Opened>> {
        let Some(mut opened) = prepared else {
            return Ok(None);
        };
        self.run.begin(Step::OpeningChannel)?;
        match opened.channel.select_holder_key(self.transport) {
            Err(error @ cie_apdu::Error::Transport(_)) => Err(error.into()),
            _ => Ok(opened.channel.is_open().then_some(opened)),
        }
    }
}
