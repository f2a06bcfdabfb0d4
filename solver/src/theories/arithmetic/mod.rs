//! Linear arithmetic over reals and integers, as a theory of DPLL(T).
//!
//! `encode` turns comparisons into `atoms`. Their bounds go to `difference` while every atom is a
//! difference, and else to `simplex`, whose point `integers` makes whole. Every clause that any of them
//! gives is a Farkas lemma, or is resolved from some.

mod atoms;
mod backoff;
mod difference;
mod encode;
mod fallback;
mod freedom_intervals;
mod integers;
mod model;
mod plugin;
mod point;
mod pseudo_boolean;
mod simplex;

pub use atoms::{Atom, Atoms, Column, Form};

use crate::env::Env;
use crate::number::Rational;
use crate::options::Phase;
use crate::sat::{Channel, Halt, Lemma, Lit, Sat, Theory, Var};
use difference::Difference;
use integers::{Integers, Relaxation};
use simplex::Simplex;

pub struct Arithmetic {
    pub atoms: Atoms,
    difference: Difference,
    /// How many of the root literals that `difference` keeps are bounds of `simplex`.
    handed_over: usize,
    simplex: Simplex,
    integers: Integers,
    phase: Phase,
    turns: pseudo_boolean::Turns,
    encoding: encode::Encoding,
    candidate: model::Solution,
}

impl Arithmetic {
    pub const CHANNEL: Channel = Channel(0);

    pub fn uses_simplex(&self) -> bool {
        !self.difference.is_in_charge()
    }

    /// Each leaf's value, by column, in an assignment that the final check accepted.
    pub fn solution(&mut self) -> Vec<Rational> {
        if self.difference.is_in_charge() {
            return self.difference.solution(&self.atoms);
        }
        match self.integers.take_solution() {
            Some(solution) => solution,
            None => self.simplex.solution(&self.atoms),
        }
    }

    fn with_integers(
        &mut self,
        sat: &mut Sat,
        env: &mut Env,
        check: impl FnOnce(&mut Integers, &mut Relaxation) -> Result<(), Halt>,
    ) -> Result<(), Halt> {
        let Arithmetic { integers, simplex, atoms, .. } = self;
        check(integers, &mut Relaxation { simplex, atoms, sat, env })
    }
}

impl Theory for Arithmetic {
    fn assign(&mut self, lit: Lit, sat: &mut Sat) -> Result<(), Halt> {
        if self.difference.is_in_charge() || sat.level() == 0 {
            self.difference.hear(lit);
            return Ok(());
        }
        self.simplex.add_new_columns(&self.atoms);
        self.simplex.assert_literal(lit, &self.atoms, &mut sat.conflict)
    }

    fn propagate(&mut self, sat: &mut Sat, env: &mut Env) -> Result<(), Halt> {
        if self.difference.admit(&self.atoms) {
            return self.difference.propagate(sat, env);
        }
        self.hand_over(&mut sat.conflict)?;
        let allowance = self.allowance(sat);
        let has_clauses = self.turns.defers_simplex && self.turns.is_complete;
        if env.options.techniques.bound_propagation
            && self.simplex.propagate_bounds(allowance == 0, has_clauses, &self.atoms, sat)
        {
            return Ok(());
        }
        match env.options.pivots {
            _ if allowance == 0 => Ok(()),
            Some(pivots) => self.simplex.approach(pivots, &self.atoms, sat, env),
            None => {
                if !self.simplex.check_within(allowance, &self.atoms, sat, env)? {
                    self.turns.end(sat);
                    return Ok(());
                }
                self.with_integers(sat, env, Integers::check_early)
            }
        }
    }

    fn final_check(&mut self, sat: &mut Sat, env: &mut Env) -> Result<(), Halt> {
        if self.difference.is_in_charge() {
            return Ok(());
        }
        if self.allowance(sat) == 0 {
            self.simplex.check_fixed(&self.atoms, &mut sat.conflict)?;
        }
        self.simplex.check(&self.atoms, sat, env)?;
        self.with_integers(sat, env, Integers::check)
    }

    fn has_work_at_root(&self) -> bool {
        self.turns.is_over
    }

    fn work_at_root(&mut self, sat: &mut Sat, env: &mut Env) {
        if self.turns.is_over {
            self.start_next_turn(sat, env);
        }
    }

    fn explain(&mut self, lit: Lit, hint: u32, _sat: &Sat, lemma: &mut Lemma) {
        if self.difference.is_in_charge() {
            return self.difference.explain(lit, hint, lemma);
        }
        self.simplex.explain(lit, hint, &self.atoms, lemma);
    }

    fn phase(&mut self, var: Var, sat: &Sat) -> Option<bool> {
        match self.phase {
            Phase::Saved => None,
            Phase::Point if self.turns.defers_simplex => None,
            Phase::False => Some(false),
            Phase::Point if self.difference.is_in_charge() => self.difference.phase(var, sat),
            Phase::Point => self.truth_at_point(var),
        }
    }

    fn push_level(&mut self) {
        if self.difference.is_in_charge() {
            return self.difference.push_level();
        }
        self.simplex.push_level();
    }

    fn backtrack(&mut self, level: u32) {
        if self.difference.is_in_charge() {
            return self.difference.backtrack(level);
        }
        self.simplex.backtrack(level, &self.atoms);
    }

    fn push_scope(&mut self) {
        // The core has propagated, so bounds that clash have refuted the outer scope already.
        _ = self.hand_over(&mut Lemma::default());
        self.difference.push_scope(&self.atoms);
        self.simplex.push_scope();
        self.atoms.push_scope();
        self.turns.push_scope();
    }

    fn pop_scope(&mut self) {
        self.difference.pop_scope(&self.atoms);
        self.handed_over = self.difference.heard().len();
        self.simplex.pop_scope(&self.atoms);
        self.integers.forget_schedule();
        self.atoms.pop_scope();
        self.turns.pop_scope();
    }
}
