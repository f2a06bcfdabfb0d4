//! The checker follows a live conversation: it replies before it asks for another byte.

use crate::{encodings::encodings, forge::Forge};
use std::cell::Cell;
use std::io::{self, ErrorKind, Read};
use sworn_checker::{check, check_with};
use sworn_format::{VERSION, header};

/// Gives one byte a call, after an interruption, and counts what it has given.
struct Trickle<'a> {
    bytes: &'a [u8],
    given: &'a Cell<usize>,
    was_interrupted: bool,
}

impl Read for Trickle<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.was_interrupted = !self.was_interrupted;
        if self.was_interrupted {
            return Err(ErrorKind::Interrupted.into());
        }
        let count = (&self.bytes[self.given.get()..]).read(&mut out[..1])?;
        self.given.set(self.given.get() + count);
        Ok(count)
    }
}

#[test]
fn nothing_is_read_before_it_is_needed() {
    let commands =
        ["(get-value (1))", " (assert true) (check-sat)", "(get-value (w 1))", "\n(check-sat)"];
    let mut forge = Forge::new(&commands.concat());
    let (first, second) = (forge.sat("").bytes.len(), forge.unknown().bytes.len());
    let certificate = forge.finished();
    for (encoding, script) in encodings(&commands.concat()).iter().enumerate() {
        let (read, decoded, mut progress) = (Cell::new(0), Cell::new(0), Vec::new());
        let trickle = |bytes, given| Trickle { bytes, given, was_interrupted: false };
        let listener = |_| progress.push((read.get(), decoded.get()));
        check_with(trickle(script, &read), trickle(&certificate, &decoded), listener).unwrap();
        let end = |count: usize| encodings(&commands[..count].concat())[encoding].len();
        assert_eq!(
            progress,
            [
                (end(1), header(VERSION).len()),
                (end(2), first),
                (end(3), first),
                (end(3), first),
                (end(4), second)
            ]
        );
    }
}

struct Broken;

impl Read for Broken {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::Error::other("the disk is gone"))
    }
}

#[test]
fn a_failure_to_read_is_not_the_end_of_the_file() {
    let certificate = Forge::new("(check-sat)").sat("").finished();
    let error = check(b"(check-sat)".chain(Broken), &certificate[..]).unwrap_err();
    assert_eq!(
        (error.is_rejection(), &*error.to_string()),
        (false, "cannot read the problem: the disk is gone")
    );
    let error = check(&b"(check-sat)"[..], header(VERSION).chain(Broken)).unwrap_err();
    assert_eq!(
        (error.is_rejection(), &*error.to_string()),
        (false, "cannot read the certificate: the disk is gone")
    );
}
