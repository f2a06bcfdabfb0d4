//! Backward subsumption and strengthening (Eén and Biere). A clause removes each clause that
//! contains it. If it is contained but for one negated literal, the two resolve to the larger
//! clause without that literal.

use super::arena::{ClauseRef, Flag};
use super::occurrences::Occurrences;
use super::{Lit, Sat};
use crate::env::Env;

/// A clause is not tried if each of its variables occurs more often than this.
const MAX_OCCURRENCES: usize = 1000;

impl Sat {
    /// Tries the fresh clauses as subsumers until the budget falls to `floor`.
    pub(super) fn subsume(&mut self, floor: i64, occurrences: &mut Occurrences, env: &mut Env) {
        let mut victims = Vec::new();
        while occurrences.budget > floor
            && env.options.techniques.subsume
            && env.stop.poll().is_ok()
        {
            let Some(clause) = occurrences.fresh.pop_front() else { return };
            if self.arena.has(clause, Flag::Garbage) {
                continue;
            }
            self.arena.set(clause, Flag::Tried, true);
            self.find_victims(clause, occurrences, &mut victims);
            for (victim, negated) in victims.drain(..) {
                if let Some(pivot) = negated {
                    // The pivot may have become a unit, and then the subsumer may be satisfied.
                    if self.arena.lits(clause).iter().any(|&lit| self.is_true(lit)) {
                        continue;
                    }
                    self.add_resolvent(&[clause, victim], pivot, occurrences, env);
                }
                self.counts.subsumed += 1;
                self.remove(victim, occurrences, env);
            }
            self.clean(occurrences, env);
        }
    }

    /// Lists the clauses that contain `clause`, each with its one negated literal, if any.
    fn find_victims(
        &self,
        clause: ClauseRef,
        occurrences: &mut Occurrences,
        victims: &mut Vec<(ClauseRef, Option<Lit>)>,
    ) {
        let lits = self.arena.lits(clause);
        let count = |&lit: &Lit| occurrences.count(lit) + occurrences.count(!lit);
        let rarest = lits.iter().copied().min_by_key(count);
        let Some(rarest) = rarest.filter(|lit| count(lit) <= MAX_OCCURRENCES) else { return };
        occurrences.mark(lits, true);
        let marks = std::mem::take(&mut occurrences.marks);
        let mut work = 0;
        for lit in [rarest, !rarest] {
            for &other in self.holding(lit, occurrences) {
                let others = self.arena.lits(other);
                if other == clause || others.len() < lits.len() {
                    continue;
                }
                work += others.len();
                if others.iter().filter(|other| marks[other.index()]).count() + 1 < lits.len() {
                    continue;
                }
                let negated = others.iter().copied().find(|&other| marks[(!other).index()]);
                if negated.is_some()
                    || others.iter().filter(|other| marks[other.index()]).count() == lits.len()
                {
                    victims.push((other, negated));
                }
            }
        }
        occurrences.marks = marks;
        occurrences.mark(lits, false);
        occurrences.budget -= work as i64;
    }
}
