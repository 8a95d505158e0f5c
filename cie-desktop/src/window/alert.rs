//! A plain message box, for when Windows has neither a console nor a webview to say why.
#![allow(unsafe_code)]

use windows_sys::Win32::UI::WindowsAndMessaging::{MB_ICONERROR, MessageBoxW};
use windows_sys::w;

pub fn show(text: &str) {
    let text: Vec<u16> = text.encode_utf16().chain([0]).collect();
    // SAFETY: both strings end in a null and outlive the call, and a null owner is allowed.
    unsafe { MessageBoxW(std::ptr::null_mut(), text.as_ptr(), w!("CIE"), MB_ICONERROR) };
}
