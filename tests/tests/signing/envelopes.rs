//! .p7m files, judged by OpenSSL.

use cie_e2e::*;

use crate::desk::Desk;
use crate::judges::{open_envelope, signers};
use crate::made::pdf;

#[test]
fn any_file_goes_into_an_envelope_in_der() {
    let desk = Desk::new();
    let archive = [b"PK\x03\x04 stored ", &pdf(&[])[..]].concat();
    let large: Vec<u8> = (0..700_000_u32).map(|index| (index % 251) as u8).collect();
    let files = [
        ("a", b"\r\n\n".to_vec()),
        ("b.zip", archive),
        ("c.pdf", large),
    ];
    for (name, content) in &files {
        desk.put(name, content);
    }
    desk.sign("a b.zip c.pdf")
        .succeeds()
        .says("b.zip.p7m")
        .says("c.pdf: Despite its name");
    for (name, content) in files {
        let name = format!("{name}.p7m");
        assert!(open_envelope(&desk.path(&name), &desk.card.authority()) == content);
        let parsed = openssl::cms::CmsContentInfo::from_der(&desk.read(&name)).unwrap();
        assert!(parsed.to_der().unwrap() == desk.read(&name), "{name}");
    }
    desk.refuses("a --format pdf", 81, "not a PDF");
}

#[test]
fn an_envelope_in_any_form_gains_a_signer_or_is_wrapped() {
    let (desk, other) = (
        Desk::new(),
        OwnCard::with(|card| card.names("ALTRA", "PROVA")),
    );
    desk.put("content", "il contenuto");
    desk.put("other.crt", other.certificate().to_pem().unwrap());
    desk.put("other.key", other.holder_key_der());
    let first_signature = |name: &str, options: &str| {
        let mut openssl = desk.home.command("openssl");
        let usual = "cms -sign -cades -binary -in content -signer other.crt -inkey other.key";
        openssl.args(format!("{usual} -out {name} -outform {options}").split(' '));
        openssl.current_dir(desk.path("")).run().succeeds();
    };
    first_signature("der.txt.p7m", "DER -nodetach");
    first_signature("ber.txt.p7m", "DER -nodetach -stream -md sha512");
    first_signature("pem.txt.p7m", "PEM -nodetach");
    first_signature("detached.p7s", "DER");
    let base64 = openssl::base64::encode_block(&desk.read("der.txt.p7m"));
    desk.put("base64.txt.p7m", &base64);
    desk.put(
        "padded.txt.p7m",
        [desk.read("ber.txt.p7m"), vec![0; 9]].concat(),
    );

    let authority = desk.card.authority();
    for form in ["der", "ber", "pem", "base64", "padded"] {
        desk.sign(&format!("{form}.txt.p7m")).succeeds();
        let signed = desk.path(&format!("{form}-signed.txt.p7m"));
        assert_eq!(open_envelope(&signed, &authority), b"il contenuto");
        assert_eq!(signers(&signed), 2);
    }
    desk.put("renamed.pdf", desk.read("der.txt.p7m"));
    desk.sign("renamed.pdf")
        .succeeds()
        .says("the document inside it");
    let quoted = desk.read("pem.txt.p7m");
    let letter = [b"Gentile ufficio, ecco la firma:\n\n", &quoted[..]].concat();
    desk.put("letter", &letter);
    let comment = format!("-----BEGIN PKCS7-----{base64}");
    desk.put(
        "quoting.pdf",
        pdf(&[(1, &format!("%{comment}\n<</Type/Catalog/Pages 2 0 R>>"))]),
    );
    desk.sign("letter quoting.pdf").succeeds();
    assert_eq!(open_envelope(&desk.path("letter.p7m"), &authority), letter);
    desk.assert_accepted(&[desk.signed("quoting")]);

    desk.put("cut.p7m", &desk.read("der.txt.p7m")[..900]);
    desk.refuses("cut.p7m", 81, "--wrap");
    desk.put("beside.pdf", pdf(&[]));
    desk.sign("der.txt.p7m cut.p7m beside.pdf --wrap")
        .succeeds()
        .says("beside.pdf: This is a PDF, not a .p7m");
    assert!(desk.read("beside-signed.pdf").starts_with(b"%PDF"));
    desk.sign("detached.p7s")
        .succeeds()
        .says("holds no document");
    for name in ["der.txt.p7m", "cut.p7m", "detached.p7s"] {
        let wrapped = desk.path(&format!("{name}.p7m"));
        assert_eq!(open_envelope(&wrapped, &authority), desk.read(name));
        assert_eq!(signers(&wrapped), 1);
    }
}

#[test]
fn a_large_file_shows_progress_on_a_terminal_only() {
    let desk = Desk::new();
    desk.put("large", vec![7; 21 << 20]);
    assert_eq!(desk.sign("large").succeeds().stderr, "");
    let command = format!(
        "echo {LAST_FOUR} | '{}' sign large --force",
        built("cie").display()
    );
    let mut terminal = desk.home.command("script");
    terminal
        .args(["-qec", &command, "/dev/null"])
        .current_dir(desk.path(""));
    terminal
        .run()
        .succeeds()
        .says(" 50%  large")
        .says("100%  large");
}
