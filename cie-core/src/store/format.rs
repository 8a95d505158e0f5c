//! The registration file. docs/architecture.md describes it; fixtures/ has a sample of each version.

use cie_apdu::{GenuineCard, Pin, Puk};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::seal::Sealed;
use crate::{Error, Result};

const VERSION: u64 = 1;

#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Record {
    pub card: GenuineCard,
    #[serde(with = "hex")]
    pub certificate: Vec<u8>,
    pub first_half: Sealed,
    /// A change of PIN began and was not seen to end.
    pub first_half_in_doubt: bool,
    /// Changes before the PIN does, so that no other program presents the old one again. It starts
    /// at random, so that a card forgotten and registered anew does not repeat it.
    pub pin_epoch: u32,
    pub reports_tries: bool,
    pub pin_tries: u8,
    pub puk_tries: u8,
}

#[derive(Serialize, Deserialize)]
struct File<R> {
    version: u64,
    registration: R,
    /// Tells damage from a forged card, which is what a changed digit in a key would look like.
    checksum: String,
}

#[derive(Deserialize)]
struct Versioned {
    version: u64,
}

impl Record {
    pub fn new(
        card: GenuineCard,
        certificate: &[u8],
        first_half: Sealed,
        reported: Option<u8>,
    ) -> Self {
        Self {
            card,
            certificate: certificate.to_vec(),
            pin_epoch: first_half.salt.number(),
            first_half,
            first_half_in_doubt: false,
            reports_tries: reported.is_some(),
            pin_tries: reported.unwrap_or(Pin::TRIES),
            puk_tries: Puk::TRIES,
        }
    }

    /// `None` for a damaged file.
    pub(super) fn decode(bytes: &[u8]) -> Result<Option<Self>> {
        match serde_json::from_slice(bytes) {
            Ok(Versioned { version: VERSION }) => {}
            Ok(Versioned { version }) if version > VERSION => {
                return Err(Error::RegistrationTooNew);
            }
            _ => return Ok(None),
        }
        let file = serde_json::from_slice::<File<Self>>(bytes).ok();
        let intact = |file: &File<Self>| {
            file.registration
                .checksum()
                .is_ok_and(|sum| sum == file.checksum)
        };
        Ok(file.filter(intact).map(|file| file.registration))
    }

    pub(super) fn encode(&self) -> serde_json::Result<Vec<u8>> {
        let file = File {
            version: VERSION,
            registration: self,
            checksum: self.checksum()?,
        };
        serde_json::to_vec_pretty(&file)
    }

    fn checksum(&self) -> serde_json::Result<String> {
        Ok(hex::encode(Sha256::digest(serde_json::to_vec(self)?)))
    }
}
