//! Signing (5.11) and the convention for output buffers (5.2).

use std::ptr::null_mut;

use cie_e2e::pkcs11::*;
use cie_e2e::*;
use openssl::hash::MessageDigest;
use openssl::rsa::Padding;

use crate::support::*;

fn with_key(test: impl FnOnce(&OwnCard, Session, CK_OBJECT_HANDLE)) {
    let rig = Rig::registered();
    let module = rig.module();
    let session = module.session().logged_in(LAST_FOUR);
    test(&rig.card, session, session.object(CKO_PRIVATE_KEY));
}

#[test]
fn every_hashing_mechanism_signs_in_one_part_or_many() {
    isolated(|| {
        with_key(|card, session, key| {
            let long: Vec<u8> = (0..=255).cycle().take(100_000).collect();
            for (kind, digest) in [
                (CKM_SHA1_RSA_PKCS, MessageDigest::sha1()),
                (CKM_SHA256_RSA_PKCS, MessageDigest::sha256()),
                (CKM_SHA384_RSA_PKCS, MessageDigest::sha384()),
                (CKM_SHA512_RSA_PKCS, MessageDigest::sha512()),
            ] {
                for message in [&long[..], &[]] {
                    assert_eq!(session.sign_init(kind, key), CKR_OK);
                    let signature = session.sign_once(message).unwrap();
                    assert_verifies(&card.certificate(), digest, message, &signature);

                    assert_eq!(session.sign_init(kind, key), CKR_OK);
                    for part in message.chunks(33_333).chain([&[][..]]) {
                        assert_eq!(session.sign_update(part), CKR_OK);
                    }
                    assert_eq!(session.sign_final(), Ok(signature));
                }
            }
        });
    });
}

#[test]
fn the_plain_mechanism_signs_what_the_card_can_take() {
    isolated(|| {
        with_key(|card, session, key| {
            let public = card.certificate().public_key().unwrap().rsa().unwrap();
            for length in [1, 36, 51, 83, 102] {
                let (input, mut opened) = (vec![length as u8; length], [0; 256]);
                assert_eq!(session.sign_init(CKM_RSA_PKCS, key), CKR_OK);
                let signature = session.sign_once(&input).unwrap();
                let size = public
                    .public_decrypt(&signature, &mut opened, Padding::PKCS1)
                    .unwrap();
                assert_eq!(opened[..size], input);
            }
            for length in [103, 246, 100_000] {
                assert_eq!(session.sign_init(CKM_RSA_PKCS, key), CKR_OK);
                assert_eq!(session.sign_once(&vec![1; length]), Err(CKR_DATA_LEN_RANGE));
            }
            assert_eq!(
                session.sign_once(MESSAGE),
                Err(CKR_OPERATION_NOT_INITIALIZED)
            );
            assert_eq!((card.signatures(), card.pins()), (5, vec![true]));
        });
    });
}

#[test]
fn a_length_query_or_a_short_buffer_neither_signs_nor_ends_the_operation() {
    isolated(|| {
        with_key(|card, session, key| {
            let Session { module, handle, .. } = session;
            for in_parts in [false, true] {
                let (data, size) = (MESSAGE.as_ptr().cast_mut(), MESSAGE.len() as CK_ULONG);
                let finish = |output: *mut u8, mut length: CK_ULONG| match in_parts {
                    false => (
                        ck!(module, C_Sign(handle, data, size, output, &mut length)),
                        length,
                    ),
                    true => (
                        ck!(module, C_SignFinal(handle, output, &mut length)),
                        length,
                    ),
                };
                assert_eq!(session.sign_init(CKM_SHA256_RSA_PKCS, key), CKR_OK);
                if in_parts {
                    assert_eq!(session.sign_update(MESSAGE), CKR_OK);
                }
                let (mut buffer, exchanges) = ([0xAA; 300], card.exchanges());
                assert_eq!(finish(null_mut(), 0), (CKR_OK, 256));
                assert_eq!(finish(null_mut(), 9999), (CKR_OK, 256));
                assert_eq!(
                    finish(buffer.as_mut_ptr(), 255),
                    (CKR_BUFFER_TOO_SMALL, 256)
                );
                assert_eq!((card.exchanges(), buffer[255]), (exchanges, 0xAA));

                assert_eq!(finish(buffer.as_mut_ptr(), 300), (CKR_OK, 256));
                assert_verifies(
                    &card.certificate(),
                    MessageDigest::sha256(),
                    MESSAGE,
                    &buffer[..256],
                );
                assert_eq!(buffer[256..], [0xAA; 44]);
                assert_eq!(
                    finish(buffer.as_mut_ptr(), 300).0,
                    CKR_OPERATION_NOT_INITIALIZED
                );
            }
        });
    });
}

#[test]
fn sign_init_checks_the_mechanism_the_key_and_the_state() {
    isolated(|| {
        with_key(|_, session, key| {
            let Session { module, handle, .. } = session;
            for kind in [
                CKM_RSA_PKCS_PSS,
                CKM_SHA256_RSA_PKCS_PSS,
                CKM_RSA_X_509,
                CKM_ECDSA,
                CKM_SHA256,
            ] {
                assert_eq!(
                    session.sign_init(kind, key),
                    CKR_MECHANISM_INVALID,
                    "{kind:#x}"
                );
            }
            let mut parameter = [0u8; 4];
            let mut with_parameter = CK_MECHANISM {
                pParameter: parameter.as_mut_ptr().cast(),
                ulParameterLen: 4,
                ..mechanism(CKM_RSA_PKCS)
            };
            assert_eq!(
                ck!(module, C_SignInit(handle, &mut with_parameter, key)),
                CKR_MECHANISM_PARAM_INVALID
            );
            assert_eq!(
                ck!(module, C_SignInit(handle, null_mut(), key)),
                CKR_ARGUMENTS_BAD
            );
            assert_eq!(
                session.sign_init(CKM_RSA_PKCS, 0xDEAD),
                CKR_KEY_HANDLE_INVALID
            );
            assert_eq!(
                session.sign_init(CKM_RSA_PKCS, session.object(CKO_CERTIFICATE)),
                CKR_KEY_HANDLE_INVALID
            );
            let with_public_key = session.sign_init(CKM_RSA_PKCS, session.object(CKO_PUBLIC_KEY));
            assert!(
                [CKR_KEY_FUNCTION_NOT_PERMITTED, CKR_KEY_TYPE_INCONSISTENT]
                    .contains(&with_public_key)
            );

            assert_eq!(session.sign_update(MESSAGE), CKR_OPERATION_NOT_INITIALIZED);
            assert_eq!(session.sign_final(), Err(CKR_OPERATION_NOT_INITIALIZED));
            assert_eq!(session.sign_init(CKM_RSA_PKCS, key), CKR_OK);
            assert_eq!(session.sign_init(CKM_RSA_PKCS, key), CKR_OPERATION_ACTIVE);
            assert!(session.sign_once(MESSAGE).is_ok());
        });
    });
}

#[test]
fn an_error_ends_the_operation() {
    isolated(|| {
        with_key(|card, session, key| {
            let Session { module, handle, .. } = session;
            let (data, mut buffer) = (MESSAGE.as_ptr().cast_mut(), [0; 256]);
            let output = buffer.as_mut_ptr();
            let mistakes: [&dyn Fn() -> CK_RV; 4] = [
                &|| ck!(module, C_Sign(handle, null_mut(), 4, output, &mut 256)),
                &|| ck!(module, C_Sign(handle, data, 4, output, null_mut())),
                &|| ck!(module, C_SignUpdate(handle, null_mut(), 4)),
                &|| ck!(module, C_SignFinal(handle, output, null_mut())),
            ];
            for (index, mistake) in mistakes.into_iter().enumerate() {
                assert_eq!(session.sign_init(CKM_SHA256_RSA_PKCS, key), CKR_OK);
                assert_eq!(mistake(), CKR_ARGUMENTS_BAD, "mistake {index}");
                assert_eq!(
                    session.sign_final(),
                    Err(CKR_OPERATION_NOT_INITIALIZED),
                    "mistake {index}"
                );
            }
            assert_eq!(session.sign_init(CKM_SHA256_RSA_PKCS, key), CKR_OK);
            assert_eq!(session.sign_update(MESSAGE), CKR_OK);
            assert!(
                session.sign_once(MESSAGE).is_err(),
                "C_Sign cannot end an operation in parts"
            );
            assert_eq!(card.signatures(), 0);
        });
    });
}

#[test]
fn each_session_has_its_own_operation() {
    isolated(|| {
        with_key(|card, first, key| {
            let signings = [(first, &b"first"[..]), (first.module.session(), b"second")];
            for (session, message) in signings {
                assert_eq!(session.sign_init(CKM_SHA256_RSA_PKCS, key), CKR_OK);
                assert_eq!(session.sign_update(message), CKR_OK);
            }
            for (session, message) in signings {
                assert_verifies(
                    &card.certificate(),
                    MessageDigest::sha256(),
                    message,
                    &session.sign_final().unwrap(),
                );
            }
        });
    });
}
