//! One thing that a browser's own dialog cannot explain.

use std::convert::Infallible;

use cie_core::prompt::Notice;

use crate::Failure;
use crate::message::{Action, Typed};
use crate::presence::{self, Presence};
use crate::view::{Picture, Style, Tone, View};
use crate::window::{self, Program, Shape};
use crate::words::Words;

const HEIGHT: f64 = 400.0;

struct Shown {
    words: Words,
    notice: Notice,
    app_failed: bool,
    finished: bool,
}

pub fn run(words: Words, notice: Notice) -> Result<(), Failure> {
    let Some(_only_notice) = Presence::of_notice() else {
        return Ok(());
    };
    if notice == Notice::Unregistered && presence::main_window_is_open() {
        return Ok(());
    }
    let shape = Shape::Dialog {
        height: HEIGHT,
        owner: None,
    };
    window::run(&shape, |_| Shown {
        words,
        notice,
        app_failed: false,
        finished: false,
    })
}

impl Program for Shown {
    type Event = Infallible;
    const TITLE: &str = "window-notice";

    fn words(&self) -> Words {
        self.words
    }

    fn view(&self) -> View {
        let words = self.words;
        let understood = [words.button("understood", Style::Primary, Action::Cancel)];
        let mut screen = match self.notice {
            Notice::Unregistered => words
                .explained("notice-unregistered", Picture::NewCard)
                .buttons([
                    words.button("start-register", Style::Primary, Action::OpenApp),
                    words.button("later", Style::Secondary, Action::Cancel),
                ]),
            Notice::AllDigitsNeeded => words
                .explained("notice-eight", Picture::Halves)
                .buttons(understood),
            Notice::Expired => words
                .explained("notice-expired", Picture::Attention)
                .buttons(understood),
            Notice::Swapped => words
                .explained("notice-swapped", Picture::Attention)
                .buttons(understood),
            Notice::Blocked => super::blocked(words),
        };
        if self.app_failed {
            screen = screen.note(Tone::Bad, words.get("open-app-yourself"));
        }
        View {
            turn: 0,
            language: words.0.tag(),
            frame: None,
            screen: screen.escape(Action::Cancel),
        }
    }

    fn act(&mut self, action: Action, _: Typed) {
        let arguments: &[&str] = if self.notice == Notice::Blocked {
            &["--unblock"]
        } else {
            &[]
        };
        self.app_failed = action == Action::OpenApp && super::open_app(arguments).is_err();
        self.finished = !self.app_failed;
    }

    fn handle(&mut self, _: Infallible) {}

    fn close(&mut self) {
        self.finished = true;
    }

    fn is_finished(&self) -> bool {
        self.finished
    }
}
