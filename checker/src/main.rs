//! The `sworn-check` program.

#![forbid(unsafe_code)]

use std::io::{Write, stderr, stdout};
use std::path::Path;
use std::process::ExitCode;

const HELP: &str = "\
Checks a Sworn certificate against an SMT-LIB, DIMACS or InToHyLo problem.

Usage: sworn-check FILE CERT

Prints one line a query: `verified unsat`, `verified sat` or `unknown`.

Exit codes:
  0  every query is verified
  1  the certificate is rejected
  2  a file cannot be read, or the usage is wrong
  3  a query has no answer, or there is no query";

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let printed = match &arguments[..] {
        [problem, certificate] => {
            return sworn_checker::run(Path::new(problem), Path::new(certificate));
        }
        [flag] if flag == "--help" || flag == "-h" => writeln!(stdout(), "{HELP}").is_ok(),
        [flag] if flag == "--version" || flag == "-V" => {
            writeln!(stdout(), "sworn-check {}", env!("CARGO_PKG_VERSION")).is_ok()
        }
        _ => {
            let _ = writeln!(stderr(), "{HELP}");
            false
        }
    };
    ExitCode::from(if printed { 0 } else { 2 })
}
