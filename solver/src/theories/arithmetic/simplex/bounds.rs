//! The asserted bounds, as a stack in which each bound links to the one that it tightened.

use crate::number::DeltaRational;
use crate::sat::Lit;
use crate::theories::arithmetic::Column;

const NONE: u32 = u32::MAX;

pub struct Bound {
    pub column: Column,
    pub upper: bool,
    pub value: DeltaRational,
    pub lit: Lit,
    previous: u32,
}

impl Bound {
    #[inline]
    pub fn admits(&self, value: &DeltaRational) -> bool {
        if self.upper { *value <= self.value } else { *value >= self.value }
    }

    #[inline]
    pub fn admits_strictly(&self, value: &DeltaRational) -> bool {
        if self.upper { *value < self.value } else { *value > self.value }
    }
}

#[derive(Default)]
pub struct Bounds {
    stack: Vec<Bound>,
    /// By column: the places of its tightest lower and upper bound.
    tightest: Vec<[u32; 2]>,
}

impl Bounds {
    pub(super) fn add_column(&mut self) {
        self.tightest.push([NONE; 2]);
    }

    pub(super) fn truncate(&mut self, columns: usize) {
        self.tightest.truncate(columns);
    }

    #[inline]
    pub fn count(&self) -> usize {
        self.stack.len()
    }

    #[inline]
    pub fn at(&self, place: usize) -> &Bound {
        &self.stack[place]
    }

    #[inline]
    pub fn get(&self, column: Column, upper: bool) -> Option<&Bound> {
        self.stack.get(self.tightest[column.index()][usize::from(upper)] as usize)
    }

    /// The tightest bound among the first `count`.
    pub(super) fn get_among(&self, count: usize, column: Column, upper: bool) -> Option<&Bound> {
        let mut place = self.tightest[column.index()][usize::from(upper)] as usize;
        while place >= count {
            place = self.stack.get(place)?.previous as usize;
        }
        Some(&self.stack[place])
    }

    /// The bound that `bound` tightened.
    #[inline]
    pub(super) fn weaker(&self, bound: &Bound) -> Option<&Bound> {
        self.stack.get(bound.previous as usize)
    }

    /// The bounds that no other has tightened.
    pub fn current(&self) -> impl Iterator<Item = &Bound> {
        let is_tightest = |&(place, bound): &(usize, &Bound)| {
            self.tightest[bound.column.index()][usize::from(bound.upper)] as usize == place
        };
        self.stack.iter().enumerate().filter(is_tightest).map(|(_, bound)| bound)
    }

    #[inline]
    pub fn is_free(&self, column: Column) -> bool {
        self.tightest[column.index()] == [NONE; 2]
    }

    /// The column's only value, if its bounds meet.
    #[inline]
    pub fn fixed(&self, column: Column) -> Option<&DeltaRational> {
        let (lower, upper) = (self.get(column, false)?, self.get(column, true)?);
        (lower.value == upper.value).then_some(&lower.value)
    }

    /// The bound that `value` breaks, if any.
    #[inline]
    pub fn violated(&self, column: Column, value: &DeltaRational) -> Option<&Bound> {
        let broken = |upper| self.get(column, upper).filter(|bound| !bound.admits(value));
        broken(false).or_else(|| broken(true))
    }

    #[inline]
    pub(super) fn push(&mut self, column: Column, upper: bool, value: DeltaRational, lit: Lit) {
        let tightest = &mut self.tightest[column.index()][usize::from(upper)];
        let previous = std::mem::replace(tightest, self.stack.len() as u32);
        self.stack.push(Bound { column, upper, value, lit, previous });
    }

    #[inline]
    pub(super) fn pop(&mut self) -> Column {
        let bound = self.stack.pop().expect("a bound is left");
        self.tightest[bound.column.index()][usize::from(bound.upper)] = bound.previous;
        bound.column
    }
}
