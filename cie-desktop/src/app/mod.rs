//! The main window: its state, and what each action and event does to it.

mod demo;
mod order;
mod screens;
mod tasks;
mod tries;
mod watch;

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::mpsc::Sender;
use std::thread;

use cie_browsers::Browsers;
use cie_core::i18n::Language;
use cie_core::{
    Cancel, Cie, Error, Job, Nis, OfficialPairings, Reader, Result, Settings, Step, TriesLeft,
    Trust,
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
        self.pending_task = None;
        match (action, &self.page) {
            (Action::Language(tag), _) => self.speak(&tag),
            (Action::LayDemoCard(laid), _) => self.demo.iter().for_each(|demo| demo.lay(laid)),
            (Action::Cancel, Page::Working(work)) => work.cancel.cancel(),
            (_, Page::Working(_)) => {}
            (Action::Home | Action::Cancel, _) => self.go(Page::Home),
            (Action::Browsers, _) => self.go(Page::Browsers),
            (Action::Doctor, _) => self.examine(),
            (Action::ChooseReader(name), _) => {
                self.chosen_reader = name;
                self.go(Page::Home);
            }
            (Action::Start(task, nis), _) => self.start(Target::new(task, nis)),
            (Action::Retry, Page::Failed(Some(target), _)) => self.start(target.clone()),
            (Action::AcceptIssuer, Page::Issuer(target)) => self.start(Target {
                any_issuer: true,
                ..target.clone()
            }),
            (Action::Submit, _) => self.submit(&typed),
            (Action::AskToForget(nis), _) => self.go(nis.map_or(Page::ForgetAll, Page::Forget)),
            (Action::Forget, Page::Forget(nis)) => {
                self.forgotten(self.world.cie.store().forget(nis), Page::Home)
            }
            (Action::Forget, Page::ForgetAll) => {
                self.order_browsers(BrowserOrder::Remove);
                self.settings = Settings::default();
                self.forgotten(
                    self.world.cie.store().forget_all().map(drop),
                    Page::Browsers,
                );
            }
            (Action::InstallBrowsers, _) => {
                self.order_browsers(BrowserOrder::Install);
                self.go(Page::Browsers);
            }
            (Action::RemoveBrowsers, _) => self.order_browsers(BrowserOrder::Remove),
            (Action::UsePinWindow(on), _) => {
                if let Err(error) = self.change_settings(|settings| settings.pin_window = on) {
                    self.go(Page::Failed(None, error));
                }
            }
            _ => {}
        }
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
    fn close(&mut self) {
        self.closing = true;
        if let Page::Working(work) = &self.page {
            work.cancel.cancel();
        }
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

    fn speak(&mut self, tag: &str) {
        let Some(language) = Language::from_tag(tag) else {
            return;
        };
        self.words = Words(language);
        self.order_browsers(BrowserOrder::Speak(language));
        // The window follows even where the choice cannot be kept for next time.
        let _ = self.change_settings(|settings| settings.language = Some(language));
        if matches!(self.page, Page::Doctor(..)) {
            self.examine();
        }
    }

    fn change_settings(&mut self, change: impl FnOnce(&mut Settings)) -> Result<()> {
        let mut settings = self.world.cie.store().settings();
        change(&mut settings);
        self.world.cie.store().save_settings(&settings)?;
        self.world.share_registrations();
        self.settings = settings;
        Ok(())
    }

    fn forgotten(&mut self, outcome: Result<()>, next: Page) {
        self.world.share_registrations();
        self.reread_store();
        self.go(match outcome {
            Ok(()) | Err(Error::NotRegistered) => next,
            Err(error) => Page::Failed(None, error),
        });
    }

    /// The watcher would report our own change too, but after the next screen is drawn.
    fn reread_store(&mut self) {
        if let Some(survey) = &mut self.survey {
            survey.entries = self.world.cie.store().entries();
        }
    }

    fn order_browsers(&self, order: BrowserOrder) {
        let _ = self.browser_orders.send(order);
    }

    fn examine(&mut self) {
        let mut job = Job::default();
        job.trust = self.world.trust.clone();
        job.reader = self.current_card().map(|(reader, _)| reader.name.clone());
        self.go(Page::Doctor(job.cancel.clone(), None));
        let (world, post, turn, language) = (
            self.world.clone(),
            self.post.clone(),
            self.turn,
            self.words.0,
        );
        thread::spawn(move || {
            let report = cie_doctor::examine(&world.cie, &job, &world.browsers, language);
            post(Event::Examined { turn, report });
        });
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
