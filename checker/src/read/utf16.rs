//! Converts UTF-16 to UTF-8 as it arrives. A broken character is an error, since replacing it
//! could make two different names equal.

use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, Read};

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

    fn convert_character(&mut self) -> io::Result<()> {
        let first = self.unit()?;
        let character = match char::from_u32(first.into()) {
            Some(character) => Some(character),
            None => char::decode_utf16([first, self.unit()?]).next().and_then(Result::ok),
        };
        let character = character.ok_or_else(|| io::Error::other("it is not valid UTF-16"))?;
        self.converted.extend(character.encode_utf8(&mut [0; 4]).bytes());
        Ok(())
    }
}

impl<R: Read> Read for Utf16<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        // One character a call, so as never to wait for a byte that is not needed yet.
        if self.converted.is_empty() && !self.bytes.fill_buf()?.is_empty() {
            self.convert_character()?;
        }
        self.converted.read(out)
    }
}
