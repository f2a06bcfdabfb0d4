//! The general simplex (Dutertre and de Moura, CAV 2006), with rows for leaves only.
//!
//! Problems have many more forms than leaves, and most forms are never violated. So a basic form
//! has no row: its value is summed from its leaves, and its row is derived when it must be repaired.
//!
//! Outside `check`, the point satisfies every bound before `feasible`, and nonbasic columns sit
//! within those bounds. A failed check goes back to that point.

mod bounds;
mod check;
mod descent;
mod fixed;
mod infeasible;
mod partial_check;
mod propagate;
mod reinversion;
mod rival;
mod rules;
mod tableau;
mod users;

pub(super) use bounds::{Bound, Bounds};
pub(super) use propagate::MAX_PROPAGATED;
pub(super) use tableau::Row;

use super::atoms::{Atom, Atoms, Column};
use crate::number::{DeltaRational, Int, Rational};
use crate::sat::{Halt, Lemma, Lit};
use crate::stats::Stats;
use infeasible::Suspects;
use rustc_hash::FxHashMap;
use tableau::Tableau;

#[derive(Default)]
pub(super) struct Simplex {
    tableau: Tableau,
    pub(super) bounds: Bounds,
    /// By column. Only leaves and nonbasic forms have theirs up to date.
    values: Vec<DeltaRational>,
    /// By leaf: the forms that hold it and have a bound, oldest first.
    bounded_forms: Vec<Vec<Column>>,
    /// Basic columns that may be out of bounds.
    suspects: Suspects,
    feasible: usize,
    /// The columns that moved since the point was last feasible, with their values then.
    moved: Vec<(Column, DeltaRational)>,
    has_moved: Vec<bool>,
    propagation: propagate::Propagation,
    reinversion: reinversion::Reinversion,
    /// The number of bounds at each decision level, and at each scope.
    levels: Vec<usize>,
    scopes: Vec<usize>,
    /// The row being repaired.
    row: Row,
    /// What it costs to move each seat, while the dual rule is in force.
    costs: FxHashMap<tableau::Seat, f64>,
    pivots: u64,
    /// About how many operations on entries it has done.
    work: u64,
    /// It keeps to the sparse rule, since the simplex that it races is sure to end.
    is_rival: bool,
    noise: u32,
}

impl Simplex {
    /// Takes in the columns that were defined since the last call.
    #[inline]
    pub(super) fn add_new_columns(&mut self, atoms: &Atoms) {
        while self.values.len() < atoms.column_count() {
            self.add_column(Column::from_index(self.values.len()), atoms);
        }
    }

    fn add_column(&mut self, column: Column, atoms: &Atoms) {
        self.tableau.add_column(column, atoms.form(column).is_none());
        self.bounds.add_column();
        self.values.push(DeltaRational::ZERO);
        self.bounded_forms.push(Vec::new());
        self.has_moved.push(false);
        self.suspects.grow(self.values.len());
        self.propagation.add_column(column, atoms);
    }

    /// A column's value at the current point.
    #[inline]
    pub(super) fn value(&self, column: Column, atoms: &Atoms) -> DeltaRational {
        match atoms.form(column) {
            Some(form) if self.tableau.is_basic(column) => self.sum(form),
            _ => self.values[column.index()].clone(),
        }
    }

    #[inline]
    pub(super) fn leaf_value(&self, leaf: Column) -> &DeltaRational {
        &self.values[leaf.index()]
    }

    /// The value of a sum of leaves.
    #[inline]
    pub(super) fn sum(&self, form: &[(Column, Int)]) -> DeltaRational {
        let mut sum = DeltaRational::ZERO;
        for (leaf, factor) in form {
            sum.add_times(&self.values[leaf.index()], factor);
        }
        sum
    }

    /// `None` if the point lies between the atom and its negation.
    pub(super) fn truth_at_point(&self, atom: &Atom, atoms: &Atoms) -> Option<bool> {
        let value = self.value(atom.column, atoms);
        if value <= atom.at_most { Some(true) } else { (value >= atom.at_least).then_some(false) }
    }

    pub(super) fn assert_literal(
        &mut self,
        lit: Lit,
        atoms: &Atoms,
        conflict: &mut Lemma,
    ) -> Result<(), Halt> {
        let atom = atoms.of_var(lit.var()).expect("only atoms are subscribed");
        let upper = lit == atom.lit;
        let value = if upper { &atom.at_most } else { &atom.at_least };
        self.assert_bound(atom.column, upper, value, lit, atoms).map_err(|opposite| {
            conflict.clear();
            conflict.weigh(!lit, &Int::ONE);
            conflict.weigh(!opposite, &Int::ONE);
            Halt::Conflict
        })
    }

    /// Fails with the literal of a bound that leaves no room for this one.
    #[inline]
    pub(super) fn assert_bound(
        &mut self,
        column: Column,
        upper: bool,
        value: &DeltaRational,
        lit: Lit,
        atoms: &Atoms,
    ) -> Result<(), Lit> {
        let same = self.bounds.get(column, upper);
        if same.is_some_and(|bound| !bound.admits_strictly(value)) {
            return Ok(());
        }
        match self.bounds.get(column, !upper) {
            Some(opposite) if !opposite.admits(value) => return Err(opposite.lit),
            None if same.is_none() => {
                for (leaf, _) in atoms.form(column).unwrap_or(&[]) {
                    self.bounded_forms[leaf.index()].push(column);
                }
            }
            _ => {}
        }
        self.bounds.push(column, upper, value.clone(), lit);
        Ok(())
    }

    pub(super) fn push_level(&mut self) {
        self.levels.push(self.bounds.count());
    }

    pub(super) fn backtrack(&mut self, level: u32, atoms: &Atoms) {
        self.retract(self.levels[level as usize], atoms);
        self.levels.truncate(level as usize);
    }

    /// Keeps the first `count` bounds.
    pub(super) fn retract(&mut self, count: usize, atoms: &Atoms) {
        while self.bounds.count() > count {
            let column = self.bounds.pop();
            if self.bounds.is_free(column) {
                for (leaf, _) in atoms.form(column).unwrap_or(&[]) {
                    self.bounded_forms[leaf.index()].pop();
                }
            }
        }
        self.feasible = self.feasible.min(count);
        self.propagation.retract(count);
    }

    pub(super) fn push_scope(&mut self) {
        self.scopes.push(self.bounds.count());
    }

    /// `atoms` still holds the scope's columns.
    pub(super) fn pop_scope(&mut self, atoms: &Atoms) {
        let bounds = self.scopes.pop().expect("a scope is open");
        self.retract(bounds, atoms);
        let count = atoms.outer_column_count();
        self.tableau.truncate(count);
        self.propagation.truncate(count, atoms);
        self.bounds.truncate(count);
        self.values.truncate(count);
        self.bounded_forms.truncate(count);
        self.has_moved.truncate(count);
    }

    /// The current point, by column, with δ small enough for every bound.
    pub(super) fn solution(&mut self, atoms: &Atoms) -> Vec<Rational> {
        self.add_new_columns(atoms);
        let mut delta = Rational::ONE;
        for bound in self.bounds.current() {
            let value = self.value(bound.column, atoms);
            let slack = if bound.upper { &bound.value - &value } else { &value - &bound.value };
            slack.shrink_delta(&mut delta);
        }
        self.values.iter().map(|value| value.at(&delta)).collect()
    }

    pub(super) fn work(&self) -> u64 {
        self.work
    }

    pub(super) fn pivots(&self) -> u64 {
        self.pivots
    }

    pub(super) fn report(&self, stats: &mut Stats) {
        stats.add("pivots", self.pivots);
        stats.add("reinversions", self.reinversion.count);
    }
}
