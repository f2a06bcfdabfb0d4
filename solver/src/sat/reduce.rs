//! Clause database reduction in tiers (Audemard and Simon; Oh): forgets learned clauses by glue and
//! recent use, and collects the garbage. The clauses that remain imply those that go.

use super::arena::{ClauseRef, Flag};
use super::{Reason, Sat};
use crate::env::Env;
use std::cmp::Reverse;

/// Clauses up to this glue are kept for good.
pub(super) const CORE_GLUE: u32 = 2;
/// Clauses up to this glue are kept while they are in use.
pub(super) const TIER_GLUE: u32 = 6;
const REDUCE_INTERVAL: f64 = 1000.0;

#[derive(Default)]
pub(super) struct Schedule {
    reductions: u64,
    conflicts_at_last: u64,
}

impl Sat {
    #[inline]
    pub(super) fn reducing(&self) -> bool {
        // Collecting walks every clause, so a large problem does it less often.
        let size = f64::from(self.arena.end().0) / 500.0;
        let interval =
            (REDUCE_INTERVAL * ((self.reduction.reductions + 1) as f64).sqrt()).max(size);
        (self.counts.conflicts - self.reduction.conflicts_at_last) as f64 >= interval
    }

    pub(super) fn reduce(&mut self, env: &mut Env) {
        self.reduction.reductions += 1;
        self.reduction.conflicts_at_last = self.counts.conflicts;
        let mut idle = Vec::new();
        for clause in self.arena.live().collect::<Vec<_>>() {
            if self.is_satisfied_for_good(clause) {
                self.forget(clause, env);
            } else if self.arena.has(clause, Flag::Learned)
                && self.age(clause)
                && !self.is_reason(clause)
            {
                idle.push(clause);
            }
        }
        idle.sort_by_key(|&clause| {
            Reverse((self.arena.glue(clause), self.arena.lits(clause).len()))
        });
        for &clause in &idle[..idle.len() * 3 / 4] {
            self.forget(clause, env);
        }
        self.collect_garbage(env);
    }

    /// Moves a learned clause's uses one reduction into the past. Returns whether it is idle.
    fn age(&mut self, clause: ClauseRef) -> bool {
        let (used, glue) = (self.arena.has(clause, Flag::Used), self.arena.glue(clause));
        // What theories helped to learn is dearer to find again, so it is kept one reduction longer.
        let spared = match self.restarts.with_theories {
            true => used || glue <= TIER_GLUE && self.arena.has(clause, Flag::UsedBefore),
            false => used && glue <= TIER_GLUE,
        };
        self.arena.set(clause, Flag::UsedBefore, used);
        self.arena.set(clause, Flag::Used, false);
        !spared && glue > CORE_GLUE
    }

    /// Whether a root literal satisfies the clause, and the clause will not be missed when that
    /// literal's scope closes.
    fn is_satisfied_for_good(&self, clause: ClauseRef) -> bool {
        self.arena.scope(clause) == self.scopes.depth()
            && self.arena.lits(clause).iter().any(|&lit| self.is_fixed(lit))
            && !self.is_reason(clause)
    }

    fn is_reason(&self, clause: ClauseRef) -> bool {
        self.arena.lits(clause)[..2].iter().any(|&lit| {
            self.is_true(lit) && self.assigned[lit.var().index()].reason == Reason::clause(clause)
        })
    }

    /// Marks a clause as garbage. Its watches stay until the garbage is collected.
    pub(super) fn forget(&mut self, clause: ClauseRef, env: &mut Env) {
        env.log.release(self.arena.step(clause));
        self.arena.set(clause, Flag::Garbage, true);
    }

    /// Compacts the arena, and puts binary clauses first in each watch list.
    pub(super) fn collect_garbage(&mut self, env: &mut Env) {
        env.log.delete_released();
        self.arena.compact(ClauseRef(0), |moves| {
            self.scopes.clause_marks().for_each(|mark| *mark = moves.boundary(*mark));
            for lit in &self.trail {
                let reason = &mut self.assigned[lit.var().index()].reason;
                if let Some(clause) = reason.as_clause() {
                    *reason =
                        Reason::clause(moves.clause(clause).expect("a reason is not forgotten"));
                }
            }
            let mut long = Vec::new();
            for watches in &mut self.watches {
                watches.retain_mut(|watch| {
                    let Some(clause) = moves.clause(watch.clause()) else { return false };
                    watch.relocate(clause);
                    long.extend((!watch.is_binary()).then_some(*watch));
                    watch.is_binary()
                });
                watches.append(&mut long);
                if watches.is_empty() {
                    watches.shrink_to_fit();
                }
            }
        });
    }
}
