//! Slots, and how they follow the readers.
//!
//! Chromium reads the list of slots once. So there is always at least one, a slot outlives its
//! reader, and a card on a new reader is shown in an empty slot that the host already knows.

use std::sync::Arc;
use std::time::{Duration, Instant};

use cie_core::{Cancel, Cie, Error, Reader};
use cryptoki_sys::*;

use crate::card::Card;
use crate::rv::Result;

/// The browser set-up marks this many as listing their certificates without a PIN.
const MAX_SLOTS: usize = 32;
/// The rest after a card could not be read, so that the host does not pay for it at every call.
pub(crate) const RETRY: Duration = Duration::from_secs(1);
const RETRY_SILENT: Duration = Duration::from_secs(10);

#[derive(Default)]
pub(crate) struct Slots {
    slots: Vec<Slot>,
    /// How many slots the host has been told of.
    announced: usize,
    cards_seen: CK_ULONG,
}

#[derive(Default)]
pub(crate) struct Slot {
    pub reader: Option<Reader>,
    content: Content,
    changed: bool,
}

#[derive(Default)]
enum Content {
    /// Not looked at since it was laid.
    #[default]
    Unknown,
    /// No card, or another kind.
    Nothing,
    Unreadable {
        retry: Instant,
    },
    Cie(Arc<Card>),
}

impl Slots {
    pub fn refresh(&mut self, cie: &Cie, cancel: &Cancel) {
        let first_look = self.slots.is_empty();
        self.follow_readers(cie.readers().scan().readers);
        for slot in &mut self.slots {
            slot.follow_card(cie, cancel, &mut self.cards_seen);
            slot.changed &= !first_look;
        }
        self.move_cards_into_view();
    }

    pub fn remove_all(&mut self) {
        self.slots.iter_mut().for_each(Slot::empty);
    }

    pub fn get(&self, id: CK_SLOT_ID) -> Result<&Slot> {
        usize::try_from(id)
            .ok()
            .and_then(|index| self.slots.get(index))
            .ok_or(CKR_SLOT_ID_INVALID)
    }

    pub fn card(&self, id: CK_SLOT_ID) -> Result<Arc<Card>> {
        self.get(id)?.card().cloned().ok_or(CKR_TOKEN_NOT_PRESENT)
    }

    pub fn announce(&mut self, only_with_card: bool) -> Vec<CK_SLOT_ID> {
        self.announced = self.slots.len();
        let listed = (0..)
            .zip(&self.slots)
            .filter(|(_, slot)| !only_with_card || slot.card().is_some());
        listed.map(|(id, _)| id).collect()
    }

    pub fn take_event(&mut self) -> Option<CK_SLOT_ID> {
        let (id, slot) = (0..).zip(&mut self.slots).find(|(_, slot)| slot.changed)?;
        slot.changed = false;
        self.announced = self.announced.max(id as usize + 1);
        Some(id)
    }

    pub fn has_unreadable_card(&self) -> bool {
        self.slots
            .iter()
            .any(|slot| matches!(slot.content, Content::Unreadable { .. }))
    }

    fn follow_readers(&mut self, mut readers: Vec<Reader>) {
        for slot in &mut self.slots {
            let Some(old) = slot.reader.take() else {
                continue;
            };
            let index = readers.iter().position(|reader| reader.name == old.name);
            slot.reader = index.map(|index| readers.remove(index));
            if slot
                .reader
                .as_ref()
                .is_none_or(|reader| reader.insertion != old.insertion)
            {
                slot.empty();
            }
        }
        for reader in readers {
            if self.slots.iter().all(|slot| slot.reader.is_some()) && self.slots.len() < MAX_SLOTS {
                self.slots.push(Slot::default());
            }
            if let Some(slot) = self.slots.iter_mut().find(|slot| slot.reader.is_none()) {
                (slot.reader, slot.content) = (Some(reader), Content::Unknown);
            }
        }
        if self.slots.is_empty() {
            self.slots.push(Slot::default());
        }
    }

    fn move_cards_into_view(&mut self) {
        let (known, unknown) = self.slots.split_at_mut(self.announced);
        let empty = known.iter_mut().filter(|slot| slot.card().is_none());
        // A card with no pending event may have sessions, which name its slot.
        let unseen = unknown
            .iter_mut()
            .filter(|slot| slot.changed && slot.card().is_some());
        for (empty, unseen) in empty.zip(unseen) {
            std::mem::swap(empty, unseen);
            unseen.changed = false;
        }
    }
}

impl Slot {
    pub fn card(&self) -> Option<&Arc<Card>> {
        match &self.content {
            Content::Cie(card) => Some(card),
            _ => None,
        }
    }

    fn follow_card(&mut self, cie: &Cie, cancel: &Cancel, cards_seen: &mut CK_ULONG) {
        match &self.content {
            Content::Unknown => {}
            Content::Unreadable { retry } if *retry <= Instant::now() => {}
            // To the host, registering or forgetting looks like laying the card again.
            Content::Cie(card) if card.is_removed() || !card.shows(cie.store()) => self.empty(),
            _ => return,
        }
        let reader = self.reader.as_ref().filter(|reader| reader.has_card);
        self.content = match reader.map(|reader| cie.connect(reader, cancel)) {
            None | Some(Err(Error::NotCie)) => Content::Nothing,
            Some(Ok(card)) => {
                *cards_seen += 1;
                self.changed = true;
                Content::Cie(Arc::new(Card::new(card, *cards_seen)))
            }
            Some(Err(error)) => {
                let rest = if error == Error::ReaderSilent {
                    RETRY_SILENT
                } else {
                    RETRY
                };
                Content::Unreadable {
                    retry: Instant::now() + rest,
                }
            }
        };
    }

    fn empty(&mut self) {
        if let Content::Cie(card) = std::mem::take(&mut self.content) {
            card.remove();
            self.changed = true;
        }
    }
}
