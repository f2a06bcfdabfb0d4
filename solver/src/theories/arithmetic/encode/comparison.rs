//! Maps `<=`, `<`, `>=` and `>` to the normal atoms of arithmetic.

use super::gaussian::{Reduced, combine};
use super::indicators::reduce_with_indicators;
use super::leaves::leaf_column;
use crate::encode::{Bridge, Role};
use crate::number::{Int, Rational};
use crate::proof::Step;
use crate::terms::{Op, Prop, Term};
use crate::theories::Encoder;
use crate::theories::arithmetic::{Arithmetic, Column};
use smallvec::SmallVec;

pub(super) fn map_comparison(encoder: &mut Encoder, term: Term) {
    let bridge = comparison_bridge(encoder, term);
    encoder.map(term.prop(), bridge);
}

pub(super) fn comparison_bridge(encoder: &mut Encoder, term: Term) -> Bridge {
    let op = encoder.env.terms.op(term);
    let (mut low, mut high) = (encoder.env.terms.arg(term, 0), encoder.env.terms.arg(term, 1));
    if matches!(op, Op::Ge | Op::Gt) {
        (low, high) = (high, low);
    }
    let (prop, strict) = (term.prop(), matches!(op, Op::Lt | Op::Gt));
    let reduced = reduce_with_indicators(encoder, low, high);
    let polynomial = &reduced.polynomial;
    if polynomial.monomials.is_empty() {
        let holds = polynomial.constant.is_negative() || !strict && polynomial.constant.is_zero();
        let unit = refute(encoder, &reduced, prop, !holds, None);
        return encoder.constant_bridge(holds, unit);
    }
    let monomials = polynomial.monomials.iter();
    let mut sum: SmallVec<[(Column, Int); 8]> = monomials
        .map(|(leaf, factor)| (leaf_column(encoder, *leaf), factor.numer().clone()))
        .collect();
    let atoms = &mut encoder.solvers.arithmetic.atoms;
    let (column, negated) = atoms.column(&mut sum);
    let bound = if negated { polynomial.constant.clone() } else { -&polynomial.constant };
    let meaning = reduced.uses.is_empty().then_some(prop ^ negated);
    let lit = atoms.at_most(column, bound, strict != negated, meaning, encoder.sat, encoder.env)
        ^ negated;
    encoder.set_role(lit.var(), Role::Atom(Arithmetic::CHANNEL));
    let meaning = encoder.sat.prop(lit);
    if meaning == prop {
        return Bridge::exact(lit);
    }
    let to_lit = refute(encoder, &reduced, prop, true, Some(meaning));
    let to_prop = refute(encoder, &reduced, prop, false, Some(!meaning));
    Bridge { lit, to_lit, to_prop }
}

/// The clause that holds `other`, a bound on the reduced polynomial, and says that the
/// comparison `prop` does not have `value`.
fn refute(
    encoder: &mut Encoder,
    reduced: &Reduced,
    prop: Prop,
    value: bool,
    other: Option<Prop>,
) -> Step {
    let weight = if value { Rational::ONE } else { Rational::MINUS_ONE };
    let other = other.map(|other| (other, reduced.scale.recip()));
    combine(encoder, reduced, [(prop ^ value, Rational::ONE)].into_iter().chain(other), &weight)
}
