//! Changing and unblocking the PIN, and a stored half gone stale, on the reference card.
//! Every login here is a process of its own.

use cie_e2e::*;

use crate::support::*;

const NEW_PIN: &str = "50926413";

/// One make for each way of reporting a refusal: in both places, protected only, and bare.
const REFUSAL_STYLES: [&str; 3] = ["nxp", "stm", "bit4id"];

fn without_counters(make: &str) -> RefCard {
    let card = RefCard::new(make);
    card.set("no_counters", true);
    card
}

#[test]
fn a_change_renews_the_stored_half() {
    isolated_with_shared(|| {
        for make in REFUSAL_STYLES {
            let reference = Reference::registered(RefCard::new(make));
            reference
                .pin("change", "27180000", NEW_PIN)
                .exits(21)
                .says("2 tries");
            assert_eq!(reference.card.trace().pins(), [false]);
            reference.pin("change", PIN, NEW_PIN).succeeds();
            assert_eq!(reference.card.state()["pin"], NEW_PIN);
            reference.assert_signs_with(&NEW_PIN[4..]);
        }
    });
}

#[test]
fn an_unblock_renews_the_stored_half() {
    isolated_with_shared(|| {
        for make in REFUSAL_STYLES {
            let mut reference = Reference::registered(RefCard::new(make));
            reference.elsewhere(|card| card.set("pin_tries", 0));
            tool_refused(&reference.home, PIN).says("CKR_PIN_LOCKED");
            reference
                .home
                .register(&reference.card.trust(), PIN)
                .exits(22)
                .says("PUK");
            reference
                .pin("unblock", "90810000", NEW_PIN)
                .exits(24)
                .says("9 tries");
            reference.pin("unblock", PUK, NEW_PIN).succeeds();
            assert_eq!(reference.card.trace().puks(), [false, true]);
            reference.assert_signs_with(&NEW_PIN[4..]);
        }
    });
}

#[test]
fn change_and_unblock_work_on_an_unregistered_card() {
    isolated_with_shared(|| {
        let reference = Reference::unregistered(without_counters("gemalto2"));
        for weak in ["77777777", "12345678", "87654321"] {
            reference.pin("change", PIN, weak).exits(26);
            reference.pin("unblock", PUK, weak).exits(26);
        }
        let trace = reference.card.trace();
        assert_eq!((trace.pins(), trace.puks()), (vec![], vec![]));

        reference.pin("change", PIN, NEW_PIN).succeeds();
        assert_eq!(reference.card.state()["pin"], NEW_PIN);
        reference.pin("unblock", PUK, PIN).succeeds();
        assert_eq!(reference.card.state()["pin"], PIN);
        assert!(registrations(&reference.home).is_empty());
    });
}

#[test]
fn the_holder_hears_that_the_card_ends_with_the_last_puk_try() {
    isolated_with_shared(|| {
        let card = RefCard::new("actalis");
        card.set("puk_tries", 2);
        let mut reference = Reference::unregistered(card);
        reference
            .pin("unblock", "90810000", NEW_PIN)
            .exits(24)
            .says("replace");
        reference.elsewhere(|card| card.set("puk_tries", 0));
        reference
            .pin("unblock", PUK, NEW_PIN)
            .exits(25)
            .says("replace");
    });
}

fn stale_half_never_blocks(card: RefCard) {
    let mut reference = Reference::registered(card);
    reference.elsewhere(|card| card.set("pin", NEW_PIN));
    for _ in 0..3 {
        tool_refused(&reference.home, &NEW_PIN[4..]).says("CKR_PIN_INCORRECT");
    }
    reference.elsewhere(|_| ());
    tool_refused(&reference.home, &NEW_PIN[4..]).says("CKR_PIN_INCORRECT");
    assert_eq!(reference.card.trace().pins(), [false, false]);
    pkcs11_tool(&reference.home, &["--list-token-slots"])
        .run()
        .succeeds()
        .says("final user PIN try");

    reference.assert_signs_with(NEW_PIN);
    reference.assert_signs_with(&NEW_PIN[4..]);
    assert_eq!(reference.card.trace().pins(), [false, false, true, true]);
}

#[test]
fn a_stale_half_never_blocks_a_card_that_tells_its_counter() {
    isolated_with_shared(|| {
        REFUSAL_STYLES
            .map(RefCard::new)
            .into_iter()
            .for_each(stale_half_never_blocks)
    });
}

#[test]
fn a_stale_half_never_blocks_a_card_that_hides_its_counter() {
    isolated_with_shared(|| {
        REFUSAL_STYLES
            .map(without_counters)
            .into_iter()
            .for_each(stale_half_never_blocks)
    });
}

#[test]
fn hosts_racing_with_a_stale_half_leave_the_last_try() {
    isolated_with_shared(|| {
        for card in [RefCard::new("stm"), without_counters("stm")] {
            let mut reference = Reference::registered(card);
            reference.elsewhere(|card| card.set("pin", NEW_PIN));
            let output = reference.home.path().join("signature");
            let mut hosts = [(); 5].map(|()| tool_signing(&reference.home, &NEW_PIN[4..], &output));
            for host in hosts.each_mut().map(Run::start) {
                host.finish().fails();
            }
            assert_eq!(reference.card.trace().pins(), [false, false]);
        }
    });
}

#[test]
fn tries_spent_elsewhere_are_respected_where_the_card_tells() {
    isolated_with_shared(|| {
        let mut reference = Reference::registered(RefCard::new("gemalto"));
        reference.elsewhere(|card| card.set("pin_tries", 1));
        tool_refused(&reference.home, LAST_FOUR).says("CKR_PIN_INCORRECT");
        assert_eq!(reference.card.trace().pins(), [false; 0]);
        reference.assert_signs_with(PIN);
    });
}
