//! Examines, sets up and restores one NSS database.

use crate::computer::Platform;
use crate::discover::Target;
use crate::module_list::{self, ModuleList};
use crate::report::{Remark, State};
use crate::{
    Browsers, database, files, first_profile, key_provider, module, p11_kit, running, windows_store,
};
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

pub struct Setup<'a> {
    pub browsers: &'a Browsers,
    pub target: &'a Target,
}

impl Setup<'_> {
    pub fn examine(&self) -> Result<(State, Vec<Remark>), Remark> {
        let folder = &self.target.folder;
        if database::awaits_upgrade(folder) {
            return Ok((State::StartFirst, vec![Remark::StartFirst]));
        }
        let list = database::modules(folder).map_err(self.failure())?;
        let mut remarks = self.other_ways(&list);
        let served = remarks.iter().any(Remark::serves_our_module);
        let state = match list.ours().as_slice() {
            [] if !served => State::NotSetUp,
            [] if self.is_complete() => State::Ready,
            [library] if !served && self.is_current(library) && self.is_complete() => State::Ready,
            _ => State::Outdated,
        };
        if windows_store::is_switched_off_by_us(folder) {
            let overruled = windows_store::is_read_by(folder);
            remarks.push(if overruled {
                Remark::WindowsStoreOn
            } else {
                Remark::WindowsStoreOff
            });
        }
        remarks.extend(
            self.target
                .snap
                .as_ref()
                .map(|snap| Remark::Snap(snap.name)),
        );
        Ok((state, remarks))
    }

    /// Tells whether anything changed.
    pub fn install(&self, module: &Path) -> Result<bool, Remark> {
        let library = self.library(module);
        let library =
            module_list::spelled(&library).ok_or_else(|| Remark::UnusablePath(library.clone()))?;
        self.enter(module, library).map_err(self.failure())
    }

    /// Tells whether anything changed.
    pub fn remove(&self) -> Result<bool, Remark> {
        if windows_store::is_switched_off_by_us(&self.target.folder) && self.open_since().is_some()
        {
            return Err(Remark::CloseFirst);
        }
        self.withdraw().map_err(self.failure())
    }

    /// Whether the browser is open and has yet to see the entry. It reads its modules only as it starts.
    pub fn needs_restart(&self, just_changed: bool) -> bool {
        let list = self.target.folder.join(module_list::FILE);
        let written = fs::metadata(list).and_then(|file| file.modified()).ok();
        let entered =
            database::modules(&self.target.folder).is_ok_and(|list| !list.ours().is_empty());
        self.open_since()
            .is_some_and(|start| just_changed || (entered && written > Some(start)))
    }

    fn enter(&self, module: &Path, library: &str) -> io::Result<bool> {
        let folder = &self.target.folder;
        if database::awaits_upgrade(folder) {
            return Ok(false);
        }
        let mut changed = false;
        if let Some(snap) = &self.target.snap {
            changed |= snap.supply(module, &self.browsers.registrations)?;
        }
        if self
            .other_ways(&database::modules(folder)?)
            .iter()
            .any(Remark::serves_our_module)
        {
            changed |= database::withdraw(folder)?.is_some();
        } else {
            changed |= database::enter(folder, library)?;
            if self.target.first_profile {
                first_profile::announce(folder)?;
            }
        }
        if key_provider::is_installed(&self.browsers.computer) {
            changed |= windows_store::switch_off(folder)?;
        }
        Ok(changed)
    }

    fn withdraw(&self) -> io::Result<bool> {
        let folder = &self.target.folder;
        let mut changed = windows_store::restore(folder)?;
        if let Some(made_folders) = database::withdraw(folder)? {
            first_profile::retract(folder)?;
            files::remove_empty_folders(folder, made_folders);
            changed = true;
        }
        if let Some(snap) = &self.target.snap {
            changed |= snap.clear()?;
        }
        Ok(changed)
    }

    /// The ways in which a module for the card reaches this browser, besides our entry.
    fn other_ways(&self, list: &ModuleList) -> Vec<Remark> {
        let computer = &self.browsers.computer;
        let ours = self
            .browsers
            .module
            .as_deref()
            .map(|module| self.library(module));
        let remark = |library: PathBuf, if_ours: Remark| match &ours {
            Some(ours) if files::same(ours, &library) => if_ours,
            _ => Remark::OtherModule(library),
        };
        let others = list.others();
        let listed = others
            .iter()
            .filter(|library| module::serves_the_card(library));
        let mut remarks: Vec<Remark> = listed
            .map(|library| remark(library.into(), Remark::AddedByHand))
            .collect();
        let sees_system = computer.platform == Platform::Linux && self.target.snap.is_none();
        if sees_system && p11_kit::is_loaded(computer, &self.target.folder, &others) {
            let modules = p11_kit::card_modules(computer).into_iter();
            remarks.extend(modules.map(|library| remark(library, Remark::ThroughP11Kit)));
        }
        remarks
    }

    /// The file that this browser must load in order to get `module`.
    fn library(&self, module: &Path) -> PathBuf {
        self.target
            .snap
            .as_ref()
            .map_or_else(|| module.into(), |snap| snap.module())
    }

    /// A `cie` that has no module of its own accepts any that exists.
    fn is_current(&self, library: &str) -> bool {
        let library = Path::new(library);
        let wanted = self
            .browsers
            .module
            .as_deref()
            .map(|module| self.library(module));
        library.is_file() && wanted.is_none_or(|wanted| files::same(&wanted, library))
    }

    /// Whether all that the browser needs besides the entry is in place.
    fn is_complete(&self) -> bool {
        let folder = &self.target.folder;
        let supplied = match (&self.target.snap, &self.browsers.module) {
            (Some(snap), Some(module)) => snap.is_supplied(module, &self.browsers.registrations),
            _ => true,
        };
        let shown_twice = key_provider::is_installed(&self.browsers.computer)
            && windows_store::is_read_by(folder)
            && !windows_store::is_switched_off_by_us(folder);
        let unlisted = self.target.first_profile && !first_profile::is_announced(folder);
        supplied && !shown_twice && !unlisted
    }

    fn open_since(&self) -> Option<std::time::SystemTime> {
        let starts = self
            .target
            .locks
            .iter()
            .filter_map(|lock| running::since(&self.browsers.computer, lock));
        starts.min()
    }

    fn failure(&self) -> impl Fn(io::Error) -> Remark {
        |error| Remark::File(self.target.folder.clone(), error.kind())
    }
}
