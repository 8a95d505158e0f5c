//! What the command line and the app show.

use crate::text;
use cie_core::i18n::Language;
use serde::Serialize;
use std::io::ErrorKind;
use std::path::PathBuf;

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Report {
    /// The module that browsers are given, if one was found.
    pub module: Option<PathBuf>,
    pub browsers: Vec<Browser>,
    /// What concerns no single browser.
    pub notes: Vec<Note>,
    /// Whether something that was asked for could not be done. The notes say why.
    pub failed: bool,
}

/// One profile of a browser, or a group of browsers that share their certificates.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Browser {
    /// Such as `Firefox`, `Firefox (snap)` or `Chromium, Brave`.
    pub name: String,
    /// The user's own name for the profile. It may be personal, like every path here.
    pub profile: Option<String>,
    pub folder: Option<PathBuf>,
    pub packaging: Packaging,
    pub state: State,
    /// The state in a few words.
    pub summary: String,
    /// Whether this run changed its files.
    pub changed: bool,
    /// It is open, and sees the change only at its next start.
    pub needs_restart: bool,
    pub notes: Vec<Note>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Packaging {
    Native,
    Snap,
    Flatpak,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum State {
    Ready,
    NotSetUp,
    /// It was set up, but for a module that has moved or changed.
    Outdated,
    /// It can be set up after its first start.
    StartFirst,
    Unsupported,
    FolderMissing,
    Failed,
}

impl State {
    /// Whether `install` would make it ready.
    pub fn awaits_install(self) -> bool {
        matches!(self, Self::NotSetUp | Self::Outdated)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Note {
    /// A fixed name for scripts, such as `other-module`.
    pub kind: &'static str,
    /// Never holds a path or a profile's name, so it can go into a public report.
    pub text: String,
    /// The file or folder that the text speaks of.
    pub path: Option<PathBuf>,
    /// Whether the user may have to do something about it.
    pub needs_attention: bool,
}

/// A note before it is put into words.
#[derive(Clone, Debug)]
pub(crate) enum Remark {
    NoModule,
    NoBrowser,
    Restart,
    StartFirst,
    CloseFirst,
    FolderMissing(PathBuf),
    File(PathBuf, ErrorKind),
    UnusablePath(PathBuf),
    OtherModule(PathBuf),
    AddedByHand,
    ThroughP11Kit,
    Snap(&'static str),
    Flatpak,
    ThroughWindows,
    NeedsInstaller,
    NeedsWebView,
    StoreFailed,
    WindowsStoreOff,
    WindowsStoreOn,
    UseFirefox,
}

impl Remark {
    pub fn serves_our_module(&self) -> bool {
        matches!(self, Self::AddedByHand | Self::ThroughP11Kit)
    }

    pub fn into_note(self, language: Language) -> Note {
        let needs_attention = !matches!(
            self,
            Self::FolderMissing(_)
                | Self::AddedByHand
                | Self::ThroughP11Kit
                | Self::ThroughWindows
                | Self::WindowsStoreOff
        );
        let snap = if let Self::Snap(name) = self {
            name
        } else {
            ""
        };
        let (kind, path) = match self {
            Self::NoModule => ("no-module", None),
            Self::NoBrowser => ("no-browser", None),
            Self::Restart => ("restart", None),
            Self::StartFirst => ("start-first", None),
            Self::CloseFirst => ("close-first", None),
            Self::FolderMissing(path) => ("folder-missing", Some(path)),
            Self::File(path, kind) => (file_problem(kind), Some(path)),
            Self::UnusablePath(path) => ("unusable-path", Some(path)),
            Self::OtherModule(path) => ("other-module", Some(path)),
            Self::AddedByHand => ("added-by-hand", None),
            Self::ThroughP11Kit => ("through-p11-kit", None),
            Self::Snap(_) => ("snap", None),
            Self::Flatpak => ("flatpak", None),
            Self::ThroughWindows => ("through-windows", None),
            Self::NeedsInstaller => ("needs-installer", None),
            Self::NeedsWebView => ("needs-webview", None),
            Self::StoreFailed => ("store-failed", None),
            Self::WindowsStoreOff => ("windows-store-off", None),
            Self::WindowsStoreOn => ("windows-store-on", None),
            Self::UseFirefox => ("use-firefox", None),
        };
        Note {
            kind,
            text: text::note(language, kind, snap),
            path,
            needs_attention,
        }
    }
}

fn file_problem(kind: ErrorKind) -> &'static str {
    match kind {
        ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem => "file-forbidden",
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded => "disk-full",
        ErrorKind::InvalidData | ErrorKind::FileTooLarge | ErrorKind::NotADirectory => "file-odd",
        _ => "file-failed",
    }
}
