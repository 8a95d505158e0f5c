use std::io::Write;
use std::path::{Path, PathBuf};

/// The root of the checkout.
pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// A program or library that cargo built with this test's profile, such as `cie`.
#[track_caller]
pub fn built(name: &str) -> PathBuf {
    let path = profile_dir().join(name);
    assert!(
        path.exists(),
        "{} is missing: run `cargo build --workspace` first",
        path.display()
    );
    path
}

/// The built PKCS#11 module.
#[track_caller]
pub fn module() -> PathBuf {
    built("libcie_pkcs11.so")
}

/// The folder of reference material beside the checkout. Where there is none, this reports the
/// calling test as skipped, or fails it if `CIE_REQUIRE_SHARED=1`.
pub fn shared() -> Option<PathBuf> {
    let folder = repository().with_file_name("shared");
    if folder.join("refcard").is_dir() {
        return Some(folder);
    }
    let required = std::env::var_os("CIE_REQUIRE_SHARED").is_some_and(|value| value == "1");
    assert!(
        !required,
        "CIE_REQUIRE_SHARED=1, but there is no {}",
        folder.display()
    );
    let thread = std::thread::current();
    let notice = format!(
        "SKIPPED {}: ../shared is absent\n",
        thread.name().unwrap_or("a test")
    );
    // The test runner would swallow `eprintln!`.
    std::io::stderr().write_all(notice.as_bytes()).unwrap();
    None
}

/// Test programs are built into `deps`, one level below the products.
pub(crate) fn profile_dir() -> PathBuf {
    let program = std::env::current_exe().unwrap();
    program.ancestors().nth(2).unwrap().to_owned()
}
