//! A virtual Italian electronic identity card (CIE 3.0), for tests and demos.
#![warn(missing_docs)]

mod attach;
mod card;
mod chip;
mod error;
mod issue;
mod listener;
mod numbers;
mod pki;
mod relay;
mod terminal;
mod tlv;

pub use attach::{VirtualReader, Vpcd};
pub use card::{Event, KeyRef, Moment, Secret, VirtualCard};
pub use error::Error;
pub use issue::{CardBuilder, Fault, Forgery, Make, Quirk, Scheme};
pub use pki::{Authority, Certificate};
pub use relay::Relay;

use std::sync::{Mutex, MutexGuard, PoisonError};

/// A test that panics in a hook must not take the card's other users with it.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
