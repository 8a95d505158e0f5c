//! The home screen: what is on the reader, and the one next step.

use cie_core::i18n::printable;
use cie_core::{CardState, Error, Expiry, Nis, Reader, Registration};

use super::cards::expiry_note;
use crate::app::App;
use crate::app::watch::Survey;
use crate::message::{Action, Task};
use crate::view::{Block, Button, Picture, Row, Screen, Style, Tone};

impl App {
    pub(super) fn home(&self) -> Screen {
        let words = self.words;
        let Some(survey) = &self.survey else {
            return words.titled("looking", Picture::Reading);
        };
        let several = survey.cards().count() > 1;
        let screen = match self.current_card() {
            Some((reader, nis)) if several => self
                .with_card(survey, reader, nis)
                .buttons([words.button("several-other", Style::Link, Action::ChooseReader(None))]),
            Some((reader, nis)) => self.with_card(survey, reader, nis),
            None if several => self.several(survey),
            None => self.without_card(survey),
        };
        screen.with(self.registered_cards(survey))
    }

    fn without_card(&self, survey: &Survey) -> Screen {
        let words = self.words;
        let readers = &survey.status.readers;
        let doctor = |style| [words.button("start-doctor", style, Action::Doctor)];
        let unreadable = readers.iter().find_map(|status| match &status.card {
            CardState::Unreadable(error) => Some(error),
            _ => None,
        });
        if readers.is_empty() && !survey.status.service {
            words
                .explained("no-service", Picture::NoService)
                .buttons(doctor(Style::Primary))
        } else if readers.is_empty() {
            words
                .explained("no-reader", Picture::NoReader)
                .buttons(doctor(Style::Link))
        } else if let Some(error) = unreadable {
            words
                .titled("unreadable", Picture::Attention)
                .note(Tone::Warning, error.text(words.0))
                .buttons(doctor(Style::Link))
        } else if readers.iter().any(|status| status.card == CardState::Other) {
            words.explained("other-card", Picture::OtherCard)
        } else {
            let names: Vec<&str> = readers
                .iter()
                .map(|status| status.reader.name.as_str())
                .collect();
            words
                .explained("no-card", Picture::NoCard)
                .aside(words.with("reader-name", "reader", names.join(", ")))
        }
    }

    fn several(&self, survey: &Survey) -> Screen {
        let words = self.words;
        let row = |(index, (reader, nis)): (usize, (&Reader, &Nis))| Row {
            tone: Tone::Info,
            title: survey.registration(nis).map_or_else(
                || words.get("several-unregistered"),
                Registration::full_name,
            ),
            status: None,
            details: vec![printable(&reader.name)],
            button: Some(Button {
                id: format!("choose-{index}"),
                description: Some(words.with("several-choose-on", "reader", reader.name.clone())),
                ..words.button(
                    "several-choose",
                    Style::Secondary,
                    Action::ChooseReader(Some(reader.name.clone())),
                )
            }),
        };
        let rows = survey.cards().enumerate().map(row).collect();
        words
            .explained("several", Picture::Attention)
            .with([Block::List {
                heading: None,
                rows,
            }])
    }

    fn with_card(&self, survey: &Survey, reader: &Reader, nis: &Nis) -> Screen {
        let words = self.words;
        let tries = self.tries(nis);
        let start = |id, style, task| words.button(id, style, Action::Start(task, nis.clone()));
        let mut more = vec![
            start("start-change", Style::Link, Task::ChangePin),
            start("start-unblock", Style::Link, Task::Unblock),
        ];

        if let Some(Some(Err(
            error @ (Error::NotGenuine(_) | Error::UnsupportedAlgorithm { .. }),
        ))) = self.probes.get(&reader.insertion)
        {
            return words
                .titled("unusable", Picture::Attention)
                .note(Tone::Bad, error.text(words.0));
        }
        if tries.pin == Some(0) && tries.puk == Some(0) {
            return words.explained("spent", Picture::Blocked);
        }
        if tries.pin == Some(0) {
            let mut buttons = vec![start("start-unblock", Style::Primary, Task::Unblock)];
            buttons.extend(
                (!tries.from_card)
                    .then(|| start("start-unblocked-elsewhere", Style::Link, Task::Register)),
            );
            return words
                .explained("blocked", Picture::Blocked)
                .buttons(buttons);
        }
        match survey.entry(nis).map(|entry| &entry.registration) {
            Some(Ok(registration)) => {
                more.push(start("start-renew", Style::Link, Task::Register));
                self.registered(registration).buttons(more)
            }
            Some(Err(error)) => words
                .titled("new-card", Picture::Attention)
                .note(Tone::Warning, error.text(words.0))
                .buttons([start("start-renew", Style::Primary, Task::Register)]),
            None if survey.paired.contains(nis) => {
                words.explained("paired", Picture::NewCard).buttons([
                    start("start-import", Style::Primary, Task::Import),
                    start("start-register-instead", Style::Secondary, Task::Register),
                ])
            }
            None => words
                .explained("new-card", Picture::NewCard)
                .buttons([start("start-register", Style::Primary, Task::Register)])
                .buttons(more),
        }
    }

    fn registered(&self, registration: &Registration) -> Screen {
        let words = self.words;
        let login = |style| {
            words.button(
                "start-login",
                style,
                Action::Start(Task::TryLogin, registration.nis().clone()),
            )
        };
        let expired = registration.expiry() == Expiry::Expired;
        let screen = if expired {
            words.titled("expired", Picture::Attention)
        } else {
            words.explained("ready", Picture::Ready)
        }
        .with([self.facts(registration)])
        .with(expiry_note(words, registration));
        if expired {
            screen
        } else if self.browsers_await_install() {
            screen
                .note(Tone::Info, words.get("browsers-waiting"))
                .buttons([
                    words.button("browsers-install", Style::Primary, Action::InstallBrowsers),
                    login(Style::Secondary),
                ])
        } else {
            screen.buttons([login(Style::Primary)])
        }
    }
}
