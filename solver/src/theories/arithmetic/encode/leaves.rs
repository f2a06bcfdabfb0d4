//! Purification: each numeric leaf gets a column, and an interpreted one gets the axioms that pin it
//! down.

use super::comparison::comparison_bridge;
use super::ite_cases::{conditions_of, table_of};
use crate::encode::Fact;
use crate::number::Rational;
use crate::proof::Step;
use crate::stop::Stopped;
use crate::terms::{Op, Prop, Sort, Term};
use crate::theories::Encoder;
use crate::theories::arithmetic::Column;
use crate::theories::equality::node_of;
use sworn_format::Axiom;

#[inline]
pub(super) fn leaf_column(encoder: &mut Encoder, leaf: Term) -> Column {
    let atoms = &mut encoder.solvers.arithmetic.atoms;
    atoms.find_leaf(leaf).unwrap_or_else(|| {
        if !encoder.env.terms.args(leaf).is_empty() {
            encoder.solvers.arithmetic.encoding.undefined.push(leaf);
        }
        atoms.add_leaf(encoder.env.terms, leaf)
    })
}

fn define_ite(encoder: &mut Encoder, ite: Term) -> Result<(), Stopped> {
    conditions_of(encoder, ite)
        .into_iter()
        .try_for_each(|condition| encoder.encode(condition).map(drop))?;
    let table = table_of(encoder, ite);
    // These comparisons give the column its value, so they must not be lifted.
    for case in table.constants.iter().chain(&table.others) {
        for (bound, part) in encoder.parts(case.equality) {
            let step = encoder.env.log.resolve([!case.guard, bound], [case.step, part]);
            add_column_bound(encoder, Some(case.guard), bound, step)?;
        }
    }
    let count = table.constants.len();
    // No guard is left in the empty window at either end, so the term is beyond that window.
    for empty in [count..count, 0..0].iter().filter(|_| table.others.is_empty()) {
        for bound in table.ladders.ends(empty).into_iter().flatten() {
            let step = encoder.env.log.resolve([bound], table.ladders.confine(empty));
            add_column_bound(encoder, None, bound, step)?;
        }
    }
    Ok(())
}

/// Asserts an equation with its sides as they are, even if one is an `ite`.
pub fn assert_as_columns(encoder: &mut Encoder, equation: Fact) -> Result<(), Stopped> {
    for (bound, part) in encoder.parts(equation.prop) {
        let step = encoder.env.log.strengthen([bound], [equation.step], part);
        add_column_bound(encoder, None, bound, step)?;
    }
    Ok(())
}

/// Adds the clause `¬guard, bound`, with the bound as an atom of arithmetic even if it is mapped
/// to something else.
fn add_column_bound(
    encoder: &mut Encoder,
    guard: Option<Prop>,
    bound: Prop,
    step: Step,
) -> Result<(), Stopped> {
    let unless = !guard.unwrap_or(Prop::TRUE);
    let bridge = comparison_bridge(encoder, bound.term());
    let lits = [encoder.encode(unless)?, bridge.lit];
    let meanings = lits.map(|lit| encoder.sat.prop(lit));
    let bridges = encoder
        .step_to_lit(unless)
        .into_iter()
        .chain((meanings[1] != bound).then_some(bridge.to_lit));
    let step = encoder.env.log.resolve(meanings, bridges.chain([step]));
    lits.into_iter().for_each(|lit| encoder.require(lit));
    encoder.sat.add_clause(&lits, step, encoder.env);
    Ok(())
}

/// A quotient is pinned down by the axioms of its remainder.
fn define_quotient(encoder: &mut Encoder, quotient: Term) {
    let args = [0, 1].map(|index| encoder.env.terms.arg(quotient, index));
    let modulus = encoder.env.terms.app(Op::Mod, &args);
    leaf_column(encoder, modulus);
}

fn define_modulus(encoder: &mut Encoder, modulus: Term) -> Result<(), Stopped> {
    let terms = &mut encoder.env.terms;
    let [dividend, divisor] = [0, 1].map(|index| terms.arg(modulus, index));
    let quotient = terms.app(Op::Div, &[dividend, divisor]);
    let multiple = terms.app(Op::Mul, &[divisor, quotient]);
    let body = terms.app(Op::Sub, &[dividend, multiple]);
    let magnitude = terms.app(Op::Abs, &[divisor]);
    let range =
        [terms.compare(Op::Ge, modulus, Rational::ZERO), terms.app(Op::Lt, &[modulus, magnitude])];
    let definition = encoder.definition_axiom(modulus, body);
    encoder.assert_equation(definition)?;
    add_range(encoder, modulus, range)
}

/// `abs` and `rem` are a value or its negation, by the sign of their last argument.
fn define_by_sign(encoder: &mut Encoder, term: Term) -> Result<(), Stopped> {
    let terms = &mut encoder.env.terms;
    let args = terms.args(term).to_vec();
    let value = if terms.op(term) == Op::Abs { args[0] } else { terms.app(Op::Mod, &args) };
    let condition = terms.compare(Op::Ge, args[args.len() - 1], Rational::ZERO);
    let negation = terms.app(Op::Sub, &[value]);
    let body = terms.app(Op::Ite, &[condition, value, negation]);
    let definition = encoder.definition_axiom(term, body);
    encoder.assert_equation(definition)
}

fn define_floor(encoder: &mut Encoder, floor: Term) -> Result<(), Stopped> {
    let terms = &mut encoder.env.terms;
    let (real, arg) = (terms.app(Op::ToReal, &[floor]), terms.arg(floor, 0));
    let one = terms.number(Rational::ONE, terms.sort(real));
    let next = terms.app(Op::Add, &[real, one]);
    let range = [terms.app(Op::Gt, &[next, arg]), terms.app(Op::Le, &[real, arg])];
    add_range(encoder, floor, range)
}

fn add_range(encoder: &mut Encoder, term: Term, [lower, upper]: [Term; 2]) -> Result<(), Stopped> {
    for (bound, axiom) in [(lower, Axiom::Lower), (upper, Axiom::Upper)] {
        let step = encoder.env.log.axiom(term, axiom);
        encoder.add_clause(&[bound.prop()], step)?;
    }
    Ok(())
}

/// Adds the axioms of a leaf that has arguments.
pub fn define_column(encoder: &mut Encoder, leaf: Term) -> Result<(), Stopped> {
    let terms = &encoder.env.terms;
    match terms.op(leaf) {
        Op::Ite => define_ite(encoder, leaf)?,
        Op::Div if !terms.divides_by_zero(leaf) => define_quotient(encoder, leaf),
        Op::Mod if !terms.divides_by_zero(leaf) => define_modulus(encoder, leaf)?,
        Op::Abs | Op::Rem => define_by_sign(encoder, leaf)?,
        Op::ToInt => define_floor(encoder, leaf)?,
        _ => _ = node_of(encoder, leaf),
    }
    Ok(())
}

/// The definition axiom of `is_int` or `divisible`.
pub(super) fn define_predicate(encoder: &mut Encoder, term: Term) -> Fact {
    let terms = &mut encoder.env.terms;
    let arg = terms.arg(term, 0);
    let sides = if let Op::Divisible(divisor) = terms.op(term) {
        [terms.app(Op::Mod, &[arg, divisor]), terms.number(Rational::ZERO, Sort::INT)]
    } else {
        let floor = terms.app(Op::ToInt, &[arg]);
        [terms.app(Op::ToReal, &[floor]), arg]
    };
    let body = terms.app(Op::Equal, &sides);
    encoder.definition_axiom(term, body)
}
