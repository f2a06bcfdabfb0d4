//! The kinds of argument that several subcommands take.

use std::path::Path;
use std::time::Duration;

pub fn seconds(text: &str) -> Result<Duration, String> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or_else(|| "expected a number of seconds, such as 10 or 0.5".into())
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
