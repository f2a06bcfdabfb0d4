//! Answers. A `Model` and a `Core` have no public constructor, and the solver makes one only after
//! the checker has accepted the certificate.

use super::{Solver, Term, Value};
use crate::Error;
use std::fmt;

/// The answer to a query.
///
/// A verified answer cannot be forged:
///
/// ```compile_fail
/// let forged = sworn::Answer::Unsat(sworn::Core { names: vec![], assumptions: vec![] });
/// ```
#[derive(Debug)]
#[must_use]
pub enum Answer<'a> {
    /// The checker has verified a model.
    Sat(Model<'a>),
    /// The checker has verified that there is no model.
    Unsat(Core),
    /// There is no answer.
    Unknown(Reason),
}

/// A verified model. It borrows the solver, so the assertions cannot change under it.
pub struct Model<'a>(pub(super) &'a mut Solver);

impl Model<'_> {
    /// The value of any term, as the checker evaluates it.
    pub fn value(&mut self, term: &Term) -> Result<Value, Error> {
        self.0.value(term)
    }
}

impl fmt::Debug for Model<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Model").finish_non_exhaustive()
    }
}

/// Named assertions and assumptions that, with the unnamed assertions, are verified to have no
/// model.
#[derive(Clone, Debug)]
pub struct Core {
    pub(super) names: Vec<String>,
    pub(super) assumptions: Vec<usize>,
}

impl Core {
    /// The names of the assertions, in the order in which they were made.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// Indices into the query's assumptions, in increasing order.
    pub fn assumptions(&self) -> &[usize] {
        &self.assumptions
    }
}

/// Why a query has no answer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// It reached [`Config::timeout`](crate::Config::timeout).
    Timeout,
    /// It reached [`Config::memory_bytes`](crate::Config::memory_bytes).
    Memory,
    /// An [`Interrupter`](crate::Interrupter) ended it.
    Interrupted,
    /// The solver cannot decide the problem, for the reason given.
    Incomplete(String),
}
