//! The `Check` procedure of Dutertre and de Moura (CAV 2006): repairs violated bounds by pivoting,
//! until the point is feasible or a row refutes the bounds.
//!
//! A row is an identity among columns. If each of its columns is at the bound that blocks the repair,
//! the row's coefficients are the multipliers of a Farkas lemma.

use super::rules::SPARSE_PIVOTS;
use super::tableau::{Entry, Seat};
use super::{Row, Simplex};
use crate::env::Env;
use crate::number::DeltaRational;
use crate::sat::{Halt, Lemma, Sat};
use crate::theories::arithmetic::{Atoms, Column};

/// Each so many bits in a row's denominator make its entries cost one operation more.
const BITS_PER_WORK: u64 = 4;

impl Simplex {
    #[inline]
    pub fn check(&mut self, atoms: &Atoms, sat: &mut Sat, env: &mut Env) -> Result<(), Halt> {
        self.check_within(u64::MAX, atoms, sat, env).map(drop)
    }

    /// Returns false if it ran out of work. The next check then goes on from the point that it reached.
    #[inline]
    pub fn check_within(
        &mut self,
        work: u64,
        atoms: &Atoms,
        sat: &mut Sat,
        env: &mut Env,
    ) -> Result<bool, Halt> {
        if self.feasible == self.bounds.count() {
            return Ok(true);
        }
        self.add_new_columns(atoms);
        self.reinvert_if_dense(atoms);
        self.meet_new_bounds();
        let start = self.work;
        let outcome = self.repair(usize::MAX, work, atoms, &mut sat.conflict, env);
        self.reinversion.note_check(self.work - start);
        match outcome {
            Ok(true) => self.keep_point(),
            Ok(false) => {
                self.keep_point();
                self.suspects.clear();
                self.feasible = 0;
            }
            Err(_) => self.restore_point(atoms),
        }
        outcome
    }

    /// Moves nonbasic columns onto the new bounds that they break, and suspects the basic ones.
    pub(super) fn meet_new_bounds(&mut self) {
        for place in self.feasible..self.bounds.count() {
            let column = self.bounds.at(place).column;
            if self.tableau.is_basic(column) {
                self.suspects.insert(column);
            } else if let Some(bound) = self.bounds.violated(column, &self.values[column.index()]) {
                self.move_to(self.tableau.seat(column), bound.value.clone());
            }
        }
    }

    /// Returns whether the point became feasible within `limit` pivots, and about that much `work`.
    pub(super) fn repair(
        &mut self,
        limit: usize,
        work: u64,
        atoms: &Atoms,
        conflict: &mut Lemma,
        env: &Env,
    ) -> Result<bool, Halt> {
        let (mut pivots, deadline) = (0, self.work.saturating_add(work));
        let mut race = self.new_race();
        loop {
            if self.race(&mut race, pivots, atoms, conflict, env)? {
                return Ok(true);
            }
            if pivots == SPARSE_PIVOTS && env.options.techniques.coordinate_descent {
                self.descend(atoms);
            }
            let rule = self.rule(pivots);
            let Some((column, value)) = self.choose_leaving(rule, atoms) else { return Ok(true) };
            let bound = self.bounds.violated(column, &value).expect("it is violated");
            if pivots == limit || self.work > deadline {
                self.suspects.insert(column);
                return Ok(false);
            }
            env.stop.poll()?;
            let (target, increase) = (bound.value.clone(), !bound.upper);
            let gap = &target - &value;
            let mut row = std::mem::take(&mut self.row);
            self.derive_row(column, atoms, &mut row);
            let Some(entry) = self.choose_entering(rule, &row, increase) else {
                self.explain_row(column, &row, increase, &gap, conflict);
                self.row = row;
                return Err(Halt::Conflict);
            };
            let Entry { seat, factor, .. } = &row.entries[entry];
            self.shift(*seat, &gap.times(&row.denominator).over(factor));
            let size =
                (4 + row.entries.len() as u64) * (1 + row.denominator.bits() / BITS_PER_WORK);
            self.work += size * (1 + self.tableau.user_count(*seat) as u64);
            self.tableau.pivot(column, &mut row, entry);
            self.place(column, target);
            self.row = row;
            pivots += 1;
            self.pivots += 1;
        }
    }

    pub fn leaf_row(&self, leaf: Column) -> &Row {
        self.tableau.row(leaf)
    }

    /// Gives some leaves of a feasible point new values, if that keeps it feasible.
    pub fn jump(&mut self, leaves: Vec<(Column, DeltaRational)>, atoms: &Atoms) -> bool {
        leaves.into_iter().for_each(|(leaf, value)| self.place(leaf, value));
        for column in atoms.columns() {
            if let Some(form) = atoms.form(column).filter(|_| !self.tableau.is_basic(column)) {
                self.place(column, self.sum(form));
            }
        }
        let feasible =
            self.bounds.current().all(|bound| bound.admits(&self.value(bound.column, atoms)));
        if feasible {
            self.keep_point()
        } else {
            self.restore_point(atoms)
        }
        feasible
    }

    pub(super) fn derive_row(&mut self, column: Column, atoms: &Atoms, row: &mut Row) {
        match atoms.form(column) {
            Some(form) => self.tableau.derive_row(form, row),
            None => {
                let own = self.tableau.row(column);
                row.denominator = own.denominator.clone();
                row.entries.clone_from(&own.entries);
            }
        }
    }

    /// The nonbasic column that a row's entry refers to.
    pub fn holder(&self, seat: Seat) -> Column {
        self.tableau.holder(seat)
    }

    /// Every column of the row is at the bound that blocks it, and `gap` remains. As long as some
    /// gap is left, a bound is traded for the weaker and older one that it tightened.
    fn explain_row(
        &self,
        column: Column,
        row: &Row,
        increase: bool,
        gap: &DeltaRational,
        conflict: &mut Lemma,
    ) {
        let mut surplus =
            gap.times(&if increase { row.denominator.clone() } else { -&row.denominator });
        let entries = row.entries.iter().map(|Entry { seat, factor, .. }| {
            (self.tableau.holder(*seat), increase != factor.is_negative(), factor.abs())
        });
        conflict.clear();
        for (column, upper, weight) in entries.chain([(column, !increase, row.denominator.clone())])
        {
            let mut bound = self.bounds.get(column, upper).expect("a blocked column has a bound");
            while let Some(weaker) = self.bounds.weaker(bound) {
                let loss =
                    if upper { &weaker.value - &bound.value } else { &bound.value - &weaker.value };
                let loss = loss.times(&weight);
                if loss.real >= surplus.real {
                    break;
                }
                surplus = &surplus - &loss;
                bound = weaker;
            }
            conflict.weigh(!bound.lit, &weight);
        }
    }

    /// Moves the holder of a seat, and the leaves with it.
    #[inline]
    pub(super) fn move_to(&mut self, seat: Seat, target: DeltaRational) {
        let column = self.holder(seat);
        self.shift(seat, &(&target - &self.values[column.index()]));
        self.place(column, target);
    }

    /// Moves the leaves as the holder of `seat` changes by `amount`.
    fn shift(&mut self, seat: Seat, amount: &DeltaRational) {
        for (leaf, numerator, denominator) in self.tableau.rates(seat) {
            let value = &mut self.values[leaf.index()];
            if !std::mem::replace(&mut self.has_moved[leaf.index()], true) {
                self.moved.push((leaf, value.clone()));
            }
            if denominator.is_one() {
                value.add_times(amount, numerator);
            } else {
                *value += &amount.times(numerator).over(denominator);
            }
            if !self.bounds.is_free(leaf) {
                self.suspects.insert(leaf);
            }
            self.bounded_forms[leaf.index()].iter().for_each(|&form| self.suspects.insert(form));
        }
    }

    /// Records the value that a nonbasic column has been moved to.
    fn place(&mut self, column: Column, value: DeltaRational) {
        let old = std::mem::replace(&mut self.values[column.index()], value);
        if !std::mem::replace(&mut self.has_moved[column.index()], true) {
            self.moved.push((column, old));
        }
    }

    pub(super) fn keep_point(&mut self) {
        self.moved.drain(..).for_each(|(column, _)| self.has_moved[column.index()] = false);
        self.feasible = self.bounds.count();
    }

    pub(super) fn restore_point(&mut self, atoms: &Atoms) {
        self.suspects.clear();
        for (column, value) in &mut self.moved {
            std::mem::swap(&mut self.values[column.index()], value);
        }
        while let Some((column, _)) = self.moved.pop() {
            self.has_moved[column.index()] = false;
            if let Some(form) = atoms.form(column).filter(|_| !self.tableau.is_basic(column)) {
                self.values[column.index()] = self.sum(form);
            }
        }
    }
}
