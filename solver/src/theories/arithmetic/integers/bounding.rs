//! The bounding transformations of Bromberger (IJCAR 2018), which make the search end.
//!
//! The true input atoms bound some directions on both sides. The integer forms among those have a
//! basis, and if one of its members is fractional at the point, that is the split. Otherwise there
//! is a solution: every other direction is open, so far enough along a ray there is room to round.
//!
//! The basis depends only on which input atoms are true, and each member has a finite range under
//! them. So all these splits come from one finite set, each turn makes a new one, and a search that
//! keeps giving this method turns must end. Atoms made by splits and cuts would spoil that, and are
//! ignored. The solution may break them, which is sound because no assertion rests on them.

use super::echelon::{Echelon, entry};
use super::equations::{Solutions, Solved};
use super::{Direction, Relaxation};
use crate::number::{DeltaRational, Int, Rational};
use crate::sat::{Halt, Lit};
use crate::stop::Stopped;
use crate::theories::arithmetic::Column;
use crate::theories::arithmetic::atoms::Range;
use crate::theories::arithmetic::simplex::Simplex;

pub(super) enum Verdict {
    Split(Direction),
    /// Each leaf's value, by column.
    Solution(Vec<Rational>),
}

impl Relaxation<'_, '_> {
    /// `cone` is a new simplex to work in, and `turn` rotates among splits that are as good.
    pub(super) fn split_or_round(
        &mut self,
        cone: &mut Simplex,
        turn: u64,
    ) -> Result<Verdict, Stopped> {
        let ranges = self.atoms.input_ranges(self.sat);
        let mut is_bounded: Vec<bool> =
            ranges.iter().map(|range| range.iter().all(Option::is_some)).collect();
        if self.fractional_leaves().iter().all(|leaf| is_bounded[leaf.index()]) {
            return Ok(Verdict::Split(self.leaf_to_split(turn)));
        }
        let sides: Vec<[Option<Lit>; 2]> =
            ranges.iter().map(|range| range.map(|side| side.map(|(lit, _)| lit))).collect();
        self.find_ray(cone, &sides, &mut is_bounded)?;

        let ranges = self.atoms.input_ranges(self.sat);
        let mut bounded: Vec<Column> =
            self.atoms.columns().filter(|column| is_bounded[column.index()]).collect();
        bounded.sort_by_cached_key(|column| match ranges[column.index()] {
            [Some((_, lower)), Some((_, upper))] => (&upper.real - &lower.real).ceil().bits(),
            _ => u64::MAX,
        });
        let (mut reals, mut integers) = (Echelon::new(), Vec::new());
        for column in bounded {
            self.env.stop.poll()?;
            let row = self.expand([(column, Int::ONE)], |a, b| a * b);
            integers.extend(reals.insert(row, |leaf| !self.atoms.is_int(leaf)));
        }
        Ok(match Solutions::of(&integers, usize::MAX, self)? {
            Solved::Fractional(direction) => Verdict::Split(direction),
            Solved::Whole(solutions) => {
                let mut point = self.round(&solutions, &reals);
                self.follow_ray(&mut point, cone, &ranges);
                let solution = self.as_solution(&point, &ranges);
                Verdict::Solution(solution.expect("the ray leaves every open bound behind"))
            }
        })
    }

    /// The point with its free parameters rounded, if that satisfies the input atoms.
    pub(super) fn rounded_solution(&self, solutions: &Solutions) -> Option<Vec<Rational>> {
        self.as_solution(
            &self.round(solutions, &Echelon::new()),
            &self.atoms.input_ranges(self.sat),
        )
    }

    /// Marks every column that the recession cone keeps at zero. The point of `cone` becomes a ray
    /// along which each other column with a bound leaves that bound at a rate of at least one.
    fn find_ray(
        &mut self,
        cone: &mut Simplex,
        sides: &[[Option<Lit>; 2]],
        is_bounded: &mut [bool],
    ) -> Result<(), Stopped> {
        cone.add_new_columns(self.atoms);
        loop {
            for (column, &[lower, upper]) in self.atoms.columns().zip(sides) {
                let Some(lit) = lower.or(upper) else { continue };
                let limits: &[(bool, i64)] = match lower {
                    _ if is_bounded[column.index()] => &[(false, 0), (true, 0)],
                    Some(_) => &[(false, 1)],
                    None => &[(true, -1)],
                };
                for &(upper, rate) in limits {
                    cone.assert_bound(column, upper, &Int::from(rate).into(), lit, self.atoms)
                        .expect("a column's limits agree");
                }
            }
            let outcome = cone.check(self.atoms, self.sat, self.env);
            cone.retract(0, self.atoms);
            match outcome {
                Ok(()) => return Ok(()),
                Err(Halt::Stopped(reason)) => return Err(reason),
                // These rates have a sum of zero and none is negative, so each is zero.
                Err(Halt::Conflict) => {
                    let atoms = self.sat.conflict.lits.iter().map(|lit| lit.var());
                    for atom in atoms.filter_map(|var| self.atoms.of_var(var)) {
                        is_bounded[atom.column.index()] = true;
                    }
                }
            }
        }
    }

    /// By column, the leaves of a point that is whole and agrees with the current one in every
    /// bounded direction.
    fn round(&self, solutions: &Solutions, reals: &Echelon<Column>) -> Vec<DeltaRational> {
        let mut point = vec![DeltaRational::ZERO; self.atoms.column_count()];
        for &leaf in self.atoms.leaves() {
            point[leaf.index()] = self.simplex.leaf_value(leaf).clone();
        }
        solutions.round(self).into_iter().for_each(|(leaf, value)| point[leaf.index()] = value);
        for (pivot, row) in &reals.rows {
            let mut excess = self.simplex.sum(row);
            row.iter().for_each(|(leaf, factor)| excess.add_times(&point[leaf.index()], &-factor));
            point[pivot.index()] += &excess.over(entry(row, *pivot).expect("it is the pivot"));
        }
        point
    }

    /// Moves a whole point along the ray of `cone`, in whole steps, until it is within the ranges.
    fn follow_ray(&self, point: &mut [DeltaRational], cone: &Simplex, ranges: &[Range]) {
        let distance =
            self.slacks(point, ranges).map(|slack| -slack.floor()).fold(Int::ZERO, Int::max);
        let leaves = self.atoms.leaves().iter().copied();
        let integers = leaves.clone().filter(|&leaf| self.atoms.is_int(leaf));
        let stride =
            integers.fold(Int::ONE, |stride, leaf| stride.lcm(cone.leaf_value(leaf).real.denom()));
        let length = (distance + &stride - Int::ONE).div_floor(&stride) * &stride;
        leaves.for_each(|leaf| point[leaf.index()].add_times(cone.leaf_value(leaf), &length));
    }

    /// How far a point is within each end of the ranges.
    fn slacks(
        &self,
        point: &[DeltaRational],
        ranges: &[Range],
    ) -> impl Iterator<Item = DeltaRational> {
        self.atoms.columns().zip(ranges).flat_map(move |(column, [lower, upper])| {
            let mut value = DeltaRational::ZERO;
            for (leaf, factor) in self.atoms.form(column).unwrap_or(&[(column, Int::ONE)]) {
                value.add_times(&point[leaf.index()], factor);
            }
            [lower.map(|(_, end)| &value - end), upper.map(|(_, end)| end - &value)]
                .into_iter()
                .flatten()
        })
    }

    /// A point with a small enough δ, if it is within the ranges.
    fn as_solution(&self, point: &[DeltaRational], ranges: &[Range]) -> Option<Vec<Rational>> {
        let mut delta = Rational::ONE;
        for slack in self.slacks(point, ranges) {
            (slack >= DeltaRational::ZERO).then_some(())?;
            slack.shrink_delta(&mut delta);
        }
        Some(point.iter().map(|value| value.at(&delta)).collect())
    }
}
