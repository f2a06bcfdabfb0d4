//! A new basis when the tableau has filled in, as LP solvers refactorise theirs.
//!
//! A form keeps its seat after its bound is retracted, so over a long search each leaf comes to depend
//! on hundreds of constraints that no longer hold. Giving every seat back to its leaf is free, since a
//! nonbasic column may rest anywhere within its bounds. The point stays, and later checks pivot on
//! just the constraints that are in their way.

use super::Simplex;
use super::tableau::Tableau;
use crate::theories::arithmetic::Atoms;

/// With fewer entries for each leaf, or in all, pivots are cheap enough.
const DENSE_ROW: usize = 3;
const LEAST_ENTRIES: usize = 2048;
/// The work between two resets, for each entry and for each unit of the longest check. That check is
/// about what it costs to win back a basis that was dense by nature.
const WORK_PER_ENTRY: u64 = 30;
const WORK_PER_LONGEST: u64 = 8;

#[derive(Default)]
pub(super) struct Reinversion {
    work_at_last: u64,
    longest_check: u64,
    pub(super) count: u64,
}

impl Reinversion {
    #[inline]
    pub(super) fn note_check(&mut self, work: u64) {
        self.longest_check = self.longest_check.max(work);
    }
}

impl Simplex {
    /// No check may be under way.
    #[inline]
    pub(super) fn reinvert_if_dense(&mut self, atoms: &Atoms) {
        let Reinversion { work_at_last, longest_check, count } = self.reinversion;
        let entries = self.tableau.entry_count();
        if entries > LEAST_ENTRIES.max(DENSE_ROW * atoms.leaves().len())
            && self.work - work_at_last
                > (WORK_PER_ENTRY * entries as u64).max(WORK_PER_LONGEST * longest_check)
        {
            self.reinversion =
                Reinversion { work_at_last: self.work, longest_check: 0, count: count + 1 };
            self.tableau = Tableau::default();
            for column in atoms.columns() {
                self.tableau.add_column(column, atoms.form(column).is_none());
            }
        }
    }
}
