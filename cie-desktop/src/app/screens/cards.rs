//! The registered cards, and forgetting them.

use cie_core::i18n::printable;
use cie_core::{Entry, Expiry, Nis, Registration};

use crate::app::App;
use crate::app::watch::Survey;
use crate::message::Action;
use crate::view::{Block, Button, Picture, Row, Screen, Style, Tone};
use crate::words::Words;

pub fn expiry_note(words: Words, registration: &Registration) -> Option<Block> {
    let (tone, id) = match registration.expiry() {
        Expiry::Valid => return None,
        Expiry::Soon { .. } => (Tone::Warning, "expiring-note"),
        Expiry::Expired => (Tone::Bad, "expired-note"),
    };
    Some(Block::Note {
        tone,
        text: words.with(id, "date", words.date(&registration.expires_on())),
    })
}

impl App {
    pub(super) fn facts(&self, registration: &Registration) -> Block {
        let words = self.words;
        Block::Facts {
            facts: vec![
                words.fact("fact-holder", &registration.full_name()),
                words.fact(
                    "fact-document",
                    &printable(&registration.holder().document_number),
                ),
                words.fact("fact-expiry", &words.date(&registration.expires_on())),
            ],
        }
    }

    pub(super) fn registration(&self, nis: &Nis) -> Option<&Registration> {
        self.survey.as_ref()?.registration(nis)
    }

    pub(super) fn registered_cards(&self, survey: &Survey) -> Option<Block> {
        match &survey.entries {
            Ok(entries) if entries.is_empty() => None,
            Ok(entries) => Some(Block::List {
                heading: Some(self.words.get("cards-heading")),
                rows: entries.iter().map(|entry| row(self.words, entry)).collect(),
            }),
            Err(error) => Some(Block::Note {
                tone: Tone::Bad,
                text: error.text(self.words.0),
            }),
        }
    }

    pub(super) fn forget(&self, nis: &Nis) -> Screen {
        let words = self.words;
        words
            .explained("forget", Picture::Attention)
            .with(
                self.registration(nis)
                    .map(|registration| self.facts(registration)),
            )
            .buttons(confirmation(words, "forget-confirm"))
            .buttons([words.button("forget-all", Style::Link, Action::AskToForget(None))])
    }

    pub(super) fn forget_all(&self) -> Screen {
        self.words
            .explained("forget-all", Picture::Attention)
            .buttons(confirmation(self.words, "forget-all-confirm"))
    }
}

fn confirmation(words: Words, id: &str) -> [Button; 2] {
    [
        words.button(id, Style::Danger, Action::Forget),
        words.button("cancel", Style::Secondary, Action::Cancel),
    ]
}

fn row(words: Words, entry: &Entry) -> Row {
    let (tone, status, title, detail) = match &entry.registration {
        Ok(registration) => {
            let (tone, status) = match registration.expiry() {
                _ if registration.last_known_tries() == 0 => {
                    (Tone::Bad, Some(words.get("cards-blocked")))
                }
                Expiry::Valid => (Tone::Good, None),
                Expiry::Soon { .. } => (Tone::Warning, Some(words.get("cards-expiring"))),
                Expiry::Expired => (Tone::Bad, Some(words.get("cards-expired"))),
            };
            let document = (
                "document",
                registration.holder().document_number.clone().into(),
            );
            let date = ("date", words.date(&registration.expires_on()).into());
            (
                tone,
                status,
                registration.full_name(),
                words.fill("cards-detail", &[document, date]),
            )
        }
        Err(error) => (
            Tone::Bad,
            None,
            words.get("cards-unreadable"),
            error.text(words.0),
        ),
    };
    let button = Button {
        id: format!("forget-{}", entry.nis),
        description: Some(words.with("forget-named", "holder", title.clone())),
        ..words.button(
            "forget",
            Style::Link,
            Action::AskToForget(Some(entry.nis.clone())),
        )
    };
    Row {
        tone,
        title,
        status,
        details: vec![detail],
        button: Some(button),
    }
}
