//! Problem files: where they are, and the little that the tools need to know of their contents.

use crate::cli::answer::Answer;
use crate::cli::sexp;
use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::io;
use std::path::{Component, Path, PathBuf};
use sworn::unstable::{Format, Input};
use walkdir::WalkDir;

const EXTENSIONS: [&str; 4] = ["smt2", "cnf", "dimacs", "intohylo"];

pub fn is_named_as_problem(path: &Path) -> bool {
    path.extension().is_some_and(|own| EXTENSIONS.iter().any(|e| own.eq_ignore_ascii_case(e)))
}

/// The named files, and the problems at any depth in the named folders, in order and once each.
pub fn find(paths: &[PathBuf]) -> io::Result<Vec<PathBuf>> {
    let mut found = BTreeSet::<PathBuf>::new();
    for entry in paths.iter().flat_map(|path| WalkDir::new(path).follow_links(true)) {
        let path = match entry {
            Ok(entry) if entry.file_type().is_dir() => continue,
            Ok(entry) if entry.depth() == 0 || is_named_as_problem(entry.path()) => {
                entry.into_path()
            }
            Ok(_) => continue,
            // A link back to a folder that is being read adds nothing.
            Err(error) if error.loop_ancestor().is_some() => continue,
            Err(error) => match error.path() {
                // A broken link costs its own result, like any file that cannot be read.
                Some(path) if error.depth() > 0 && is_named_as_problem(path) => path.to_owned(),
                Some(path) if error.depth() > 0 && path.is_symlink() && !path.exists() => continue,
                _ => return Err(io::Error::other(printable(error.to_string()))),
            },
        };
        found.insert(path.components().filter(|part| *part != Component::CurDir).collect());
    }
    if found.is_empty() {
        return Err(io::Error::other(format!("found no .{} file", EXTENSIONS.join(" or ."))));
    }
    Ok(found.into_iter().collect())
}

/// Text that is safe on a terminal and legal in XML. Control characters and bytes that are not
/// UTF-8 become escapes such as `\x1b`, so that two odd names stay different.
pub fn printable(text: impl AsRef<OsStr>) -> String {
    let escaped = |bytes: &[u8]| bytes.iter().map(|b| format!("\\x{b:02x}")).collect::<String>();
    let mut result = String::new();
    for chunk in text.as_ref().as_encoded_bytes().utf8_chunks() {
        for character in chunk.valid().chars() {
            if character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}') {
                result += &escaped(character.to_string().as_bytes());
            } else {
                result.push(character);
            }
        }
        result += &escaped(chunk.invalid());
    }
    result
}

/// Bytes that are not UTF-8 are read as Latin-1, which keeps different names different.
pub fn text_of(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes)
        .unwrap_or_else(|error| error.into_bytes().into_iter().map(char::from).collect())
}

pub struct Problem {
    pub text: String,
    pub format: Format,
}

impl Problem {
    pub fn new(bytes: &[u8]) -> Problem {
        let mut input = Input::new(Box::new(io::Cursor::new(bytes.to_vec())));
        Problem { format: input.format(), text: text_of(input.into_text()) }
    }

    /// The answers among a solver's replies to this problem.
    pub fn answers(&self, replies: &str) -> Vec<Answer> {
        match self.format {
            // By items, because a line of an echoed string is no answer.
            Format::SmtLib => sexp::items(replies).filter_map(Answer::parse).collect(),
            _ => Answer::all_in(replies),
        }
    }

    /// The commands of an SMT-LIB script, up to its `exit`.
    pub fn commands(&self) -> impl Iterator<Item = &str> {
        sexp::items(&self.text).take_while(|command| sexp::head(command) != "exit")
    }

    /// For each query, the `:status` given since the query before it.
    pub fn statuses(&self) -> Vec<Answer> {
        if self.format != Format::SmtLib {
            return vec![Answer::Unknown];
        }
        let (mut statuses, mut status) = (Vec::new(), None);
        for command in self.commands() {
            if sexp::is_query(command) {
                statuses.push(status.take().unwrap_or(Answer::Unknown));
            } else if sexp::head(command) == "set-info"
                && let [_, ":status", value] = sexp::elements(command).collect::<Vec<_>>()[..]
            {
                status = Answer::parse(value.trim_matches(['"', '|']));
            }
        }
        statuses
    }
}
