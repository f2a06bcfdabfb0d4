//! Gomory's mixed-integer cuts (1960), proved as the split cuts that they are.
//!
//! A fractional leaf's row, less the whole parts of its coefficients, is an integer form: the
//! *split*. Below the current value of the split or above it, the row's columns must leave their
//! bounds by a certain amount, and the cut says so. Each side is one Farkas lemma.

use super::gcd::primitive;
use super::{Direction, Relaxation};
use crate::number::{Int, Rational};
use crate::proof::Step;
use crate::sat::Lit;
use crate::terms::{Op, Prop};
use crate::theories::arithmetic::Column;

/// Longer or larger cuts cost the tableau more than they give.
const MAX_LENGTH: usize = 64;
const MAX_BITS: u64 = 24;
const ROWS_TO_TRY: usize = 8;

/// A nonbasic column that sits at a bound.
struct Resting {
    column: Column,
    /// How the split changes with the column.
    rate: Rational,
    /// The column's coefficient in the cut, which is `1 <= sum of weight * (column - bound)`.
    weight: Rational,
}

struct Cut {
    split: Vec<(Column, Int)>,
    /// How far the split's value is above a whole number.
    fraction: Rational,
    columns: Vec<Resting>,
}

impl Relaxation<'_, '_> {
    /// Queues a cut from the row of one of these leaves, if there is a good one.
    pub(super) fn cut(&mut self, fractional: &[Column]) -> bool {
        let mut leaves = fractional.to_vec();
        leaves.sort_by_key(|&leaf| self.simplex.leaf_row(leaf).entries.len());
        leaves
            .into_iter()
            .take(ROWS_TO_TRY)
            .any(|leaf| self.plan_cut(leaf).is_some_and(|cut| self.add_cut(&cut)))
    }

    fn plan_cut(&self, leaf: Column) -> Option<Cut> {
        let (row, value) = (self.simplex.leaf_row(leaf), self.simplex.leaf_value(leaf));
        let fraction = &value.real - &value.real.floor().into();
        if !value.delta.is_zero() || row.entries.len() > MAX_LENGTH {
            return None;
        }
        let rest = Rational::ONE - &fraction;
        let mut cut = Cut { split: vec![(leaf, Int::ONE)], fraction, columns: Vec::new() };
        for entry in &row.entries {
            let column = self.simplex.holder(entry.seat);
            let value = self.simplex.value(column, self.atoms);
            let at = |upper| {
                self.simplex.bounds.get(column, upper).is_some_and(|bound| bound.value == value)
            };
            let (at_lower, at_upper) = (at(false), at(true));
            let mut rate = Rational::new(entry.factor.clone(), row.denominator.clone());
            if self.atoms.is_int(column) && value.is_integer() {
                // Round the way that gives the smaller weight.
                let whole = (&rate + if at_upper { &rest } else { &cut.fraction }).floor();
                rate -= &whole.clone().into();
                cut.split.push((column, -whole));
            }
            if rate.is_zero() {
                continue;
            }
            let towards = if rate.is_positive() != at_upper { &rest } else { &cut.fraction };
            let weight = match (at_lower, at_upper) {
                _ if !value.delta.is_zero() => return None,
                (false, false) => return None,
                (true, true) => Rational::ZERO,
                (true, false) => rate.abs() / towards,
                (false, true) => -rate.abs() / towards,
            };
            cut.columns.push(Resting { column, rate, weight });
        }
        Some(cut)
    }

    fn add_cut(&mut self, cut: &Cut) -> bool {
        let weights = cut.columns.iter().map(|resting| (resting.column, resting.weight.clone()));
        let sum = self.expand(weights, Rational::times);
        let scale = Rational::primitive_scale(sum.iter().map(|(_, weight)| weight));
        let mut form: Direction =
            sum.iter().map(|(leaf, weight)| (*leaf, (weight * &scale).numer().clone())).collect();
        if !(1..=MAX_LENGTH).contains(&form.len())
            || form.iter().any(|(_, factor)| factor.bits() > MAX_BITS)
        {
            return false;
        }
        let least = self.simplex.sum(&form).real + &scale;
        let (column, negated) = self.atoms.column(&mut form);
        let bound = if negated { -least } else { least };
        let lit =
            self.atoms.auxiliary(column, bound, !negated, None, self.sat, self.env) ^ !negated;
        if self.sat.is_true(lit) {
            return false;
        }
        if self.sat.is_unassigned(lit) {
            self.subscribe(lit);
        }
        let split = self.expand(cut.split.iter().cloned(), |a, b| a * b);
        let direction = primitive(split.clone());
        let common = split[0].1.div_exact(&direction[0].1);
        let term = self.atoms.sum_term(&direction, self.env.terms);
        let floor = self.simplex.sum(&direction).floor();
        let below = self.env.terms.compare(Op::Le, term, floor.into()).prop();

        let mut lits = vec![lit];
        let sides =
            [(!below, cut.fraction.recip()), (below, (&cut.fraction - &Rational::ONE).recip())];
        let steps = sides.map(|(side, pull)| {
            let head = [(side, pull.abs().times(&common)), (self.sat.prop(lit), scale.recip())];
            self.prove_side(cut, head, &pull, &mut lits)
        });
        let step = self.env.log.resolve(lits.iter().map(|&lit| self.sat.prop(lit)), steps);
        self.sat.queue_clause(&lits, step, true);
        true
    }

    /// The lemma of `head` and the bounds that cancel its columns, which are added to `lits`.
    fn prove_side(
        &mut self,
        cut: &Cut,
        head: [(Prop, Rational); 2],
        pull: &Rational,
        lits: &mut Vec<Lit>,
    ) -> Step {
        let mut clause = head.to_vec();
        for Resting { column, rate, weight } in &cut.columns {
            let excess = rate * pull + weight;
            if !excess.is_zero() {
                let bound =
                    self.simplex.bounds.get(*column, excess.is_negative()).expect("it rests there");
                lits.push(!bound.lit);
                clause.push((self.sat.prop(!bound.lit), excess.abs()));
            }
        }
        self.env.log.farkas(&clause)
    }
}
