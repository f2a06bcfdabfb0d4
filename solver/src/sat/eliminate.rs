//! Bounded variable elimination (Davis and Putnam; Eén and Biere). A variable's clauses are
//! replaced by all their resolvents on it, if those are hardly more. That keeps satisfiability, and
//! the certificate needs only the resolvents. Variables that a theory hears of are left alone.

use super::arena::{ClauseRef, Flag};
use super::occurrences::Occurrences;
use super::{Sat, Theories, Var};
use crate::env::Env;
use crate::stop::Stopped;

const MAX_OCCURRENCES: usize = 100;
const MAX_RESOLVENT_LENGTH: usize = 100;
/// The most clauses that one elimination may come to add.
const MAX_GROWTH: usize = 16;
const ROUNDS: usize = 3;
const ELIMINATE_INTERVAL: u64 = 1000;
/// The literals that a run may visit for each propagation of the search, and on top of that.
const ELIMINATE_EFFORT: u64 = 10;
const LEAST_BUDGET: u64 = 1_000_000;

#[derive(Default)]
pub(super) struct Schedule {
    runs: u64,
    conflicts_at_last: u64,
    propagations_at_last: u64,
    /// How many clauses an elimination may add. It doubles when nothing more fits.
    growth: usize,
}

impl Sat {
    /// A run reads every clause, so it waits until the search has done work of that order.
    #[inline]
    pub(super) fn eliminating(&self, env: &Env) -> bool {
        let (schedule, techniques) = (&self.elimination, &env.options.techniques);
        self.counts.conflicts - schedule.conflicts_at_last
            >= ELIMINATE_INTERVAL * (2 * schedule.runs + 1)
            && self.counts.propagations - schedule.propagations_at_last
                >= u64::from(self.arena.end().0 - self.scopes.first_clause().0)
            && (techniques.eliminate || techniques.subsume)
    }

    pub(super) fn eliminate(
        &mut self,
        theories: &mut Theories,
        env: &mut Env,
    ) -> Result<(), Stopped> {
        self.propagate_root(theories, env)?;
        let schedule = &mut self.elimination;
        let searched = self.counts.propagations - schedule.propagations_at_last;
        schedule.runs += 1;
        schedule.conflicts_at_last = self.counts.conflicts;
        schedule.propagations_at_last = self.counts.propagations;
        if self.is_refuted() {
            return Ok(());
        }
        let budget = (searched * ELIMINATE_EFFORT + LEAST_BUDGET) as i64;
        self.simplify_clauses(budget, env);
        for clause in self.arena.live_from(self.scopes.first_clause()).collect::<Vec<_>>() {
            if self.arena.has(clause, Flag::Learned)
                && self.arena.lits(clause).iter().any(|lit| self.eliminated.holds(lit.var()))
            {
                self.forget(clause, env);
            }
        }
        self.collect_garbage(env);
        Ok(())
    }

    fn simplify_clauses(&mut self, budget: i64, env: &mut Env) {
        let occurrences = &mut self.list_occurrences(budget, env);
        self.subsume(budget / 2, occurrences, env);
        occurrences.fresh = Default::default();
        if env.options.techniques.eliminate {
            (0..ROUNDS).for_each(|_| self.eliminate_touched(occurrences, env));
            if occurrences.budget > 0 {
                self.elimination.growth = (2 * self.elimination.growth).clamp(1, MAX_GROWTH);
            }
        }
    }

    /// Tries each variable whose clauses changed, those with the fewest resolvents first.
    fn eliminate_touched(&mut self, occurrences: &mut Occurrences, env: &mut Env) {
        let mut candidates = Vec::new();
        for var in (self.scopes.first_var()..self.var_count()).map(Var::from_index) {
            if occurrences.touched[var.index()]
                && self.eliminated.is_free(var)
                && self.channels(var) == 0
            {
                let [with, against] =
                    [true, false].map(|value| self.holding(var.lit(value), occurrences).len());
                candidates.push((with * against + with + against, var));
            }
        }
        candidates.sort_unstable();
        for (_, var) in candidates {
            if occurrences.budget <= 0 || self.is_refuted() || env.stop.poll().is_err() {
                return;
            }
            if self.is_unassigned(var.lit(true)) {
                self.try_to_eliminate(var, occurrences, env);
                occurrences.touched[var.index()] = false;
            }
        }
    }

    fn try_to_eliminate(&mut self, var: Var, occurrences: &mut Occurrences, env: &mut Env) {
        let [with, against] =
            [true, false].map(|value| self.holding(var.lit(value), occurrences).to_vec());
        let Some(pairs) = self.bounded_resolvents(var, [&with, &against], occurrences) else {
            return;
        };
        for parents in pairs {
            self.add_resolvent(&parents, var.lit(true), occurrences, env);
        }
        let clauses = with.into_iter().chain(against);
        clauses.clone().for_each(|clause| occurrences.touch(self.arena.lits(clause)));
        self.set_aside(var, clauses);
        occurrences.discard(var);
        self.clean(occurrences, env);
        self.subsume(0, occurrences, env);
    }

    /// The pairs of clauses whose resolvents are needed, unless they are too many or too long.
    fn bounded_resolvents(
        &self,
        var: Var,
        [with, against]: [&[ClauseRef]; 2],
        occurrences: &mut Occurrences,
    ) -> Option<Vec<[ClauseRef; 2]>> {
        let mut pairs = Vec::new();
        if with.is_empty() || against.is_empty() {
            return Some(pairs);
        } else if with.len().max(against.len()) > MAX_OCCURRENCES {
            return None;
        }
        let gate = self.find_gate(var.lit(true), [with, against], occurrences);
        let limit = with.len() + against.len() + self.elimination.growth;
        for &first in with {
            let (lits, in_gate) = (self.arena.lits(first), gate.contains(&first));
            occurrences.mark(lits, true);
            let needed = |second: &&ClauseRef| gate.is_empty() || gate.contains(second) != in_gate;
            let fits = against.iter().filter(needed).all(|&second| {
                let others = self.arena.lits(second).iter().filter(|other| other.var() != var);
                occurrences.budget -= self.arena.lits(second).len() as i64;
                if others.clone().any(|&other| occurrences.marks[(!other).index()]) {
                    return true;
                }
                pairs.push([first, second]);
                let added = others.filter(|other| !occurrences.marks[other.index()]).count();
                pairs.len() <= limit && lits.len() - 1 + added <= MAX_RESOLVENT_LENGTH
            });
            occurrences.mark(lits, false);
            if !fits {
                return None;
            }
        }
        Some(pairs)
    }
}
