//! What the examples share: roots, the reader, the PIN and the exit status.
#![allow(dead_code, reason = "each example uses a part")]

use std::fs::File;
use std::io::{self, BufRead, IsTerminal, Read};
use std::path::Path;
use std::process::ExitCode;

use cie_apdu::{Pin, Trust};
use zeroize::Zeroizing;

pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const MAX_FILE: u64 = 1024 * 1024;
const MAX_LINE: u64 = 256;

pub fn arguments() -> Vec<String> {
    let arguments = std::env::args_os().skip(1);
    arguments
        .map(|word| word.to_string_lossy().into())
        .collect()
}

pub fn usage(synopsis: &str) -> ExitCode {
    eprintln!("usage: {synopsis}");
    ExitCode::from(2)
}

pub fn finish(outcome: Result<()>) -> ExitCode {
    let Err(error) = outcome else {
        return ExitCode::SUCCESS;
    };
    eprintln!("error: {error}");
    ExitCode::FAILURE
}

pub fn read(path: impl AsRef<Path>) -> Result<Vec<u8>> {
    let (path, mut bytes) = (path.as_ref(), Vec::new());
    File::open(path)
        .and_then(|file| file.take(MAX_FILE + 1).read_to_end(&mut bytes))
        .map_err(|error| format!("{}: {error}", path.display()))?;
    if bytes.len() as u64 > MAX_FILE {
        return Err(format!("{} is over 1 MiB", path.display()).into());
    }
    Ok(bytes)
}

/// The Italian country signers, and those in these files.
pub fn trust(files: &[String]) -> Result<Trust> {
    let mut trust = Trust::italy();
    for file in files {
        let added = trust.add_certificates(&read(file)?);
        added.map_err(|error| format!("{file}: {error}"))?;
    }
    Ok(trust)
}

/// The only card on any reader. With two, a PIN could go to the wrong one.
#[cfg(feature = "pcsc")]
pub fn connect() -> Result<cie_apdu::pcsc::Connection> {
    use cie_apdu::pcsc::{Connection, Service};

    let mut readers = Service::connect()?.readers()?;
    readers.retain(|reader| reader.has_card);
    match &readers[..] {
        [reader] => Ok(Connection::open(&reader.name)?),
        [] => Err("lay the card on a reader".into()),
        _ => Err("several cards are present: leave only one".into()),
    }
}

/// Typed without echo on a terminal, else the first line of standard input.
pub fn ask_pin() -> Result<Pin> {
    let mut typed = Zeroizing::new(String::new());
    if io::stdin().is_terminal() {
        *typed = rpassword::prompt_password("PIN (8 digits): ")?;
    } else {
        io::stdin().lock().take(MAX_LINE).read_line(&mut typed)?;
    }
    Ok(Pin::new(typed.trim_start_matches('\u{FEFF}').trim())?)
}

/// Text from a card or a server, with nothing left that a terminal would obey.
pub fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{FFFD}")
}
