//! Keeping digits typed for one card from the next card in its slot.
//!
//! Most hosts lose their session with the card, and that is the end of it. NSS's prompt belongs to
//! the slot: it opens a new session on whatever lies there, and sends the digits to that.

use std::time::{Duration, Instant};

use cie_core::Nis;

/// How long after a card was last seen its prompt may still be answered.
const PROMPT_LIFE: Duration = Duration::from_secs(10 * 60);

/// A card that left while NSS may have been asking for its PIN.
#[derive(Clone)]
pub(crate) struct OpenPrompt {
    pub card: Nis,
    pub last_seen: Instant,
}

impl OpenPrompt {
    /// Whether digits that arrive for `card` may have been typed for another.
    pub fn may_mislead(&self, card: &Nis) -> bool {
        self.card != *card && self.last_seen.elapsed() < PROMPT_LIFE
    }
}
