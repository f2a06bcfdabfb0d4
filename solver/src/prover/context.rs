//! The encoded problem: the SAT core, the theories and the encoder, with their scopes in step.

use super::circuit::Work;
use super::symmetry;
use crate::encode::Encoding;
use crate::engines::{self, Engines, Search};
use crate::env::Env;
use crate::model::Model;
use crate::options::Engine;
use crate::sat::{Answer, Lit, Refutation, Sat};
use crate::stats::Stats;
use crate::stop::{Stop, Stopped};
use crate::terms::Term;
use crate::theories::{Encoder, Repair, Solvers, arrays, combination};

pub(super) struct Context {
    pub(super) sat: Sat,
    pub(super) solvers: Solvers,
    engines: Engines,
    encoding: Encoding,
    /// For each open scope, the script's depth that it stands for. Empty scopes are skipped.
    scopes: Vec<u32>,
    /// The candidate models that failed, and the repairs that they led to.
    rounds: u64,
    repairs: u64,
    symmetry_steps: u64,
    merged_twins: u64,
    /// The number of the last attempt at a query with quantifiers, and the instances that it made.
    pub(super) attempt: usize,
    pub(super) instances_used: u64,
}

/// The depths of the scopes that last for one query: that of its assumptions, and that of its lemmas
/// about quantifiers and products.
pub(super) const QUERY_DEPTH: u32 = u32::MAX - 1;
pub(super) const LEMMA_DEPTH: u32 = u32::MAX;

/// A query that takes no more conflicts than this is not worth a search for twins or symmetries.
const EASY_CONFLICTS: u64 = 50;

/// The conflicts that one pair of twin arrays gets, and by how many the failures may outnumber the rest.
const TWIN_CONFLICTS: u64 = 30;
const TWIN_FAILURES: u64 = 3;

/// The conflicts after which a search with simplex gets the negations that were left out.
const ONE_SIDED_CONFLICTS: u64 = 80;

pub(super) enum Solution {
    Sat(Model),
    Unsat(Refutation),
    /// No lemma is left to try, and this candidate is not known to be a model.
    Incomplete(Model),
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
            symmetry_steps: 0,
            merged_twins: 0,
            attempt: 0,
            instances_used: 0,
        }
    }

    pub(super) fn encoder<'a, 'e>(&'a mut self, env: &'a mut Env<'e>) -> Encoder<'a, 'e> {
        Encoder::new(&mut self.encoding, &mut self.sat, &mut self.solvers, env)
    }

    /// Goes back to the root, and closes the scopes deeper than `depth`.
    pub(super) fn leave_to(&mut self, depth: u32, env: &mut Env) {
        self.sat.backtrack(0, &mut self.solvers.all());
        while self.scopes.pop_if(|open| *open > depth).is_some() {
            self.sat.pop_scope(&mut self.solvers.all(), env);
            self.encoding.pop_scope(self.sat.var_count());
            self.solvers.close_scope();
        }
    }

    /// Makes `depth` the innermost scope. No deeper one may be open.
    pub(super) fn enter(&mut self, depth: u32, env: &mut Env) -> Result<(), Stopped> {
        if depth > self.scopes.last().copied().unwrap_or(0) {
            self.sat.push_scope(&mut self.solvers.all(), env)?;
            self.encoding.push_scope();
            self.solvers.open_scope();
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
        let start = Work::of(&self.sat);
        let mut pause =
            env.options.techniques.late_negations.then_some(start.conflicts + ONE_SIDED_CONFLICTS);
        loop {
            if let Some(answer) = self.prepare_circuit(assumptions, start, env)? {
                match self.confirm(answer, env) {
                    Some(solution) => return Ok(solution),
                    None => continue,
                }
            }
            let search =
                Search { sat: &mut self.sat, solvers: &mut self.solvers, assumptions, env };
            let answer = self.engines.solve(search, pause)?;
            if matches!(answer, Answer::Open) {
                pause = None;
                self.sat.backtrack(0, &mut self.solvers.all());
                self.encoder(env).require_negations();
            } else if let Some(solution) = self.confirm(answer, env) {
                return Ok(solution);
            }
        }
    }

    /// Solves a query that has no hypotheses. If it is not easy, its twin arrays are compared and its
    /// symmetries broken, which spends the context.
    pub(super) fn solve_whole(
        &mut self,
        assertions: impl Iterator<Item = Term>,
        env: &mut Env,
    ) -> Result<Solution, Stopped> {
        let techniques = env.options.techniques;
        let is_online = matches!(env.options.engine, Engine::Auto | Engine::Dpllt);
        if !is_online || self.solvers.equality.is_empty() {
            return self.solve(&[], env);
        }
        let limit = self.sat.conflicts() + if techniques.try_unbroken { EASY_CONFLICTS } else { 0 };
        while self.sat.conflicts() < limit {
            let answer =
                self.sat.solve(&[], limit - self.sat.conflicts(), &mut self.solvers.all(), env)?;
            if let Some(solution) = self.confirm(answer, env) {
                return Ok(solution);
            }
        }
        if techniques.twin_arrays {
            self.merge_twins(env)?;
        }
        if techniques.symmetry {
            self.break_symmetry(&assertions.collect::<Vec<_>>(), env)?;
        }
        self.solve(&[], env)
    }

    /// Tries briefly to refute that each pair of twins differ, until that has failed a few times.
    fn merge_twins(&mut self, env: &mut Env) -> Result<(), Stopped> {
        self.sat.propagate_root(&mut self.solvers.all(), env)?;
        let mut allowance = TWIN_FAILURES;
        for twins in arrays::twins(&self.solvers.equality, env.terms) {
            self.sat.propagate_root(&mut self.solvers.all(), env)?;
            let [a, b] = twins.arrays.map(|array| self.solvers.equality.root(array));
            if self.sat.is_refuted() || allowance == 0 {
                break;
            } else if a != b {
                let vars = self.sat.var_count();
                let equal = self.uninterrupted(env, |encoder| arrays::compare(encoder, twins));
                self.sat.decide_first(vars);
                let answer =
                    self.sat.solve(&[!equal], TWIN_CONFLICTS, &mut self.solvers.all(), env)?;
                let is_merged = matches!(answer, Answer::Unsat(_));
                self.merged_twins += u64::from(is_merged);
                allowance = if is_merged { allowance + 1 } else { allowance - 1 };
            }
        }
        Ok(())
    }

    pub(super) fn break_symmetry(
        &mut self,
        assertions: &[Term],
        env: &mut Env,
    ) -> Result<(), Stopped> {
        let choices = symmetry::choices(env.terms, assertions);
        if !choices.is_empty() {
            self.symmetry_steps = choices.len() as u64;
            self.sat.backtrack(0, &mut self.solvers.all());
            symmetry::add_breaking_clauses(&mut self.encoder(env), &choices)?;
        }
        Ok(())
    }

    /// Whether it holds clauses that were for the last query alone.
    pub(super) fn is_spent(&self) -> bool {
        self.symmetry_steps > 0
    }

    /// The solution, unless the search has to go on.
    fn confirm(&mut self, answer: Answer, env: &mut Env) -> Option<Solution> {
        match answer {
            Answer::Sat => match combination::model(&mut self.encoder(env)) {
                Ok(model) => return Some(Solution::Sat(model)),
                Err(repairs) => self.repair(repairs, env),
            },
            Answer::Unsat(refutation) => return Some(Solution::Unsat(refutation)),
            Answer::Open => {}
        }
        None
    }

    /// Goes back to the root to add what a candidate model lacked.
    pub(super) fn repair(&mut self, repairs: Vec<Repair>, env: &mut Env) {
        self.sat.backtrack(0, &mut self.solvers.all());
        let made = self.uninterrupted(env, |encoder| combination::make_repairs(encoder, repairs));
        assert!(made > 0, "a candidate model breaks only what is in force");
        self.rounds += 1;
        self.repairs += made as u64;
    }

    /// A few lemmas are never cut short, since that would cost the whole encoding.
    pub(super) fn uninterrupted<T>(
        &mut self,
        env: &mut Env,
        add: impl FnOnce(&mut Encoder) -> Result<T, Stopped>,
    ) -> T {
        let Env { terms, log, options, .. } = env;
        let env = &mut Env { terms, log, options, stop: &Stop::default() };
        add(&mut self.encoder(env)).expect("nothing raises this flag")
    }

    pub(super) fn report(&self, stats: &mut Stats) {
        stats.add("candidate-models", self.rounds);
        stats.add("repairs", self.repairs);
        stats.add("symmetry-steps", self.symmetry_steps);
        stats.add("merged-arrays", self.merged_twins);
        self.sat.report(stats);
        self.solvers.report(stats);
        self.engines.report(stats);
    }
}
