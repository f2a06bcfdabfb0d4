//! Coordinate descent on the number of violated bounds, as in local search (Cai, Li and Zhang, 2022).
//!
//! A nonbasic column may rest anywhere within its bounds, so moving it needs no pivot and is always
//! sound. Where nearly any large point will do, as in covering, this repairs thousands of bounds and
//! leaves the tableau sparse. Pivots would go from vertex to vertex, and fill it in.
//!
//! ```text
//! x + y >= 1, x + z >= 1, x <= 1 at the origin: moving x to 1 repairs both and breaks nothing
//! ```

use super::tableau::Seat;
use super::{Row, Simplex};
use crate::number::DeltaRational;
use crate::theories::arithmetic::{Atoms, Column};

/// Fewer are left to pivots, since values away from a vertex tend to have larger denominators.
const LEAST_VIOLATED: usize = 64;
/// The columns that moves may affect at first, and how many more each repaired bound earns.
const FIRST_ALLOWANCE: usize = 512;
const ALLOWANCE_PER_REPAIR: usize = 48;

impl Simplex {
    /// Tries each violated bound once, for as long as that pays.
    pub(super) fn descend(&mut self, atoms: &Atoms) {
        let violated: Vec<Column> =
            std::iter::from_fn(|| self.next_violated(atoms)).map(|(column, _)| column).collect();
        let mut allowance = if violated.len() < LEAST_VIOLATED { 0 } else { FIRST_ALLOWANCE };
        let mut row = std::mem::take(&mut self.row);
        for column in violated {
            self.suspects.insert(column);
            if allowance > 0 && self.gap(column, atoms).is_some() {
                self.derive_row(column, atoms, &mut row);
                self.descend_on(column, &row, &mut allowance, atoms);
            }
        }
        self.row = row;
    }

    /// The change that would bring a column back to the bound that it breaks.
    fn gap(&self, column: Column, atoms: &Atoms) -> Option<DeltaRational> {
        let value = self.value(column, atoms);
        self.bounds.violated(column, &value).map(|bound| &bound.value - &value)
    }

    fn descend_on(&mut self, column: Column, row: &Row, allowance: &mut usize, atoms: &Atoms) {
        for entry in &row.entries {
            let Some(gap) = self.gap(column, atoms).filter(|_| *allowance > 0) else { return };
            let holder = self.holder(entry.seat);
            let start = self.values[holder.index()].clone();
            let wanted = &start + &gap.times(&row.denominator).over(&entry.factor);
            let target = self.bounds.violated(holder, &wanted).map_or(&wanted, |end| &end.value);
            if *target == start {
                continue;
            }
            let (target, affected) = (target.clone(), self.affected(entry.seat));
            let before = self.count_violated(&affected, atoms);
            self.move_to(entry.seat, target);
            match before.checked_sub(self.count_violated(&affected, atoms)) {
                Some(repaired) => *allowance += ALLOWANCE_PER_REPAIR * repaired,
                None => self.move_to(entry.seat, start),
            }
            *allowance = allowance.saturating_sub(affected.len());
        }
    }

    /// The columns that may change with the holder of a seat.
    fn affected(&self, seat: Seat) -> Vec<Column> {
        let mut columns = Vec::new();
        for (leaf, ..) in self.tableau.rates(seat) {
            columns.push(leaf);
            columns.extend_from_slice(&self.bounded_forms[leaf.index()]);
        }
        columns.sort_unstable();
        columns.dedup();
        columns
    }

    fn count_violated(&self, columns: &[Column], atoms: &Atoms) -> usize {
        columns.iter().filter(|&&column| self.gap(column, atoms).is_some()).count()
    }
}
