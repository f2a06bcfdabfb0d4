//! Stored problems and certificates.

use crate::errors::{Error, Rejected, raised};
use crate::waiting::interruptibly;
use pyo3::prelude::*;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use sworn::unstable::PendingFile;
use sworn::unstable::remote::Canceller;
use sworn_checker::Verdict;

/// How every certificate starts.
const MAGIC: &[u8] = b"\x89sworn";

/// A file for a certificate. It may replace an earlier one, but nothing else, such as a problem.
pub fn certificate_file(path: &Path) -> PyResult<PendingFile> {
    let mut start = Vec::new();
    if path.is_file() {
        open(path)?.take(MAGIC.len() as u64).read_to_end(&mut start)?;
    }
    if !MAGIC.starts_with(&start) {
        return Err(Error::new_err(format!("{} exists, and is no certificate", path.display())));
    }
    PendingFile::create(path).map_err(raised)
}

fn open(path: &Path) -> PyResult<File> {
    File::open(path).map_err(|e| Error::new_err(format!("cannot read {}: {e}", path.display())))
}

/// A source that fails once it is cancelled, which is how the checker is stopped.
pub struct Stoppable<'a>(pub File, pub &'a Canceller);

impl Read for Stoppable<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.1.is_cancelled() { Err(io::Error::other("stopped")) } else { self.0.read(buffer) }
    }
}

/// The verdict on each query, if the certificate is accepted and no command is refused.
#[pyfunction]
pub fn verify(py: Python, problem: PathBuf, certificate: PathBuf) -> PyResult<Vec<&'static str>> {
    let canceller = Canceller::default();
    let check = || {
        let source = |path| open(path).map(|file| Stoppable(file, &canceller));
        sworn_checker::check(source(&problem)?, source(&certificate)?).map_err(|error| {
            let raise = if error.is_rejection() { Rejected::new_err } else { Error::new_err };
            raise(error.to_string())
        })
    };
    let report = interruptibly(py, None, check, || canceller.cancel())?;
    if let Some(refusal) = report.refusals.first() {
        return Err(Error::new_err(format!("{}: {refusal}", problem.display())));
    }
    if report.verdicts.is_empty() {
        return Err(Error::new_err(format!("{} has no query", problem.display())));
    }
    Ok(report.verdicts.iter().map(word).collect())
}

pub fn word(verdict: &Verdict) -> &'static str {
    match verdict {
        Verdict::Sat => "sat",
        Verdict::Unsat(_) => "unsat",
        _ => "unknown",
    }
}
