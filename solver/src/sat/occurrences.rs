//! The workbench of subsumption and elimination: the innermost scope's clauses that are not
//! learned, listed by literal and kept free of root literals.
//!
//! New units are not propagated through the watches meanwhile. The search does that afterwards.

use super::arena::{ClauseRef, Flag};
use super::{Basis, Lit, Sat, Var};
use crate::env::Env;
use std::collections::VecDeque;

pub(super) struct Occurrences {
    /// By literal. Garbage is dropped when a list is next read.
    lists: Vec<Vec<ClauseRef>>,
    /// By literal: scratch marks, all false between uses.
    pub(super) marks: Vec<bool>,
    /// By variable: whether its clauses changed since it was last tried for elimination.
    pub(super) touched: Vec<bool>,
    /// Clauses that are yet to be tried as subsumers.
    pub(super) fresh: VecDeque<ClauseRef>,
    /// The root literals before this position occur in no listed clause.
    cleaned: usize,
    /// Literals that may still be visited.
    pub(super) budget: i64,
    lits: Vec<Lit>,
}

impl Occurrences {
    pub(super) fn mark(&mut self, lits: &[Lit], on: bool) {
        lits.iter().for_each(|lit| self.marks[lit.index()] = on);
    }

    pub(super) fn touch(&mut self, lits: &[Lit]) {
        lits.iter().for_each(|lit| self.touched[lit.var().index()] = true);
    }

    /// Frees the lists of a variable whose clauses are all garbage.
    pub(super) fn discard(&mut self, var: Var) {
        [true, false].into_iter().for_each(|value| self.lists[var.lit(value).index()] = Vec::new());
    }

    /// An upper bound on the clauses that hold `lit`.
    pub(super) fn count(&self, lit: Lit) -> usize {
        self.lists[lit.index()].len()
    }
}

impl Sat {
    pub(super) fn list_occurrences(&mut self, budget: i64, env: &mut Env) -> Occurrences {
        let mut occurrences = Occurrences {
            lists: vec![Vec::new(); self.values.len()],
            marks: vec![false; self.values.len()],
            touched: vec![true; self.var_count()],
            fresh: VecDeque::new(),
            cleaned: 0,
            budget,
            lits: Vec::new(),
        };
        for clause in self.arena.live_from(self.scopes.first_clause()) {
            if !self.arena.has(clause, Flag::Learned) {
                self.list(clause, &mut occurrences);
            }
        }
        self.clean(&mut occurrences, env);
        occurrences
    }

    fn list(&self, clause: ClauseRef, occurrences: &mut Occurrences) {
        self.arena.lits(clause).iter().for_each(|lit| occurrences.lists[lit.index()].push(clause));
        if !self.arena.has(clause, Flag::Tried) {
            occurrences.fresh.push_back(clause);
        }
    }

    /// The live clauses that hold `lit`.
    pub(super) fn holding<'a>(
        &self,
        lit: Lit,
        occurrences: &'a mut Occurrences,
    ) -> &'a [ClauseRef] {
        let list = &mut occurrences.lists[lit.index()];
        occurrences.budget -= list.len() as i64;
        list.retain(|&clause| !self.arena.has(clause, Flag::Garbage));
        list
    }

    /// Removes the clauses that new units satisfy, and the literals that they refute.
    pub(super) fn clean(&mut self, occurrences: &mut Occurrences, env: &mut Env) {
        while let Some(&unit) = self.trail.get(occurrences.cleaned) {
            occurrences.cleaned += 1;
            for lit in [unit, !unit] {
                for clause in std::mem::take(&mut occurrences.lists[lit.index()]) {
                    if !self.arena.has(clause, Flag::Garbage) {
                        self.add_resolvent(&[clause], lit, occurrences, env);
                        self.remove(clause, occurrences, env);
                    }
                }
            }
        }
    }

    pub(super) fn remove(
        &mut self,
        clause: ClauseRef,
        occurrences: &mut Occurrences,
        env: &mut Env,
    ) {
        occurrences.touch(self.arena.lits(clause));
        self.forget(clause, env);
    }

    /// Adds the resolvent on `pivot` of two clauses, or of one clause and a unit, less its false
    /// literals. It must not be a tautology.
    pub(super) fn add_resolvent(
        &mut self,
        parents: &[ClauseRef],
        pivot: Lit,
        occurrences: &mut Occurrences,
        env: &mut Env,
    ) {
        let all = || parents.iter().flat_map(|&parent| self.arena.lits(parent)).copied();
        if self.is_refuted() || all().any(|lit| self.is_true(lit)) {
            return;
        }
        let mut lits = std::mem::take(&mut occurrences.lits);
        lits.clear();
        let antecedents = &mut self.analysis.antecedents;
        antecedents.clear();
        for &lit in parents.iter().flat_map(|&parent| self.arena.lits(parent)) {
            if self.values[lit.index()] < 0 {
                antecedents.push(self.units[lit.var().index()].step);
            } else if lit.var() != pivot.var() && !occurrences.marks[lit.index()] {
                occurrences.marks[lit.index()] = true;
                lits.push(lit);
            }
        }
        occurrences.mark(&lits, false);
        antecedents.extend(parents.iter().map(|&parent| self.arena.step(parent)));
        let props = lits.iter().map(|&lit| self.prop(lit));
        let step = env.log.resolve_now(env.terms, props, &self.analysis.antecedents);
        if let Some(clause) = self.attach_new(&lits, Basis { step, scope: self.scopes.depth() }) {
            self.list(clause, occurrences);
        }
        occurrences.budget -= 4 * lits.len() as i64;
        occurrences.lits = lits;
    }
}
