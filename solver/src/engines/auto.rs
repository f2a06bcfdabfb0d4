//! The default engine: DPLL(T), with pauses for local search and for those that learn new atoms.
//!
//! The pauses come after fixed numbers of conflicts, ever further apart, and each gets an amount of
//! work that is counted and not timed. So the search is the same on every run, an easy query never
//! pauses, and a hard one loses a small share of its time.

use super::{Counts, Search, gdpll, objection, sweep};
use crate::options::Engine;
use crate::sat::Answer;
use crate::stop::Stopped;

/// The conflicts before a query's first pause. Each run is `GROWTH` times as long as the last.
const FIRST_RUN: u64 = 16;
const GROWTH: u64 = 4;
/// The conflicts that show whether they are long, and the variables that a long one meets.
const SAMPLE: u64 = 2;
const LONG_CONFLICT: u64 = 500;
/// A sweep's steps for each atom that no sweep has seen, and the propagations of DPLL(T) that pay
/// for one more.
const SWEEP_STEPS_PER_ATOM: u64 = 40;
const PROPAGATIONS_PER_SWEEP_STEP: u64 = 50;
/// GDPLL gets turns on long, narrow problems: no leaf's shadows can mention more than `MAX_WIDTH`
/// leaves, and there are several times as many.
const MAX_WIDTH: usize = 8;
const LEAST_LEAVES: usize = 4 * MAX_WIDTH;
/// Its steps for each variable that DPLL(T) met in a conflict. Refuting paths one by one makes long
/// conflicts, so that is where GDPLL gets the most. Each turn that fails halves the rate.
const GDPLL_STEPS_PER_ANALYSED: u64 = 32;
/// With fewer, it would not get far beyond reading the problem.
const LEAST_GDPLL_STEPS_PER_VARIABLE: u64 = 20;
/// Local search's steps, which come to about a twentieth of the time, and the fewest that could do.
const WALK_STEPS_PER_PROPAGATION: u64 = 12;
const LEAST_WALK_STEPS_PER_VARIABLE: u64 = 50;

#[derive(Default)]
pub(super) struct Schedule {
    sweeps: usize,
    atoms_swept: usize,
    propagations_at_sweep: u64,
    failed_turns: u32,
}

impl Schedule {
    pub(super) fn solve(
        &mut self,
        search: &mut Search,
        pause: Option<u64>,
        counts: &mut Counts,
    ) -> Result<Answer, Stopped> {
        if search.env.options.techniques.zero_one {
            search.solvers.arithmetic.consider_zero_one(search.sat, search.env);
        }
        let atoms = search.solvers.arithmetic.atoms.all().len();
        self.atoms_swept = self.atoms_swept.min(atoms);
        let mut run = if atoms == 0 { u64::MAX } else { FIRST_RUN };
        let mut is_suited = None;
        loop {
            let (analysed, propagations) = (search.sat.analysed(), search.sat.propagations());
            match run_until_pause(search, run)? {
                Answer::Open => {}
                answer => return Ok(answer),
            }
            let analysed = search.sat.analysed() - analysed;
            let propagations = search.sat.propagations() - propagations;
            let techniques = search.env.options.techniques;
            if techniques.bound_sweep && self.sweep(search, counts)? {
                // What it learned may have made the problem easy.
                continue;
            }
            let effort = propagations * WALK_STEPS_PER_PROPAGATION;
            if techniques.difference_walk && walk(search, effort) {
                counts.walked_models += 1;
                continue;
            }
            let steps = (analysed * GDPLL_STEPS_PER_ANALYSED) >> self.failed_turns.min(63);
            if techniques.gdpll_slices
                && steps >= LEAST_GDPLL_STEPS_PER_VARIABLE * search.sat.var_count() as u64
                && *is_suited.get_or_insert_with(|| suits_gdpll(search))
            {
                match gdpll::solve(search, steps, counts)? {
                    Answer::Open => self.failed_turns += 1,
                    answer => return Ok(answer),
                }
            }
            if pause.is_some_and(|pause| search.sat.conflicts() >= pause)
                && search.solvers.arithmetic.uses_simplex()
            {
                return Ok(Answer::Open);
            }
            run = run.saturating_mul(GROWTH);
        }
    }

    /// Returns whether the first sweep has just learned something.
    fn sweep(&mut self, search: &mut Search, counts: &mut Counts) -> Result<bool, Stopped> {
        let atoms = search.solvers.arithmetic.atoms.all().len();
        let steps = atoms.saturating_sub(self.atoms_swept) as u64 * SWEEP_STEPS_PER_ATOM
            + (search.sat.propagations() - self.propagations_at_sweep)
                / PROPAGATIONS_PER_SWEEP_STEP;
        // With less, it would not get far beyond reading the atoms.
        if steps >= atoms as u64 * SWEEP_STEPS_PER_ATOM / 2 {
            counts.swept_bounds += sweep::sweep(search, self.sweeps, steps)?;
            self.sweeps += 1;
            self.atoms_swept = search.solvers.arithmetic.atoms.all().len();
            self.propagations_at_sweep = search.sat.propagations();
            return Ok(self.sweeps == 1 && counts.swept_bounds > 0);
        }
        Ok(false)
    }
}

/// Returns whether local search has found a model for the next run to follow.
fn walk(Search { sat, solvers, assumptions, env }: &mut Search, effort: u64) -> bool {
    if !solvers.equality.is_empty()
        || effort < LEAST_WALK_STEPS_PER_VARIABLE * sat.var_count() as u64
    {
        return false;
    }
    let Some(model) = solvers.arithmetic.walk(assumptions, effort, sat, env.stop) else {
        return false;
    };
    sat.backtrack(0, &mut solvers.all());
    solvers.arithmetic.follow(model, sat);
    true
}

/// Very long conflicts are paths, so they cut the first run short.
fn run_until_pause(search: &mut Search, run: u64) -> Result<Answer, Stopped> {
    if run != FIRST_RUN {
        return search.dpllt(run);
    }
    let analysed = search.sat.analysed();
    match search.dpllt(SAMPLE)? {
        Answer::Open if search.sat.analysed() - analysed < SAMPLE * LONG_CONFLICT => {
            search.dpllt(run - SAMPLE)
        }
        answer => Ok(answer),
    }
}

/// GDPLL is slow on Boolean structure, so most variables must be atoms.
fn suits_gdpll(search: &Search) -> bool {
    let atoms = &search.solvers.arithmetic.atoms;
    atoms.leaves().len() >= LEAST_LEAVES
        && 2 * atoms.all().len() >= search.sat.var_count()
        && gdpll::is_narrow(search.sat, atoms, MAX_WIDTH)
        && objection(Engine::Gdpll, search.sat, atoms, search.env.terms).is_none()
}
