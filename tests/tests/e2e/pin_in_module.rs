//! The token's flags, C_SetPIN, SO login and C_InitPIN, on the reference card through pcscd.

use cie_e2e::pkcs11::*;
use cie_e2e::*;

use crate::support::*;

const NEW_PIN: &str = "50926413";

fn pin_flags(session: Session) -> CK_FLAGS {
    let warnings = CKF_USER_PIN_COUNT_LOW | CKF_USER_PIN_FINAL_TRY | CKF_USER_PIN_LOCKED;
    session.module.token_info(session.slot).unwrap().flags & warnings
}

#[test]
fn the_flags_follow_the_counter_down_to_a_lock_that_the_puk_lifts() {
    isolated_with_shared(|| {
        for hides_counter in [false, true] {
            let card = RefCard::new("bit4id");
            card.set("no_counters", hides_counter);
            let reference = Reference::registered(card);
            let module = reference.module();
            let session = module.writing_session();
            assert_eq!(pin_flags(session), 0);
            assert_eq!(session.login("0000"), CKR_PIN_INCORRECT);
            assert_eq!(pin_flags(session), CKF_USER_PIN_COUNT_LOW);
            assert_eq!(session.login("0001"), CKR_PIN_INCORRECT);
            assert_eq!(
                pin_flags(session),
                CKF_USER_PIN_COUNT_LOW | CKF_USER_PIN_FINAL_TRY
            );
            assert!([CKR_PIN_INCORRECT, CKR_PIN_LOCKED].contains(&session.login("27180002")));
            assert_eq!(
                pin_flags(session) & !CKF_USER_PIN_COUNT_LOW,
                CKF_USER_PIN_LOCKED
            );
            assert_eq!(session.login(PIN), CKR_PIN_LOCKED);
            assert_eq!(reference.card.trace().pins(), [false; 3]);

            assert_eq!(session.init_pin(NEW_PIN), CKR_USER_NOT_LOGGED_IN);
            assert_eq!(session.login_as(CKU_SO, "90810000"), CKR_PIN_INCORRECT);
            assert_ne!(
                module.token_info(session.slot).unwrap().flags & CKF_SO_PIN_COUNT_LOW,
                0
            );
            assert_eq!(session.login_as(CKU_SO, PUK), CKR_OK);
            assert_eq!(session.init_pin(NEW_PIN), CKR_OK);
            assert_eq!(session.logout(), CKR_OK);
            assert_eq!(pin_flags(session), 0);
            assert_signs(
                session.logged_in(&NEW_PIN[4..]),
                &reference.card.certificate(),
            );
        }
    });
}

#[test]
fn set_pin_keeps_the_first_half_with_four_digits_and_replaces_it_with_eight() {
    isolated_with_shared(|| {
        let reference = Reference::registered(RefCard::new("stm"));
        let (module, card) = (reference.module(), &reference.card);
        assert_eq!(
            module.session().set_pin(LAST_FOUR, "9052"),
            CKR_SESSION_READ_ONLY
        );
        let session = module.writing_session();
        assert_eq!(session.set_pin(LAST_FOUR, "905"), CKR_PIN_LEN_RANGE);
        assert_eq!(session.set_pin(LAST_FOUR, "90x2"), CKR_PIN_INVALID);
        assert_eq!(session.set_pin(PIN, "11111111"), CKR_PIN_INVALID);
        assert_eq!(card.trace().pins(), [false; 0]);
        assert_eq!(session.set_pin("0000", "9052"), CKR_PIN_INCORRECT);

        assert_eq!(session.set_pin(LAST_FOUR, "9052"), CKR_OK);
        assert_eq!(card.state()["pin"], "27189052");
        assert_eq!(session.state(), Ok(CKS_RW_PUBLIC_SESSION));

        assert_eq!(session.logged_in("9052").set_pin("9052", NEW_PIN), CKR_OK);
        assert_eq!(card.state()["pin"], NEW_PIN);
        assert_signs(session, &card.certificate());
        reference.assert_signs_with(&NEW_PIN[4..]);
        assert_eq!(
            card.trace().pins().iter().filter(|right| !**right).count(),
            1
        );
    });
}

#[test]
fn pkcs11_tool_changes_and_unblocks_with_four_digits() {
    isolated_with_shared(|| {
        let mut reference = Reference::registered(RefCard::new("actalis"));
        let change = ["--change-pin", "--pin", LAST_FOUR, "--new-pin", "9052"];
        pkcs11_tool(&reference.home, &change).run().succeeds();
        assert_eq!(reference.card.state()["pin"], "27189052");

        reference.elsewhere(|card| card.set("pin_tries", 0));
        let unblock = [
            "--init-pin",
            "--login",
            "--login-type",
            "so",
            "--so-pin",
            PUK,
            "--new-pin",
            "4170",
        ];
        pkcs11_tool(&reference.home, &unblock).run().succeeds();
        assert_eq!(reference.card.state()["pin"], "27184170");
        reference.assert_signs_with("4170");
    });
}

#[test]
fn a_remembered_pin_is_forgotten_at_its_first_refusal() {
    isolated_with_shared(|| {
        let reference = Reference::registered(RefCard::new("nxp"));
        let module = reference.module();
        let session = module.session().logged_in(LAST_FOUR);
        reference.pin("change", PIN, NEW_PIN).succeeds();
        reference.card.clear_trace();
        for _ in 0..4 {
            assert!(session.sign(MESSAGE).is_err());
        }
        assert!(reference.card.trace().pins().len() <= 1);
        assert_signs(
            module.session().logged_in(&NEW_PIN[4..]),
            &reference.card.certificate(),
        );
    });
}
