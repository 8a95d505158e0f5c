//! RSA public keys as the card keeps them.

use std::fmt;

use rsa::Pkcs1v15Sign;
use rsa::pkcs1::DecodeRsaPublicKey;
use rsa::traits::PublicKeyParts;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use x509_cert::spki::SubjectPublicKeyInfoOwned;

use crate::Error;
use crate::security_object::{RSA_PSS, unsupported};

/// An RSA public key.
#[derive(Clone, PartialEq, Eq)]
pub struct PublicKey {
    der: Vec<u8>,
    key: rsa::PublicKey,
}

impl PublicKey {
    /// The modulus, big-endian, without leading zeros.
    pub fn modulus(&self) -> Vec<u8> {
        self.key.n().to_be_bytes_trimmed_vartime().into()
    }

    /// The public exponent, big-endian, without leading zeros.
    pub fn exponent(&self) -> Vec<u8> {
        self.key.e().to_be_bytes_trimmed_vartime().into()
    }

    /// Whether `signature` is what the chip answers for `input`: PKCS#1 v1.5 padding around
    /// exactly those bytes, with no hashing.
    #[must_use]
    pub fn verifies(&self, input: &[u8], signature: &[u8]) -> bool {
        self.key
            .verify(Pkcs1v15Sign::new_unprefixed(), input, signature)
            .is_ok()
    }

    pub(crate) fn from_pkcs1(der: &[u8]) -> Result<Self, Error> {
        let key =
            rsa::PublicKey::from_pkcs1_der(der).map_err(|_| Error::Malformed("public key"))?;
        Ok(Self {
            der: der.to_vec(),
            key,
        })
    }

    pub(crate) fn from_info(info: &SubjectPublicKeyInfoOwned) -> Result<Self, Error> {
        let algorithm = info.algorithm.oid;
        if ![rsa::pkcs1::ALGORITHM_OID, RSA_PSS].contains(&algorithm) {
            return Err(unsupported(algorithm));
        }
        Self::from_pkcs1(info.subject_public_key.raw_bytes())
    }

    pub(crate) fn rsa(&self) -> &rsa::PublicKey {
        &self.key
    }
}

impl fmt::Debug for PublicKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PublicKey")
            .field("bytes", &self.key.size())
            .finish_non_exhaustive()
    }
}

impl Serialize for PublicKey {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        hex::serialize(&self.der, serializer)
    }
}

impl<'de> Deserialize<'de> for PublicKey {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let der: Vec<u8> = hex::deserialize(deserializer)?;
        Self::from_pkcs1(&der).map_err(serde::de::Error::custom)
    }
}
