//! The search loop.

use super::propagate::Conflict;
use super::{Halt, Lit, Sat, Theories};
use crate::env::Env;
use crate::proof::Step;
use crate::stop::Stopped;

pub enum Answer {
    /// The assignment is complete and every theory accepts it. It stays until `backtrack`.
    Sat,
    Unsat(Refutation),
    /// The budget of conflicts ran out.
    Open,
}

/// Assumptions that cannot hold together.
pub struct Refutation {
    pub failed: Vec<Lit>,
    /// Derives the clause of their negations. It lasts as long as the current scope does.
    pub step: Step,
}

impl Sat {
    /// Searches under `assumptions` for at most `budget` conflicts. The caller backtracks to the
    /// root before it adds clauses, and to the level of the assumptions that stay before it changes
    /// the others.
    pub fn solve(
        &mut self,
        assumptions: &[Lit],
        budget: u64,
        theories: &mut Theories,
        env: &mut Env,
    ) -> Result<Answer, Stopped> {
        let limit = self.counts.conflicts.saturating_add(budget);
        assumptions.iter().for_each(|lit| self.freeze(lit.var()));
        self.enter_mode(theories);
        let answer = self.search(assumptions, limit, theories, env);
        self.settle_units(theories, env);
        answer
    }

    fn search(
        &mut self,
        assumptions: &[Lit],
        limit: u64,
        theories: &mut Theories,
        env: &mut Env,
    ) -> Result<Answer, Stopped> {
        loop {
            env.stop.poll()?;
            if let Some(basis) = self.refuted {
                return Ok(Answer::Unsat(Refutation { failed: Vec::new(), step: basis.step }));
            }
            if let Some(conflict) = self.propagate(theories, env)? {
                self.resolve_conflict(conflict, theories, env);
                continue;
            }
            self.narrate_trail(env);
            self.settle_units(theories, env);
            if self.is_refuted() {
                continue;
            } else if self.counts.conflicts >= limit {
                return Ok(Answer::Open);
            } else if self.visiting() {
                self.visit_peer(assumptions.len(), env)?;
            } else if self.restarting() {
                env.stop.report_conflicts(self.counts.conflicts);
                self.restart(assumptions.len(), theories, env);
            } else if self.reducing() {
                self.reduce(env);
            } else if self.eliminating(env) {
                self.eliminate(theories, env)?;
            } else if self.vivifying(env) {
                self.vivify(theories, env)?;
            } else if self.rephasing(env) {
                self.rephase(theories, env)?;
            } else if let Some(&assumption) = assumptions.get(self.level() as usize) {
                if self.is_false(assumption) {
                    return Ok(Answer::Unsat(self.refute_assumption(assumption, theories, env)));
                }
                self.assume(assumption, theories);
            } else if let Some(var) = self.next_var() {
                let lit = self.choose_value(var, theories);
                self.decide(lit, theories);
            } else if self.trail.len() < self.var_count() {
                self.extend_model(theories);
            } else if self.theories_accept(theories, env)? {
                return Ok(Answer::Sat);
            }
        }
    }

    /// Each assumption has a level, even if it is true already.
    fn assume(&mut self, assumption: Lit, theories: &mut Theories) {
        if self.is_true(assumption) {
            self.open_level(theories);
        } else {
            self.decide(assumption, theories);
        }
    }

    fn refute_assumption(
        &mut self,
        assumption: Lit,
        theories: &mut Theories,
        env: &mut Env,
    ) -> Refutation {
        if self.level_of(assumption.var()) == 0 {
            return Refutation { failed: vec![assumption], step: self.unit_step(!assumption) };
        }
        self.begin_analysis();
        self.trace_literal(!assumption, theories, env);
        let step = self.derive_learned(env).step;
        self.end_analysis();
        Refutation { failed: self.analysis.learned.iter().map(|&lit| !lit).collect(), step }
    }

    fn theories_accept(&mut self, theories: &mut Theories, env: &mut Env) -> Result<bool, Stopped> {
        for index in 0..theories.len() {
            match theories[index].final_check(self, env) {
                Err(Halt::Stopped(reason)) => return Err(reason),
                Err(Halt::Conflict) => self.resolve_conflict(Conflict::Theory, theories, env),
                Ok(()) if self.is_at_rest() && self.trail.len() == self.var_count() => continue,
                Ok(()) => {}
            }
            return Ok(false);
        }
        Ok(true)
    }

    /// Backtracks to the root and draws its consequences.
    pub fn propagate_root(
        &mut self,
        theories: &mut Theories,
        env: &mut Env,
    ) -> Result<(), Stopped> {
        self.backtrack(0, theories);
        let outcome = if self.is_refuted() { Ok(None) } else { self.propagate(theories, env) };
        self.settle_units(theories, env);
        if let Some(conflict) = outcome? {
            self.resolve_conflict(conflict, theories, env);
        }
        Ok(())
    }
}
