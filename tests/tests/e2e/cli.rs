//! Registering, listing and forgetting with `cie`, through pcscd.

use std::collections::HashSet;
use std::os::unix::fs::PermissionsExt;

use cie_e2e::pkcs11::*;
use cie_e2e::*;

use crate::support::*;

fn second_holder(make: &str) -> RefCard {
    RefCard::issue(make, &["--sod", "pkcs1-sha256"])
}

#[test]
fn each_missing_thing_has_its_own_message_and_exit_code() {
    isolated(|| {
        let home = Home::new();
        let register = || home.cie(&["register"]).run_with(&format!("{PIN}\n"));
        let no_service = register().exits(10).says("service");
        let pcscd = Pcscd::without_readers();
        let no_reader = register().exits(11).says("reader");
        drop(pcscd);
        let pcscd = Pcscd::start();
        let no_card = register().exits(12).says("card");
        let _other = OtherCard::lay(&pcscd, 0);
        let other_card = register().exits(13).says("not");

        let messages = [no_service, no_reader, no_card, other_card].map(|outcome| outcome.stderr);
        assert_eq!(HashSet::from(messages.clone()).len(), 4, "{messages:#?}");
        assert!(registrations(&home).is_empty());
    });
}

#[test]
fn a_card_is_found_beside_another_kind_of_card() {
    isolated(|| {
        let (home, pcscd, card) = (Home::new(), Pcscd::start(), OwnCard::new());
        let (_other, _on_reader) = (OtherCard::lay(&pcscd, 0), card.lay_on(&pcscd, 1));
        home.register(&card.trust(), PIN).succeeds();
        let module = Module::load(&home).initialized();
        let usable = |slot: &CK_SLOT_ID| module.token_info(*slot).is_ok();
        let tokens: Vec<_> = module.slots(false).into_iter().filter(usable).collect();
        assert_eq!(tokens.len(), 1);
        assert_signs(
            module
                .open(tokens[0], CKF_SERIAL_SESSION)
                .unwrap()
                .logged_in(LAST_FOUR),
            &card.certificate(),
        );
    });
}

#[test]
fn malformed_input_never_reaches_the_card_and_eight_digits_work_where_four_do() {
    isolated_with_shared(|| {
        let reference = Reference::registered(RefCard::new("nxp"));
        let Reference { home, card, .. } = &reference;
        for typed in ["364", "83645", "271836450", "36a5", "2718364x", "３６４５"] {
            home.register(&card.trust(), typed).exits(20).says("digits");
            tool_refused(home, typed).says("CKR_PIN_INCORRECT");
        }
        home.register(&card.trust(), LAST_FOUR).fails();
        assert_eq!(card.trace().pins(), [false; 0]);
        reference.assert_signs_with(PIN);
        assert_eq!(card.trace().pins(), [true]);
    });
}

#[test]
fn a_wrong_pin_says_how_many_tries_are_left() {
    isolated_with_shared(|| {
        let Reference { home, card, .. } = &Reference::unregistered(RefCard::new("bit4id"));
        home.register(&card.trust(), "27180000")
            .exits(21)
            .says("2 tries");
        assert_eq!(card.trace().pins(), [false]);
        assert!(registrations(home).is_empty());
    });
}

#[test]
fn a_card_of_an_unknown_issuer_gets_no_pin_until_it_is_trusted_once() {
    isolated_with_shared(|| {
        let Reference { home, card, .. } = &Reference::unregistered(RefCard::new("stm2"));
        let register = || home.cie(&["register"]).run_with(&format!("{PIN}\n"));
        register().exits(31);
        assert_eq!(card.trace().pins(), [false; 0]);
        home.register(&card.trust(), PIN).succeeds();
        register().succeeds();
        home.cie(&["pin", "change"])
            .run_with(&format!("{PIN}\n50926413\n"))
            .succeeds();
    });
}

#[test]
fn an_unknown_algorithm_is_named() {
    isolated_with_shared(|| {
        let card = second_holder("actalis");
        let mut files = card.state()["files"].take();
        let object = files["1006"].as_str().unwrap();
        let (before, after) = object
            .rsplit_once("2a864886f70d01010b")
            .expect("sha256WithRSAEncryption");
        files["1006"] = format!("{before}2a864886f70d010163{after}").into();
        card.set("files", files);
        let Reference { home, card, .. } = &Reference::unregistered(card);
        home.register(&card.trust(), PIN)
            .exits(32)
            .says("1.2.840.113549.1.1.99");
        assert_eq!(card.trace().pins(), [false; 0]);
    });
}

#[test]
fn registering_again_renews_one_private_file() {
    isolated_with_shared(|| {
        let mut reference = Reference::registered(RefCard::new("actalis2026"));
        reference.elsewhere(|card| card.set("pin", "50926413"));
        let Reference { home, card, .. } = &reference;
        home.register(&card.trust(), "50926413").succeeds();
        assert_eq!(registrations(home), [card.nis()]);
        reference.assert_signs_with("6413");
        assert_eq!(card.trace().pins(), [true, true]);
        for path in [
            home.data_dir(),
            home.data_dir().join(format!("{}.json", card.nis())),
        ] {
            assert_eq!(
                path.metadata().unwrap().permissions().mode() & 0o077,
                0,
                "{path:?}"
            );
        }
    });
}

#[test]
fn two_cards_with_different_security_objects_share_a_computer() {
    isolated_with_shared(|| {
        let (home, pcscd) = (Home::new(), Pcscd::start());
        let cards = [RefCard::new("gemalto2"), second_holder("blank-atr")];
        let pins = [PIN, "50926413"];
        cards[1].set("pin", pins[1]);
        let _on_readers = [0, 1].map(|slot| cards[slot].lay_with(&pcscd, slot, &[]));

        home.register(&cards[0].trust(), PIN)
            .exits(14)
            .says(Pcscd::READERS[0])
            .says(Pcscd::READERS[1]);
        for slot in [0, 1] {
            let mut register = home.cie(&["register", "--reader", Pcscd::READERS[slot], "--trust"]);
            register
                .arg(cards[slot].trust())
                .run_with(&format!("{}\n", pins[slot]))
                .succeeds();
        }
        home.cie(&["status", "--json"])
            .run()
            .succeeds()
            .says(&cards[0].nis())
            .says(&cards[1].nis());

        let module = Module::load(&home).initialized();
        let sessions = cards.each_ref().map(|card| {
            let is_card = |slot: &CK_SLOT_ID| {
                text(&module.token_info(*slot).unwrap().serialNumber) == card.nis()
            };
            module
                .open(
                    module.slots(true).into_iter().find(is_card).unwrap(),
                    CKF_SERIAL_SESSION,
                )
                .unwrap()
        });
        let labels = sessions.map(|session| module.token_info(session.slot).unwrap().label);
        assert_ne!(
            labels[0], labels[1],
            "the holders have the same name, yet labels must differ"
        );
        sessions[0].logged_in(&pins[0][4..]);
        assert_eq!(sessions[1].state(), Ok(CKS_RO_PUBLIC_SESSION));
        sessions[1].logged_in(&pins[1][4..]);
        for (session, card) in sessions.into_iter().zip(&cards) {
            assert_signs(session, &card.certificate());
            assert_eq!(card.trace().pins(), [true, true]);
        }

        home.cie(&["forget", &cards[0].nis()]).run().succeeds();
        assert_eq!(registrations(&home), [cards[1].nis()]);
    });
}

#[test]
fn an_expired_certificate_is_pointed_out() {
    isolated_with_shared(|| {
        let Reference { home, card, .. } =
            &Reference::unregistered(RefCard::issue("stm", &["--expired"]));
        home.register(&card.trust(), PIN).succeeds().says("expired");
        home.cie(&["status"]).run().succeeds().says("expired");
    });
}
