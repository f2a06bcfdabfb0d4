//! What the engines ask about the current point, and about the cell of the bounds around it.

use super::Arithmetic;
use super::difference::Walked;
use crate::env::Env;
use crate::sat::{Halt, Lit, Sat, Var};
use crate::stop::{Stop, Stopped};

impl Arithmetic {
    /// An atom's value at the point of simplex, unless that lies between it and its negation.
    #[inline]
    pub fn truth_at_point(&self, var: Var) -> Option<bool> {
        self.simplex.truth_at_point(self.atoms.of_var(var)?, &self.atoms)
    }

    /// Makes each leaf as low as the differences allow, if difference logic is in charge.
    pub fn move_to_least_point(&mut self) {
        if self.difference.is_in_charge() {
            self.difference.tighten();
        }
    }

    /// A model that local search finds with this effort, if difference logic is in charge.
    pub fn walk(&self, assumptions: &[Lit], effort: u64, sat: &Sat, stop: &Stop) -> Option<Walked> {
        self.difference
            .is_in_charge()
            .then(|| self.difference.walk(assumptions, effort, &self.atoms, sat, stop))?
    }

    /// Makes the next decisions follow that model. The core is at the root.
    pub fn follow(&mut self, model: Walked, sat: &mut Sat) {
        self.difference.follow(model, sat);
    }

    /// Whether the bounds, which simplex has found feasible, leave no room for `lit`. If so, the
    /// lemma is in `sat.conflict`.
    pub fn refutes(&mut self, lit: Lit, sat: &mut Sat, env: &mut Env) -> Result<bool, Stopped> {
        self.simplex.push_level();
        let outcome = (self.simplex.assert_literal(lit, &self.atoms, &mut sat.conflict))
            .and_then(|()| self.simplex.check(&self.atoms, sat, env));
        self.simplex.backtrack(sat.level(), &self.atoms);
        match outcome {
            Ok(()) => Ok(false),
            Err(Halt::Conflict) => Ok(true),
            Err(Halt::Stopped(reason)) => Err(reason),
        }
    }
}
