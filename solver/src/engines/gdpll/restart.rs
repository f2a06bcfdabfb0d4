//! Restarts, at which idle clauses are forgotten and the most active leaves move to the front.
//!
//! A restart gives every leaf its value again, so the first comes only after several conflicts for
//! each leaf. That also gives the structural order its chance.

use super::Gdpll;
use super::clauses::Clause;

const FIRST_RUN: u64 = 100;
const FIRST_RUN_PER_LEAF: u64 = 16;
/// A search that reorders for ever may find new shadows for ever.
const MAX_REORDERINGS: u32 = 32;

pub(super) struct Schedule {
    pub(super) conflicts: u64,
    run: u64,
    pub(super) count: u32,
}

impl Schedule {
    pub(super) fn new(leaves: usize) -> Schedule {
        Schedule { conflicts: 0, run: FIRST_RUN + FIRST_RUN_PER_LEAF * leaves as u64, count: 0 }
    }
}

impl Gdpll<'_, '_> {
    pub(super) fn restarting(&self) -> bool {
        self.restarts.conflicts >= self.restarts.run
    }

    pub(super) fn restart(&mut self) {
        self.backtrack(0);
        let recent = self.counts.gdpll_conflicts - self.restarts.conflicts / 2;
        self.forget(|clause| clause.lits.len() > 2 && clause.last_use < Some(recent));
        if self.restarts.count < MAX_REORDERINGS && self.env.options.techniques.gdpll_reorder {
            self.variables.reorder(&self.activities);
        }
        self.index_clauses();
        let Schedule { run, count, .. } = self.restarts;
        self.restarts = Schedule { conflicts: 0, run: run + run / 8, count: count + 1 };
    }

    /// Removes the learned clauses that are `idle`. The clauses must be indexed again.
    pub(super) fn forget(&mut self, idle: impl Fn(&Clause) -> bool) {
        for clause in
            self.clauses.list.extract_if(.., |clause| clause.last_use.is_some() && idle(clause))
        {
            if clause.lits.len() > 1 {
                self.env.log.release(clause.step);
            }
        }
        self.env.log.delete_released();
    }
}
