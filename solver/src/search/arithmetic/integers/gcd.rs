//! The gcd test on one row: if the columns that are not fixed have coefficients with a common
//! factor, their sum over that factor is an integer form, and the fixed columns dictate its value.

use super::{Direction, Relaxation};
use crate::number::Int;
use crate::search::arithmetic::Column;

impl Relaxation<'_, '_> {
    /// That form for the row of a leaf, if its value is fractional. Both sides of a split on it fail.
    pub(super) fn gcd_test(&self, leaf: Column) -> Option<Direction> {
        let row = self.simplex.leaf_row(leaf);
        let columns = row.entries.iter().map(|(seat, factor)| (self.simplex.holder(*seat), factor));
        let loose = columns.filter(|&(column, _)| self.simplex.bounds.fixed(column).is_none());
        let mut common = row.denominator.clone();
        for (column, factor) in loose.clone() {
            common = common.gcd(factor);
            if common.is_one() || !self.atoms.is_int(column) {
                return None;
            }
        }
        let sum = loose.map(|(column, factor)| (column, -factor.div_exact(&common)));
        let sum = sum.chain([(leaf, row.denominator.div_exact(&common))]);
        let direction = primitive(self.expand(sum, |a, b| a * b));
        (!self.simplex.sum(&direction).is_integer()).then_some(direction)
    }
}

/// Divides out the common factor of the coefficients.
pub(super) fn primitive<K>(mut sum: Vec<(K, Int)>) -> Vec<(K, Int)> {
    let common = sum.iter().fold(Int::ZERO, |common, (_, factor)| common.gcd(factor));
    sum.iter_mut().for_each(|(_, factor)| *factor = factor.div_exact(&common));
    sum
}
