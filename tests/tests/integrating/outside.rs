use std::fs;
use std::process::Command;

use cie_e2e::{Home, PATIENCE, Run, built, repository};

use crate::from_guide;

/// The files as they stand, whether or not they are committed.
const PUBLISH: &str = r#"
    git init --quiet --bare "$1"
    export GIT_DIR="$1" GIT_WORK_TREE=.
    git add --all
    git -c user.name=test -c user.email=test@example.invalid commit --quiet --message snapshot"#;

#[test]
fn a_project_outside_the_workspace_runs_the_guides_first_program() {
    let target = built("examples").ancestors().nth(2).unwrap().to_owned();
    let home = Home::new();
    // One address, so cargo keeps one clone.
    let origin = target.join("tmp/integrating.git");
    let _ = fs::remove_dir_all(&origin);
    home.command("sh")
        .args(["-ec", PUBLISH, "sh"])
        .arg(&origin)
        .current_dir(repository())
        .run()
        .succeeds();

    // With the workspace's versions and profile, most dependencies come ready from its folder.
    let read = |name: &str| fs::read_to_string(repository().join(name)).unwrap();
    let workspace = read("Cargo.toml");
    let profiles = &workspace[workspace.find("[profile.").unwrap()..];
    let dependencies = from_guide("toml").replace("URL", &format!("file://{}", origin.display()));
    let package = "[package]\nname = \"first\"\nedition = \"2024\"";
    home.write(
        "first/Cargo.toml",
        format!("{package}\n{dependencies}\n{profiles}"),
    );
    home.write("first/Cargo.lock", read("Cargo.lock"));
    home.write("first/src/main.rs", from_guide("rust"));

    let project = home.path().join("first");
    let outcome = Command::new(env!("CARGO"))
        .arg("run")
        .current_dir(&project)
        .env("CARGO_BUILD_BUILD_DIR", target)
        .env("CARGO_TARGET_DIR", project.join("target"))
        .start()
        .finish_within(10 * PATIENCE)
        .succeeds();
    println!("{}", outcome.stderr);
    assert_eq!(outcome.stdout, "PROVA ESEMPIO, SMPPRV80A41H501L\n");

    // Nothing in it binds to a system library or compiles C.
    let lock = fs::read_to_string(project.join("Cargo.lock")).unwrap();
    for unwanted in ["\"pcsc\"", "\"pkg-config\"", "\"cc\""] {
        assert!(!lock.contains(unwanted), "{unwanted} in {lock}");
    }
}
