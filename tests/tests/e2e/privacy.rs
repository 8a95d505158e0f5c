//! What a full run leaves in logs, messages and files.

use cie_e2e::*;

use crate::support::*;

const NEW_PIN: &str = "50926413";
const WRONG: &str = "70615243";

fn hex(text: &str) -> String {
    text.bytes().map(|byte| format!("{byte:02x}")).collect()
}

#[test]
fn no_secret_is_written_anywhere_and_the_log_names_nobody() {
    isolated(|| {
        let mut rig = Rig::unregistered(OwnCard::new());
        let log = rig.home.path().join("cie.log");
        rig.home.set("CIE_LOG", &log);
        let Rig { home, card, .. } = &rig;
        let pin = |verb, first, second| {
            home.cie(&["pin", verb])
                .run_with(&format!("{first}\n{second}\n"))
        };
        let outcomes = [
            home.register(&card.trust(), &format!("{PIN}0")).exits(20),
            home.register(&card.trust(), WRONG).exits(21),
            home.register(&card.trust(), PIN).succeeds(),
            tool_refused(home, WRONG),
            tool_signing(home, LAST_FOUR, &home.path().join("signature"))
                .run()
                .succeeds(),
            pin("change", PIN, NEW_PIN).succeeds(),
            pin("unblock", WRONG, PIN).exits(24),
            pin("unblock", PUK, PIN).succeeds(),
            home.cie(&["status", "--json"]).run().succeeds(),
            home.cie(&["doctor"]).run(),
        ];

        let stored = home
            .command("find")
            .args([".", "-type", "f", "-exec", "cat", "{}", "+"])
            .output()
            .unwrap();
        let written = String::from_utf8_lossy(&stored.stdout).into_owned()
            + &*outcomes.map(|outcome| outcome.text()).concat();
        for secret in [PIN, PUK, NEW_PIN, WRONG] {
            assert!(
                !written.contains(secret) && !written.contains(&hex(secret)),
                "{secret}"
            );
        }
        let log = std::fs::read_to_string(log).unwrap();
        assert!(
            log.contains("wrong-pin") && log.contains("C_Login") && log.contains("9000"),
            "{log}"
        );
        let home_path = home.path().to_str().unwrap();
        for personal in [
            "PROVA",
            "ESEMPIO",
            FISCAL_CODE,
            &card.nis(),
            &card.document_number(),
            home_path,
        ] {
            assert!(
                !log.contains(personal) && !log.to_lowercase().contains(&hex(personal)),
                "{personal}"
            );
        }
    });
}

#[test]
fn the_demo_logs_in_with_no_service_and_leaves_nothing_behind() {
    isolated(|| {
        let mut home = Home::new();
        let scratch = home.path().to_owned();
        home.set("TMPDIR", scratch);
        home.cie(&["demo"])
            .run()
            .succeeds()
            .says("The site saw PROVA ESEMPIO, codice fiscale SMPPRV80A41H501L");
        assert_eq!(std::fs::read_dir(home.path()).unwrap().count(), 0);
    });
}
