//! The `sworn-check` program.

#![forbid(unsafe_code)]

use std::io::{Write, stderr, stdout};
use std::process::ExitCode;
use sworn_checker::run;

const HELP: &str = "\
Checks a Sworn certificate against an SMT-LIB, DIMACS or InToHyLo problem.

Usage: sworn-check FILE CERT

Prints one line a query: `verified unsat`, `verified sat` or `unknown`.

Exit codes:
  0  the whole file is read, and every query is verified
  1  the certificate is rejected
  2  a file cannot be read, or the usage is wrong
  3  a query has no answer, or there is no query
  4  a command is refused, so the lines printed are about a part of the file";

fn main() -> ExitCode {
    let text = match &Vec::from_iter(std::env::args_os().skip(1))[..] {
        [file, proof] if file != "--" => return run(file.as_ref(), proof.as_ref()),
        [f, file, proof] if f == "--" => return run(file.as_ref(), proof.as_ref()),
        [f] if f == "--help" || f == "-h" => HELP,
        [f] if f == "--version" || f == "-V" => concat!("sworn-check ", env!("CARGO_PKG_VERSION")),
        _ => {
            let _ = writeln!(stderr(), "{HELP}");
            return ExitCode::from(2);
        }
    };
    ExitCode::from(if writeln!(stdout(), "{text}").is_ok() { 0 } else { 2 })
}
