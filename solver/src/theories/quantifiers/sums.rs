//! Lets the congruence closure see into the sums that instances make.
//!
//! Substitution rewrites nothing, so `f(x - 1)` at `x = i + 1` is `f((i + 1) - 1)`. A pattern can
//! take that for `f(i)` only if the closure knows the two are equal, and it would otherwise learn
//! so one candidate model at a time.

use crate::number::Rational;
use crate::stop::Stopped;
use crate::terms::{Op, Term, Terms};
use crate::theories::Encoder;
use crate::theories::equality::equality_of;

/// Whether a term is a sum, a difference or a multiple, or any constant that is not a number.
pub(super) fn is_sum(terms: &Terms, term: Term) -> bool {
    terms.op(term).is_arithmetic() && !terms.is_leaf(term)
}

/// The closure tells operators apart by name, so it gets only those with two arguments.
pub(super) fn is_binary_sum(terms: &Terms, term: Term) -> bool {
    matches!(terms.op(term), Op::Add | Op::Sub | Op::Mul)
        && terms.args(term).len() == 2
        && terms.constant(term).is_none()
        && !terms.is_leaf(term)
}

/// Equates a sum with the number or the leaf that it comes to, if it does.
pub(super) fn simplify(encoder: &mut Encoder, sum: Term) -> Result<(), Stopped> {
    let terms = &mut *encoder.env.terms;
    let polynomial = encoder.solvers.quantifiers.lineariser.difference(terms, sum, None);
    let simple = match &polynomial.monomials[..] {
        [] => terms.number(polynomial.constant, terms.sort(sum)),
        [(leaf, factor)] if *factor == Rational::ONE && polynomial.constant.is_zero() => *leaf,
        _ => return Ok(()),
    };
    if terms.sort(simple) == terms.sort(sum) {
        let equal = equality_of(encoder, [sum, simple])?;
        let step = encoder.env.log.farkas(&[(equal.0, Rational::ONE)]);
        encoder.add_bridged_clause(&[equal], step);
    }
    Ok(())
}
