//! One worker's encoded copy of the problem, in either language that can be split.

use crate::engines::cnf;
use crate::env::Env;
use crate::options::Options;
use crate::proof::Log;
use crate::prover::{Denial, Outcome, Prover, Query, Unknown};
use crate::read::Cnf;
use crate::sat::{Answer, Lit, Peer, Sat};
use crate::stop::{Stop, Stopped};
use crate::terms::Prop;

#[derive(Clone, Copy)]
pub enum Problem<'a> {
    Query(&'a Query<'a>),
    Cnf(&'a Cnf),
}

pub enum Search<'a> {
    Query { prover: &'a mut Prover, query: &'a Query<'a> },
    Cnf { cnf: &'a Cnf, sat: Box<Sat>, variables: Vec<Lit>, env: Env<'a> },
}

pub enum Finding {
    Denial(Denial),
    /// A script's model, or why it has no answer.
    Outcome(Outcome),
    /// A model of a DIMACS file.
    Values(Vec<bool>),
}

impl<'a> Search<'a> {
    /// Encodes the problem in a prover that has not seen it, and breaks its symmetries.
    pub fn open(problem: Problem<'a>, prover: &'a mut Prover) -> Result<Search<'a>, Unknown> {
        match problem {
            Problem::Cnf(cnf) => Ok(Search::of_cnf(cnf, prover.env())?),
            Problem::Query(query) => {
                prover.encode(query)?;
                prover.break_symmetry()?;
                Ok(Search::Query { prover, query })
            }
        }
    }

    pub fn of_cnf(cnf: &'a Cnf, mut env: Env<'a>) -> Result<Search<'a>, Stopped> {
        let (sat, variables) = cnf::load(cnf, &mut env)?;
        Ok(Search::Cnf { cnf, sat: Box::new(sat), variables, env })
    }

    pub fn problem(&self) -> Problem<'a> {
        match *self {
            Search::Query { query, .. } => Problem::Query(query),
            Search::Cnf { cnf, .. } => Problem::Cnf(cnf),
        }
    }

    /// A prover that, once it opens the problem, has all of this one's terms under the same indices.
    pub fn fork(&self, mut options: Options, log: Log, stop: Stop) -> Prover {
        match self {
            Search::Query { prover, .. } => {
                // A certificate can break a symmetry in one way only, so all follow the first.
                options.techniques.symmetry = prover.has_broken_symmetry();
                prover.fork(options, log, stop)
            }
            Search::Cnf { .. } => Prover::new(options, log, stop),
        }
    }

    pub fn core(&mut self) -> (&mut Sat, Env<'_>) {
        match self {
            Search::Query { prover, .. } => prover.core(),
            Search::Cnf { sat, env: Env { terms, log, options, stop }, .. } => {
                (sat, Env { terms, log, options, stop })
            }
        }
    }

    /// Searches under those literals of `cube` that this worker has, with `peer` looking on.
    pub fn solve(
        &mut self,
        cube: &[Prop],
        peer: Option<Box<dyn Peer>>,
    ) -> Result<Finding, Stopped> {
        let (sat, _) = self.core();
        let cube: Vec<Lit> = cube.iter().filter_map(|&prop| sat.lit_meaning(prop)).collect();
        sat.replace_peer(peer);
        match self {
            Search::Query { prover, query } => {
                let found = prover.search(query, &cube);
                // A peer could cut short the shrinking of a core.
                prover.core().0.replace_peer(None);
                let deny = |refutation| Finding::Denial(prover.deny(query, refutation));
                Ok(found?.map_or_else(deny, Finding::Outcome))
            }
            Search::Cnf { sat, variables, env, .. } => {
                sat.backtrack(0, &mut []);
                let answer = sat.solve(&cube, u64::MAX, &mut [], env);
                sat.replace_peer(None);
                Ok(match answer? {
                    Answer::Sat => {
                        Finding::Values(variables.iter().map(|&lit| sat.is_true(lit)).collect())
                    }
                    Answer::Unsat(refutation) => {
                        let clause = refutation.failed.iter().map(|&lit| !sat.prop(lit)).collect();
                        Finding::Denial(Denial { clause, step: refutation.step })
                    }
                    Answer::Open => unreachable!("the budget has no end"),
                })
            }
        }
    }
}
