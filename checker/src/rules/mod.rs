//! The rules that derive clauses. The invariant: a clause at the valid level is true in every
//! model, one at a scope's level follows from the untracked assertions up to that scope, and those
//! at the query level can all be true in a model of the query if it has any.

mod assume;
mod axiom;
mod clauses;
mod congruence;
mod farkas;
mod invariance;
mod linear;
mod naming;
mod necessitation;
mod resolve;
mod symmetry;
mod unsat;

use crate::error::Result;
use crate::logic::{Level, Literal, Sort, Term};
use crate::tables::{Marks, Slots};
use sworn_format::Ids;

/// What the certificate has established so far, and each rule's working space.
pub struct Proof {
    pub sorts: Slots<Sort>,
    /// Each term, with its literal if it is `Bool`.
    terms: Slots<(Term, Option<Literal>)>,
    pub clauses: clauses::Clauses,
    /// The clause of the record being checked.
    clause: Vec<Literal>,
    /// A set of literals, which each rule that uses it empties first.
    marked: Marks,
    /// The arguments of the term being built.
    args: Vec<Term>,
    classes: congruence::Classes,
    sum: farkas::Sum,
    forms: linear::Forms,
    symmetries: symmetry::Symmetries,
}

impl Proof {
    pub fn new() -> Proof {
        Proof {
            sorts: Slots::new("a sort slot is empty"),
            terms: Slots::new("a term slot is empty"),
            clauses: clauses::Clauses::new(),
            clause: Vec::new(),
            marked: Marks::default(),
            args: Vec::new(),
            classes: Default::default(),
            sum: Default::default(),
            forms: Default::default(),
            symmetries: Default::default(),
        }
    }

    pub fn delete(&mut self, clauses: Ids, terms: Ids) {
        clauses.for_each(|slot| self.clauses.remove(slot));
        for slot in terms {
            self.terms.take(slot);
        }
    }

    /// Forgets what held for the answered query alone.
    pub fn end_query(&mut self) {
        self.clauses.drop_above(Level(Level::QUERY.0 - 1));
        self.symmetries = Default::default();
    }

    #[inline]
    fn term_in(&self, slot: u32) -> Result<Term> {
        Ok(self.terms.get(slot)?.0)
    }

    /// Makes the written literals the current clause.
    #[inline]
    fn read_clause(&mut self, written: Ids) -> Result<()> {
        self.clause.clear();
        for code in written {
            let literal = self.terms.get(code / 2)?.1.ok_or("a literal is not Boolean")?;
            self.clause.push(literal.is(code % 2 == 0));
        }
        Ok(())
    }

    /// Accepts the current clause.
    #[inline]
    fn conclude(&mut self, slot: u32, level: Level) -> Result<()> {
        self.clauses.insert(slot, &self.clause, level)
    }
}
