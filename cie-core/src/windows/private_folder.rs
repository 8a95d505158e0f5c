//! The Windows counterpart of mode 0700.

use std::os::windows::io::{AsRawHandle, FromRawHandle, OwnedHandle};
use std::path::Path;
use std::{fs, io, ptr};

use windows_sys::Win32::Foundation::{ERROR_SUCCESS, LocalFree};
use windows_sys::Win32::Security::Authorization::{
    ConvertSidToStringSidW, ConvertStringSecurityDescriptorToSecurityDescriptorW, SDDL_REVISION_1,
    SE_FILE_OBJECT, SetNamedSecurityInfoW,
};
use windows_sys::Win32::Security::{
    DACL_SECURITY_INFORMATION, GetSecurityDescriptorDacl, GetTokenInformation,
    PROTECTED_DACL_SECURITY_INFORMATION, TOKEN_QUERY, TOKEN_USER, TokenUser,
};
use windows_sys::Win32::System::Threading::{GetCurrentProcess, OpenProcessToken};

use super::{check, read_wide, sized_result, wide};

/// Makes the folder for this user and the system alone. One that exists keeps its permissions.
pub fn create_private_dir(folder: &Path) -> io::Result<()> {
    if folder.is_dir() {
        return Ok(());
    }
    fs::create_dir_all(folder)?;
    make_private(folder).inspect_err(|_| drop(fs::remove_dir(folder)))
}

/// Nothing is inherited from above, and files made inside inherit these rules.
fn make_private(folder: &Path) -> io::Result<()> {
    let rules = wide(format!(
        "D:P(A;OICI;FA;;;{})(A;OICI;FA;;;SY)",
        current_user()?
    ));
    let (mut descriptor, mut list) = (ptr::null_mut(), ptr::null_mut());
    // SAFETY: Windows allocates the descriptor. `list` points into it, and is used before it is freed.
    unsafe {
        check(ConvertStringSecurityDescriptorToSecurityDescriptorW(
            rules.as_ptr(),
            SDDL_REVISION_1,
            &mut descriptor,
            ptr::null_mut(),
        ))?;
        let outcome = check(GetSecurityDescriptorDacl(
            descriptor, &mut 0, &mut list, &mut 0,
        ))
        .and_then(|()| {
            match SetNamedSecurityInfoW(
                wide(folder).as_ptr(),
                SE_FILE_OBJECT,
                DACL_SECURITY_INFORMATION | PROTECTED_DACL_SECURITY_INFORMATION,
                ptr::null_mut(),
                ptr::null_mut(),
                list,
                ptr::null(),
            ) {
                ERROR_SUCCESS => Ok(()),
                code => Err(io::Error::from_raw_os_error(code as i32)),
            }
        });
        LocalFree(descriptor);
        outcome
    }
}

/// The user's identifier, as `S-1-5-…`.
fn current_user() -> io::Result<String> {
    let mut token = ptr::null_mut();
    // SAFETY: on success the handle is open and ours alone.
    let token = unsafe {
        check(OpenProcessToken(
            GetCurrentProcess(),
            TOKEN_QUERY,
            &mut token,
        ))?;
        OwnedHandle::from_raw_handle(token)
    };
    // SAFETY: the buffer is null or has `size` bytes.
    let user = sized_result(|buffer, size| unsafe {
        GetTokenInformation(token.as_raw_handle(), TokenUser, buffer, *size, size)
    })?;
    let mut text = ptr::null_mut();
    // SAFETY: the buffer holds a TOKEN_USER. Windows allocates the text, which is freed once read.
    unsafe {
        check(ConvertSidToStringSidW(
            (*user.as_ptr().cast::<TOKEN_USER>()).User.Sid,
            &mut text,
        ))?;
        let identifier = read_wide(text);
        LocalFree(text.cast());
        Ok(identifier)
    }
}
