//! The work on one file of a batch, and the judgement of how it ended.

use super::record::{Record, Records, Status, VERSION};
use super::shard::stable_hash;
use crate::cli::answer::Answer;
use crate::cli::jobs::{Ended, Limits, Problem, Ran, at, printable};
use std::path::{Component, Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};
use sworn::unstable::exit;

/// The exit codes of `sworn check`.
mod check_exit {
    pub const VERIFIED: u8 = 0;
    pub const REJECTED: u8 = 1;
    pub const UNREADABLE: u8 = 2;
    pub const UNANSWERED: u8 = 3;
    pub const REFUSED: u8 = 4;
}

pub struct Certifier<'a> {
    pub limits: Limits,
    pub certificates: Option<&'a Path>,
    pub recheck: bool,
    pub earlier: Records,
    pub batch_size: usize,
}

impl Certifier<'_> {
    /// An error is the batch's own. What goes wrong with the file is in its record.
    pub fn certify(&self, file: &Path) -> io::Result<Record> {
        let certificate = match self.certificates {
            Some(folder) => Some(certificate_path(folder, file)),
            None => self.recheck.then(|| beside(file.into())),
        };
        let mut record = Record {
            version: VERSION,
            file: printable(file),
            status: Status::Error,
            answers: Vec::new(),
            expected: Vec::new(),
            seconds: 0.0,
            message: String::new(),
            certificate: None,
            fingerprint: String::new(),
            batch_size: self.batch_size,
        };
        // Reading a named pipe could wait for ever.
        let is_file = |file: fs::Metadata| {
            file.is_file().then_some(()).ok_or(io::Error::other("not a regular file"))
        };
        let bytes = match fs::metadata(file).and_then(is_file).and_then(|()| fs::read(file)) {
            Ok(bytes) => bytes,
            Err(error) => return Ok(Record { message: error.to_string(), ..record }),
        };
        if let Some(earlier) = self.earlier.get(&record.file)
            && earlier.fingerprint == self.fingerprint(&bytes, certificate.as_deref())
        {
            return Ok(Record { batch_size: self.batch_size, ..earlier.clone() });
        }
        let problem = Problem::new(&bytes);
        record.expected = problem.statuses();

        let ran = match &certificate {
            Some(certificate) if self.recheck => {
                let mut check = Command::new(env::current_exe()?);
                self.limits.run(check.args(["check", "--"]).args([file, certificate]))?
            }
            Some(certificate) => self.solve_and_keep(file, certificate)?,
            None => self.limits.solve(file, None)?,
        };
        record.answers = if self.recheck {
            Answer::all_in(&ran.stdout.replace("verified ", ""))
        } else {
            problem.answers(&ran.stdout)
        };
        (record.status, record.message) = self.judge(&ran, &record.answers, &record.expected);
        record.seconds = (ran.seconds * 1000.0).round() / 1000.0;
        record.fingerprint = self.fingerprint(&bytes, certificate.as_deref());
        record.certificate = certificate.filter(|path| path.is_file()).map(printable);
        Ok(record)
    }

    fn fingerprint(&self, problem: &[u8], certificate: Option<&Path>) -> String {
        let stored = certificate.and_then(|path| fs::metadata(path).ok());
        let stored = stored.map(|file| (file.len(), file.modified().ok()));
        let settings = (env!("CARGO_PKG_VERSION"), self.limits, self.recheck, certificate, stored);
        format!("{:012x}", stable_hash(&[problem, format!("{settings:?}").as_bytes()]))
    }

    /// The solver writes in a folder of its own, so that killing it leaves nothing behind.
    fn solve_and_keep(&self, file: &Path, certificate: &Path) -> io::Result<Ran> {
        let folder = certificate.parent().expect("it is under the folder of certificates");
        at(folder, fs::create_dir_all(folder))?;
        let scratch = at(folder, tempfile::Builder::new().prefix(".sworn-").tempdir_in(folder))?;
        let written = scratch.path().join("certificate");
        let ran = self.limits.solve(file, Some(&written))?;
        // A run that gave up must not replace the certificate of one that had more time.
        let would_lose = ran.is_late && certificate.exists();
        if written.exists() && ran.is_clean() && !would_lose {
            at(certificate, fs::rename(written, certificate))?;
        }
        Ok(ran)
    }

    fn judge(&self, ran: &Ran, answers: &[Answer], expected: &[Answer]) -> (Status, String) {
        // A refused query has no answer, so the later answers would meet the wrong `:status`.
        let may_be_shifted = !self.recheck
            && ran.ended == Ended::Exit(exit::BAD_INPUT)
            && answers.len() < expected.len();
        for (query, (answer, &status)) in (1..).zip(answers.iter().zip(expected)) {
            if answer.contradicts(status) && !may_be_shifted {
                let message =
                    format!("query {query} is verified {answer}, but its :status is {status}");
                return (Status::Wrong, message);
            }
        }
        let open = answers.iter().position(|&answer| answer == Answer::Unknown);
        let unanswered = format!("query {} has no answer", 1 + open.unwrap_or(answers.len()));
        match &ran.ended {
            Ended::OutOfTime => (Status::Timeout, unanswered),
            Ended::OutOfMemory => (Status::Memory, unanswered),
            Ended::Crash(signal) => {
                (Status::Crash, format!("{signal} {}", ran.complaint()).trim_end().into())
            }
            Ended::Exit(code) => match (self.failure(ran, *code), open) {
                (Some(status), _) => (status, ran.complaint()),
                _ if expected.is_empty() => (Status::Error, "the file has no query".into()),
                (_, Some(_)) if ran.is_late => (Status::Timeout, unanswered),
                (_, Some(_)) => (Status::Unknown, unanswered),
                _ if answers.len() != expected.len() => (Status::Error, unanswered),
                _ => (Status::Verified, String::new()),
            },
        }
    }

    /// The status of a run that exited with `code`, unless its answers decide that.
    fn failure(&self, ran: &Ran, code: u8) -> Option<Status> {
        match (self.recheck, code) {
            (false, _) if ran.is_clean() => None,
            (true, check_exit::VERIFIED | check_exit::UNANSWERED) => None,
            (false, exit::REJECTED) | (true, check_exit::REJECTED) => Some(Status::Rejected),
            (false, _) if ran.warning().is_some() => Some(Status::Error),
            (false, exit::BAD_INPUT | exit::BAD_USAGE)
            | (true, check_exit::UNREADABLE | check_exit::REFUSED) => Some(Status::Error),
            _ => Some(Status::Crash),
        }
    }
}

/// The problem's own path under `folder`, which it cannot leave.
pub fn certificate_path(folder: &Path, file: &Path) -> PathBuf {
    let mut path = folder.to_owned();
    path.extend(file.components().map(|part| match part {
        Component::Normal(name) => name,
        Component::ParentDir => "@parent".as_ref(),
        _ => "@root".as_ref(),
    }));
    beside(path)
}

fn beside(mut problem: PathBuf) -> PathBuf {
    problem.as_mut_os_string().push(".cert");
    problem
}
