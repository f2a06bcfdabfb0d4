//! Embedded constraints (as in Boolector; Brummayer and Biere, 2009): a term whose value a fact
//! states is replaced by that value in the other facts.
//!
//! ```text
//! (bvult x y), (= z (ite (bvult x y) a b))   become   (bvult x y), (= z (ite true a b))
//! ```
//!
//! A fact keeps its own term, and only the proper parts of that change. So by induction on terms the
//! new facts imply the old ones. No rule is applied meanwhile, since one might make a term reappear.

use super::proofs::{TRANSITIVITY, truth};
use super::{Mark, Pass, Rewritten};
use crate::encode::Fact;
use crate::number::Word;
use crate::proof::{Claim, Rule};
use crate::terms::{BvOp, Op, Term};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

/// What takes the place of terms.
#[derive(Default)]
struct Images {
    /// The values that facts state.
    values: FxHashMap<Term, Rewritten>,
    /// Terms over the images of their arguments.
    rebuilt: FxHashMap<Term, Rewritten>,
}

impl Images {
    fn of(&self, term: Term) -> Option<Rewritten> {
        self.values.get(&term).or_else(|| self.rebuilt.get(&term)).copied()
    }
}

impl Pass<'_, '_> {
    /// Simplifies normal facts by each other, within the terms that are new since `mark`. Says whether
    /// any has changed.
    pub(super) fn use_embedded(&mut self, facts: &mut [Fact], mark: Mark) -> bool {
        let mut owners: FxHashMap<Term, usize> = FxHashMap::default();
        for (place, &fact) in facts.iter().enumerate() {
            for term in self.constant_word(fact).into_iter().chain([fact.prop.term()]) {
                owners.entry(term).or_insert(place);
            }
        }
        let mut images = Images::default();
        let terms = self.parts_of(facts, mark);
        for &term in &terms {
            for place in 0..self.env.terms.args(term).len() {
                let arg = self.env.terms.arg(term, place);
                if let Some(&owner) = owners.get(&arg)
                    && facts[owner].prop.term() != term
                {
                    images
                        .values
                        .entry(arg)
                        .or_insert_with(|| self.stated_value(facts[owner], arg));
                }
            }
        }
        if images.values.is_empty() {
            return false;
        }
        for term in terms {
            let is_own =
                |arg: Term| owners.get(&arg).is_some_and(|&it| facts[it].prop.term() == term);
            let image =
                |arg| if is_own(arg) { images.rebuilt.get(&arg).copied() } else { images.of(arg) };
            if let Some(rebuilt) = self.rebuild_over(term, image) {
                images.rebuilt.insert(term, rebuilt);
            }
        }
        for fact in facts {
            if let Some(&rebuilt) = images.rebuilt.get(&fact.prop.term()) {
                *fact = self.transfer(*fact, rebuilt);
            }
        }
        true
    }

    /// The word that a fact equates with a constant.
    fn constant_word(&self, fact: Fact) -> Option<Term> {
        let (terms, atom) = (&*self.env.terms, fact.prop.term());
        match (terms.op(atom), terms.args(atom)) {
            (Op::Equal, &[word, value])
                if terms.word(value).is_some()
                    && terms.op(word) != Op::Bv(BvOp::Opaque)
                    && (!fact.prop.is_negated() || terms.width(word) == 1) =>
            {
                Some(word)
            }
            _ => None,
        }
    }

    /// `term` is the fact's atom, or its constant word.
    fn stated_value(&mut self, mut fact: Fact, term: Term) -> Rewritten {
        let atom = fact.prop.term();
        let mut value = truth(!fact.prop.is_negated());
        if term != atom {
            value = self.env.terms.arg(atom, 1);
            if fact.prop.is_negated() {
                let is_clear = self.env.terms.word(value).is_some_and(Word::is_zero);
                value = self.env.terms.word_constant(Word::new(1, is_clear.into()));
                self.opened.clear();
                let equality = self.make(Op::Equal, &[term, value]);
                let opposite = self.negation(equality);
                let same = self.by_circuits(atom, opposite);
                fact = self.transfer(fact, same);
            }
        }
        let premise = [(Claim::Holds(fact.prop), fact.step)];
        let step = self.env.log.infer(&[Claim::Equal(term, value)], &premise, TRANSITIVITY);
        Rewritten { term: value, step }
    }

    /// The new applications in the facts, outside binders, each after its arguments.
    fn parts_of(&self, facts: &[Fact], mark: Mark) -> Vec<Term> {
        let terms = &*self.env.terms;
        let mut unseen: FxHashSet<Term> =
            self.state.rewritten[mark.rewritten..].iter().copied().collect();
        let mut pending: Vec<Term> = facts.iter().map(|fact| fact.prop.term()).collect();
        let mut parts = Vec::new();
        while let Some(term) = pending.pop() {
            if unseen.remove(&term) && !matches!(terms.op(term), Op::Forall | Op::Witness(_)) {
                parts.push(term);
                pending.extend(terms.args(term));
            }
        }
        parts.sort_unstable();
        parts
    }

    /// A term over the images of its arguments, if any has one.
    fn rebuild_over(
        &mut self,
        term: Term,
        image: impl Fn(Term) -> Option<Rewritten>,
    ) -> Option<Rewritten> {
        let mut args = SmallVec::<[Term; 4]>::from_slice(self.env.terms.args(term));
        let mut premises: SmallVec<[_; 4]> = SmallVec::new();
        for arg in &mut args {
            if let Some(Rewritten { term: new, step }) = image(*arg) {
                premises.push((Claim::Equal(std::mem::replace(arg, new), new), step));
            }
        }
        if premises.is_empty() {
            return None;
        }
        let rebuilt = self.env.terms.app(self.env.terms.op(term), &args);
        let rule = Rule::Congruence(&[term, rebuilt]);
        let step = self.env.log.infer(&[Claim::Equal(term, rebuilt)], &premises, rule);
        Some(Rewritten { term: rebuilt, step })
    }
}
