//! Conversions between words and integers. A word's value is a sum with one `ite` for each bit, and
//! the word of an integer is the one whose value is the integer's remainder.

use super::order::add_comparator;
use crate::number::{Rational, Word};
use crate::stop::Stopped;
use crate::terms::{BvOp, Op, Sort, Term, Terms};
use crate::theories::Encoder;
use sworn_format::Axiom;

/// The constants of a sum take room quadratic in the width.
const MAX_WIDTH: u32 = 1 << 15;
/// The most earlier values that each is compared with, and their bits in all.
const MAX_PARTNERS: usize = 4;
const COMPARED_BITS: u32 = 256;

/// Adds the axiom of one conversion, and says whether one was waiting.
pub(super) fn define_next(encoder: &mut Encoder) -> Result<bool, Stopped> {
    let words = &mut encoder.solvers.bitvectors;
    let Some(&term) = words.rewriter.conversions().get(words.progress.conversions) else {
        return Ok(false);
    };
    words.progress.conversions += 1;
    let terms = &mut *encoder.env.terms;
    let arg = terms.arg(term, 0);
    let sides = match terms.op(term) {
        Op::Bv(BvOp::FromInt(width)) => {
            let modulus = power_of_two(terms, width);
            [terms.bv(BvOp::ToInt, &[term]), terms.app(Op::Mod, &[arg, modulus])]
        }
        _ if terms.width(arg) > MAX_WIDTH => {
            words.progress.is_incomplete = true;
            return Ok(true);
        }
        _ => [term, weighted_bits(terms, arg)],
    };
    let equality = terms.app(Op::Equal, &sides);
    let step = encoder.env.log.axiom(term, Axiom::Definition);
    encoder.take_in(equality);
    encoder.add_clause(&[equality.prop()], step)?;
    if encoder.env.terms.op(term) == Op::Bv(BvOp::ToInt) {
        compare_with_earlier(encoder, term)?;
    }
    Ok(true)
}

fn compare_with_earlier(encoder: &mut Encoder, value: Term) -> Result<(), Stopped> {
    let (words, terms) = (&encoder.solvers.bitvectors, &*encoder.env.terms);
    let width = terms.width(terms.arg(value, 0));
    let is_alike = |&other: &Term| {
        terms.op(other) == Op::Bv(BvOp::ToInt) && terms.width(terms.arg(other, 0)) == width
    };
    let earlier = words.rewriter.conversions()[..words.progress.conversions - 1].iter().rev();
    let count = (COMPARED_BITS / width) as usize;
    let others: Vec<Term> =
        earlier.copied().filter(is_alike).take(count.min(MAX_PARTNERS)).collect();
    others.into_iter().try_for_each(|other| add_comparator(encoder, [value, other]))
}

pub(super) fn weighted_bits(terms: &mut Terms, word: Term) -> Term {
    let zero = terms.number(Rational::ZERO, Sort::INT);
    let width = terms.width(word);
    let weighted = |place| {
        let (bit, weight) = (terms.bv(BvOp::Bit(place), &[word]), power_of_two(terms, place));
        terms.app(Op::Ite, &[bit, weight, zero])
    };
    let summands: Vec<Term> = (0..width).map(weighted).collect();
    terms.app(Op::Add, &summands)
}

fn power_of_two(terms: &mut Terms, exponent: u32) -> Term {
    terms.number(Word::power_of_two(exponent + 1, exponent).to_int().into(), Sort::INT)
}
