//! The security object, the list of hashes behind its signature, and files of country signers.
#![no_main]

use std::sync::LazyLock;

use cie_apdu::{Error, SecurityObject, Trust};
use cie_sandbox::{Authority, Forgery, Scheme, VirtualCard};
use libfuzzer_sys::fuzz_target;

static ITALY: LazyLock<Trust> = LazyLock::new(Trust::italy);
static SANDBOX: LazyLock<Trust> = LazyLock::new(cie_fuzz::sandbox_trust);

fuzz_target!(init: cie_fuzz::seed("security_object", seeds), |input: &[u8]| {
    match SecurityObject::verify(input, &SANDBOX) {
        Ok(object) => {
            assert!(SecurityObject::verify(input, &ITALY).is_err());
            let numbers: Vec<u8> = object.hashes().map(|(number, _)| number).collect();
            assert_eq!(numbers, [0xA5, 0xA3, 0x1B, 0xA4, 0xA2, 0xA1]);
        }
        Err(error @ (Error::UnknownIssuer(_) | Error::UnsupportedAlgorithm(_))) => {
            assert!(!error.to_string().contains(char::is_control));
        }
        Err(error) => assert!(matches!(error, Error::Malformed(_) | Error::NotGenuine(_))),
    }

    // Under an unknown issuer anyone can sign a list, so its parser is exposed too.
    let _ = cie_apdu::fuzzing::count_hashes(input);

    let mut trust = ITALY.clone();
    let added = trust.add_certificates(input).is_ok();
    assert_eq!(trust.keys().count() > ITALY.keys().count(), added);
});

fn seeds() -> Vec<Vec<u8>> {
    let root = Authority::CountrySigner.certificate();
    let stranger = VirtualCard::builder().forgery(Forgery::UnknownCountrySigner);
    let mut seeds = vec![root.der().to_vec(), root.pem().into_bytes()];
    seeds.push(stranger.issue().unwrap().security_object());
    for scheme in Scheme::KNOWN {
        let card = VirtualCard::builder()
            .security_object(scheme)
            .country_signer_scheme(scheme);
        let object = card.issue().unwrap().security_object();
        let is_list = |rest: &&[u8]| cie_apdu::fuzzing::count_hashes(rest) == Ok(6);
        let list = (0..object.len())
            .map(|start| &object[start..])
            .find(is_list);
        seeds.push(list.unwrap()[..512].to_vec());
        seeds.push(object);
    }
    seeds
}
