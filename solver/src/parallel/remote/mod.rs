//! The two ends of a search on a cluster, for the Python package. They speak in bytes and numbers,
//! and leave scheduling and transport to their caller.
//!
//! The driver and each worker read and encode the same bytes in the same way. So they number the
//! terms of that encoding alike, and a literal travels as twice that number, plus one if negated.

mod driver;
mod load;
mod worker;

pub use driver::{Certificate, Driver, Fault};
pub use worker::work;

use crate::Error;
use crate::proof::{Log, Sink};
use crate::stop::{Stop, Stopped};
use crate::terms::{Prop, Sort, Term, Terms};
use std::fs::File;
use std::io::{self, Seek, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// A task of the tree.
pub struct Order {
    pub id: usize,
    pub cube: Vec<u32>,
    /// The seconds of search after which to split, if there is a limit.
    pub budget: Option<f64>,
}

/// How a task ended.
pub enum Report {
    /// The part is a whole certificate.
    Sat,
    /// The part derives this clause.
    Refuted(Vec<u32>),
    /// The budget ran out, and these atoms were the most active.
    Split(Vec<u32>),
    Unknown(String),
}

/// Ends a worker's or a driver's call from another thread.
#[derive(Clone, Default)]
pub struct Canceller(Stop);

impl Canceller {
    pub fn cancel(&self) {
        self.0.raise(Stopped::Interrupted);
    }

    pub fn is_cancelled(&self) -> bool {
        self.0.poll().is_err()
    }
}

fn codes(props: &[Prop]) -> Vec<u32> {
    props
        .iter()
        .map(|prop| (prop.term().index() as u32) << 1 | u32::from(prop.is_negated()))
        .collect()
}

/// `None` unless each is a literal of the first `common` terms.
fn props(codes: &[u32], terms: &Terms, common: usize) -> Option<Vec<Prop>> {
    let prop = |&code: &u32| {
        let term = Term::from_index(code as usize >> 1);
        let is_literal = term.index() < common && terms.sort(term) == Sort::BOOL;
        is_literal.then(|| terms.prop(term) ^ (code & 1 == 1))
    };
    codes.iter().map(prop).collect()
}

fn scratch_failure(error: io::Error) -> Error {
    Error::Unavailable(format!("cannot use a temporary file: {error}"))
}

/// A temporary file with no name, so that even a killed process leaves nothing behind.
#[derive(Clone)]
struct Scratch(Arc<Mutex<io::Result<File>>>);

impl Scratch {
    fn new() -> Scratch {
        Scratch(Arc::new(Mutex::new(tempfile::tempfile())))
    }

    fn log(&self) -> Log {
        Log::to(Box::new(self.clone()))
    }

    fn lock(&self) -> MutexGuard<'_, io::Result<File>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Another handle, with the same position. It fails if any write has.
    fn file(&self) -> Result<File, Error> {
        let file = self.lock();
        let file = file.as_ref().map_err(|e| io::Error::new(e.kind(), e.to_string()));
        file.and_then(File::try_clone).map_err(scratch_failure)
    }

    fn length(&self) -> Result<u64, Error> {
        Ok(self.file()?.metadata().map_err(scratch_failure)?.len())
    }

    /// The file at its start, once nothing more is written.
    fn rewound(&self) -> Result<File, Error> {
        let mut file = self.file()?;
        file.rewind().map_err(scratch_failure)?;
        Ok(file)
    }
}

impl Sink for Scratch {
    fn write(&mut self, bytes: &[u8]) {
        let mut file = self.lock();
        if let Ok(Err(error)) = file.as_mut().map(|file| file.write_all(bytes)) {
            *file = Err(error);
        }
    }
}
