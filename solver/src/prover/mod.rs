//! Answers a script's queries: keeps its stack of assertions, runs the search, and writes each
//! answer to the certificate.

use crate::model::Model;
use crate::options::Options;
use crate::proof::Log;
use crate::stats::Stats;
use crate::stop::{Stop, Stopped};
use crate::terms::{Symbol, Term, Terms};
use sworn_format::Record;

#[derive(Clone, Copy, Debug)]
pub struct Assertion {
    pub term: Term,
    pub position: u32,
    /// Whether it can appear in a core.
    pub tracked: bool,
}

pub struct Query<'a> {
    pub position: u32,
    pub assumptions: &'a [Term],
    /// The declared symbols in scope, all of which a model interprets.
    pub symbols: &'a [Symbol],
    pub minimal_core: bool,
    /// An assertion in scope was refused, so a model proves nothing.
    pub tainted: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Core {
    /// The positions of tracked assertions.
    pub tracked: Vec<u32>,
    /// Indices into the query's assumptions.
    pub assumptions: Vec<u32>,
}

pub enum Outcome {
    Sat(Model),
    Unsat(Core),
    Unknown(Unknown),
}

/// Why a query has no answer.
#[derive(Clone, Debug)]
pub enum Unknown {
    Stopped(Stopped),
    Tainted,
    /// The chosen engine cannot take the problem, for this reason.
    Unsuited(String),
}

pub struct Prover {
    pub terms: Terms,
    pub options: Options,
    log: Log,
}

impl Prover {
    pub fn new(options: Options, log: Log, _stop: Stop) -> Prover {
        Prover { terms: Terms::default(), options, log }
    }

    pub fn assert(&mut self, _assertion: Assertion) {}

    pub fn push(&mut self, _count: u32) {}

    pub fn pop(&mut self, _count: u32) {}

    /// Drops all scopes and assertions, for both `reset` and `reset-assertions`.
    pub fn reset(&mut self) {}

    /// Answers a query. The answer's record has reached the sink when this returns.
    pub fn check(&mut self, query: &Query) -> Outcome {
        self.skip(query.position);
        Outcome::Unknown(Unknown::Unsuited("no search yet".into()))
    }

    /// Leaves a refused query without an answer.
    pub fn skip(&mut self, position: u32) {
        self.log.write(&Record::Unknown { query: position });
        self.log.flush();
    }

    /// Ends the certificate.
    pub fn finish(&mut self) {
        self.log.finish();
    }

    pub fn stats(&self) -> Stats {
        Stats::default()
    }
}
