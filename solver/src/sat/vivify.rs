//! Vivification of learned clauses (Piette, Hamadi and Saïs; Luo and others). A clause's literals
//! are made false in turn, and the other clauses propagate. If that ends in a conflict, or settles
//! a later literal, the decisions that mattered are a shorter clause, derived as a learned one is.
//!
//! Frequent literals go first, and the clauses are sorted, so that neighbours share decisions.

use super::arena::{ClauseRef, Flag};
use super::propagate::Conflict;
use super::reduce::{CORE_GLUE, TIER_GLUE};
use super::{Lit, Reason, Sat, Theories};
use crate::env::Env;
use crate::stop::Stopped;
use std::cmp::Reverse;

const VIVIFY_INTERVAL: u64 = 500;
/// The propagations that a run may make for each one of the search.
const VIVIFY_EFFORT: f64 = 0.3;
const THEORY_VIVIFY_EFFORT: f64 = 0.15;

#[derive(Default)]
pub(super) struct Schedule {
    runs: u64,
    conflicts_at_last: u64,
    propagations_at_last: u64,
}

impl Sat {
    #[inline]
    pub(super) fn vivifying(&self, env: &Env) -> bool {
        let schedule = &self.vivification;
        self.counts.conflicts - schedule.conflicts_at_last >= VIVIFY_INTERVAL * (schedule.runs + 4)
            && self.counts.propagations - schedule.propagations_at_last
                >= u64::from(self.arena.end().0) / 2
            && env.options.techniques.vivify
    }

    pub(super) fn vivify(&mut self, theories: &mut Theories, env: &mut Env) -> Result<(), Stopped> {
        self.propagate_root(theories, env)?;
        let searched = self.counts.propagations - self.vivification.propagations_at_last;
        let effort = if self.restarts.with_theories { THEORY_VIVIFY_EFFORT } else { VIVIFY_EFFORT };
        let limit = self.counts.propagations + (searched as f64 * effort) as u64;
        for (lits, clause) in self.vivification_candidates() {
            if self.is_refuted() || self.counts.propagations > limit || env.stop.poll().is_err() {
                break;
            }
            self.arena.set(clause, Flag::Tried, true);
            self.vivify_clause(clause, &lits, env);
        }
        self.retract_probes(0);
        self.collect_garbage(env);
        self.vivification = Schedule {
            runs: self.vivification.runs + 1,
            conflicts_at_last: self.counts.conflicts,
            propagations_at_last: self.counts.propagations,
        };
        Ok(())
    }

    /// The clauses worth keeping that were not tried yet, the best tier first.
    fn vivification_candidates(&self) -> Vec<(Vec<Lit>, ClauseRef)> {
        let is_candidate = |&clause: &ClauseRef| {
            self.arena.has(clause, Flag::Learned)
                && !self.arena.has(clause, Flag::Tried)
                && self.arena.glue(clause) <= TIER_GLUE
                && self.arena.lits(clause).len() > 2
        };
        let with_lits = |clause| (self.arena.lits(clause).to_vec(), clause);
        let mut candidates: Vec<_> =
            self.arena.live().filter(is_candidate).map(with_lits).collect();
        let mut counts = vec![0u32; self.values.len()];
        candidates.iter().flat_map(|(lits, _)| lits).for_each(|lit| counts[lit.index()] += 1);
        let rank = |&lit: &Lit| (Reverse(counts[lit.index()]), lit);
        candidates.iter_mut().for_each(|(lits, _)| lits.sort_unstable_by_key(rank));
        let tier = |clause: ClauseRef| self.arena.glue(clause) > CORE_GLUE;
        candidates.sort_by(|(a, first), (b, second)| {
            tier(*first)
                .cmp(&tier(*second))
                .then_with(|| a.iter().map(rank).cmp(b.iter().map(rank)))
        });
        candidates
    }

    fn vivify_clause(&mut self, clause: ClauseRef, lits: &[Lit], env: &mut Env) {
        if lits.iter().any(|&lit| self.is_fixed(lit)) {
            return;
        }
        self.keep_shared_probes(clause, lits);
        let mut conflict = clause;
        let mut implied = None;
        for &lit in lits {
            if self.is_true(lit) {
                implied = Some(lit);
                break;
            } else if self.is_unassigned(lit) {
                self.probe(!lit);
                if let Some(found) = self.propagate_clauses(Some(clause)) {
                    conflict = found;
                    break;
                }
            }
        }
        self.begin_analysis();
        match implied {
            Some(lit) => self.trace_literal(lit, &mut [], env),
            None => self.trace_conflict(conflict, env),
        }
        let shorter = self.analysis.learned.len() < lits.len();
        let basis = shorter.then(|| self.derive_learned(env));
        self.end_analysis();
        let Some(basis) = basis else {
            if implied.is_some() && self.arena.glue(clause) > CORE_GLUE {
                self.forget(clause, env);
            }
            // The last level may be only half propagated.
            return self.retract_probes(self.level().saturating_sub(1));
        };
        self.counts.vivified += 1;
        self.retract_probes(0);
        self.forget(clause, env);
        let lits = std::mem::take(&mut self.analysis.learned);
        if let Some(short) = self.attach_new(&lits, basis) {
            self.arena.set_glue(short, self.arena.glue(clause).min(lits.len() as u32));
            for flag in [Flag::Learned, Flag::Used, Flag::Tried] {
                self.arena.set(short, flag, true);
            }
        } else if let [unit] = *lits {
            self.scopes.note_learned_unit(unit);
            let conflict = self.propagate_clauses(None);
            self.settle_units(&mut [], env);
            if let Some(conflict) = conflict {
                self.resolve_conflict(Conflict::Clause(conflict), &mut [], env);
            }
        }
        self.analysis.learned = lits;
    }

    /// Keeps the decisions that this clause would make too, as long as it implied nothing.
    fn keep_shared_probes(&mut self, clause: ClauseRef, lits: &[Lit]) {
        let mut shared = 0;
        for &lit in lits {
            if self.is_false(lit) && self.level_of(lit.var()) <= shared {
                continue;
            }
            match self.levels.get(shared as usize) {
                Some(&start) if self.trail[start as usize] == !lit => shared += 1,
                _ => break,
            }
        }
        for &lit in &self.arena.lits(clause)[..2] {
            if self.is_true(lit)
                && self.assigned[lit.var().index()].reason == Reason::clause(clause)
            {
                shared = shared.min(self.level_of(lit.var()) - 1);
            }
        }
        self.retract_probes(shared);
    }
}
