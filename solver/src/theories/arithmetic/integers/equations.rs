//! Solves the equations among integer leaves exactly, by Euclid's algorithm on their coefficients.
//!
//! Each step is a change of *parameters* that maps integer points to integer points both ways. In the
//! end some parameters are fixed and the rest are free. The current point satisfies the equations, so
//! only their left sides are needed: a fixed parameter has the value that it has there.

use super::gcd::primitive;
use super::{Direction, Relaxation, merge_equal_keys};
use crate::number::Int;
use crate::theories::arithmetic::{Column, Form};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// An equation is left out once it grows past these.
const MAX_LENGTH: usize = 200;
const MAX_BITS: u64 = 1024;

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

impl Solutions {
    /// Fails with a direction that the equations fix at a fractional value.
    pub(super) fn of_fixed_columns(relaxation: &Relaxation) -> Result<Solutions, Direction> {
        let (atoms, bounds) = (&*relaxation.atoms, &relaxation.simplex.bounds);
        let mut solutions = Solutions { columns: atoms.column_count(), ..Solutions::default() };
        let fixed = bounds.current().filter(|bound| bound.upper).map(|bound| bound.column);
        let mut fixed: Vec<_> = fixed
            .filter(|&column| atoms.is_int(column) && bounds.fixed(column).is_some())
            .collect();
        fixed.sort_by_key(|&column| atoms.form(column).map_or(1, Form::len));
        for column in fixed {
            let change = solutions.change(atoms.form(column).unwrap_or(&[(column, Int::ONE)]));
            if change.len() > MAX_LENGTH
                || change.iter().any(|(_, factor)| factor.bits() > MAX_BITS)
            {
                continue;
            }
            let has_unit = change.iter().any(|(_, factor)| factor.is_unit());
            let equation = primitive(change);
            if !has_unit {
                let direction = solutions.direction(&equation);
                if !relaxation.simplex.sum(&direction).is_integer() {
                    return Err(direction);
                }
            }
            solutions.fix(equation);
        }
        Ok(solutions)
    }

    /// How a sum of leaves changes with the free parameters.
    pub(super) fn change(&self, form: &Form) -> Sum {
        let entry = |parameter: usize, factor: Int| {
            let turn = self.replaced.get(&parameter).map_or(usize::MAX, |&(turn, _)| turn);
            (Reverse((turn, parameter)), factor)
        };
        let mut pending: BinaryHeap<_> =
            form.iter().map(|(leaf, factor)| entry(leaf.index(), factor.clone())).collect();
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
