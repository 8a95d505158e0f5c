//! For tests: the reference material beside the checkout, which the project builds without.

use std::io::Write;
use std::path::{Path, PathBuf};

/// Its data folder. Without one, reports the calling test as skipped, or fails it if
/// `CIE_REQUIRE_SHARED` is set.
pub fn data() -> Option<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/data");
    if folder.is_dir() {
        return Some(folder);
    }
    let required = std::env::var_os("CIE_REQUIRE_SHARED").is_some();
    assert!(
        !required,
        "CIE_REQUIRE_SHARED is set, but ../shared is absent"
    );
    let thread = std::thread::current();
    let test = thread.name().unwrap_or("a test");
    let notice = format!("SKIPPED {test}: ../shared is absent\n");
    // The test runner would swallow `eprintln!`.
    std::io::stderr().write_all(notice.as_bytes()).unwrap();
    None
}
