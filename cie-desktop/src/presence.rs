//! Lets this user's windows know of each other, through file locks that end with their process.

use std::fs::{File, TryLockError};
use std::path::PathBuf;

const MAIN_WINDOW: &str = "cie-main-window.lock";
const NOTICE: &str = "cie-notice.lock";

/// Holds a lock until dropped. Where none can be had, a window shows all the same.
pub struct Presence {
    _lock: Option<File>,
}

impl Presence {
    pub fn of_main_window() -> Self {
        Self {
            _lock: open(MAIN_WINDOW).filter(|file| file.try_lock_shared().is_ok()),
        }
    }

    /// `None` while another notice is open.
    pub fn of_notice() -> Option<Self> {
        let file = open(NOTICE);
        (!file.as_ref().is_some_and(is_taken)).then_some(Self { _lock: file })
    }
}

pub fn main_window_is_open() -> bool {
    open(MAIN_WINDOW).as_ref().is_some_and(is_taken)
}

/// Takes the lock if it is free.
fn is_taken(file: &File) -> bool {
    matches!(file.try_lock(), Err(TryLockError::WouldBlock))
}

fn open(name: &str) -> Option<File> {
    let folder = folder()?;
    std::fs::create_dir_all(&folder).ok()?;
    File::options()
        .create(true)
        .truncate(false)
        .read(true)
        .write(true)
        .open(folder.join(name))
        .ok()
}

/// The temporary folder is the user's own everywhere but on Linux.
fn folder() -> Option<PathBuf> {
    if cfg!(target_os = "linux") {
        dirs::runtime_dir().or_else(dirs::cache_dir)
    } else {
        Some(std::env::temp_dir())
    }
}
