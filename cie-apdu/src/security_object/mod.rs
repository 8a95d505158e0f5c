//! The security object: the issuer's signature over the hashes of a card's files.

mod algorithm;
mod italy;
mod parse;
mod trust;

use serde::{Deserialize, Serialize};

use algorithm::Hash;
pub(crate) use algorithm::{RSA_PSS, unsupported};
use parse::Parsed;
pub use trust::Trust;

use crate::file::{File, MAX_FILE};
use crate::{Certificate, Error, Forgery, Nis, PublicKey, tlv};

const BROKEN: Error = Error::NotGenuine(Forgery::BrokenSignature);

/// A security object whose signatures have been checked.
///
/// It shows that the issuer made a card with these files, not that the chip at hand is that card:
/// the object can be copied.
#[derive(Debug, Clone)]
pub struct SecurityObject {
    algorithm: Hash,
    hashes: Vec<(u8, Vec<u8>)>,
    issuer: String,
    issuer_is_trusted: bool,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct FileHash {
    algorithm: Hash,
    #[serde(with = "hex")]
    value: Vec<u8>,
}

impl SecurityObject {
    /// Checks the content of file 1006, padded or not, up to a country signer in `trust`. Dates
    /// play no part: a signer's expiry does not invalidate the cards it signed.
    ///
    /// # Errors
    ///
    /// [`Error::NotGenuine`], [`Error::UnknownIssuer`], [`Error::UnsupportedAlgorithm`], or
    /// [`Error::Malformed`] for anything that is no security object or exceeds 16 KiB.
    pub fn verify(bytes: &[u8], trust: &Trust) -> Result<Self, Error> {
        let parsed = Parsed::new(bytes.get(..MAX_FILE).unwrap_or(bytes))?;
        let content_is_signed = parsed.content_hash.digest(parsed.content) == parsed.signed_digest;
        let signer = parsed
            .signer
            .as_ref()
            .filter(|_| content_is_signed)
            .ok_or(BROKEN)?;
        let (algorithm, hashes) = parse::hash_list(parsed.content)?;
        let object = Self {
            algorithm,
            hashes,
            issuer: signer.issuer.clone(),
            issuer_is_trusted: trust.vouches_for(signer)?,
        };
        object.check_issuer(trust)?;
        Ok(object)
    }

    /// The name of the country signer, as the object gives it. This is text from a card.
    pub fn issuer(&self) -> &str {
        &self.issuer
    }

    pub(crate) fn check_issuer(&self, trust: &Trust) -> Result<(), Error> {
        if self.issuer_is_trusted || trust.allows_unknown_issuer() {
            return Ok(());
        }
        Err(Error::UnknownIssuer(self.issuer.clone()))
    }

    pub(crate) fn check_nis(&self, nis: &Nis) -> Result<(), Error> {
        let listed = self
            .hash_of(File::ServicesNumber)?
            .matches(nis.as_str().as_bytes());
        listed
            .then_some(())
            .ok_or(Error::NotGenuine(Forgery::AlteredData))
    }

    pub(crate) fn check_key(&self, file: File, content: &[u8]) -> Result<PublicKey, Error> {
        if !self.hash_of(file).is_ok_and(|hash| hash.matches(content)) {
            return Err(Error::NotGenuine(Forgery::UnlistedKey));
        }
        PublicKey::from_pkcs1(content)
    }

    pub(crate) fn hash_of(&self, file: File) -> Result<FileHash, Error> {
        let entry = self
            .hashes
            .iter()
            .find(|(number, _)| *number == 0xA0 | file as u8);
        let (_, value) = entry.ok_or(Error::NotGenuine(Forgery::AlteredData))?;
        Ok(FileHash {
            algorithm: self.algorithm,
            value: value.clone(),
        })
    }
}

impl FileHash {
    pub fn check_certificate(&self, file: &[u8]) -> Result<Certificate, Error> {
        let content = tlv::first(file).filter(|content| self.matches(content.whole));
        Certificate::from_der(
            content
                .ok_or(Error::NotGenuine(Forgery::AlteredData))?
                .whole,
        )
    }

    fn matches(&self, content: &[u8]) -> bool {
        self.algorithm.digest(content) == self.value
    }
}
