//! Translates the flags that clients pass to z3, cvc5 and Yices into Sworn's own.

use super::jobs::is_named_as_problem;
use std::ffi::OsString;
use std::path::Path;

/// Flags that ask for what Sworn does anyway.
const IGNORED: &[&str] = &[
    "-in",
    "-smt2",
    "-dimacs",
    "-nw",
    "-i",
    "-m",
    "-q",
    "--quiet",
    "--incremental",
    "--interactive",
    "--no-interactive",
    "--produce-models",
    "--produce-assignments",
    "--produce-unsat-assumptions",
    "--smt2-model-format",
];

/// The flags whose values can look like z3's `key=value` parameters.
const TAKE_ANY_TEXT: &[&str] = &["--proof", "--lrat", "--technique"];

/// A foreign prefix, Sworn's flag for it, and whether the value is in milliseconds.
const RENAMED: &[(&str, &str, bool)] = &[
    ("-T:", "--total-timeout", false),
    ("--tlimit=", "--total-timeout", true),
    ("-t:", "--timeout", true),
    ("--tlimit-per=", "--timeout", true),
    ("timeout=", "--timeout", true),
    ("-memory:", "--memory", false),
    ("rlimit=", "--rlimit", false),
    ("smt.random_seed=", "--seed", false),
];

/// A subcommand's arguments are left as they are, and so is the value of a flag.
pub fn translate(arguments: impl Iterator<Item = OsString>) -> Vec<OsString> {
    let mut arguments = arguments.peekable();
    let mut own: Vec<OsString> = arguments.next().into_iter().collect();
    let is_subcommand = <super::Command as clap::Subcommand>::has_subcommand;
    if arguments.peek().and_then(|first| first.to_str()).is_some_and(is_subcommand) {
        own.extend(arguments.by_ref());
    }
    while let Some(argument) = arguments.next() {
        let text = argument.to_str().unwrap_or_default();
        let renamed = |&(prefix, flag, ms)| Some((flag, text.strip_prefix(prefix)?, ms));
        let is_value = own.last().is_some_and(|last| TAKE_ANY_TEXT.iter().any(|flag| last == flag));
        if is_value {
            own.push(argument);
        } else if text == "--" {
            own.push(argument);
            own.extend(arguments.by_ref());
        } else if let Some((flag, value, milliseconds)) = RENAMED.iter().find_map(renamed) {
            own.push(format!("{flag}={value}{}", if milliseconds { "e-3" } else { "" }).into());
        } else if text == "--lang" && arguments.next_if(|value| is_smt2(value.to_str())).is_some() {
        } else if text == "-version" {
            own.push("--version".into());
        } else if text.eq_ignore_ascii_case("smt.mbqi=false") {
            own.push("--patterns-only".into());
        } else if text == "-st" {
            own.push("--stats".into());
        } else if !is_ignored(text) {
            own.push(argument);
        }
    }
    own
}

fn is_smt2(language: Option<&str>) -> bool {
    language.is_some_and(|name| name.starts_with("smt2") || name.starts_with("smtlib"))
}

fn is_ignored(text: &str) -> bool {
    let is_key = |key: &str| {
        key.starts_with(|first: char| first.is_ascii_alphabetic())
            && key.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"._-".contains(&byte))
    };
    // A mistyped file name must not be taken for one of z3's `key=value` parameters.
    let is_parameter = text.split_once('=').is_some_and(|(key, _)| is_key(key))
        && !is_named_as_problem(Path::new(text))
        && !Path::new(text).exists();
    IGNORED.contains(&text)
        || text.starts_with("-v:")
        || is_smt2(text.strip_prefix("--lang="))
        || is_parameter
}
