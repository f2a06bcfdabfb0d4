//! Looks at the integer problem in a reduced basis, one independent part at a time.
//!
//! Where the feasible region is wide, rounding its centre gives a solution. Where it is not, the
//! basis names the directions in which it is thin, and splitting on those ends even if every single
//! leaf is unbounded.

use super::equations::{Solutions, Sum};
use super::reduction::Basis;
use super::{Direction, Relaxation};
use crate::number::{DeltaRational, Int};
use crate::sat::Halt;
use crate::theories::arithmetic::Column;
use rustc_hash::{FxHashMap, FxHashSet};

/// The work is cubic, so a larger part is left to the other methods.
const MAX_PARAMETERS: usize = 128;
const MAX_CONSTRAINTS: usize = 1024;
/// A part waits until plain splitting has cost about as much as one reduction of it would.
const FIRST_EFFORT: f64 = 2e5;

/// A bounded column or an integer leaf, and how it changes with the free parameters.
struct Constraint {
    column: Column,
    change: Sum,
}

/// Parameters that share constraints only with each other.
#[derive(Default)]
struct Part<'a> {
    parameters: Vec<usize>,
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
        let constraints = self.constraints(solutions);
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
            if self.jump_near_centre(&part, &basis, &directions) {
                jumped = true;
            } else {
                thin.extend(directions.into_iter().rev());
            }
        }
        Ok((!jumped).then_some(thin))
    }

    /// Real leaves keep their values, so only the integer leaves of a form count.
    fn constraints(&self, solutions: &Solutions) -> Vec<Constraint> {
        let constraint = |column: Column| {
            let leaves: Direction = match self.atoms.form(column) {
                Some(_) if self.simplex.bounds.is_free(column) => return None,
                Some(form) => {
                    form.iter().filter(|(leaf, _)| self.atoms.is_int(*leaf)).cloned().collect()
                }
                None => self.atoms.is_int(column).then(|| vec![(column, Int::ONE)])?,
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
        let is_fractional = |column| {
            self.atoms.form(column).is_none() && !self.simplex.leaf_value(column).is_integer()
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
                parts.push(part);
            }
        }
        parts
    }

    /// Each bound is loosened by a half, which admits no new integer and leaves room inside. A leaf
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
            slacks.push([false, true].map(|upper| {
                let bound = self.simplex.bounds.get(*column, upper);
                bound.map_or(open, |bound| (&bound.value.real - &value).abs().to_f64() + 0.5)
            }));
        }
        Basis::new(images, slacks)
    }

    fn jump_near_centre(&mut self, part: &Part, basis: &Basis, directions: &[Direction]) -> bool {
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
            if self.atoms.form(column).is_none() {
                let mut value = self.simplex.leaf_value(column).clone();
                basis
                    .images
                    .iter()
                    .zip(&steps)
                    .for_each(|(image, step)| value.add_times(step, &image[row]));
                point.push((column, value));
            }
        }
        point.iter().all(|(_, value)| value.is_integer()) && self.simplex.jump(point, self.atoms)
    }
}
