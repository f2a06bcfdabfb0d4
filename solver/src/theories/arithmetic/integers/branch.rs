//! Branch and bound by splitting on demand (Barrett, Nieuwenhuis, Oliveras and Tinelli, 2006).
//!
//! A split is a new atom `form <= k`, which the SAT core decides. Its negation is `form >= k + 1`
//! because the form is whole, so any integer form with coprime coefficients is a sound choice.

use super::gcd::primitive;
use super::{Direction, Relaxation};
use crate::number::{Int, Rational};
use crate::sat::{Halt, Lit};
use crate::theories::arithmetic::{Arithmetic, Column};

/// A new split is as active as if it had been in this many conflicts, so it is decided soon.
const SPLIT_BUMPS: usize = 20;
/// A larger direction costs the tableau more than it gives.
const MAX_ROW_LENGTH: usize = 8;
const MAX_ROW_BITS: u64 = 8;
/// The least size of a steep coefficient, and the greatest of a narrow range.
const STEEP_BITS: u64 = 20;
const NARROW_BITS: u64 = 8;

impl Relaxation<'_, '_> {
    /// The fractional leaf with the narrowest range, since splitting it ends soonest. `turn` rotates
    /// among equals, so that none is split for ever while another waits.
    pub(super) fn leaf_to_split(&self, turn: u64) -> Direction {
        let range = |leaf: Column| {
            let bound = |upper| self.simplex.bounds.get(leaf, upper).map(|bound| &bound.value.real);
            bound(true)
                .zip(bound(false))
                .map_or(u64::MAX, |(upper, lower)| (upper - lower).numer().bits())
        };
        let mut leaves = self.fractional_leaves();
        let narrowest = leaves.iter().map(|&leaf| range(leaf)).min();
        leaves.retain(|&leaf| Some(range(leaf)) == narrowest);
        let scattered = turn.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32;
        vec![(leaves[scattered as usize % leaves.len()], Int::ONE)]
    }

    /// A leaf less the nearest whole multiples of the columns in its row. This changes little as the
    /// point moves, so it ends a dive along a thin ray, on which splits of leaves go on for ever.
    pub(super) fn rounded_row(&self, leaf: Column) -> Option<Direction> {
        let row = self.simplex.leaf_row(leaf);
        let twice = &row.denominator + &row.denominator;
        let nearest = |factor: &Int| (factor + factor + &row.denominator).div_floor(&twice);
        let direction = self.row_direction(leaf, Int::ONE, nearest)?;
        (!self.simplex.sum(&direction).is_integer()).then_some(direction)
    }

    /// The integer columns of a row that has real ones too. The reals often confine this sum, as
    /// they do two floors of one variable, and once splits have fixed it, equations take over.
    pub(super) fn integer_part(&self, leaf: Column) -> Option<Direction> {
        let row = self.simplex.leaf_row(leaf);
        let mut columns = row.entries.iter().map(|entry| self.simplex.holder(entry.seat));
        columns.find(|&column| !self.atoms.is_int(column))?;
        self.row_direction(leaf, row.denominator.clone(), Int::clone)
    }

    /// `own * leaf`, less each integer column of its row times `weigh` of its factor, if that is small
    /// and more than a leaf.
    fn row_direction(
        &self,
        leaf: Column,
        own: Int,
        weigh: impl Fn(&Int) -> Int,
    ) -> Option<Direction> {
        let multiples = self.simplex.leaf_row(leaf).entries.iter().filter_map(|entry| {
            let column = self.simplex.holder(entry.seat);
            self.atoms.is_int(column).then(|| (column, -weigh(&entry.factor)))
        });
        let direction = primitive(self.expand(multiples.chain([(leaf, own)]), |a, b| a * b));
        let is_small = direction.iter().all(|(_, factor)| factor.bits() <= MAX_ROW_BITS);
        (is_small && (2..=MAX_ROW_LENGTH).contains(&direction.len())).then_some(direction)
    }

    /// A form that has few values left and coefficients too large for the lattice's floats. Splits
    /// soon fix it, and then it is an equation, which is solved exactly.
    pub(super) fn narrow_form(&self) -> Option<Direction> {
        let bounds = &self.simplex.bounds;
        let narrow = bounds.current().filter(|bound| bound.upper).find_map(|upper| {
            let form = self.atoms.form(upper.column).filter(|_| self.atoms.is_int(upper.column))?;
            let range = &upper.value.real - &bounds.get(upper.column, false)?.value.real;
            let is_steep = form.iter().any(|(_, factor)| factor.bits() > STEEP_BITS);
            (is_steep && (1..=NARROW_BITS).contains(&range.numer().bits())).then_some(form)
        });
        narrow.map(<[_]>::to_vec)
    }

    /// Splits on a direction whose coefficients are coprime. Returns whether the SAT core has a
    /// decision to make; if not, simplex has the bound.
    pub(super) fn split(&mut self, mut direction: Direction) -> Result<bool, Halt> {
        let (column, _) = self.atoms.column(&mut direction);
        self.simplex.add_new_columns(self.atoms);
        let value = self.simplex.value(column, self.atoms);
        let is_at_top = self.simplex.bounds.get(column, true).is_some_and(|top| top.value == value);
        let floor = Rational::from(value.floor() - Int::from(i64::from(is_at_top)));
        let nearer_floor = (&value.real - &floor).to_f64() < 0.5;
        let at_most = self.atoms.auxiliary(column, floor, false, None, self.sat, self.env);
        if self.sat.is_unassigned(at_most) {
            self.sat.prefer(at_most ^ !nearer_floor);
            (0..SPLIT_BUMPS).for_each(|_| self.sat.bump(at_most.var()));
            self.subscribe(at_most);
            return Ok(true);
        }
        // The atom is assigned in a polarity that was withheld.
        let lit = at_most ^ self.sat.is_false(at_most);
        self.simplex.assert_literal(lit, self.atoms, &mut self.sat.conflict)?;
        self.simplex.check(self.atoms, self.sat, self.env)?;
        Ok(false)
    }

    pub(super) fn subscribe(&mut self, lit: Lit) {
        self.sat.subscribe(lit, Arithmetic::CHANNEL);
        self.sat.subscribe(!lit, Arithmetic::CHANNEL);
    }
}
