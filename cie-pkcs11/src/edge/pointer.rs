//! The host's pointers, checked for null and never assumed to be aligned.

use cryptoki_sys::*;

use super::FromHost;
use crate::rv::{Result, require};

/// Null, or valid for the duration of the call for as many elements as the host says. Only an
/// exported function can make one; pass its methods no length but the host's own, or a smaller.
pub(crate) struct Pointer<T>(*mut T);

impl<T> Clone for Pointer<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Pointer<T> {}

impl<T> FromHost<*mut T> for Pointer<T> {
    unsafe fn from_host(raw: *mut T) -> Self {
        Self(raw)
    }
}

impl<T> Pointer<T> {
    pub fn is_null(self) -> bool {
        self.0.is_null()
    }

    /// For the `void *` that the standard says points to a structure.
    pub fn cast<U>(self) -> Pointer<U> {
        Pointer(self.0.cast())
    }

    /// The elements of an array, which may be null if it is empty.
    pub fn each(self, count: CK_ULONG) -> Result<impl Iterator<Item = Self>> {
        require(count == 0 || !self.is_null(), CKR_ARGUMENTS_BAD)?;
        Ok((0..count as usize).map(move |index| Self(self.0.wrapping_add(index))))
    }
}

impl<T: Copy> Pointer<T> {
    pub fn read(self) -> Result<T> {
        require(!self.is_null(), CKR_ARGUMENTS_BAD)?;
        // SAFETY: not null, so the host has promised a readable value.
        Ok(unsafe { self.0.read_unaligned() })
    }

    pub fn write(self, value: T) -> Result {
        self.write_all(&[value])
    }

    pub fn write_all(self, values: &[T]) -> Result {
        require(!self.is_null(), CKR_ARGUMENTS_BAD)?;
        // SAFETY: not null, callers have checked the host's length, and bytes need no alignment.
        unsafe {
            self.0
                .cast::<u8>()
                .copy_from(values.as_ptr().cast(), size_of_val(values))
        };
        Ok(())
    }

    /// The convention for output of variable length (5.2): false if the host only asked how long.
    pub fn has_room(self, length: Pointer<CK_ULONG>, needed: usize) -> Result<bool> {
        let needed = needed as CK_ULONG;
        if !self.is_null() && length.read()? >= needed {
            return Ok(true);
        }
        length.write(needed)?;
        require(self.is_null(), CKR_BUFFER_TOO_SMALL).map(|()| false)
    }

    pub fn fill(self, length: Pointer<CK_ULONG>, values: &[T]) -> Result {
        if self.has_room(length, values.len())? {
            self.write_all(values)?;
            length.write(values.len() as CK_ULONG)?;
        }
        Ok(())
    }
}

impl Pointer<u8> {
    /// Input of the host's length, which may be null if it is empty. It must not outlive the call.
    pub fn slice<'a>(self, length: CK_ULONG) -> Result<&'a [u8]> {
        if length == 0 {
            return Ok(&[]);
        }
        require(
            !self.is_null() && isize::try_from(length).is_ok(),
            CKR_ARGUMENTS_BAD,
        )?;
        // SAFETY: not null, and the host has promised this many readable bytes.
        Ok(unsafe { std::slice::from_raw_parts(self.0, length as usize) })
    }

    /// A C string whose NUL lies within `limit` bytes.
    pub fn text<'a>(self, limit: CK_ULONG) -> Option<&'a [u8]> {
        let length = self
            .each(limit)
            .ok()?
            .position(|byte| byte.read() == Ok(0))?;
        self.slice(length as CK_ULONG).ok()
    }
}

impl Pointer<CK_ATTRIBUTE> {
    /// The buffer that the attribute points to, which the host vouches for as for the attribute.
    pub fn value(self) -> Result<Pointer<u8>> {
        Ok(Pointer(self.read()?.pValue.cast()))
    }
}
