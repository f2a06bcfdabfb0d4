//! Integrality, checked once the bounds are feasible over the reals.
//!
//! Nearly everything here ends in a *split*: a new atom `form <= k` on an integer form whose value
//! lies between `k` and `k + 1`. The SAT core owns the case split and rounding justifies it, so the
//! methods below need no proof of their own: they differ only in how they choose the form.

mod bounding;
mod branch;
mod cube;
mod echelon;
mod equations;
mod gcd;
mod gomory;
mod lattice;
mod reduction;

use super::simplex::Simplex;
use super::{Atoms, Column};
use crate::env::Env;
use crate::number::{Int, Rational};
use crate::sat::{Halt, Sat};
use crate::stats::Stats;
use bounding::Verdict;
use equations::{Solutions, Solved};

/// Early splits need not end. So this many of any kind delay the next by one conflict, and there
/// is a limit on those between two complete assignments.
const BRANCHES_PER_DELAY: u64 = 20;
const MAX_EARLY_SPLITS: u32 = 10_000;

/// The bounding transformations end any search, but may take very long. So after this many
/// fractional points, equations and lattices are used whatever the switches say.
const PATIENCE: u64 = 100;

/// The fractional points before the first turn of the bounding transformations, and the columns that
/// cost them as much as a pivot does.
const FIRST_BOUNDING: u64 = 30;
const COLUMNS_PER_PIVOT: usize = 16;

/// After this many fractional points, some splits are on narrow forms and rounded rows.
const DIVE: u64 = 20;

/// A sum of integer leaves.
type Direction = Vec<(Column, Int)>;

/// The parts of the solver that the integer methods work on.
pub(super) struct Relaxation<'a, 'e> {
    pub(super) simplex: &'a mut Simplex,
    pub(super) atoms: &'a mut Atoms,
    pub(super) sat: &'a mut Sat,
    pub(super) env: &'a mut Env<'e>,
}

/// Spaces out the tries of a method that is costly and often fails.
#[derive(Default)]
struct Backoff {
    wait: u64,
    interval: u64,
}

impl Backoff {
    fn after(wait: u64) -> Backoff {
        Backoff { wait, interval: wait }
    }

    /// Whether to try now. Each try makes the next wait longer by half.
    fn is_due(&mut self) -> bool {
        if self.wait > 0 {
            self.wait -= 1;
            return false;
        }
        self.interval += self.interval / 2 + 1;
        self.wait = self.interval;
        true
    }
}

/// What is kept from one fractional point to the next.
struct Schedule {
    cube: Backoff,
    equations: Backoff,
    lattice: Backoff,
    cuts: Backoff,
    /// The fractional points that were met.
    points: u64,
    /// The point at which the bounding transformations have their next turn.
    next_bounding: u64,
    lattice_tries: u32,
    /// The directions in which the feasible region was last found thin, thinnest first.
    thin: Vec<Direction>,
}

impl Default for Schedule {
    fn default() -> Schedule {
        Schedule {
            cube: Backoff::after(2),
            equations: Backoff::after(2),
            lattice: Backoff::after(8),
            cuts: Backoff::after(16),
            points: 0,
            next_bounding: FIRST_BOUNDING,
            lattice_tries: 0,
            thin: Vec::new(),
        }
    }
}

#[derive(Default)]
pub(super) struct Integers {
    schedule: Schedule,
    branches: u64,
    cuts: u64,
    /// The count of conflicts at which `check_early` next looks.
    next_early: u64,
    early_interval: u64,
    early_splits: u32,
    /// The solution that the last check accepted, if it is not the point of simplex.
    solution: Option<Vec<Rational>>,
}

enum Move {
    /// The point has moved to a better one.
    Jumped,
    Cut,
    /// A solution of the input atoms, which may break splits.
    Solved(Vec<Rational>),
    Split(Direction),
}

impl Integers {
    pub(super) fn check(&mut self, relaxation: &mut Relaxation) -> Result<(), Halt> {
        (self.solution, self.early_splits) = (None, 0);
        loop {
            let fractional = relaxation.fractional_leaves();
            if fractional.is_empty() {
                self.forget_schedule();
                return Ok(());
            }
            match self.choose(&fractional, relaxation)? {
                Move::Jumped => {}
                Move::Solved(solution) => {
                    self.solution = Some(solution);
                    self.forget_schedule();
                    return Ok(());
                }
                Move::Cut => {
                    self.cuts += 1;
                    return Ok(());
                }
                Move::Split(direction) => {
                    self.branches += 1;
                    if relaxation.split(direction)? {
                        return Ok(());
                    }
                }
            }
        }
    }

    /// Runs the gcd test on a partial assignment now and then, and more often while it finds splits.
    /// Otherwise the search may refute over the reals, case by case, what fails for one remainder.
    pub(super) fn check_early(&mut self, relaxation: &mut Relaxation) -> Result<(), Halt> {
        let conflicts = relaxation.sat.conflicts();
        if conflicts < self.next_early
            || self.early_splits == MAX_EARLY_SPLITS
            || !relaxation.env.options.techniques.gcd_test
        {
            return Ok(());
        }
        let found = relaxation.shortest_gcd_split(&relaxation.fractional_leaves(), 1);
        self.early_interval =
            if found.is_some() { self.early_interval / 2 } else { self.early_interval + 1 };
        self.next_early = conflicts + 1 + self.early_interval + self.branches / BRANCHES_PER_DELAY;
        if let Some(direction) = found {
            self.branches += 1;
            self.early_splits += 1;
            relaxation.split(direction)?;
        }
        Ok(())
    }

    fn choose(&mut self, fractional: &[Column], relaxation: &mut Relaxation) -> Result<Move, Halt> {
        let mut techniques = relaxation.env.options.techniques;
        let schedule = &mut self.schedule;
        schedule.points += 1;
        if schedule.points > PATIENCE {
            (techniques.integer_equations, techniques.lattice_reduction) = (true, true);
        }
        if schedule.points >= schedule.next_bounding {
            let mut cone = Simplex::default();
            let verdict = relaxation.split_or_round(&mut cone, self.branches)?;
            let cost = cone.pivots() + (relaxation.atoms.column_count() / COLUMNS_PER_PIVOT) as u64;
            schedule.next_bounding = schedule.points + cost + schedule.points.isqrt();
            return Ok(match verdict {
                Verdict::Split(direction) => Move::Split(direction),
                Verdict::Solution(solution) => Move::Solved(solution),
            });
        }
        // A split that spares a column need not end, so other methods get every second turn.
        let mut spares = 0..=usize::from(self.branches.is_multiple_of(2));
        let test = |spare| relaxation.shortest_gcd_split(fractional, spare);
        if techniques.gcd_test
            && let Some(direction) = spares.find_map(test)
        {
            return Ok(Move::Split(direction));
        }
        if schedule.points > DIVE
            && let Some(direction) = relaxation.narrow_form()
        {
            (schedule.equations, schedule.lattice) = Default::default();
            return Ok(Move::Split(direction));
        }
        if techniques.cube_test && schedule.cube.is_due() && relaxation.cube_test()? {
            return Ok(Move::Jumped);
        }
        let reduce = techniques.lattice_reduction && schedule.lattice.is_due();
        if reduce || techniques.integer_equations && schedule.equations.is_due() {
            let solutions = match Solutions::of_fixed_columns(relaxation)? {
                Solved::Whole(solutions) => solutions,
                Solved::Fractional(direction) => {
                    schedule.equations = Backoff::default();
                    return Ok(Move::Split(direction));
                }
            };
            if let Some(solution) = relaxation.rounded_solution(&solutions) {
                return Ok(Move::Solved(solution));
            }
            if reduce {
                schedule.lattice_tries += 1;
                match relaxation.search_lattice(&solutions, schedule.lattice_tries)? {
                    Some(thin) => schedule.thin = thin,
                    None => return Ok(Move::Jumped),
                }
            }
        }
        if techniques.gomory_cuts && schedule.cuts.is_due() && relaxation.cut(fractional) {
            return Ok(Move::Cut);
        }
        let rows = fractional.iter().filter_map(|&leaf| match schedule.points % 4 {
            0 if techniques.rounded_rows && schedule.points > DIVE => relaxation.rounded_row(leaf),
            1 | 2 if schedule.points > PATIENCE => relaxation.integer_part(leaf),
            _ => None,
        });
        if let Some(direction) = rows.min_by_key(Vec::len) {
            return Ok(Move::Split(direction));
        }
        let thin =
            schedule.thin.iter().find(|direction| !relaxation.simplex.sum(direction).is_integer());
        Ok(Move::Split(thin.cloned().unwrap_or_else(|| relaxation.leaf_to_split(self.branches))))
    }

    pub(super) fn take_solution(&mut self) -> Option<Vec<Rational>> {
        self.solution.take()
    }

    /// Starts afresh, for a new problem or after columns were removed.
    pub(super) fn forget_schedule(&mut self) {
        self.schedule = Schedule::default();
    }

    pub(super) fn report(&self, stats: &mut Stats) {
        stats.add("branches", self.branches);
        stats.add("cuts", self.cuts);
    }
}

impl Relaxation<'_, '_> {
    fn fractional_leaves(&self) -> Vec<Column> {
        let is_fractional =
            |&leaf: &Column| self.atoms.is_int(leaf) && !self.simplex.leaf_value(leaf).is_integer();
        self.atoms.leaves().iter().copied().filter(is_fractional).collect()
    }

    /// A sum of columns as a sum of leaves, without zeros and in order.
    fn expand<T>(
        &self,
        sum: impl IntoIterator<Item = (Column, T)>,
        times: fn(&T, &Int) -> T,
    ) -> Vec<(Column, T)>
    where
        T: Default + PartialEq + for<'t> std::ops::AddAssign<&'t T>,
    {
        let mut leaves = Vec::new();
        for (column, weight) in sum {
            match self.atoms.form(column) {
                Some(form) => {
                    leaves.extend(form.iter().map(|(leaf, factor)| (*leaf, times(&weight, factor))))
                }
                None => leaves.push((column, weight)),
            }
        }
        merge_equal_keys(leaves)
    }
}

/// Sorts a sparse vector, adds up the entries of each key, and drops the zeros.
fn merge_equal_keys<K: Copy + Ord, T>(mut entries: Vec<(K, T)>) -> Vec<(K, T)>
where
    T: Default + PartialEq + for<'t> std::ops::AddAssign<&'t T>,
{
    entries.sort_by_key(|&(key, _)| key);
    entries.dedup_by(|(key, value), (kept, sum)| {
        if key == kept {
            *sum += value;
        }
        key == kept
    });
    entries.retain(|(_, value)| *value != T::default());
    entries
}
