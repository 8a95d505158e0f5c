//! A connection to one card, which ends when that card leaves.

use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

use cie_apdu::{Transport, TransportError, pcsc};

use super::worker::{Patience, Worker};
use super::{Address, Reader, Readers, virtual_reader};
use crate::Cancel;

type Result<T> = std::result::Result<T, TransportError>;

/// Short, because a program that holds the card this long has ended our channel anyway.
const RESET_TIMEOUT: Duration = Duration::from_secs(3);

pub(crate) struct Link {
    worker: Worker<Option<Connection>>,
    timeout: Duration,
}

enum Connection {
    System(pcsc::Connection),
    Virtual(virtual_reader::Connection),
}

/// The caller's end of a transaction that runs on the worker's thread.
struct Remote {
    commands: Sender<Vec<u8>>,
    replies: Receiver<Result<Vec<u8>>>,
    patience: Patience,
    /// Once a reply is overdue, it must not be taken for the answer to a later command.
    gave_up: Option<TransportError>,
}

impl Link {
    pub fn open(readers: &Readers, reader: &Reader, cancel: &Cancel) -> Result<Self> {
        let (address, timeout) = (reader.address.clone(), readers.timeout);
        let mut worker = Worker::new(None, readers.threads);
        worker.call(
            &Patience::new(timeout, cancel),
            move |connection| -> Result<()> {
                *connection = Some(match address {
                    Address::System(name) => Connection::System(pcsc::Connection::open(&name)?),
                    Address::Virtual(address) => {
                        Connection::Virtual(virtual_reader::Connection::open(address, timeout)?)
                    }
                });
                Ok(())
            },
        )??;
        Ok(Self { worker, timeout })
    }

    /// Runs `job` on this thread while the card is ours alone. An error means that it did not run.
    pub fn transaction<T>(
        &mut self,
        cancel: &Cancel,
        job: impl FnOnce(&mut dyn Transport) -> T,
    ) -> Result<T> {
        let worker = match &mut self.worker {
            Worker::Inline(connection) => return transaction(connection, job),
            Worker::Threaded(worker) => worker,
        };
        let (commands, queue) = mpsc::channel::<Vec<u8>>();
        let (answers, replies) = mpsc::channel();
        worker.start(move |connection| {
            let served = transaction(connection, |card| {
                let _ = answers.send(Ok(Vec::new()));
                for command in queue {
                    let _ = answers.send(card.transmit(&command));
                }
            });
            if let Err(error) = served {
                let _ = answers.send(Err(error));
            }
        })?;
        let patience = Patience::new(self.timeout, cancel);
        let mut remote = Remote {
            commands,
            replies,
            patience: patience.clone(),
            gave_up: None,
        };
        let result = remote.receive().map(|_began| job(&mut remote));
        let answered = remote.gave_up.is_none();
        drop(remote);
        if answered {
            worker.settle(&patience);
        }
        result
    }

    /// Makes the card forget that a PIN was accepted. A card that has left needs no telling.
    pub fn reset(&mut self) {
        let patience = Patience::new(RESET_TIMEOUT, &Cancel::default());
        let _ = self.worker.call(&patience, |connection| match connection {
            Some(Connection::System(card)) => card.reset(),
            Some(Connection::Virtual(card)) => card.reset(),
            None => Ok(()),
        });
    }
}

fn transaction<T>(
    connection: &mut Option<Connection>,
    job: impl FnOnce(&mut dyn Transport) -> T,
) -> Result<T> {
    match connection {
        Some(Connection::System(card)) => card.transaction(job),
        Some(Connection::Virtual(card)) => card.transaction(|card| job(card)),
        None => Err(TransportError::NoCard),
    }
}

impl Remote {
    fn receive(&mut self) -> Result<Vec<u8>> {
        self.patience
            .wait(&self.replies)
            .inspect_err(|error| self.gave_up = Some(error.clone()))?
    }
}

impl Transport for Remote {
    fn transmit(&mut self, command: &[u8]) -> Result<Vec<u8>> {
        if let Some(error) = &self.gave_up {
            return Err(error.clone());
        }
        let _ = self.commands.send(command.to_vec());
        self.receive()
    }
}
