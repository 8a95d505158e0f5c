use std::fmt;
use std::io::Write;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::Duration;

use tempfile::NamedTempFile;

use crate::wait::{PATIENCE, poll};

/// Runs a [`Command`] with a deadline and keeps what it prints.
pub trait Run {
    /// Starts the command with its standard input left open.
    fn start(&mut self) -> Background;

    /// Runs the command to its end with `input` as its standard input.
    #[track_caller]
    fn run_with(&mut self, input: &str) -> Outcome {
        let mut process = self.start();
        process.send(input);
        process.finish()
    }

    /// Runs the command to its end with an empty standard input.
    #[track_caller]
    fn run(&mut self) -> Outcome {
        self.run_with("")
    }
}

impl Run for Command {
    #[track_caller]
    fn start(&mut self) -> Background {
        let words = std::iter::once(self.get_program()).chain(self.get_args());
        let command = words
            .map(|word| word.to_string_lossy())
            .collect::<Vec<_>>()
            .join(" ");
        let [stdout, stderr] = [(); 2].map(|()| NamedTempFile::new().unwrap());
        self.stdin(Stdio::piped())
            .stdout(stdout.reopen().unwrap())
            .stderr(stderr.reopen().unwrap());
        match self.spawn() {
            Ok(child) => Background {
                command,
                child,
                stdout,
                stderr,
            },
            Err(error) => panic!("cannot start `{command}` (is it installed?): {error}"),
        }
    }
}

/// A running process. Dropping this kills it, and shows its output if the test is failing.
pub struct Background {
    command: String,
    child: Child,
    stdout: NamedTempFile,
    stderr: NamedTempFile,
}

impl Background {
    pub fn id(&self) -> u32 {
        self.child.id()
    }

    /// Writes to the standard input. A process that has stopped reading is judged by its outcome.
    pub fn send(&mut self, input: &str) {
        let _ = self
            .child
            .stdin
            .as_mut()
            .unwrap()
            .write_all(input.as_bytes());
    }

    /// What the process has printed so far.
    pub fn stdout(&self) -> String {
        text_of(&self.stdout)
    }

    pub fn stderr(&self) -> String {
        text_of(&self.stderr)
    }

    pub fn is_running(&mut self) -> bool {
        self.child.try_wait().unwrap().is_none()
    }

    /// Sends a signal by its name, such as `TERM` or `STOP`.
    pub fn signal(&self, name: &str) {
        let script = format!("kill -s {name} {}", self.id());
        Command::new("sh").args(["-c", &script]).run().succeeds();
    }

    /// Closes the standard input and waits for the end.
    #[track_caller]
    pub fn finish(self) -> Outcome {
        self.finish_within(PATIENCE)
    }

    #[track_caller]
    pub fn finish_within(mut self, limit: Duration) -> Outcome {
        drop(self.child.stdin.take());
        let Some(status) = poll(limit, || self.child.try_wait().unwrap()) else {
            panic!("`{}` did not end within {limit:?}", self.command);
        };
        Outcome {
            command: self.command.clone(),
            status,
            stdout: self.stdout(),
            stderr: self.stderr(),
        }
    }

    pub(crate) fn kill(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

impl Drop for Background {
    fn drop(&mut self) {
        self.kill();
        if std::thread::panicking() {
            eprintln!(
                "--- `{}` had printed:\n{}{}",
                self.command,
                self.stdout(),
                self.stderr()
            );
        }
    }
}

/// How a process ended and what it printed.
pub struct Outcome {
    command: String,
    pub status: ExitStatus,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    #[track_caller]
    pub fn succeeds(self) -> Self {
        self.exits(0)
    }

    /// Asserts an orderly failure, which a crash is not.
    #[track_caller]
    pub fn fails(self) -> Self {
        assert!(
            self.status.code().is_some_and(|code| code != 0),
            "expected a failure of {self}"
        );
        self
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert!(
            self.status.code() == Some(code),
            "expected exit code {code} of {self}"
        );
        self
    }

    /// Asserts that either stream holds `words`, in any letter case.
    #[track_caller]
    pub fn says(self, words: &str) -> Self {
        let found = self.text().to_lowercase().contains(&words.to_lowercase());
        assert!(found, "expected {words:?} from {self}");
        self
    }

    /// Both streams together.
    pub fn text(&self) -> String {
        format!("{}{}", self.stdout, self.stderr)
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}` ({}):\n{}", self.command, self.status, self.text())
    }
}

fn text_of(file: &NamedTempFile) -> String {
    String::from_utf8_lossy(&std::fs::read(file).unwrap_or_default()).into_owned()
}
