//! C_Initialize, C_Finalize and C_GetInfo (5.4).

use std::ffi::c_void;
use std::ptr::null_mut;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

use cie_e2e::pkcs11::*;
use cie_e2e::*;

use crate::support::*;

static MUTEX_CALLS: AtomicUsize = AtomicUsize::new(0);

extern "C" fn create_mutex(_: *mut *mut c_void) -> CK_RV {
    use_mutex(null_mut())
}

extern "C" fn use_mutex(_: *mut c_void) -> CK_RV {
    MUTEX_CALLS.fetch_add(1, SeqCst);
    CKR_OK
}

fn with_mutex_callbacks(flags: CK_FLAGS) -> CK_C_INITIALIZE_ARGS {
    CK_C_INITIALIZE_ARGS {
        CreateMutex: Some(create_mutex),
        DestroyMutex: Some(use_mutex),
        LockMutex: Some(use_mutex),
        UnlockMutex: Some(use_mutex),
        flags,
        pReserved: null_mut(),
    }
}

#[test]
fn initialize_works_once_until_finalize() {
    isolated(|| {
        let module = Module::load(&Home::new());
        for _ in 0..3 {
            assert_eq!(ck!(module, C_Initialize(null_mut())), CKR_OK);
            assert_eq!(
                module.initialize(CKF_OS_LOCKING_OK),
                CKR_CRYPTOKI_ALREADY_INITIALIZED
            );
            let mut info = CK_INFO::default();
            assert_eq!(ck!(module, C_GetInfo(&mut info)), CKR_OK);
            assert_eq!(
                (
                    info.cryptokiVersion.major,
                    info.cryptokiVersion.minor,
                    info.flags
                ),
                (2, 40, 0)
            );
            assert!(
                !text(&info.manufacturerID).is_empty()
                    && !text(&info.libraryDescription).is_empty()
            );
            assert_eq!(
                ck!(module, C_Finalize((&raw mut info).cast())),
                CKR_ARGUMENTS_BAD
            );
            assert_eq!(module.finalize(), CKR_OK);
            assert_eq!(module.finalize(), CKR_CRYPTOKI_NOT_INITIALIZED);
        }
    });
}

#[test]
fn inconsistent_arguments_leave_the_module_uninitialized() {
    isolated(|| {
        let module = Module::load(&Home::new());
        let complete = with_mutex_callbacks(CKF_OS_LOCKING_OK);
        let mut reserved = 0u8;
        for arguments in [
            CK_C_INITIALIZE_ARGS {
                UnlockMutex: None,
                ..complete
            },
            CK_C_INITIALIZE_ARGS {
                CreateMutex: None,
                ..complete
            },
            CK_C_INITIALIZE_ARGS {
                pReserved: (&raw mut reserved).cast(),
                ..complete
            },
        ] {
            assert_eq!(module.initialize_with(arguments), CKR_ARGUMENTS_BAD);
            assert_eq!(module.finalize(), CKR_CRYPTOKI_NOT_INITIALIZED);
        }
    });
}

#[test]
fn mutex_callbacks_without_os_locking_are_used_or_declined() {
    isolated(|| {
        let module = Module::load(&Home::new());
        match module.initialize_with(with_mutex_callbacks(0)) {
            CKR_OK => assert!(
                MUTEX_CALLS.load(SeqCst) > 0,
                "the callbacks were accepted and ignored"
            ),
            refusal => assert_eq!(refusal, CKR_CANT_LOCK),
        }
    });
}

#[test]
fn many_threads_sign_for_a_host_with_mutex_callbacks_and_os_locking() {
    isolated(|| {
        let rig = Rig::registered();
        let (module, certificate) = (Module::load(&rig.home), rig.card.certificate());
        let work = || {
            let initialized = module.initialize_with(with_mutex_callbacks(CKF_OS_LOCKING_OK));
            let session = module.session();
            let login = session.login(LAST_FOUR);
            (0..4).for_each(|_| assert_signs(session, &certificate));
            (initialized, login)
        };
        let results = std::thread::scope(|scope| [(); 8].map(|()| scope.spawn(work)).map(finish));
        assert_eq!(
            results
                .iter()
                .filter(|(initialized, _)| *initialized == CKR_OK)
                .count(),
            1
        );
        assert_eq!(
            results
                .iter()
                .filter(|(_, login)| *login == CKR_USER_ALREADY_LOGGED_IN)
                .count(),
            7
        );
        assert_eq!((rig.card.pins(), rig.card.signatures()), (vec![true], 32));
    });
}

#[test]
fn finalize_ends_sessions_and_the_login() {
    isolated(|| {
        let rig = Rig::registered();
        let module = rig.module();
        let session = module.session().logged_in(LAST_FOUR);
        assert_eq!(
            (module.finalize(), module.initialize(CKF_OS_LOCKING_OK)),
            (CKR_OK, CKR_OK)
        );
        assert_eq!(session.state(), Err(CKR_SESSION_HANDLE_INVALID));
        assert_eq!(module.session().state(), Ok(CKS_RO_PUBLIC_SESSION));
    });
}
