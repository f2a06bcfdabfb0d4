//! Instantiation in rounds: from a complete assignment to the next batch of lemmas.
//!
//! An instance *costs* the generation of its newest trigger, plus its quantifier's weight, plus
//! penalties for what makes it a poor guess. A round adds only what costs at most the *level*, and
//! the level rises only when an assignment leaves nothing to add. Each level is finite, so a matching
//! loop cannot starve a short refutation.

use super::instantiation::{Instantiation, view};
use super::quantifier::Quantifier;
use super::relevancy::Reach;
use crate::stop::Stopped;
use crate::theories::Encoder;

/// The deepest level. It is also the longest chain of instances.
const MAX_LEVEL: u32 = 128;

/// The relevant terms whose survey is one unit of work.
const TERMS_PER_UNIT: u64 = 4;

/// Before saturation, the theories' values are compared once in this many levels.
const COMPARISON_LEVELS: u32 = 4;

/// Matches that were of no use are looked at again after this many rounds, or when no other is left.
const SLEEP_ROUNDS: u32 = 8;

impl Instantiation {
    fn has_lemmas(&self) -> bool {
        !self.batch.is_empty()
            || !self.relevancy.unwitnessed.is_empty()
            || !self.theory_terms.is_empty()
    }

    /// Chooses the lemmas of this level for a new complete assignment, and says whether there are any.
    pub fn select(&mut self, encoder: &mut Encoder) -> Result<bool, Stopped> {
        self.is_stale = true;
        self.exhaust_level(encoder)
    }

    /// Raises the level until the same assignment has lemmas. If it never does, it is *saturated*.
    /// The theories must have just been asked for a model.
    pub fn deepen(&mut self, encoder: &mut Encoder) -> Result<bool, Stopped> {
        while self.level < MAX_LEVEL {
            self.enumerate(encoder)?;
            self.choose();
            let view = view(&self.index, encoder);
            self.theory_terms.read_upwards(view, self.level);
            let is_saturated = !(self.has_lemmas() || self.is_pruned || self.is_stale);
            if is_saturated || self.level.is_multiple_of(COMPARISON_LEVELS) {
                self.theory_terms.compare_values(
                    view,
                    &encoder.solvers.quantifiers.values,
                    self.level,
                );
            }
            if !is_saturated {
                self.level += 1;
            } else if !self.has_lemmas() && !self.widen(encoder) {
                break;
            }
            if self.has_lemmas() || self.exhaust_level(encoder)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Gives up one restriction of the strategy, if the options allow and one is left.
    fn widen(&mut self, encoder: &Encoder) -> bool {
        let strategy = &mut self.strategy;
        if encoder.env.options.patterns_only {
            return false;
        } else if !strategy.overrides_patterns {
            strategy.overrides_patterns = true;
            return true;
        }
        self.is_stale = std::mem::replace(&mut strategy.reach, Reach::All) != Reach::All;
        self.is_stale
    }

    fn exhaust_level(&mut self, encoder: &mut Encoder) -> Result<bool, Stopped> {
        let mut wakes = !self.is_stale;
        loop {
            if std::mem::take(&mut self.is_stale) {
                self.survey(encoder)?;
            }
            wakes |= self.index.round.is_multiple_of(SLEEP_ROUNDS);
            self.theory_terms.read_downwards(view(&self.index, encoder), self.level);
            self.gather(wakes, encoder)?;
            self.choose();
            if self.has_lemmas() || wakes && !self.is_stale {
                return Ok(self.has_lemmas());
            }
            wakes = !self.is_stale;
        }
    }

    /// Finds the relevant terms and quantifiers, and indexes them.
    fn survey(&mut self, encoder: &mut Encoder) -> Result<(), Stopped> {
        encoder.solvers.quantifiers.rounds += 1;
        self.relevancy.mark(encoder, &self.roots, self.strategy.reach);
        let terms = &mut *encoder.env.terms;
        self.active.clear();
        for &term in &self.relevancy.universals {
            let number = *self.numbers.entry(term).or_insert(self.quantifiers.len());
            if number == self.quantifiers.len() {
                self.quantifiers.push(Quantifier::new(term, terms, &mut self.index));
            }
            self.active.push(number);
        }
        self.index.rebuild(&self.relevancy, terms, &encoder.solvers.equality);
        self.spend(self.relevancy.terms.len() as u64 / TERMS_PER_UNIT, encoder.env.stop)
    }
}
