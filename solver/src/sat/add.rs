//! Adds clauses: at the root from the encoder, and at any level from the theories.

use super::arena::{ClauseRef, Flag};
use super::{Basis, Lemma, Lit, Reason, Sat, Theories};
use crate::env::Env;
use crate::proof::Step;
use std::cmp::Reverse;
use std::collections::VecDeque;

/// Lemmas that wait until no theory is at work, because adding one may backtrack.
#[derive(Default)]
pub(super) struct Queue {
    lits: VecDeque<Lit>,
    /// Each lemma's length and step, and whether it may be forgotten.
    lemmas: VecDeque<(usize, Step, bool)>,
    /// The clause being added.
    clause: Vec<Lit>,
}

impl Queue {
    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.lemmas.is_empty()
    }

    pub(super) fn push(&mut self, lits: &[Lit], step: Step, forgettable: bool) {
        self.lits.extend(lits);
        self.lemmas.push_back((lits.len(), step, forgettable));
    }

    pub(super) fn clear(&mut self) {
        self.lits.clear();
        self.lemmas.clear();
    }
}

impl Sat {
    /// Adds a clause for as long as the current scope lasts. Nothing may be decided. `step` is
    /// deferred, and derives the meanings of `lits`.
    pub fn add_clause(&mut self, lits: &[Lit], step: Step, env: &mut Env) {
        debug_assert!(self.level() == 0 && self.settled == self.trail.len());
        lits.iter().for_each(|lit| self.mention(lit.var()));
        let mut clause = std::mem::take(&mut self.queue.clause);
        clause.clear();
        clause.extend_from_slice(lits);
        if let Some(basis) = self.simplify_new(&mut clause, step, env) {
            self.attach_new(&clause, basis);
        }
        self.queue.clause = clause;
    }

    /// Queues a valid clause, which may be called at any level. `step` is deferred.
    pub fn queue_clause(&mut self, lits: &[Lit], step: Step, forgettable: bool) {
        lits.iter().for_each(|lit| self.mention(lit.var()));
        self.queue.push(lits, step, forgettable);
    }

    pub fn queue_lemma(&mut self, lemma: &Lemma, forgettable: bool, env: &mut Env) {
        let step = env.log.lemma(lemma.lits.iter().map(|&lit| self.prop(lit)), lemma.witness());
        self.queue_clause(&lemma.lits, step, forgettable);
    }

    /// Adds queued lemmas up to the first that is false, and gives that one.
    #[inline]
    pub(super) fn take_queued(
        &mut self,
        theories: &mut Theories,
        env: &mut Env,
    ) -> Option<ClauseRef> {
        while let Some((length, step, forgettable)) = self.queue.lemmas.pop_front() {
            self.settle_units(theories, env);
            let mut clause = std::mem::take(&mut self.queue.clause);
            clause.clear();
            clause.extend(self.queue.lits.drain(..length));
            self.narrate_clause("lemma", &clause, env);
            let basis = self.simplify_new(&mut clause, step, env);
            let conflict =
                basis.and_then(|basis| self.insert(&mut clause, basis, forgettable, theories));
            self.queue.clause = clause;
            if conflict.is_some() {
                return conflict;
            }
        }
        None
    }

    /// Adds a clause under any assignment, backtracking to where it would have propagated.
    fn insert(
        &mut self,
        lits: &mut [Lit],
        basis: Basis,
        forgettable: bool,
        theories: &mut Theories,
    ) -> Option<ClauseRef> {
        if lits.len() < 2 {
            self.backtrack(0, theories);
            self.attach_new(lits, basis);
            return None;
        }
        let falsified_at = |sat: &Sat, lit: Lit| {
            if sat.is_false(lit) { sat.level_of(lit.var()) } else { u32::MAX }
        };
        lits.sort_by_key(|&lit| Reverse(falsified_at(self, lit)));
        let clause = self.attach_new(lits, basis)?;
        self.arena.set(clause, Flag::Learned, forgettable);
        self.arena.set(clause, Flag::Used, true);
        self.arena.set_glue(clause, lits.len() as u32);
        let (first, second) = (falsified_at(self, lits[0]), falsified_at(self, lits[1]));
        if second == u32::MAX || self.is_true(lits[0]) && self.level_of(lits[0].var()) <= second {
            return None;
        }
        self.backtrack(second, theories);
        if first == second {
            return Some(clause);
        }
        self.assign(lits[0], Reason::clause(clause));
        None
    }

    /// Drops repeats and literals that are false at the root. `None` if the clause is not needed.
    fn simplify_new(&mut self, lits: &mut Vec<Lit>, step: Step, env: &mut Env) -> Option<Basis> {
        if self.is_refuted() || lits.iter().any(|&lit| self.is_fixed(lit)) {
            return None;
        }
        if self.drop_repeats(lits) {
            return None;
        }
        let scope = self.scopes.depth();
        if lits.len() > 1 && !lits.iter().any(|&lit| self.is_fixed(!lit)) {
            return Some(Basis { step, scope });
        }
        let has_unit = |lit: Lit| self.is_fixed(!lit);
        let units = lits.iter().filter(|&&lit| has_unit(lit));
        let units = units.map(|lit| self.units[lit.var().index()].step);
        let open = lits.iter().filter(|&&lit| !has_unit(lit)).map(|&lit| self.prop(lit));
        let step = env.log.strengthen(open, units, step);
        lits.retain(|&lit| !has_unit(lit));
        Some(Basis { step, scope })
    }

    /// Keeps the order of the literals. Returns whether the clause is a tautology.
    fn drop_repeats(&mut self, lits: &mut Vec<Lit>) -> bool {
        use super::analyse::Mark;
        let marks = &mut self.analysis.marks;
        let mut tautology = false;
        lits.retain(|&lit| {
            let mark = if lit.is_negated() { Mark::Removable } else { Mark::Seen };
            let old = std::mem::replace(&mut marks[lit.var().index()], mark);
            tautology |= old != Mark::Unseen && old != mark;
            old == Mark::Unseen
        });
        lits.iter().for_each(|lit| marks[lit.var().index()] = Mark::Unseen);
        tautology
    }

    pub(super) fn attach_new(&mut self, lits: &[Lit], basis: Basis) -> Option<ClauseRef> {
        match *lits {
            [] => self.refuted = Some(basis),
            [unit] => self.assign_unit(unit, basis),
            _ => {
                let clause = self.arena.add(lits, basis.step, basis.scope);
                self.watch(clause);
                return Some(clause);
            }
        }
        None
    }
}
