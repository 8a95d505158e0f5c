//! The host's end of the PIN window.

use std::process::Child;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use zeroize::Zeroizing;

use super::app::let_linger;
use super::pipe::Pipe;
use super::{App, FromWindow, Request, ToWindow};
use crate::i18n::{Language, printable};
use crate::{Cancel, CardState, Cie, Error, Registration, Result, Token, Typed, lock};

/// How long the window waits for a person, each time it asks.
pub const TIMEOUT: Duration = Duration::from_secs(120);
/// More than the three tries, because input that is not sent costs none.
const MAX_PROMPTS: usize = 10;
const MAX_LINE: usize = 256;

/// An open window. Dropping it closes the window, unless that has something left to say.
pub struct PinWindow {
    pipe: Pipe,
    child: Option<Child>,
    line: Zeroizing<Vec<u8>>,
    request: Request,
    language: Language,
    cancel: Cancel,
    timeout: Duration,
    has_last_word: bool,
}

impl PinWindow {
    /// Starts the window for this holder. Raising `cancel` ends any wait for it.
    pub fn open(
        app: &App,
        registration: &Registration,
        language: Language,
        owner_window: Option<isize>,
        cancel: &Cancel,
    ) -> Result<Self> {
        let mut command = app.command();
        command.arg("--pin-window");
        let (pipe, child) = Pipe::spawn(command).map_err(|_| Error::NoPinWindow)?;
        let program = std::env::current_exe().unwrap_or_default();
        let program = printable(&program.file_stem().unwrap_or_default().to_string_lossy());
        Ok(Self {
            pipe,
            child: Some(child),
            line: Zeroizing::new(Vec::with_capacity(MAX_LINE)),
            request: Request {
                holder: registration.full_name(),
                program,
                owner_window,
            },
            language,
            cancel: cancel.clone(),
            timeout: TIMEOUT,
            has_last_word: false,
        })
    }

    /// Another bound than [`TIMEOUT`].
    #[must_use]
    pub fn with_timeout(mut self, timeout: Duration) -> Self {
        self.timeout = timeout;
        self
    }

    /// Asks for the card, until it lies on a reader.
    pub fn wait_for_card(&mut self, cie: &Cie, registration: &Registration) -> Result<Token> {
        self.send(&ToWindow::AskCard {
            request: self.request.clone(),
        });
        let (wanted, asked) = (CardState::Cie(registration.nis().clone()), Instant::now());
        loop {
            let found = cie
                .status()
                .readers
                .into_iter()
                .find(|status| status.card == wanted);
            let card = found.and_then(|status| cie.connect(&status.reader, &self.cancel).ok());
            if let Some(card) = card.filter(|card| card.nis() == registration.nis()) {
                return Ok(card.into_token());
            }
            self.poll(asked)?;
        }
    }

    /// Asks until the card accepts, blocks or fails, or the holder gives up or lets the time pass
    /// ([`Error::Cancelled`]). The token is not locked while the holder types.
    pub fn log_in(&mut self, token: &Mutex<Token>) -> Result<()> {
        let result = self.ask_until_settled(token);
        match &result {
            Ok(()) => self.send(&ToWindow::Accepted),
            Err(Error::Cancelled | Error::NoPinWindow) => {}
            Err(Error::PinBlocked) => self.end_with(&ToWindow::Blocked {
                request: self.request.clone(),
            }),
            Err(error) => self.end_with(&ToWindow::Failed {
                problem: error.text(self.language),
            }),
        }
        result
    }

    /// Tells the holder how the signature went: if well, that the card may be taken off.
    pub fn finish<T>(mut self, signature: &Result<T>) {
        self.end_with(&match signature {
            Ok(_) => ToWindow::Signed,
            Err(error) => ToWindow::Failed {
                problem: error.text(self.language),
            },
        });
    }

    fn ask_until_settled(&mut self, token: &Mutex<Token>) -> Result<()> {
        let mut problem: Option<Error> = None;
        for _ in 0..MAX_PROMPTS {
            let state = lock(token).pin_state()?;
            if state.tries_left == 0 && state.from_card {
                return Err(Error::PinBlocked);
            }
            self.send(&ToWindow::AskPin {
                request: self.request.clone(),
                tries_left: state.tries_left,
                all_digits: state.all_digits_needed || problem == Some(Error::AllDigitsNeeded),
                problem: problem.as_ref().map(|problem| problem.text(self.language)),
            });
            let digits = self.wait_for_digits()?;
            match Typed::new(&*digits).and_then(|typed| lock(token).log_in(&typed)) {
                Err(
                    again @ (Error::NotDigits(_) | Error::WrongPin { .. } | Error::AllDigitsNeeded),
                ) => {
                    problem = Some(again);
                }
                settled => return settled,
            }
        }
        Err(Error::Cancelled)
    }

    fn wait_for_digits(&mut self) -> Result<Zeroizing<String>> {
        let asked = Instant::now();
        loop {
            if let Some(digits) = self.poll(asked)? {
                return Ok(digits);
            }
        }
    }

    /// Waits a tenth of a second for an answer.
    fn poll(&mut self, asked: Instant) -> Result<Option<Zeroizing<String>>> {
        if self.cancel.is_cancelled() || asked.elapsed() >= self.timeout {
            return Err(Error::Cancelled);
        }
        // Looked at before reading, so that a last line is never missed.
        let exit = self.child.as_mut().map_or(Ok(None), Child::try_wait);
        while let Some(byte) = self.pipe.read_byte() {
            if byte == b'\n' {
                let answer = serde_json::from_slice(&self.line);
                self.line.clear();
                return match answer.map_err(|_| Error::NoPinWindow)? {
                    FromWindow::Digits(digits) => Ok(Some(digits)),
                    FromWindow::Cancel => Err(Error::Cancelled),
                };
            }
            if self.line.len() == MAX_LINE {
                return Err(Error::NoPinWindow);
            }
            self.line.push(byte);
        }
        match exit {
            Ok(None) => Ok(None),
            Ok(Some(status)) if status.success() => Err(Error::Cancelled),
            _ => Err(Error::NoPinWindow),
        }
    }

    fn send(&mut self, message: &ToWindow) {
        if let Ok(json) = serde_json::to_string(message) {
            self.pipe.write(format!("{json}\n").as_bytes());
        }
    }

    fn end_with(&mut self, message: &ToWindow) {
        self.send(message);
        self.has_last_word = true;
    }
}

impl Drop for PinWindow {
    fn drop(&mut self) {
        let Some(mut child) = self.child.take() else {
            return;
        };
        if self.has_last_word {
            let_linger(child);
        } else if matches!(child.try_wait(), Ok(None)) && child.kill().is_ok() {
            let _ = child.wait();
        }
    }
}
