//! Recursive clause minimisation (Sörensson and Biere): drops each literal of the learned clause that
//! the others imply through reasons. Only literals on the clause's own levels can take part, which
//! ends most searches early.

use super::analyse::Mark;
use super::arena::ClauseRef;
use super::{Reason, Sat, Theories, Var};
use crate::env::Env;

const MAX_DEPTH: usize = 200;

impl Sat {
    pub(super) fn minimise(&mut self, theories: &mut Theories, env: &Env) {
        let mut lits = std::mem::take(&mut self.analysis.learned);
        // A literal alone on its level needs that level's decision, so it is never removable.
        let (once, twice) = (self.analysis.stamp + 1, self.analysis.stamp + 2);
        self.analysis.stamp = twice;
        for lit in &lits[1..] {
            let level = self.level_of(lit.var());
            let stamp = &mut self.analysis.level_stamps[level as usize];
            *stamp = if *stamp >= once { twice } else { once };
        }
        let mut kept = 1;
        for index in 1..lits.len() {
            let lit = lits[index];
            let shares_level =
                self.analysis.level_stamps[self.level_of(lit.var()) as usize] == twice;
            if shares_level && self.is_implied(lit.var(), theories, env) {
                self.analysis.removed.push(lit);
            } else {
                lits[kept] = lit;
                kept += 1;
            }
        }
        lits.truncate(kept);
        for lit in &self.analysis.removed {
            self.analysis.marks[lit.var().index()] = Mark::Removable;
        }
        self.analysis.learned = lits;
    }

    /// The reason of a variable, unless it was decided.
    #[inline]
    pub(super) fn reason_if_implied(
        &mut self,
        var: Var,
        theories: &mut Theories,
        env: &Env,
    ) -> Option<ClauseRef> {
        let reason = self.assigned[var.index()].reason;
        (reason != Reason::NONE).then(|| self.reason_clause(var, theories, env))
    }

    /// Whether the clause's other literals imply the value of `root`.
    pub(super) fn is_implied(&mut self, root: Var, theories: &mut Theories, env: &Env) -> bool {
        let Some(mut clause) = self.reason_if_implied(root, theories, env) else { return false };
        let (mut var, mut next, once) = (root, 0, self.analysis.stamp - 1);
        loop {
            let unsettled = self.arena.lits(clause)[next..].iter().position(|lit| {
                let mark = self.analysis.marks[lit.var().index()];
                (mark == Mark::Unseen || mark == Mark::Needed)
                    && lit.var() != var
                    && self.level_of(lit.var()) > 0
            });
            let Some(offset) = unsettled else {
                let Some(parent) = self.analysis.stack.pop() else { return true };
                self.analysis.mark(var, Mark::Removable);
                (var, clause, next) = parent;
                continue;
            };
            let child = self.arena.lits(clause)[next + offset].var();
            self.analysis.stack.push((var, clause, next + offset + 1));
            let may_be_implied = self.analysis.marks[child.index()] != Mark::Needed
                && self.analysis.level_stamps[self.level_of(child) as usize] >= once
                && self.analysis.stack.len() <= MAX_DEPTH;
            let Some(reason) =
                may_be_implied.then(|| self.reason_if_implied(child, theories, env)).flatten()
            else {
                while let Some((var, ..)) = self.analysis.stack.pop() {
                    if var != root {
                        self.analysis.mark(var, Mark::Needed);
                    }
                }
                return false;
            };
            (var, clause, next) = (child, reason, 0);
        }
    }
}
