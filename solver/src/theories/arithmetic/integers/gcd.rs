//! The gcd test on one row. If all but a few coefficients have a common factor, their part of the
//! row over that factor is an integer form, and the few dictate its value. When those are all fixed,
//! both sides of a split on the form fail.

use super::{Direction, Relaxation};
use crate::number::Int;
use crate::theories::arithmetic::Column;

impl Relaxation<'_, '_> {
    /// The shortest form that the test gives for any of these leaves.
    pub(super) fn shortest_gcd_split(&self, leaves: &[Column], spare: usize) -> Option<Direction> {
        leaves.iter().filter_map(|&leaf| self.gcd_test(leaf, spare)).min_by_key(Vec::len)
    }

    /// Such a form for the row of a leaf, if its value is fractional and at most `spare` of the
    /// columns that are left out are not fixed.
    fn gcd_test(&self, leaf: Column, mut spare: usize) -> Option<Direction> {
        let row = self.simplex.leaf_row(leaf);
        let columns =
            row.entries.iter().map(|entry| (self.simplex.holder(entry.seat), &entry.factor));
        let mut common = row.denominator.clone();
        for (column, factor) in
            columns.clone().filter(|&(column, _)| self.simplex.bounds.fixed(column).is_none())
        {
            let shared = common.gcd(factor);
            if shared.is_one() || !self.atoms.is_int(column) {
                spare = spare.checked_sub(1)?;
            } else {
                common = shared;
            }
        }
        let multiples = columns.filter(|&(column, factor)| {
            self.atoms.is_int(column) && factor.mod_floor(&common).is_zero()
        });
        let sum = multiples
            .map(|(column, factor)| (column, -factor))
            .chain([(leaf, row.denominator.clone())]);
        let direction = primitive(self.expand(sum, |a, b| a * b));
        (!common.is_one() && !self.simplex.sum(&direction).is_integer()).then_some(direction)
    }
}

/// Divides out the common factor of the coefficients.
pub(super) fn primitive<K>(mut sum: Vec<(K, Int)>) -> Vec<(K, Int)> {
    let common = sum.iter().fold(Int::ZERO, |common, (_, factor)| common.gcd(factor));
    sum.iter_mut().for_each(|(_, factor)| *factor = factor.div_exact(&common));
    sum
}
