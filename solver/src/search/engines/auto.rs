//! The default engine: DPLL(T), with pauses for the searches that can learn new atoms.
//!
//! The pauses come after fixed numbers of conflicts, ever further apart, and each gets an amount of
//! work that is counted and not timed. So the search is the same on every run, an easy query never
//! pauses, and a hard one loses a small share of its time.

use super::{Counts, Search, gdpll, objection, sweep};
use crate::options::Engine;
use crate::search::sat::Answer;
use crate::stop::Stopped;

/// The conflicts before a query's first pause. Each run is `GROWTH` times as long as the last.
const FIRST_RUN: u64 = 16;
const GROWTH: u64 = 4;
/// A sweep's steps for each atom that no sweep has seen, and the propagations of DPLL(T) that pay
/// for one more.
const SWEEP_STEPS_PER_ATOM: u64 = 40;
const PROPAGATIONS_PER_SWEEP_STEP: u64 = 50;
/// GDPLL runs only if one conflict in so many comes from the theory, as when paths are refuted one
/// by one, and if no variable's shadows can mention more than `MAX_WIDTH` others.
const THEORY_SHARE: u64 = 4;
const MAX_WIDTH: usize = 8;
/// The propagations of DPLL(T) that pay for one step of GDPLL.
const PROPAGATIONS_PER_GDPLL_STEP: u64 = 2;

#[derive(Default)]
pub(super) struct Schedule {
    sweeps: usize,
    atoms_swept: usize,
    propagations_at_sweep: u64,
}

impl Schedule {
    pub(super) fn solve(
        &mut self,
        search: &mut Search,
        counts: &mut Counts,
    ) -> Result<Answer, Stopped> {
        let atoms = search.solvers.arithmetic.atoms.all().len();
        self.atoms_swept = self.atoms_swept.min(atoms);
        let mut run = if atoms == 0 { u64::MAX } else { FIRST_RUN };
        let mut is_narrow = None;
        loop {
            let (propagations, theory_conflicts) =
                (search.sat.propagations(), search.sat.theory_conflicts());
            match search.dpllt(run)? {
                Answer::Open => {}
                answer => return Ok(answer),
            }
            let steps = (search.sat.propagations() - propagations) / PROPAGATIONS_PER_GDPLL_STEP;
            let refutes_paths =
                search.sat.theory_conflicts() - theory_conflicts >= run / THEORY_SHARE;
            let techniques = search.env.options.techniques;
            if techniques.bound_sweep {
                self.sweep(search, counts)?;
            }
            if techniques.gdpll_slices
                && run > FIRST_RUN
                && refutes_paths
                && *is_narrow.get_or_insert_with(|| suits_gdpll(search))
            {
                match gdpll::solve(search, steps, counts)? {
                    Answer::Open => {}
                    answer => return Ok(answer),
                }
            }
            run = run.saturating_mul(GROWTH);
        }
    }

    fn sweep(&mut self, search: &mut Search, counts: &mut Counts) -> Result<(), Stopped> {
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
        }
        Ok(())
    }
}

fn suits_gdpll(search: &Search) -> bool {
    let atoms = &search.solvers.arithmetic.atoms;
    gdpll::is_narrow(search.sat, atoms, MAX_WIDTH)
        && objection(Engine::Gdpll, search.sat, atoms, search.env.terms).is_none()
}
