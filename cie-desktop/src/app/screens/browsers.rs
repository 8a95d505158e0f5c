//! Each browser's state, the one button that sets them up, and the PIN window's switch.

use cie_browsers::{Browser, Note, State};
use cie_core::i18n::printable;

use crate::app::App;
use crate::message::Action;
use crate::view::{Block, Picture, Row, Screen, Style, Tone};

impl App {
    pub(super) fn browsers_await_install(&self) -> bool {
        self.any_browser(State::awaits_install)
    }

    pub(super) fn browsers_are_ready(&self) -> bool {
        self.any_browser(|state| state == State::Ready) && !self.browsers_await_install()
    }

    fn any_browser(&self, test: impl Fn(State) -> bool) -> bool {
        self.browsers
            .iter()
            .flat_map(|report| &report.browsers)
            .any(|browser| test(browser.state))
    }

    pub(super) fn browsers(&self) -> Screen {
        let words = self.words;
        let mut screen = words.explained(
            if self.browsers_are_ready() {
                "browsers-ready"
            } else {
                "browsers"
            },
            Picture::Browser,
        );
        if self.demo.is_some() {
            return screen.note(Tone::Info, words.get("browsers-demo"));
        }
        let Some(report) = &self.browsers else {
            return screen;
        };
        for note in &report.notes {
            screen = screen.note(Tone::Warning, note_text(note));
        }
        let install =
            self.browsers_await_install() || self.any_browser(|state| state == State::Failed);
        if install {
            screen = screen.buttons([words.button(
                "browsers-install",
                Style::Primary,
                Action::InstallBrowsers,
            )]);
        }
        let rows: Vec<Row> = report.browsers.iter().map(row).collect();
        screen = screen
            .with((!rows.is_empty()).then_some(Block::List {
                heading: None,
                rows,
            }))
            .with([Block::Switch {
                id: "pin-window",
                label: words.get("pin-window-switch"),
                hint: words.get("pin-window-hint"),
                on: self.settings.pin_window,
                action: Action::UsePinWindow(!self.settings.pin_window),
            }]);
        if self.any_browser(|state| matches!(state, State::Ready | State::Outdated)) {
            screen = screen.buttons([words.button(
                "browsers-remove",
                Style::Link,
                Action::RemoveBrowsers,
            )]);
        }
        screen
    }
}

fn row(browser: &Browser) -> Row {
    let tone = match browser.state {
        State::Ready if browser.notes.iter().any(|note| note.needs_attention) => Tone::Warning,
        State::Ready => Tone::Good,
        State::NotSetUp | State::Outdated | State::StartFirst => Tone::Info,
        State::Unsupported | State::FolderMissing => Tone::Idle,
        State::Failed => Tone::Bad,
    };
    let title = match &browser.profile {
        Some(profile) => format!("{} · {}", browser.name, printable(profile)),
        None => browser.name.clone(),
    };
    Row {
        tone,
        title,
        status: Some(browser.summary.clone()),
        details: browser.notes.iter().map(note_text).collect(),
        button: None,
    }
}

fn note_text(note: &Note) -> String {
    match &note.path {
        Some(path) => format!("{}\n{}", note.text, printable(&path.to_string_lossy())),
        None => note.text.clone(),
    }
}
