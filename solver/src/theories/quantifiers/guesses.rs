//! The turn that enumeration gets before the level rises.

use super::enumeration::{Tuples, Universe, domains};
use super::evaluation::Verdict;
use super::instances::key;
use super::quantifier::{Tuple, any_term};
use super::rounds::{Candidate, Instantiation, view};
use super::tune;
use crate::stop::Stopped;
use crate::terms::Term;
use crate::theories::Encoder;

impl Instantiation {
    /// Makes candidates of a few tuples for each quantifier whose turn has come.
    pub(super) fn enumerate(&mut self, encoder: &mut Encoder) -> Result<(), Stopped> {
        let horizon = (self.level.saturating_sub(tune("EHOR", 2)) + 1).min(tune("EMAXGEN", 8));
        let mut universe = None;
        for place in 0..self.active.len() {
            let quantifier = &self.quantifiers[self.active[place]];
            let first_level =
                match quantifier.triggers.is_empty() {
                    _ if quantifier.variables.is_empty() => 0,
                    _ if encoder.env.options.patterns_only || self.level > tune("GUESS", 24) => {
                        continue;
                    }
                    true => 0,
                    false if quantifier.is_guided => tune("EGUIDED", 8),
                    false => tune("ENUM", 4),
                } + self.relevancy.generation(quantifier.term).min(tune("EMAXGEN", 8) * 8);
            let Some(turn) = (self.level + 1).checked_sub(first_level + quantifier.weight) else {
                self.is_pruned = true;
                continue;
            };
            if turn == 0 {
                self.is_pruned = true;
                continue;
            }
            let universe =
                universe.get_or_insert_with(|| Universe::new(view(&self.index, encoder), horizon));
            self.guess(self.active[place], turn as usize, universe, encoder);
            encoder.env.stop.poll()?;
        }
        self.is_pruned |= universe.is_some() && horizon < tune("EMAXGEN", 8);
        Ok(())
    }

    fn guess(&mut self, number: usize, turn: usize, universe: &Universe, encoder: &mut Encoder) {
        let effort = tune("EEFFORT", 32) as usize * turn * turn;
        let is_wide = turn >= tune("EWIDE", 3) as usize;
        let lists = self.terms_to_try(number, effort, is_wide, universe, encoder);
        let (quantifier, view) = (&self.quantifiers[number], view(&self.index, encoder));
        self.instances.prepare(number, lists.len(), view, &self.relevancy);
        let step = quantifier.weight + tune("ESTEP", 2);
        let (first, mut tuples) = (self.candidates.len(), Tuples::new(&lists));
        let mut work = 0;
        for tuple in tuples.by_ref().take(effort) {
            let key = key(number, &tuple, view);
            let twin = self.instances.find(key, &tuple);
            if twin.is_some_and(|twin| self.relevancy.contains(twin.body.term())) {
                continue;
            }
            let (verdict, missing) = quantifier.program().run(&tuple, view, &mut self.values);
            work += quantifier.program().len() as u64;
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
        self.candidates.truncate(first + turn * tune("ETAKE", 2) as usize);
        encoder.env.stop.spend(work / 16);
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
