//! Conversions between words and integers. A word's value is a sum with one `ite` for each bit, and
//! the word of an integer is the one whose value is the integer's remainder.

use crate::number::{Rational, Word};
use crate::stop::Stopped;
use crate::terms::{BvOp, Op, Sort, Term, Terms};
use crate::theories::Encoder;
use sworn_format::Axiom;

/// The constants of a sum take room quadratic in the width.
const MAX_WIDTH: u32 = 1 << 15;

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
    Ok(true)
}

fn weighted_bits(terms: &mut Terms, word: Term) -> Term {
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
