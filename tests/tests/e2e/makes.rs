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

/// The quirks whose bits are set in `mask`.
fn quirks(mask: usize) -> Vec<&'static str> {
    (0..QUIRKS.len())
        .filter(|bit| mask >> bit & 1 == 1)
        .map(|bit| QUIRKS[bit])
        .collect()
}

/// A make gets a set of quirks with one security object and the other quirks with the other. So each
/// make meets both objects and each quirk, on and off, and each object meets every set of quirks.
fn covering_set(security_object: &str, mask: fn(usize) -> usize) {
    let pcscd = Pcscd::start();
    for (index, make) in MAKES.into_iter().enumerate() {
        registers_and_signs(&pcscd, make, security_object, &quirks(mask(index)));
    }
}

#[test]
fn every_reference_make_signs_with_a_pss_security_object() {
    isolated_with_shared(|| covering_set("pss-sha512", |index| index));
}

#[test]
fn every_reference_make_signs_with_a_pkcs1_security_object() {
    isolated_with_shared(|| covering_set("pkcs1-sha256", |index| !index));
}

#[test]
#[ignore = "144 cards, several minutes; the two tests above cover every pair of features"]
fn every_combination_of_make_security_object_and_quirks_signs() {
    isolated_with_shared(|| {
        let pcscd = Pcscd::start();
        for make in MAKES {
            for security_object in SECURITY_OBJECTS {
                (0..8).for_each(|mask| {
                    registers_and_signs(&pcscd, make, security_object, &quirks(mask))
                });
            }
        }
    });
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
