//! Instantiation in rounds: from a complete assignment to the next batch of instances.
//!
//! An instance *costs* the generation of its newest trigger, plus its quantifier's weight, plus
//! penalties for what makes it a poor guess. A round adds only what costs at most the *level*, and
//! the level rises only when an assignment leaves nothing to add. Each level is finite, so a matching
//! loop cannot starve a short refutation.

use super::evaluation::{Value, Verdict};
use super::index::{Index, View};
use super::instances::{Instances, key};
use super::lemmas::{add_instance, add_witnesses};
use super::quantifier::{Quantifier, Tuple};
use super::relevancy::{Reach, Relevancy};
use super::trigger::State;
use super::tune;
use crate::stop::{Stop, Stopped};
use crate::terms::{Op, Prop, Sort, Term};
use crate::theories::Encoder;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::hash_map::Entry;

/// The deepest level. It is also the longest chain of instances.
pub const MAX_LEVEL: u32 = 128;

/// What an instance takes off `:rlimit`.
const INSTANCE_UNITS: u64 = 30;

/// An instance that this round may add.
pub(super) struct Candidate {
    pub(super) quantifier: usize,
    pub(super) tuple: Tuple,
    pub(super) key: u64,
    /// The terms that make it relevant, and the generations that it adds to theirs.
    pub(super) triggers: Tuple,
    pub(super) step: u32,
    pub(super) cost: u32,
    pub(super) verdict: Verdict,
    /// How many new applications it would bring.
    pub(super) missing: u32,
    /// The trigger and the match that it came from.
    pub(super) origin: Option<(usize, usize)>,
}

/// The state of one query.
pub struct Instantiation {
    roots: Vec<Prop>,
    pub(super) reach: Reach,
    pub(super) relevancy: Relevancy,
    pub(super) index: Index,
    pub(super) instances: Instances,
    pub(super) quantifiers: Vec<Quantifier>,
    numbers: FxHashMap<Term, usize>,
    /// The quantifiers that are relevant and true.
    pub(super) active: Vec<usize>,
    pub(super) level: u32,
    /// Something was left out that a higher level would take.
    pub(super) is_pruned: bool,
    /// An old instance has become relevant, so the index lacks its terms.
    pub(super) is_stale: bool,
    pub(super) candidates: Vec<Candidate>,
    batch: Vec<Candidate>,
    pub(super) values: Vec<Value>,
    /// A term for each sort that had none.
    pub(super) inhabitants: FxHashMap<Sort, Term>,
    /// How many of the mapped terms were searched for quantifiers that may be false.
    mapped_seen: usize,
}

impl Instantiation {
    /// `roots` are the assertions and assumptions.
    pub fn new(roots: Vec<Prop>, encoder: &Encoder) -> Instantiation {
        let reach = [Reach::OneTrue, Reach::AllTrue, Reach::All][tune("REACH", 0) as usize];
        Instantiation {
            roots,
            reach: if encoder.env.options.techniques.relevancy { reach } else { Reach::All },
            relevancy: Relevancy::default(),
            index: Index::default(),
            instances: Instances::default(),
            quantifiers: Vec::new(),
            numbers: FxHashMap::default(),
            active: Vec::new(),
            level: tune("START", 1),
            is_pruned: false,
            is_stale: false,
            candidates: Vec::new(),
            batch: Vec::new(),
            values: Vec::new(),
            inhabitants: FxHashMap::default(),
            mapped_seen: 0,
        }
    }

    pub fn instance_count(&self) -> u64 {
        self.instances.count()
    }

    pub fn level(&self) -> u32 {
        self.level
    }

    /// Whether the last assignment needs a term.
    pub fn is_relevant(&self, term: Term) -> bool {
        self.relevancy.contains(term)
    }

    fn has_lemmas(&self) -> bool {
        !self.batch.is_empty() || !self.relevancy.unwitnessed.is_empty()
    }

    /// Chooses the lemmas of this level for a new complete assignment, and says whether there are any.
    pub fn select(&mut self, encoder: &mut Encoder) -> Result<bool, Stopped> {
        self.is_stale = true;
        self.exhaust_level(encoder)
    }

    /// Raises the level until the same assignment has lemmas. If it never does, it is *saturated*.
    pub fn deepen(&mut self, encoder: &mut Encoder) -> Result<bool, Stopped> {
        while self.level < MAX_LEVEL {
            self.enumerate(encoder)?;
            self.choose(encoder);
            if self.has_lemmas() || self.is_pruned {
                self.level += 1;
            } else if self.is_stale {
            } else if self.reach != Reach::All && !encoder.env.options.patterns_only {
                (self.reach, self.is_stale) = (Reach::All, true);
            } else {
                break;
            }
            if self.has_lemmas() || self.exhaust_level(encoder)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn exhaust_level(&mut self, encoder: &mut Encoder) -> Result<bool, Stopped> {
        let mut wakes = !self.is_stale;
        loop {
            if std::mem::take(&mut self.is_stale) {
                self.survey(encoder)?;
            }
            wakes |= self.index.round.is_multiple_of(tune("WAKE", 8));
            self.gather(wakes, encoder)?;
            self.choose(encoder);
            if self.has_lemmas() || wakes && !self.is_stale {
                return Ok(self.has_lemmas());
            }
            wakes = !self.is_stale;
        }
    }

    /// Finds the relevant terms and quantifiers, and indexes them.
    fn survey(&mut self, encoder: &mut Encoder) -> Result<(), Stopped> {
        encoder.solvers.quantifiers.rounds += 1;
        self.relevancy.mark(encoder, &self.roots, self.reach);
        let terms = &mut *encoder.env.terms;
        self.active.clear();
        for &term in &self.relevancy.universals {
            self.active.push(*self.numbers.entry(term).or_insert_with(|| {
                self.quantifiers.push(Quantifier::new(term, terms, &mut self.index));
                self.quantifiers.len() - 1
            }));
        }
        self.index.rebuild(&self.relevancy, terms, &encoder.solvers.equality);
        encoder.env.stop.spend(self.relevancy.terms.len() as u64 / 4);
        encoder.env.stop.poll()
    }

    /// Runs the triggers, and makes candidates of their open matches, or else of all.
    fn gather(&mut self, wakes: bool, encoder: &mut Encoder) -> Result<(), Stopped> {
        self.is_pruned = false;
        let patterns_only = encoder.env.options.patterns_only;
        let newest = self.relevancy.terms.last().map_or(0, |&it| self.relevancy.generation(it));
        let delay = tune("GUIDED", 3);
        for place in 0..self.active.len() {
            let number = self.active[place];
            let quantifier = &mut self.quantifiers[number];
            let delay = if quantifier.is_guided { delay } else { 0 };
            if !(quantifier.is_inferred || quantifier.is_guided && patterns_only) {
                match self.level > delay {
                    true => quantifier.infer_triggers(delay, encoder.env.terms, &mut self.index),
                    false => self.is_pruned = true,
                }
            }
            let (weight, born) = (quantifier.weight, self.relevancy.generation(quantifier.term));
            let mut work = 0;
            for at in 0..quantifier.triggers.len() {
                let trigger = &mut self.quantifiers[number].triggers[at];
                let level = match trigger.penalty {
                    0 => self.level,
                    _ if patterns_only => continue,
                    _ => self.level.min(tune("GUESS", 24)),
                };
                let horizon = (level + 1).saturating_sub(weight + trigger.penalty);
                if born < horizon {
                    let budget = i64::from(tune("BUDGET", 20000) * level);
                    work += trigger.update(view(&self.index, encoder), horizon, budget);
                }
                self.is_pruned |=
                    level == self.level && (horizon <= newest || trigger.is_truncated);
                if born < horizon && !trigger.matches.is_empty() {
                    work += self.judge_matches(number, at, wakes, encoder);
                }
            }
            if work > 0 {
                encoder.env.stop.spend(work / 16);
                encoder.env.stop.poll()?;
            }
        }
        Ok(())
    }

    /// Gives the work done.
    fn judge_matches(
        &mut self,
        number: usize,
        at: usize,
        wakes: bool,
        encoder: &mut Encoder,
    ) -> u64 {
        let quantifier = &mut self.quantifiers[number];
        quantifier.compile(encoder.env.terms, &mut self.index);
        let (width, mut work) = (quantifier.variables.len(), 0);
        for place in 0..quantifier.triggers[at].matches.len() {
            let trigger = &quantifier.triggers[at];
            if trigger.matches[place].state == State::Asleep && !wakes {
                continue;
            }
            let tuple = trigger.tuple(place, encoder.env.terms);
            let view = view(&self.index, encoder);
            let crowd = self.instances.prepare(number, width, view, &self.relevancy);
            let mut triggers: Tuple = trigger.pattern.outermost(trigger.rows(place)).collect();
            triggers.push(quantifier.term);
            let (key, step) = (key(number, &tuple, view), quantifier.weight + trigger.penalty);
            let mut state = State::Asleep;
            if let Some(twin) = self.instances.find(key, &tuple) {
                let is_dormant = !self.relevancy.contains(twin.body.term());
                if twin.is_exact || is_dormant {
                    let is_new =
                        self.instances.support(twin.body, step, &triggers, &mut self.relevancy);
                    self.is_stale |= is_new && is_dormant;
                }
                state = if twin.is_exact { State::Done } else { state };
            } else {
                let (verdict, missing) = quantifier.program().run(&tuple, view, &mut self.values);
                work += quantifier.program().len() as u64;
                let born = triggers.iter().map(|&term| self.relevancy.generation(term)).max();
                let is_guided = quantifier.is_guided && trigger.penalty == 0;
                let doubt = if is_guided { 0 } else { doubt(verdict) };
                let cost = born.unwrap_or(0) + step + doubt;
                if verdict == Verdict::True {
                } else if verdict == Verdict::False
                    || cost + if is_guided { 0 } else { crowding(crowd) } <= self.level
                {
                    let origin = Some((at, place));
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
                    state = State::Open;
                } else {
                    self.is_pruned = true;
                }
            }
            quantifier.triggers[at].matches[place].state = state;
        }
        work
    }

    /// Moves the best candidates to the batch.
    fn choose(&mut self, encoder: &Encoder) {
        let mut candidates = std::mem::take(&mut self.candidates);
        let is_conflicting = |candidate: &Candidate| candidate.verdict == Verdict::False;
        if encoder.env.options.techniques.conflicting_instances
            && tune("CONFLICT", 1) == 1
            && candidates.iter().any(is_conflicting)
        {
            candidates.retain(is_conflicting);
        }
        candidates.sort_by_key(|candidate| (candidate.cost, candidate.verdict, candidate.missing));
        let room = (tune("ROOM", 1000) as usize).max(self.instances.count() as usize / 2);
        let mut keys = FxHashSet::default();
        let mut crowds: FxHashMap<usize, u32> = FxHashMap::default();
        for candidate in candidates.drain(..) {
            if self.batch.len() == room {
                break;
            }
            let quantifier = &mut self.quantifiers[candidate.quantifier];
            if let Some((at, place)) = candidate.origin {
                let trigger = &mut quantifier.triggers[at];
                let crowd = crowds
                    .entry(candidate.quantifier)
                    .or_insert_with(|| self.instances.relevant(candidate.quantifier));
                let is_guided = quantifier.is_guided && trigger.penalty == 0;
                if !is_guided
                    && !is_conflicting(&candidate)
                    && candidate.cost + crowding(*crowd) > self.level
                {
                    trigger.matches[place].state = State::Asleep;
                    self.is_pruned = true;
                    continue;
                } else if !keys.contains(&candidate.key) {
                    trigger.matches[place].state = State::Done;
                    *crowd += 1;
                }
            }
            if keys.insert(candidate.key) {
                self.batch.push(candidate);
            }
        }
        self.candidates = candidates;
    }

    pub fn debug(&self) -> String {
        format!(
            "terms {} rows {} active {} batch {} pending {}",
            self.relevancy.terms.len(),
            self.index.rows.len(),
            self.active.len(),
            self.batch.len(),
            self.quantifiers
                .iter()
                .flat_map(|q| &q.triggers)
                .map(|t| t.matches.len())
                .sum::<usize>()
        )
    }

    /// Adds the chosen lemmas, at the root. `stop` is heeded between them, when the encoding is whole.
    pub fn add_lemmas(&mut self, encoder: &mut Encoder, stop: &Stop) -> Result<(), Stopped> {
        for candidate in self.batch.drain(..) {
            stop.spend(INSTANCE_UNITS);
            stop.poll()?;
            let Candidate { quantifier: number, tuple, triggers, step, .. } = candidate;
            let quantifier = &self.quantifiers[number];
            let whole = quantifier.complete(&tuple, encoder.env.terms);
            if tune("DEBUG", 0) > 1 {
                let terms = &*encoder.env.terms;
                eprintln!(
                    "  {} {} cost {} step {step} verdict {}: {:?}",
                    number,
                    quantifier.name(terms),
                    candidate.cost,
                    candidate.verdict as u8,
                    tuple
                        .iter()
                        .map(|&t| terms.show(t).to_string().chars().take(100).collect::<String>())
                        .collect::<Vec<_>>()
                );
            }
            let body = add_instance(encoder, quantifier.term, &whole)?;
            self.instances.insert(number, &tuple, body);
            self.instances.support(body, step, &triggers, &mut self.relevancy);
        }
        let mut needed = std::mem::take(&mut self.relevancy.unwitnessed);
        loop {
            for quantifier in needed.drain(..) {
                stop.poll()?;
                if let Entry::Vacant(entry) = self.relevancy.witnessed.entry(quantifier) {
                    entry.insert(add_witnesses(encoder, quantifier)?);
                }
            }
            let may_be_false = |term: &&Term| {
                encoder.env.options.techniques.eager_witnesses
                    && encoder.env.terms.op(**term) == Op::Forall
                    && encoder.is_required(!encoder.lit(term.prop()))
                    && !encoder.sat.is_true(encoder.lit(term.prop()))
            };
            needed.extend(encoder.mapped_terms()[self.mapped_seen..].iter().filter(may_be_false));
            self.mapped_seen = encoder.mapped_terms().len();
            if needed.is_empty() {
                return Ok(());
            }
        }
    }

    /// Counts this query's instances for `--stats`.
    pub fn finish(self, encoder: &mut Encoder) {
        let counts = &mut encoder.solvers.quantifiers.instances;
        for (number, count) in self.instances.counts() {
            *counts.entry(self.quantifiers[number].name(encoder.env.terms)).or_default() += count;
        }
    }
}

pub(super) fn view<'a>(index: &'a Index, encoder: &'a Encoder) -> View<'a> {
    View { index, terms: encoder.env.terms, graph: &encoder.solvers.equality }
}

/// The penalty of an instance that the candidate model satisfies anyway.
fn doubt(verdict: Verdict) -> u32 {
    if verdict == Verdict::LikelyTrue { tune("DOUBT", 1) } else { 0 }
}

/// The penalty of a quantifier that has this many relevant instances.
fn crowding(crowd: u32) -> u32 {
    (crowd / tune("CROWD", 16) + 1).ilog2() * tune("CROWDW", 2) / 2
}
