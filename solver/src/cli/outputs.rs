//! The files that the program writes. A slip such as `--junit *.smt2` makes a problem the value of
//! a flag, so every output is looked at before any work starts.

use super::jobs::{is_named_as_problem, printable};
use clap::builder::{PathBufValueParser, TypedValueParser};
use std::fs::File;
use std::io::{Cursor, Read};
use std::path::{Path, PathBuf};
use sworn::unstable::{Format, Input};

/// How much of a file is read to tell what it is.
const OPENING_BYTES: usize = 1 << 16;

/// How a certificate, a JUnit file and a report start. An LRAT proof starts with a digit.
const OWN_OPENINGS: [&[u8]; 3] = [b"\x89sworn", b"<?xml", b"{"];

/// A file to write. `-` is refused, so that a later release can make it standard output.
pub fn output_file() -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new().try_map(|path| {
        if path.as_os_str() == "-" { Err("expected the name of a file") } else { Ok(path) }
    })
}

/// Whether two outputs, which need not exist yet, would land in one place.
pub fn collide(a: Option<&Path>, b: Option<&Path>) -> bool {
    let place = |path: &Path| {
        let path = path.canonicalize().or_else(|_| std::path::absolute(path)).ok()?;
        Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?))
    };
    a.and_then(place).is_some_and(|a| Some(a) == b.and_then(place))
}

/// Whether `output` is the file `input`, under any name. `None` is standard input.
pub fn overwrites(output: &Path, input: Option<&Path>) -> bool {
    // Opening a named pipe only to compare it would wait for, or take, its other end.
    let input = match input {
        Some(path) if !path.is_file() => return false,
        Some(path) => same_file::Handle::from_path(path),
        None => same_file::Handle::stdin(),
    };
    output.is_file()
        && input.is_ok_and(|a| same_file::Handle::from_path(output).is_ok_and(|b| a == b))
}

/// Fails if `writer` would replace the run's own problem, `input`, or any other.
pub fn spare(writer: &str, output: &Path, input: Option<&Path>) -> Result<(), String> {
    if overwrites(output, input) {
        return Err(format!("{writer} would overwrite the problem, {}", printable(output)));
    }
    spare_problems(writer, output)
}

/// Fails if `writer` would replace a problem.
pub fn spare_problems(writer: &str, output: &Path) -> Result<(), String> {
    if is_problem(output) {
        return Err(format!("{writer} would overwrite {}, which is a problem", printable(output)));
    }
    Ok(())
}

/// Fails if the folder that `flag` would fill is a file.
pub fn expect_folder(flag: &str, folder: &Path) -> Result<(), String> {
    if folder.exists() && !folder.is_dir() {
        return Err(format!("{flag} needs a folder, not {}", printable(folder)));
    }
    Ok(())
}

/// A problem is known by its contents or, since it may be malformed, by its name.
fn is_problem(path: &Path) -> bool {
    if !path.is_file() {
        return false;
    }
    let is_named =
        is_named_as_problem(path) || path.canonicalize().is_ok_and(|p| is_named_as_problem(&p));
    let mut opening = Vec::new();
    let read = |file: File| file.take(OPENING_BYTES as u64).read_to_end(&mut opening);
    if File::open(path).and_then(read).is_err() {
        return is_named;
    }
    let is_own = opening.first().is_none_or(u8::is_ascii_digit)
        || OWN_OPENINGS.iter().any(|own| opening.starts_with(own));
    !is_own && (is_named || opens_a_problem(opening))
}

fn opens_a_problem(opening: Vec<u8>) -> bool {
    let is_cut = opening.len() == OPENING_BYTES;
    let mut input = Input::new(Box::new(Cursor::new(opening)));
    let (format, text) = (input.format(), input.into_text());
    let text = text.trim_ascii_start();
    match format {
        Format::SmtLib => matches!(text.first(), Some(b'(' | b';')),
        Format::InToHyLo => text.starts_with(b"begin"),
        Format::Dimacs => {
            let mut lines = text.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii);
            let header = lines.find(|line| line.first().is_some_and(|&byte| byte != b'c'));
            header.map_or(is_cut, |line| {
                line.strip_prefix(b"p").is_some_and(|rest| rest.trim_ascii().starts_with(b"cnf"))
            })
        }
    }
}
