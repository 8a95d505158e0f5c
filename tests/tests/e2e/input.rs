//! What people hand to `cie`: files, pipes, a terminal, a language.

use cie_e2e::*;

use crate::support::*;

#[test]
fn trust_files_and_piped_secrets_are_read_as_windows_saves_them() {
    isolated(|| {
        let Rig { home, card, .. } = &Rig::unregistered(OwnCard::new());
        let other = String::from_utf8(card.authority().to_pem().unwrap()).unwrap();
        let bundle =
            format!("\u{feff}{other}\n{}", card.country_signer_pem()).replace('\n', "\r\n");
        for file in [bundle.as_bytes(), card.country_signer().der()] {
            home.register(&home.write("roots", file), &format!("\u{feff} {PIN} \r"))
                .succeeds();
            home.cie(&["forget"]).run().succeeds();
        }
    });
}

#[test]
fn a_bad_trust_file_is_named_and_no_card_is_touched() {
    isolated(|| {
        let Rig { home, card, .. } = &Rig::unregistered(OwnCard::new());
        let cut = home.write("cut.pem", &card.country_signer_pem()[..500]);
        for file in [
            cut,
            home.write("empty", ""),
            home.path().join("missing"),
            "/dev/zero".into(),
        ] {
            home.register(&file, PIN)
                .exits(33)
                .says(file.to_str().unwrap());
        }
        assert_eq!(card.exchanges(), 0);
    });
}

#[test]
fn a_missing_new_pin_sends_not_even_the_old_one() {
    isolated(|| {
        let Rig { home, card, .. } = &Rig::registered();
        home.cie(&["pin", "change"]).run_with(PIN).exits(20);
        home.cie(&["pin", "unblock"])
            .run_with(&format!("{PUK}\n11111111\n"))
            .exits(26);
        assert!(card.pins().is_empty() && card.puks().is_empty());
    });
}

#[test]
fn a_terminal_shows_progress_and_no_digit_and_asks_for_a_new_pin_twice() {
    isolated(|| {
        let Rig { home, card, .. } = &Rig::registered();
        let change = |again: &str| {
            let mut script = home.command("script");
            script
                .args(["-qec", r#""$CIE" pin change"#, "/dev/null"])
                .env("CIE", built("cie"));
            let mut terminal = script.start();
            for (prompt, digits) in [
                ("Current PIN", PIN),
                ("New PIN (", "50926413"),
                ("again:", again),
            ] {
                wait_until(prompt, || terminal.stdout().contains(prompt));
                terminal.send(&format!("{digits}\n"));
            }
            terminal.finish()
        };
        change("50926414").exits(26).says("differ");
        assert!(card.pins().is_empty());
        let shown = change("50926413")
            .succeeds()
            .says("%  Setting the new PIN")
            .text();
        assert!(
            !shown.contains(PIN) && !shown.contains("50926413"),
            "{shown}"
        );
        assert_eq!(card.pin(), "50926413");
    });
}

#[test]
fn cie_follows_the_systems_language_unless_the_holder_chose_one() {
    isolated(|| {
        let mut home = Home::new();
        home.unset("CIE_LANG");
        for (locale, words) in [
            ("it_IT.UTF-8", "Nessuna carta"),
            ("de_IT", "keine Karte"),
            ("fr_FR", "No card"),
        ] {
            home.set("LANG", locale)
                .cie(&["status"])
                .run()
                .succeeds()
                .says(words);
        }
        home.write(".local/share/cie/settings.json", r#"{"language": "de"}"#);
        home.cie(&["--help"]).run().succeeds().says("Lesegeräte");
    });
}

#[test]
fn status_describes_a_card_to_scripts_and_forget_takes_its_document_number() {
    isolated(|| {
        let Rig { home, card, reader } = &Rig::registered();
        let status = home.cie(&["status", "--json"]).run().succeeds().stdout;
        let status: serde_json::Value = serde_json::from_str(&status).unwrap();
        let expected = serde_json::json!({
            "name": reader.name(), "card": "cie", "nis": card.nis(), "make": "NXP", "registered": true
        });
        assert_eq!(status["readers"][0], expected);
        let listed = &status["registrations"][0];
        assert_eq!(
            [&listed["surname"], &listed["validity"]],
            ["ESEMPIO", "valid"]
        );
        home.cie(&["forget", "../settings"]).run().exits(40);
        home.cie(&["forget", &card.document_number().to_lowercase()])
            .run()
            .succeeds();
        assert!(registrations(home).is_empty());
    });
}
