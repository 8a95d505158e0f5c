//! The gate that every PIN and PUK passes, and the count of tries behind it.

use cie_apdu::{Channel, Pin, Puk};

use super::present::Turn;
use crate::store::Record;
use crate::{Error, Result, Step, Typed};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Code {
    Pin,
    Puk,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Source {
    /// The holder has just typed every digit.
    Typed,
    /// Some or all digits come from the store or from memory, and may be stale.
    Recalled,
}

impl Source {
    pub fn of(typed: &Typed) -> Self {
        if typed.is_whole() {
            Self::Typed
        } else {
            Self::Recalled
        }
    }
}

impl Code {
    fn all_tries(self) -> u8 {
        self.pick(Pin::TRIES, Puk::TRIES)
    }

    fn remembered(self, record: &mut Record) -> &mut u8 {
        self.pick(&mut record.pin_tries, &mut record.puk_tries)
    }

    fn pick<T>(self, for_pin: T, for_puk: T) -> T {
        match self {
            Self::Pin => for_pin,
            Self::Puk => for_puk,
        }
    }
}

impl Turn<'_> {
    pub fn ask_tries(&mut self, channel: &mut Channel, code: Code) -> Result<Option<u8>> {
        let reported = match code {
            Code::Pin => channel.pin_tries_left(self.transport)?,
            Code::Puk => channel.puk_tries_left(self.transport)?,
        };
        if let Some(tries) = reported {
            let _ = self.remember(code, tries);
        }
        Ok(reported)
    }

    /// What the card says, else what any program of this user last heard from it.
    pub fn known_tries(&self, code: Code, reported: Option<u8>) -> Option<u8> {
        reported.or_else(|| Some(*code.remembered(&mut self.registration().ok()?.record)))
    }

    /// Sends a secret once, unless that could spend a last try that the holder did not choose to.
    pub fn present<T>(
        &mut self,
        code: Code,
        source: Source,
        reported: Option<u8>,
        send: impl FnOnce(&mut dyn cie_apdu::Transport) -> std::result::Result<T, cie_apdu::Error>,
    ) -> Result<T> {
        self.run
            .begin(code.pick(Step::CheckingPin, Step::CheckingPuk))?;
        let blocked = code.pick(Error::PinBlocked, Error::PukBlocked);
        let known = self.known_tries(code, reported);
        // A remembered block may have been lifted on another device: typed digits find out.
        if known == Some(0) && (reported.is_some() || source == Source::Recalled) {
            return Err(blocked);
        }
        let after_failure = known.map(|tries| tries.saturating_sub(1));
        // A card that usually tells has now not, so what we remember of it may be out of date.
        let has_gone_quiet = code == Code::Pin
            && reported.is_none()
            && self
                .registration()
                .is_ok_and(|known| known.record.reports_tries);
        if source == Source::Recalled && (after_failure.unwrap_or(0) == 0 || has_gone_quiet) {
            return Err(Error::AllDigitsNeeded);
        }
        // A card that does not tell is charged the try beforehand, in case we never hear back.
        // Only the card's own word makes it blocked.
        if let (None, Some(tries @ 1..)) = (reported, after_failure)
            && self.remember(code, tries).is_err()
            && source == Source::Recalled
        {
            return Err(Error::AllDigitsNeeded);
        }

        let (result, tries_left) = match send(self.transport) {
            Ok(accepted) => (Ok(accepted), Some(code.all_tries())),
            Err(cie_apdu::Error::Blocked) => (Err(blocked), Some(0)),
            Err(cie_apdu::Error::Wrong { tries_left }) => {
                match tries_left.or(reported.and(after_failure)) {
                    Some(0) => (Err(blocked), Some(0)),
                    certain => {
                        let tries_left = certain.or(after_failure.filter(|&tries| tries > 0));
                        let wrong = code.pick(
                            Error::WrongPin { tries_left },
                            Error::WrongPuk { tries_left },
                        );
                        (Err(wrong), tries_left)
                    }
                }
            }

            Err(_) => (
                Err(code.pick(Error::PinOutcomeUnknown, Error::PukOutcomeUnknown)),
                None,
            ),
        };
        if let Some(tries) = tries_left {
            let _ = self.store.update(self.nis(), |record| {
                *code.remembered(record) = tries;
                record.reports_tries &= !has_gone_quiet;
            });
        }
        result
    }

    pub fn remember(&self, code: Code, tries: u8) -> Result<()> {
        self.store
            .update(self.nis(), |record| *code.remembered(record) = tries)
    }
}
