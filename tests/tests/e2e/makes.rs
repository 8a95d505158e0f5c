//! Every kind of card registers, then signs through OpenSC's tool, and OpenSSL verifies.

use cie_e2e::*;
use cie_sandbox::{Make, Quirk, Scheme};

use crate::support::assert_tool_signs;

fn registers_and_signs(pcscd: &Pcscd, make: &str, security_object: &str, quirks: &[&str]) {
    println!("{make}, {security_object}, {quirks:?}");
    let (home, card) = (
        Home::new(),
        RefCard::issue(make, &["--sod", security_object]),
    );
    quirks.iter().for_each(|quirk| card.set(quirk, true));
    let on_reader = card.lay(pcscd);
    home.register(&card.trust(), PIN).succeeds();
    assert_tool_signs(&home, LAST_FOUR, &card.certificate());
    assert_eq!(
        (card.trace().pins(), card.trace().signatures()),
        (vec![true, true], 1)
    );
    on_reader.lift();
}

fn every_make_with_no_quirk_and_with_all(security_object: &str) {
    let pcscd = Pcscd::start();
    for make in MAKES {
        registers_and_signs(&pcscd, make, security_object, &[]);
        registers_and_signs(&pcscd, make, security_object, &QUIRKS);
    }
}

#[test]
fn every_reference_make_signs_with_a_pss_security_object() {
    isolated_with_shared(|| every_make_with_no_quirk_and_with_all("pss-sha512"));
}

#[test]
fn every_reference_make_signs_with_a_pkcs1_security_object() {
    isolated_with_shared(|| every_make_with_no_quirk_and_with_all("pkcs1-sha256"));
}

#[test]
fn every_make_of_our_own_card_signs_with_each_security_object_and_quirk() {
    isolated(|| {
        let pcscd = Pcscd::start();
        let (schemes, quirks) = (
            Scheme::KNOWN.into_iter().cycle(),
            Quirk::ALL.into_iter().cycle(),
        );
        for ((make, scheme), quirk) in Make::ALL.into_iter().zip(schemes).zip(quirks) {
            println!("{make:?}, {scheme:?}, {quirk:?}");
            let card = OwnCard::with(|card| card.make(make).security_object(scheme).quirk(quirk));
            let (home, _on_reader) = (Home::new(), card.lay_on(&pcscd, 0));
            home.register(&card.trust(), PIN).succeeds();
            assert_tool_signs(&home, LAST_FOUR, &card.certificate());
            assert_eq!((card.pins(), card.signatures()), (vec![true, true], 1));
        }
    });
}
