//! C_WaitForSlotEvent (5.5), and cards and registrations that come and go under a running host.

use cie_e2e::pkcs11::*;
use cie_e2e::*;

use crate::support::*;

/// Makes `change` while a thread of the host waits for an event, and returns that wait's result.
fn heard(module: &Module, change: impl FnOnce()) -> Result<CK_SLOT_ID, CK_RV> {
    while module.slot_event(CKF_DONT_BLOCK).is_ok() {}
    std::thread::scope(|scope| {
        let listener = std::thread::Builder::new().name("listener".into());
        let listener = listener
            .spawn_scoped(scope, || module.slot_event(0))
            .unwrap();
        exit_unless("the wait to block", || {
            listener.is_finished() || is_asleep("listener")
        });
        assert!(
            !listener.is_finished(),
            "an event came before anything happened"
        );
        change();
        finish(listener)
    })
}

fn is_asleep(thread: &str) -> bool {
    let tasks = std::fs::read_dir("/proc/self/task").unwrap().flatten();
    let mut states =
        tasks.filter_map(|task| std::fs::read_to_string(task.path().join("stat")).ok());
    states.any(|state| state.contains(&format!("({thread}) S")))
}

#[test]
fn a_polling_host_gets_each_event_once() {
    isolated(|| {
        let rig = Rig::registered();
        let module = rig.module();
        let slot = module.wait_for_token();
        let next_event = || wait_for("an event", || module.slot_event(CKF_DONT_BLOCK).ok());
        assert_eq!(module.slot_event(CKF_DONT_BLOCK), Err(CKR_NO_EVENT));
        rig.reader.lift();
        assert_eq!((next_event(), module.slots(true)), (slot, vec![]));
        assert_eq!(module.slot_event(CKF_DONT_BLOCK), Err(CKR_NO_EVENT));
        rig.reader.lay(&rig.card);
        // Looking at the slots first must not use the event up.
        assert_eq!((module.wait_for_token(), next_event()), (slot, slot));
        assert_eq!(module.slot_event(CKF_DONT_BLOCK), Err(CKR_NO_EVENT));
    });
}

#[test]
fn a_waiting_host_hears_the_card_leave_and_return() {
    isolated(|| {
        let rig = Rig::registered();
        let module = rig.module();
        let session = module.session();
        let sign_then_lift = || {
            assert_signs(session.logged_in(LAST_FOUR), &rig.card.certificate());
            rig.reader.lift();
        };
        assert_eq!(
            (heard(&module, sign_then_lift), module.slots(true)),
            (Ok(session.slot), vec![])
        );
        assert_eq!(
            heard(&module, || rig.reader.lay(&rig.card)),
            Ok(session.slot)
        );
        assert_eq!(module.slots(true), [session.slot]);
    });
}

#[test]
fn a_waiting_host_hears_pcscds_readers_and_is_released_by_finalize() {
    isolated(|| {
        let (home, pcscd, card) = (Home::new(), Pcscd::start(), OwnCard::new());
        let before = threads();
        let module = Module::load(&home).initialized();
        assert_eq!(module.slots(true), NO_SLOTS);
        let mut on_reader = None;
        let slot = heard(&module, || on_reader = Some(card.lay_on(&pcscd, 1))).unwrap();
        assert_eq!(
            text(&module.slot_info(slot).unwrap().slotDescription),
            Pcscd::READERS[1]
        );
        assert_eq!(module.slots(true), [slot]);
        assert_eq!(
            (heard(&module, || drop(on_reader)), module.slots(true)),
            (Ok(slot), vec![])
        );
        assert_eq!(
            heard(&module, || assert_eq!(module.finalize(), CKR_OK)),
            Err(CKR_CRYPTOKI_NOT_INITIALIZED)
        );
        wait_until("the module's threads to end", || threads() == before);
    });
}

#[test]
fn finalize_releases_a_host_that_waits_with_no_service() {
    isolated(|| {
        let module = Module::load(&Home::new()).initialized();
        assert_eq!(
            heard(&module, || assert_eq!(module.finalize(), CKR_OK)),
            Err(CKR_CRYPTOKI_NOT_INITIALIZED)
        );
    });
}

#[test]
fn registering_and_forgetting_look_like_a_reinsertion() {
    isolated(|| {
        let rig = Rig::unregistered(OwnCard::new());
        let module = rig.module();
        let before = module.session();
        assert_eq!(before.find(&[]), Ok(vec![]));

        assert_eq!(heard(&module, || rig.register()), Ok(before.slot));
        assert!(before.state().is_err());
        let registered = module.session();
        registered.object(CKO_CERTIFICATE);
        assert_signs(registered.logged_in(LAST_FOUR), &rig.card.certificate());

        let forget = || drop(rig.home.cie(&["forget", "--all"]).run().succeeds());
        assert_eq!(heard(&module, forget), Ok(before.slot));
        assert!(registered.sign(MESSAGE).is_err());
        assert_eq!(module.session().find(&[]), Ok(vec![]));
    });
}

#[test]
fn a_host_that_never_waits_for_events_sees_a_new_registration() {
    isolated(|| {
        let rig = Rig::unregistered(OwnCard::new());
        let module = rig.module();
        assert_eq!(module.session().find(&[]), Ok(vec![]));
        rig.register();
        let objects = || {
            module
                .open(*module.slots(true).first()?, CKF_SERIAL_SESSION)
                .ok()?
                .find(&[])
                .ok()
        };
        wait_until("the certificate", || {
            objects().is_some_and(|objects| objects.len() == 2)
        });
    });
}

#[test]
fn an_unregistered_card_is_an_empty_token_and_its_holder_is_told_once() {
    isolated(|| {
        let mut rig = Rig::unregistered(OwnCard::new());
        let app = RecordingApp::install(rig.home.set("DISPLAY", ":0"));
        let module = rig.module();
        for _ in 0..5 {
            let session = module.session();
            let info = module.token_info(session.slot).unwrap();
            assert_eq!(
                (
                    text(&info.serialNumber),
                    info.flags & CKF_USER_PIN_INITIALIZED
                ),
                (&rig.card.nis()[..], 0)
            );
            assert_eq!(session.find_class(CKO_CERTIFICATE), Ok(vec![]));
            assert_eq!(session.find(&[]), Ok(vec![]));
            assert_eq!(session.login(PIN), CKR_USER_PIN_NOT_INITIALIZED);
        }
        wait_until("the notice", || !app.calls().is_empty());
        drop(module);
        assert_eq!(app.calls(), "--notice unregistered\n");
        assert_eq!(rig.card.pins(), [false; 0]);
    });
}
