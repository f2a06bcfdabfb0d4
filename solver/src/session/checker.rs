//! The checker, on a thread of its own. It gets the problem's raw bytes as the solver reads them
//! and the certificate as the solver writes it, and shares nothing else with the solver.

use super::pipe::{self, pipe};
use crate::Error;
use crate::prover::Core;
use std::io::{self, Read};
use std::sync::mpsc;
use std::thread::{self, JoinHandle};
use sworn_checker::{Event, Verdict, check_with};

pub struct Checker {
    events: mpsc::Receiver<Event>,
    thread: Option<JoinHandle<Result<(), sworn_checker::Error>>>,
}

/// A source that copies what is read from it to the checker.
struct Tee {
    source: Box<dyn Read + Send>,
    copy: Option<pipe::Writer>,
}

impl Read for Tee {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.source.read(buffer)?;
        match &self.copy {
            // The checker may be waiting for the certificate, so this must never wait for it.
            Some(copy) if count > 0 => _ = copy.send(&buffer[..count], usize::MAX),
            _ => self.copy = None,
        }
        Ok(count)
    }
}

impl Checker {
    /// Returns the checker, the source to read the problem from, and the pipe for the certificate.
    pub fn start(
        source: Box<dyn Read + Send>,
    ) -> Result<(Checker, Box<dyn Read + Send>, pipe::Writer), Error> {
        let ((copy, problem), (sink, certificate)) = (pipe(), pipe());
        let (sender, events) = mpsc::channel();
        let check = move || check_with(problem, certificate, |event| _ = sender.send(event));
        let thread = thread::Builder::new().name("checker".into()).spawn(check);
        let thread =
            thread.map_err(|e| Error::Unavailable(format!("cannot start the checker: {e}")))?;
        let tee = Tee { source, copy: Some(copy) };
        Ok((Checker { events, thread: Some(thread) }, Box::new(tee), sink))
    }

    /// Waits for the first event that `select` takes, and drops those before it.
    pub fn wait_for<T>(&mut self, select: impl FnMut(Event) -> Option<T>) -> Result<T, Error> {
        self.events.iter().find_map(select).ok_or_else(|| self.failure())
    }

    /// Waits for the verdict on the query at `position`, and gives its core if it is `unsat`.
    pub fn confirm(&mut self, position: u32, is_sat: bool) -> Result<Option<Core>, Error> {
        let verdict = self.wait_for(|event| match event {
            Event::Verdict { position: at, verdict, .. } if at == position => Some(verdict),
            _ => None,
        })?;
        match verdict {
            Verdict::Sat if is_sat => Ok(None),
            Verdict::Unsat(core) if !is_sat => {
                let assumptions = core.assumptions().iter().map(|&index| index as u32).collect();
                Ok(Some(Core { tracked: core.tracked().into(), assumptions }))
            }
            _ => Err(Error::Rejected("the certificate gives a different answer".into())),
        }
    }

    /// Why the checker has ended early.
    pub fn failure(&mut self) -> Error {
        Error::Rejected(match self.thread.take().map(JoinHandle::join) {
            Some(Ok(Err(error))) => error.to_string(),
            Some(Ok(Ok(()))) => "it found no such command in the problem".into(),
            Some(Err(_)) => "it crashed".into(),
            None => "it rejected an earlier answer".into(),
        })
    }
}
