//! Session and login states (5.6).

use cie_e2e::pkcs11::*;
use cie_e2e::*;

use crate::support::*;

#[test]
fn a_login_belongs_to_all_sessions_of_the_token() {
    isolated(|| {
        let rig = Rig::registered();
        let module = rig.module();
        let (reading, writing) = (module.session(), module.writing_session());
        let states = || (reading.state().unwrap(), writing.state().unwrap());
        assert_eq!(
            module.open(reading.slot, 0).err(),
            Some(CKR_SESSION_PARALLEL_NOT_SUPPORTED)
        );
        let info = writing.info().unwrap();
        assert_eq!(
            (info.slotID, info.flags),
            (writing.slot, CKF_SERIAL_SESSION | CKF_RW_SESSION)
        );
        assert_eq!(states(), (CKS_RO_PUBLIC_SESSION, CKS_RW_PUBLIC_SESSION));
        assert_eq!(reading.logout(), CKR_USER_NOT_LOGGED_IN);
        assert_eq!(reading.login_as(7, LAST_FOUR), CKR_USER_TYPE_INVALID);
        assert_eq!(
            reading.login_as(CKU_CONTEXT_SPECIFIC, LAST_FOUR),
            CKR_OPERATION_NOT_INITIALIZED
        );

        reading.logged_in(LAST_FOUR);
        assert_eq!(states(), (CKS_RO_USER_FUNCTIONS, CKS_RW_USER_FUNCTIONS));
        assert_eq!(writing.login("0000"), CKR_USER_ALREADY_LOGGED_IN);
        assert_signs(module.session(), &rig.card.certificate());
        assert_eq!(writing.logout(), CKR_OK);
        assert_eq!(states(), (CKS_RO_PUBLIC_SESSION, CKS_RW_PUBLIC_SESSION));
        assert_eq!(rig.card.pins(), [true]);
    });
}

#[test]
fn closing_the_last_session_logs_out() {
    isolated(|| {
        let rig = Rig::registered();
        let module = rig.module();
        let (first, second) = (module.session().logged_in(LAST_FOUR), module.session());
        assert_eq!(first.close(), CKR_OK);
        assert_eq!(second.state(), Ok(CKS_RO_USER_FUNCTIONS));
        assert_eq!(second.close(), CKR_OK);

        let (first, second) = (module.session().logged_in(LAST_FOUR), module.session());
        assert_eq!(ck!(module, C_CloseAllSessions(first.slot)), CKR_OK);
        assert_eq!(
            [first.state(), second.state()],
            [Err(CKR_SESSION_HANDLE_INVALID); 2]
        );
        assert_eq!(module.session().state(), Ok(CKS_RO_PUBLIC_SESSION));
    });
}

#[test]
fn the_security_officer_excludes_read_only_sessions_and_the_user_and_cannot_sign() {
    isolated(|| {
        let rig = Rig::registered();
        let module = rig.module();
        let (reading, session) = (module.session(), module.writing_session());
        assert_eq!(session.login_as(CKU_SO, PUK), CKR_SESSION_READ_ONLY_EXISTS);
        assert_eq!(reading.close(), CKR_OK);
        let key = session.logged_in(LAST_FOUR).object(CKO_PRIVATE_KEY);
        assert_eq!(
            session.login_as(CKU_SO, PUK),
            CKR_USER_ANOTHER_ALREADY_LOGGED_IN
        );
        assert_eq!(session.init_pin("50926413"), CKR_USER_NOT_LOGGED_IN);
        assert_eq!(session.logout(), CKR_OK);
        assert_eq!(session.login_as(CKU_SO, &PUK[4..]), CKR_PIN_INCORRECT);
        assert_eq!(rig.card.puks(), [false; 0]);

        assert_eq!(session.login_as(CKU_SO, PUK), CKR_OK);
        assert_eq!(session.state(), Ok(CKS_RW_SO_FUNCTIONS));
        assert_eq!(
            module.open(session.slot, CKF_SERIAL_SESSION).err(),
            Some(CKR_SESSION_READ_WRITE_SO_EXISTS)
        );
        assert_eq!(session.login(LAST_FOUR), CKR_USER_ANOTHER_ALREADY_LOGGED_IN);
        assert_ne!(session.sign_init(CKM_RSA_PKCS, key), CKR_OK);
        assert_ne!(session.set_pin(PUK, "50926413"), CKR_OK);
        assert_eq!(rig.card.pins(), [true], "the PUK was tried as a PIN");
    });
}

#[test]
fn malformed_pins_never_reach_the_card() {
    isolated(|| {
        let rig = Rig::registered();
        let module = rig.module();
        let session = module.session();
        let exchanges = rig.card.exchanges();
        for typed in [
            "",
            "364",
            "83645",
            "271836450",
            "36a5",
            "3645\0",
            "-645",
            "٣٦",
            &"3".repeat(100_000),
        ] {
            assert_eq!(session.login(typed), CKR_PIN_INCORRECT, "{typed:.12?}");
        }
        assert_eq!(rig.card.exchanges(), exchanges);
        assert_signs(session.logged_in(PIN), &rig.card.certificate());
    });
}

#[test]
fn nothing_signs_after_logout() {
    isolated(|| {
        let rig = Rig::registered();
        let module = rig.module();
        let (begun, session) = (module.session(), module.session().logged_in(LAST_FOUR));
        let key = session.object(CKO_PRIVATE_KEY);
        assert_eq!(begun.sign_init(CKM_RSA_PKCS, key), CKR_OK);
        assert_eq!(session.logout(), CKR_OK);
        assert!(begun.sign_once(MESSAGE).is_err());
        let refusal = session.sign_init(CKM_RSA_PKCS, key);
        assert!(
            [CKR_USER_NOT_LOGGED_IN, CKR_KEY_HANDLE_INVALID].contains(&refusal),
            "{refusal:#x}"
        );
        assert_eq!(session.login("0000"), CKR_PIN_INCORRECT);
        assert!(session.sign(MESSAGE).is_err());
        assert_eq!(rig.card.signatures(), 0);
    });
}

#[test]
fn lifting_the_card_ends_its_sessions_even_if_it_is_back_before_the_next_call() {
    isolated(|| {
        let rig = Rig::registered();
        let module = rig.module();
        let session = module.session().logged_in(LAST_FOUR);
        assert_eq!(
            session.sign_init(CKM_RSA_PKCS, session.object(CKO_PRIVATE_KEY)),
            CKR_OK
        );
        rig.reader.lift();
        rig.reader.lay(&rig.card);
        let gone = [
            CKR_SESSION_HANDLE_INVALID,
            CKR_SESSION_CLOSED,
            CKR_DEVICE_REMOVED,
            CKR_TOKEN_NOT_PRESENT,
        ];
        assert!(gone.contains(&session.sign_once(MESSAGE).unwrap_err()));
        assert!(gone.contains(&session.state().unwrap_err()));
        assert_eq!(module.session().state(), Ok(CKS_RO_PUBLIC_SESSION));
        assert_eq!((rig.card.pins(), rig.card.signatures()), (vec![true], 0));
    });
}
