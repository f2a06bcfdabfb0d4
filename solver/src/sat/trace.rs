//! Follows reasons all the way back to the decisions, for failed assumptions and vivification.
//! It fills in an analysis, from which `derive_learned` makes the step.

use super::analyse::Mark;
use super::arena::ClauseRef;
use super::{Lit, Reason, Sat, Theories};
use crate::env::Env;

impl Sat {
    /// Learns `lit`, which is true above the root, and the negated decisions that make it so.
    pub(super) fn trace_literal(&mut self, lit: Lit, theories: &mut Theories, env: &Env) {
        self.analysis.learned.push(lit);
        self.analysis.mark(lit.var(), Mark::Seen);
        self.trace(self.position_of(lit.var()) as usize + 1, 1, theories, env);
    }

    /// Learns the negated decisions that make a clause false. No theory may have taken part.
    pub(super) fn trace_conflict(&mut self, conflict: ClauseRef, env: &Env) {
        let open = self.trace_clause(conflict);
        self.trace(self.trail.len(), open, &mut [], env);
    }

    /// Resolves away the `open` seen literals before `position` on the trail.
    fn trace(&mut self, mut position: usize, mut open: usize, theories: &mut Theories, env: &Env) {
        while open > 0 {
            position -= 1;
            let lit = self.trail[position];
            if self.analysis.marks[lit.var().index()] == Mark::Unseen {
                continue;
            }
            open -= 1;
            if self.assigned[lit.var().index()].reason == Reason::NONE {
                self.analysis.learned.push(!lit);
            } else {
                let reason = self.reason_clause(lit.var(), theories, env);
                open += self.trace_clause(reason);
            }
        }
    }

    /// Returns how many new literals above the root the clause brings.
    fn trace_clause(&mut self, clause: ClauseRef) -> usize {
        self.analysis.resolved.push(clause);
        let mut open = 0;
        for var in self.arena.lits(clause).iter().map(|lit| lit.var()) {
            open += usize::from(self.analysis.meet(var, self.assigned[var.index()].level));
        }
        open
    }
}
