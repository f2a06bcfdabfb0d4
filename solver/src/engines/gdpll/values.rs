//! Moves the next leaf to a value that no clause forbids, or finds clauses that forbid every value.

use super::Gdpll;
use super::clauses::Derived;
use super::trail::Reason;
use crate::number::{DeltaRational, Int, Rational};
use crate::sat::Lit;
use crate::stop::Stopped;
use crate::theories::arithmetic::Column;
use crate::trace;

/// A point of the extended line. δ has the factor 1, 0 or -1: just above a number, at it, or below.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Point {
    Lowest,
    At(DeltaRational),
    Highest,
}

/// The values strictly between `after` and `before` are forbidden.
struct Interval {
    after: Point,
    before: Point,
    source: Source,
}

#[derive(Clone, Copy)]
enum Source {
    Clause(usize),
    /// An atom that propagation has decided.
    Literal(Lit),
}

impl Gdpll<'_, '_> {
    /// Gives the next leaf a value, or else gives a clause that is false.
    pub(super) fn move_leaf(&mut self, leaf: Column) -> Result<Option<Derived>, Stopped> {
        let mut intervals = self.forbidden(leaf);
        let old = Point::At(self.values[leaf.index()].clone().into());
        if intervals.iter().any(|interval| interval.after < old && old < interval.before) {
            intervals.sort_by(|a, b| a.after.cmp(&b.after));
            match allowed_near(&intervals, &old) {
                Ok(value) => self.values[leaf.index()] = value,
                Err(cover) => return self.cast_shadow(leaf, &cover).map(Some),
            }
            self.counts.gdpll_moves += 1;
        }
        self.trail.open_level(true);
        let term = self.variables.columns.leaf_term(leaf);
        trace::value(self.env, self.trail.level(), term, &self.values[leaf.index()]);
        for index in 0..self.variables.owned(leaf).len() {
            let var = self.variables.owned(leaf)[index];
            if self.trail.is_unassigned(var.lit(true)) {
                let atom = self.variables.atom(var).expect("a leaf owns only atoms");
                let sum: DeltaRational = self.sum(&atom.form, None).into();
                self.assign(var.lit(sum <= atom.at_most), Reason::Evaluated);
            }
        }
        Ok(None)
    }

    fn cast_shadow(&mut self, leaf: Column, cover: &[Source]) -> Result<Derived, Stopped> {
        let mut shadow = self.recall(cover[0]);
        for &source in &cover[1..] {
            let next = self.recall(source);
            shadow = self.shadow(leaf, &shadow, &next)?;
        }
        Ok(shadow)
    }

    fn recall(&mut self, source: Source) -> Derived {
        match source {
            Source::Clause(clause) => self.note_use(clause).derived(),
            Source::Literal(lit) => Derived { lits: vec![lit, !lit], step: None },
        }
    }

    fn sum(&self, form: &[(Column, Int)], without: Option<Column>) -> Rational {
        let monomials = form.iter().filter(|(leaf, _)| Some(*leaf) != without);
        monomials.fold(Rational::ZERO, |sum, (leaf, factor)| {
            sum + self.values[leaf.index()].times(factor)
        })
    }

    fn forbidden(&mut self, leaf: Column) -> Vec<Interval> {
        let mut intervals = Vec::new();
        let (atoms, clauses) = (self.variables.owned(leaf), self.clauses.owned(leaf));
        self.steps += (atoms.len() + clauses.len()) as u64;
        for lit in atoms.iter().flat_map(|var| [var.lit(true), var.lit(false)]) {
            if self.trail.is_true(lit) {
                intervals.push(self.interval([lit].into_iter(), Source::Literal(lit)));
            }
        }
        for &clause in clauses {
            let lits = self.clauses.list[clause].lits.iter().copied();
            let open = lits.filter(|&lit| !self.trail.is_true(!lit));
            let is_own = |lit: Lit| self.variables.owner(lit.var()) == Some(leaf);
            if open.clone().all(|lit| !self.trail.is_true(lit) && is_own(lit)) {
                intervals.push(self.interval(open, Source::Clause(clause)));
            }
        }
        self.steps += 4 * intervals.len() as u64;
        intervals.retain(|interval| interval.after < interval.before);
        intervals
    }

    /// The values of their last leaf that make all of `lits` false.
    fn interval(&self, lits: impl Iterator<Item = Lit>, source: Source) -> Interval {
        let (mut after, mut before) = (Point::Lowest, Point::Highest);
        for lit in lits {
            let atom = self.variables.atom(lit.var()).expect("a leaf owns only atoms");
            let (leaf, factor) = atom.last();
            let bound = if lit.is_negated() { &atom.at_least } else { &atom.at_most };
            let real = (&bound.real - &self.sum(&atom.form, Some(*leaf))).over(factor);
            let delta = if factor.is_negative() { -&bound.delta } else { bound.delta.clone() };
            let end = Point::At(DeltaRational { real, delta });
            if lit.is_negated() == factor.is_negative() {
                after = after.max(end);
            } else {
                before = before.min(end);
            }
        }
        Interval { after, before, source }
    }
}

/// An allowed value: above `old`, which is forbidden, if there is one there. Or else a chain of
/// maximal intervals that covers the line. The intervals are sorted by their lower ends.
fn allowed_near(intervals: &[Interval], old: &Point) -> Result<Rational, Vec<Source>> {
    let (mut cover, mut below) = (Vec::new(), None);
    let (mut reached, mut rest) = (&Point::Lowest, intervals);
    while *reached != Point::Highest {
        let touching =
            rest.partition_point(|next| next.after < *reached || next.after == Point::Lowest);
        let widest = rest[..touching].iter().rev().max_by_key(|interval| &interval.before);
        rest = &rest[touching..];
        if let Some(interval) = widest.filter(|interval| interval.before > *reached) {
            cover.push(interval.source);
            reached = &interval.before;
            continue;
        }
        let end = rest.first().map_or(&Point::Highest, |next| &next.after);
        if reached > old {
            return Ok(value_between(reached, end, true));
        }
        below = Some((reached, end));
        // The interval after this gap starts a new chain.
        let same_start = rest.partition_point(|next| next.after == *end);
        reached = rest[..same_start].iter().map(|next| &next.before).fold(end, Ord::max);
        rest = &rest[same_start..];
    }
    below.map(|(low, high)| value_between(low, high, false)).ok_or(cover)
}

/// A simple number from `low` to `high`, near the one end or the other.
fn value_between(low: &Point, high: &Point, near_low: bool) -> Rational {
    let Point::At(near) = (if near_low { low } else { high }) else {
        unreachable!("a forbidden value lies beyond that end")
    };
    let fits = |value: &Rational| (low..=high).contains(&&Point::At(value.clone().into()));
    // The first multiple of 1, 1/2, 1/4 and so on that fits keeps denominators small.
    let mut scale = Int::ONE;
    loop {
        let scaled = near.times(&scale);
        let value =
            Rational::new(if near_low { scaled.ceil() } else { scaled.floor() }, scale.clone());
        if fits(&value) {
            return value;
        } else if low == high {
            return near.real.clone();
        }
        scale = &scale + &scale;
    }
}
