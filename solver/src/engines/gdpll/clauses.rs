//! The clauses, each listed with the leaves that it can belong to, and unit propagation on them.

use super::Gdpll;
use super::trail::Reason;
use crate::proof::Step;
use crate::sat::Lit;
use crate::theories::arithmetic::Column;

/// A clause and its proof. A tautology needs none.
#[derive(Clone)]
pub(super) struct Derived {
    pub(super) lits: Vec<Lit>,
    pub(super) step: Option<Step>,
}

pub(super) struct Clause {
    /// The first two are watched.
    pub(super) lits: Vec<Lit>,
    pub(super) step: Step,
    /// For a learned clause, the number of the last conflict that it took part in.
    pub(super) last_use: Option<u64>,
}

impl Clause {
    pub(super) fn given(lits: &[Lit], step: Step) -> Clause {
        Clause { lits: lits.to_vec(), step, last_use: None }
    }

    pub(super) fn derived(&self) -> Derived {
        Derived { lits: self.lits.clone(), step: Some(self.step) }
    }
}

#[derive(Default)]
pub(super) struct Clauses {
    pub(super) list: Vec<Clause>,
    /// By literal: the clauses that watch it.
    watches: Vec<Vec<usize>>,
    /// By leaf: the clauses with an atom that belongs to it. A clause falls to an earlier leaf than its
    /// last when propagation makes the later atoms false.
    owned: Vec<Vec<usize>>,
}

impl Clauses {
    pub(super) fn owned(&self, leaf: Column) -> &[usize] {
        &self.owned[leaf.index()]
    }
}

impl Gdpll<'_, '_> {
    /// Lists and watches every clause afresh, at level 0.
    pub(super) fn index_clauses(&mut self) {
        self.variables.reset_owners();
        self.trail.lits.iter().for_each(|unit| self.variables.revive(unit.var()));
        self.trail.propagated = 0;
        self.clauses.watches.iter_mut().for_each(Vec::clear);
        self.clauses.owned = vec![Vec::new(); self.values.len()];
        (0..self.clauses.list.len()).for_each(|clause| self.index_clause(clause));
    }

    pub(super) fn index_clause(&mut self, clause: usize) {
        let Clauses { list, watches, owned } = &mut self.clauses;
        let lits = &list[clause].lits;
        self.steps += lits.len() as u64;
        lits.iter().for_each(|lit| self.variables.revive(lit.var()));
        let owners = lits.iter().filter_map(|lit| self.variables.owner(lit.var()));
        for leaf in owners {
            if owned[leaf.index()].last() != Some(&clause) {
                owned[leaf.index()].push(clause);
            }
        }
        if let [first, second, ..] = lits[..] {
            watches.resize(2 * self.variables.count(), Vec::new());
            watches[first.index()].push(clause);
            watches[second.index()].push(clause);
        }
    }

    /// Gives a clause that is false, if it finds one.
    pub(super) fn propagate(&mut self) -> Option<usize> {
        while let Some(&lit) = self.trail.lits.get(self.trail.propagated) {
            self.trail.propagated += 1;
            let Some(watchers) = self.clauses.watches.get_mut((!lit).index()) else { continue };
            let (mut watchers, mut conflict) = (std::mem::take(watchers), None);
            self.steps += watchers.len() as u64;
            watchers
                .retain(|&clause| conflict.is_some() || self.visit(clause, !lit, &mut conflict));
            self.clauses.watches[(!lit).index()] = watchers;
            if conflict.is_some() {
                return conflict;
            }
        }
        None
    }

    /// Returns whether the clause still watches the literal that became false.
    #[inline]
    fn visit(&mut self, clause: usize, falsified: Lit, conflict: &mut Option<usize>) -> bool {
        let lits = &mut self.clauses.list[clause].lits;
        if lits[0] == falsified {
            lits.swap(0, 1);
        }
        let other = lits[0];
        if self.trail.is_true(other) {
            return true;
        }
        if let Some(open) = (2..lits.len()).find(|&index| !self.trail.is_true(!lits[index])) {
            lits.swap(1, open);
            self.clauses.watches[lits[1].index()].push(clause);
            return false;
        }
        if self.trail.is_unassigned(other) {
            self.assign(other, Reason::Clause(clause));
        } else {
            *conflict = Some(clause);
        }
        true
    }

    /// Derives the one literal of a clause that is not false at level 0.
    pub(super) fn derive_unit(&mut self, unit: Lit, clause: usize) -> Step {
        let Clause { lits, step, .. } = &self.clauses.list[clause];
        let units = lits.iter().filter(|&&lit| lit != unit);
        let units = units.filter_map(|lit| match self.trail.reason(lit.var()) {
            Reason::Unit(step) => Some(step),
            _ => None,
        });
        let antecedents: Vec<Step> = units.chain([*step]).collect();
        self.env.log.resolve_now(self.env.terms, [self.variables.prop(unit)], &antecedents)
    }
}
