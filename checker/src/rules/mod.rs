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

use crate::{Level, Literal, Marks, Result, Slots, Sort, Term};
use sworn_format::{Chain, Ids};

/// What the certificate has established so far, and each rule's working space.
#[derive(Default)]
pub struct Proof {
    sorts: Slots<Sort>,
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
    pub fn delete(&mut self, clauses: Ids, terms: Ids) {
        clauses.for_each(|slot| self.clauses.remove(slot));
        terms.for_each(|slot| _ = self.terms.take(slot));
    }

    /// Forgets what held for the answered query alone.
    pub fn end_query(&mut self) {
        self.clauses.drop_above(Level(Level::QUERY.0 - 1));
        self.symmetries.steps.clear();
    }

    pub fn sort_in(&self, slot: u32) -> Result<Sort> {
        self.sorts.get(slot).ok_or("a sort slot is empty")
    }

    fn term_in(&self, slot: u32) -> Result<Term> {
        Ok(self.terms.get(slot).ok_or("a term slot is empty")?.0)
    }

    /// Accepts the written clause at the level that `rule` gives it.
    pub fn derive<Rule>(&mut self, slot: u32, written: Chain, rule: Rule) -> Result<()>
    where
        Rule: FnOnce(&mut Proof) -> Result<Level>,
    {
        self.clause.clear();
        for code in written.after(0) {
            let (_, literal) = self.terms.get(code / 2).ok_or("a term slot is empty")?;
            self.clause.push(literal.ok_or("a literal is not Boolean")?.is(code % 2 == 0));
        }
        let level = rule(self)?;
        self.clauses.insert(slot, &self.clause, level)
    }
}
