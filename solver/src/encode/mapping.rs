//! The map from Boolean terms to literals, and clauses carried across it.

use super::{Atoms, Encoder, Fact};
use crate::env::Env;
use crate::proof::Step;
use crate::sat::Lit;
use crate::terms::{Op, Prop, Term, TermTable};
use smallvec::SmallVec;
use sworn_format::Axiom;

/// A proposition's literal, and the proof that they are equivalent. If the literal means the
/// proposition itself, the steps are not used.
#[derive(Clone, Copy)]
pub struct Bridge {
    pub lit: Lit,
    /// The clause `¬prop, lit`.
    pub to_lit: Step,
    /// The clause `prop, ¬lit`.
    pub to_prop: Step,
}

impl Bridge {
    pub fn exact(lit: Lit) -> Bridge {
        Bridge { lit, to_lit: Step::NONE, to_prop: Step::NONE }
    }

    #[inline]
    pub fn negated_if(self, negate: bool) -> Bridge {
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
    terms: Vec<Term>,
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

impl<T: Atoms> Encoder<'_, '_, T> {
    #[inline]
    pub fn is_mapped(&self, prop: Prop) -> bool {
        self.encoding.mappings.bridges.contains(prop.term())
    }

    #[inline]
    pub fn bridge(&self, prop: Prop) -> Bridge {
        let bridge = self.encoding.mappings.bridges.get(prop.term());
        bridge.expect("the term is mapped").negated_if(prop.is_negated())
    }

    /// The literal of a mapped proposition.
    #[inline]
    pub fn lit(&self, prop: Prop) -> Lit {
        self.bridge(prop).lit
    }

    #[inline]
    pub fn map(&mut self, prop: Prop, bridge: Bridge) {
        self.encoding.mappings.bridges.insert(prop.term(), bridge.negated_if(prop.is_negated()));
        self.encoding.mappings.terms.push(prop.term());
    }

    /// Maps a proposition to a new variable that means it.
    pub fn map_to_new_var(&mut self, prop: Prop) -> Lit {
        let lit = self.sat.new_var(prop);
        self.map(prop, Bridge::exact(lit));
        lit
    }

    /// Maps a proposition to a constant, given the step that derives `prop` or else its negation.
    pub fn map_to_constant(&mut self, prop: Prop, value: bool, unit: Step) {
        self.map(prop, self.constant_bridge(value, unit));
    }

    pub fn constant_bridge(&self, value: bool, unit: Step) -> Bridge {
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
    pub fn cross(&mut self, kept: &[Prop], mapped: &[Prop], step: Step) -> Step {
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
    pub fn add_mapped_clause(&mut self, props: &[Prop], step: Step) {
        let lits: SmallVec<[Lit; 8]> = props.iter().map(|&prop| self.lit(prop)).collect();
        if let Some(&satisfied) = lits.iter().find(|&&lit| self.sat.is_true(lit)) {
            return self.require(satisfied);
        }
        lits.iter().for_each(|&lit| self.require(lit));
        let step = self.cross(&[], props, step);
        self.sat.add_clause(&lits, step, self.env);
    }

    /// The unit of a literal that is true at the root, for a simplification that relies on it.
    pub fn rely_on(&mut self, lit: Lit) -> Step {
        self.require(lit);
        self.sat.unit_step(lit)
    }

    /// Adds a clause that a model must satisfy, given a bridge for each of its propositions.
    pub fn add_bridged_clause(&mut self, clause: &[(Prop, Bridge)], step: Step) {
        if let Some((_, satisfied)) = clause.iter().find(|(_, bridge)| self.sat.is_true(bridge.lit))
        {
            return self.require(satisfied.lit);
        }
        clause.iter().for_each(|(_, bridge)| self.require(bridge.lit));
        self.add_across(clause, step);
    }

    /// Adds a clause as it is, given a bridge for each of its propositions.
    pub fn add_across(&mut self, clause: &[(Prop, Bridge)], mut step: Step) {
        let lits: SmallVec<[Lit; 4]> = clause.iter().map(|(_, bridge)| bridge.lit).collect();
        let inexact = clause.iter().filter(|(prop, bridge)| self.sat.prop(bridge.lit) != *prop);
        if inexact.clone().next().is_some() {
            let steps = inexact.map(|(_, bridge)| bridge.to_lit).chain([step]);
            step = self.env.log.resolve(lits.iter().map(|&lit| self.sat.prop(lit)), steps);
        }
        self.sat.add_clause(&lits, step, self.env);
    }

    /// The unit `(= term body)`, where `body` is the one that the definition axiom states.
    pub fn definition_axiom(&mut self, term: Term, body: Term) -> Fact {
        let prop = self.env.terms.app(Op::Equal, &[term, body]).prop();
        Fact { prop, step: self.env.log.axiom(term, Axiom::Definition) }
    }

    /// Lends out the environment, with a test of whether a term is mapped.
    pub fn with_mappings<R>(
        &mut self,
        work: impl FnOnce(&dyn Fn(Term) -> bool, &T, &mut Env) -> R,
    ) -> R {
        work(&|term| self.encoding.mappings.bridges.contains(term), self.solvers, self.env)
    }

    /// The mapped Boolean terms, oldest first.
    pub fn mapped_terms(&self) -> &[Term] {
        &self.encoding.mappings.terms
    }
}
