//! Files of country signers, as people hand them over.

use cie_apdu::{InputError, SecurityObject, Trust};
use cie_sandbox::{Authority, Certificate, VirtualCard};

const BUILT_IN: usize = 6;

fn root() -> Certificate {
    Authority::CountrySigner.certificate()
}

fn another() -> Certificate {
    Authority::HolderCa.certificate()
}

fn utf16(text: &str, bytes_of: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{FEFF}{text}")
        .encode_utf16()
        .flat_map(bytes_of)
        .collect()
}

#[test]
fn every_usual_form_of_a_certificate_is_read() {
    let object = VirtualCard::new().security_object();
    let (pem, der) = (root().pem(), root().der().to_vec());
    let windows = pem.replace('\n', "\r\n");
    let key = "-----BEGIN PUBLIC KEY-----\nAAAA\n-----END PUBLIC KEY-----\n";
    let forms: [(&str, Vec<u8>, usize); _] = [
        ("PEM", pem.clone().into(), 1),
        ("DER", der.clone(), 1),
        ("CRLF", windows.clone().into(), 1),
        ("one line", pem.replace('\n', "").into(), 1),
        ("indented", pem.replace('\n', "\n \t").into(), 1),
        ("UTF-8 with a mark", format!("\u{FEFF}{windows}").into(), 1),
        ("UTF-16 LE", utf16(&windows, u16::to_le_bytes), 1),
        ("UTF-16 BE", utf16(&windows, u16::to_be_bytes), 1),
        (
            "amid text",
            format!("Autorità: prova\n{key}{pem}fine").into(),
            1,
        ),
        (
            "PEM bundle",
            format!("{}\u{FEFF}{pem}", another().pem()).into(),
            2,
        ),
        ("DER bundle", [another().der(), &der].concat(), 2),
    ];
    for (form, file, count) in forms {
        let mut trust = Trust::italy();
        assert_eq!(trust.add_certificates(&file), Ok(()), "{form}");
        assert_eq!(trust.keys().count(), BUILT_IN + count, "{form}");
        assert!(SecurityObject::verify(&object, &trust).is_ok(), "{form}");
    }
}

#[test]
fn a_damaged_file_adds_nothing_even_from_its_sound_part() {
    let (pem, der, sound) = (root().pem(), root().der().to_vec(), another().pem());
    let without_line = |number: usize| {
        let mut lines: Vec<&str> = pem.lines().collect();
        lines.remove(number);
        format!("{sound}{}", lines.join("\n")).into_bytes()
    };
    let files: [(&str, Vec<u8>); _] = [
        ("empty", vec![]),
        ("text", b"no certificate here".into()),
        ("a revocation list", Authority::revocation_list()),
        (
            "an empty block",
            b"-----BEGIN CERTIFICATE-----\n-----END CERTIFICATE-----".into(),
        ),
        ("cut DER", [another().der(), &der[..der.len() - 1]].concat()),
        (
            "cut PEM",
            format!("{}{sound}", &pem[..pem.len() / 2]).into(),
        ),
        (
            "not base64",
            format!("{sound}{}", pem.replacen("MII", "M*I", 1)).into(),
        ),
        ("no first line", without_line(0)),
        ("a line lost", without_line(5)),
        ("no last line", without_line(pem.lines().count() - 1)),
    ];
    for (damage, file) in files {
        let mut trust = Trust::italy();
        assert_eq!(
            trust.add_certificates(&file),
            Err(InputError::NotCertificates),
            "{damage}"
        );
        assert_eq!(trust.keys().count(), BUILT_IN, "{damage}");
    }
}

#[test]
fn a_root_with_the_same_name_and_another_key_vouches_for_nothing() {
    let mut trust = Trust::italy();
    trust
        .add_certificates(Authority::UnknownCountrySigner.certificate().der())
        .unwrap();
    let verdict = SecurityObject::verify(&VirtualCard::new().security_object(), &trust);
    assert!(matches!(verdict, Err(cie_apdu::Error::UnknownIssuer(_))));
}
