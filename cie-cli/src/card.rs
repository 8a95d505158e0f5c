//! The commands that work with the card on the reader.
//!
//! The card is found before anything is asked, and every secret is read before any is sent.

use cie_core::{Cie, Error, Job, OfficialPairings, Registration};

use crate::failure::Result;
use crate::registrations::{describe, expiry_warning};
use crate::secrets::Secrets;
use crate::words::{aside, say, text, text_with};

pub fn register(cie: &Cie, job: &Job) -> Result {
    let mut card = cie.find(job)?;
    let renewal = card.registration().is_ok();
    let registration = card.register(job, &Secrets::new().pin("prompt-pin")?)?;
    announce(
        if renewal { "renewed" } else { "registered" },
        &registration,
    );
    Ok(())
}

pub fn import(cie: &Cie, job: &Job) -> Result {
    let mut card = cie.find(job)?;
    let known = card.registration().is_ok();
    let registration = card.import(job, &OfficialPairings::from_environment())?;
    announce(
        if known {
            "already-registered"
        } else {
            "imported"
        },
        &registration,
    );
    Ok(())
}

pub fn change_pin(cie: &Cie, job: &Job) -> Result {
    let (mut card, mut secrets) = (cie.find(job)?, Secrets::new());
    let (old, new) = (secrets.pin("prompt-old-pin")?, secrets.new_pin()?);
    card.change_pin(job, &old, &new)?;
    say(&text("pin-changed"));
    Ok(())
}

pub fn unblock(cie: &Cie, job: &Job) -> Result {
    let (mut card, mut secrets) = (cie.find(job)?, Secrets::new());
    let tries = card.tries_left(job)?;
    match tries.puk {
        Some(0) if tries.from_card => return Err(Error::PukBlocked.into()),
        Some(left) => aside(&text_with("puk-tries", &[("tries", left.max(1).into())])),
        None => {}
    }
    if !tries.from_card {
        aside(&text("puk-tries-not-told"));
    }
    let (puk, new) = (secrets.puk()?, secrets.new_pin()?);
    card.unblock(job, &puk, &new)?;
    say(&text("pin-unblocked"));
    Ok(())
}

fn announce(id: &str, registration: &Registration) {
    say(&text_with(id, &[("card", describe(registration).into())]));
    expiry_warning(registration).inspect(|warning| say(warning));
    say(&text("next-step"));
}
