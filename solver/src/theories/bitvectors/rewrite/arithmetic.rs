//! Polynomial normal forms for sums and products, which decide what resolution cannot afford.
//!
//! Writing every sum out in its normal form would lose the sharing of the user's terms. So the
//! polynomial mostly serves as a key: a term is replaced by an earlier one with the same polynomial,
//! and is written anew only if much of it cancels.

use super::polynomial::{Expansion, Monomial, Polynomial, cost, signed_digits};
use super::{Pass, Rewritten};
use crate::number::{Int, Word};
use crate::proof::{Claim, Rule, Step};
use crate::terms::{BvOp, Op, Term};
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

/// The steps that the polynomial of any term may take.
const SMALL_EXPANSION: usize = 48;
/// Equalities share further steps: these, and some for each term that has been rewritten.
const FIRST_EXPANSIONS: usize = 1 << 16;
const EXPANSION_PER_TERM: usize = 4;

/// The difference of two words.
pub(super) struct Difference {
    pub(super) polynomial: Polynomial,
    pub(super) leaves: Vec<Term>,
    /// The adders of the words as they are written.
    pub(super) cost: usize,
}

impl Pass<'_, '_> {
    fn expand(
        &self,
        word: Term,
        less: Option<Term>,
        stops: &[Term],
        budget: &mut usize,
    ) -> Option<Difference> {
        let terms = &*self.env.terms;
        let mut expansion = Expansion::new(terms, terms.width(word), stops, *budget);
        let polynomial = expansion.difference(word, less);
        let cost = expansion.cost;
        *budget = expansion.budget;
        Some(Difference { polynomial: polynomial?, cost, leaves: expansion.leaves()? })
    }

    /// The difference of the sides of an equality, if one is a sum or a product.
    pub(super) fn difference(&mut self, [a, b]: [Term; 2]) -> Option<Difference> {
        use BvOp::{Add, Mul, Neg, Not, Opaque, Sub};
        let is_sum =
            |side| matches!(self.env.terms.op(side), Op::Bv(Add | Sub | Neg | Mul | Not | Opaque));
        if !(is_sum(a) || is_sum(b)) || !self.env.options.techniques.polynomials {
            return None;
        }
        let earned = FIRST_EXPANSIONS + EXPANSION_PER_TERM * self.state.rewritten.len();
        // Half, so that one hopeless equality leaves some for the next.
        let granted = SMALL_EXPANSION + earned.saturating_sub(self.state.expansion_work) / 2;
        let mut left = granted;
        let difference = self.expand(a, Some(b), &[], &mut left);
        self.state.expansion_work += (granted - left).saturating_sub(SMALL_EXPANSION);
        difference
    }

    fn by_ring(&mut self, term: Term, next: Term, leaves: &[Term]) -> Rewritten {
        let rule = Rule::Ring { multipliers: &[Int::ONE], leaves };
        Rewritten { term: next, step: self.env.log.infer(&[Claim::Equal(term, next)], &[], rule) }
    }

    pub(super) fn arithmetic(&mut self, term: Term) -> Option<Rewritten> {
        let next = self.multiplied_back(term).or_else(|| self.by_polynomial(term));
        next.or_else(|| self.by_arguments(term))
    }

    fn by_polynomial(&mut self, term: Term) -> Option<Rewritten> {
        if !self.env.options.techniques.polynomials {
            return None;
        }
        let own = self.expand(term, None, &[], &mut { SMALL_EXPANSION })?;
        let width = self.env.terms.width(term);
        let hash = FxBuildHasher.hash_one((&own.polynomial, width));
        let earlier = self.state.polynomials.get(&hash).copied();
        if let Some(earlier) = earlier
            && earlier != term
            && !self.state.waiting.contains(earlier)
            && self.env.terms.width(earlier) == width
            && let Some(both) = self.expand(term, Some(earlier), &[], &mut (2 * SMALL_EXPANSION))
            && both.polynomial.is_empty()
        {
            return Some(self.by_ring(term, earlier, &both.leaves));
        }
        let cost = cost(&own.polynomial);
        if cost == 0 || cost < own.cost && cost <= (own.cost / 2).max(1) {
            let next = self.write_sum(&own.polynomial, width);
            if next != term {
                return Some(self.by_ring(term, next, &own.leaves));
            }
        }
        if earlier.is_none() {
            self.state.polynomials.insert(hash, term);
            self.state.hashes.push(hash);
        }
        None
    }

    /// Orders the arguments, and chooses the cheapest circuit for a constant one. A constant summand
    /// of an argument moves outwards, where it meets others and widens no carry chain.
    fn by_arguments(&mut self, term: Term) -> Option<Rewritten> {
        let args @ [a, b] = self.open(term);
        let terms = &*self.env.terms;
        let is_ordered = a < b || a > b && terms.op(term) == Op::Bv(BvOp::Sub);
        let is_sum = terms.op(term) != Op::Bv(BvOp::Mul);
        let stops = args.map(|arg| match (terms.op(arg), terms.args(arg)) {
            (Op::Bv(BvOp::Add), &[base, offset]) | (Op::Bv(BvOp::Sub), &[offset, base])
                if is_sum && terms.word(offset).is_some() =>
            {
                base
            }
            _ => arg,
        });
        if is_ordered && stops == args && args.iter().all(|&arg| terms.word(arg).is_none()) {
            return None;
        }
        let own = self.expand(term, None, &stops, &mut { SMALL_EXPANSION })?;
        let next = self.write_sum(&own.polynomial, self.env.terms.width(term));
        (next != term).then(|| self.by_ring(term, next, &own.leaves))
    }

    /// A term for a polynomial: what is added, then what is subtracted, then the constant.
    pub(super) fn write_sum(&mut self, polynomial: &[(Monomial, Word)], width: u32) -> Term {
        let (mut summands, mut constant) = (Vec::new(), Word::zero(width));
        for (monomial, coefficient) in polynomial {
            let factors = monomial.iter().map(|&factor| self.resize(factor, width));
            let factors: Vec<Term> = factors.collect();
            let Some(product) = factors.into_iter().reduce(|a, b| self.word(BvOp::Mul, &[a, b]))
            else {
                constant = coefficient.clone();
                continue;
            };
            let digits = signed_digits(coefficient);
            if digits.len() > 1 && digits.len() >= coefficient.count_ones() as usize {
                let factor = self.env.terms.word_constant(coefficient.clone());
                summands.push((false, self.word(BvOp::Mul, &[product, factor])));
                continue;
            }
            let word = if let [only] = monomial[..] { only } else { product };
            for (place, is_subtracted) in digits {
                summands.push((is_subtracted, self.shift_up(word, place, width)));
            }
        }
        let is_all_subtracted = summands.iter().all(|&(is_subtracted, _)| is_subtracted);
        summands.sort_by_key(|&(is_subtracted, _)| is_subtracted);
        if !constant.is_zero() || summands.is_empty() {
            let place = if is_all_subtracted { 0 } else { summands.len() };
            summands.insert(place, (false, self.env.terms.word_constant(constant)));
        }
        let (is_subtracted, first) = summands[0];
        let first = if is_subtracted { self.word(BvOp::Neg, &[first]) } else { first };
        summands[1..].iter().fold(first, |sum, &(is_subtracted, summand)| {
            self.word(if is_subtracted { BvOp::Sub } else { BvOp::Add }, &[sum, summand])
        })
    }

    /// An equality of words, once what is on both sides has cancelled.
    pub(super) fn compare_polynomials(&mut self, equality: Term) -> Option<Rewritten> {
        let sides = self.open(equality);
        let Difference { polynomial, leaves, cost: own_cost } = self.difference(sides)?;
        let (holds, width) = (equality.prop(), self.env.terms.width(sides[0]));
        if polynomial.iter().all(|(monomial, _)| monomial.is_empty()) {
            let rule = Rule::Ring { multipliers: &[Int::ONE], leaves: &leaves };
            let unit =
                self.env.log.infer(&[Claim::Holds(holds ^ !polynomial.is_empty())], &[], rule);
            return Some(self.settled(equality, polynomial.is_empty(), unit));
        }
        // The constant goes to the side that has nothing else, if there is one.
        let is_left = |(monomial, coefficient): &(Monomial, Word)| match monomial.len() {
            0 => polynomial[1..].iter().all(|(_, other)| other.is_negative()),
            _ => !coefficient.is_negative(),
        };
        let (left, mut right): (Polynomial, Polynomial) =
            polynomial.iter().cloned().partition(is_left);
        right.iter_mut().for_each(|(_, coefficient)| *coefficient = -&*coefficient);
        if own_cost == 0 || cost(&left) + cost(&right) > (own_cost - 1) / 2 {
            return None;
        }
        let sides = [left, right].map(|side| self.write_sum(&side, width));
        let next = self.env.terms.app(Op::Equal, &sides);
        let steps = [[next, equality], [equality, next]].map(|[implied, by]| {
            self.scaled(Claim::Holds(implied.prop()), by, Int::MINUS_ONE, &leaves)
        });
        Some(self.by_implications([equality, next], steps))
    }

    /// The clause by which an equality implies another, whose difference and `multiplier` times its
    /// own add up to zero.
    pub(super) fn scaled(
        &mut self,
        implied: Claim,
        by: Term,
        multiplier: Int,
        leaves: &[Term],
    ) -> Step {
        let rule = Rule::Ring { multipliers: &[Int::ONE, multiplier], leaves };
        self.env.log.infer(&[implied, Claim::Holds(!by.prop())], &[], rule)
    }
}
