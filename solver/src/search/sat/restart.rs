//! When to restart, and how far down.

use super::Sat;
use crate::search::{Env, Theories};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum RestartPolicy {
    /// When recent clauses have more glue than usual (Audemard and Simon).
    #[default]
    Glue,
    /// After this many conflicts times the next number of Luby's sequence.
    Luby(u64),
}

const MIN_CONFLICTS: u64 = 50;
const GLUE_MARGIN: f64 = 1.15;

#[derive(Default)]
pub(super) struct Restarts {
    policy: RestartPolicy,
    conflicts: u64,
    since_restart: u64,
    recent_glue: f64,
    usual_glue: f64,
    /// Knuth's reluctant doubling: the second number, plus one, runs through Luby's sequence.
    luby: (u64, u64),
}

impl Restarts {
    pub(super) fn note_conflict(&mut self, glue: u32) {
        self.conflicts += 1;
        self.since_restart += 1;
        let follow = |average: &mut f64, window: u64| {
            *average += (f64::from(glue) - *average) / self.conflicts.min(window) as f64;
        };
        follow(&mut self.recent_glue, 32);
        follow(&mut self.usual_glue, 16384);
    }
}

impl Sat {
    pub fn set_restart_policy(&mut self, policy: RestartPolicy) {
        self.restarts.policy = policy;
    }

    #[inline]
    pub(super) fn restarting(&self) -> bool {
        let restarts = &self.restarts;
        match restarts.policy {
            RestartPolicy::Glue => {
                restarts.since_restart >= MIN_CONFLICTS
                    && restarts.recent_glue > GLUE_MARGIN * restarts.usual_glue
            }
            RestartPolicy::Luby(unit) => restarts.since_restart >= unit * (restarts.luby.1 + 1),
        }
    }

    /// Keeps the assumptions, and the decisions that would be made again at once.
    pub(super) fn restart(&mut self, assumptions: usize, theories: &mut Theories, env: &mut Env) {
        self.counts.restarts += 1;
        self.restarts.since_restart = 0;
        let (run, unit) = (self.restarts.luby.0 + 1, self.restarts.luby.1 + 1);
        self.restarts.luby =
            if run & run.wrapping_neg() == unit { (run, 0) } else { (run - 1, 2 * unit - 1) };
        if theories.iter().any(|theory| theory.has_work_at_root()) {
            self.backtrack(0, theories);
            theories.iter_mut().for_each(|theory| theory.work_at_root(self, env));
            return;
        }
        let Some(next) = self.next_var() else { return };
        let stays =
            |&&start: &&u32| self.activity(self.trail[start as usize].var()) > self.activity(next);
        let kept = assumptions + self.levels.iter().skip(assumptions).take_while(stays).count();
        self.backtrack(kept as u32, theories);
    }
}
