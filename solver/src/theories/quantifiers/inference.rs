//! Infers patterns for a quantifier that has none, after Simplify (Detlefs, Nelson and Saxe, 2005).
//!
//! The first choice is each smallest application that holds all the variables and does not feed
//! itself. The others, and multi-patterns, are kept too, with a *penalty* that delays them.

use super::fillers::Unmatched;
use super::index::has_row;
use crate::terms::{Op, Prop, Term, Terms};
use rustc_hash::FxHashMap;

/// A set of variables is one of these.
type Variables = u128;

/// The applications that are compared with each other, and the multi-patterns of each kind.
const MAX_CANDIDATES: usize = 128;
const MAX_MULTI_PATTERNS: usize = 4;
/// The largest pattern, counted as a tree.
const MAX_SIZE: u32 = 200;
/// The usual penalty of a pattern that is not the first choice.
const DELAY: u32 = 2;

pub(super) struct Inferred {
    pub(super) parts: Vec<Term>,
    pub(super) penalty: u32,
    /// Whether it is there only to find conflicting instances.
    pub(super) is_strict: bool,
}

/// What is known of an open subterm.
#[derive(Clone, Copy, Default)]
struct Facts {
    variables: Variables,
    size: u32,
    /// It holds something that no pattern can.
    is_opaque: bool,
    /// It holds an offset, or a variable of an inner quantifier that may be existential.
    has_offset: bool,
    has_witness: bool,
    /// It is an atom that the body uses only as a conclusion.
    is_conclusion: bool,
    /// It is an argument of a pattern.
    is_inner: bool,
}

struct Inference<'a> {
    terms: &'a Terms,
    facts: FxHashMap<Term, Facts>,
    /// The applications that may be patterns, each after those inside it.
    candidates: Vec<Term>,
    /// The binary comparisons, each with its polarity.
    comparisons: Vec<(Term, Option<bool>)>,
    /// The variables that some candidate holds.
    all: Variables,
}

/// The variable of a term `x + c` or `x - c`, where `c` is closed. A pattern solves it for `x`.
pub(super) fn offset_variable(terms: &Terms, term: Term) -> Option<Term> {
    let is_variable = |term| matches!(terms.op(term), Op::Variable { .. });
    match (terms.op(term), terms.args(term)) {
        (Op::Add | Op::Sub, &[x, c]) | (Op::Add, &[c, x])
            if is_variable(x) && terms.is_closed(c) =>
        {
            Some(x)
        }
        _ => None,
    }
}

/// Patterns that are none of `banned`, and the variables that they leave out. `literals` are the
/// disjuncts of the body.
pub(super) fn infer(
    terms: &Terms,
    variables: &[Term],
    body: Term,
    literals: &[Prop],
    banned: &[Term],
) -> (Vec<Inferred>, Vec<Unmatched>) {
    if variables.is_empty() || variables.len() > Variables::BITS as usize {
        return Default::default();
    }
    let (facts, candidates, comparisons) = Default::default();
    let mut inference = Inference { terms, facts, candidates, comparisons, all: 0 };
    for (place, &variable) in variables.iter().enumerate() {
        inference.facts.insert(variable, Facts { variables: 1 << place, ..Facts::default() });
    }
    inference.collect(body);
    inference.candidates.retain(|candidate| !banned.contains(candidate));
    let Inference { facts, candidates, comparisons, .. } = &inference;
    let all = candidates.iter().fold(0, |all, candidate| all | facts[candidate].variables);
    let unmatched = variables.iter().filter(|variable| facts[variable].variables & all == 0);
    let unmatched = unmatched.map(|&variable| {
        let own = comparisons.iter().filter(|(it, _)| terms.args(*it).contains(&variable));
        Unmatched { variable, comparisons: own.copied().collect() }
    });
    let unmatched = unmatched.collect();
    inference.all = all;
    (inference.choose(literals), unmatched)
}

impl Inference<'_> {
    fn collect(&mut self, body: Term) {
        let terms = self.terms;
        // Each with its polarity, if it has one, and whether its arguments are done.
        let mut pending = vec![(body, Some(true), false)];
        while let Some((term, polarity, is_ready)) = pending.pop() {
            if terms.is_closed(term) || self.facts.contains_key(&term) {
                continue;
            } else if is_ready {
                self.note(term, polarity);
                continue;
            }
            pending.push((term, polarity, true));
            let (op, args) = (terms.op(term), terms.args(term));
            for (place, &arg) in args.iter().enumerate().rev() {
                let is_last = place + 1 == args.len();
                let polarity = match op {
                    Op::And | Op::Or | Op::Forall => polarity,
                    Op::Implies if is_last => polarity,
                    Op::Implies | Op::Not(_) => polarity.map(|positive| !positive),
                    Op::Ite if place > 0 => polarity,
                    _ => None,
                };
                if op == Op::Forall && !is_last {
                    let facts = Facts { has_witness: polarity != Some(true), ..Facts::default() };
                    self.facts.entry(arg).or_insert(facts);
                } else {
                    pending.push((arg, polarity, false));
                }
            }
        }
    }

    fn note(&mut self, term: Term, polarity: Option<bool>) {
        let terms = self.terms;
        let mut facts =
            Facts { size: 1, is_conclusion: polarity == Some(true), ..Facts::default() };
        for arg in terms.args(term).iter().filter_map(|arg| self.facts.get(arg)) {
            facts.variables |= arg.variables;
            facts.size = facts.size.saturating_add(arg.size);
            facts.is_opaque |= arg.is_opaque;
            facts.has_offset |= arg.has_offset;
            facts.has_witness |= arg.has_witness;
        }
        if is_comparison(terms, term) {
            self.comparisons.push((term, polarity));
        }
        if offset_variable(terms, term).is_some() {
            facts.has_offset = true;
        } else if !is_matchable(terms, term) || facts.size > MAX_SIZE {
            facts.is_opaque = true;
        } else if !facts.is_opaque && facts.variables != 0 {
            self.candidates.push(term);
            for arg in terms.args(term) {
                self.facts.entry(*arg).and_modify(|arg| arg.is_inner = true);
            }
        }
        self.facts.insert(term, facts);
    }

    fn choose(&self, literals: &[Prop]) -> Vec<Inferred> {
        let mut chosen: Vec<Inferred> = Vec::new();
        let is_plain = |facts: Facts| !facts.has_offset && !facts.has_witness;
        let select = |wanted: &dyn Fn(Facts) -> bool| -> Vec<Term> {
            let fitting = self.candidates.iter().filter(|term| wanted(self.facts[term]));
            fitting.copied().take(MAX_CANDIDATES).collect()
        };
        let mut offer = |patterns: Vec<Vec<Term>>, delay: u32| {
            let penalty = if chosen.is_empty() { 0 } else { delay };
            for parts in patterns {
                if !chosen.iter().any(|other| other.parts == parts) {
                    chosen.push(Inferred { parts, penalty, is_strict: false });
                }
            }
        };
        let covering = select(&|facts| facts.variables == self.all && is_plain(facts));
        let calm: Vec<Term> = covering.iter().copied().filter(|&term| !self.loops(term)).collect();
        offer(self.smallest(&calm), 0);
        offer(self.smallest(&covering), DELAY);
        let partial = select(&|facts| facts.variables != self.all && is_plain(facts));
        let outer: Vec<Term> = partial.iter().copied().filter(|&it| self.is_outer(it)).collect();
        let mut multi = self.covers(&outer);
        let rest = multi.split_off(multi.len().min(1));
        offer(multi, DELAY);
        offer(rest, if covering.is_empty() { 1 } else { DELAY + 1 });
        let inner: Vec<Term> = partial.iter().copied().filter(|&it| self.is_least(it)).collect();
        offer(self.covers(&inner), DELAY + 1 + u32::from(!covering.is_empty()));
        let loose = select(&|facts| facts.variables == self.all && !is_plain(facts));
        offer(self.smallest(&loose), DELAY);
        if let Some(parts) = self.whole_clause(&outer, literals).filter(|_| covering.is_empty()) {
            chosen.push(Inferred { parts, penalty: 0, is_strict: true });
        }
        if chosen.is_empty() {
            let covers = self.covers(&select(&|_| true));
            chosen.extend(covers.into_iter().map(|parts| Inferred {
                parts,
                penalty: 0,
                is_strict: false,
            }));
        }
        chosen
    }

    /// The multi-pattern of all that the literals apply. It matches little, but every conflicting
    /// instance, which the rationed matches of a smaller one may miss.
    fn whole_clause(&self, outer: &[Term], literals: &[Prop]) -> Option<Vec<Term>> {
        let is_in = |term: Term, literal: Term| {
            literal == term
                || is_comparison(self.terms, literal) && self.terms.args(literal).contains(&term)
        };
        let is_used = |term: &&Term| literals.iter().any(|literal| is_in(**term, literal.term()));
        let mut parts: Vec<Term> = outer.iter().filter(is_used).copied().collect();
        parts.sort_unstable();
        let covered = parts.iter().fold(0, |covered, part| covered | self.facts[part].variables);
        (covered == self.all && !parts.is_empty()).then_some(parts)
    }

    /// Each of `set` that has no other among its arguments, as a pattern of its own.
    fn smallest(&self, set: &[Term]) -> Vec<Vec<Term>> {
        let is_smallest =
            |term: &&Term| !self.terms.args(**term).iter().any(|arg| set.contains(arg));
        set.iter().filter(is_smallest).map(|&term| vec![term]).collect()
    }

    /// Whether it is inside no pattern that lacks a variable too.
    fn is_outer(&self, term: Term) -> bool {
        let holds_it = |other: &Term| {
            self.facts[other].variables != self.all && self.terms.args(*other).contains(&term)
        };
        !self.facts[&term].is_inner || !self.candidates.iter().any(holds_it)
    }

    /// Whether no pattern among its arguments has the same variables.
    fn is_least(&self, term: Term) -> bool {
        let variables = self.facts[&term].variables;
        !self.terms.args(term).iter().any(|arg| {
            is_matchable(self.terms, *arg)
                && self.facts.get(arg).is_some_and(|facts| facts.variables == variables)
        })
    }

    /// Whether the body has a larger term that the pattern matches, as `f(g(x))` is for `f(x)`.
    fn loops(&self, pattern: Term) -> bool {
        let op = self.terms.op(pattern);
        let mut others = self.facts.keys().filter(|&&it| it != pattern && self.terms.op(it) == op);
        others.any(|&other| self.grows_into(pattern, other))
    }

    fn grows_into(&self, pattern: Term, other: Term) -> bool {
        let terms = self.terms;
        let mut bound: Vec<(Term, Term)> = Vec::new();
        let mut pending = vec![(pattern, other)];
        while let Some((general, special)) = pending.pop() {
            let fits = match terms.op(general) {
                _ if terms.is_closed(general) => general == special,
                Op::Variable { .. } => {
                    bound.push((general, special));
                    bound.iter().all(|&(variable, value)| variable != general || value == special)
                }
                op => {
                    let [left, right] = [general, special].map(|term| terms.args(term));
                    pending.extend(left.iter().copied().zip(right.iter().copied()));
                    op == terms.op(special) && left.len() == right.len()
                }
            };
            if !fits {
                return false;
            }
        }
        bound.iter().any(|&(_, value)| !terms.is_closed(value) && !terms.args(value).is_empty())
    }

    /// Multi-patterns from `set`, grown greedily from different first terms. The best come first:
    /// those of hypotheses, and of terms that share variables.
    fn covers(&self, set: &[Term]) -> Vec<Vec<Term>> {
        let mut seeds = set.to_vec();
        seeds.sort_by_key(|seed| {
            let facts = self.facts[seed];
            (facts.is_conclusion, std::cmp::Reverse(facts.variables.count_ones()))
        });
        let mut covers: Vec<Vec<Term>> = Vec::new();
        for (place, &seed) in seeds.iter().enumerate().take(4 * MAX_MULTI_PATTERNS) {
            let (mut parts, mut covered) = (vec![seed], self.facts[&seed].variables);
            while covered != self.all {
                let others = seeds[place..].iter().chain(&seeds[..place]);
                let useful = others.filter(|other| self.facts[other].variables & !covered != 0);
                let Some(&next) = useful.min_by_key(|other| {
                    let Facts { variables, is_conclusion, .. } = self.facts[other];
                    let gain = std::cmp::Reverse((variables & !covered).count_ones());
                    (variables & covered == 0, is_conclusion, gain)
                }) else {
                    return covers;
                };
                parts.retain(|part| !self.terms.args(next).contains(part));
                parts.push(next);
                covered |= self.facts[&next].variables;
            }
            parts.sort_unstable();
            if !covers.contains(&parts) && covers.len() < MAX_MULTI_PATTERNS {
                covers.push(parts);
            }
        }
        covers
    }
}

pub(super) fn is_comparison(terms: &Terms, term: Term) -> bool {
    matches!(terms.op(term), Op::Equal | Op::Le | Op::Lt | Op::Ge | Op::Gt)
        && terms.args(term).len() == 2
}

/// Whether an inferred pattern may apply this term's operator. Arithmetic has too many ways to write
/// one value.
pub(super) fn is_matchable(terms: &Terms, term: Term) -> bool {
    let op = terms.op(term);
    has_row(terms, term)
        && !matches!(op, Op::Le | Op::Lt | Op::Ge | Op::Gt)
        && (!op.is_arithmetic() || terms.is_leaf(term))
}
