//! The kinds of argument that several subcommands take.

use clap::builder::{PathBufValueParser, TypedValueParser};
use std::path::{Path, PathBuf};
use std::time::Duration;

pub fn seconds(text: &str) -> Result<Duration, String> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or_else(|| "expected a number of seconds, such as 10 or 0.5".into())
}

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
