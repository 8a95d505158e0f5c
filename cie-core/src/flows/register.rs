//! Registering a card with its whole PIN.

use cie_apdu::Pin;

use super::counter::{Code, Source};
use super::opened::Opened;
use super::present::Turn;
use crate::digits::first_half;
use crate::store::{Record, Salt};
use crate::{Error, Job, PresentCard, Registration, Result, Step};

impl PresentCard {
    /// Registers the card, or renews its registration. A damaged one is replaced.
    pub fn register(&mut self, job: &Job, pin: &Pin) -> Result<Registration> {
        self.secret_flow(job, |turn| {
            let earlier = turn.replaceable_registration()?;
            let card = turn.genuine(earlier.as_ref(), &job.trust)?;
            let Opened {
                channel,
                key,
                reported,
            } = turn.open_with(&card, Salt::random()?, Some(Code::Pin))?;
            let mut unlocked = turn.present(Code::Pin, Source::Typed, reported, |t| {
                channel.verify_pin(t, pin)
            })?;

            turn.run.begin(Step::ReadingCertificate)?;
            let certificate = unlocked.read_certificate(turn.transport)?;
            let mut record = Record::new(
                card,
                certificate.der(),
                key.seal(&first_half(pin))?,
                reported,
            );
            record.pin_tries = Pin::TRIES;
            if let Some(earlier) = earlier {
                record.pin_epoch = earlier.record.pin_epoch;
                record.puk_tries = earlier.record.puk_tries;
            }
            turn.save(&record)
        })
    }
}

impl Turn<'_> {
    /// What a new registration would replace. One from a newer version is never overwritten.
    pub fn replaceable_registration(&self) -> Result<Option<Registration>> {
        match self.registration() {
            Err(Error::NotRegistered | Error::RegistrationDamaged { .. }) => Ok(None),
            found => found.map(Some),
        }
    }

    pub fn save(&self, record: &Record) -> Result<Registration> {
        self.run.begin(Step::Saving)?;
        #[cfg(windows)]
        self.store.link_and_save(record)?;
        #[cfg(not(windows))]
        self.store.save(record)?;
        self.registration()
    }
}
