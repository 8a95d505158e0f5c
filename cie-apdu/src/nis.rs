//! The number that tells cards apart.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::InputError;

/// A card's services number (*numero identificativo per i servizi*): 12 digits.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(try_from = "String")]
pub struct Nis(String);

impl Nis {
    /// The 12 digits.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl TryFrom<String> for Nis {
    type Error = InputError;

    fn try_from(text: String) -> Result<Self, InputError> {
        let valid = text.len() == 12 && text.bytes().all(|byte| byte.is_ascii_digit());
        valid
            .then_some(Self(text))
            .ok_or(InputError::NotServicesNumber)
    }
}

impl FromStr for Nis {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Self, InputError> {
        text.to_owned().try_into()
    }
}

impl AsRef<str> for Nis {
    fn as_ref(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for Nis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}
