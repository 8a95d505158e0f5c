//! A disk that is full or read-only, and a process killed while it saves.

use std::os::unix::process::ExitStatusExt;
use std::process::Command;

use cie_e2e::*;
use cie_sandbox::Quirk;

use crate::support::*;

const NEW_PIN: &str = "50926413";

fn files(home: &Home) -> Vec<(std::path::PathBuf, Vec<u8>)> {
    let paths = std::fs::read_dir(home.data_dir())
        .unwrap()
        .map(|entry| entry.unwrap().path());
    paths
        .map(|path| (path.clone(), std::fs::read(path).unwrap()))
        .collect()
}

/// Registers the card on a disk with room for one registration, and not for a second copy.
fn on_a_small_disk(card: OwnCard) -> Rig {
    let rig = Rig::unregistered(card);
    std::fs::create_dir_all(rig.home.data_dir()).unwrap();
    mount(&rig.home, &["-t", "tmpfs", "-o", "size=12k", "none"]);
    rig.register();
    rig.card.clear_events();
    rig
}

fn mount(home: &Home, arguments: &[&str]) {
    Command::new("mount")
        .args(arguments)
        .arg(home.data_dir())
        .run()
        .succeeds();
}

#[test]
fn a_full_or_read_only_disk_changes_nothing_and_still_logs_in() {
    isolated(|| {
        let Rig { home, card, .. } = &on_a_small_disk(OwnCard::new());
        let before = files(home);
        for cause in ["No space left", "Read-only"] {
            home.register(&card.trust(), PIN).exits(43).says(cause);
            for (verb, first) in [("change", PIN), ("unblock", PUK)] {
                home.cie(&["pin", verb])
                    .run_with(&format!("{first}\n{NEW_PIN}\n"))
                    .exits(43)
                    .says(cause);
            }
            assert_eq!((card.pin(), files(home)), (PIN.into(), before.clone()));
            assert_tool_signs(home, LAST_FOUR, &card.certificate());
            mount(home, &["-o", "remount,ro"]);
        }
        home.cie(&["forget", "--all"]).run().exits(43);
    });
}

#[test]
fn where_tries_can_be_neither_read_nor_noted_all_eight_digits_are_needed() {
    isolated(|| {
        let card = OwnCard::with(|card| card.quirk(Quirk::NoCounters));
        let Rig { home, card, .. } = &on_a_small_disk(card);
        tool_refused(home, LAST_FOUR).says("CKR_PIN_INCORRECT");
        assert!(card.pins().is_empty());
        assert_tool_signs(home, PIN, &card.certificate());
    });
}

#[test]
fn a_process_killed_while_saving_leaves_the_old_registration_whole() {
    isolated(|| {
        let Rig { home, card, .. } = &Rig::registered();
        let before = files(home);
        // The kernel kills it when a file passes 2 KiB, which is in the middle of the write.
        let mut limited = home.command("sh");
        limited
            .args(["-c", r#"ulimit -c 0; ulimit -f 4; exec "$0" register"#])
            .arg(built("cie"));
        assert!(limited.run_with(PIN).status.signal().is_some());

        assert!(files(home).len() == 2 && files(home).contains(&before[0]));
        assert!(
            !home
                .cie(&["status"])
                .run()
                .succeeds()
                .stdout
                .contains("damaged")
        );
        assert_tool_signs(home, LAST_FOUR, &card.certificate());
        home.register(&card.trust(), PIN).succeeds();
        assert_eq!(files(home).len(), 1);
    });
}
