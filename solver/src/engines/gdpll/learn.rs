//! Learns from a false clause, by resolving away the propagated literals of its last level.
//!
//! If one Boolean decision or implication is left there, the clause asserts its opposite. If what
//! is left came from a leaf's value, the clause forbids that value, and only that level is undone.

use super::clauses::{Clause, Derived};
use super::trail::Reason;
use super::{ASSUMPTION_LEVEL, Gdpll};
use crate::proof::Step;
use crate::sat::{Lit, Refutation, Var};
use rustc_hash::FxHashSet;
use std::cmp::Reverse;

const DECAY: f64 = 0.95;
const RESCALE_ABOVE: f64 = 1e100;
const CONFLICTS_PER_DELETION: u64 = 64;

impl Gdpll<'_, '_> {
    /// Learns a clause and goes back, or finds that the assumptions are refuted.
    pub(super) fn learn(&mut self, conflict: Derived) -> Option<Refutation> {
        self.counts.gdpll_conflicts += 1;
        self.restarts.conflicts += 1;
        self.narrate("conflict", &conflict.lits);
        let level =
            conflict.lits.iter().map(|lit| self.trail.level_of(lit.var())).max().unwrap_or(0);
        self.backtrack(level);
        let (mut lits, step) = self.resolve(conflict, level);
        self.narrate("learn", &lits);
        self.temporaries.drain(..).for_each(|step| self.env.log.release(step));
        if self.counts.gdpll_conflicts.is_multiple_of(CONFLICTS_PER_DELETION) {
            self.env.log.delete_released();
        }
        if level <= ASSUMPTION_LEVEL {
            return Some(Refutation { failed: lits.iter().map(|&lit| !lit).collect(), step });
        }
        lits.sort_by_key(|lit| Reverse(self.trail.level_of(lit.var())));
        let (first, clause) = (lits[0], self.clauses.list.len());
        let second_level = lits.get(1).map_or(0, |lit| self.trail.level_of(lit.var()));
        let asserts =
            second_level < level && !matches!(self.trail.reason(first.var()), Reason::Evaluated);
        self.backtrack(if asserts { second_level } else { level - 1 });
        self.clauses.list.push(Clause { lits, step, last_use: Some(self.counts.gdpll_conflicts) });
        self.index_clause(clause);
        if asserts {
            self.assign(first, Reason::Clause(clause));
        }
        self.increment /= DECAY;
        if self.increment > RESCALE_ABOVE {
            self.booleans.scale(1.0 / RESCALE_ABOVE);
            self.activities.iter_mut().for_each(|activity| *activity /= RESCALE_ABOVE);
            self.increment /= RESCALE_ABOVE;
        }
        None
    }

    /// Among the assumptions, no propagated literal may stay. Above them, one may.
    fn resolve(&mut self, conflict: Derived, level: u32) -> (Vec<Lit>, Step) {
        let mut resolvent = Resolvent { level, ..Resolvent::default() };
        conflict.lits.iter().for_each(|&lit| self.meet(lit, &mut resolvent));
        let mut reasons: Vec<Step> = conflict.step.into_iter().collect();
        let may_stay = usize::from(level > ASSUMPTION_LEVEL);
        let mut position = self.trail.lits.len();
        while !resolvent.open.is_empty() && resolvent.open.len() + resolvent.at_level > may_stay {
            position -= 1;
            let var = self.trail.lits[position].var();
            if let (true, Reason::Clause(clause)) =
                (resolvent.open.remove(&var), self.trail.reason(var))
            {
                let Derived { lits, step } = self.note_use(clause).derived();
                lits.iter().for_each(|&lit| self.meet(lit, &mut resolvent));
                reasons.extend(step);
            }
        }
        let Resolvent { mut lits, open, mut units, .. } = resolvent;
        lits.extend(open.iter().map(|&var| var.lit(self.trail.is_true(var.lit(false)))));
        units.extend(reasons.into_iter().rev());
        let props = lits.iter().map(|&lit| self.variables.prop(lit));
        let step = self.env.log.resolve_now(self.env.terms, props, &units);
        (lits, step)
    }

    fn meet(&mut self, lit: Lit, resolvent: &mut Resolvent) {
        let var = lit.var();
        self.steps += 1;
        if !resolvent.met.insert(var) {
            return;
        }
        let is_at_level = self.trail.level_of(var) == resolvent.level;
        match self.trail.reason(var) {
            Reason::Unit(step) => return resolvent.units.push(step),
            Reason::Clause(_) if is_at_level => _ = resolvent.open.insert(var),
            _ => {
                resolvent.at_level += usize::from(is_at_level);
                resolvent.lits.push(lit);
            }
        }
        match self.variables.atom(var) {
            Some(atom) => atom
                .form
                .iter()
                .for_each(|(leaf, _)| self.activities[leaf.index()] += self.increment),
            None => self.booleans.raise(var, self.increment),
        }
    }

    pub(super) fn note_use(&mut self, clause: usize) -> &Clause {
        let clause = &mut self.clauses.list[clause];
        clause.last_use = clause.last_use.and(Some(self.counts.gdpll_conflicts));
        clause
    }
}

#[derive(Default)]
struct Resolvent {
    level: u32,
    met: FxHashSet<Var>,
    /// The propagated variables of the level that are still to be resolved.
    open: FxHashSet<Var>,
    /// The literals that stay, and how many of them are of the level.
    lits: Vec<Lit>,
    at_level: usize,
    units: Vec<Step>,
}
