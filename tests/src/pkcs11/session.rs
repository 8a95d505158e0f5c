use std::ptr::null_mut;

use cryptoki_sys::*;

use super::{Module, checked, filled};
use crate::ck;

/// A session's handle. It is never closed implicitly, so that tests can use it when stale.
#[derive(Clone, Copy)]
pub struct Session<'m> {
    pub module: &'m Module,
    pub slot: CK_SLOT_ID,
    pub handle: CK_SESSION_HANDLE,
}

impl Session<'_> {
    pub fn close(self) -> CK_RV {
        ck!(self.module, C_CloseSession(self.handle))
    }

    pub fn info(self) -> Result<CK_SESSION_INFO, CK_RV> {
        filled(|info| ck!(self.module, C_GetSessionInfo(self.handle, info)))
    }

    pub fn state(self) -> Result<CK_STATE, CK_RV> {
        self.info().map(|info| info.state)
    }

    pub fn login(self, pin: &str) -> CK_RV {
        self.login_as(CKU_USER, pin)
    }

    pub fn login_as(self, user: CK_USER_TYPE, pin: &str) -> CK_RV {
        ck!(
            self.module,
            C_Login(self.handle, user, start(pin), length(pin))
        )
    }

    #[track_caller]
    pub fn logged_in(self, pin: &str) -> Self {
        assert_eq!(self.login(pin), CKR_OK);
        self
    }

    pub fn logout(self) -> CK_RV {
        ck!(self.module, C_Logout(self.handle))
    }

    pub fn set_pin(self, old: &str, new: &str) -> CK_RV {
        ck!(
            self.module,
            C_SetPIN(
                self.handle,
                start(old),
                length(old),
                start(new),
                length(new)
            )
        )
    }

    pub fn init_pin(self, new: &str) -> CK_RV {
        ck!(self.module, C_InitPIN(self.handle, start(new), length(new)))
    }

    pub fn find(
        self,
        template: &[(CK_ATTRIBUTE_TYPE, &[u8])],
    ) -> Result<Vec<CK_OBJECT_HANDLE>, CK_RV> {
        let mut values: Vec<_> = template
            .iter()
            .map(|(kind, value)| (*kind, value.to_vec()))
            .collect();
        let mut template: Vec<_> = values
            .iter_mut()
            .map(|(kind, value)| attribute(*kind, value))
            .collect();
        let size = template.len() as CK_ULONG;
        checked(ck!(
            self.module,
            C_FindObjectsInit(self.handle, template.as_mut_ptr(), size)
        ))?;
        let mut found = [0; 16];
        let count = filled(|count| {
            ck!(
                self.module,
                C_FindObjects(self.handle, found.as_mut_ptr(), 16, count)
            )
        })?;
        checked(ck!(self.module, C_FindObjectsFinal(self.handle)))?;
        Ok(found[..count as usize].to_vec())
    }

    pub fn find_class(self, class: CK_OBJECT_CLASS) -> Result<Vec<CK_OBJECT_HANDLE>, CK_RV> {
        self.find(&[(CKA_CLASS, &class.to_ne_bytes())])
    }

    /// The one object of a class.
    #[track_caller]
    pub fn object(self, class: CK_OBJECT_CLASS) -> CK_OBJECT_HANDLE {
        let found = self.find_class(class).unwrap();
        assert_eq!(found.len(), 1, "objects of class {class}");
        found[0]
    }

    pub fn get_attributes(self, object: CK_OBJECT_HANDLE, template: &mut [CK_ATTRIBUTE]) -> CK_RV {
        let size = template.len() as CK_ULONG;
        ck!(
            self.module,
            C_GetAttributeValue(self.handle, object, template.as_mut_ptr(), size)
        )
    }

    /// Asks for an attribute's length, then for its value.
    pub fn get(self, object: CK_OBJECT_HANDLE, kind: CK_ATTRIBUTE_TYPE) -> Result<Vec<u8>, CK_RV> {
        let mut query = [CK_ATTRIBUTE {
            type_: kind,
            ..Default::default()
        }];
        checked(self.get_attributes(object, &mut query))?;
        let mut value = vec![0; query[0].ulValueLen as usize];
        checked(self.get_attributes(object, &mut [attribute(kind, &mut value)]))?;
        Ok(value)
    }

    pub fn sign_init(self, kind: CK_MECHANISM_TYPE, key: CK_OBJECT_HANDLE) -> CK_RV {
        ck!(
            self.module,
            C_SignInit(self.handle, &mut mechanism(kind), key)
        )
    }

    pub fn sign_once(self, data: &[u8]) -> Result<Vec<u8>, CK_RV> {
        signature(|out, size| {
            ck!(
                self.module,
                C_Sign(self.handle, start(data), length(data), out, size)
            )
        })
    }

    pub fn sign_update(self, part: &[u8]) -> CK_RV {
        ck!(
            self.module,
            C_SignUpdate(self.handle, start(part), length(part))
        )
    }

    pub fn sign_final(self) -> Result<Vec<u8>, CK_RV> {
        signature(|out, size| ck!(self.module, C_SignFinal(self.handle, out, size)))
    }

    /// Finds the private key and signs `data` with SHA-256.
    pub fn sign(self, data: &[u8]) -> Result<Vec<u8>, CK_RV> {
        let key = *self
            .find_class(CKO_PRIVATE_KEY)?
            .first()
            .ok_or(CKR_USER_NOT_LOGGED_IN)?;
        checked(self.sign_init(CKM_SHA256_RSA_PKCS, key))?;
        self.sign_once(data)
    }
}

/// A template entry that points at `buffer`, which must outlive its use.
pub fn attribute(kind: CK_ATTRIBUTE_TYPE, buffer: &mut [u8]) -> CK_ATTRIBUTE {
    CK_ATTRIBUTE {
        type_: kind,
        pValue: buffer.as_mut_ptr().cast(),
        ulValueLen: buffer.len() as CK_ULONG,
    }
}

pub fn mechanism(kind: CK_MECHANISM_TYPE) -> CK_MECHANISM {
    CK_MECHANISM {
        mechanism: kind,
        pParameter: null_mut(),
        ulParameterLen: 0,
    }
}

fn signature(call: impl FnOnce(*mut u8, &mut CK_ULONG) -> CK_RV) -> Result<Vec<u8>, CK_RV> {
    let (mut buffer, mut size) = (vec![0; 1024], 1024);
    checked(call(buffer.as_mut_ptr(), &mut size))?;
    buffer.truncate(size as usize);
    Ok(buffer)
}

/// The standard's input parameters are not `const`, though a module only reads them.
fn start(input: &(impl AsRef<[u8]> + ?Sized)) -> *mut u8 {
    input.as_ref().as_ptr().cast_mut()
}

fn length(input: &(impl AsRef<[u8]> + ?Sized)) -> CK_ULONG {
    input.as_ref().len() as CK_ULONG
}
