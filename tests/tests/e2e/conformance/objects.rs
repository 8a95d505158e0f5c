//! Finding objects and reading them (5.7).

use std::ptr::null_mut;

use cie_e2e::pkcs11::*;
use cie_e2e::*;

use crate::support::*;

#[test]
fn the_certificate_and_the_public_key_need_no_login() {
    isolated(|| {
        let rig = Rig::registered();
        let module = rig.module();
        let session = module.session();
        let public = [
            session.object(CKO_CERTIFICATE),
            session.object(CKO_PUBLIC_KEY),
        ];
        assert_eq!(session.find(&[]).unwrap().len(), 2);
        assert!(!public.contains(&CK_INVALID_HANDLE));

        let key = session.logged_in(LAST_FOUR).object(CKO_PRIVATE_KEY);
        assert_eq!(
            session
                .find(&[
                    (CKA_ID, b"CIE0"),
                    (CKA_LABEL, b"CIE0"),
                    (CKA_TOKEN, &[CK_TRUE])
                ])
                .unwrap()
                .len(),
            3
        );
        assert_eq!(session.find(&[(CKA_SIGN, &[CK_TRUE])]), Ok(vec![key]));
        assert_eq!(
            [
                session.object(CKO_CERTIFICATE),
                session.object(CKO_PUBLIC_KEY)
            ],
            public
        );

        assert_eq!(session.logout(), CKR_OK);
        assert_eq!(session.find_class(CKO_PRIVATE_KEY), Ok(vec![]));
        assert_eq!(session.get(key, CKA_LABEL), Err(CKR_OBJECT_HANDLE_INVALID));
    });
}

#[test]
fn a_search_matches_whole_values_of_every_attribute_given() {
    isolated(|| {
        let rig = Rig::registered();
        let module = rig.module();
        let session = module.session();
        let certificate = session.object(CKO_CERTIFICATE);
        let [issuer, serial] =
            [CKA_ISSUER, CKA_SERIAL_NUMBER].map(|kind| session.get(certificate, kind).unwrap());
        assert_eq!(
            session.find(&[(CKA_ISSUER, &issuer), (CKA_SERIAL_NUMBER, &serial)]),
            Ok(vec![certificate])
        );
        for miss in [
            (CKA_ID, &b"CIE"[..]),
            (CKA_ID, b"CIE00"),
            (CKA_CLASS, &[1]),
            (CKA_VENDOR_DEFINED + 1, b"x"),
        ] {
            assert_eq!(
                session.find(&[(CKA_LABEL, b"CIE0"), miss]),
                Ok(vec![]),
                "{miss:?}"
            );
        }
    });
}

#[test]
fn a_search_is_begun_once_and_read_in_batches() {
    isolated(|| {
        let rig = Rig::registered();
        let module = rig.module();
        let session = module.session().logged_in(LAST_FOUR).handle;
        let (mut found, mut count) = ([0; 3], 0);
        assert_eq!(
            ck!(
                module,
                C_FindObjects(session, found.as_mut_ptr(), 2, &mut count)
            ),
            CKR_OPERATION_NOT_INITIALIZED
        );
        assert_eq!(
            ck!(module, C_FindObjectsFinal(session)),
            CKR_OPERATION_NOT_INITIALIZED
        );
        assert_eq!(
            ck!(module, C_FindObjectsInit(session, null_mut(), 0)),
            CKR_OK
        );
        assert_eq!(
            ck!(module, C_FindObjectsInit(session, null_mut(), 0)),
            CKR_OPERATION_ACTIVE
        );
        assert_eq!(
            ck!(module, C_FindObjects(session, null_mut(), 2, &mut count)),
            CKR_ARGUMENTS_BAD
        );
        assert_eq!(
            ck!(
                module,
                C_FindObjects(session, found.as_mut_ptr(), 2, null_mut())
            ),
            CKR_ARGUMENTS_BAD
        );
        for expected in [2, 1, 0] {
            assert_eq!(
                ck!(
                    module,
                    C_FindObjects(session, found.as_mut_ptr(), 2, &mut count)
                ),
                CKR_OK
            );
            assert_eq!((count, found[2]), (expected, 0));
        }
        assert_eq!(ck!(module, C_FindObjectsFinal(session)), CKR_OK);
    });
}

#[test]
fn each_case_of_get_attribute_value_is_answered_alone_and_together() {
    isolated(|| {
        let rig = Rig::registered();
        let module = rig.module();
        let session = module.session().logged_in(LAST_FOUR);
        let key = session.object(CKO_PRIVATE_KEY);
        let (mut secret, mut absent, mut small, mut exact) =
            ([0xAA; 512], [0xAA; 8], [0xAA; 4], [0xAA; 4]);
        let mut huge = vec![0xAA; 1 << 20];
        let cases = [
            (
                attribute(CKA_PRIVATE_EXPONENT, &mut secret),
                CKR_ATTRIBUTE_SENSITIVE,
                CK_UNAVAILABLE_INFORMATION,
            ),
            (
                attribute(CKA_ISSUER, &mut absent),
                CKR_ATTRIBUTE_TYPE_INVALID,
                CK_UNAVAILABLE_INFORMATION,
            ),
            (
                CK_ATTRIBUTE {
                    type_: CKA_MODULUS,
                    pValue: null_mut(),
                    ulValueLen: 7,
                },
                CKR_OK,
                256,
            ),
            (
                attribute(CKA_ID, &mut small[..3]),
                CKR_BUFFER_TOO_SMALL,
                CK_UNAVAILABLE_INFORMATION,
            ),
            (attribute(CKA_ID, &mut exact), CKR_OK, 4),
            (attribute(CKA_LABEL, &mut huge), CKR_OK, 4),
        ];

        let mut together = cases.map(|(entry, ..)| entry);
        let result = session.get_attributes(key, &mut together);
        assert!(
            [
                CKR_ATTRIBUTE_SENSITIVE,
                CKR_ATTRIBUTE_TYPE_INVALID,
                CKR_BUFFER_TOO_SMALL
            ]
            .contains(&result)
        );
        assert_eq!(
            together.map(|entry| entry.ulValueLen),
            cases.map(|(.., length)| length)
        );
        assert_eq!((&exact, &huge[..4]), (b"CIE0", &b"CIE0"[..]));
        assert!(
            secret
                .iter()
                .chain(&absent)
                .chain(&small[3..])
                .chain(&huge[4..])
                .all(|byte| *byte == 0xAA)
        );

        for (entry, result, length) in cases {
            let mut alone = [entry];
            assert_eq!(
                (session.get_attributes(key, &mut alone), alone[0].ulValueLen),
                (result, length)
            );
        }
        assert_eq!(session.get_attributes(key, &mut []), CKR_OK);
        for object in [CK_INVALID_HANDLE, 0xDEAD] {
            assert_eq!(
                session.get(object, CKA_CLASS),
                Err(CKR_OBJECT_HANDLE_INVALID)
            );
        }
    });
}

#[test]
fn objects_cannot_be_changed() {
    isolated(|| {
        let rig = Rig::registered();
        let module = rig.module();
        let session = module.writing_session().logged_in(LAST_FOUR);
        let (handle, object) = (session.handle, session.object(CKO_CERTIFICATE));
        let mut label = *b"other";
        let mut template = attribute(CKA_LABEL, &mut label);
        let refusals = [
            CKR_FUNCTION_NOT_SUPPORTED,
            CKR_ACTION_PROHIBITED,
            CKR_TOKEN_WRITE_PROTECTED,
        ];
        assert!(refusals.contains(&ck!(
            module,
            C_SetAttributeValue(handle, object, &mut template, 1)
        )));
        assert!(refusals.contains(&ck!(
            module,
            C_CopyObject(handle, object, &mut template, 1, &mut 0)
        )));
        assert!(refusals.contains(&ck!(
            module,
            C_CreateObject(handle, &mut template, 1, &mut 0)
        )));
        assert!(refusals.contains(&ck!(module, C_DestroyObject(handle, object))));
        assert_eq!(session.get(object, CKA_LABEL).unwrap(), b"CIE0");
    });
}
