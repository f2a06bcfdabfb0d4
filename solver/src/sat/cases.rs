//! What the engines ask of the core: its clauses, and whether some literals cover all cases.

use super::arena::Flag;
use super::propagate::Conflict;
use super::{Lit, Sat};
use crate::env::Env;
use crate::proof::Step;

impl Sat {
    /// The clauses that are not learned, and the root literals as units. The core is at the root and
    /// at rest, and the steps last until it searches again.
    pub fn problem(&self) -> impl Iterator<Item = (&[Lit], Step)> {
        let units = self.trail.iter().map(|lit| (std::slice::from_ref(lit), self.unit_step(*lit)));
        let clauses = self.arena.live().filter(|&clause| !self.arena.has(clause, Flag::Learned));
        units.chain(clauses.map(|clause| (self.arena.lits(clause), self.arena.step(clause))))
    }

    /// The same clauses at any level, without those that a root literal satisfies.
    pub fn open_clauses(&self) -> impl Iterator<Item = &[Lit]> {
        let units = self.trail.chunks(1).take_while(|unit| self.is_fixed(unit[0]));
        let clauses = self.arena.live().filter(|&clause| !self.arena.has(clause, Flag::Learned));
        let clauses = clauses.map(|clause| self.arena.lits(clause));
        units.chain(clauses.filter(|lits| !lits.iter().any(|&lit| self.is_fixed(lit))))
    }

    /// Makes `lits` false in turn until the clauses object, and gives the clause of those that
    /// mattered. The core is at the root, where each literal that a theory implied has its unit.
    pub fn find_cases(&mut self, lits: &[Lit], env: &mut Env) -> Option<(Vec<Lit>, Step)> {
        if lits.is_empty() {
            return None;
        }
        self.propagate_root_clauses(env);
        if self.is_refuted() {
            return None;
        }
        let mut found = false;
        for &lit in lits {
            if self.is_unassigned(lit) {
                self.probe(!lit);
                let Some(conflict) = self.propagate_clauses(None) else { continue };
                self.begin_analysis();
                self.trace_conflict(conflict, env);
            } else if self.is_false(lit) {
                continue;
            } else if self.level_of(lit.var()) == 0 {
                self.retract_probes(0);
                return Some((vec![lit], self.unit_step(lit)));
            } else {
                self.begin_analysis();
                self.trace_literal(lit, &mut [], env);
            }
            found = true;
            break;
        }
        let cases = found.then(|| {
            let step = self.derive_learned(env).step;
            self.end_analysis();
            (self.analysis.learned.clone(), step)
        });
        self.retract_probes(0);
        cases
    }

    /// The theories will hear of the consequences later.
    fn propagate_root_clauses(&mut self, env: &mut Env) {
        let conflict = self.take_queued(&mut [], env);
        let conflict = if self.is_refuted() {
            None
        } else {
            conflict.or_else(|| self.propagate_clauses(None))
        };
        self.settle_units(&mut [], env);
        if let Some(conflict) = conflict {
            self.resolve_conflict(Conflict::Clause(conflict), &mut [], env);
        }
    }
}
