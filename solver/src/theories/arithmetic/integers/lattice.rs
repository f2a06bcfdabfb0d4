//! Lenstra's method (1983) as a heuristic, on one independent part of the problem at a time.
//!
//! Where the feasible region is wide, rounding its centre in a reduced basis gives a solution, which
//! simplex confirms. Where it is not, the basis names the directions in which it is thin, and those
//! are the splits. Real leaves are projected away, or on some tries held still, which gives smaller parts.

use super::equations::{Solutions, Sum};
use super::reduction::Basis;
use super::{Direction, Relaxation};
use crate::number::{DeltaRational, Int};
use crate::sat::Halt;
use crate::theories::arithmetic::Column;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

/// The work is cubic, so a larger part is left to the other methods.
const MAX_PARAMETERS: usize = 128;
const MAX_CONSTRAINTS: usize = 1024;
/// A part waits until plain splitting has cost about as much as one reduction of it would.
const FIRST_EFFORT: f64 = 2e5;
/// The room that an equation over reals gets.
const LEAST_ROOM: f64 = 1e-4;

/// A bounded column or an integer leaf, and how it changes with the free parameters.
struct Constraint {
    column: Column,
    change: Sum,
}

/// Parameters that share constraints only with each other.
#[derive(Default)]
struct Part<'a> {
    /// The real leaves come first.
    parameters: Vec<usize>,
    reals: usize,
    constraints: Vec<&'a Constraint>,
}

impl Relaxation<'_, '_> {
    /// Moves the point to where some part is integral and gives `None`, or else gives thin directions.
    /// Later `tries` take larger parts and look further afield.
    pub(super) fn search_lattice(
        &mut self,
        solutions: &Solutions,
        tries: u32,
    ) -> Result<Option<Vec<Direction>>, Halt> {
        let constraints = self.constraints(solutions, !tries.is_multiple_of(3));
        let radius = 10f64.powi(3 + 2 * (tries as i32 - 1).rem_euclid(4));
        let effort = (FIRST_EFFORT * 1.5f64.powi(tries as i32)) as usize;
        let (mut thin, mut jumped) = (Vec::new(), false);
        for part in self.fractional_parts(&constraints) {
            self.env.stop.poll()?;
            if part.parameters.len().pow(2) * part.constraints.len() > effort {
                continue;
            }
            let mut basis = self.basis(&part, radius);
            if !basis.fit() {
                continue;
            }
            let direction = |dual: &Vec<Int>| {
                solutions.direction(
                    &part.parameters.iter().copied().zip(dual.iter().cloned()).collect::<Sum>(),
                )
            };
            let directions: Vec<Direction> = basis.duals.iter().map(direction).collect();
            if self.jump_near_centre(&part, &basis, &directions)? {
                jumped = true;
            } else {
                thin.extend(directions.into_iter().skip(part.reals).rev());
            }
        }
        Ok((!jumped).then_some(thin))
    }

    fn constraints(&self, solutions: &Solutions, moves_reals: bool) -> Vec<Constraint> {
        let moves = |leaf: Column| moves_reals || self.atoms.is_int(leaf);
        let constraint = |column: Column| {
            let leaves: Direction = match self.atoms.form(column) {
                Some(_) if self.simplex.bounds.is_free(column) => return None,
                Some(form) => form.iter().filter(|(leaf, _)| moves(*leaf)).cloned().collect(),
                None => moves(column).then(|| vec![(column, Int::ONE)])?,
            };
            let change = solutions.change(&leaves);
            (!change.is_empty()).then_some(Constraint { column, change })
        };
        self.atoms.columns().filter_map(constraint).collect()
    }

    fn fractional_parts<'c>(&self, constraints: &'c [Constraint]) -> Vec<Part<'c>> {
        let mut users: FxHashMap<usize, Vec<&Constraint>> = FxHashMap::default();
        for constraint in constraints {
            constraint
                .change
                .iter()
                .for_each(|(parameter, _)| users.entry(*parameter).or_default().push(constraint));
        }
        let (mut parts, mut seen) = (Vec::new(), FxHashSet::default());
        let is_fractional =
            |column| self.is_integer_leaf(column) && !self.simplex.leaf_value(column).is_integer();
        let is_real = |&parameter: &usize| {
            parameter < self.atoms.column_count()
                && !self.atoms.is_int(Column::from_index(parameter))
        };
        for start in constraints.iter().filter(|constraint| is_fractional(constraint.column)) {
            let (mut part, mut pending) = (Part::default(), vec![start]);
            while let Some(constraint) = pending.pop() {
                if !seen.insert(constraint.column) {
                    continue;
                }
                part.constraints.push(constraint);
                for (parameter, others) in constraint
                    .change
                    .iter()
                    .filter_map(|(parameter, _)| users.remove_entry(parameter))
                {
                    part.parameters.push(parameter);
                    pending.extend(others);
                }
            }
            if (1..=MAX_PARAMETERS).contains(&part.parameters.len())
                && part.constraints.len() <= MAX_CONSTRAINTS
            {
                part.parameters.sort_by_key(|parameter| !is_real(parameter));
                part.reals = part.parameters.partition_point(is_real);
                parts.push(part);
            }
        }
        parts
    }

    fn is_integer_leaf(&self, column: Column) -> bool {
        self.atoms.form(column).is_none() && self.atoms.is_int(column)
    }

    /// Each bound is loosened to leave room inside: by a half if that admits no new integer. A leaf
    /// is also kept within `radius` of its value, so that the region has a centre.
    fn basis(&self, part: &Part, radius: f64) -> Basis {
        let places: FxHashMap<usize, usize> = part.parameters.iter().copied().zip(0..).collect();
        let mut images = vec![vec![Int::ZERO; part.constraints.len()]; places.len()];
        let mut slacks = Vec::new();
        for (row, Constraint { column, change }) in part.constraints.iter().enumerate() {
            change
                .iter()
                .for_each(|(parameter, factor)| images[places[parameter]][row] = factor.clone());
            let value = self.simplex.value(*column, self.atoms).real;
            let open = if self.atoms.form(*column).is_some() { f64::INFINITY } else { radius };
            let [down, up] = [false, true].map(|upper| {
                let bound = self.simplex.bounds.get(*column, upper);
                bound.map_or(open, |bound| (&bound.value.real - &value).abs().to_f64())
            });
            let is_whole = change.iter().all(|(parameter, _)| places[parameter] >= part.reals);
            let room = if is_whole { 0.5 } else { ((down + up) / 16.0).clamp(LEAST_ROOM, 0.5) };
            slacks.push([down + room, up + room]);
        }
        Basis::new(images, slacks, part.reals)
    }

    fn jump_near_centre(
        &mut self,
        part: &Part,
        basis: &Basis,
        directions: &[Direction],
    ) -> Result<bool, Halt> {
        let fraction = |direction: &Direction| {
            let value = self.simplex.sum(direction);
            &value - &value.floor().into()
        };
        let fractions: Vec<DeltaRational> = directions.iter().map(fraction).collect();
        let offsets: Vec<f64> = fractions.iter().map(|fraction| fraction.real.to_f64()).collect();
        let steps = basis.nearest_point(&offsets).into_iter().zip(&fractions);
        let steps: Vec<DeltaRational> = steps
            .map(|(whole, fraction)| &DeltaRational::from(Int::from(whole as i64)) - fraction)
            .collect();
        let mut point = Vec::new();
        for (row, &&Constraint { column, .. }) in part.constraints.iter().enumerate() {
            if self.is_integer_leaf(column) {
                let mut value = self.simplex.leaf_value(column).clone();
                basis
                    .images
                    .iter()
                    .zip(&steps)
                    .for_each(|(image, step)| value.add_times(step, &image[row]));
                point.push((column, value));
            }
        }
        if !point.iter().all(|(_, value)| value.is_integer()) {
            return Ok(false);
        } else if part.reals == 0 {
            return Ok(self.simplex.jump(point, self.atoms));
        }
        // Simplex finds the reals. Leaves that are whole stay so, or two parts could undo each other.
        let whole =
            self.atoms.leaves().iter().filter(|&&leaf| {
                self.atoms.is_int(leaf) && self.simplex.leaf_value(leaf).is_integer()
            });
        let mut values: BTreeMap<Column, DeltaRational> =
            whole.map(|&leaf| (leaf, self.simplex.leaf_value(leaf).clone())).collect();
        values.extend(point);
        let sides = |(leaf, value): (Column, DeltaRational)| {
            [false, true].map(|upper| (leaf, upper, value.clone()))
        };
        self.move_within(values.into_iter().flat_map(sides).collect())
    }
}
