//! The command line: a thin client of the library.

mod answer;
mod arguments;
mod batch;
mod cross;
mod dialect;
mod fuzz;
mod generate;
mod heap;
mod jobs;
mod outputs;
mod proof;
mod sexp;
mod solve;

use clap::{CommandFactory, Parser, Subcommand};
use std::ffi::OsString;
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;
use sworn::Error;
use sworn::unstable::exit;

const EXAMPLES: &str = "\
Examples:
  sworn problem.smt2                    solve, check, then print the answer
  sworn                                 hold a conversation on standard input
  sworn --proof p.cert problem.smt2     keep the certificate
  sworn check problem.smt2 p.cert       check it again later
  sworn proof show problem.smt2 p.cert  read it
  sworn --lrat p.lrat problem.cnf       solve DIMACS, and keep an LRAT proof
  sworn --model formula.intohylo        solve a modal formula, and print its model

With SWORN_EVIDENCE=DIR, each run also stores its problem and its certificate in DIR.

Exit codes: 0 ran, 1 bad input, 2 bad usage, 3 the checker rejected an answer;
for DIMACS, 10 satisfiable and 20 unsatisfiable.";

const CHECK_EXIT_CODES: &str = "\
Exit codes: 0 every query is verified, 1 the certificate is rejected, 2 a file cannot be read,
or bad usage, 3 a query has no answer, or there is no query, 4 a part of FILE is refused, so the
verdicts are not about all of it.";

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
    /// Solve and certify many files, each in its own process, and report for CI
    Batch(batch::Batch),
    /// Run other solvers on the same problems, and prove which answers and models are wrong
    Cross(cross::Cross),
    /// Test Sworn itself on generated scripts
    #[command(hide = true)]
    Fuzz(fuzz::Fuzz),
    /// Check a certificate against its problem, as sworn-check does
    #[command(after_help = CHECK_EXIT_CODES)]
    Check {
        /// The problem, as it was given to the solver
        #[arg(value_name = "FILE")]
        problem: PathBuf,
        /// The certificate that --proof wrote
        #[arg(value_name = "CERT")]
        certificate: PathBuf,
    },
    /// Show, count or trim a certificate
    #[command(subcommand, after_help = proof::EXAMPLES)]
    Proof(proof::Proof),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(sworn completions bash)")]
    Completions {
        /// The shell that will load it
        shell: clap_complete::Shell,
    },
}

impl Arguments {
    /// The commonest call, `sworn FILE`, skips the parser, which takes a tenth of a short run.
    fn plain(words: &[OsString]) -> Option<Arguments> {
        let [_, file] = words else { return None };
        let is_path = |word: &str| word.contains(['.', '/']) && !word.starts_with('-');
        let solve = solve::Solve::of(file.to_str().filter(|word| is_path(word))?.into());
        Some(Arguments { command: None, solve })
    }
}

pub fn main() -> ExitCode {
    let words = dialect::translate(std::env::args_os());
    let arguments = Arguments::plain(&words).unwrap_or_else(|| Arguments::parse_from(words));
    match arguments.command {
        None => arguments.solve.run(),
        Some(Command::Batch(batch)) => batch.run(),
        Some(Command::Cross(cross)) => cross.run(),
        Some(Command::Fuzz(fuzz)) => fuzz.run(),
        Some(Command::Check { problem, certificate }) => sworn_checker::run(&problem, &certificate),
        Some(Command::Proof(proof)) => proof.run(),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "sworn", &mut script);
            print(&script)
        }
    }
}

fn print(text: &[u8]) -> ExitCode {
    let written = std::io::stdout().write_all(text).map_err(Error::Output);
    written.map_or_else(fail_with, |()| ExitCode::SUCCESS)
}

fn fail_with(error: Error) -> ExitCode {
    fail(if let Error::Rejected(_) = error { exit::REJECTED } else { exit::BAD_INPUT }, error)
}

/// Reports why the program ends. Standard error may itself be closed or full.
fn fail(code: u8, message: impl std::fmt::Display) -> ExitCode {
    _ = writeln!(std::io::stderr(), "sworn: {message}");
    ExitCode::from(code)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_plain_call_is_read_as_the_parser_would() {
        let words = ["sworn", "a.smt2"].map(OsString::from);
        assert_eq!(Arguments::plain(&words).unwrap().solve, Arguments::parse_from(words).solve);
        for word in ["batch", "help", "-", "--timeout=0.5", ""] {
            assert!(Arguments::plain(&["sworn", word].map(OsString::from)).is_none(), "{word}");
        }
    }
}
