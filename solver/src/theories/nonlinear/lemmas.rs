//! The linear lemmas about products, and their proofs.
//!
//! All the inequalities are the rule of signs on some `u * v` that, as a polynomial, is a linear term
//! `r` over the products at hand. The sign axiom speaks of `u * v`, the ring rule equates that with
//! `r`, and congruence carries the conclusion over, so `u * v` itself is never encoded.

use super::normal_form::identity;
use crate::number::Rational;
use crate::proof::Witness;
use crate::stop::Stopped;
use crate::terms::{Op, Term, Terms};
use crate::theories::Encoder;
use crate::theories::combination::add_interface_equality;
use sworn_format::Axiom;

pub enum Lemma {
    /// The tangent plane of `a * b` at `(c, d)`: the sign of `(a - c) * (b - d)`, and `a * b` where
    /// either factor has that value. At the origin these are the rules of signs and of zero.
    Tangent { product: Term, point: [Rational; 2] },
    /// For `x * z` and `y * z`, the sign of `(x - y) * z`.
    Monotonicity { products: [Term; 2], others: [Term; 2], shared: Term },
    /// Two factors have one value, and the closure should decide whether they are equal.
    Congruence([Term; 2]),
}

impl Lemma {
    /// The SAT core is at the root.
    pub fn add(self, encoder: &mut Encoder) -> Result<(), Stopped> {
        encoder.solvers.nonlinear.lemmas += 1;
        match self {
            Lemma::Tangent { product, point } => add_tangent(encoder, product, point)?,
            Lemma::Monotonicity { products, others, shared } => {
                let [gap, result] =
                    [others, products].map(|it| encoder.env.terms.app(Op::Sub, &it));
                add_signs(encoder, [gap, shared], result, &[others[0], others[1], shared])?;
            }
            Lemma::Congruence(sides) => add_interface_equality(encoder, sides)?,
        }
        encoder.define_leaves()
    }
}

fn add_tangent(encoder: &mut Encoder, product: Term, point: [Rational; 2]) -> Result<(), Stopped> {
    let terms = &mut *encoder.env.terms;
    let sort = terms.sort(product);
    let [a, b] = [0, 1].map(|index| terms.arg(product, index));
    let [c, d] = point.map(|value| terms.number(value, sort));
    let [at_c, at_d, at_both] = [[c, b], [a, d], [c, d]].map(|pair| terms.app(Op::Mul, &pair));
    let shifted = [[a, c], [b, d]].map(|pair| terms.app(Op::Sub, &pair));
    let above = terms.app(Op::Sub, &[product, at_c, at_d]);
    let result = terms.app(Op::Add, &[above, at_both]);
    add_signs(encoder, shifted, result, &[a, b])?;
    for (premise, conclusion) in [([a, c], [product, at_c]), ([b, d], [product, at_d])] {
        add_interface_equality(encoder, premise)?;
        add_interface_equality(encoder, conclusion)?;
        let [known, equal] =
            [premise, conclusion].map(|sides| encoder.env.terms.app(Op::Equal, &sides).prop());
        let step = encoder.env.log.lemma([!known, equal], Witness::Congruence(&conclusion));
        encoder.add_clause(&[!known, equal], step)?;
    }
    Ok(())
}

/// The rule of signs for `factors`, whose product is `result` when `leaves` are not opened.
fn add_signs(
    encoder: &mut Encoder,
    factors: [Term; 2],
    result: Term,
    leaves: &[Term],
) -> Result<(), Stopped> {
    let product = encoder.env.terms.app(Op::Mul, &factors);
    let equality = encoder.env.terms.app(Op::Equal, &[product, result]);
    let is_same = identity(encoder, equality, leaves);
    for (u, v) in [(true, true), (true, false), (false, true), (false, false)] {
        let (terms, log) = (&mut *encoder.env.terms, &mut *encoder.env.log);
        let signed = [product, result].map(|term| has_sign(terms, term, u == v));
        let [first, second] = [(factors[0], u), (factors[1], v)]
            .map(|(factor, positive)| has_sign(terms, factor, positive).prop());
        let carried = [!equality.prop(), !signed[0].prop(), signed[1].prop()];
        let carried = log.lemma(carried, Witness::Congruence(&signed));
        let (clause, axiom) =
            ([!first, !second, signed[1].prop()], log.axiom(product, Axiom::Sign(u, v)));
        let step = log.resolve(clause, [is_same, axiom, carried]);
        encoder.add_clause(&clause, step)?;
    }
    Ok(())
}

fn has_sign(terms: &mut Terms, term: Term, positive: bool) -> Term {
    terms.compare(if positive { Op::Gt } else { Op::Lt }, term, Rational::ZERO)
}
