//! What the module must know of the process that loaded it.

use std::path::PathBuf;
use std::sync::atomic::{AtomicPtr, Ordering};
use std::sync::{Arc, Mutex};

use crate::module::Module;

type State = Mutex<Option<Arc<Module>>>;

struct Process {
    id: u32,
    state: State,
}

/// A forked child starts uninitialised, with a lock of its own. What it inherited is never touched:
/// those locks may be held, and those threads and connections are the parent's.
pub(crate) fn process_state() -> &'static State {
    static CURRENT: AtomicPtr<Process> = AtomicPtr::new(std::ptr::null_mut());
    let id = std::process::id();
    loop {
        let seen = CURRENT.load(Ordering::Acquire);
        // SAFETY: only null or a leaked box is ever stored.
        if let Some(process) = unsafe { seen.as_ref() }.filter(|process| process.id == id) {
            return &process.state;
        }
        let fresh = Box::into_raw(Box::new(Process {
            id,
            state: State::default(),
        }));
        if CURRENT
            .compare_exchange(seen, fresh, Ordering::AcqRel, Ordering::Acquire)
            .is_err()
        {
            // SAFETY: made just above, and never shared.
            drop(unsafe { Box::from_raw(fresh) });
        }
    }
}

#[cfg(unix)]
pub(crate) fn library_path() -> Option<PathBuf> {
    use std::ffi::{CStr, OsStr};
    use std::os::unix::ffi::OsStrExt;

    // SAFETY: all zeros is a valid Dl_info. dladdr fills it in, and the name that it points to
    // lasts as long as this library.
    let name = unsafe {
        let mut info: libc::Dl_info = std::mem::zeroed();
        let found = libc::dladdr(library_path as *const libc::c_void, &mut info) != 0;
        (found && !info.dli_fname.is_null()).then(|| CStr::from_ptr(info.dli_fname))?
    };
    Some(OsStr::from_bytes(name.to_bytes()).into())
}

/// On Windows the app is found in its installed place.
#[cfg(not(unix))]
pub(crate) fn library_path() -> Option<PathBuf> {
    None
}
