//! Everything that is done with a card. Each flow exists once, here.

mod counter;
mod import;
mod inspect;
mod opened;
mod pairing;
mod pin;
mod present;
mod register;
mod signer;
mod token;

pub use inspect::{Inspection, TriesLeft};
pub use pairing::OfficialPairings;
pub use present::PresentCard;
pub use token::{PinState, Token};
