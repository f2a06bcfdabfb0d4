//! The map from Boolean terms to literals, and clauses carried across it.

use super::Encoder;
use crate::proof::Step;
use crate::search::sat::Lit;
use crate::terms::{Prop, Term, TermTable};
use smallvec::SmallVec;

/// A proposition's literal, and the proof that they are equivalent. If the literal means the
/// proposition itself, the steps are not used.
#[derive(Clone, Copy)]
pub(super) struct Bridge {
    pub(super) lit: Lit,
    /// The clause `¬prop, lit`.
    pub(super) to_lit: Step,
    /// The clause `prop, ¬lit`.
    pub(super) to_prop: Step,
}

impl Bridge {
    pub(super) fn exact(lit: Lit) -> Bridge {
        Bridge { lit, to_lit: Step::NONE, to_prop: Step::NONE }
    }

    #[inline]
    pub(super) fn negated_if(self, negate: bool) -> Bridge {
        if negate {
            Bridge { lit: !self.lit, to_lit: self.to_prop, to_prop: self.to_lit }
        } else {
            self
        }
    }
}

#[derive(Default)]
pub(super) struct Mappings {
    bridges: TermTable<Bridge>,
    /// The mapped terms, oldest first.
    pub(super) terms: Vec<Term>,
    scopes: Vec<usize>,
}

impl Mappings {
    pub(super) fn push_scope(&mut self) {
        self.scopes.push(self.terms.len());
    }

    pub(super) fn pop_scope(&mut self) {
        let count = self.scopes.pop().expect("a scope is open");
        self.terms.drain(count..).for_each(|term| self.bridges.remove(term));
    }
}

impl Encoder<'_, '_> {
    #[inline]
    pub fn is_mapped(&self, prop: Prop) -> bool {
        self.encoding.mappings.bridges.contains(prop.term())
    }

    #[inline]
    pub(super) fn bridge(&self, prop: Prop) -> Bridge {
        let bridge = self.encoding.mappings.bridges.get(prop.term());
        bridge.expect("the term is mapped").negated_if(prop.is_negated())
    }

    /// The literal of a mapped proposition.
    #[inline]
    pub fn lit(&self, prop: Prop) -> Lit {
        self.bridge(prop).lit
    }

    #[inline]
    pub(super) fn map(&mut self, prop: Prop, bridge: Bridge) {
        self.encoding.mappings.bridges.insert(prop.term(), bridge.negated_if(prop.is_negated()));
        self.encoding.mappings.terms.push(prop.term());
    }

    /// Maps a proposition to a new variable that means it.
    pub(super) fn map_to_new_var(&mut self, prop: Prop) -> Lit {
        let lit = self.sat.new_var(prop);
        self.map(prop, Bridge::exact(lit));
        lit
    }

    /// Maps a proposition to a constant, given the step that derives `prop` or else its negation.
    pub(super) fn map_to_constant(&mut self, prop: Prop, value: bool, unit: Step) {
        self.map(prop, self.constant_bridge(value, unit));
    }

    pub(super) fn constant_bridge(&self, value: bool, unit: Step) -> Bridge {
        let truth = self.sat.unit_step(Lit::TRUE);
        Bridge { lit: Lit::TRUE, to_lit: truth, to_prop: unit }.negated_if(!value)
    }

    /// The step from a mapped proposition to its literal's meaning, unless they are the same.
    #[inline]
    pub fn step_to_lit(&self, prop: Prop) -> Option<Step> {
        let bridge = self.bridge(prop);
        (self.sat.prop(bridge.lit) != prop).then_some(bridge.to_lit)
    }

    /// From the step of the clause `kept` and `mapped`, derives the clause with the meanings of the
    /// literals in place of the propositions in `mapped`.
    pub(super) fn cross(&mut self, kept: &[Prop], mapped: &[Prop], step: Step) -> Step {
        if !self.env.log.is_on() {
            return step;
        }
        let bridges: SmallVec<[Step; 8]> =
            mapped.iter().filter_map(|&prop| self.step_to_lit(prop)).collect();
        if bridges.is_empty() {
            return step;
        }
        let meanings: SmallVec<[Prop; 8]> =
            mapped.iter().map(|&prop| self.sat.prop(self.lit(prop))).collect();
        self.env
            .log
            .resolve(kept.iter().copied().chain(meanings), bridges.into_iter().chain([step]))
    }

    /// Adds a clause over mapped propositions, which a model must satisfy.
    pub(super) fn add_mapped_clause(&mut self, props: &[Prop], step: Step) {
        let lits: SmallVec<[Lit; 8]> = props.iter().map(|&prop| self.lit(prop)).collect();
        if let Some(&satisfied) = lits.iter().find(|&&lit| self.sat.is_true(lit)) {
            return self.require(satisfied);
        }
        lits.iter().for_each(|&lit| self.require(lit));
        let step = self.cross(&[], props, step);
        self.sat.add_clause(&lits, step, self.env);
    }

    /// The unit of a literal that is true at the root, for a simplification that relies on it.
    pub(super) fn rely_on(&mut self, lit: Lit) -> Step {
        self.require(lit);
        self.sat.unit_step(lit)
    }
}
