//! The axioms of bit-vectors.

use super::equal;
use crate::number::{Int, Word};
use crate::terms::{BvOp, Op, Prop, Sort, Term, Terms};
use crate::theories::bitvectors::small_quotient;
use sworn_format::Axiom;

pub fn clause(terms: &mut Terms, t: Term, op: BvOp, axiom: Axiom) -> Option<Vec<Prop>> {
    let args = terms.args(t).to_vec();
    let (a0, a1) = (*args.first()?, *args.last()?);
    let below = |terms: &mut Terms, a, b| terms.bv(BvOp::Ult, &[a, b]).prop();
    Some(match (axiom, op) {
        (Axiom::Definition, BvOp::Opaque) => vec![equal(terms, t, a0)],
        (Axiom::Definition, BvOp::Urem) => {
            let quotient = terms.bv(BvOp::Udiv, &args);
            let multiple = terms.bv(BvOp::Mul, &[quotient, a1]);
            let sum = terms.bv(BvOp::Add, &[multiple, t]);
            vec![equal(terms, a0, sum)]
        }
        (Axiom::Definition, BvOp::ToInt) => {
            let (zero, width) = (terms.number(0.into(), Sort::INT), terms.width(a0));
            let weigh = |index| {
                let branches =
                    [terms.bv(BvOp::Bit(index), &[a0]), power_of_two(terms, index), zero];
                terms.app(Op::Ite, &branches)
            };
            let weights: Vec<Term> = (0..width).map(weigh).collect();
            let sum = terms.app(Op::Add, &weights);
            vec![equal(terms, t, sum)]
        }
        (Axiom::Definition, BvOp::FromInt(width)) => {
            let (value, modulus) = (terms.bv(BvOp::ToInt, &[t]), power_of_two(terms, width));
            let remainder = terms.app(Op::Mod, &[a0, modulus]);
            vec![equal(terms, value, remainder)]
        }
        (Axiom::Upper, BvOp::Urem | BvOp::Udiv) => {
            let zero = terms.word_constant(Word::zero(terms.width(t)));
            let bound = if op == BvOp::Urem { below(terms, t, a1) } else { !below(terms, a0, t) };
            vec![equal(terms, a1, zero), bound]
        }
        (Axiom::Lower, BvOp::Urem | BvOp::Udiv) => small_quotient(terms, t).to_vec(),
        _ => return None,
    })
}

fn power_of_two(terms: &mut Terms, exponent: u32) -> Term {
    let power: Int = Word::power_of_two(exponent + 1, exponent).to_int();
    terms.number(power.into(), Sort::INT)
}

/// The literal that gives the value of an operator on constants.
pub fn evaluation(terms: &mut Terms, t: Term) -> Option<Prop> {
    let args = terms.args(t);
    let words: Option<Vec<&Word>> = args.iter().map(|&arg| terms.word(arg)).collect();
    let value = match terms.op(t) {
        Op::Equal => {
            let same = (args[0] == args[1])
                || words.is_none() && terms.constant(args[0])? == terms.constant(args[1])?;
            return Some(t.prop() ^ !same);
        }
        Op::Bv(op) if terms.sort(t) == Sort::BOOL => return Some(t.prop() ^ !op.test(&words?)?),
        Op::Bv(BvOp::ToInt) => terms.number(words?[0].to_int().into(), Sort::INT),
        Op::Bv(BvOp::FromInt(width)) => {
            terms.word_constant(Word::from_int(width, &terms.constant(args[0])?.floor()))
        }
        Op::Bv(op) => terms.word_constant(op.fold(&words?)?),
        _ => return None,
    };
    Some(equal(terms, t, value))
}
