//! A token: one CIE in a slot, with its login and the work done for it in the background.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::thread::JoinHandle;
use std::time::Instant;

use cie_core::prompt::PinWindow;
use cie_core::{Cancel, Error, Nis, Pin, PresentCard, Registration, Store, Token, lock};
use cryptoki_sys::*;

use crate::objects::Objects;
use crate::swap::OpenPrompt;

pub(crate) struct Card {
    pub nis: Nis,
    pub registration: Option<Registration>,
    pub objects: Objects,
    /// Raised when the card is found to be gone, which ends every wait on its behalf.
    pub removed: Cancel,
    pub token: Arc<Mutex<Token>>,
    /// Held for the whole of a login, so that two threads never present or prompt at once.
    pub logging_in: Mutex<()>,
    /// Our PIN window, from a login until it can say that the card may be taken off.
    pub window: Mutex<Option<PinWindow>>,
    /// Set once the host has shown itself to be NSS.
    pub is_used_by_nss: AtomicBool,
    /// Left in this slot by an earlier card.
    earlier_prompt: Mutex<Option<OpenPrompt>>,
    /// The token's login, for calls that must not wait for it. Changed only under its lock.
    user: Mutex<Option<CK_USER_TYPE>>,
    prepared: AtomicBool,
    background: Mutex<Option<JoinHandle<()>>>,
}

impl Card {
    /// `number` makes the object handles differ from those of every other card.
    pub fn new(card: PresentCard, number: CK_ULONG, earlier_prompt: Option<OpenPrompt>) -> Self {
        let (registration, removed) = (card.registration().ok(), Cancel::default());
        Self {
            nis: card.nis().clone(),
            objects: Objects::new(registration.as_ref(), number),
            registration,
            token: Arc::new(Mutex::new(card.into_token().cancelled_by(&removed))),
            removed,
            logging_in: Mutex::default(),
            window: Mutex::default(),
            is_used_by_nss: AtomicBool::default(),
            earlier_prompt: Mutex::new(earlier_prompt),
            user: Mutex::default(),
            prepared: AtomicBool::default(),
            background: Mutex::default(),
        }
    }

    /// Whether its objects are still those of the store.
    pub fn shows(&self, store: &Store) -> bool {
        let now = store.registration(&self.nis).ok();
        now.as_ref().map(Registration::certificate)
            == self.registration.as_ref().map(Registration::certificate)
    }

    pub fn is_removed(&self) -> bool {
        self.removed.is_cancelled()
    }

    pub fn remove(&self) {
        self.removed.cancel();
        join(&mut lock(&self.background));
        self.log_out();
    }

    pub fn user(&self) -> Option<CK_USER_TYPE> {
        *lock(&self.user)
    }

    /// Runs `work` on the token, then brings the login state in line with what became of it.
    pub fn with_token<T>(
        &self,
        work: impl FnOnce(&mut Token) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let mut token = lock(&self.token);
        let result = work(&mut token);
        if token.is_lost() {
            self.removed.cancel();
        } else if !token.is_logged_in() {
            *lock(&self.user) = None;
        }
        result
    }

    pub fn log_in(
        &self,
        user: CK_USER_TYPE,
        present: impl FnOnce(&Mutex<Token>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let result = present(&self.token);
        self.prepared.store(false, Ordering::Relaxed);
        self.with_token(|_| {
            *lock(&self.user) = result.is_ok().then_some(user);
            result
        })
    }

    pub fn log_out(&self) {
        *lock(&self.window) = None;
        if self.user().is_some() {
            let mut token = lock(&self.token);
            token.log_out();
            *lock(&self.user) = None;
        }
    }

    /// The prompt that may still be on the screen when this card has gone.
    pub fn open_prompt(&self, last_seen: Instant) -> Option<OpenPrompt> {
        if self.user().is_some() {
            return None;
        }
        let may_be_asked = self.is_used_by_nss.load(Ordering::Relaxed);
        let own = may_be_asked.then(|| OpenPrompt {
            card: self.nis.clone(),
            last_seen,
        });
        let earlier = lock(&self.earlier_prompt).take();
        earlier
            .filter(|earlier| own.is_none() || earlier.may_mislead(&self.nis))
            .or(own)
    }

    /// True at most once: the browser's next prompt names this card.
    pub fn digits_may_be_for_another(&self) -> bool {
        lock(&self.earlier_prompt)
            .take()
            .is_some_and(|prompt| prompt.may_mislead(&self.nis))
    }

    /// Opens the channel while the holder picks the certificate and types.
    pub fn prepare_in_background(&self) {
        let mut background = lock(&self.background);
        if self.user().is_some() || self.is_removed() || self.prepared.swap(true, Ordering::Relaxed)
        {
            return;
        }
        join(&mut background);
        let token = self.token.clone();
        // If this fails, the login does the same work and reports why.
        let prepare = move || drop(lock(&token).prepare());
        *background = std::thread::Builder::new()
            .name("cie-prepare".into())
            .spawn(prepare)
            .ok();
    }

    /// The tries left as last heard. Hosts refuse to log in to a token that says it is locked, so
    /// bad news is checked with the card first: the PIN may have been unblocked on a phone.
    pub fn pin_tries(&self, registration: &Registration) -> u8 {
        let remembered = registration.last_known_tries();
        if remembered >= Pin::TRIES {
            return remembered;
        }
        let checked = self.with_token(Token::pin_state);
        checked.map_or(remembered, |state| state.tries_left)
    }
}

fn join(background: &mut Option<JoinHandle<()>>) {
    if let Some(thread) = background.take() {
        let _ = thread.join();
    }
}
