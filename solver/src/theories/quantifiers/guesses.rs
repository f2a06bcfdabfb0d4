//! The turn that enumeration gets before the level rises.

use super::enumeration::{Tuples, Universe, domains};
use super::evaluation::Verdict;
use super::instances::key;
use super::instantiation::{Instantiation, STEPS_PER_UNIT, view};
use super::quantifier::{Tuple, any_term};
use super::selection::{Candidate, LAST_GUESS};
use crate::stop::Stopped;
use crate::terms::Term;
use crate::theories::Encoder;

/// The generations that a guess adds to its quantifier's weight.
const PENALTY: u32 = 2;

/// Only terms of generations below this one are tried.
const MAX_HORIZON: u32 = 8;

/// The levels by which a quantifier with the user's patterns gets its turns later.
const GUIDED_DELAY: u32 = 4;

/// In its turn `n`, a quantifier evaluates `EFFORT * n * n` tuples and keeps the best `KEPT * n`.
const EFFORT: usize = 32;
const KEPT: usize = 2;

/// The first turn in which a variable goes beyond its relevant domain.
const WIDE_TURN: usize = 3;

impl Instantiation {
    /// Makes candidates of a few tuples for each quantifier whose turn has come.
    pub(super) fn enumerate(&mut self, encoder: &mut Encoder) -> Result<(), Stopped> {
        let horizon = (self.level.saturating_sub(PENALTY) + 1).min(MAX_HORIZON);
        let mut universe = None;
        for place in 0..self.active.len() {
            let quantifier = &self.quantifiers[self.active[place]];
            let first_level = match quantifier.triggers.is_empty() {
                _ if quantifier.variables.is_empty() => 0,
                _ if encoder.env.options.patterns_only || self.level > LAST_GUESS => continue,
                true => 1,
                false if !quantifier.is_guided => self.strategy.enumeration,
                false if self.strategy.overrides_patterns => {
                    self.strategy.enumeration + GUIDED_DELAY
                }
                false => continue,
            };
            let born = self.relevancy.generation(quantifier.term);
            let turn = (self.level + 1).saturating_sub(first_level + born + quantifier.weight);
            if turn == 0 {
                self.is_pruned = true;
                continue;
            }
            let universe =
                universe.get_or_insert_with(|| Universe::new(view(&self.index, encoder), horizon));
            let steps = self.guess(self.active[place], turn as usize, universe, encoder);
            self.spend(steps / STEPS_PER_UNIT, encoder.env.stop)?;
        }
        self.is_pruned |= universe.is_some() && horizon < MAX_HORIZON;
        Ok(())
    }

    fn guess(
        &mut self,
        number: usize,
        turn: usize,
        universe: &Universe,
        encoder: &mut Encoder,
    ) -> u64 {
        let effort = EFFORT * turn * turn;
        let is_wide = turn >= WIDE_TURN;
        let lists = self.terms_to_try(number, effort, is_wide, universe, encoder);
        let (quantifier, view) = (&self.quantifiers[number], view(&self.index, encoder));
        self.instances.prepare(number, lists.len(), view, &self.relevancy);
        let step = quantifier.weight + PENALTY;
        let (first, mut tuples) = (self.candidates.len(), Tuples::new(&lists));
        let mut work = 0;
        for tuple in tuples.by_ref().take(effort) {
            let key = key(number, &tuple, view);
            let twin = self.instances.find(key, &tuple);
            if twin.is_some_and(|twin| self.relevancy.contains(twin.body.term())) {
                continue;
            }
            let (verdict, missing) = quantifier.program().run(&tuple, view, &mut self.values);
            work += STEPS_PER_UNIT + quantifier.program().len() as u64;
            let relevant = tuple.iter().copied().filter(|&term| self.relevancy.contains(term));
            let triggers: Tuple = relevant.chain([quantifier.term]).collect();
            if verdict == Verdict::True {
            } else if let Some(twin) = twin {
                self.is_stale |=
                    self.instances.support(twin.body, step, &triggers, &mut self.relevancy);
            } else {
                let (cost, origin) = (self.level, None);
                self.candidates.push(Candidate {
                    quantifier: number,
                    tuple,
                    key,
                    triggers,
                    step,
                    cost,
                    verdict,
                    missing,
                    origin,
                });
            }
        }
        self.is_pruned |= !is_wide || tuples.next().is_some();
        self.candidates[first..].sort_by_key(|candidate| candidate.verdict);
        self.candidates.truncate(first + turn * KEPT);
        work
    }

    /// For each variable, a list that is not empty.
    fn terms_to_try(
        &mut self,
        number: usize,
        effort: usize,
        is_wide: bool,
        universe: &Universe,
        encoder: &mut Encoder,
    ) -> Vec<Vec<Term>> {
        let quantifier = &mut self.quantifiers[number];
        quantifier.compile(encoder.env.terms, &mut self.index);
        if quantifier.domains.is_none() {
            quantifier.domains = Some(domains(quantifier, encoder.env.terms, &mut self.index));
        }
        let mut lists = Vec::new();
        for (domain, &variable) in quantifier.domains.iter().flatten().zip(&quantifier.variables) {
            let sort = encoder.env.terms.sort(variable);
            let mut list =
                universe.terms(domain, sort, effort + 1, is_wide, view(&self.index, encoder));
            if list.is_empty() {
                let terms = &mut *encoder.env.terms;
                let place = terms.binder(quantifier.term).0.iter().position(|&it| it == variable);
                let make = || any_term(terms, quantifier.term, place.expect("it is bound there"));
                list.push(*self.inhabitants.entry(sort).or_insert_with(make));
            }
            lists.push(list);
        }
        lists
    }
}
