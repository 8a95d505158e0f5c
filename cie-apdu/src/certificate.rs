//! The holder's certificate (CIE 6.12).

use std::fmt;
use std::time::SystemTime;

use der::asn1::ObjectIdentifier;
use der::oid::db::rfc4519::{CN, COUNTRY_NAME, GIVEN_NAME, SERIAL_NUMBER, SN};
use der::{Decode, Encode};
use x509_cert::ext::pkix::name::DirectoryString;
use x509_cert::name::Name;

use crate::{Error, PublicKey};

/// The certificate of the key that logs the holder in. `Debug` shows nothing of the person.
#[derive(Clone, PartialEq, Eq)]
pub struct Certificate {
    der: Vec<u8>,
    subject: Vec<u8>,
    issuer: Vec<u8>,
    serial_number: Vec<u8>,
    public_key_info: Vec<u8>,
    public_key: PublicKey,
    not_before: SystemTime,
    not_after: SystemTime,
    holder: Holder,
}

/// The person, as the certificate names them. A part that it lacks is empty.
///
/// This is text from a card: escape it wherever it is shown. `Debug` hides it.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Holder {
    /// The first name or names.
    pub given_name: String,
    /// The surname.
    pub surname: String,
    /// The codice fiscale.
    pub fiscal_code: String,
    /// The number printed on the card, such as `CA00000AA`.
    pub document_number: String,
    /// The country of citizenship, in two letters.
    pub citizenship: String,
}

impl Certificate {
    /// Parses a certificate. Whether anyone vouches for it is not checked.
    ///
    /// # Errors
    ///
    /// [`Error::Malformed`], or [`Error::UnsupportedAlgorithm`] if its key is not RSA.
    pub fn from_der(der: &[u8]) -> Result<Self, Error> {
        let malformed = |_: der::Error| Error::Malformed("certificate");
        let parsed = x509_cert::Certificate::from_der(der).map_err(malformed)?;
        let fields = parsed.tbs_certificate();
        Ok(Self {
            der: der.to_vec(),
            subject: fields.subject().to_der().map_err(malformed)?,
            issuer: fields.issuer().to_der().map_err(malformed)?,
            serial_number: fields.serial_number().to_der().map_err(malformed)?,
            public_key_info: fields
                .subject_public_key_info()
                .to_der()
                .map_err(malformed)?,
            public_key: PublicKey::from_info(fields.subject_public_key_info())?,
            not_before: fields.validity().not_before.to_system_time(),
            not_after: fields.validity().not_after.to_system_time(),
            holder: Holder::named(fields.subject()),
        })
    }

    /// The whole certificate.
    pub fn der(&self) -> &[u8] {
        &self.der
    }

    /// The subject's name, in DER.
    pub fn subject_der(&self) -> &[u8] {
        &self.subject
    }

    /// The issuer's name, in DER.
    pub fn issuer_der(&self) -> &[u8] {
        &self.issuer
    }

    /// The serial number, as a DER INTEGER.
    pub fn serial_number_der(&self) -> &[u8] {
        &self.serial_number
    }

    /// The SubjectPublicKeyInfo, in DER.
    pub fn public_key_info_der(&self) -> &[u8] {
        &self.public_key_info
    }

    /// The key that verifies the card's signatures.
    pub fn public_key(&self) -> &PublicKey {
        &self.public_key
    }

    /// When the certificate became valid.
    pub fn not_before(&self) -> SystemTime {
        self.not_before
    }

    /// When the certificate, and with it the document, expires.
    pub fn not_after(&self) -> SystemTime {
        self.not_after
    }

    /// The person.
    pub fn holder(&self) -> &Holder {
        &self.holder
    }
}

impl Holder {
    fn named(subject: &Name) -> Self {
        let text = |oid: ObjectIdentifier| -> String {
            let value = subject.by_oid::<DirectoryString>(oid).ok().flatten();
            value
                .map(|value| value.value().into_owned())
                .unwrap_or_default()
        };
        let (common_name, document) = (text(CN), text(SERIAL_NUMBER));
        Self {
            given_name: text(GIVEN_NAME),
            surname: text(SN),
            fiscal_code: common_name.split('/').next().unwrap_or_default().to_owned(),
            document_number: document
                .strip_prefix("IDCIT-")
                .unwrap_or(&document)
                .to_owned(),
            citizenship: text(COUNTRY_NAME),
        }
    }
}

impl fmt::Debug for Certificate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Certificate").finish_non_exhaustive()
    }
}

impl fmt::Debug for Holder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Holder").finish_non_exhaustive()
    }
}
