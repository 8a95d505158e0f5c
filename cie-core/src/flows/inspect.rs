//! Learning about a card without sending it any secret.

use cie_apdu::{Forgery, GenuineCard};

use super::counter::Code;
use super::present::Turn;
use crate::{Error, Job, PresentCard, Result, Step};

/// The tries left, as the card tells them, else as this computer last heard, else `None`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct TriesLeft {
    /// Of the PIN.
    pub pin: Option<u8>,
    /// Of the PUK.
    pub puk: Option<u8>,
    /// Whether the card told. If not, tries spent on another device are not counted.
    pub from_card: bool,
}

/// A card whose security object is sound, and which has opened the channel.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Inspection {
    /// The issuer's name, if the job does not trust it. A registered card works all the same.
    pub unknown_issuer: Option<String>,
    /// The tries left.
    pub tries: TriesLeft,
}

impl PresentCard {
    /// Checks the security object and opens the channel, whoever issued the card.
    pub fn inspect(&mut self, job: &Job) -> Result<Inspection> {
        self.flow(job, |turn| {
            let (card, unknown_issuer) = match turn.genuine(None, &job.trust) {
                Err(Error::UnknownIssuer { name }) => (
                    turn.genuine(None, &job.trust.clone().allow_unknown_issuer())?,
                    Some(name),
                ),
                card => (card?, None),
            };
            if turn
                .registration()
                .is_ok_and(|pinned| pinned.record.card.chip_key() != card.chip_key())
            {
                return Err(Error::NotGenuine(Forgery::Copied));
            }
            Ok(Inspection {
                unknown_issuer,
                tries: turn.tries_left(&card)?,
            })
        })
    }

    /// Has the card prove itself as for a PIN, and asks for the tries left. For a registered card
    /// this is quicker than [`inspect`](Self::inspect).
    pub fn tries_left(&mut self, job: &Job) -> Result<TriesLeft> {
        self.flow(job, |turn| {
            let card = turn.genuine(turn.registration().ok().as_ref(), &job.trust)?;
            turn.tries_left(&card)
        })
    }
}

impl Turn<'_> {
    fn tries_left(&mut self, card: &GenuineCard) -> Result<TriesLeft> {
        self.run.begin(Step::OpeningChannel)?;
        let mut channel = self.in_application(|turn| Ok(card.open_channel(turn.transport)?))?;
        let pin = self.ask_tries(&mut channel, Code::Pin)?;
        let puk = self.ask_tries(&mut channel, Code::Puk)?;
        Ok(TriesLeft {
            pin: self.known_tries(Code::Pin, pin),
            puk: self.known_tries(Code::Puk, puk),
            from_card: pin.is_some(),
        })
    }
}
