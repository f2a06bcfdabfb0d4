//! The bytes of a problem, decoded to UTF-8 as they arrive. It asks its source for more only when
//! a reader needs more, so that a conversation never waits on a command that is not yet sent.

use super::Parse;
use crate::Error;
use std::fmt;
use std::io::{self, Read};

const CHUNK: usize = 1 << 16;

/// The language of a problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    SmtLib,
    Dimacs,
    InToHyLo,
}

/// A line and a column in characters, both counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location {
    pub line: usize,
    pub column: usize,
}

impl Location {
    fn after(self, text: &[u8]) -> Location {
        let characters = |text: &[u8]| text.iter().filter(|&&byte| byte & 0xc0 != 0x80).count();
        match text.iter().rposition(|&byte| byte == b'\n') {
            None => Location { column: self.column + characters(text), ..self },
            Some(last) => {
                // Sums of one byte are what the compiler vectorises well.
                let count = |part: &[u8]| part.iter().map(|&b| u8::from(b == b'\n')).sum::<u8>();
                let lines: usize = text.chunks(128).map(|part| usize::from(count(part))).sum();
                Location { line: self.line + lines, column: 1 + characters(&text[last + 1..]) }
            }
        }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "line {} column {}", self.line, self.column)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Encoding {
    Undecided,
    Bytes,
    Utf16 { big_endian: bool },
}

pub struct Input {
    source: Box<dyn Read + Send>,
    encoding: Encoding,
    chunk: Box<[u8]>,
    /// Read, but not yet a whole character or enough to tell the encoding.
    undecoded: Vec<u8>,
    text: Vec<u8>,
    /// The location of `text[0]`.
    origin: Location,
    /// The text that `take_copy` has not given, up to the offset where `text` has the rest.
    copy: Option<(Vec<u8>, usize)>,
    ended: bool,
    error: Option<io::Error>,
}

impl Input {
    pub fn new(source: Box<dyn Read + Send>) -> Input {
        Input {
            source,
            encoding: Encoding::Undecided,
            chunk: vec![0; CHUNK].into(),
            undecoded: Vec::new(),
            text: Vec::new(),
            origin: Location { line: 1, column: 1 },
            copy: None,
            ended: false,
            error: None,
        }
    }

    /// The text that is decoded and not discarded.
    #[inline]
    pub fn text(&self) -> &[u8] {
        &self.text
    }

    /// Makes `text` longer. False at the end of the source, and after an error.
    pub fn refill(&mut self) -> bool {
        let before = self.text.len();
        while self.text.len() == before && !self.ended {
            match self.source.read(&mut self.chunk) {
                Ok(count) => self.decode(count),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => (self.error, self.ended) = (Some(error), true),
            }
        }
        self.text.len() > before
    }

    /// The error that ended the input early. What was read before it is not the whole problem.
    pub fn take_error(&mut self) -> Option<io::Error> {
        self.error.take()
    }

    /// Reads to the end, for a language that is not a conversation.
    pub(super) fn parse_whole<T>(
        &mut self,
        parse: impl FnOnce(&[u8]) -> Parse<T>,
    ) -> Result<T, Error> {
        while self.refill() {}
        self.take_error().map_or(Ok(()), |error| Err(Error::Input(error)))?;
        parse(&self.text).map_err(|fault| {
            Error::Refused(format!("{}: {}", self.locate(fault.at), fault.message))
        })
    }

    /// All the text, or as much as can be read.
    pub fn into_text(mut self) -> Vec<u8> {
        while self.refill() {}
        self.text
    }

    /// Forgets the first `count` bytes of `text`.
    pub fn discard(&mut self, count: usize) {
        self.origin = self.locate(count);
        if let Some((copy, rest)) = &mut self.copy {
            copy.extend_from_slice(&self.text[std::mem::take(rest)..count]);
        }
        self.text.drain(..count);
    }

    /// Keeps discarded text for `take_copy`.
    pub fn start_copy(&mut self) {
        self.copy = Some((Vec::new(), 0));
    }

    /// The text from the last call up to the offset `end`, if a copy is kept.
    pub(super) fn take_copy(&mut self, end: usize) -> Option<Vec<u8>> {
        let (mut copy, rest) = self.copy.take()?;
        copy.extend_from_slice(&self.text[rest..end]);
        self.copy = Some((Vec::new(), end));
        Some(copy)
    }

    pub fn locate(&self, offset: usize) -> Location {
        self.origin.after(&self.text[..offset])
    }

    /// The language that the first byte after white space announces.
    pub fn format(&mut self) -> Format {
        let mut at = 0;
        while at < self.text.len() || self.refill() {
            match self.text[at] {
                b'c' | b'p' => return Format::Dimacs,
                b'b' => return Format::InToHyLo,
                byte if super::lexer::is_space(byte) => at += 1,
                _ => break,
            }
        }
        Format::SmtLib
    }

    fn decode(&mut self, count: usize) {
        self.ended = count == 0;
        if self.encoding == Encoding::Bytes {
            return self.text.extend_from_slice(&self.chunk[..count]);
        }
        self.undecoded.extend_from_slice(&self.chunk[..count]);
        if self.encoding == Encoding::Undecided {
            let (encoding, mark) = match self.undecoded[..] {
                [_] | [0xef, 0xbb] if !self.ended => return,
                [0xef, 0xbb, 0xbf, ..] => (Encoding::Bytes, 3),
                [0xff, 0xfe, ..] => (Encoding::Utf16 { big_endian: false }, 2),
                [0xfe, 0xff, ..] => (Encoding::Utf16 { big_endian: true }, 2),
                [a, b, ..] if (a == 0) != (b == 0) => (Encoding::Utf16 { big_endian: a == 0 }, 0),
                _ => (Encoding::Bytes, 0),
            };
            self.encoding = encoding;
            self.undecoded.drain(..mark);
        }
        match self.encoding {
            Encoding::Utf16 { big_endian } => self.decode_utf16(big_endian),
            _ => self.text = std::mem::take(&mut self.undecoded),
        }
    }

    fn decode_utf16(&mut self, big_endian: bool) {
        let from = if big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
        let pairs = self.undecoded.chunks_exact(2);
        let mut units: Vec<u16> = pairs.map(|pair| from([pair[0], pair[1]])).collect();
        units.pop_if(|unit| !self.ended && (0xd800..0xdc00).contains(unit));
        self.undecoded.drain(..2 * units.len());
        match String::from_utf16(&units) {
            Ok(text) if !self.ended || self.undecoded.is_empty() => self.text.extend(text.bytes()),
            _ => {
                let broken = io::Error::other("it is UTF-16 with a broken character");
                (self.error, self.ended) = (Some(broken), true);
            }
        }
    }
}
