//! These pages need no GPU, and WebKitGTK starts sooner without one.
#![allow(unsafe_code)]

const SWITCH: &str = "WEBKIT_DISABLE_COMPOSITING_MODE";

/// Call before any thread is started. A value that the user has set stands.
pub fn request() {
    if std::env::var_os(SWITCH).is_none() {
        // SAFETY: `main` calls this first, so no other thread can be reading the environment.
        unsafe { std::env::set_var(SWITCH, "1") };
    }
}
