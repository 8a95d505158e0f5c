//! Every attribute that the standard gives a certificate (4.6) and an RSA key pair (4.7 to 4.9).

use cie_e2e::pkcs11::*;
use cie_e2e::*;

use crate::support::*;

/// The expected value of each attribute; `None` where the standard leaves it to the token.
type Expected = Vec<(CK_ATTRIBUTE_TYPE, Option<Vec<u8>>)>;

fn word(kind: CK_ATTRIBUTE_TYPE, value: CK_ULONG) -> Expected {
    bytes(kind, value.to_ne_bytes())
}

fn bytes(kind: CK_ATTRIBUTE_TYPE, value: impl Into<Vec<u8>>) -> Expected {
    vec![(kind, Some(value.into()))]
}

fn flags(value: bool, kinds: &[CK_ATTRIBUTE_TYPE]) -> Expected {
    kinds
        .iter()
        .map(|kind| (*kind, Some(vec![value.into()])))
        .collect()
}

fn present(kinds: &[CK_ATTRIBUTE_TYPE]) -> Expected {
    kinds.iter().map(|kind| (*kind, None)).collect()
}

fn of_any_object(card: &OwnCard, class: CK_OBJECT_CLASS) -> Expected {
    let certificate = card.certificate();
    [
        word(CKA_CLASS, class),
        bytes(CKA_LABEL, "CIE0"),
        bytes(CKA_ID, "CIE0"),
        flags(true, &[CKA_TOKEN]),
        flags(class == CKO_PRIVATE_KEY, &[CKA_PRIVATE]),
        flags(false, &[CKA_MODIFIABLE, CKA_COPYABLE, CKA_DESTROYABLE]),
        bytes(CKA_SUBJECT, certificate.subject_name().to_der().unwrap()),
        bytes(
            CKA_PUBLIC_KEY_INFO,
            certificate
                .public_key()
                .unwrap()
                .public_key_to_der()
                .unwrap(),
        ),
        present(&[CKA_START_DATE, CKA_END_DATE]),
    ]
    .concat()
}

fn of_either_key(card: &OwnCard) -> Expected {
    let key = card.certificate().public_key().unwrap().rsa().unwrap();
    [
        word(CKA_KEY_TYPE, CKK_RSA),
        bytes(CKA_MODULUS, key.n().to_vec()),
        bytes(CKA_PUBLIC_EXPONENT, key.e().to_vec()),
        flags(false, &[CKA_DERIVE]),
        present(&[CKA_LOCAL, CKA_KEY_GEN_MECHANISM, CKA_ALLOWED_MECHANISMS]),
    ]
    .concat()
}

fn assert_attributes(rig: &Rig, class: CK_OBJECT_CLASS, particular: &[Expected]) {
    let module = rig.module();
    let session = module.session().logged_in(LAST_FOUR);
    let object = session.object(class);
    let expected = [of_any_object(&rig.card, class), particular.concat()].concat();
    let mismatches = expected.into_iter().filter_map(|(kind, expected)| {
        let found = session.get(object, kind);
        let matches = found
            .as_ref()
            .is_ok_and(|value| expected.as_ref().is_none_or(|expected| value == expected));
        (!matches).then(|| format!("attribute {kind:#x}: {found:02x?} instead of {expected:02x?}"))
    });
    assert_eq!(mismatches.collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn the_certificate_has_its_attributes_with_names_and_serial_number_in_der() {
    isolated(|| {
        let rig = Rig::registered();
        let certificate = rig.card.certificate();
        let der = certificate.to_der().unwrap();
        let mut serial = certificate.serial_number().to_bn().unwrap().to_vec();
        if serial[0] >= 0x80 {
            serial.insert(0, 0);
        }
        let particular = [
            word(CKA_CERTIFICATE_TYPE, CKC_X_509),
            word(CKA_CERTIFICATE_CATEGORY, CK_CERTIFICATE_CATEGORY_TOKEN_USER),
            flags(false, &[CKA_TRUSTED]),
            bytes(CKA_ISSUER, certificate.issuer_name().to_der().unwrap()),
            bytes(
                CKA_SERIAL_NUMBER,
                [vec![0x02, serial.len() as u8], serial].concat(),
            ),
            bytes(CKA_CHECK_VALUE, &openssl::sha::sha1(&der)[..3]),
            bytes(CKA_VALUE, der),
            present(&[
                CKA_URL,
                CKA_HASH_OF_SUBJECT_PUBLIC_KEY,
                CKA_HASH_OF_ISSUER_PUBLIC_KEY,
            ]),
            present(&[CKA_JAVA_MIDP_SECURITY_DOMAIN, CKA_NAME_HASH_ALGORITHM]),
        ];
        assert_attributes(&rig, CKO_CERTIFICATE, &particular);
    });
}

#[test]
fn the_public_key_has_its_attributes() {
    isolated(|| {
        let rig = Rig::registered();
        let particular = [
            of_either_key(&rig.card),
            word(CKA_MODULUS_BITS, 2048),
            flags(
                false,
                &[CKA_ENCRYPT, CKA_VERIFY_RECOVER, CKA_WRAP, CKA_TRUSTED],
            ),
            present(&[CKA_VERIFY, CKA_WRAP_TEMPLATE]),
        ];
        assert_attributes(&rig, CKO_PUBLIC_KEY, &particular);
    });
}

#[test]
fn the_private_key_has_its_attributes_and_keeps_its_secrets() {
    isolated(|| {
        let rig = Rig::registered();
        let particular = [
            of_either_key(&rig.card),
            flags(
                true,
                &[
                    CKA_SIGN,
                    CKA_SENSITIVE,
                    CKA_ALWAYS_SENSITIVE,
                    CKA_NEVER_EXTRACTABLE,
                ],
            ),
            flags(
                false,
                &[
                    CKA_DECRYPT,
                    CKA_SIGN_RECOVER,
                    CKA_UNWRAP,
                    CKA_EXTRACTABLE,
                    CKA_ALWAYS_AUTHENTICATE,
                ],
            ),
            present(&[CKA_WRAP_WITH_TRUSTED, CKA_UNWRAP_TEMPLATE]),
        ];
        assert_attributes(&rig, CKO_PRIVATE_KEY, &particular);

        let module = rig.module();
        let session = module.session().logged_in(LAST_FOUR);
        for secret in [
            CKA_PRIVATE_EXPONENT,
            CKA_PRIME_1,
            CKA_PRIME_2,
            CKA_EXPONENT_1,
            CKA_EXPONENT_2,
            CKA_COEFFICIENT,
        ] {
            assert_eq!(
                session.get(session.object(CKO_PRIVATE_KEY), secret),
                Err(CKR_ATTRIBUTE_SENSITIVE)
            );
        }
    });
}
