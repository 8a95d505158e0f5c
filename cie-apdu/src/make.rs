//! The chip's make, for diagnostics.

use std::fmt;

/// Who made a chip. Never decide anything by it: new makes appear every year, and some readers
/// blank the ATR.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Make {
    /// Gemalto
    Gemalto,
    /// STMicroelectronics
    St,
    /// NXP
    Nxp,
    /// Actalis
    Actalis,
    /// Bit4id
    Bit4id,
}

impl Make {
    /// The make of a card already known to be a CIE, if its ATR tells.
    ///
    /// ```
    /// use cie_apdu::Make;
    /// assert_eq!(Make::from_atr(&[0x3B, 0x80, 0x80, 0x01, 0x01]), Some(Make::St));
    /// assert_eq!(Make::from_atr(&[]), None);
    /// ```
    pub fn from_atr(atr: &[u8]) -> Option<Self> {
        match atr.get(4..)? {
            [0x80, 0x31, 0x80, 0x65, 0xB0, 0x85, ..] => Some(Self::Gemalto),
            [0x80, 0x66, 0x47, 0x50, ..] | [0x01] => Some(Self::St),
            [0x80, 0x31, 0x80, 0x65, b'I', b'T', issuer @ ..] => match issuer {
                [b'N', b'X', b'P', ..] => Some(Self::Nxp),
                [b'J', b'4', b'A' | b'C' | b'L', ..] => Some(Self::Actalis),
                [b'J', b'4', b'B' | b'D' | b'I', ..] => Some(Self::Bit4id),
                _ => None,
            },
            _ => None,
        }
    }
}

impl fmt::Display for Make {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Gemalto => "Gemalto",
            Self::St => "STMicroelectronics",
            Self::Nxp => "NXP",
            Self::Actalis => "Actalis",
            Self::Bit4id => "Bit4id",
        })
    }
}
