//! The batch of a round: the cheapest candidates, which then become lemmas.

use super::evaluation::Verdict;
use super::instantiation::Instantiation;
use super::lemmas::{add_instance, add_witnesses};
use super::selection::Candidate;
use super::trigger::State;
use crate::stop::{Stop, Stopped};
use crate::terms::{Op, Term};
use crate::theories::Encoder;
use rustc_hash::{FxHashMap, FxHashSet};

/// The work of a lemma, beside that of its new terms.
const INSTANCE_UNITS: u64 = 30;

/// Rounds get dearer as instances pile up, so a batch gets more room after each this many.
const ROOM_STEP: usize = 2000;

/// How many nested quantifiers get their witnesses in one round.
const WITNESS_DEPTH: u32 = 4;

impl Instantiation {
    /// Moves the best candidates to the batch.
    pub(super) fn choose(&mut self) {
        let is_conflicting = |candidate: &Candidate| candidate.verdict == Verdict::False;
        let made = self.instances.count() as usize;
        // A few more instances cost less than the round that they may save.
        let is_many = self.candidates.len() > self.strategy.spare.saturating_add(made / 8);
        if is_many && self.candidates.iter().any(is_conflicting) {
            self.candidates.retain(is_conflicting);
        }
        self.candidates
            .sort_by_cached_key(|it| (!is_conflicting(it), it.cost, it.verdict, it.missing));
        let room = self.strategy.room * (1 + made / ROOM_STEP);
        let mut keys = FxHashSet::default();
        let mut crowds: FxHashMap<usize, u32> = FxHashMap::default();
        for mut candidate in self.candidates.drain(..) {
            if self.batch.len() == room || keys.contains(&candidate.key) {
                continue;
            }
            if let Some((at, place)) = candidate.origin {
                let number = candidate.quantifier;
                let trigger = &mut self.quantifiers[number].triggers[at];
                let crowd = crowds.entry(number).or_insert(self.instances.relevant(number));
                if !is_conflicting(&candidate) {
                    let crowding = self.strategy.crowding(*crowd, trigger.is_inferred);
                    if candidate.cost + crowding > self.level {
                        (trigger.matches[place].state, self.is_pruned) = (State::Asleep, true);
                        continue;
                    }
                    candidate.step += if self.strategy.ages_crowds { crowding } else { 0 };
                }
                trigger.matches[place].state = State::Done;
                *crowd += 1;
            }
            keys.insert(candidate.key);
            self.batch.push(candidate);
        }
    }

    /// Adds the chosen lemmas, at the root. `stop` is heeded between them, when the encoding is whole.
    pub fn add_lemmas(&mut self, encoder: &mut Encoder, stop: &Stop) -> Result<(), Stopped> {
        self.theory_terms.add_lemmas(encoder)?;
        for candidate in std::mem::take(&mut self.batch) {
            if !self.may_add(encoder.env.terms) {
                break;
            }
            let Candidate { quantifier: number, tuple, triggers, step, .. } = candidate;
            let (quantifier, terms) = (&self.quantifiers[number], encoder.env.terms.count());
            let whole = quantifier.complete(&tuple, encoder.env.terms);
            let body = add_instance(encoder, quantifier.term, &whole)?;
            self.instances.insert(number, &tuple, body);
            self.instances.support(body, step, &triggers, &mut self.relevancy);
            self.spend(INSTANCE_UNITS + (encoder.env.terms.count() - terms) as u64, stop)?;
        }
        self.add_witnesses(encoder, stop)
    }

    /// A round is dear, so a quantifier that some clause wants false gets its witnesses at once.
    fn add_witnesses(&mut self, encoder: &mut Encoder, stop: &Stop) -> Result<(), Stopped> {
        let mut needed = std::mem::take(&mut self.relevancy.unwitnessed);
        for _ in 0..WITNESS_DEPTH {
            let may_be_false = |term: &&Term| {
                encoder.env.options.techniques.eager_witnesses
                    && encoder.env.terms.op(**term) == Op::Forall
                    && encoder.is_required(!encoder.lit(term.prop()))
                    && !encoder.sat.is_true(encoder.lit(term.prop()))
            };
            needed.extend(encoder.mapped_terms()[self.mapped_seen..].iter().filter(may_be_false));
            self.mapped_seen = encoder.mapped_terms().len();
            for quantifier in needed.drain(..) {
                if !self.relevancy.witnessed.contains_key(&quantifier) {
                    let body = add_witnesses(encoder, quantifier)?;
                    self.spend(INSTANCE_UNITS, stop)?;
                    self.relevancy.witnessed.insert(quantifier, body);
                }
            }
        }
        Ok(())
    }
}
