//! Linear arithmetic over reals and integers.

mod atoms;
mod integers;
mod simplex;

pub use atoms::{Atoms, Column, Form};

use super::sat::{Lit, Sat, Var};
use super::{Channel, Env, Halt, Lemma, Theory};
use crate::number::Rational;
use crate::options::{Options, Phase};
use crate::stats::Stats;
use integers::{Integers, Relaxation};
use simplex::Simplex;

pub struct Arithmetic {
    pub atoms: Atoms,
    simplex: Simplex,
    integers: Integers,
    phase: Phase,
}

impl Arithmetic {
    pub const CHANNEL: Channel = Channel(0);

    pub fn new(options: &Options) -> Arithmetic {
        Arithmetic {
            atoms: Atoms::default(),
            simplex: Simplex::default(),
            integers: Integers::default(),
            phase: options.phase,
        }
    }

    /// Each leaf's value, by column, in an assignment that the final check accepted.
    pub fn solution(&mut self) -> Vec<Rational> {
        self.simplex.solution(&self.atoms)
    }

    pub fn report(&self, stats: &mut Stats) {
        stats.add("arithmetic-atoms", self.atoms.all().len() as u64);
        self.simplex.report(stats);
        self.integers.report(stats);
    }
}

impl Theory for Arithmetic {
    fn assign(&mut self, lit: Lit, sat: &mut Sat) -> Result<(), Halt> {
        self.simplex.add_new_columns(&self.atoms);
        self.simplex.assert_literal(lit, &self.atoms, sat)
    }

    fn propagate(&mut self, sat: &mut Sat, env: &mut Env) -> Result<(), Halt> {
        self.simplex.add_new_columns(&self.atoms);
        if env.options.techniques.bound_propagation
            && self.simplex.propagate_bounds(&self.atoms, sat)
        {
            return Ok(());
        }
        match env.options.pivots {
            Some(pivots) => self.simplex.approach(pivots, &self.atoms, sat, env),
            None => self.simplex.check(&self.atoms, sat, env),
        }
    }

    fn final_check(&mut self, sat: &mut Sat, env: &mut Env) -> Result<(), Halt> {
        self.simplex.check(&self.atoms, sat, env)?;
        self.integers.check(&mut Relaxation {
            simplex: &mut self.simplex,
            atoms: &mut self.atoms,
            sat,
            env,
        })
    }

    fn explain(&mut self, lit: Lit, hint: u32, _sat: &Sat, lemma: &mut Lemma) {
        self.simplex.explain(lit, hint, &self.atoms, lemma);
    }

    fn phase(&mut self, var: Var) -> Option<bool> {
        match self.phase {
            Phase::Saved => None,
            Phase::False => Some(false),
            Phase::Point => self.simplex.truth_at_point(self.atoms.of_var(var)?, &self.atoms),
        }
    }

    fn push_level(&mut self) {
        self.simplex.push_level();
    }

    fn backtrack(&mut self, level: u32) {
        self.simplex.backtrack(level, &self.atoms);
    }

    fn push_scope(&mut self) {
        self.simplex.add_new_columns(&self.atoms);
        self.simplex.push_scope();
        self.atoms.push_scope();
    }

    fn pop_scope(&mut self) {
        self.simplex.pop_scope(&self.atoms);
        self.integers.forget_schedule();
        self.atoms.pop_scope();
    }
}
