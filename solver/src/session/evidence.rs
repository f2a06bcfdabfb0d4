//! Keeps a run's problem text and certificate in a folder, for a tool that starts the solver itself.
//!
//! Such tools often kill the solver or just close its pipe. So the two files grow by whole queries
//! and whole answers, and the certificate always has its `end` record: the pair can be checked
//! whenever the run stops between two writes.

use crate::Error;
use crate::read::Format;
use std::fs::{self, File};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use sworn_format::{Encoder, Record, VERSION, header};

pub struct Evidence {
    folder: PathBuf,
    /// The records since the last answer, in a file with no name.
    unanswered: File,
    /// `None` until the first query, so that a run with none leaves nothing.
    pair: Option<Pair>,
    error: Option<io::Error>,
}

struct Pair {
    problem: File,
    /// Its cursor is before the `end` record.
    certificate: File,
}

impl Evidence {
    /// Makes the folder if need be, and fails unless files can be written in it.
    pub fn open(folder: &Path) -> Result<Evidence, Error> {
        let unanswered = fs::create_dir_all(folder).and_then(|()| tempfile::tempfile_in(folder));
        // Its own error may name the temporary file, which means nothing to the user.
        let unanswered = unanswered.map_err(|e| Error::File(folder.into(), e.kind().into()))?;
        Ok(Evidence { folder: folder.into(), unanswered, pair: None, error: None })
    }

    /// Appends whole commands to the problem.
    pub fn add_text(&mut self, format: Format, text: &[u8]) {
        self.attempt(|evidence| {
            let pair = match &mut evidence.pair {
                Some(pair) => pair,
                none => none.insert(Pair::create(&evidence.folder, format)?),
            };
            pair.problem.write_all(text)
        });
    }

    pub fn add_records(&mut self, bytes: &[u8]) {
        self.attempt(|evidence| evidence.unanswered.write_all(bytes));
    }

    /// Moves the records so far, the last of which is an answer, to the certificate.
    pub fn commit(&mut self) -> Result<(), Error> {
        self.attempt(|Evidence { unanswered, pair, .. }| {
            let Some(pair) = pair else { return Ok(()) };
            unanswered.rewind()?;
            io::copy(unanswered, &mut pair.certificate)?;
            pair.end()?;
            unanswered.rewind().and_then(|()| unanswered.set_len(0))
        });
        self.status()
    }

    /// Fails if any write has.
    pub fn status(&self) -> Result<(), Error> {
        let failure = |error: &io::Error| Error::File(self.folder.clone(), error.kind().into());
        self.error.as_ref().map(failure).map_or(Ok(()), Err)
    }

    fn attempt(&mut self, write: impl FnOnce(&mut Evidence) -> io::Result<()>) {
        if self.error.is_none() {
            self.error = write(self).err();
        }
    }
}

impl Pair {
    /// The names sort by time. Creating the problem's file claims a name against other runs.
    fn create(folder: &Path, format: Format) -> io::Result<Pair> {
        let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
        let prefix = format!("{}-{}-", now.as_millis(), std::process::id());
        let suffix = match format {
            Format::SmtLib => ".smt2",
            Format::Dimacs => ".cnf",
            Format::InToHyLo => ".intohylo",
        };
        let mut builder = tempfile::Builder::new();
        let made =
            builder.prefix(&prefix).suffix(suffix).make_in(folder, |at| File::create_new(at));
        let (problem, mut path) = made?.keep()?;
        path.as_mut_os_string().push(".cert");
        let mut pair = Pair { problem, certificate: File::create(path)? };
        pair.certificate.write_all(&header(VERSION))?;
        pair.end()?;
        Ok(pair)
    }

    fn end(&mut self) -> io::Result<()> {
        let mut end = Vec::new();
        Encoder::default().encode(Record::End, &mut end);
        self.certificate.write_all(&end)?;
        self.certificate.seek(SeekFrom::Current(-(end.len() as i64))).map(drop)
    }
}
