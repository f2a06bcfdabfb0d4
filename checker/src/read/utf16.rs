//! Converts UTF-16 to UTF-8 as it arrives. A broken character is an error, since replacing it
//! could make two different names equal.

use std::io::{self, BufRead, BufReader, Read};
use std::{collections::VecDeque, iter::once};

pub struct Utf16<R> {
    bytes: BufReader<R>,
    is_big_endian: bool,
    converted: VecDeque<u8>,
}

impl<R: Read> Utf16<R> {
    pub fn new(bytes: R, is_big_endian: bool) -> Self {
        Utf16 { bytes: BufReader::new(bytes), is_big_endian, converted: VecDeque::new() }
    }

    fn unit(&mut self) -> io::Result<u16> {
        let mut pair = [0; 2];
        self.bytes.read_exact(&mut pair)?;
        Ok(if self.is_big_endian { u16::from_be_bytes(pair) } else { u16::from_le_bytes(pair) })
    }
}

impl<R: Read> Read for Utf16<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        // One character a call, so as never to wait for a byte that is not needed yet.
        if self.converted.is_empty() && !self.bytes.fill_buf()?.is_empty() {
            let first = self.unit()?;
            let second = (0xd800..0xdc00).contains(&first).then(|| self.unit()).transpose()?;
            let decoded = char::decode_utf16(once(first).chain(second)).next().and_then(Result::ok);
            let character = decoded.ok_or_else(|| io::Error::other("it is not valid UTF-16"))?;
            self.converted.extend(character.encode_utf8(&mut [0; 4]).bytes());
        }
        self.converted.read(out)
    }
}
