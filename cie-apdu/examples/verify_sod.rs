//! Checks a security object (file 1006) under the built-in Italian keys. It needs no reader.
//!
//! Exits with 0 if the object is genuine, and 1 if not.

mod common;

use std::process::ExitCode;

use cie_apdu::SecurityObject;

fn main() -> ExitCode {
    match &common::arguments()[..] {
        [file, roots @ ..] if roots.len() <= 1 => common::finish(verify(file, roots)),
        _ => common::usage("verify_sod FILE [CSCA.pem]"),
    }
}

fn verify(file: &str, roots: &[String]) -> common::Result<()> {
    let object = SecurityObject::verify(&common::read(file)?, &common::trust(roots)?)?;
    println!("genuine, under {}", common::printable(object.issuer()));
    Ok(())
}
