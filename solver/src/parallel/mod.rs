//! One query on many workers, with one certificate: cube and conquer (Heule, Kullmann, Wieringa and
//! Biere) beside a portfolio. `docs/parallel.md` describes it.
//!
//! A worker refutes the query under a cube of literals, and so derives the clause "not this cube"
//! from the assertions. `tree` says which cubes are wanted and how their clauses resolve, and `join`
//! moves a worker's records into the one certificate. `threads` drives both on one machine, and
//! `remote` lets a cluster do so. No rule is new, so a fault here can only get an answer rejected.

mod board;
mod join;
pub mod remote;
mod search;
mod threads;
mod tree;

use crate::env::Env;
use crate::proof::Step;
use crate::prover::{Outcome, Prover, Query};
use crate::read::Cnf;
use crate::stats::Stats;
use crate::stop::Stopped;
use search::{Finding, Search};

/// `Prover::check`, on as many threads as the options allow.
pub fn check(prover: &mut Prover, query: &Query) -> Outcome {
    if prover.options.jobs <= 1 {
        return prover.check(query);
    }
    if let Err(reason) = prover.encode(query) {
        return prover.conclude(query, Ok(Outcome::Unknown(reason)));
    }
    let (finding, team) = threads::race(&mut Search::Query { prover, query });
    let finding = match finding {
        Ok(Finding::Denial(denial)) => Err(denial),
        Ok(Finding::Outcome(outcome)) => Ok(outcome),
        Ok(Finding::Values(_)) => unreachable!("only DIMACS has such a model"),
        Err(reason) => Ok(Outcome::Unknown(reason.into())),
    };
    let outcome = prover.conclude(query, finding);
    if let Some(team) = team {
        // The context may know a unit by a helper's slot, so the two go together.
        prover.drop_context();
        team.report(prover.other_stats());
        team.delete_parts(prover.env().log);
    }
    outcome
}

/// The value of each used variable from 1 up, or the step that derives the empty clause.
pub fn solve_cnf(
    cnf: &Cnf,
    Env { terms, log, options, stop }: &mut Env,
    stats: &mut Stats,
) -> Result<Result<Vec<bool>, Step>, Stopped> {
    let mut search = Search::of_cnf(cnf, Env { terms, log, options, stop })?;
    let (finding, team) = threads::race(&mut search);
    search.core().0.report(stats);
    team.iter().for_each(|team| team.report(stats));
    Ok(match finding? {
        Finding::Values(values) => Ok(values),
        Finding::Denial(denial) => Err(denial.step),
        Finding::Outcome(_) => unreachable!("only a script has such an outcome"),
    })
}
