//! Schemes, padding and damage.

use std::sync::LazyLock;

use cie_apdu::{Error, Forgery, SecurityObject, Trust};
use cie_sandbox::{Scheme, Secret, VirtualCard};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;
use sha2::{Digest, Sha256, Sha512};

use crate::{log_in, trust, verify};

static LENIENT: LazyLock<Trust> = LazyLock::new(|| trust().allow_unknown_issuer());
static OBJECTS: LazyLock<[(Vec<u8>, SecurityObject); 4]> = LazyLock::new(|| {
    Scheme::KNOWN.map(|scheme| {
        let bytes = card(scheme, scheme).security_object();
        let object = SecurityObject::verify(&bytes, &trust()).unwrap();
        (bytes, object)
    })
});

fn card(object: Scheme, signer: Scheme) -> VirtualCard {
    let choices = VirtualCard::builder()
        .security_object(object)
        .country_signer_scheme(signer);
    choices.issue().unwrap()
}

#[test]
fn every_scheme_verifies_under_every_country_signer_scheme() {
    for object in Scheme::KNOWN {
        for signer in Scheme::KNOWN {
            let card = &mut card(object, signer);
            verify(card, &trust())
                .unwrap_or_else(|error| panic!("{object:?}, {signer:?}: {error}"));

            let checked = SecurityObject::verify(&card.security_object(), &trust()).unwrap();
            let expected = match object {
                Scheme::Pkcs1Sha1 | Scheme::Pkcs1Sha256 => Sha256::digest(card.nis()).to_vec(),
                _ => Sha512::digest(card.nis()).to_vec(),
            };
            assert!(checked.hashes().any(|entry| entry == (0xA1, &expected)));

            let verdict = SecurityObject::verify(&card.security_object(), &Trust::italy());
            assert_eq!(verdict, Err(Error::UnknownIssuer(checked.issuer().into())));
        }
    }
}

#[test]
fn an_unknown_algorithm_is_named_and_gets_no_pin() {
    let (known, unknown) = (Scheme::default(), Scheme::Unknown);
    for mut card in [card(unknown, known), card(known, unknown)] {
        let error = log_in(&mut card, &LENIENT).unwrap_err();
        assert_eq!(
            error,
            Error::UnsupportedAlgorithm(Scheme::UNKNOWN_OID.into())
        );
        assert!(error.to_string().contains(Scheme::UNKNOWN_OID));
        assert_eq!(card.presented(Secret::Pin), [false; 0]);
    }
}

#[test]
fn padding_is_ignored_and_a_cut_object_is_malformed() {
    let (bytes, object) = &OBJECTS[0];
    for padding in [vec![0x00; 100], vec![0xFF; 20_000]] {
        let padded = [&bytes[..], &padding].concat();
        assert_eq!(
            SecurityObject::verify(&padded, &LENIENT).as_ref(),
            Ok(object)
        );
    }
    for length in 0..bytes.len() {
        let verdict = SecurityObject::verify(&bytes[..length], &LENIENT);
        assert_eq!(verdict, Err(Error::Malformed("security object")));
    }
}

#[test]
fn a_signer_that_names_a_trusted_key_without_its_signature_is_forged_not_unknown() {
    let mut bytes = OBJECTS[0].0.clone();
    let name = b"Document Signer";
    let position = bytes.windows(name.len()).position(|part| part == name);
    bytes[position.unwrap()] = b'd';
    let verdict = SecurityObject::verify(&bytes, &LENIENT);
    assert_eq!(verdict, Err(Error::NotGenuine(Forgery::BrokenSignature)));
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default()
    })]

    /// Some bytes are covered by no signature, so a changed object may pass, but only as the same.
    #[test]
    fn no_changed_byte_yields_other_hashes(scheme in 0..4usize, position: Index, mask in 1..=255u8) {
        let (bytes, original) = &OBJECTS[scheme];
        let mut bytes = bytes.clone();
        *position.get_mut(&mut bytes) ^= mask;
        if let Ok(object) = SecurityObject::verify(&bytes, &LENIENT) {
            prop_assert!(object.hashes().eq(original.hashes()));
            let strict = SecurityObject::verify(&bytes, &trust());
            prop_assert!(strict.is_err() || object == *original);
        }
    }
}
