//! The state of one attempt at a query, and its accounts. `rounds` decides when to look for
//! instances, `selection` and `guesses` find them, and `batch` adds the best.

use super::evaluation::Value;
use super::index::{Index, View};
use super::instances::Instances;
use super::quantifier::Quantifier;
use super::relevancy::{Reach, Relevancy};
use super::selection::Candidate;
use super::strategy::Strategy;
use super::theory_terms::TheoryTerms;
use crate::stop::{Stop, Stopped};
use crate::terms::{Prop, Sort, Term, Terms};
use crate::theories::Encoder;
use rustc_hash::FxHashMap;

/// Work is counted in units, each about the time of making one term, and worth this much of
/// `:rlimit`.
const RESOURCES_PER_UNIT: u64 = 3;

/// The steps of matching and evaluation that make one unit.
pub(super) const STEPS_PER_UNIT: u64 = 16;

/// Where instantiation ends for good.
#[derive(Clone, Copy)]
pub struct Allowance {
    pub instances: u64,
    /// The size of the store of terms.
    pub terms: usize,
}

pub struct Instantiation {
    pub(super) roots: Vec<Prop>,
    pub(super) strategy: Strategy,
    allowance: Allowance,
    pub(super) relevancy: Relevancy,
    pub(super) index: Index,
    pub(super) instances: Instances,
    pub(super) quantifiers: Vec<Quantifier>,
    pub(super) numbers: FxHashMap<Term, usize>,
    /// The quantifiers that are relevant and true.
    pub(super) active: Vec<usize>,
    pub(super) level: u32,
    /// Something was left out that a higher level would take.
    pub(super) is_pruned: bool,
    /// The index lacks terms that are relevant now.
    pub(super) is_stale: bool,
    pub(super) candidates: Vec<Candidate>,
    pub(super) batch: Vec<Candidate>,
    pub(super) theory_terms: TheoryTerms,
    pub(super) values: Vec<Value>,
    /// A term for each sort that had none.
    pub(super) inhabitants: FxHashMap<Sort, Term>,
    /// How many of the mapped terms were searched for quantifiers that may be false.
    pub(super) mapped_seen: usize,
    work: u64,
}

impl Instantiation {
    /// `roots` are the assertions and assumptions.
    pub fn new(
        roots: Vec<Prop>,
        mut strategy: Strategy,
        allowance: Allowance,
        encoder: &Encoder,
    ) -> Instantiation {
        let techniques = &encoder.env.options.techniques;
        if !techniques.relevancy {
            strategy.reach = Reach::All;
        }
        if !techniques.conflicting_instances {
            strategy.spare = usize::MAX;
        }
        Instantiation {
            roots,
            strategy,
            allowance,
            relevancy: Relevancy::default(),
            index: Index::default(),
            instances: Instances::default(),
            quantifiers: Vec::new(),
            numbers: FxHashMap::default(),
            active: Vec::new(),
            level: 1,
            is_pruned: false,
            is_stale: false,
            candidates: Vec::new(),
            batch: Vec::new(),
            theory_terms: TheoryTerms::default(),
            values: Vec::new(),
            inhabitants: FxHashMap::default(),
            mapped_seen: 0,
            work: 0,
        }
    }

    pub fn instance_count(&self) -> u64 {
        self.instances.count()
    }

    pub fn work(&self) -> u64 {
        self.work
    }

    /// Whether the allowance has room for another instance.
    pub fn may_add(&self, terms: &Terms) -> bool {
        self.instances.count() < self.allowance.instances && terms.count() < self.allowance.terms
    }

    /// Whether most of the relevant quantifiers have patterns from the user.
    pub fn is_guided(&self) -> bool {
        let guided = self.active.iter().filter(|&&number| self.quantifiers[number].is_guided);
        4 * guided.count() > 3 * self.active.len()
    }

    /// Whether the last assignment needs a term.
    pub fn is_relevant(&self, term: Term) -> bool {
        self.relevancy.contains(term)
    }

    pub(super) fn spend(&mut self, units: u64, stop: &Stop) -> Result<(), Stopped> {
        self.work += units;
        stop.spend(units * RESOURCES_PER_UNIT);
        stop.poll()
    }

    /// Counts the instances for `--stats`.
    pub fn finish(self, encoder: &mut Encoder) {
        encoder.solvers.quantifiers.attempts += 1;
        let counts = &mut encoder.solvers.quantifiers.instances;
        for (number, count) in self.instances.counts() {
            *counts.entry(self.quantifiers[number].name(encoder.env.terms)).or_default() += count;
        }
    }
}

pub(super) fn view<'a>(index: &'a Index, encoder: &'a Encoder) -> View<'a> {
    View { index, terms: encoder.env.terms, graph: &encoder.solvers.equality }
}
