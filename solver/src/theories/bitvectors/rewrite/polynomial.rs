//! Polynomials modulo a power of two, read off words just as the `ring` rule reads them.

use crate::number::Word;
use crate::terms::{BvOp, Op, Term, Terms};
use smallvec::SmallVec;
use std::collections::BTreeMap;

/// The factors in order, each as often as it occurs.
pub(super) type Monomial = SmallVec<[Term; 2]>;

/// Sorted by monomial, with no coefficient zero.
pub(super) type Polynomial = Vec<(Monomial, Word)>;

/// Products nest this deep at most, which bounds the recursion.
const MAX_NESTING: u32 = 64;

/// The reading of some words as polynomials.
pub(super) struct Expansion<'a> {
    terms: &'a Terms,
    width: u32,
    /// Words that are variables, whatever their operator.
    stops: &'a [Term],
    /// The steps that are left.
    pub(super) budget: usize,
    /// The adders that the opened terms stand for.
    pub(super) cost: usize,
    variables: Vec<Term>,
    opened: Vec<Term>,
}

impl<'a> Expansion<'a> {
    pub(super) fn new(terms: &'a Terms, width: u32, stops: &'a [Term], budget: usize) -> Self {
        let (variables, opened) = Default::default();
        Expansion { terms, width, stops, budget, cost: 0, variables, opened }
    }

    /// The polynomial of a word, less that of another. `None` if the budget runs out.
    pub(super) fn difference(&mut self, word: Term, less: Option<Term>) -> Option<Polynomial> {
        let mut weights = BTreeMap::from([((word, self.width), Word::new(self.width, 1))]);
        if let Some(less) = less {
            add_weight(&mut weights, (less, self.width), Word::ones(self.width));
        }
        self.sum(weights, 0)
    }

    /// The leaves for a `ring` record. It takes a term to be a leaf everywhere or nowhere, so there
    /// are none if a word was opened only where fewer of its bits mattered.
    pub(super) fn leaves(mut self) -> Option<Vec<Term>> {
        self.variables.sort_unstable();
        self.variables.dedup();
        let is_mixed = self.opened.iter().any(|term| self.variables.binary_search(term).is_ok());
        (!is_mixed).then_some(self.variables)
    }

    /// Each key is a word and how many of its bits matter. Parents come after their arguments, so
    /// a word has its whole weight by the time it is the last key.
    fn sum(
        &mut self,
        mut weights: BTreeMap<(Term, u32), Word>,
        nesting: u32,
    ) -> Option<Polynomial> {
        let (terms, width) = (self.terms, self.width);
        let mut monomials = Vec::new();
        while let Some(((term, bits), weight)) = weights.pop_last() {
            self.budget = self.budget.checked_sub(1)?;
            let mut pass = |arg: Term, bits: u32, weight: Word| match terms.word(arg) {
                Some(value) => monomials.push((Monomial::new(), &weight * &value.resize(width))),
                None => add_weight(&mut weights, (arg, bits), weight),
            };
            let op = match terms.op(term) {
                Op::Bv(BvOp::Constant(_)) => {
                    pass(term, bits, weight);
                    continue;
                }
                Op::Bv(op) if self.opens(term, op, bits) => op,
                _ => {
                    self.variables.push(term);
                    monomials.push((Monomial::from_slice(&[term]), weight));
                    continue;
                }
            };
            self.opened.push(term);
            let args = terms.args(term);
            let (a, b) = (args[0], args[args.len() - 1]);
            self.cost += usize::from(matches!(op, BvOp::Add | BvOp::Sub | BvOp::Neg));
            match op {
                BvOp::Add | BvOp::Sub => {
                    pass(b, bits, if op == BvOp::Sub { -&weight } else { weight.clone() });
                    pass(a, bits, weight);
                }
                BvOp::Neg => pass(a, bits, -&weight),
                BvOp::Not => {
                    pass(a, bits, -&weight);
                    monomials.push((Monomial::new(), -&weight));
                }
                BvOp::Concat => {
                    let split = terms.width(b);
                    if bits > split {
                        pass(a, bits - split, weight.shift_left(split));
                    }
                    pass(b, bits, weight);
                }
                BvOp::Mul => match [(a, b), (b, a)]
                    .iter()
                    .find_map(|&(word, by)| Some((word, terms.word(by)?)))
                {
                    Some((word, factor)) => {
                        self.cost += signed_digits(factor).len().saturating_sub(1);
                        pass(word, bits, &weight * &factor.resize(width));
                    }
                    None => self.product([a, b], bits, weight, nesting, &mut monomials)?,
                },
                _ => pass(a, bits, weight),
            }
        }
        monomials.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        monomials.dedup_by(|later, kept| {
            let is_alike = later.0 == kept.0;
            if is_alike {
                kept.1 = &kept.1 + &later.1;
            }
            is_alike
        });
        monomials.retain(|(_, coefficient)| !coefficient.is_zero());
        Some(monomials)
    }

    fn opens(&self, term: Term, op: BvOp, bits: u32) -> bool {
        let terms = self.terms;
        match op {
            _ if self.stops.contains(&term) => false,
            BvOp::Concat => terms.args(term).iter().any(|&part| terms.word(part).is_some()),
            BvOp::Add | BvOp::Sub | BvOp::Neg | BvOp::Mul => terms.width(term) >= bits,
            BvOp::Not | BvOp::Extract(_, 0) | BvOp::Opaque => terms.width(term) >= bits,
            _ => false,
        }
    }

    fn product(
        &mut self,
        factors: [Term; 2],
        bits: u32,
        weight: Word,
        nesting: u32,
        monomials: &mut Polynomial,
    ) -> Option<()> {
        if nesting == MAX_NESTING {
            return None;
        }
        self.cost += product_cost(self.width);
        let left = self.sum(BTreeMap::from([((factors[0], bits), weight)]), nesting + 1)?;
        let one = Word::new(self.width, 1);
        let right = self.sum(BTreeMap::from([((factors[1], bits), one)]), nesting + 1)?;
        for (first, weight) in &left {
            for (second, coefficient) in &right {
                let mut monomial: Monomial = first.iter().chain(second).copied().collect();
                self.budget = self.budget.checked_sub(monomial.len().max(1))?;
                monomial.sort_unstable();
                monomials.push((monomial, weight * coefficient));
            }
        }
        Some(())
    }
}

fn add_weight(weights: &mut BTreeMap<(Term, u32), Word>, key: (Term, u32), weight: Word) {
    weights.entry(key).and_modify(|sum| *sum = &*sum + &weight).or_insert(weight);
}

/// A multiplier, in adders.
fn product_cost(width: u32) -> usize {
    width as usize / 2 + 1
}

/// The adders that a polynomial needs.
pub(super) fn cost(polynomial: &[(Monomial, Word)]) -> usize {
    let summands = polynomial.iter().map(|(monomial, coefficient)| match monomial.len() {
        0 => 1,
        degree => {
            signed_digits(coefficient).len() + (degree - 1) * product_cost(coefficient.width())
        }
    });
    summands.sum::<usize>().saturating_sub(1)
}

/// The non-adjacent form (Reitwiesner): the fewest powers of two, each with whether it is
/// subtracted, that add up to a word.
pub(super) fn signed_digits(word: &Word) -> SmallVec<[(u32, bool); 8]> {
    let (mut digits, mut carry) = (SmallVec::new(), false);
    for place in word.trailing_zeros()..word.width() {
        if word.bit(place) != carry {
            carry = place + 1 < word.width() && word.bit(place + 1);
            digits.push((place, carry));
        }
    }
    digits
}
