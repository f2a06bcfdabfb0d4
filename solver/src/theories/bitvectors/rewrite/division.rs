//! Rules for quotients and remainders.

use super::{Pass, Rewritten};
use crate::number::{Int, Word};
use crate::proof::{Claim, Rule};
use crate::terms::{BvOp, Op, Term};
use sworn_format::Axiom;

/// Proving a quotient to be a slice takes time quadratic in the width.
const MAX_DIVIDEND: u32 = 1024;

impl Pass<'_, '_> {
    /// Division by zero or by a power of two.
    pub(super) fn division(&mut self, term: Term) -> Option<Term> {
        let [dividend, divisor] = self.open(term);
        let terms = &*self.env.terms;
        let (width, is_quotient) = (terms.width(term), terms.op(term) == Op::Bv(BvOp::Udiv));
        let divisor = terms.word(divisor).filter(|_| width <= MAX_DIVIDEND)?;
        if divisor.is_zero() {
            return Some(if is_quotient {
                self.env.terms.word_constant(Word::ones(width))
            } else {
                dividend
            });
        }
        Some(match divisor.exact_log2()? {
            exponent if is_quotient => self.shift_down(dividend, exponent, false),
            0 => self.zeros(width),
            exponent => {
                let kept = self.slice(dividend, exponent - 1, 0);
                self.resize(kept, width)
            }
        })
    }

    /// A quotient times its divisor is the dividend less the remainder, which needs no multiplier.
    pub(super) fn multiplied_back(&mut self, product: Term) -> Option<Rewritten> {
        let terms = &mut *self.env.terms;
        let (Op::Bv(BvOp::Mul), &[a, b]) = (terms.op(product), terms.args(product)) else {
            return None;
        };
        let (quotient, divisor) = [(a, b), (b, a)].into_iter().find_map(|(factor, divisor)| {
            let is_hidden = terms.op(factor) == Op::Bv(BvOp::Opaque);
            let quotient = if is_hidden { terms.arg(factor, 0) } else { factor };
            (terms.op(quotient) == Op::Bv(BvOp::Udiv) && terms.arg(quotient, 1) == divisor)
                .then_some((quotient, divisor))
        })?;
        let args @ [dividend, _] = [terms.arg(quotient, 0), divisor];
        let (remainder, whole) =
            (terms.bv(BvOp::Urem, &args), terms.bv(BvOp::Mul, &[quotient, divisor]));
        let sum = terms.bv(BvOp::Add, &[whole, remainder]);
        let next = terms.bv(BvOp::Sub, &[dividend, remainder]);
        let premise =
            (Claim::Equal(dividend, sum), self.env.log.axiom(remainder, Axiom::Definition));
        let rule = Rule::Ring { multipliers: &[Int::ONE, Int::ONE], leaves: &args };
        let step = self.env.log.infer(&[Claim::Equal(product, next)], &[premise], rule);
        Some(Rewritten { term: next, step })
    }
}
