//! What the Italian authorities really issued. Skipped without ../shared.

use std::fs;

use cie_apdu::{Certificate, Error, Forgery, SecurityObject, Trust};
use der::Document;

use crate::shared_material;

fn real(name: &str) -> Option<Vec<u8>> {
    Some(fs::read(shared_material::data()?.join("real").join(name)).unwrap())
}

#[test]
fn a_real_security_object_verifies_under_the_built_in_keys() {
    let Some(bytes) = real("security-object.der") else {
        return;
    };
    let object = SecurityObject::verify(&bytes, &Trust::italy()).unwrap();
    assert!(
        object.issuer().contains("Italian Country Signer CA"),
        "{object:?}"
    );
    let mut numbers: Vec<u8> = object.hashes().map(|(number, _)| number).collect();
    numbers.sort();
    assert_eq!(numbers, [0x1B, 0xA1, 0xA2, 0xA3, 0xA4, 0xA5]);
}

#[test]
fn a_real_security_object_fails_with_a_flipped_byte() {
    let Some(bytes) = real("security-object.der") else {
        return;
    };
    let object = SecurityObject::verify(&bytes, &Trust::italy()).unwrap();
    let find = |part: &[u8]| {
        bytes
            .windows(part.len())
            .position(|window| window == part)
            .unwrap()
    };
    let in_each_hash = object.hashes().map(|(_, hash)| find(hash));
    let in_the_signers_certificate = find(b"Country Signer");
    let in_the_signature = 3 + usize::from(u16::from_be_bytes([bytes[2], bytes[3]]));
    for position in in_each_hash.chain([in_the_signers_certificate, in_the_signature]) {
        let mut flipped = bytes.clone();
        flipped[position] ^= 1;
        let verdict = SecurityObject::verify(&flipped, &Trust::italy().allow_unknown_issuer());
        assert_eq!(
            verdict,
            Err(Error::NotGenuine(Forgery::BrokenSignature)),
            "byte {position}"
        );
    }
}

#[test]
fn the_real_authorities_certificates_parse() {
    let mut certificates = Vec::new();
    for name in [
        "RootCA_2016",
        "RootCA_2024",
        "SUBCA1",
        "SUBCA002",
        "SUBCA003",
    ] {
        let Some(pem) = real(&format!("CIE_{name}.pem")) else {
            return;
        };
        let (_, der) = Document::from_pem(str::from_utf8(&pem).unwrap()).unwrap();
        certificates.push(Certificate::from_der(der.as_bytes()).unwrap());
    }
    for certificate in &certificates {
        assert_eq!(certificate.issuer_der(), certificates[0].subject_der());
        assert_eq!(certificate.holder().citizenship, "IT");
        assert!(certificate.not_before() < certificate.not_after());
        assert!(certificate.public_key().modulus().len() >= 256);
    }
}
