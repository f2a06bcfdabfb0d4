//! The gcd test on one row (Pugh, 1991). If all but a few coefficients have a common factor, their
//! part of the row over that factor is an integer form, and the few dictate its value. When those are
//! all fixed, both sides of a split on the form fail.
//!
//! ```text
//! 3x = 6y + z with z = 1 gives x - 2y = 1/3, so neither x - 2y <= 0 nor x - 2y >= 1 can hold
//! ```

use super::{Direction, Relaxation};
use crate::number::Int;
use crate::theories::arithmetic::Column;

/// A split that spares a column is a guess, and not worth a row of larger numbers.
const MAX_SPARED_BITS: u64 = 70;

impl Relaxation<'_, '_> {
    /// The shortest form that the test gives for any of these leaves.
    pub(super) fn shortest_gcd_split(&self, leaves: &[Column], spare: usize) -> Option<Direction> {
        leaves.iter().filter_map(|&leaf| self.gcd_test(leaf, spare)).min_by_key(Vec::len)
    }

    /// Such a form for the row of a leaf, if its value is fractional and at most `spare` of the
    /// columns that are left out are not fixed.
    fn gcd_test(&self, leaf: Column, spare: usize) -> Option<Direction> {
        let mut left = spare;
        let row = self.simplex.leaf_row(leaf);
        let columns =
            row.entries.iter().map(|entry| (self.simplex.holder(entry.seat), &entry.factor));
        let mut common = row.denominator.clone();
        for (column, factor) in
            columns.clone().filter(|&(column, _)| self.simplex.bounds.fixed(column).is_none())
        {
            let shared = common.gcd(factor);
            if shared.is_one() || !self.atoms.is_int(column) {
                left = left.checked_sub(1)?;
            } else {
                common = shared;
            }
        }
        if left < spare && row.denominator.bits() > MAX_SPARED_BITS {
            return None;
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
    Int::ZERO.divide_out(&mut sum, |(_, factor)| factor);
    sum
}
