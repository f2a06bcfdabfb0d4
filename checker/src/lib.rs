//! The independent checker of Sworn certificates.
//!
//! It reads the user's own problem (SMT-LIB, DIMACS or InToHyLo) and accepts an answer only if
//! the certificate proves it by the rules of `docs/proof-format.md`. It shares nothing with the
//! solver but the record types.
//!
//! The code reads in this order: `logic` (sorts, terms, numbers), `read` (the problem),
//! `session` (queries and records in turn), `rules` (clauses, for `unsat`) and `model` (for `sat`).

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod command_line;
mod error;
mod limits;
mod logic;
mod model;
mod read;
mod rules;
mod session;
mod tables;

pub use command_line::run;
pub use error::Error;
use error::{Result, require};
use logic::*;
use std::io::Read;
use tables::{interner::Interner, marks::Marks, slots::Slots};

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
    assumptions: Vec<u32>,
}

impl Core {
    /// The positions of the tracked assertions, in increasing order.
    pub fn tracked(&self) -> &[u32] {
        &self.tracked
    }

    /// Indices into the query's assumptions, in increasing order.
    pub fn assumptions(&self) -> &[u32] {
        &self.assumptions
    }
}

/// The checker's reply to the command at `position`, which counts the commands before it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// The reply to a query.
    Verdict {
        /// The position of the query.
        position: u32,
        /// What has been verified.
        verdict: Verdict,
    },
    /// The reply to `get-value`.
    Values {
        /// The position of the command.
        position: u32,
        /// Each term's value in the verified model as SMT-LIB text, or why there is none.
        values: Result<Vec<String>, String>,
    },
    /// The reply to `get-assignment`.
    Assignment {
        /// The position of the command.
        position: u32,
        /// The name and value of each Boolean `:named` term in scope, or why there are none.
        values: Result<Vec<(String, bool)>, String>,
    },
}

/// Checks `certificate` against `problem` and returns one verdict for each query.
///
/// ```
/// use sworn_checker::{Verdict, check};
/// use sworn_format::{Encoder, Model, Record, header};
///
/// let mut certificate = header();
/// for record in [Record::Sat { query: 1, model: Model::default() }, Record::End] {
///     Encoder::default().encode(record, &mut certificate);
/// }
///
/// let verdicts = check("(assert (< 1 2)) (check-sat)".as_bytes(), &certificate[..])?;
/// assert_eq!(verdicts, [Verdict::Sat]);
///
/// let error = check("(assert (< 2 1)) (check-sat)".as_bytes(), &certificate[..]).unwrap_err();
/// assert!(error.is_rejection());
/// # Ok::<(), sworn_checker::Error>(())
/// ```
pub fn check(mut problem: impl Read, mut certificate: impl Read) -> Result<Vec<Verdict>, Error> {
    Ok(session::verdicts(&mut problem, &mut certificate)?.0)
}

/// Like [`check`], but passes each reply to `listener` as soon as it is known.
///
/// It never waits for bytes beyond the command or record that it needs, so both readers may
/// follow a live conversation. It returns once both have ended, or at the first error.
pub fn check_with(
    mut problem: impl Read,
    mut certificate: impl Read,
    listener: &mut dyn FnMut(Event),
) -> Result<(), Error> {
    session::check(&mut problem, &mut certificate, listener).map(drop)
}
