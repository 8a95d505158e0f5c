//! The main window: its state, and the events that change it.

mod actions;
mod demo;
mod order;
mod screens;
mod tasks;
mod tries;
mod watch;

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::mpsc::Sender;

use cie_browsers::Browsers;
use cie_core::{
    Cancel, Cie, Error, Nis, OfficialPairings, Reader, Result, Settings, Step, TriesLeft, Trust,
};

use self::demo::Demo;
use self::tasks::{Form, Target, Work};
use self::tries::Tries;
use self::watch::{BrowserOrder, Survey};
use crate::Failure;
use crate::message::{Action, Task, Typed};
use crate::presence::Presence;
use crate::view::View;
use crate::window::{self, Post, Program, Shape};
use crate::words::Words;

/// Everything outside the window that the app works on.
#[derive(Clone)]
struct World {
    cie: Cie,
    trust: Trust,
    browsers: Browsers,
    pairings: OfficialPairings,
}

enum Page {
    Home,
    Issuer(Target),
    Form(Form),
    Working(Work),
    Done(Target),
    Failed(Option<Target>, Error),
    Forget(Nis),
    ForgetAll,
    Browsers,
    Doctor(Cancel, Option<cie_doctor::Report>),
}

enum Event {
    Surveyed(Survey),
    Browsers(cie_browsers::Report),
    /// A card that was just laid has been asked for its tries.
    Probed {
        insertion: u64,
        nis: Nis,
        told: Result<TriesLeft>,
    },
    Stepped(Step),
    Prepared(Result<TriesLeft>),
    Finished(Result<()>),
    Examined {
        turn: u64,
        report: cie_doctor::Report,
    },
}

struct App {
    world: World,
    demo: Option<Demo>,
    post: Post<Event>,
    words: Words,
    settings: Settings,
    page: Page,
    turn: u64,
    survey: Option<Survey>,
    /// By insertion: `None` while the card is being asked.
    probes: HashMap<u64, Option<Result<()>>>,
    tries: HashMap<Nis, Tries>,
    chosen_reader: Option<String>,
    browsers: Option<cie_browsers::Report>,
    browser_orders: Sender<BrowserOrder>,
    /// Started as soon as a card is there, unless the holder does something else first.
    pending_task: Option<Task>,
    closing: bool,
}

pub fn run(
    words: Words,
    trust_files: &[PathBuf],
    unblock: bool,
) -> std::result::Result<(), Failure> {
    let cie = Cie::from_environment()?;
    let mut trust = Trust::default();
    for file in trust_files {
        cie_core::add_trust_file(&mut trust, file)?;
    }
    let world = World {
        browsers: Browsers::for_user(&cie),
        cie,
        trust,
        pairings: OfficialPairings::from_environment(),
    };
    let _open = Presence::of_main_window();
    window::run(&Shape::Main, |post| App {
        pending_task: unblock.then_some(Task::Unblock),
        ..App::new(world, words, post)
    })
}

pub fn run_demo(words: Words) -> std::result::Result<(), Failure> {
    let (demo, world) = Demo::start().map_err(|error| Failure::NoDemo(error.to_string()))?;
    window::run(&Shape::Main, |post| App {
        demo: Some(demo),
        ..App::new(world, words, post)
    })
}

impl Program for App {
    type Event = Event;
    const TITLE: &str = "window-main";

    fn words(&self) -> Words {
        self.words
    }

    fn view(&self) -> View {
        View {
            turn: self.turn,
            language: self.words.0.tag(),
            frame: Some(self.frame()),
            screen: self.screen(),
        }
    }

    fn act(&mut self, action: Action, typed: Typed) {
        self.obey(action, &typed);
    }

    fn handle(&mut self, event: Event) {
        match event {
            Event::Surveyed(survey) => self.surveyed(survey),
            Event::Browsers(report) => self.browsers = Some(report),
            Event::Probed {
                insertion,
                nis,
                told,
            } => self.probed(insertion, nis, told),
            Event::Stepped(step) => self.stepped(step),
            Event::Prepared(told) => self.prepared(told),
            Event::Finished(outcome) => self.finished(outcome),
            Event::Examined { turn, report } => {
                if let (Page::Doctor(_, shown), true) = (&mut self.page, turn == self.turn) {
                    *shown = Some(report);
                }
            }
        }
    }

    /// Card work is stopped and waited for, since it may stand between a new PIN and saving it.
    /// A second request does not wait.
    fn close(&mut self) {
        match &self.page {
            Page::Working(work) if !self.closing => work.cancel.cancel(),
            _ => self.go(Page::Home),
        }
        self.closing = true;
    }

    fn is_finished(&self) -> bool {
        self.closing && !matches!(self.page, Page::Working(_))
    }
}

impl App {
    fn new(world: World, words: Words, post: Post<Event>) -> Self {
        watch::follow_readers(world.clone(), post.clone());
        Self {
            browser_orders: watch::follow_browsers(world.browsers.clone(), words.0, post.clone()),
            settings: world.cie.store().settings(),
            world,
            demo: None,
            post,
            words,
            page: Page::Home,
            turn: 0,
            survey: None,
            probes: HashMap::new(),
            tries: HashMap::new(),
            chosen_reader: None,
            browsers: None,
            pending_task: None,
            closing: false,
        }
    }

    fn go(&mut self, page: Page) {
        if let Page::Doctor(examination, _) = std::mem::replace(&mut self.page, page) {
            examination.cancel();
        }
        self.turn += 1;
    }

    /// The only CIE present, or the one that the holder chose among several.
    fn current_card(&self) -> Option<(&Reader, &Nis)> {
        let survey = self.survey.as_ref()?;
        let alone = survey.cards().count() == 1;
        survey
            .cards()
            .find(|(reader, _)| alone || self.chosen_reader.as_ref() == Some(&reader.name))
    }

    /// The watcher would report our own change too, but after the next screen is drawn.
    fn reread_store(&mut self) {
        if let Some(survey) = &mut self.survey {
            survey.entries = self.world.cie.store().entries();
        }
    }
}

impl World {
    /// A snap whose copy could not be renewed is listed as needing set-up again.
    fn share_registrations(&self) {
        if let Err(error) = self.browsers.share_registrations() {
            log::warn!("registrations not shared with browsers: {}", error.kind());
        }
    }
}
