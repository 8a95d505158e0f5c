//! The PIN and the PUK: checked when made, hidden from `Debug`, wiped when dropped.

use std::fmt;

use zeroize::Zeroizing;

use crate::InputError;

macro_rules! secret {
    ($(#[$doc:meta])* $name:ident, $tries:literal) => {
        $(#[$doc])*
        #[derive(Clone)]
        pub struct $name(Zeroizing<Vec<u8>>);

        impl $name {
            /// How many wrong tries in a row block it.
            pub const TRIES: u8 = $tries;

            /// Takes exactly 8 ASCII digits.
            ///
            /// # Errors
            ///
            /// [`InputError::NotEightDigits`] for anything else.
            pub fn new(digits: impl AsRef<[u8]>) -> Result<Self, InputError> {
                let digits = digits.as_ref();
                let valid = digits.len() == 8 && digits.iter().all(u8::is_ascii_digit);
                valid
                    .then(|| Self(Zeroizing::new(digits.to_vec())))
                    .ok_or(InputError::NotEightDigits)
            }

            /// The 8 digits. Keep them out of logs and files.
            pub fn expose(&self) -> &[u8] {
                &self.0
            }
        }

        impl fmt::Debug for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(concat!(stringify!($name), "(hidden)"))
            }
        }
    };
}

secret! {
    /// The whole PIN.
    ///
    /// ```
    /// let pin = cie_apdu::Pin::new("13572468")?;
    /// assert_eq!(format!("{pin:?}"), "Pin(hidden)");
    /// assert!(cie_apdu::Pin::new("2468").is_err());
    /// # Ok::<(), cie_apdu::InputError>(())
    /// ```
    Pin, 3
}

secret! {
    /// The code that unblocks the PIN. Once it is blocked too, the card must be replaced.
    Puk, 10
}
