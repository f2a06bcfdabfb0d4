//! When to restart, and how far down.
//!
//! The search has two modes (Oh; Biere and Fleury). The *focused* mode restarts whenever recent
//! clauses are poor, which suits refutations. The *stable* mode restarts seldom and aims at its
//! best assignment, which suits models.

use super::{Sat, Theories};
use crate::env::Env;

/// The conflicts of each mode's first turn.
const FIRST_TURN: u64 = 400;
const CIRCUIT_FIRST_TURN: u64 = 1000;
/// The focused mode's fewest conflicts between restarts, and how much worse than usual the recent
/// glue must be.
const LEAST_RUN: u64 = 2;
const MARGIN: f64 = 1.1;
/// The same three when theories take part.
const THEORY_FIRST_TURN: u64 = 20_000;
const THEORY_LEAST_RUN: u64 = 50;
const THEORY_MARGIN: f64 = 1.15;
/// The stable mode's unit of Luby's sequence.
const STABLE_UNIT: u64 = 1024;

/// The mean of the first `window` samples, and an exponential average from then on.
#[derive(Clone, Copy, Default)]
struct Average {
    value: f64,
    samples: u32,
}

impl Average {
    fn add(&mut self, sample: u32, window: u32) {
        self.samples = window.min(self.samples.saturating_add(1));
        self.value += (f64::from(sample) - self.value) / f64::from(self.samples);
    }
}

#[derive(Default)]
pub(super) struct Restarts {
    stable: bool,
    switches: u32,
    since_switch: u64,
    since_restart: u64,
    is_requested: bool,
    recent_glue: Average,
    usual_glue: Average,
    /// The glue of this turn, and that of the last focused turn by activity and by recency.
    turn_glue: Average,
    order_glues: [f64; 2],
    /// Knuth's reluctant doubling: the second number, plus one, runs through Luby's sequence.
    luby: (u64, u64),
    /// Whether theories take part, which makes a restart dear.
    pub(super) with_theories: bool,
    /// Whether nearly all variables are those of a circuit, so that the theories hardly count.
    is_circuit: bool,
}

impl Restarts {
    pub(super) fn note_conflict(&mut self, glue: u32) {
        self.since_switch += 1;
        self.since_restart += 1;
        if !self.stable {
            self.recent_glue.add(glue, 32);
            self.usual_glue.add(glue, 16384);
            self.turn_glue.add(glue, u32::MAX);
        }
    }

    /// Each order of decisions is far ahead of the other on some problems. So both get a focused
    /// turn, and then the one that learned the better clauses in its last turn goes on.
    fn prefers_recency(&self) -> bool {
        self.order_glues[1] <= self.order_glues[0]
    }

    /// Whether the clauses are all there is.
    #[inline]
    pub(super) fn is_plain(&self) -> bool {
        !self.with_theories && !self.is_circuit
    }

    fn switching(&self) -> bool {
        let round = u64::from(self.switches / 2 + 1);
        let first = match (self.with_theories, self.is_circuit) {
            (true, _) => THEORY_FIRST_TURN,
            (false, true) => CIRCUIT_FIRST_TURN,
            (false, false) => FIRST_TURN,
        };
        self.since_switch >= first * round * round
    }
}

impl Sat {
    #[inline]
    pub(super) fn is_stable(&self) -> bool {
        self.restarts.stable
    }

    /// Sets the order of decisions that goes with the mode.
    pub(super) fn enter_mode(&mut self, theories: &Theories) {
        let restarts = &mut self.restarts;
        restarts.with_theories = !theories.is_empty() && !restarts.is_circuit;
        let by_recency = !restarts.stable && theories.is_empty() && restarts.prefers_recency();
        self.order_by_recency(by_recency);
    }

    /// Says whether the clauses are mostly those of a circuit, to be searched as if they were alone.
    pub fn expect_circuit(&mut self, is_circuit: bool) {
        self.restarts.is_circuit = is_circuit;
    }

    /// Restarts before the next decision, for a theory whose work at the root cannot wait.
    pub fn request_restart(&mut self) {
        self.restarts.is_requested = true;
    }

    #[inline]
    pub(super) fn restarting(&self) -> bool {
        let restarts = &self.restarts;
        if restarts.is_requested || restarts.switching() {
            return true;
        } else if restarts.stable {
            return restarts.since_restart >= STABLE_UNIT * (restarts.luby.1 + 1);
        }
        let (least, margin) = match restarts.with_theories {
            true => (THEORY_LEAST_RUN, THEORY_MARGIN),
            false => (LEAST_RUN, MARGIN),
        };
        restarts.since_restart >= least
            && restarts.recent_glue.value > margin * restarts.usual_glue.value
    }

    /// Keeps the assumptions, and the decisions that would be made again at once.
    pub(super) fn restart(&mut self, assumptions: usize, theories: &mut Theories, env: &mut Env) {
        self.counts.restarts += 1;
        let restarts = &mut self.restarts;
        (restarts.since_restart, restarts.is_requested) = (0, false);
        let (run, unit) = (restarts.luby.0 + 1, restarts.luby.1 + 1);
        restarts.luby =
            if run & run.wrapping_neg() == unit { (run, 0) } else { (run - 1, 2 * unit - 1) };
        if restarts.switching() {
            if !restarts.stable {
                let glue = std::mem::take(&mut restarts.turn_glue).value;
                restarts.order_glues[usize::from(restarts.prefers_recency())] = glue;
            }
            restarts.stable = !restarts.stable && env.options.techniques.stabilise;
            restarts.switches += 1;
            (restarts.since_switch, restarts.luby) = (0, (0, 0));
            self.backtrack(assumptions as u32, theories);
            self.enter_mode(theories);
        }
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
