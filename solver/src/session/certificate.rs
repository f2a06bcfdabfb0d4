//! Where a certificate goes: to the checker, to the user's file, to the folder of evidence, and to
//! a spool for `get-proof`.

use super::evidence::Evidence;
use super::{PendingFile, pipe};
use crate::Error;
use crate::proof::Sink;
use crate::read::Format;
use crate::stop::{Stop, Stopped};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use sworn_format::{Encoder, Record, VERSION, header};
use tempfile::SpooledTempFile;

/// The solver waits once the checker is this far behind, which bounds memory.
const BACKLOG: usize = 1 << 20;

/// A longer spool moves to a temporary file with no name.
const SPOOL_IN_MEMORY: usize = 1 << 22;

#[derive(Default)]
struct Outputs {
    checker: Option<pipe::Writer>,
    file: Option<PendingFile>,
    evidence: Option<Evidence>,
    follower: Option<pipe::Writer>,
    /// The records, without the header.
    spool: Option<io::Result<SpooledTempFile>>,
    /// Whether a query is being answered. At other times the checker may be waiting for more of
    /// the problem, and the solver must not wait for it.
    answering: bool,
    written: u64,
    /// The bytes up to the last answer.
    answered: u64,
    checker_ended: bool,
    /// Ends a search whose certificate is already rejected or lost.
    stop: Stop,
}

/// The outputs, shared by the proof log and its owner.
#[derive(Clone)]
pub struct Certificate(Arc<Mutex<Outputs>>);

impl Certificate {
    pub fn new(
        checker: Option<pipe::Writer>,
        file: Option<PendingFile>,
        stop: Stop,
    ) -> Certificate {
        Certificate(Arc::new(Mutex::new(Outputs { checker, file, stop, ..Outputs::default() })))
    }

    fn outputs(&self) -> MutexGuard<'_, Outputs> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Runs `write`, which must end by flushing an answer. Fails if a file has missed any bytes.
    pub fn answer<T>(&self, write: impl FnOnce() -> T) -> Result<T, Error> {
        self.outputs().answering = true;
        let result = write();
        let mut outputs = self.outputs();
        (outputs.answering, outputs.answered) = (false, outputs.written);
        outputs.evidence.as_mut().map_or(Ok(()), Evidence::commit)?;
        outputs.file.as_ref().map_or(Ok(()), PendingFile::status).map(|()| result)
    }

    /// Copies the records to `evidence`. The header must be written, and no record yet.
    pub fn start_evidence(&self, evidence: Option<Evidence>) {
        self.outputs().evidence = evidence;
    }

    /// Appends whole commands to the problem that is kept as evidence.
    pub fn add_to_evidence(&self, format: Format, text: &[u8]) -> Result<(), Error> {
        self.outputs().evidence.as_mut().map_or(Ok(()), |evidence| {
            evidence.add_text(format, text);
            evidence.status()
        })
    }

    pub fn checker_ended(&self) -> bool {
        self.outputs().checker_ended
    }

    pub fn take_file(&self) -> Option<PendingFile> {
        self.outputs().file.take()
    }

    /// A live copy of the certificate, which must have no record yet.
    pub fn follow(&self) -> pipe::Reader {
        let (writer, reader) = pipe::pipe();
        writer.send(&header(VERSION), BACKLOG);
        self.outputs().follower = Some(writer);
        reader
    }

    /// Keeps a copy for `read_spool`, or says why it is too late.
    pub fn start_spool(&self) -> Result<(), &'static str> {
        let mut outputs = self.outputs();
        if outputs.written == 0 {
            return Err("no certificate is made under --no-check without --proof");
        }
        if outputs.spool.is_none() {
            if outputs.written > header(VERSION).len() as u64 {
                return Err("set :produce-proofs before the first query");
            }
            outputs.spool = Some(Ok(SpooledTempFile::new(SPOOL_IN_MEMORY)));
        }
        Ok(())
    }

    /// Makes the next record count as the first, for the spool.
    pub fn drop_spool(&self) {
        let mut outputs = self.outputs();
        outputs.written = outputs.written.min(header(VERSION).len() as u64);
        (outputs.spool, outputs.answered) = (None, 0);
    }

    /// Passes a whole certificate of the queries so far to `read`. `None` if there is no spool.
    pub fn read_spool(
        &self,
        read: impl FnOnce(&mut dyn Read) -> Result<(), Error>,
    ) -> Option<Result<(), Error>> {
        let mut outputs = self.outputs();
        let (header, mut end) = (header(VERSION), Vec::new());
        let length = outputs.answered.saturating_sub(header.len() as u64);
        Encoder::default().encode(Record::End, &mut end);
        let lost = |e: &io::Error| Error::Unavailable(format!("cannot keep the certificate: {e}"));
        Some(outputs.spool.as_mut()?.as_mut().map_err(|e| lost(e)).and_then(|spool| {
            spool.rewind().map_err(|e| lost(&e))?;
            let result = read(&mut header.chain(spool.take(length)).chain(&end[..]));
            spool.seek(SeekFrom::End(0)).map_err(|e| lost(&e))?;
            result
        }))
    }
}

impl Sink for Certificate {
    fn write(&mut self, bytes: &[u8]) {
        let mut outputs = self.outputs();
        outputs.written += bytes.len() as u64;
        let backlog = if outputs.answering { BACKLOG } else { usize::MAX };
        outputs.checker_ended = outputs.checker.as_ref().is_some_and(|to| !to.send(bytes, backlog));
        if let Some(follower) = &outputs.follower {
            follower.send(bytes, backlog);
        }
        if let Some(file) = &mut outputs.file {
            file.write(bytes);
        }
        if let Some(evidence) = &mut outputs.evidence {
            evidence.add_records(bytes);
        }
        if outputs.checker_ended || outputs.file.as_ref().is_some_and(|f| f.status().is_err()) {
            outputs.stop.raise(Stopped::Interrupted);
        }
        if let Some(Ok(spool)) = &mut outputs.spool
            && let Err(error) = spool.write_all(bytes)
        {
            outputs.spool = Some(Err(error));
        }
    }
}
