//! The assignment. A level opens with a Boolean decision, or with a value for the next leaf.

use super::Gdpll;
use crate::proof::Step;
use crate::sat::{Lit, Var};
use crate::trace;

#[derive(Clone, Copy)]
pub(super) enum Reason {
    /// It holds at level 0, by this step.
    Unit(Step),
    Decided,
    /// The values of its leaves make it true.
    Evaluated,
    Clause(usize),
}

struct Level {
    start: usize,
    /// The number of leaves that had values before it.
    valued: usize,
    /// Atoms that its value decides, but that came to life later and are not on the trail.
    late: Vec<Lit>,
}

#[derive(Default)]
pub(super) struct Trail {
    /// By literal.
    is_true: Vec<bool>,
    /// By variable: the level and the reason, and the value that it had last.
    causes: Vec<(u32, Reason)>,
    saved: Vec<bool>,
    pub(super) lits: Vec<Lit>,
    pub(super) propagated: usize,
    levels: Vec<Level>,
    /// By rank: the level of each leaf that has a value.
    leaf_levels: Vec<u32>,
}

impl Trail {
    pub(super) fn grow(&mut self, vars: usize) {
        self.is_true.resize(2 * vars, false);
        self.causes.resize(vars, (0, Reason::Decided));
        self.saved.resize(vars, false);
    }

    #[inline]
    pub(super) fn is_true(&self, lit: Lit) -> bool {
        self.is_true[lit.index()]
    }

    #[inline]
    pub(super) fn is_unassigned(&self, lit: Lit) -> bool {
        !self.is_true(lit) && !self.is_true(!lit)
    }

    pub(super) fn level(&self) -> u32 {
        self.levels.len() as u32
    }

    #[inline]
    pub(super) fn level_of(&self, var: Var) -> u32 {
        self.causes[var.index()].0
    }

    pub(super) fn reason(&self, var: Var) -> Reason {
        self.causes[var.index()].1
    }

    pub(super) fn saved(&self, var: Var) -> Lit {
        var.lit(self.saved[var.index()])
    }

    /// The number of leaves that have values. They are the first in the order.
    pub(super) fn valued(&self) -> usize {
        self.leaf_levels.len()
    }

    pub(super) fn open_level(&mut self, values_leaf: bool) {
        self.levels.push(Level { start: self.lits.len(), valued: self.valued(), late: Vec::new() });
        self.leaf_levels.extend(values_leaf.then_some(self.levels.len() as u32));
    }

    #[inline]
    pub(super) fn assign(&mut self, lit: Lit, reason: Reason) {
        self.is_true[lit.index()] = true;
        self.causes[lit.var().index()] = (self.level(), reason);
        self.lits.push(lit);
    }

    /// Makes a literal that no clause holds true since the leaf of this rank got its value.
    pub(super) fn assign_late(&mut self, lit: Lit, rank: usize) {
        let level = self.leaf_levels[rank];
        self.is_true[lit.index()] = true;
        self.causes[lit.var().index()] = (level, Reason::Evaluated);
        self.levels[level as usize - 1].late.push(lit);
    }
}

impl Gdpll<'_, '_> {
    #[inline]
    pub(super) fn assign(&mut self, lit: Lit, mut reason: Reason) {
        if let (0, Reason::Clause(clause)) = (self.trail.level(), reason) {
            reason = Reason::Unit(self.derive_unit(lit, clause));
        }
        let event = match reason {
            Reason::Decided => "decide",
            Reason::Evaluated => "imply",
            Reason::Unit(_) | Reason::Clause(_) => "propagate",
        };
        if lit != Lit::TRUE {
            self.narrate(event, &[lit]);
        }
        self.trail.assign(lit, reason);
    }

    #[inline]
    pub(super) fn narrate(&self, event: &str, lits: &[Lit]) {
        let props = || lits.iter().map(|&lit| self.variables.prop(lit)).collect();
        trace::clause(self.env, self.trail.level(), event, props);
    }

    /// Undoes the levels above `level`.
    pub(super) fn backtrack(&mut self, level: u32) {
        let trail = &mut self.trail;
        for Level { start, valued, late } in trail.levels.drain(level as usize..).rev() {
            for lit in trail.lits.drain(start..).chain(late) {
                trail.is_true[lit.index()] = false;
                trail.saved[lit.var().index()] = !lit.is_negated();
                if self.variables.atom(lit.var()).is_none() {
                    self.booleans.insert(lit.var());
                }
            }
            trail.leaf_levels.truncate(valued);
            trail.propagated = trail.propagated.min(start);
        }
    }
}
