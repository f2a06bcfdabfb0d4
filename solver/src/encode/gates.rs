//! Tseitin's encoding of a conjunction, with structural hashing as in and-inverter graphs.
//!
//! A conjunction of literals gets a variable, unless it simplifies or has one already. The variable
//! means the conjunction, so its clauses are that term's axioms.

use super::mapping::Bridge;
use super::polarity::Role;
use super::{Atoms, Encoder};
use crate::proof::Step;
use crate::sat::Lit;
use crate::terms::Prop;
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;
use std::hash::BuildHasher;
use std::ops::Range;

/// The conjuncts of a proposition `whole`, each with the step of `¬whole, conjunct`.
pub type Parts<T> = SmallVec<[(T, Step); 8]>;

struct Gate {
    lit: Lit,
    /// Where its inputs and their steps are.
    span: Range<usize>,
    whole: Step,
}

/// The conjunctions that have a variable, found by their sorted inputs.
#[derive(Default)]
pub(super) struct Gates {
    gates: Vec<Gate>,
    inputs: Vec<Lit>,
    steps: Vec<Step>,
    table: HashTable<(u64, u32)>,
    scopes: Vec<usize>,
}

impl Gates {
    #[inline]
    pub(super) fn inputs(&self, gate: u32) -> &[Lit] {
        &self.inputs[self.gates[gate as usize].span.clone()]
    }

    pub(super) fn push_scope(&mut self) {
        self.scopes.push(self.gates.len());
    }

    pub(super) fn pop_scope(&mut self) {
        let count = self.scopes.pop().expect("a scope is open");
        while let Some(gate) = self.gates.get(count..).and_then(<[Gate]>::last) {
            let hash = FxBuildHasher.hash_one(&self.inputs[gate.span.clone()]);
            let index = self.gates.len() as u32 - 1;
            self.table
                .find_entry(hash, |&(_, other)| other == index)
                .expect("it is listed")
                .remove();
            self.inputs.truncate(gate.span.start);
            self.steps.truncate(gate.span.start);
            self.gates.pop();
        }
    }
}

impl<T: Atoms> Encoder<'_, '_, T> {
    /// The literals of mapped conjuncts, with no steps yet.
    pub fn unproved(&self, conjuncts: &[Prop]) -> Parts<Lit> {
        conjuncts.iter().map(|&prop| (self.lit(prop), Step::NONE)).collect()
    }

    /// The false part that settles a gate. Then no other step is used.
    pub fn refuted_part(&self, parts: &Parts<Lit>) -> Option<Lit> {
        parts.iter().map(|&(lit, _)| lit).filter(|&lit| self.sat.is_false(lit)).min()
    }

    /// Whether `map_gate` uses the step of a part.
    pub fn needs_part(&self, lit: Lit, refuted: Option<Lit>) -> bool {
        refuted.map_or_else(|| !self.sat.is_true(lit), |refuted| lit == refuted)
    }

    /// Maps `whole`, which is equivalent to the conjunction of `parts`; `assembled` is the step of
    /// the clause that holds it and all their negations.
    pub fn map_gate(&mut self, whole: Prop, mut parts: Parts<Lit>, mut assembled: Step) {
        parts.sort_by_key(|&(lit, _)| lit);
        parts.dedup_by_key(|&mut (lit, _)| lit);
        if let Some(steps) = self.contradiction(&parts) {
            let unit = self.env.log.resolve([!whole], steps);
            return self.map_to_constant(whole, false, unit);
        }
        if parts.iter().any(|&(lit, _)| self.sat.is_true(lit)) {
            let mut units: SmallVec<[Step; 8]> = SmallVec::new();
            parts.retain(|&mut (lit, _)| {
                units.extend(self.sat.is_true(lit).then(|| self.rely_on(lit)));
                !self.sat.is_true(lit)
            });
            let clause = parts.iter().map(|&(lit, _)| self.sat.prop(!lit)).chain([whole]);
            assembled = self.env.log.strengthen(clause, units, assembled);
        }
        match parts[..] {
            [] => self.map_to_constant(whole, true, assembled),
            [(lit, to_lit)] => self.map(whole, Bridge { lit, to_lit, to_prop: assembled }),
            _ => self.share_or_define_gate(whole, &parts, assembled),
        }
    }

    /// Steps that refute sorted parts, if one is false or two are opposite.
    fn contradiction(&mut self, parts: &Parts<Lit>) -> Option<[Step; 2]> {
        if let Some(&(lit, step)) = parts.iter().find(|&&(lit, _)| self.sat.is_false(lit)) {
            return Some([self.rely_on(!lit), step]);
        }
        parts.windows(2).find(|pair| pair[0].0 == !pair[1].0).map(|pair| [pair[0].1, pair[1].1])
    }

    fn share_or_define_gate(&mut self, whole: Prop, parts: &Parts<Lit>, assembled: Step) {
        let gates = &mut self.encoding.gates;
        let lits: SmallVec<[Lit; 8]> = parts.iter().map(|&(lit, _)| lit).collect();
        let steps = parts.iter().map(|&(_, step)| step);
        let hash = FxBuildHasher.hash_one(&lits[..]);
        let same = |&(other, gate): &(u64, u32)| other == hash && gates.inputs(gate) == &lits[..];
        if let Some(&(_, gate)) = gates.table.find(hash, same) {
            let gate = &gates.gates[gate as usize];
            let (lit, meaning) = (gate.lit, self.sat.prop(gate.lit));
            let to_lit = self.env.log.resolve([!whole, meaning], steps.chain([gate.whole]));
            let own = gates.steps[gate.span.clone()].iter().copied();
            let to_prop = self.env.log.resolve([whole, !meaning], own.chain([assembled]));
            return self.map(whole, Bridge { lit, to_lit, to_prop });
        }
        let lit = self.map_to_new_var(whole);
        let gates = &mut self.encoding.gates;
        let index = gates.gates.len() as u32;
        let span = gates.inputs.len()..gates.inputs.len() + lits.len();
        gates.gates.push(Gate { lit, span, whole: assembled });
        gates.inputs.extend_from_slice(&lits);
        gates.steps.extend(steps);
        gates.table.insert_unique(hash, (hash, index), |&(hash, _)| hash);
        self.set_role(lit.var(), Role::Conjunction(index));
    }

    /// Adds the clauses by which a gate's literal, or else its negation, forces the inputs.
    pub(super) fn add_gate_clauses(&mut self, gate: u32, negated: bool) {
        let Gates { gates, inputs, steps, .. } = &self.encoding.gates;
        let Gate { lit, ref span, whole } = gates[gate as usize];
        if negated {
            let lits: SmallVec<[Lit; 8]> =
                inputs[span.clone()].iter().map(|&input| !input).chain([lit]).collect();
            return self.sat.add_clause(&lits, whole, self.env);
        }
        for index in span.clone() {
            self.sat.add_clause(&[!lit, inputs[index]], steps[index], self.env);
        }
    }
}
