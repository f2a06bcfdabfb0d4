//! The values that decisions take (Biere and Fleury). A variable's *saved* phase is its last value.
//! The stable mode aims instead at the *target*, the longest trail without a conflict since the
//! last *rephasing*, which now and then replaces all phases to move the search elsewhere.

use super::random::Random;
use super::{Lit, Sat, Theories, Var};
use crate::env::Env;
use crate::stop::Stopped;

const REPHASE_INTERVAL: u64 = 1000;
/// The occurrences that local search may visit for each propagation of the search.
const WALK_EFFORT: u64 = 2;

pub(super) struct Phases {
    pub(super) saved: Vec<bool>,
    target: Vec<Option<bool>>,
    target_length: usize,
    rephasings: u64,
    conflicts_at_last: u64,
    propagations_at_walk: u64,
    pub(super) random: Random,
}

impl Phases {
    pub(super) fn new(seed: u64) -> Phases {
        Phases {
            saved: Vec::new(),
            target: Vec::new(),
            target_length: 0,
            rephasings: 0,
            conflicts_at_last: 0,
            propagations_at_walk: 0,
            random: Random::new(seed),
        }
    }

    pub(super) fn resize(&mut self, count: usize) {
        self.saved.resize(count, false);
        self.target.resize(count, None);
        self.target_length = self.target_length.min(count);
    }
}

impl Sat {
    /// Makes the next decision on this variable take `lit`, unless a theory asks otherwise.
    pub fn prefer(&mut self, lit: Lit) {
        self.phases.saved[lit.var().index()] = !lit.is_negated();
        self.phases.target[lit.var().index()] = None;
    }

    #[inline]
    pub(super) fn phase(&self, var: Var) -> bool {
        let target = if self.is_stable() { self.phases.target[var.index()] } else { None };
        target.unwrap_or(self.phases.saved[var.index()])
    }

    /// Takes the levels below a conflict as the target, if they are the longest yet.
    pub(super) fn update_target(&mut self) {
        let length = self.levels.last().map_or(0, |&start| start as usize);
        if length > self.phases.target_length {
            self.phases.target_length = length;
            for lit in &self.trail[..length] {
                self.phases.target[lit.var().index()] = Some(!lit.is_negated());
            }
        }
    }

    #[inline]
    pub(super) fn rephasing(&self, env: &Env) -> bool {
        let phases = &self.phases;
        self.counts.conflicts - phases.conflicts_at_last
            >= REPHASE_INTERVAL * (phases.rephasings + 1)
            && self.is_stable()
            && env.options.techniques.rephase
    }

    pub(super) fn rephase(&mut self, theories: &mut Theories, env: &Env) -> Result<(), Stopped> {
        self.backtrack(0, theories);
        let phases = &mut self.phases;
        for (saved, target) in phases.saved.iter_mut().zip(&mut phases.target) {
            *saved = target.take().unwrap_or(*saved);
        }
        phases.target_length = 0;
        phases.conflicts_at_last = self.counts.conflicts;
        phases.rephasings += 1;
        match phases.rephasings % 6 {
            3 => phases.saved.fill(true),
            0 => phases.saved.fill(false),
            // Local search sees the clauses alone, so with theories it would only mislead.
            1 | 4 if !self.restarts.with_theories && env.options.techniques.walk => {
                let last =
                    std::mem::replace(&mut phases.propagations_at_walk, self.counts.propagations);
                self.walk((self.counts.propagations - last) * WALK_EFFORT, env)?;
            }
            _ => {}
        }
        Ok(())
    }
}
