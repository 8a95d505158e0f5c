//! A CIE on a reader, and the turns that we take with it.

use cie_apdu::{Card, Nis, Transport, TransportError};

use crate::job::Run;
use crate::readers::Link;
use crate::{Cancel, Cie, Error, Job, Reader, Registration, Result, Store};

/// A card that says it is a CIE. The flows are its methods; each makes it prove that first.
///
/// A person may type between finding it and a flow. If it was lifted and laid again meanwhile, the
/// flow goes on; if another card took its place, that card gets nothing.
pub struct PresentCard {
    cie: Cie,
    reader: Reader,
    link: Link,
    card: Card,
}

/// One stretch of having the card to ourselves.
pub(super) struct Turn<'a> {
    pub transport: &'a mut dyn Transport,
    pub card: &'a Card,
    pub store: &'a Store,
    pub run: &'a Run<'a>,
}

impl PresentCard {
    pub(crate) fn connect(cie: &Cie, reader: &Reader, cancel: &Cancel) -> Result<Self> {
        let mut link = Link::open(cie.readers(), reader, cancel)?;
        let card = link.transaction(cancel, Card::select)??;
        Ok(Self {
            cie: cie.clone(),
            reader: reader.clone(),
            link,
            card,
        })
    }

    /// The services number that it claims.
    pub fn nis(&self) -> &Nis {
        self.card.nis()
    }

    /// The reader that it lies on.
    pub fn reader(&self) -> &Reader {
        &self.reader
    }

    /// Its registration as it now stands on disk, or [`Error::NotRegistered`].
    pub fn registration(&self) -> Result<Registration> {
        self.cie.store().registration(self.nis())
    }

    /// A turn on this very connection, which fails for good once the card has left.
    pub(super) fn turn<T>(
        &mut self,
        job: &Job,
        flow: impl FnOnce(&mut Turn<'_>) -> Result<T>,
    ) -> Result<T> {
        let run = Run::new(job);
        let (card, store) = (&self.card, self.cie.store());
        let turn = |transport: &mut dyn Transport| {
            flow(&mut Turn {
                transport,
                card,
                store,
                run: &run,
            })
        };
        let result = self.link.transaction(&job.cancel, turn);
        result
            .unwrap_or_else(|error| Err(error.into()))
            .map_err(|error| run.failed(error))
    }

    /// A turn with this card, even if it has been away.
    pub(super) fn flow<T>(
        &mut self,
        job: &Job,
        flow: impl FnOnce(&mut Turn<'_>) -> Result<T>,
    ) -> Result<T> {
        if job.card.as_ref().is_some_and(|nis| nis != self.nis()) {
            return Err(Error::CardSwapped);
        }
        match self.link.transaction(&job.cancel, |_| ()) {
            Err(TransportError::NoCard | TransportError::NoReader | TransportError::NoService) => {
                let again = Self::connect(&self.cie, &self.reader, &job.cancel)?;
                if again.nis() != self.nis() {
                    return Err(Error::CardSwapped);
                }
                *self = again;
            }
            reached => reached?,
        }
        self.turn(job, flow)
    }

    /// A flow that presents a secret, after which the card is made to forget it.
    pub(super) fn secret_flow<T>(
        &mut self,
        job: &Job,
        flow: impl FnOnce(&mut Turn<'_>) -> Result<T>,
    ) -> Result<T> {
        let result = self.flow(job, flow);
        self.reset();
        result
    }

    pub(super) fn reset(&mut self) {
        self.link.reset();
    }
}

impl Turn<'_> {
    pub fn nis(&self) -> &Nis {
        self.card.nis()
    }

    pub fn registration(&self) -> Result<Registration> {
        self.store.registration(self.nis())
    }

    /// Runs steps that carry no secret, on the bet that the application is still selected. If
    /// another program has undone that, selects it and runs them once more.
    pub fn in_application<T>(
        &mut self,
        mut steps: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<T> {
        match steps(self) {
            Err(Error::UnexpectedAnswer { .. }) => {
                if Card::select(self.transport)?.nis() != self.nis() {
                    return Err(Error::CardSwapped);
                }
                steps(self)
            }
            result => result,
        }
    }
}
