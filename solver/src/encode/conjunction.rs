//! Conjunctions, under which fall `and`, `or`, `=>`, chains, `distinct` and numeric equality:
//! each of them, or its negation, is equivalent to all of its *conjuncts* together.

use super::Encoder;
use super::mapping::Bridge;
use super::polarity::Role;
use crate::proof::{Step, Witness};
use crate::search::sat::Lit;
use crate::terms::{Op, Prop, Term, Terms};
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;
use std::hash::BuildHasher;
use std::ops::Range;
use sworn_format::Axiom;

/// The conjuncts of a proposition `whole`, each with the step of `¬whole, conjunct`.
pub(super) type Parts<T> = SmallVec<[(T, Step); 8]>;

/// The sign with which a term is a conjunction, if it is one.
#[inline]
pub(super) fn as_conjunction(terms: &Terms, term: Term) -> Option<Prop> {
    let args = terms.args(term);
    match terms.op(term) {
        Op::And | Op::Distinct => Some(term.prop()),
        Op::Or | Op::Implies => Some(!term.prop()),
        Op::Equal if terms.sort(args[0]).is_numeric() => Some(term.prop()),
        Op::Equal | Op::Le | Op::Lt | Op::Ge | Op::Gt if args.len() > 2 => Some(term.prop()),
        _ => None,
    }
}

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

impl Encoder<'_, '_> {
    /// Calls `found` with each direct conjunct, and the axiom that derives it if one does.
    #[inline]
    fn for_each_conjunct(
        &mut self,
        whole: Prop,
        mut found: impl FnMut(&mut Self, Prop, Option<Axiom>),
    ) {
        let term = whole.term();
        let (op, arity) = (self.env.terms.op(term), self.env.terms.args(term).len());
        let pair = |encoder: &mut Self, op, first, second| {
            let terms = &mut encoder.env.terms;
            terms.app(op, &[terms.arg(term, first), terms.arg(term, second)]).prop()
        };
        match op {
            Op::And | Op::Or | Op::Implies => {
                for index in 0..arity {
                    let negated = op == Op::Or || op == Op::Implies && index + 1 == arity;
                    let conjunct = self.env.terms.prop(self.env.terms.arg(term, index)) ^ negated;
                    found(self, conjunct, Some(Axiom::Part(index as u32)));
                }
            }
            Op::Distinct => {
                for (first, second) in (0..arity).flat_map(|i| (i + 1..arity).map(move |j| (i, j)))
                {
                    let conjunct = !pair(self, Op::Equal, first, second);
                    found(self, conjunct, Some(Axiom::DistinctPair(first as u32, second as u32)));
                }
            }
            Op::Equal if arity == 2 => {
                for op in [Op::Le, Op::Ge] {
                    let conjunct = pair(self, op, 0, 1);
                    found(self, conjunct, None);
                }
            }
            _ => {
                for index in 0..arity - 1 {
                    let conjunct = pair(self, op, index, index + 1);
                    found(self, conjunct, Some(Axiom::Part(index as u32)));
                }
            }
        }
    }

    /// The direct conjuncts of a conjunction.
    pub(super) fn parts(&mut self, whole: Prop) -> Parts<Prop> {
        let mut parts = Parts::new();
        self.for_each_conjunct(whole, |encoder, conjunct, axiom| {
            let log = &mut encoder.env.log;
            let step = match (axiom, parts.is_empty()) {
                (Some(axiom), _) => log.axiom(whole.term(), axiom),
                (None, true) => log.lemma([!whole, conjunct], Witness::BOTH_ONE),
                (None, false) => log.lemma([!whole, conjunct], Witness::MINUS_ONE_AND_ONE),
            };
            parts.push((conjunct, step));
        });
        parts
    }

    /// The step of the clause that holds `whole` and its direct conjuncts negated.
    fn whole_step(&mut self, whole: Prop) -> Step {
        let term = whole.term();
        match (self.env.terms.op(term), self.env.terms.args(term)) {
            (Op::Equal, &[left, right]) => {
                let [at_most, at_least] =
                    [Op::Le, Op::Ge].map(|op| self.env.terms.app(op, &[left, right]).prop());
                self.env.log.antisymmetry(term, at_most, at_least)
            }
            _ => self.env.log.axiom(term, Axiom::Whole),
        }
    }

    /// Whether a conjunct is replaced by its own conjuncts.
    #[inline]
    fn flattens(&self, conjunct: Prop) -> bool {
        let term = conjunct.term();
        matches!(self.env.terms.op(term), Op::And | Op::Or | Op::Implies)
            && as_conjunction(self.env.terms, term) == Some(conjunct)
            && !self.encoding.sharing.is_shared(term)
            && !self.is_mapped(conjunct)
            && self.env.options.techniques.flatten
    }

    /// The conjuncts after flattening, in the order of the text, and the conjunctions that were
    /// opened on the way, each before those inside it.
    pub(super) fn flatten(&mut self, whole: Prop) -> Flat {
        let mut flat = Flat::default();
        let mut pending: SmallVec<[Prop; 8]> = SmallVec::from_slice(&[whole]);
        while let Some(prop) = pending.pop() {
            if prop == whole || self.flattens(prop) {
                flat.opened.push(prop);
                let first = pending.len();
                self.for_each_conjunct(prop, |_, conjunct, _| pending.push(conjunct));
                pending[first..].reverse();
            } else {
                flat.conjuncts.push(prop);
            }
        }
        flat
    }

    /// The steps that derive the whole from the conjuncts, innermost first.
    pub(super) fn assembly(&mut self, flat: &Flat) -> SmallVec<[Step; 8]> {
        flat.opened.iter().rev().map(|&opened| self.whole_step(opened)).collect()
    }

    /// Maps a flattened conjunction whose conjuncts are mapped.
    pub(super) fn map_conjunction(&mut self, flat: &Flat) {
        let whole = flat.opened[0];
        let mut parts = self.unproved(&flat.conjuncts);
        let mut assembled = Step::NONE;
        if self.env.log.is_on() {
            let refuted = self.refuted_part(&parts);
            self.derive_parts(flat, &mut parts, refuted);
            if refuted.is_none() {
                let bridges = flat.conjuncts.iter().filter_map(|&prop| self.step_to_lit(!prop));
                let mut steps: SmallVec<[Step; 8]> = bridges.collect();
                steps.extend(self.assembly(flat));
                let clause = parts.iter().map(|&(lit, _)| self.sat.prop(!lit)).chain([whole]);
                assembled =
                    if let [only] = steps[..] { only } else { self.env.log.resolve(clause, steps) };
            }
        }
        self.map_gate(whole, parts, assembled);
    }

    /// Follows `flatten` down, with the step from the whole to each proposition on the way.
    fn derive_parts(&mut self, flat: &Flat, parts: &mut Parts<Lit>, refuted: Option<Lit>) {
        let whole = flat.opened[0];
        let mut pending = self.parts(whole);
        pending.reverse();
        let (mut opened, mut parts) = (flat.opened[1..].iter().peekable(), parts.iter_mut());
        while let Some((prop, step)) = pending.pop() {
            if opened.next_if_eq(&&prop).is_none() {
                let (lit, crossed) = parts.next().expect("the walks agree");
                if self.needs_part(*lit, refuted) {
                    *crossed = self.cross(&[!whole], &[prop], step);
                }
                continue;
            }
            for (conjunct, part) in self.parts(prop).into_iter().rev() {
                pending.push((conjunct, self.env.log.resolve([!whole, conjunct], [step, part])));
            }
        }
    }

    /// The literals of mapped conjuncts, with no steps yet.
    pub(super) fn unproved(&self, conjuncts: &[Prop]) -> Parts<Lit> {
        conjuncts.iter().map(|&prop| (self.lit(prop), Step::NONE)).collect()
    }

    /// The false part that settles a gate. Then no other step is used.
    pub(super) fn refuted_part(&self, parts: &Parts<Lit>) -> Option<Lit> {
        parts.iter().map(|&(lit, _)| lit).filter(|&lit| self.sat.is_false(lit)).min()
    }

    /// Whether `map_gate` uses the step of a part.
    pub(super) fn needs_part(&self, lit: Lit, refuted: Option<Lit>) -> bool {
        refuted.map_or_else(|| !self.sat.is_true(lit), |refuted| lit == refuted)
    }

    /// Maps `whole`, which is equivalent to the conjunction of `parts`; `assembled` is the step of
    /// the clause that holds it and all their negations.
    pub(super) fn map_gate(&mut self, whole: Prop, mut parts: Parts<Lit>, mut assembled: Step) {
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
        self.encoding.polarity.set_role(lit.var(), Role::Conjunction(index));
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

/// A conjunction with its nested conjunctions opened.
#[derive(Default)]
pub(super) struct Flat {
    pub(super) conjuncts: SmallVec<[Prop; 8]>,
    /// The whole comes first.
    opened: SmallVec<[Prop; 4]>,
}
