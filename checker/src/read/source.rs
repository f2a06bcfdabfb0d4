//! The bytes of a problem, after its encoding is undone. It asks for more bytes only when it has
//! none left to give, so it can follow a live conversation.

use super::utf16::Utf16;
use crate::prelude::*;
use std::io::{self, Cursor, ErrorKind, Read};

const CHUNK: usize = 1 << 15;

#[derive(Default)]
pub struct Source<'a> {
    /// `None` once it has ended.
    reader: Option<Box<dyn Read + 'a>>,
    buffer: Vec<u8>,
    /// `buffer[start..next]` is the text last taken, and `buffer[next..end]` is still to come.
    start: usize,
    next: usize,
    end: usize,
    /// The line feeds before `buffer[counted]`.
    line_feeds: u64,
    counted: usize,
    /// A failure to read looks like the end of the file until `status` is asked.
    failure: Option<io::Error>,
}

impl<'a> Source<'a> {
    pub fn new(reader: &'a mut dyn Read) -> Source<'a> {
        let mut source = Source { reader: Some(Box::new(reader)), ..Source::default() };
        while source.end < 2 && source.refill() {}
        let (is_big_endian, mark) = match source.buffer[..source.end] {
            [0xfe, 0xff, ..] => (true, 2),
            [0xff, 0xfe, ..] => (false, 2),
            [0, 1..=255, ..] => (true, 0),
            [1..=255, 0, ..] => (false, 0),
            [0xef, 0xbb, ..] => {
                while source.end < 3 && source.refill() {}
                source.next = if source.buffer[2] == 0xbf { 3 } else { 0 };
                return source;
            }
            _ => return source,
        };
        let rest = source.reader.expect("the last read gave bytes");
        let bytes = Cursor::new(source.buffer[mark..source.end].to_vec()).chain(rest);
        Source { reader: Some(Box::new(Utf16::new(bytes, is_big_endian))), ..Source::default() }
    }

    /// The line on which the current text starts, counted from 1.
    pub fn line(&mut self) -> u64 {
        let passed = &self.buffer[self.counted..self.start];
        self.line_feeds += passed.iter().filter(|&&byte| byte == b'\n').count() as u64;
        self.counted = self.start;
        self.line_feeds + 1
    }

    pub fn status(&self) -> Result<(), Error> {
        self.failure.as_ref().map_or(Ok(()), |cause| Err(Error::unreadable("problem", cause)))
    }

    pub fn peek(&mut self) -> Option<u8> {
        (self.next < self.end || self.refill()).then(|| self.buffer[self.next])
    }

    /// Passes the byte that `peek` returned.
    pub fn advance(&mut self) {
        self.next += 1;
    }

    /// Passes `byte` if it comes next.
    pub fn eat(&mut self, byte: u8) -> bool {
        let is_next = self.peek() == Some(byte);
        self.next += usize::from(is_next);
        is_next
    }

    /// Passes white space and peeks at what follows.
    pub fn skip_space(&mut self) -> Option<u8> {
        loop {
            self.start = self.next;
            match self.peek() {
                Some(b' ' | b'\t'..=b'\r') => self.advance(),
                other => return other,
            }
        }
    }

    /// Passes the rest of the line, but not its end.
    pub fn skip_line(&mut self) {
        self.take_while(|byte| byte != b'\n' && byte != b'\r');
    }

    pub fn take_while(&mut self, belongs: impl Fn(u8) -> bool) -> &[u8] {
        self.start = self.next;
        loop {
            let rest = &self.buffer[self.next..self.end];
            self.next += rest.iter().position(|&byte| !belongs(byte)).unwrap_or(rest.len());
            if self.next < self.end || !self.refill() {
                return self.text();
            }
        }
    }

    /// What `take_while` last returned, and the bytes passed since.
    pub fn text(&self) -> &[u8] {
        &self.buffer[self.start..self.next]
    }

    /// Reads more bytes if there are any, and keeps the current text.
    #[cold]
    fn refill(&mut self) -> bool {
        if self.start > 0 {
            self.line();
            self.counted = 0;
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.next, self.end) = (0, self.next - self.start, self.end - self.start);
        }
        if self.end == self.buffer.len() {
            self.buffer.resize(self.end + CHUNK, 0);
        }
        while let Some(reader) = &mut self.reader {
            match reader.read(&mut self.buffer[self.end..]) {
                Ok(0) => self.reader = None,
                Ok(count) => {
                    self.end += count;
                    return true;
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => (self.reader, self.failure) = (None, Some(error)),
            }
        }
        false
    }
}
