//! When a query's circuit is swept: once a short search has not answered it.

use super::context::Context;
use crate::env::Env;
use crate::sat::{Answer, Lit, Sat};
use crate::stop::Stopped;
use crate::theories::bitvectors;

/// The query's conflicts before a sweep, which comes before the first elimination of variables.
const UNSWEPT_CONFLICTS: u64 = 900;
/// A search is cut short earlier if it has made this many propagations for each variable.
const UNSWEPT_PROPAGATIONS: u64 = 30;
const SLICE: u64 = 30;
/// A sweep may spend as if the search had made this many propagations at least.
const LEAST_SEARCH: u64 = 20_000;

/// The counts of the SAT core at some time.
#[derive(Clone, Copy)]
pub(super) struct Work {
    pub(super) conflicts: u64,
    propagations: u64,
}

impl Work {
    pub(super) fn of(sat: &Sat) -> Work {
        Work { conflicts: sat.conflicts(), propagations: sat.propagations() }
    }
}

impl Context {
    /// Sweeps a circuit that has grown, unless a short search gives an answer first. `start` is where
    /// the query began.
    pub(super) fn prepare_circuit(
        &mut self,
        assumptions: &[Lit],
        start: Work,
        env: &mut Env,
    ) -> Result<Option<Answer>, Stopped> {
        let (words, techniques) = (&self.solvers.bitvectors, env.options.techniques);
        let is_circuit = 2 * words.variable_count() > self.sat.var_count();
        self.sat.expect_circuit(is_circuit);
        if !(is_circuit && words.is_unswept() && techniques.sweep_gates) {
            return Ok(None);
        }
        let limit = self.sat.propagations() + UNSWEPT_PROPAGATIONS * self.sat.var_count() as u64;
        while techniques.try_unswept
            && self.sat.conflicts() < start.conflicts + UNSWEPT_CONFLICTS
            && self.sat.propagations() < limit
        {
            match self.sat.solve(assumptions, SLICE, &mut self.solvers.all(), env)? {
                Answer::Open => {}
                answer => return Ok(Some(answer)),
            }
        }
        self.sat.propagate_root(&mut self.solvers.all(), env)?;
        let searched = self.sat.propagations() - start.propagations;
        bitvectors::sweep(&mut self.encoder(env), searched.max(LEAST_SEARCH))?;
        Ok(None)
    }
}
