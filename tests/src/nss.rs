use std::path::{Path, PathBuf};
use std::process::Command;

use crate::Run;

/// An NSS database, made and changed with NSS's own tools.
pub struct NssDb {
    folder: PathBuf,
}

impl NssDb {
    /// Opens the database in `folder`, making an empty one if there is none.
    #[track_caller]
    pub fn at(folder: &Path) -> Self {
        std::fs::create_dir_all(folder).unwrap();
        let database = Self {
            folder: folder.to_owned(),
        };
        if !folder.join("cert9.db").exists() {
            database
                .certutil()
                .args(["-N", "--empty-password"])
                .run()
                .succeeds();
        }
        database
    }

    /// The database as NSS's tools name it.
    pub fn name(&self) -> String {
        format!("sql:{}", self.folder.display())
    }

    /// Trusts the authority in a PEM file to identify sites.
    #[track_caller]
    pub fn trust(&self, authority: &Path) -> &Self {
        self.certutil()
            .args(["-A", "-t", "C,,", "-n"])
            .arg(authority.file_name().unwrap())
            .arg("-i")
            .arg(authority)
            .run()
            .succeeds();
        self
    }

    /// Lists a PKCS#11 module whose certificates can be read without a PIN.
    #[track_caller]
    pub fn add_module(&self, library: &Path) -> &Self {
        Command::new("modutil")
            .args([
                "-force",
                "-dbdir",
                &self.name(),
                "-add",
                "CIE",
                "-mechanisms",
                "FRIENDLY",
                "-libfile",
            ])
            .arg(library)
            .env("CIE_DATA_DIR", self.folder.join("no-registrations"))
            .env("CIE_DESKTOP", self.folder.join("no-such-app"))
            .run()
            .succeeds();
        self
    }

    fn certutil(&self) -> Command {
        let mut command = Command::new("certutil");
        command.args(["-d", &self.name()]);
        command
    }
}
