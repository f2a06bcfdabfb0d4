//! The command line: a thin client of the library.

mod answer;
mod dialect;
mod fuzz;
mod generate;
mod sexp;
mod solve;

use clap::{Parser, Subcommand};
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

const EXAMPLES: &str = "\
Examples:
  sworn problem.smt2                   solve, check, then print the answer
  sworn                                hold a conversation on standard input
  sworn --proof p.cert problem.smt2    keep the certificate
  sworn check problem.smt2 p.cert      check it again later

Exit codes: 0 ran, 1 bad input, 2 bad usage, 3 the checker rejected an answer.";

/// An SMT solver whose every answer is checked.
#[derive(Parser)]
#[command(name = "sworn", version, after_help = EXAMPLES)]
#[command(args_conflicts_with_subcommands = true, args_override_self = true)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    solve: solve::Solve,
}

#[derive(Subcommand)]
enum Command {
    /// Test Sworn itself on generated scripts
    #[command(hide = true)]
    Fuzz(fuzz::Fuzz),
    /// Check a certificate against its problem, as sworn-check does
    Check {
        /// The problem, as it was given to the solver
        problem: PathBuf,
        /// The certificate that --proof wrote
        certificate: PathBuf,
    },
}

pub fn main() -> ExitCode {
    let arguments = Arguments::parse_from(dialect::translate(std::env::args_os()));
    match arguments.command {
        None => arguments.solve.run(),
        Some(Command::Fuzz(fuzz)) => fuzz.run(),
        Some(Command::Check { problem, certificate }) => sworn_checker::run(&problem, &certificate),
    }
}

/// Reports why the program ends. Standard error may itself be closed or full.
fn fail(code: u8, message: impl std::fmt::Display) -> ExitCode {
    _ = writeln!(std::io::stderr(), "sworn: {message}");
    ExitCode::from(code)
}
