//! What WebKitGTK needs of the process, at its start and at its end.
#![allow(unsafe_code)]

use std::io::Write;

const NO_GPU: &str = "WEBKIT_DISABLE_COMPOSITING_MODE";

/// These pages need no GPU, and WebKitGTK starts sooner without one. A value that the user has set
/// stands. Call before any thread is started.
pub fn do_without_gpu() {
    if std::env::var_os(NO_GPU).is_none() {
        // SAFETY: `main` calls this first, so no other thread can be reading the environment.
        unsafe { std::env::set_var(NO_GPU, "1") };
    }
}

/// Ends the process without the C libraries' exit handlers. The webview's threads outlive it, and
/// can crash on what those handlers free.
pub fn exit(code: u8) -> ! {
    unsafe extern "C" {
        // SAFETY: POSIX's `_exit` has this signature and no precondition.
        safe fn _exit(status: std::ffi::c_int) -> !;
    }
    let _ = std::io::stdout().flush();
    _exit(code.into())
}
