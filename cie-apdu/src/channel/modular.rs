//! Modular exponentiation on big-endian bytes, in constant time.

use crypto_bigint::modular::{BoxedMontyForm, BoxedMontyParams};
use crypto_bigint::{BoxedUint, Odd};
use zeroize::Zeroizing;

pub(super) struct Modulus {
    parameters: BoxedMontyParams,
    bytes: Vec<u8>,
}

impl Modulus {
    /// Takes an odd number of 1,024 to 4,096 bits.
    pub fn new(bytes: &[u8]) -> Option<Self> {
        let bytes = trim(bytes);
        if !(128..=512).contains(&bytes.len()) {
            return None;
        }
        let odd = Odd::new(BoxedUint::from_be_slice_vartime(bytes)).into_option()?;
        let parameters = BoxedMontyParams::new_vartime(odd);
        Some(Self {
            parameters,
            bytes: bytes.to_vec(),
        })
    }

    pub fn len(&self) -> usize {
        self.bytes.len()
    }

    /// `base` to the power `exponent`, left-padded to the modulus; `None` unless `base` is below it.
    pub fn pow(&self, base: &[u8], exponent: &[u8]) -> Option<Zeroizing<Vec<u8>>> {
        let base = trim(base);
        if (base.len(), base) >= (self.len(), &self.bytes[..]) {
            return None;
        }
        let base = BoxedUint::from_be_slice(base, self.parameters.bits_precision()).ok()?;
        let bits = u32::try_from(exponent.len() * 8)
            .ok()
            .filter(|&bits| bits > 0)?;
        let exponent = Zeroizing::new(BoxedUint::from_be_slice(exponent, bits).ok()?);
        let power = BoxedMontyForm::new(base, &self.parameters).pow_bounded_exp(&exponent, bits);
        let power = Zeroizing::new(Zeroizing::new(power).retrieve());
        let bytes = Zeroizing::new(power.to_be_bytes());
        Some(Zeroizing::new(bytes[bytes.len() - self.len()..].to_vec()))
    }
}

pub(super) fn trim(number: &[u8]) -> &[u8] {
    &number[number.iter().take_while(|&&byte| byte == 0).count()..]
}

pub(super) fn exceeds_one(number: &[u8]) -> bool {
    !matches!(trim(number), [] | [1])
}
