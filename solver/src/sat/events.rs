//! The SAT core's lines of `--trace`.

use super::{Lit, Reason, Sat};
use crate::env::Env;
use crate::trace;

impl Sat {
    /// Prints the assignments that are new since the last call.
    #[inline]
    pub(super) fn narrate_trail(&mut self, env: &Env) {
        while env.options.trace && self.narrated < self.trail.len() {
            let lit = self.trail[self.narrated];
            self.narrated += 1;
            let (level, reason) =
                (self.level_of(lit.var()), self.assigned[lit.var().index()].reason);
            let event = match reason.as_theory() {
                _ if lit == Lit::TRUE => continue,
                Some(_) => "imply",
                None if reason == Reason::NONE && level > 0 => "decide",
                None => "propagate",
            };
            trace::clause(env, level, event, || vec![self.prop(lit)]);
        }
    }

    #[inline]
    pub(super) fn narrate_clause(&self, event: &str, lits: &[Lit], env: &Env) {
        trace::clause(env, self.level(), event, || {
            lits.iter().map(|&lit| self.prop(lit)).collect()
        });
    }
}
