//! Commutativity, associativity and distribution: each product is equated with its expansion into
//! monomials, whose factors are sorted and nested to the left. The ring rule checks the identity.

use crate::number::{Int, Rational};
use crate::proof::{Claim, Rule, Step};
use crate::stop::Stopped;
use crate::terms::{Op, Sort, Term, Terms};
use crate::theories::Encoder;
use crate::theories::combination::add_interface_equality;
use std::collections::BTreeMap;

/// The most subterms that one expansion opens, and the most monomials at any point of it.
const MAX_OPENED: usize = 64;
const MAX_MONOMIALS: usize = 64;

/// Each monomial is its sorted factors.
type Polynomial = BTreeMap<Vec<Term>, Rational>;

pub(super) fn equate(encoder: &mut Encoder, product: Term) -> Result<(), Stopped> {
    let terms = &mut *encoder.env.terms;
    let sort = terms.sort(product);
    let (normal, leaves) = match expand(terms, product, &mut { MAX_OPENED }) {
        Some(polynomial) => (write(terms, &polynomial, sort), Vec::new()),
        None => {
            let mut factors = terms.args(product).to_vec();
            factors.sort_unstable();
            (multiply_out(terms, &factors), factors)
        }
    };
    if normal == product {
        return Ok(());
    }
    add_interface_equality(encoder, [product, normal])?;
    let equality = encoder.env.terms.app(Op::Equal, &[product, normal]);
    let step = identity(encoder, equality, &leaves);
    encoder.add_clause(&[equality.prop()], step)
}

/// The unit of an equality whose sides are one polynomial, where `leaves` are not opened.
pub(super) fn identity(encoder: &mut Encoder, equality: Term, leaves: &[Term]) -> Step {
    // A leaf that is built from another may also be one of the terms that the identity opens.
    let terms = &*encoder.env.terms;
    let is_plain = |leaf: &Term| !terms.args(*leaf).iter().any(|arg| leaves.contains(arg));
    let leaves: Vec<Term> = leaves.iter().copied().filter(is_plain).collect();
    let rule = Rule::Ring { multipliers: &[Int::ONE], leaves: &leaves };
    encoder.env.log.infer(&[Claim::Holds(equality.prop())], &[], rule)
}

/// `None` past the limits. `budget` bounds the depth of the calls too.
fn expand(terms: &Terms, term: Term, budget: &mut usize) -> Option<Polynomial> {
    let op = terms.op(term);
    if let Some(value) = terms.constant(term) {
        return Some([(Vec::new(), value.clone())].into());
    } else if !matches!(op, Op::Add | Op::Sub | Op::Mul | Op::ToReal) {
        return Some([(vec![term], Rational::ONE)].into());
    }
    *budget = budget.checked_sub(1)?;
    let args = terms.args(term);
    let mut result = Polynomial::new();
    for (place, &arg) in args.iter().enumerate() {
        let part = expand(terms, arg, budget)?;
        if op == Op::Mul && place > 0 {
            for (left, factor) in std::mem::take(&mut result) {
                for (right, other) in &part {
                    let mut monomial = [&left[..], right].concat();
                    monomial.sort_unstable();
                    *result.entry(monomial).or_insert(Rational::ZERO) += &(&factor * other);
                }
            }
        } else {
            let is_subtracted = op == Op::Sub && (place > 0 || args.len() == 1);
            for (monomial, factor) in part {
                let factor = if is_subtracted { -factor } else { factor };
                *result.entry(monomial).or_insert(Rational::ZERO) += &factor;
            }
        }
        result.retain(|_, factor| !factor.is_zero());
        if result.len() > MAX_MONOMIALS || result.keys().any(|it| it.len() > MAX_OPENED) {
            return None;
        }
    }
    Some(result)
}

fn write(terms: &mut Terms, polynomial: &Polynomial, sort: Sort) -> Term {
    let mut summands = Vec::new();
    for (factors, coefficient) in polynomial {
        let number = terms.number(coefficient.clone(), sort);
        if factors.is_empty() {
            summands.push(number);
            continue;
        }
        let mut monomial = multiply_out(terms, factors);
        if sort == Sort::REAL {
            monomial = terms.coerce_to_real(monomial);
        }
        let is_bare = *coefficient == Rational::ONE;
        summands.push(if is_bare { monomial } else { terms.app(Op::Mul, &[number, monomial]) });
    }
    match summands[..] {
        [] => terms.number(Rational::ZERO, sort),
        [only] => only,
        _ => terms.app(Op::Add, &summands),
    }
}

/// The product of one or more factors, nested to the left. It is `Int` as far as they are.
fn multiply_out(terms: &mut Terms, factors: &[Term]) -> Term {
    factors[1..].iter().fold(factors[0], |product, &factor| {
        let mut pair = [product, factor];
        if terms.sort(product) != terms.sort(factor) {
            pair = pair.map(|term| terms.coerce_to_real(term));
        }
        terms.app(Op::Mul, &pair)
    })
}
