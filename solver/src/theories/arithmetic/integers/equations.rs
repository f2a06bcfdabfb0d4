//! Linear Diophantine equations, solved by Euclid's algorithm on their coefficients (Griggio, 2012).
//!
//! Each step is a change of *parameters* that maps integer points to integer points both ways. In the
//! end some parameters are fixed and the rest are free. The current point satisfies the equations, so
//! only their left sides are needed: a fixed parameter has the value that it has there.
//!
//! On dense equations the size of the coefficients would double with each one. So those with large
//! coefficients come last, in reduced echelon form, where the first does nearly all the work.

use super::echelon::Echelon;
use super::gcd::primitive;
use super::{Direction, Relaxation, merge_equal_keys};
use crate::number::{DeltaRational, Int};
use crate::stop::Stopped;
use crate::theories::arithmetic::{Column, Form};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A fixed column is left out once it grows longer than this.
const MAX_LENGTH: usize = 200;
/// An equation with no unit and with larger coefficients than this waits for the echelon form.
const SMALL_BITS: u64 = 16;

pub(super) type Sum = Vec<(usize, Int)>;

/// A parameter with the index of a column starts as that leaf.
#[derive(Default)]
pub(super) struct Solutions {
    /// What the parameters made along the way are, as sums of leaves.
    made: Vec<Direction>,
    columns: usize,
    /// For each replaced parameter: its turn, and how it changes with later or free ones.
    replaced: FxHashMap<usize, (usize, Sum)>,
}

pub(super) enum Solved {
    Whole(Solutions),
    /// The equations fix this direction at a fractional value.
    Fractional(Direction),
}

impl Solutions {
    pub(super) fn of_fixed_columns(relaxation: &Relaxation) -> Result<Solved, Stopped> {
        let (atoms, bounds) = (&*relaxation.atoms, &relaxation.simplex.bounds);
        let fixed = bounds.current().filter(|bound| bound.upper).map(|bound| bound.column);
        let mut fixed: Vec<Direction> = fixed
            .filter(|&column| atoms.is_int(column) && bounds.fixed(column).is_some())
            .map(|column| atoms.form(column).unwrap_or(&[(column, Int::ONE)]).to_vec())
            .collect();
        fixed.sort_by_key(Vec::len);
        Solutions::of(&fixed, MAX_LENGTH, relaxation)
    }

    /// Fixes sums of integer leaves at their current values, except those that grow too long.
    pub(super) fn of(
        sums: &[Direction],
        max_length: usize,
        relaxation: &Relaxation,
    ) -> Result<Solved, Stopped> {
        let columns = relaxation.atoms.column_count();
        let (mut solutions, mut large) =
            (Solutions { columns, ..Solutions::default() }, Vec::new());
        for sum in sums {
            relaxation.env.stop.poll()?;
            let change = solutions.change(sum);
            if change.len() > max_length {
                continue;
            }
            let is_whole = has_unit(&change) && relaxation.simplex.sum(sum).is_integer();
            let equation = primitive(change);
            if !is_whole && let Some(direction) = solutions.fractional(&equation, relaxation) {
                return Ok(Solved::Fractional(direction));
            }
            if has_unit(&equation) || equation.iter().all(|(_, factor)| factor.bits() <= SMALL_BITS)
            {
                solutions.fix(equation);
            } else {
                large.push(sum);
            }
        }
        let mut echelon = Echelon::new();
        for sum in large {
            relaxation.env.stop.poll()?;
            echelon.insert(solutions.change(sum), |_| true);
        }
        for (_, row) in echelon.rows {
            relaxation.env.stop.poll()?;
            let equation = primitive(solutions.substitute(row));
            if let Some(direction) = solutions.fractional(&equation, relaxation) {
                return Ok(Solved::Fractional(direction));
            }
            solutions.fix(equation);
        }
        Ok(Solved::Whole(solutions))
    }

    /// The direction of a sum of parameters, unless its value is whole.
    fn fractional(&self, sum: &Sum, relaxation: &Relaxation) -> Option<Direction> {
        let direction = self.direction(sum);
        (!relaxation.simplex.sum(&direction).is_integer()).then_some(direction)
    }

    /// The integer leaves, once each free parameter is rounded. They are whole.
    pub(super) fn round(&self, relaxation: &Relaxation) -> Vec<(Column, DeltaRational)> {
        let (simplex, atoms) = (&*relaxation.simplex, &*relaxation.atoms);
        let mut steps = FxHashMap::default();
        let rounded = |&leaf: &Column| {
            let mut value = simplex.leaf_value(leaf).clone();
            for (parameter, factor) in self.change(&[(leaf, Int::ONE)]) {
                let step = steps.entry(parameter).or_insert_with(|| {
                    let now = simplex.sum(&self.direction(&[(parameter, Int::ONE)]));
                    &DeltaRational::from(now.round()) - &now
                });
                value.add_times(step, &factor);
            }
            (leaf, value)
        };
        atoms.leaves().iter().filter(|&&leaf| atoms.is_int(leaf)).map(rounded).collect()
    }

    /// How a sum of leaves changes with the free parameters.
    pub(super) fn change(&self, form: &Form) -> Sum {
        self.substitute(form.iter().map(|(leaf, factor)| (leaf.index(), factor.clone())))
    }

    /// The same for a sum of parameters. The result is in order.
    fn substitute(&self, sum: impl IntoIterator<Item = (usize, Int)>) -> Sum {
        let entry = |parameter: usize, factor: Int| {
            let turn = self.replaced.get(&parameter).map_or(usize::MAX, |&(turn, _)| turn);
            (Reverse((turn, parameter)), factor)
        };
        let mut pending: BinaryHeap<_> =
            sum.into_iter().map(|(parameter, factor)| entry(parameter, factor)).collect();
        let mut sum = Sum::new();
        while let Some((key, mut weight)) = pending.pop() {
            while pending.peek().is_some_and(|(next, _)| *next == key) {
                weight += &pending.pop().expect("it was just seen").1;
            }
            let Reverse((_, parameter)) = key;
            match self.replaced.get(&parameter) {
                _ if weight.is_zero() => {}
                Some((_, by)) => {
                    pending.extend(by.iter().map(|(other, factor)| entry(*other, factor * &weight)))
                }
                None => sum.push((parameter, weight)),
            }
        }
        sum
    }

    /// A sum of parameters as a sum of leaves.
    pub(super) fn direction(&self, sum: &[(usize, Int)]) -> Direction {
        let mut leaves = Direction::new();
        for (parameter, weight) in sum {
            match parameter.checked_sub(self.columns) {
                Some(made) => leaves
                    .extend(self.made[made].iter().map(|(leaf, factor)| (*leaf, factor * weight))),
                None => leaves.push((Column::from_index(*parameter), weight.clone())),
            }
        }
        merge_equal_keys(leaves)
    }

    /// Fixes a sum of free parameters with coprime coefficients.
    fn fix(&mut self, mut equation: Sum) {
        while let Some(least) = (0..equation.len()).min_by_key(|&index| equation[index].1.abs()) {
            let (parameter, pivot) = equation.swap_remove(least);
            let mut quotients = Sum::new();
            for (other, factor) in &mut equation {
                let quotient = (&*factor + &*factor + &pivot).div_floor(&(&pivot + &pivot));
                *factor -= &(&quotient * &pivot);
                quotients.push((*other, quotient));
            }
            quotients.retain(|(_, quotient)| !quotient.is_zero());
            equation.retain(|(_, factor)| !factor.is_zero());
            let mut by: Sum =
                quotients.iter().map(|(other, quotient)| (*other, -quotient)).collect();
            // The parameter plus the quotients is a new one, which is fixed if nothing remains.
            if !equation.is_empty() {
                let made = self.columns + self.made.len();
                quotients.push((parameter, Int::ONE));
                self.made.push(self.direction(&quotients));
                by.push((made, Int::ONE));
                equation.push((made, pivot));
            }
            self.replaced.insert(parameter, (self.replaced.len(), by));
        }
    }
}

fn has_unit(sum: &Sum) -> bool {
    sum.iter().any(|(_, factor)| factor.is_unit())
}
