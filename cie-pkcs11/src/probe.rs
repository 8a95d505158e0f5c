//! Asking a newly laid card what it is, without making the host wait long.
//!
//! Another program may hold the card, or the reader may be silent. The host waits once, briefly;
//! after that the slot looks empty until the answer comes.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use cie_core::{Cancel, Cie, Error, PresentCard, Reader};

/// Long enough for another program to register the card.
const FIRST_WAIT: Duration = Duration::from_secs(5);
const FIRST_REST: Duration = Duration::from_millis(500);
const LONGEST_REST: Duration = Duration::from_secs(60);

type Answer = Result<PresentCard, Error>;

#[derive(Default)]
pub(crate) struct Probe {
    asking: Option<Asking>,
    /// After a failure: how long the rest is, and when it ends.
    rest: Option<(Duration, Instant)>,
}

pub(crate) enum Found {
    Cie(Box<PresentCard>),
    NoCie,
}

struct Asking {
    answer: Receiver<Answer>,
    cancel: Cancel,
    thread: Option<JoinHandle<()>>,
}

impl Probe {
    /// `None` while it is not known.
    pub fn poll(&mut self, cie: &Cie, reader: &Reader, threads: bool) -> Option<Found> {
        let answer = match &self.asking {
            Some(asking) => asking.wait(Duration::ZERO)?,
            None if !self.next_look().is_zero() => return None,
            None if !threads => cie.connect(reader, &Cancel::default()),
            None => {
                let wait = self.rest.map_or(FIRST_WAIT, |_| FIRST_REST);
                self.asking.insert(Asking::start(cie, reader)).wait(wait)?
            }
        };
        self.asking = None;
        match answer {
            Ok(card) => Some(Found::Cie(card.into())),
            Err(Error::NotCie) => Some(Found::NoCie),
            Err(_) => {
                let rest = self
                    .rest
                    .map_or(FIRST_REST, |(last, _)| LONGEST_REST.min(last * 2));
                self.rest = Some((rest, Instant::now() + rest));
                None
            }
        }
    }

    /// How long until polling again is worthwhile.
    pub fn next_look(&self) -> Duration {
        match (&self.asking, self.rest) {
            (Some(_), _) => FIRST_REST,
            (None, Some((_, end))) => end.saturating_duration_since(Instant::now()),
            (None, None) => Duration::ZERO,
        }
    }
}

impl Asking {
    fn start(cie: &Cie, reader: &Reader) -> Self {
        let (sender, answer) = mpsc::channel();
        let (cie, reader, cancel) = (cie.clone(), reader.clone(), Cancel::default());
        let cancelled = cancel.clone();
        let ask = move || drop(sender.send(cie.connect(&reader, &cancelled)));
        let thread = std::thread::Builder::new()
            .name("cie-probe".into())
            .spawn(ask)
            .ok();
        Self {
            answer,
            cancel,
            thread,
        }
    }

    fn wait(&self, timeout: Duration) -> Option<Answer> {
        match self.answer.recv_timeout(timeout) {
            Err(RecvTimeoutError::Timeout) => None,
            answer => Some(answer.unwrap_or(Err(Error::CardBusy))),
        }
    }
}

impl Drop for Asking {
    fn drop(&mut self) {
        self.cancel.cancel();
        let _ = self.thread.take().map(JoinHandle::join);
    }
}
