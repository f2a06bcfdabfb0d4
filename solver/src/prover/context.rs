//! The encoded problem: the SAT core, the theories and the encoder, with their scopes in step.

use crate::encode::{Encoder, Encoding};
use crate::model::Model;
use crate::search::combination::Repair;
use crate::search::engines::{self, Engines, Search};
use crate::search::sat::{Answer, Lit, Refutation, Sat};
use crate::search::{Env, Solvers};
use crate::stats::Stats;
use crate::stop::{Stop, Stopped};

pub(super) struct Context {
    sat: Sat,
    solvers: Solvers,
    engines: Engines,
    encoding: Encoding,
    /// For each open scope, the script's depth that it stands for. Empty scopes are skipped.
    scopes: Vec<u32>,
    /// The candidate models that failed, and the repairs that they led to.
    rounds: u64,
    repairs: u64,
}

/// The depth of a scope that lasts for one query.
pub(super) const QUERY_DEPTH: u32 = u32::MAX;

pub(super) enum Solution {
    Sat(Model),
    Unsat(Refutation),
}

impl Context {
    pub(super) fn new(env: &mut Env) -> Context {
        let solvers = Solvers::new(env.options);
        Context {
            sat: Sat::new(env),
            solvers,
            engines: Engines::default(),
            encoding: Encoding::default(),
            scopes: Vec::new(),
            rounds: 0,
            repairs: 0,
        }
    }

    pub(super) fn encoder<'a, 'e>(&'a mut self, env: &'a mut Env<'e>) -> Encoder<'a, 'e> {
        Encoder {
            encoding: &mut self.encoding,
            sat: &mut self.sat,
            solvers: &mut self.solvers,
            env,
        }
    }

    /// Goes back to the root, and closes the scopes deeper than `depth`.
    pub(super) fn leave_to(&mut self, depth: u32, env: &mut Env) {
        self.sat.backtrack(0, &mut self.solvers.all());
        while self.scopes.pop_if(|open| *open > depth).is_some() {
            self.sat.pop_scope(&mut self.solvers.all(), env);
            self.encoding.pop_scope(self.sat.var_count());
        }
    }

    /// Makes `depth` the innermost scope. No deeper one may be open.
    pub(super) fn enter(&mut self, depth: u32, env: &mut Env) -> Result<(), Stopped> {
        if depth > self.scopes.last().copied().unwrap_or(0) {
            self.sat.push_scope(&mut self.solvers.all(), env)?;
            self.encoding.push_scope();
            self.scopes.push(depth);
        }
        Ok(())
    }

    /// Why the chosen engine cannot take the problem, if it cannot.
    pub(super) fn objection(&self, env: &Env) -> Option<String> {
        engines::objection(env.options.engine, &self.sat, &self.solvers.arithmetic.atoms, env.terms)
    }

    pub(super) fn solve(
        &mut self,
        assumptions: &[Lit],
        env: &mut Env,
    ) -> Result<Solution, Stopped> {
        self.sat.backtrack(0, &mut self.solvers.all());
        loop {
            let search =
                Search { sat: &mut self.sat, solvers: &mut self.solvers, assumptions, env };
            match self.engines.solve(search)? {
                Answer::Sat => match self.encoder(env).model() {
                    Ok(model) => return Ok(Solution::Sat(model)),
                    Err(repairs) => self.repair(repairs, env),
                },
                Answer::Unsat(refutation) => return Ok(Solution::Unsat(refutation)),
                Answer::Open => {}
            }
        }
    }

    /// Goes back to the root to add what a candidate model lacked. A batch is never cut short, since
    /// that would cost the whole encoding.
    fn repair(&mut self, repairs: Vec<Repair>, env: &mut Env) {
        self.sat.backtrack(0, &mut self.solvers.all());
        let env = &mut Env {
            terms: env.terms,
            log: env.log,
            options: env.options,
            stop: &Stop::default(),
        };
        let made = self.encoder(env).repair(repairs).expect("nothing raises this flag");
        assert!(made > 0, "a candidate model breaks only what is in force");
        self.rounds += 1;
        self.repairs += made as u64;
    }

    pub(super) fn report(&self, stats: &mut Stats) {
        stats.add("candidate-models", self.rounds);
        stats.add("repairs", self.repairs);
        self.sat.report(stats);
        self.solvers.report(stats);
        self.engines.report(stats);
    }
}
