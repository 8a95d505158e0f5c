//! Taking over a pairing that the Ministry's software made.

use std::fs;
use std::path::PathBuf;

use cie_e2e::*;

use crate::support::*;

fn recorded(name: &str) -> PathBuf {
    shared().unwrap().join("data/official-client").join(name)
}

#[test]
fn the_official_pairing_imports_without_a_pin_and_signs_with_four_digits() {
    isolated_with_shared(|| {
        let reference = Reference::unregistered(RefCard::copy_of(&recorded("card.json")));
        let Reference { home, card, .. } = &reference;
        let import = || {
            home.cie(&["import", "--trust"])
                .arg(recorded("csca.pem"))
                .run()
        };
        let name = format!("{}.cache", card.nis());
        let pairing = fs::read(recorded(&name)).unwrap();

        import().exits(44);
        home.write(&format!(".CIEPKI/{name}"), &pairing[..pairing.len() / 2]);
        import().exits(44).says("register");
        let file = home.write(&format!(".CIEPKI/{name}"), &pairing);
        home.cie(&["import"]).run().exits(31);
        assert!(registrations(home).is_empty());

        import().succeeds();
        assert_eq!(card.trace().pins(), [false; 0]);
        assert_eq!(fs::read(file).unwrap(), pairing);
        reference.assert_signs_with(LAST_FOUR);
        assert_eq!(card.trace().pins(), [true]);
    });
}

#[test]
fn an_imported_card_that_hides_its_counter_needs_eight_digits_once() {
    isolated_with_shared(|| {
        let card = RefCard::copy_of(&recorded("card.json"));
        card.set("no_counters", true);
        let reference = Reference::unregistered(card);
        let Reference { home, card, .. } = &reference;
        let name = format!("{}.cache", card.nis());
        home.write(
            &format!(".CIEPKI/{name}"),
            fs::read(recorded(&name)).unwrap(),
        );
        home.cie(&["import", "--trust"])
            .arg(recorded("csca.pem"))
            .run()
            .succeeds();

        tool_refused(home, LAST_FOUR).says("CKR_PIN_INCORRECT");
        reference.assert_signs_with(PIN);
        reference.assert_signs_with(LAST_FOUR);
        assert_eq!(card.trace().pins(), [true, true]);
    });
}
