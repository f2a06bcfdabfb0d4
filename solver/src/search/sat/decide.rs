//! Decisions and backtracking: the most active variable, at the value that a theory asks for or
//! else the one that it had last.

use super::heap::Heap;
use super::{Lit, Reason, Sat, Var};
use crate::search::Theories;

const DECAY: f64 = 0.95;
const RESCALE_ABOVE: f64 = 1e100;

pub(super) struct Order {
    heap: Heap,
    increment: f64,
    phases: Vec<bool>,
    /// Zero for no noise; else the state of the generator that breaks the first ties.
    noise: u64,
}

impl Order {
    pub(super) fn new(seed: u64) -> Order {
        Order { heap: Heap::default(), increment: 1.0, phases: Vec::new(), noise: seed }
    }

    pub(super) fn add(&mut self, var: Var) {
        self.noise ^= self.noise << 13;
        self.noise ^= self.noise >> 7;
        self.noise ^= self.noise << 17;
        self.heap.add(var, (self.noise % 1024) as f64 * 1e-6);
        self.phases.push(false);
    }

    pub(super) fn truncate(&mut self, count: usize) {
        self.heap.truncate(count);
        self.phases.truncate(count);
    }

    #[inline]
    pub(super) fn bump(&mut self, var: Var) {
        self.heap.raise(var, self.increment);
    }

    pub(super) fn decay(&mut self) {
        self.increment /= DECAY;
        if self.increment > RESCALE_ABOVE {
            self.heap.scale(1.0 / RESCALE_ABOVE);
            self.increment /= RESCALE_ABOVE;
        }
    }
}

impl Sat {
    /// Makes the next decision on this variable take `lit`, unless a theory asks otherwise.
    pub fn prefer(&mut self, lit: Lit) {
        self.order.phases[lit.var().index()] = !lit.is_negated();
    }

    /// Raises a variable's activity as one conflict would.
    pub fn bump(&mut self, var: Var) {
        self.order.bump(var);
    }

    pub fn activity(&self, var: Var) -> f64 {
        self.order.heap.activity(var)
    }

    /// The most active variable that is unassigned.
    pub(super) fn next_var(&mut self) -> Option<Var> {
        // A complete assignment leaves the heap as it is, which saves emptying and refilling it.
        if self.trail.len() == self.var_count() {
            return None;
        }
        while let Some(var) = self.order.heap.top() {
            if self.is_unassigned(var.lit(true)) {
                return Some(var);
            }
            self.order.heap.remove(var);
        }
        None
    }

    pub(super) fn choose_value(&self, var: Var, theories: &mut Theories) -> Lit {
        let channels =
            self.subscribers[var.lit(true).index()] | self.subscribers[var.lit(false).index()];
        let asked = (theories.iter_mut().enumerate())
            .filter(|(channel, _)| channels >> channel & 1 != 0)
            .find_map(|(_, theory)| theory.phase(var));
        var.lit(asked.unwrap_or(self.order.phases[var.index()]))
    }

    pub(super) fn open_level(&mut self, theories: &mut Theories) {
        self.levels.push(self.trail.len() as u32);
        theories.iter_mut().for_each(|theory| theory.push_level());
    }

    pub(super) fn decide(&mut self, lit: Lit, theories: &mut Theories) {
        self.counts.decisions += 1;
        self.open_level(theories);
        self.assign(lit, Reason::NONE);
    }

    /// Undoes the decisions above `level`.
    pub fn backtrack(&mut self, level: u32, theories: &mut Theories) {
        if let Some(&length) = self.levels.get(level as usize) {
            self.unassign_from(length as usize);
            self.levels.truncate(level as usize);
            theories.iter_mut().for_each(|theory| theory.backtrack(level));
        }
    }

    pub(super) fn unassign_from(&mut self, length: usize) {
        for lit in self.trail.drain(length..) {
            self.values[lit.index()] = 0;
            self.values[(!lit).index()] = 0;
            self.order.phases[lit.var().index()] = !lit.is_negated();
            self.order.heap.insert(lit.var());
        }
        self.propagated = self.propagated.min(length);
        self.told_theories = self.told_theories.min(length);
    }
}
