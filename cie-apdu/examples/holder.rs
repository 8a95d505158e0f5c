//! Prints the holder's details, which the card gives only after the PIN.

mod common;

use std::process::ExitCode;

use cie_apdu::Card;

fn main() -> ExitCode {
    match &common::arguments()[..] {
        roots @ ([] | [_]) => common::finish(show_holder(roots)),
        _ => common::usage("holder [CSCA.pem]"),
    }
}

fn show_holder(roots: &[String]) -> common::Result<()> {
    let trust = common::trust(roots)?;
    let mut connection = common::connect()?;
    let card = connection.transaction(|reader| Card::select(reader)?.verify(reader, &trust))??;

    // Between transactions, so that no other program waits while a person types.
    let pin = common::ask_pin()?;

    let certificate = connection.transaction(|reader| {
        Card::select(reader)?;
        let channel = card.open_channel(reader)?;
        channel.verify_pin(reader, &pin)?.read_certificate(reader)
    })??;
    connection.reset()?;

    let holder = certificate.holder();
    for (label, text) in [
        ("given name", &holder.given_name),
        ("surname", &holder.surname),
        ("codice fiscale", &holder.fiscal_code),
        ("document number", &holder.document_number),
        ("citizenship", &holder.citizenship),
    ] {
        println!("{label}: {}", common::printable(text));
    }
    Ok(())
}
