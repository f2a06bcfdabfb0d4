//! From matches to candidates: each match is judged by its cost and by what the assignment says of
//! its instance.

use super::evaluation::Verdict;
use super::instances::key;
use super::instantiation::{Instantiation, STEPS_PER_UNIT, view};
use super::quantifier::Tuple;
use super::trigger::State;
use crate::stop::Stopped;
use crate::theories::Encoder;

/// The last level at which guesses go on: enumeration, and patterns that are not the first choice.
pub(super) const LAST_GUESS: u32 = 24;

/// The levels by which inferred patterns come after the user's.
const GUIDED_DELAY: u32 = 3;

/// An instance that this round may add.
pub(super) struct Candidate {
    pub(super) quantifier: usize,
    pub(super) tuple: Tuple,
    pub(super) key: u64,
    /// The terms that make it relevant, and the generations that it adds to theirs.
    pub(super) triggers: Tuple,
    pub(super) step: u32,
    /// Without the penalty for crowding.
    pub(super) cost: u32,
    pub(super) verdict: Verdict,
    /// How many new applications it would bring.
    pub(super) missing: u32,
    /// The trigger and the match that it came from.
    pub(super) origin: Option<(usize, usize)>,
}

impl Instantiation {
    /// Runs the triggers, and makes candidates of their open matches, or else of all.
    pub(super) fn gather(&mut self, wakes: bool, encoder: &mut Encoder) -> Result<(), Stopped> {
        self.is_pruned = false;
        let newest = self.relevancy.terms.last().map_or(0, |&it| self.relevancy.generation(it));
        for place in 0..self.active.len() {
            let number = self.active[place];
            self.infer_if_due(number, encoder);
            let quantifier = &self.quantifiers[number];
            let (weight, born) = (quantifier.weight, self.relevancy.generation(quantifier.term));
            let mut steps = 0;
            for at in 0..quantifier.triggers.len() {
                let trigger = &mut self.quantifiers[number].triggers[at];
                let level =
                    if trigger.penalty == 0 { self.level } else { self.level.min(LAST_GUESS) };
                let horizon = (level + 1).saturating_sub(weight + trigger.penalty);
                if born < horizon {
                    steps += trigger.update(view(&self.index, encoder), horizon);
                }
                self.is_pruned |=
                    level == self.level && (horizon <= newest || trigger.is_truncated);
                if born < horizon && !trigger.matches.is_empty() {
                    steps += self.judge_matches(number, at, wakes, encoder);
                }
            }
            if steps > 0 {
                self.spend(steps / STEPS_PER_UNIT, encoder.env.stop)?;
            }
        }
        Ok(())
    }

    fn infer_if_due(&mut self, number: usize, encoder: &mut Encoder) {
        let (quantifier, strategy) = (&mut self.quantifiers[number], self.strategy);
        let patterns_only = encoder.env.options.patterns_only;
        if quantifier.is_inferred || quantifier.is_guided && !strategy.overrides_patterns {
            return;
        }
        let delay = if quantifier.is_guided { GUIDED_DELAY } else { 0 };
        let penalty = |inferred: u32| match inferred {
            0 => Some(delay),
            _ => (!patterns_only).then_some(inferred + delay + strategy.caution),
        };
        if self.level > delay {
            quantifier.infer_triggers(penalty, encoder.env.terms, &mut self.index);
        } else {
            self.is_pruned = true;
        }
    }

    /// Gives the steps that it took.
    fn judge_matches(
        &mut self,
        number: usize,
        at: usize,
        wakes: bool,
        encoder: &mut Encoder,
    ) -> u64 {
        self.quantifiers[number].compile(encoder.env.terms, &mut self.index);
        let mut steps = 0;
        for place in 0..self.quantifiers[number].triggers[at].matches.len() {
            if wakes || self.quantifiers[number].triggers[at].matches[place].state == State::Open {
                let state = self.judge(number, (at, place), encoder);
                self.quantifiers[number].triggers[at].matches[place].state = state;
                steps += STEPS_PER_UNIT / 2 + self.quantifiers[number].program().len() as u64;
            }
        }
        steps
    }

    /// Makes a candidate of a match, unless its instance is there already, true, or too dear.
    fn judge(&mut self, number: usize, origin: (usize, usize), encoder: &mut Encoder) -> State {
        let quantifier = &self.quantifiers[number];
        let trigger = &quantifier.triggers[origin.0];
        let tuple = trigger.tuple(origin.1, encoder.env.terms);
        let view = view(&self.index, encoder);
        let crowd = self.instances.prepare(number, tuple.len(), view, &self.relevancy);
        let outermost = trigger.pattern.outermost(trigger.rows(origin.1));
        let triggers: Tuple = outermost.chain([quantifier.term]).collect();
        let (key, step) = (key(number, &tuple, view), quantifier.weight + trigger.penalty);
        if let Some(twin) = self.instances.find(key, &tuple) {
            let is_dormant = !self.relevancy.contains(twin.body.term());
            if twin.is_exact || is_dormant {
                let is_new =
                    self.instances.support(twin.body, step, &triggers, &mut self.relevancy);
                self.is_stale |= is_new && is_dormant;
            }
            return if twin.is_exact { State::Done } else { State::Asleep };
        }
        let (verdict, missing) = quantifier.program().run(&tuple, view, &mut self.values);
        let born = triggers.iter().map(|&term| self.relevancy.generation(term)).max();
        let mut cost = born.unwrap_or(0) + step;
        // The candidate model satisfies an instance that is likely true.
        cost += u32::from(trigger.is_inferred && verdict == Verdict::LikelyTrue);
        let is_dear = cost + self.strategy.crowding(crowd, trigger.is_inferred) > self.level;
        if verdict == Verdict::True || is_dear && verdict != Verdict::False {
            self.is_pruned |= verdict != Verdict::True;
            return State::Asleep;
        }
        let (quantifier, origin) = (number, Some(origin));
        let candidate =
            Candidate { quantifier, tuple, key, triggers, step, cost, verdict, missing, origin };
        self.candidates.push(candidate);
        State::Open
    }
}
