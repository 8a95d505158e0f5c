//! The official module's extra exports, called from C through our header.

use std::path::PathBuf;
use std::process::Command;

use cie_e2e::*;
use openssl::hash::MessageDigest;

use crate::support::*;

fn compile(home: &Home) -> PathBuf {
    let program = home.path().join("program");
    let mut cc = Command::new("cc");
    cc.args([
        "-std=c99",
        "-Wall",
        "-Wextra",
        "-Werror",
        "-g",
        "-I",
        "cie-pkcs11/include",
    ]);
    cc.arg("tests/tests/e2e/extra_exports.c")
        .arg(module())
        .arg("-o")
        .arg(&program);
    cc.arg(format!(
        "-Wl,-rpath,{}",
        module().parent().unwrap().display()
    ));
    cc.current_dir(repository()).run().succeeds();
    program
}

#[test]
fn a_c_program_registers_changes_unblocks_and_signs_cleanly_under_valgrind() {
    isolated(|| {
        let (home, pcscd, card) = (Home::new(), Pcscd::start(), OwnCard::new());
        let _on_reader = card.lay_on(&pcscd, 0);
        let mut valgrind = home.command("valgrind");
        valgrind.args([
            "--quiet",
            "--error-exitcode=9",
            "--leak-check=full",
            "--num-callers=30",
        ]);
        let suppressions = repository().join("tests/tests/e2e/extra_exports.supp");
        valgrind.arg(format!("--suppressions={}", suppressions.display()));
        valgrind.arg(compile(&home)).args([
            &card.nis(),
            PIN,
            PUK,
            str::from_utf8(MESSAGE).unwrap(),
        ]);
        let outcome = valgrind.env("CIE_TRUST", card.trust()).run().succeeds();
        assert_eq!(outcome.text(), "");

        let signature = std::fs::read(home.path().join("signature")).unwrap();
        assert_verifies(
            &card.certificate(),
            MessageDigest::sha256(),
            MESSAGE,
            &signature,
        );
        assert_eq!(card.pins(), [false, true, true, false, false, false, true]);
        assert_eq!(card.puks(), [false, true]);
    });
}

#[test]
fn no_service_no_reader_no_card_and_an_untrusted_card_have_the_official_codes() {
    isolated(|| {
        let home = Home::new();
        let program = compile(&home);
        let jobs_fail_with = |code| drop(home.command(&program).arg(code).run().succeeds());
        jobs_fail_with("30");
        let pcscd = Pcscd::without_readers();
        jobs_fail_with("E0");
        drop(pcscd);
        let (pcscd, card) = (Pcscd::start(), OwnCard::new());
        jobs_fail_with("E1");
        let _on_reader = card.lay_on(&pcscd, 0);
        jobs_fail_with("05");
        assert_eq!((card.pins(), card.puks()), (vec![], vec![]));
    });
}
