//! Quantifiers: their bound variables, their hints to the search, and substitution for instances.
//!
//! A variable is named by its de Bruijn level, so no substitution here needs to rename one. A hint
//! is no part of its term: two quantifiers that differ only in hints are one term, with both's.

use super::{Holds, Op, Sort, Term, Terms};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use std::sync::Arc;

/// A bound variable, as `docs/proof-format.md` names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Variable {
    pub owner: u32,
    pub level: u32,
    pub sort: Sort,
}

/// The attributes of a quantifier's body. Nothing in them is trusted. A pattern is well-sorted and
/// its free variables are the body's or the binder's, but it may be useless for matching.
#[derive(Clone, Debug, Default)]
pub struct Hints {
    /// Each is one multi-pattern, with at least one term.
    pub patterns: Vec<Box<[Term]>>,
    pub no_patterns: Vec<Term>,
    pub weight: Option<u32>,
    pub qid: Option<Arc<[u8]>>,
}

impl Hints {
    pub fn terms(&self) -> impl Iterator<Item = Term> {
        self.patterns.iter().flatten().chain(&self.no_patterns).copied()
    }

    pub fn map(&self, image: impl Fn(Term) -> Term) -> Hints {
        let images = |terms: &[Term]| terms.iter().map(|&term| image(term)).collect::<Vec<_>>();
        Hints {
            patterns: self.patterns.iter().map(|pattern| images(pattern).into()).collect(),
            no_patterns: images(&self.no_patterns),
            weight: self.weight,
            qid: self.qid.clone(),
        }
    }

    /// Drops the patterns that hold a quantifier, which could be the one that they are for.
    pub fn without_quantifiers(mut self, terms: &Terms) -> Hints {
        self.retain(|term| !terms.holds(term, Holds::QUANTIFIER));
        self
    }

    /// Keeps the patterns whose terms all pass the test.
    pub fn retain(&mut self, test: impl Fn(Term) -> bool) {
        self.patterns.retain(|pattern| pattern.iter().all(|&term| test(term)));
        self.no_patterns.retain(|&term| test(term));
    }
}

#[derive(Clone, Default)]
pub(super) struct Binders {
    variables: Vec<Variable>,
    terms: FxHashMap<Variable, Term>,
    /// The free variables of each quantifier that has some.
    free: FxHashMap<Term, Box<[Term]>>,
    hints: FxHashMap<Term, Hints>,
}

impl Terms {
    pub fn variable(&mut self, variable: Variable) -> Term {
        if let Some(&term) = self.binders.terms.get(&variable) {
            return term;
        }
        let op = Op::Variable(self.binders.variables.len() as u32);
        let term = self.leaf(op, variable.sort);
        self.binders.variables.push(variable);
        self.binders.terms.insert(variable, term);
        term
    }

    pub fn as_variable(&self, term: Term) -> Option<Variable> {
        let Op::Variable(index) = self.op(term) else { return None };
        Some(self.binders.variables[index as usize])
    }

    /// The variables and the body of a `Forall`.
    pub fn binder(&self, quantifier: Term) -> (&[Term], Term) {
        let (&body, variables) = self.args(quantifier).split_last().expect("it has a body");
        (variables, body)
    }

    #[inline]
    pub fn is_closed(&self, term: Term) -> bool {
        !self.holds(term, Holds::FREE_VARIABLE)
    }

    /// The free variables of a term, in order.
    pub fn free_variables(&self, root: Term) -> Vec<Term> {
        let (mut free, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), vec![root]);
        while let Some(term) = pending.pop() {
            match self.op(term) {
                _ if self.is_closed(term) || !seen.insert(term) => {}
                Op::Variable(_) => free.push(term),
                Op::Forall => pending.extend(&self.binders.free[&term]),
                _ => pending.extend(self.args(term)),
            }
        }
        free.sort_unstable();
        free
    }

    /// Notes the free variables of a new quantifier, and says whether it has any.
    pub(super) fn note_free_variables(&mut self, quantifier: Term) -> bool {
        let (variables, body) = self.binder(quantifier);
        let bound: FxHashSet<&Term> = variables.iter().collect();
        let mut free = self.free_variables(body);
        free.retain(|variable| !bound.contains(variable));
        let is_open = !free.is_empty();
        if is_open {
            self.binders.free.insert(quantifier, free.into());
        }
        is_open
    }

    pub fn hints(&self, quantifier: Term) -> Option<&Hints> {
        self.binders.hints.get(&quantifier)
    }

    pub fn add_hints(&mut self, quantifier: Term, hints: Hints) {
        fn merge<T: PartialEq>(known: &mut Vec<T>, more: Vec<T>) {
            for item in more {
                if !known.contains(&item) {
                    known.push(item);
                }
            }
        }
        let known = self.binders.hints.entry(quantifier).or_default();
        merge(&mut known.patterns, hints.patterns);
        merge(&mut known.no_patterns, hints.no_patterns);
        known.weight = known.weight.or(hints.weight);
        known.qid = known.qid.take().or(hints.qid);
    }

    /// The body of a closed quantifier at closed `values`, one for each variable.
    pub fn instantiate(&mut self, quantifier: Term, values: &[Term]) -> Term {
        let (variables, body) = self.binder(quantifier);
        let images = variables.iter().copied().zip(values.iter().copied()).collect();
        self.substitute(body, images)
    }

    /// The witnesses of a closed quantifier, one for each variable.
    pub fn witnesses(&mut self, quantifier: Term) -> Vec<Term> {
        let count = self.binder(quantifier).0.len() as u32;
        (0..count).map(|index| self.app(Op::Witness(index), &[quantifier])).collect()
    }

    /// Replaces the free occurrences of the variables in `images` by closed terms. A quantifier
    /// that is rebuilt gets the images of its hints.
    pub fn substitute(&mut self, root: Term, mut images: FxHashMap<Term, Term>) -> Term {
        let (mut pending, mut args) = (vec![root], SmallVec::<[Term; 8]>::new());
        while let Some(&term) = pending.last() {
            let image = |term| match self.op(term) {
                _ if self.is_closed(term) => Some(term),
                Op::Variable(_) => images.get(&term).copied().or(Some(term)),
                _ => images.get(&term).copied(),
            };
            if let Some(image) = image(term) {
                pending.pop();
                if pending.is_empty() {
                    return image;
                }
                continue;
            }
            let is_quantifier = self.op(term) == Op::Forall;
            if is_quantifier && let Some(visible) = self.visible_within(term, &images) {
                let image = if visible.is_empty() { term } else { self.substitute(term, visible) };
                images.insert(term, image);
                continue;
            }
            let waiting = pending.len();
            args.clear();
            for &arg in self.args(term) {
                match image(arg) {
                    Some(image) => args.push(image),
                    None => pending.push(arg),
                }
            }
            let hints = if is_quantifier { self.hints(term) } else { None };
            pending
                .extend(hints.into_iter().flat_map(Hints::terms).filter(|&t| image(t).is_none()));
            if pending.len() == waiting {
                let image = |term| image(term).expect("it is done");
                let hints = hints.map(|hints| hints.map(image).without_quantifiers(self));
                let rebuilt = self.app(self.op(term), &args);
                hints.into_iter().for_each(|hints| self.add_hints(rebuilt, hints));
                images.insert(term, rebuilt);
            }
        }
        unreachable!("the root is the last to leave")
    }

    /// The part of a substitution that reaches into a quantifier, if that is not simply all of it.
    /// It has fewer variables than the whole, which bounds the recursion on it.
    fn visible_within(
        &self,
        quantifier: Term,
        images: &FxHashMap<Term, Term>,
    ) -> Option<FxHashMap<Term, Term>> {
        let is_replaced = |variable: &Term| images.contains_key(variable);
        let free = &self.binders.free[&quantifier];
        let shadows = self.binder(quantifier).0.iter().any(is_replaced);
        let visible = free.iter().filter_map(|variable| Some((*variable, *images.get(variable)?)));
        (shadows || !free.iter().any(is_replaced)).then(|| visible.collect())
    }
}
