//! A holder's desk: a home folder, a screen and a reader.

use std::cell::Cell;
use std::path::PathBuf;
use std::process::Command;

use cie_core::{Cie, Job, Readers, Store, add_trust_file, parse_pin};
use cie_e2e::{Display, Home, Run};
use cie_sandbox::{Authority, VirtualCard, VirtualReader};

use crate::page::Page;

pub const APP: &str = env!("CARGO_BIN_EXE_cie-desktop");

/// The tests spread themselves over these. `CIE_TEST_LOOK` gives them all the same one.
#[derive(Clone, Copy, PartialEq)]
pub enum Look {
    English,
    Italian,
    ItalianDark,
    /// On a screen of 800x600.
    GermanSmall,
    /// On a screen of 800x600 at 200%, which leaves 400x300.
    GermanDoubled,
}

pub struct Desk {
    pub home: Home,
    pub display: Display,
    pub reader: VirtualReader,
    trust: PathBuf,
    next_port: Cell<u16>,
}

impl Desk {
    pub fn new(look: Look) -> Self {
        let look = match std::env::var("CIE_TEST_LOOK").as_deref() {
            Ok("english") => Look::English,
            Ok("italian") => Look::Italian,
            Ok("italian-dark") => Look::ItalianDark,
            Ok("german-small") => Look::GermanSmall,
            Ok("german-doubled") => Look::GermanDoubled,
            Ok(other) => panic!("CIE_TEST_LOOK={other} is not one of the looks in docs/app.md"),
            Err(_) => look,
        };
        let (display, locale) = match look {
            Look::English => (Display::with_size(1024, 768), "en_GB"),
            Look::Italian | Look::ItalianDark => (Display::with_size(1024, 768), "it_IT"),
            Look::GermanSmall | Look::GermanDoubled => (Display::with_size(800, 600), "de_IT"),
        };
        let reader = VirtualReader::start().unwrap();
        let mut home = Home::new();
        home.unset("CIE_LANG")
            .set("LANGUAGE", locale)
            .set("CIE_VIRTUAL_READER", reader.address().to_string())
            .set("CIE_DESKTOP", APP)
            .set("DISPLAY", display.name())
            .set("DBUS_SESSION_BUS_ADDRESS", "disabled:")
            .set("NO_AT_BRIDGE", "1")
            .set(
                "GDK_SCALE",
                if look == Look::GermanDoubled {
                    "2"
                } else {
                    "1"
                },
            )
            .set(
                "GTK_THEME",
                if look == Look::ItalianDark {
                    "Adwaita:dark"
                } else {
                    "Adwaita"
                },
            );
        let trust = home.write("trust.pem", Authority::CountrySigner.certificate().pem());
        Self {
            home,
            display,
            reader,
            trust,
            next_port: Cell::new(20_000),
        }
    }

    /// Lays the card and registers it without the app.
    pub fn register(&self, card: &VirtualCard) {
        self.reader.lay(card);
        let cie = Cie::new(
            self.store(),
            Readers::only_virtual([self.reader.address()]).unwrap(),
        );
        let mut job = Job::default();
        add_trust_file(&mut job.trust, &self.trust).unwrap();
        cie.find(&job)
            .unwrap()
            .register(&job, &parse_pin(card.pin()).unwrap())
            .unwrap();
        card.clear_events();
    }

    pub fn store(&self) -> Store {
        Store::at(self.home.data_dir())
    }

    pub fn is_registered(&self, card: &VirtualCard) -> bool {
        self.home
            .data_dir()
            .join(format!("{}.json", card.nis()))
            .exists()
    }

    pub fn open_app(&self) -> Page<'_> {
        self.open(&["--trust", self.trust.to_str().unwrap()], "")
    }

    /// Starts the app with `input` waiting on its standard input.
    pub fn open(&self, arguments: &[&str], input: &str) -> Page<'_> {
        let port = self.next_port.replace(self.next_port.get() + 2);
        let mut process = self
            .command(arguments)
            .env("WEBKIT_INSPECTOR_SERVER", format!("127.0.0.1:{port}"))
            .start();
        process.send(input);
        Page::attach(&self.display, process, port)
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = self.home.command(APP);
        command.args(arguments);
        command
    }
}
