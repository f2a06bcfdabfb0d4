//! Conjunctions, under which fall `and`, `or`, `=>`, chains, `distinct` and numeric equality:
//! each of them, or its negation, is equivalent to all of its *conjuncts* together.

use super::gates::Parts;
use super::{Atoms, Encoder};
use crate::proof::{Step, Witness};
use crate::sat::Lit;
use crate::terms::{Op, Prop, Term, Terms};
use smallvec::SmallVec;
use sworn_format::Axiom;

/// The sign with which a term is a conjunction, if it is one.
#[inline]
pub fn as_conjunction(terms: &Terms, term: Term) -> Option<Prop> {
    let args = terms.args(term);
    match terms.op(term) {
        Op::And | Op::Distinct => Some(term.prop()),
        Op::Or | Op::Implies => Some(!term.prop()),
        Op::Equal if terms.sort(args[0]).is_numeric() => Some(term.prop()),
        Op::Equal | Op::Le | Op::Lt | Op::Ge | Op::Gt if args.len() > 2 => Some(term.prop()),
        _ => None,
    }
}

impl<T: Atoms> Encoder<'_, '_, T> {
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
    pub fn parts(&mut self, whole: Prop) -> Parts<Prop> {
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
    pub fn flatten(&mut self, whole: Prop) -> Flat {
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
    pub fn assembly(&mut self, flat: &Flat) -> SmallVec<[Step; 8]> {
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
}

/// A conjunction with its nested conjunctions opened.
#[derive(Default)]
pub struct Flat {
    pub conjuncts: SmallVec<[Prop; 8]>,
    /// The whole comes first.
    opened: SmallVec<[Prop; 4]>,
}
