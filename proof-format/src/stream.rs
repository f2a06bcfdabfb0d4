//! The header and the framing of records. This is the only module that knows bincode.

use crate::{Ids, Record, pack_id};
use bincode::config::{self, Config};
use std::fmt;
use std::io::{self, Read};

const MAGIC: &[u8; 6] = b"\x89sworn";
const READ_CHUNK: usize = 1 << 16;

/// The format version that this crate writes. It reads every version from 1 to this one.
pub const VERSION: u16 = 2;

/// The greatest length of one record.
pub const MAX_RECORD_BYTES: usize = 1 << 27;

fn encoding() -> impl Config {
    // bincode counts an integer at its width in memory, up to eight times its encoded size.
    config::standard().with_limit::<{ 8 * MAX_RECORD_BYTES }>()
}

/// The bytes that open a certificate of that version.
pub fn header(version: u16) -> Vec<u8> {
    [&MAGIC[..], &version.to_le_bytes()].concat()
}

/// The slot of `record` and the last one of its kind. They are mostly close, so their exclusive or
/// is what is written. A record of no kind sets every last slot to 0.
fn slot_and_last<'a>(record: &'a mut Record, last: &'a mut [u32; 3]) -> Option<[&'a mut u32; 2]> {
    use Record::*;
    let (slot, kind) = match record {
        Sort { slot, .. } | Term { slot, .. } => (slot, 0),
        Assume { slot, .. } | Axiom { slot, .. } | Resolve { slot, .. } => (slot, 1),
        Gate { slot, .. } => (slot, 1),
        Farkas { slot, .. } | Congruence { slot, .. } | Blast { slot, .. } => (slot, 2),
        Ring { slot, .. } | Acyclic { slot, .. } | Instance { slot, .. } => (slot, 2),
        _ => {
            *last = [0; 3];
            return None;
        }
    };
    Some([slot, &mut last[kind]])
}

/// Turns the records of one certificate into bytes. It must see all of them, in order.
#[derive(Clone, Default)]
pub struct Encoder {
    body: Vec<u8>,
    last_slots: [u32; 3],
}

impl Encoder {
    /// Appends `record`, with its length in front, to `out`.
    pub fn encode(&mut self, mut record: Record, out: &mut Vec<u8>) {
        if let Some([slot, last]) = slot_and_last(&mut record, &mut self.last_slots) {
            *slot ^= std::mem::replace(last, *slot);
        }
        self.body.clear();
        bincode::serde::encode_into_std_write(&record, &mut self.body, encoding())
            .expect("writing to a vector cannot fail");
        pack_id(out, u32::try_from(self.body.len()).unwrap_or(u32::MAX));
        out.extend_from_slice(&self.body);
    }
}

/// Why a certificate could not be decoded.
#[derive(Debug)]
#[non_exhaustive]
pub enum ReadError {
    Io(io::Error),
    NotACertificate,
    UnknownVersion(u16),
    Truncated,
    TooLong,
    Malformed,
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Io(error) => error.fmt(f),
            Self::NotACertificate => write!(f, "not a Sworn certificate"),
            Self::UnknownVersion(n) => write!(f, "format version {n} is unknown to this release"),
            Self::Truncated => write!(f, "the certificate is cut short"),
            Self::TooLong => write!(f, "a record is longer than {MAX_RECORD_BYTES} bytes"),
            Self::Malformed => write!(f, "the bytes are not a record"),
        }
    }
}

impl std::error::Error for ReadError {}

/// Reads records one at a time. It never waits for bytes beyond the record that it returns,
/// so it can follow a live stream.
pub struct Reader<R> {
    source: R,
    buffer: Vec<u8>,
    /// `buffer[start..end]` is read from the source and not yet decoded.
    start: usize,
    end: usize,
    version: u16,
    last_slots: [u32; 3],
}

impl<R: Read> Reader<R> {
    /// Reads and checks the header.
    pub fn new(source: R) -> Result<Self, ReadError> {
        let mut reader =
            Reader { source, buffer: Vec::new(), start: 0, end: 0, version: 0, last_slots: [0; 3] };
        if !reader.fill(MAGIC.len() + 2)? || !reader.buffer.starts_with(MAGIC) {
            return Err(ReadError::NotACertificate);
        }
        reader.start = MAGIC.len() + 2;
        reader.version =
            u16::from_le_bytes([reader.buffer[MAGIC.len()], reader.buffer[MAGIC.len() + 1]]);
        match reader.version {
            1..=VERSION => Ok(reader),
            other => Err(ReadError::UnknownVersion(other)),
        }
    }

    /// The version in the header, which fixes how the problem is read.
    pub fn version(&self) -> u16 {
        self.version
    }

    /// The next record and its size with framing, or `None` at the end of the source.
    #[inline(always)]
    pub fn next_record(&mut self) -> Result<Option<(Record<'_>, usize)>, ReadError> {
        if self.start == self.end && !self.fill(1)? {
            return Ok(None);
        }
        let mut prefix = 1;
        while self.buffer[self.start + prefix - 1] >= 0x80 && prefix < 5 {
            prefix += 1;
            self.require(prefix)?;
        }
        let length = Ids(&self.buffer[self.start..][..prefix]).next().unwrap_or(u32::MAX) as usize;
        if length > MAX_RECORD_BYTES {
            return Err(ReadError::TooLong);
        }
        self.require(prefix + length)?;
        let body = &self.buffer[self.start + prefix..][..length];
        self.start += prefix + length;
        let decoded = bincode::serde::borrow_decode_from_slice(body, encoding()).ok();
        let (mut record, _) =
            decoded.filter(|pair| pair.1 == length).ok_or(ReadError::Malformed)?;
        if let Some([slot, last]) = slot_and_last(&mut record, &mut self.last_slots) {
            *slot ^= *last;
            *last = *slot;
        }
        Ok(Some((record, prefix + length)))
    }

    fn require(&mut self, count: usize) -> Result<(), ReadError> {
        let is_there = self.end - self.start >= count || self.fill(count)?;
        is_there.then_some(()).ok_or(ReadError::Truncated)
    }

    /// Buffers `count` bytes if the source has them. The buffer grows only as bytes arrive.
    #[cold]
    fn fill(&mut self, count: usize) -> Result<bool, ReadError> {
        while self.end - self.start < count {
            if self.start > 0 {
                self.buffer.copy_within(self.start..self.end, 0);
                (self.start, self.end) = (0, self.end - self.start);
            }
            if self.end == self.buffer.len() {
                self.buffer.resize(self.end + READ_CHUNK, 0);
            }
            match self.source.read(&mut self.buffer[self.end..]) {
                Ok(0) => return Ok(false),
                Ok(read) => self.end += read,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(ReadError::Io(error)),
            }
        }
        Ok(true)
    }
}
