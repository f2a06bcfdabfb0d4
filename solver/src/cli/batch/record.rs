//! The result for one file, and the JSON Lines report that holds them. Each line is written in
//! one piece, so a kill can damage only the last, which a reader drops.

use crate::cli::answer::Answer;
use crate::cli::jobs::{at, printable};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::fmt;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// The version of a record. Adding a field does not change it, since readers skip unknown fields.
pub const VERSION: u32 = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Verified,
    /// A verified answer contradicts the file's `:status`.
    Wrong,
    Rejected,
    Unknown,
    Timeout,
    Memory,
    Error,
    Crash,
}

impl Status {
    pub fn fails(self, allow_unknown: bool) -> bool {
        match self {
            Status::Verified => false,
            Status::Unknown | Status::Timeout | Status::Memory => !allow_unknown,
            _ => true,
        }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}

/// Users read these fields, so none may be renamed, dropped or given another meaning.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Record {
    pub version: u32,
    pub file: String,
    pub status: Status,
    pub answers: Vec<Answer>,
    pub expected: Vec<Answer>,
    pub seconds: f64,
    pub message: String,
    pub certificate: Option<String>,
    /// A hash of all that the result depends on.
    pub fingerprint: String,
    /// The number of files in all shards together.
    pub batch_size: usize,
}

/// What can be read of a record of any version.
#[derive(Deserialize)]
struct Versioned {
    version: u32,
}

/// The last record of each file.
pub type Records = BTreeMap<String, Record>;

pub fn read(path: &Path) -> io::Result<Records> {
    parse(path, &at(path, fs::read(path))?).map(|(records, _)| records)
}

/// Also returns the length of the lines that are whole.
fn parse(path: &Path, bytes: &[u8]) -> io::Result<(Records, usize)> {
    let (mut records, mut length) = (Records::new(), 0);
    for (number, line) in (1..).zip(bytes.split_inclusive(|&byte| byte == b'\n')) {
        let is_cut = !line.ends_with(b"\n") && line.starts_with(b"{");
        let refuse = |why: &str| at(path, Err(io::Error::other(format!("line {number} {why}"))));
        if let Ok(Versioned { version }) = serde_json::from_slice(line)
            && version != VERSION
        {
            return refuse(&format!("has version {version}, which is unknown to this release"));
        }
        match serde_json::from_slice::<Record>(line) {
            Ok(mut record) => {
                (record.file, record.message) = (printable(record.file), printable(record.message));
                records.insert(record.file.clone(), record);
            }
            Err(_) if is_cut => break,
            Err(_) if line.trim_ascii().is_empty() => {}
            Err(_) => return refuse("is not a result"),
        }
        length += line.len();
    }
    Ok((records, length))
}

pub struct Report {
    out: Box<dyn Write>,
    path: PathBuf,
}

impl Report {
    /// With `resume`, also returns the records that are there, and appends to them.
    pub fn open(path: Option<&Path>, resume: bool) -> io::Result<(Report, Records)> {
        let mut earlier = Records::new();
        let out: Box<dyn Write> = match path {
            None => Box::new(io::sink()),
            Some(path) if path == Path::new("-") => Box::new(io::stdout()),
            Some(path) if resume && path.is_file() => {
                let bytes = at(path, fs::read(path))?;
                let length;
                (earlier, length) = parse(path, &bytes)?;
                at(path, File::options().write(true).open(path))?.set_len(length as u64)?;
                let mut file = File::options().append(true).open(path)?;
                if bytes[..length].last().is_some_and(|&byte| byte != b'\n') {
                    file.write_all(b"\n")?;
                }
                Box::new(file)
            }
            Some(path) => Box::new(at(path, File::create(path))?),
        };
        Ok((Report { out, path: path.unwrap_or("-".as_ref()).into() }, earlier))
    }

    pub fn append(&mut self, record: &Record) -> io::Result<()> {
        let line = serde_json::to_string(record)? + "\n";
        at(&self.path, self.out.write_all(line.as_bytes()))
    }
}
