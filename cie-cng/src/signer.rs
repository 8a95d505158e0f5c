//! Gets a signature from a card: by the login that stands, the caller's PIN, or the PIN window.

use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use cie_core::prompt::{App, PinWindow};
use cie_core::{Cancel, Cie, Error, Job, Nis, Pin, Registration, Token, Typed, lock};

use crate::key::{CallersPin, Key};
use crate::{Result, Status, ToSign};

/// Firefox repeats a failed signature at once, which would bring back a window just dismissed.
const AUTOMATIC_RETRY: Duration = Duration::from_secs(2);

pub enum Prompt {
    Never,
    OwnedBy(Option<isize>),
}

pub struct Signer {
    cie: Cie,
    app: Option<App>,
    fingerprints: RandomState,
    /// Each is locked for a whole signature, so that parallel connections share one window.
    cards: Mutex<HashMap<Nis, Arc<Mutex<Card>>>>,
}

#[derive(Default)]
struct Card {
    login: Option<Token>,
    /// The last PIN from a caller that cost a try, or may have.
    refused_pin: Option<(u64, Status)>,
    failed_in_window: Option<(ToSign, Instant, Status)>,
}

impl Signer {
    pub fn new(cie: Cie, app: Option<App>) -> Self {
        Self {
            cie,
            app,
            fingerprints: RandomState::new(),
            cards: Mutex::default(),
        }
    }

    /// Keeps the digits for the key's next signature. No digits end the login.
    pub fn set_pin(&self, key: &Key, digits: &str) -> Result<()> {
        *lock(&key.pin) = None;
        if digits.is_empty() {
            lock(&self.card(key)).login = None;
        } else {
            let fingerprint = self.fingerprints.hash_one(digits);
            *lock(&key.pin) = Some(CallersPin {
                typed: Typed::new(digits)?,
                fingerprint,
            });
        }
        Ok(())
    }

    pub fn sign(&self, key: &Key, input: &ToSign, prompt: Prompt) -> Result<Vec<u8>> {
        let card = self.card(key);
        let mut card = lock(&card);
        let registration = self
            .cie
            .store()
            .registration(key.registration.nis())
            .inspect_err(|_| card.login = None)?;
        if lock(&key.pin).is_some() {
            return self.sign_with_callers_pin(&mut card, key, &registration, input);
        }
        if let Some(token) = &mut card.login {
            match token.sign(input.bytes()) {
                Err(_) if !token.is_logged_in() => card.login = None,
                signature => return Ok(signature?),
            }
        }
        let Prompt::OwnedBy(owner) = prompt else {
            return Err(Status::SilentContext);
        };
        if let Some((failed, at, status)) = card.failed_in_window.take()
            && failed == *input
            && at.elapsed() < AUTOMATIC_RETRY
        {
            return Err(status);
        }
        self.sign_in_window(&mut card, &registration, input, owner)
            .map_err(Status::from)
            .inspect_err(|status| {
                card.failed_in_window = Some((input.clone(), Instant::now(), *status))
            })
    }

    fn sign_with_callers_pin(
        &self,
        card: &mut Card,
        key: &Key,
        registration: &Registration,
        input: &ToSign,
    ) -> Result<Vec<u8>> {
        card.login = None;
        let mut token = self.find(registration)?;
        let pin = lock(&key.pin).take().ok_or(Status::NotLoggedIn)?;
        // A program that retries with the PIN it was given must not spend the other tries on it.
        if let Some((refused, status)) = card.refused_pin
            && refused == pin.fingerprint
            && registration.last_known_tries() < Pin::TRIES
        {
            return Err(status);
        }
        if let Err(error) = token.log_in(&pin.typed) {
            if matches!(error, Error::WrongPin { .. } | Error::PinOutcomeUnknown) {
                card.refused_pin = Some((pin.fingerprint, error.clone().into()));
            }
            return Err(error.into());
        }
        Ok(card.login.insert(token).sign(input.bytes())?)
    }

    fn sign_in_window(
        &self,
        card: &mut Card,
        registration: &Registration,
        input: &ToSign,
        owner: Option<isize>,
    ) -> cie_core::Result<Vec<u8>> {
        let app = self.app.as_ref().ok_or(Error::NoPinWindow)?;
        let mut window = PinWindow::open(
            app,
            registration,
            self.cie.language(),
            owner,
            &Cancel::default(),
        )?;
        let token = Mutex::new(
            self.find(registration)
                .or_else(|_| window.wait_for_card(&self.cie, registration))?,
        );
        window.log_in(&token)?;
        let token = token.into_inner().unwrap_or_else(PoisonError::into_inner);
        let signature = card.login.insert(token).sign(input.bytes());
        window.finish(&signature);
        signature
    }

    fn find(&self, registration: &Registration) -> cie_core::Result<Token> {
        let mut job = Job::default();
        job.card = Some(registration.nis().clone());
        Ok(self.cie.find(&job)?.into_token())
    }

    fn card(&self, key: &Key) -> Arc<Mutex<Card>> {
        lock(&self.cards)
            .entry(key.registration.nis().clone())
            .or_default()
            .clone()
    }
}
