//! Taking over a pairing made by the official software.

use super::counter::Code;
use super::pairing::Pairing;
use crate::store::{Record, Salt};
use crate::{Error, Job, OfficialPairings, PresentCard, Registration, Result};

impl PresentCard {
    /// Registers the card from the official software's pairing, with no PIN. The card proves itself
    /// as always, and the official file is only read. An existing registration is kept as it is.
    pub fn import(&mut self, job: &Job, pairings: &OfficialPairings) -> Result<Registration> {
        self.flow(job, |turn| {
            if let Some(registration) = turn.replaceable_registration()? {
                return Ok(registration);
            }
            let pairing = Pairing::read(pairings, turn.nis())?;
            let card = turn.genuine(None, &job.trust)?;
            let signature =
                card.sign_with_services_key(turn.transport, card.nis().as_str().as_bytes())?;
            let (half, certificate) = pairing.open(&signature).ok_or(Error::UnreadablePairing)?;
            let certificate = card
                .check_certificate(&certificate)
                .map_err(|_| Error::UnreadablePairing)?;
            let opened = turn.open_with(&card, Salt::random()?, Some(Code::Pin))?;
            let mut record = Record::new(
                card,
                certificate.der(),
                opened.key.seal(&half)?,
                opened.reported,
            );
            // With the tries unknown and the half untried, four digits could take the last try.
            record.first_half_in_doubt = opened.reported.is_none();
            turn.save(&record)
        })
    }
}
