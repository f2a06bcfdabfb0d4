//! Division by a term that is not constant. Unless the divisor is zero, the axioms pin the result
//! down by a product.

use crate::number::Rational;
use crate::stop::Stopped;
use crate::terms::{Op, Term};
use crate::theories::Encoder;
use crate::theories::combination::add_interface_equality;
use crate::theories::equality::node_of;
use sworn_format::Axiom;

pub(super) fn define(encoder: &mut Encoder, term: Term) -> Result<(), Stopped> {
    let terms = &mut *encoder.env.terms;
    let [dividend, divisor] = [0, 1].map(|index| terms.arg(term, index));
    let zero = terms.number(Rational::ZERO, terms.sort(divisor));
    let mut range = Vec::new();
    let sides = match terms.op(term) {
        Op::Div => {
            let modulus = terms.app(Op::Mod, &[dividend, divisor]);
            node_of(encoder, modulus);
            return Ok(());
        }
        Op::Mod => {
            let quotient = terms.app(Op::Div, &[dividend, divisor]);
            let multiple = terms.app(Op::Mul, &[divisor, quotient]);
            let magnitude = terms.app(Op::Abs, &[divisor]);
            range.push((terms.app(Op::Ge, &[term, zero]), Axiom::Lower));
            range.push((terms.app(Op::Lt, &[term, magnitude]), Axiom::Upper));
            [term, terms.app(Op::Sub, &[dividend, multiple])]
        }
        _ => [terms.app(Op::Mul, &[divisor, term]), dividend],
    };
    let [is_zero, definition] = [[divisor, zero], sides].map(|sides| terms.app(Op::Equal, &sides));
    add_interface_equality(encoder, [divisor, zero])?;
    add_interface_equality(encoder, sides)?;
    for (claim, axiom) in range.into_iter().chain([(definition, Axiom::Definition)]) {
        let step = encoder.env.log.axiom(term, axiom);
        encoder.add_clause(&[is_zero.prop(), claim.prop()], step)?;
    }
    Ok(())
}
