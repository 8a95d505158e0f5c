use std::collections::BTreeMap;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

use crate::{Outcome, Run, built};

/// A scratch home folder, and the whole environment of the programs that run in it.
///
/// Messages are in English. `CIE_DESKTOP` names no program, so the module opens no window of ours.
pub struct Home {
    folder: TempDir,
    variables: BTreeMap<OsString, OsString>,
}

impl Home {
    pub fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let root = folder.path().to_owned();
        let mut home = Self {
            folder,
            variables: BTreeMap::new(),
        };
        home.set("HOME", &root)
            .set("PATH", std::env::var_os("PATH").unwrap())
            .set("TMPDIR", std::env::temp_dir())
            .set("LANG", "C.UTF-8")
            .set("CIE_LANG", "en")
            .set("CIE_DESKTOP", root.join("no-such-app"));
        home
    }

    pub fn set(&mut self, name: &str, value: impl AsRef<OsStr>) -> &mut Self {
        self.variables.insert(name.into(), value.as_ref().into());
        self
    }

    pub fn unset(&mut self, name: &str) -> &mut Self {
        self.variables.remove(OsStr::new(name));
        self
    }

    pub fn variables(&self) -> &BTreeMap<OsString, OsString> {
        &self.variables
    }

    pub fn path(&self) -> &Path {
        self.folder.path()
    }

    /// Where the product keeps its registrations by default.
    pub fn data_dir(&self) -> PathBuf {
        self.path().join(".local/share/cie")
    }

    /// Writes a file under this home, with the folders that lead to it.
    pub fn write(&self, relative: &str, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path().join(relative);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(&path, content).unwrap();
        path
    }

    /// Any program, started in this folder with this environment and no other.
    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command
            .env_clear()
            .envs(&self.variables)
            .current_dir(self.path());
        command
    }

    /// The built `cie`.
    pub fn cie(&self, arguments: &[&str]) -> Command {
        let mut command = self.command(built("cie"));
        command.args(arguments);
        command
    }

    /// Runs `cie register --trust TRUST` and types `pin`.
    pub fn register(&self, trust: &Path, pin: &str) -> Outcome {
        self.cie(&["register", "--trust"])
            .arg(trust)
            .run_with(&format!("{pin}\n"))
    }
}

impl Default for Home {
    fn default() -> Self {
        Self::new()
    }
}
