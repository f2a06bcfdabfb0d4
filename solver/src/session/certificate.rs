//! Where a certificate goes: to the checker, to the user's file, and to a spool for `get-proof`.

use super::pipe;
use crate::Error;
use crate::proof::Sink;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use tempfile::TempPath;

/// The solver waits once the checker is this far behind, which bounds memory.
const BACKLOG: usize = 1 << 22;

/// A file that replaces its destination only when it is complete, so that a run that fails or is
/// killed leaves an earlier file as it was. A device or a pipe is written directly.
pub struct PendingFile {
    file: File,
    path: PathBuf,
    /// The temporary name, and the destination with its links resolved.
    rename: Option<(TempPath, PathBuf)>,
    error: Option<io::Error>,
}

impl PendingFile {
    pub fn create(path: &Path) -> Result<PendingFile, Error> {
        let (file, rename) = Self::open(path).map_err(|e| Error::Certificate(path.into(), e))?;
        Ok(PendingFile { file, path: path.into(), rename, error: None })
    }

    fn open(path: &Path) -> io::Result<(File, Option<(TempPath, PathBuf)>)> {
        let target = match fs::metadata(path) {
            Ok(existing) if !existing.is_file() => return Ok((File::create(path)?, None)),
            // Opening it shows that it may be written, which renaming over it would not.
            Ok(_) => File::options().write(true).open(path).and_then(|_| path.canonicalize())?,
            Err(_) => std::path::absolute(path)?,
        };
        let folder = target.parent().ok_or(io::ErrorKind::InvalidInput)?;
        let mut builder = tempfile::Builder::new();
        let temporary = builder.prefix(".sworn-").suffix(".partial");
        let (file, name) = temporary.make_in(folder, |name| File::create_new(name))?.into_parts();
        Ok((file, Some((name, target))))
    }

    /// Writes, or keeps the error for `status`.
    pub fn write(&mut self, bytes: &[u8]) {
        if self.error.is_none() {
            self.error = self.file.write_all(bytes).err();
        }
    }

    /// Fails if any write has.
    pub fn status(&self) -> Result<(), Error> {
        let Some(error) = &self.error else { return Ok(()) };
        Err(Error::Certificate(self.path.clone(), io::Error::new(error.kind(), error.to_string())))
    }

    /// Puts the file in its place. Dropping it instead removes it.
    pub fn commit(self) -> Result<(), Error> {
        self.status()?;
        let Some((name, target)) = self.rename else { return Ok(()) };
        name.persist(target).map_err(|failure| Error::Certificate(self.path, failure.error))
    }
}

#[derive(Default)]
pub struct Outputs {
    pub checker: Option<pipe::Writer>,
    pub file: Option<PendingFile>,
    /// Whether a query is being answered. At other times the checker may be waiting for more of
    /// the problem, and the solver must not wait for it.
    pub answering: bool,
}

/// The outputs, shared by the proof log and its owner.
#[derive(Clone)]
pub struct Certificate(Arc<Mutex<Outputs>>);

impl Certificate {
    pub fn new(outputs: Outputs) -> Certificate {
        Certificate(Arc::new(Mutex::new(outputs)))
    }

    pub fn outputs(&self) -> MutexGuard<'_, Outputs> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Sink for Certificate {
    fn write(&mut self, bytes: &[u8]) {
        let mut outputs = self.outputs();
        if let Some(checker) = &outputs.checker {
            checker.send(bytes, if outputs.answering { BACKLOG } else { usize::MAX });
        }
        if let Some(file) = &mut outputs.file {
            file.write(bytes);
        }
    }
}
