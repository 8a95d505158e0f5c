use std::fs;
use std::process::Command;

use cie_e2e::*;
use cie_sandbox::{Forgery, Site, SiteOptions};

use crate::example;

#[test]
fn each_example_explains_its_misuse() {
    for name in [
        "verify_sod",
        "identify",
        "holder",
        "own_transport",
        "mutual_tls",
    ] {
        let outcome = example(name).args(["a", "b", "c"]).run();
        outcome.exits(2).says(&format!("usage: {name} "));
    }
}

#[test]
fn verify_sod_accepts_only_a_sound_object_under_a_trusted_root() {
    let (card, folder) = (OwnCard::new(), tempfile::tempdir().unwrap());
    let file = folder.path().join("1006");
    let verify = || example("verify_sod").arg(&file).arg(card.trust()).run();
    verify().exits(1).says("1006");

    let mut object = card.security_object();
    fs::write(&file, &object).unwrap();
    verify().succeeds().says("genuine, under");
    example("verify_sod")
        .arg(&file)
        .run()
        .exits(1)
        .says("not trusted");

    *object.last_mut().unwrap() ^= 1;
    fs::write(&file, &object).unwrap();
    verify().exits(1).says("not genuine");

    fs::write(&file, vec![0; 2 << 20]).unwrap();
    verify().exits(1).says("over 1 MiB");
}

#[test]
fn verify_sod_accepts_a_real_object_under_the_built_in_keys() {
    if let Some(shared) = shared() {
        let file = shared.join("data/real/security-object.der");
        example("verify_sod")
            .arg(file)
            .run()
            .succeeds()
            .says("Italian Country Signer");
    }
}

#[test]
fn identify_prints_the_number_of_a_genuine_card_and_refuses_a_clone() {
    isolated(|| {
        let (pcscd, card) = (Pcscd::start(), OwnCard::new());
        let clone = OwnCard::with(|card| card.forgery(Forgery::CopiedFiles));
        let identify = || example("identify").arg(card.trust()).run();
        identify().exits(1).says("lay the card");

        let on_reader = card.lay_on(&pcscd, 0);
        assert_eq!(identify().succeeds().stdout, card.nis() + "\n");
        example("identify").run().exits(1).says("not trusted");

        let _beside_it = clone.lay_on(&pcscd, 1);
        identify().exits(1).says("several cards");

        drop(on_reader);
        pcscd.wait_for_card(0, false);
        assert_eq!(identify().exits(1).says("copied").stdout, "");
        assert!(card.pins().is_empty());
    });
}

#[test]
fn holder_presents_a_piped_pin_once_and_prints_names_as_text() {
    isolated(|| {
        let card = OwnCard::with(|card| card.names("PROVA\x1B[2J", "ESEMPIO"));
        let pcscd = Pcscd::start();
        let _on_reader = card.lay_on(&pcscd, 0);
        let holder = |input: &str| example("holder").arg(card.trust()).run_with(input);
        example("holder").run_with(PIN).exits(1).says("not trusted");
        holder("").exits(1).says("8 digits");
        holder(LAST_FOUR).exits(1).says("8 digits");
        holder("00000000\n").exits(1).says("tries left: 2");

        holder(&format!("\u{FEFF}{PIN}\r\n"))
            .succeeds()
            .says("given name: PROVA\u{FFFD}[2J\nsurname: ESEMPIO\n")
            .says(FISCAL_CODE)
            .says(&card.document_number());
        assert_eq!(card.pins(), [false, true]);
        assert!(!card.is_pin_verified());
    });
}

#[test]
fn holder_does_not_echo_the_pin_on_a_terminal() {
    isolated(|| {
        let (pcscd, card) = (Pcscd::start(), OwnCard::new());
        let _on_reader = card.lay_on(&pcscd, 0);
        let mut terminal = Command::new("script")
            .args(["--quiet", "--return", "--echo=always", "--command"])
            .args([r#"tty && "$HOLDER" "$ROOT""#, "/dev/null"])
            .env("SHELL", "/bin/sh")
            .env("HOLDER", built("examples/holder"))
            .env("ROOT", card.trust())
            .start();
        wait_until("the prompt", || terminal.stdout().contains("PIN"));
        let device = terminal.stdout().lines().next().unwrap().to_owned();
        wait_until("echo to be off", || {
            let modes = Command::new("stty").args(["-a", "-F", &device]).run();
            modes
                .succeeds()
                .stdout
                .split_whitespace()
                .any(|mode| mode == "-echo")
        });
        terminal.send(&format!("{PIN}\n"));
        let outcome = terminal.finish().succeeds().says(FISCAL_CODE);
        assert!(!outcome.text().contains(PIN));
    });
}

#[test]
fn own_transport_identifies_a_card_without_pcsc() {
    let (reader, card) = (VirtualReader::start().unwrap(), OwnCard::new());
    let port = reader.address().port().to_string();
    let identify = || example("own_transport").arg(&port).arg(card.trust()).run();
    identify().exits(1).says("no card");
    reader.lay(&card);
    assert_eq!(identify().succeeds().stdout, card.nis() + "\n");
    reader.lay(&card.counterfeit());
    identify().exits(1).says("copied");
}

#[test]
fn mutual_tls_logs_in_with_one_signature_and_only_to_the_site_it_trusts() {
    isolated(|| {
        let (pcscd, card) = (Pcscd::start(), OwnCard::new());
        let _on_reader = card.lay_on(&pcscd, 0);
        let site = Site::start(SiteOptions::default()).unwrap();
        let site_ca = tempfile::NamedTempFile::new().unwrap();
        fs::write(&site_ca, site.certificate().pem()).unwrap();
        let visit = |site_ca: &std::path::Path| {
            let port = site.direct_address().port().to_string();
            let mut command = example("mutual_tls");
            command
                .args(["localhost", &port])
                .arg(site_ca)
                .arg(card.trust())
                .run_with(PIN)
        };

        visit(&card.trust()).exits(1).says("UnknownIssuer");
        assert_eq!(card.signatures(), 0);
        visit(site_ca.path()).succeeds().says("Hello PROVA ESEMPIO");
        assert_eq!(site.visitors()[0].codice_fiscale, FISCAL_CODE);
        assert_eq!(card.signatures(), 1);
        assert!(!card.is_pin_verified());
    });
}
