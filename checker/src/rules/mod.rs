//! The rules that derive clauses. The invariant: a clause at the valid level is true in every
//! model, one at a scope's level follows from the untracked assertions up to that scope, and those
//! at the query level can all be true in a model of the query if it has any.

pub mod axiom;
mod clauses;
mod congruence;
mod invariance;
mod naming;
mod refutation;
mod resolve;
mod ring;
mod symmetry;

use crate::prelude::*;

/// What a term slot holds.
#[derive(Clone, Copy)]
struct Named {
    term: Term,
    /// Its literal, if it is `Bool` and closed.
    literal: Option<Literal>,
    is_closed: bool,
}

/// What the certificate has established so far, and each rule's working space.
#[derive(Default)]
pub struct Proof {
    sorts: Slots<Sort>,
    terms: Slots<Named>,
    pub clauses: clauses::Clauses,
    /// The clause of the record being checked.
    pub clause: Vec<Literal>,
    /// A set of literals, which each rule that uses it empties first.
    pub marked: Marks,
    /// The arguments of the term being built.
    args: Vec<Term>,
    classes: congruence::Classes,
    symmetries: symmetry::Symmetries,
    pub sum: arithmetic::farkas::Sum,
    pub forms: arithmetic::linear::Forms,
    pub circuits: bitvectors::blast::Circuits,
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

    fn named(&self, slot: u32) -> Result<Named> {
        self.terms.get(slot).ok_or("a term slot is empty")
    }

    /// The term in `slot`. No rule takes one with a free variable.
    pub fn term_in(&self, slot: u32) -> Result<Term> {
        let named = self.named(slot)?;
        require(named.is_closed, "a term has a free variable").and(Ok(named.term))
    }

    pub fn terms_in<All: FromIterator<Term>>(&self, slots: Ids) -> Result<All> {
        slots.map(|slot| self.term_in(slot)).collect()
    }

    fn literal_in(&self, slot: u32) -> Result<Literal> {
        self.named(slot)?.literal.ok_or("a literal is not Boolean, or has a free variable")
    }

    /// Shows the terms of the slots and the clauses.
    pub fn visit(&mut self, visit: Visit) {
        for named in self.terms.iter_mut() {
            visit(&mut named.term);
            named.literal.iter_mut().for_each(|literal| literal.visit(visit));
        }
        self.clauses.visit(visit);
    }

    /// Makes the written clause the one that the next rule checks.
    pub fn claim(&mut self, written: Chain) -> Result<&mut Proof> {
        self.clause.clear();
        for code in written.after(0) {
            self.clause.push(self.literal_in(code / 2)?.is(code % 2 == 0));
        }
        Ok(self)
    }

    /// Checks a record whose clause is valid.
    pub fn lemma(&mut self, terms: &mut Terms, record: Record) -> Result<()> {
        use Record::*;
        let (slot, checked) = match record {
            Axiom { slot, term, axiom } => (slot, self.axiom(terms, term, axiom)),
            Instance { slot, quantifier: q, terms: all } => (slot, self.instance(terms, q, all)),
            Gate { slot, clause } => (slot, self.claim(clause)?.gate(terms)),
            Blast { slot, clause, leaves } => (slot, self.claim(clause)?.blast(terms, leaves)),
            Acyclic { slot, clause } => (slot, self.claim(clause)?.acyclic(terms)),
            Congruence { slot, clause, steps } => {
                (slot, self.claim(clause)?.congruence(terms, steps))
            }
            Farkas { slot, clause, multipliers } => {
                (slot, self.claim(clause)?.farkas(terms, multipliers))
            }
            Ring { slot, clause, multipliers, leaves } => {
                (slot, self.claim(clause)?.ring(terms, multipliers, leaves))
            }
            Necessitation { slot, clause, premise } => {
                (slot, self.claim(clause)?.necessitation(terms, premise))
            }
            _ => unreachable!("the session checks the other records"),
        };
        checked.and_then(|()| self.clauses.insert(slot, &self.clause, Level::VALID))
    }
}
