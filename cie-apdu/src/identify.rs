//! Identification without a PIN.

use std::fmt;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::error::random;
use crate::file::File;
use crate::{Error, Forgery, InputError, Nis, SecurityObject, Trust};

/// Keeps whoever chooses the challenge from using the chip to sign other programs' inputs.
const LABEL: &[u8] = b"cie-apdu identification 1";

/// What a card answered to a challenge. A server can check it without the card.
///
/// It proves that the genuine chip with this services number answered after the challenge was
/// made. It does not prove who held the card, that the holder agreed, that the chip was near the
/// reader rather than relayed, or that the card is still valid.
///
/// It holds the card's security object, so keep it as personal data. `Debug` shows none of it.
///
/// ```
/// use cie_apdu::{Card, Evidence, Trust};
///
/// # let mut reader = cie_sandbox::VirtualCard::new();
/// # let mut trust = Trust::italy();
/// # trust.add_certificates(reader.country_signer_pem().as_bytes())?;
/// let challenge = Evidence::new_challenge()?;
///
/// let card = Card::select(&mut reader)?;
/// let sent = serde_json::to_string(&card.identify(&mut reader, &challenge)?)?;
///
/// let evidence: Evidence = serde_json::from_str(&sent)?;
/// assert_eq!(evidence.verify(&challenge, &trust)?, *card.nis());
/// assert!(evidence.verify(&[0; 32], &trust).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Evidence {
    pub(crate) nis: Nis,
    #[serde(with = "hex")]
    pub(crate) security_object: Vec<u8>,
    #[serde(with = "hex")]
    pub(crate) services_key: Vec<u8>,
    #[serde(with = "hex")]
    pub(crate) signature: Vec<u8>,
}

impl Evidence {
    /// The fewest bytes in a challenge. Make each one at random, and accept it once.
    pub const MIN_CHALLENGE: usize = 16;

    /// A fresh challenge, for the verifier to make and to remember.
    ///
    /// # Errors
    ///
    /// [`Error::NoRandomness`].
    pub fn new_challenge() -> Result<[u8; 32], Error> {
        random()
    }

    /// The services number, if a genuine card answered the verifier's own `challenge`.
    ///
    /// # Errors
    ///
    /// [`Forgery::Copied`] for a clone or an answer to another challenge, and the errors of
    /// [`SecurityObject::verify`].
    pub fn verify(&self, challenge: &[u8], trust: &Trust) -> Result<Nis, Error> {
        let input = Self::signed_input(challenge)?;
        let object = SecurityObject::verify_but_for_issuer(&self.security_object, trust)?;
        object.check_nis(&self.nis)?;
        let key = object.check_key(File::ServicesKey, &self.services_key)?;
        if !key.verifies(&input, &self.signature) {
            return Err(Error::NotGenuine(Forgery::Copied));
        }
        object.check_issuer(trust)?;
        Ok(self.nis.clone())
    }

    pub(crate) fn signed_input(challenge: &[u8]) -> Result<[u8; 32], InputError> {
        if challenge.len() < Self::MIN_CHALLENGE {
            return Err(InputError::ShortChallenge);
        }
        Ok(Sha256::new_with_prefix(LABEL)
            .chain_update(challenge)
            .finalize()
            .into())
    }
}

impl fmt::Debug for Evidence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Evidence").finish_non_exhaustive()
    }
}
