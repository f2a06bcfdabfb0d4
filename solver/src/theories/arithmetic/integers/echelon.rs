//! Gauss-Jordan elimination without fractions.
//!
//! Each row is kept primitive, so its entries are at most minors of the rows that went in (Edmonds,
//! 1967). The rows always span the same space over the rationals.

use super::gcd::primitive;
use super::merge_equal_keys;
use crate::number::Int;

/// A sparse vector in the order of its keys.
type Vector<K> = Vec<(K, Int)>;

pub(super) struct Echelon<K> {
    /// Each row with its pivot, which no other row holds.
    pub(super) rows: Vec<(K, Vector<K>)>,
}

impl<K: Copy + Ord> Echelon<K> {
    pub(super) fn new() -> Echelon<K> {
        Echelon { rows: Vec::new() }
    }

    /// Adds a row. If no key that `may_pivot` is left once it is reduced, gives back what is left.
    pub(super) fn insert(
        &mut self,
        mut row: Vector<K>,
        may_pivot: impl Fn(K) -> bool,
    ) -> Option<Vector<K>> {
        self.rows.iter().for_each(|(pivot, source)| cancel(&mut row, source, *pivot));
        let candidates = row.iter().filter(|&&(key, _)| may_pivot(key));
        let Some(&(pivot, _)) = candidates.min_by_key(|(_, factor)| factor.bits()) else {
            return Some(row);
        };
        self.rows.iter_mut().for_each(|(_, target)| cancel(target, &row, pivot));
        self.rows.push((pivot, row));
        None
    }
}

pub(super) fn entry<K: Copy + Ord>(vector: &[(K, Int)], key: K) -> Option<&Int> {
    vector.binary_search_by_key(&key, |&(key, _)| key).ok().map(|index| &vector[index].1)
}

/// Removes `pivot` from `target` by a combination with `source`.
fn cancel<K: Copy + Ord>(target: &mut Vector<K>, source: &[(K, Int)], pivot: K) {
    let Some(own) = entry(target, pivot) else { return };
    let other = entry(source, pivot).expect("a row holds its pivot");
    let common = own.gcd(other);
    let (scale, weight) = (other.div_exact(&common), -own.div_exact(&common));
    let scaled = target.iter().map(|(key, factor)| (*key, factor * &scale));
    let added = source.iter().map(|(key, factor)| (*key, factor * &weight));
    *target = primitive(merge_equal_keys(scaled.chain(added).collect()));
}
