//! Pivoting rules: which bound to repair, and which column to move for it.
//!
//! Most checks need a few pivots, and then sparsity matters most. But that rule has no sense of
//! progress, so a longer check becomes the dual simplex method: each nonbasic column gets a cost
//! for leaving its place, and the pivots keep the total least. The costs are floats and only guide.
//! Bland's rule, which cannot cycle, comes last. Any choice is sound, and `rival` keeps the
//! sparse rule in the running.

use super::tableau::Entry;
use super::{Row, Simplex};
use crate::number::DeltaRational;
use crate::theories::arithmetic::{Atoms, Column};

pub(super) const SPARSE_PIVOTS: usize = 24;
/// Pivots in one check before Bland's rule, beyond two for each column.
const DUAL_PIVOTS: usize = 1000;
/// How many violated bounds the dual method compares.
const CANDIDATES: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Rule {
    Sparse,
    Dual,
    Bland,
}

impl Simplex {
    /// The rule for a check that has made this many pivots.
    pub(super) fn rule(&mut self, pivots: usize) -> Rule {
        if pivots < SPARSE_PIVOTS || self.is_rival {
            self.costs.clear();
            Rule::Sparse
        } else if pivots < DUAL_PIVOTS + 2 * self.values.len() {
            Rule::Dual
        } else {
            Rule::Bland
        }
    }

    /// A basic column that is out of bounds, and its value.
    pub(super) fn choose_leaving(
        &mut self,
        rule: Rule,
        atoms: &Atoms,
    ) -> Option<(Column, DeltaRational)> {
        let first = self.next_violated(atoms)?;
        if rule != Rule::Dual {
            return Some(first);
        }
        let mut found = vec![first];
        found.extend(std::iter::from_fn(|| self.next_violated(atoms)).take(CANDIDATES));
        let distance = |(column, value): &(Column, DeltaRational)| {
            let bound = self.bounds.violated(*column, value).expect("it is violated");
            let norm = atoms
                .form(*column)
                .map_or(1.0, |form| form.iter().map(|(_, factor)| factor.to_f64().powi(2)).sum());
            (value.real.to_f64() - bound.value.real.to_f64()).powi(2) / norm
        };
        let distances: Vec<f64> = found.iter().map(distance).collect();
        let worst =
            (0..found.len()).rev().max_by(|&a, &b| distances[a].total_cmp(&distances[b]))?;
        let chosen = found.swap_remove(worst);
        found.into_iter().for_each(|(column, _)| self.suspects.insert(column));
        Some(chosen)
    }

    #[inline]
    pub(super) fn next_violated(&mut self, atoms: &Atoms) -> Option<(Column, DeltaRational)> {
        loop {
            let column = self.suspects.pop_least()?;
            if self.tableau.is_basic(column) {
                let value = self.value(column, atoms);
                self.work += atoms.form(column).map_or(1, |form| form.len() as u64);
                if self.bounds.violated(column, &value).is_some() {
                    return Some((column, value));
                }
            }
        }
    }

    /// An entry whose column can move so as to increase or decrease the row's.
    pub(super) fn choose_entering(
        &mut self,
        rule: Rule,
        row: &Row,
        increase: bool,
    ) -> Option<usize> {
        let movable = |&index: &usize| self.can_move(&row.entries[index], increase);
        match rule {
            Rule::Sparse => self.sparsest(row, increase),
            Rule::Dual => self.cheapest(row, increase),
            Rule::Bland => (0..row.entries.len())
                .filter(movable)
                .min_by_key(|&index| self.holder(row.entries[index].seat)),
        }
    }

    #[inline]
    fn can_move(&self, entry: &Entry, increase: bool) -> bool {
        let column = self.holder(entry.seat);
        let limit = self.bounds.get(column, increase != entry.factor.is_negative());
        limit.is_none_or(|bound| bound.value != self.values[column.index()])
    }

    fn random(&mut self) -> u32 {
        self.noise = self.noise.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        self.noise
    }

    /// Columns without bounds go first, since they never leave the basis again; then those that
    /// touch few rows.
    fn sparsest(&mut self, row: &Row, increase: bool) -> Option<usize> {
        let (mut best, mut least, mut ties) = (None, (true, usize::MAX), 0);
        for (index, entry) in row.entries.iter().enumerate() {
            let cost = (
                !self.bounds.is_free(self.holder(entry.seat)),
                self.tableau.user_count(entry.seat),
            );
            if cost <= least && self.can_move(entry, increase) {
                ties = if cost < least { 1 } else { ties + 1 };
                least = cost;
                if (u64::from(self.random()) * ties) >> 32 == 0 {
                    best = Some(index);
                }
            }
        }
        best
    }

    /// The ratio test of the dual simplex method. A column's first cost grows with its rows.
    fn cheapest(&mut self, row: &Row, increase: bool) -> Option<usize> {
        let mut rates = Vec::with_capacity(row.entries.len());
        for entry in &row.entries {
            if !self.costs.contains_key(&entry.seat) {
                let size = 1.0 + f64::from(self.random()) / 2f64.powi(34);
                let is_free = self.bounds.is_free(self.holder(entry.seat));
                let users = self.tableau.user_count(entry.seat) as f64;
                self.costs.insert(entry.seat, size * users * if is_free { 1e-3 } else { 1.0 });
            }
            let rate = (entry.factor.to_f64() / row.denominator.to_f64()).abs();
            let rate = if rate.is_normal() { rate } else { 1.0 };
            rates.push(if self.can_move(entry, increase) { rate } else { -rate });
        }
        let ratio = |index: usize| self.costs[&row.entries[index].seat] / rates[index];
        let movable = (0..rates.len()).filter(|&index| rates[index] > 0.0);
        let (best, price) =
            movable.map(|index| (index, ratio(index))).min_by(|a, b| a.1.total_cmp(&b.1))?;
        for (entry, rate) in row.entries.iter().zip(rates) {
            self.costs.entry(entry.seat).and_modify(|cost| *cost = (*cost - price * rate).abs());
        }
        self.costs.insert(row.entries[best].seat, price);
        Some(best)
    }
}
