//! The problem as it stands at a query: what the certificate's answer is about.

use crate::prelude::*;

/// How long an assertion, a name or a clause lasts: until the level falls below this one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Level(pub u32);

impl Level {
    pub const VALID: Level = Level(0);
    /// Each open scope adds one to this.
    pub const BASE: Level = Level(1);
    pub const QUERY: Level = Level(u32::MAX);
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    SmtLib,
    /// Each assertion is an `or` of the clause's literals.
    Dimacs,
    Modal,
}

pub struct Assertion {
    pub position: u32,
    pub term: Term,
    pub level: Level,
    pub is_tracked: bool,
}

pub struct Problem {
    pub format: Format,
    pub terms: Terms,
    /// Those in scope, by increasing position and level.
    pub assertions: Vec<Assertion>,
    /// Those of the current query, or why the query was refused.
    pub assumptions: Result<Vec<Term>>,
    /// The level of the first refused assertion in scope, and what happened to it.
    pub taint: Option<(Level, String)>,
}

impl Problem {
    pub fn new(format: Format) -> Problem {
        let (assertions, assumptions) = (Vec::new(), Ok(Vec::new()));
        Problem { format, terms: Terms::new(), assertions, assumptions, taint: None }
    }

    /// Adds the next assertion of a format that has no commands.
    pub fn assert(&mut self, term: Term) {
        let position = self.assertions.len() as u32;
        self.assertions.push(Assertion { position, term, level: Level::BASE, is_tracked: false });
    }

    pub fn assertion(&self, position: u32) -> Result<&Assertion> {
        let index = self.assertions.binary_search_by_key(&position, |found| found.position);
        Ok(&self.assertions[index.or(Err("no assertion in scope has that position"))?])
    }

    pub fn assumptions(&self) -> Result<&[Term]> {
        self.assumptions.as_deref().or(Err("a refused query can only be answered `unknown`"))
    }

    pub fn drop_above(&mut self, level: Level) {
        while self.assertions.pop_if(|assertion| assertion.level > level).is_some() {}
        self.taint.take_if(|taint| taint.0 > level);
    }
}
