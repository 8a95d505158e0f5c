//! The CIE app: the main window, and the small windows that the module opens for a browser.
//!
//! Each window is a [`window::Program`] that turns its state into a [`view::View`]. The page only
//! draws that, and all card work is cie-core's.
#![cfg_attr(windows, windows_subsystem = "windows")]

mod app;
mod dialog;
mod form;
mod message;
mod presence;
mod view;
mod window;
mod words;

use std::path::PathBuf;

use cie_core::i18n::Language;
use cie_core::prompt::{NO_DISPLAY_EXIT_CODE, Notice};
use cie_core::{Error, Store};
use clap::Parser;

use crate::words::Words;

/// Registers Italy's electronic identity card (CIE), and changes or unblocks its PIN.
#[derive(Parser)]
#[command(version)]
struct Arguments {
    /// Try the app on a virtual card, in a scratch folder
    #[arg(long, group = "mode")]
    demo: bool,

    /// Go straight to unblocking the card on the reader
    #[arg(long, group = "mode")]
    unblock: bool,

    /// Ask for a PIN for the module, which talks over standard input and output
    #[arg(long, group = "mode")]
    pin_window: bool,

    /// Show one notice: unregistered, all-digits-needed, blocked, expired or swapped
    #[arg(long, group = "mode", value_name = "KIND")]
    notice: Option<Notice>,

    /// Also trust the country signers in this file, PEM or DER
    #[arg(long, value_name = "FILE", conflicts_with_all = ["demo", "pin_window", "notice"])]
    trust: Vec<PathBuf>,
}

/// Why no window came up.
pub enum Failure {
    NoDisplay,
    NoWebview(String),
    NoDemo(String),
    BadRequest,
    Core(Error),
}

#[cfg(target_os = "linux")]
fn main() {
    window::webkit::do_without_gpu();
    window::webkit::exit(run())
}

#[cfg(not(target_os = "linux"))]
fn main() -> std::process::ExitCode {
    run().into()
}

fn run() -> u8 {
    let arguments = Arguments::parse();
    cie_core::logging::start_from_environment();
    let chosen = Store::from_environment()
        .ok()
        .and_then(|store| store.settings().language);
    let words = Words(Language::detect(chosen));
    let outcome = match arguments {
        Arguments {
            pin_window: true, ..
        } => dialog::pin::run(words),
        Arguments {
            notice: Some(notice),
            ..
        } => dialog::notice::run(words, notice),
        Arguments { demo: true, .. } => app::run_demo(words),
        Arguments { trust, unblock, .. } => app::run(words, &trust, unblock),
    };
    let Err(failure) = outcome else {
        return 0;
    };
    let (code, text) = match failure {
        Failure::NoDisplay => (NO_DISPLAY_EXIT_CODE, words.get("no-display")),
        Failure::BadRequest => (2, words.get("bad-request")),
        Failure::NoWebview(reason) => (1, words.with("no-webview", "reason", reason)),
        Failure::NoDemo(reason) => (1, words.with("no-demo", "reason", reason)),
        Failure::Core(error) => (1, error.text(words.0)),
    };
    eprintln!("{text}");
    #[cfg(windows)]
    if !arguments.pin_window {
        window::alert::show(&text);
    }
    code
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Core(error)
    }
}
