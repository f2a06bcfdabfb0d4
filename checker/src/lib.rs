//! The independent checker of Sworn certificates.
//!
//! It reads the user's own problem (SMT-LIB, DIMACS or InToHyLo) and accepts an answer only if
//! the certificate proves it by the rules of `docs/proof-format.md`. It shares nothing with the
//! solver but the record types.
//!
//! The code reads in this order: `logic` (sorts, terms, numbers), `read` (the problem),
//! `session` (queries and records in turn), `rules` (clauses, for `unsat`) and `model` (for `sat`).
//! What belongs to one logic alone is in `theories`.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod collector;
mod command_line;
mod error;
mod limits;
mod logic;
mod model;
mod prelude;
mod read;
mod rules;
mod session;
mod tables;
mod theories;

#[doc(hidden)]
pub use command_line::run;
pub use error::Error;
use std::{fmt, io::Read};

/// What the certificate establishes about one query.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// A model makes every assertion in scope and every assumption true.
    Sat,
    /// The core and the untracked assertions in scope have no model.
    Unsat(Core),
    /// The certificate gives no answer.
    Unknown,
}

/// The tracked assertions and the assumptions that a refutation rests on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Core {
    tracked: Vec<u32>,
    assumptions: Vec<usize>,
}

impl Core {
    /// The positions of the tracked assertions, in increasing order.
    pub fn tracked(&self) -> &[u32] {
        &self.tracked
    }

    /// Indices into the query's assumptions, in increasing order.
    pub fn assumptions(&self) -> &[usize] {
        &self.assumptions
    }
}

/// The checker's reply to the command at `position`, which counts the commands before it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// The reply to a query.
    #[non_exhaustive]
    Verdict {
        /// The position of the query.
        position: u32,
        /// What has been verified.
        verdict: Verdict,
    },
    /// The reply to `get-value` or `eval`.
    #[non_exhaustive]
    Values {
        /// The position of the command.
        position: u32,
        /// Each term's value in the verified model as SMT-LIB text, or why there is none.
        values: Result<Vec<String>, String>,
    },
    /// The reply to `get-assignment`.
    #[non_exhaustive]
    Assignment {
        /// The position of the command.
        position: u32,
        /// The name and value of each Boolean `:named` term in scope, or why there are none.
        values: Result<Vec<(String, bool)>, String>,
    },
    /// A [`Refusal`]. If the command has a reply of another kind, that reply comes next.
    #[non_exhaustive]
    Refused {
        /// The position of the command.
        position: u32,
        /// The line on which it starts, counted from 1.
        line: u64,
        /// Why it is refused.
        cause: String,
    },
}

/// A command that is malformed, ill-sorted, unsupported or over a limit, and so has no effect. The
/// header of a DIMACS file is refused, at position 0, if it states another number of clauses.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Refusal {
    /// The position of the command.
    pub position: u32,
    /// The line on which it starts, counted from 1.
    pub line: u64,
    /// Why it is refused.
    pub cause: String,
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.cause)
    }
}

/// What an accepted certificate establishes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// One verdict for each query, in order. A problem with no query has none.
    pub verdicts: Vec<Verdict>,
    /// The position of each of the `refusals`.
    pub refused: Vec<u32>,
    /// The verdicts are about the script without these commands, which may not be what its author
    /// meant.
    pub refusals: Vec<Refusal>,
}

impl Report {
    /// Whether the whole file was read, it has a query, and every query has a verified answer.
    /// This is when `sworn-check` exits with 0.
    pub fn is_wholly_verified(&self) -> bool {
        let is_answered = !self.verdicts.is_empty() && !self.verdicts.contains(&Verdict::Unknown);
        is_answered && self.refusals.is_empty()
    }
}

/// Checks the whole of `certificate` against `problem`. Neither reader needs a buffer.
///
/// ```no_run
/// use std::fs::File;
/// use sworn_checker::{Verdict, check};
///
/// let report = check(File::open("p.smt2")?, File::open("p.cert")?)?;
/// assert!(report.is_wholly_verified() && matches!(report.verdicts[..], [Verdict::Unsat(_)]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn check(problem: impl Read, certificate: impl Read) -> Result<Report, Error> {
    let mut report = Report { verdicts: Vec::new(), refused: Vec::new(), refusals: Vec::new() };
    check_with(problem, certificate, |event| match event {
        Event::Verdict { verdict, .. } => report.verdicts.push(verdict),
        Event::Refused { position, line, cause } => {
            report.refused.push(position);
            report.refusals.push(Refusal { position, line, cause });
        }
        Event::Values { .. } | Event::Assignment { .. } => {}
    })?;
    Ok(report)
}

/// Like [`check`], but passes each reply to `listener` as soon as it is known.
///
/// It reads the certificate's header first. After that it never waits for bytes beyond the command
/// or record that it needs, so both readers may follow a live conversation. It returns once both
/// have ended, or at the first error, which takes nothing from the replies before it. A listener
/// should ignore an event that it does not know.
pub fn check_with(
    mut problem: impl Read,
    mut certificate: impl Read,
    mut listener: impl FnMut(Event),
) -> Result<(), Error> {
    session::check(&mut problem, &mut certificate, &mut listener)
}
