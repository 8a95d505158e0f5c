//! Prints the services number of the card on the reader, as a turnstile would learn it: no PIN.
//!
//! Exits with 1 for a clone, or any other failure.

mod common;

use std::process::ExitCode;

use cie_apdu::{Card, Evidence};

fn main() -> ExitCode {
    match &common::arguments()[..] {
        roots @ ([] | [_]) => common::finish(identify(roots)),
        _ => common::usage("identify [CSCA.pem]"),
    }
}

fn identify(roots: &[String]) -> common::Result<()> {
    // The verifier, which may be a server.
    let trust = common::trust(roots)?;
    let challenge = Evidence::new_challenge()?;

    // The device with the reader. It need not be trusted.
    let evidence = common::connect()?
        .transaction(|reader| Card::select(reader)?.identify(reader, &challenge))??;
    let message = serde_json::to_string(&evidence)?;

    // The verifier again.
    let evidence: Evidence = serde_json::from_str(&message)?;
    println!("{}", evidence.verify(&challenge, &trust)?);
    Ok(())
}
