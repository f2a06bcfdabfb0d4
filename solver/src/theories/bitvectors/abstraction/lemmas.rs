//! The clauses that refine a hidden term. Each is an axiom, a congruence or a part of its circuit.

use super::is_abstracted;
use crate::encode::Bridge;
use crate::number::Word;
use crate::proof::{Claim, Rule, Step};
use crate::stop::Stopped;
use crate::terms::{BvOp, Op, Prop, Term, Terms};
use crate::theories::Encoder;
use crate::theories::bitvectors::blast::input_lit;
use crate::theories::bitvectors::encode_circuit;
use smallvec::SmallVec;
use sworn_format::Axiom;

pub(super) fn add_bound(encoder: &mut Encoder, term: Term) -> Result<(), Stopped> {
    let terms = &mut *encoder.env.terms;
    let [dividend, divisor] = [0, 1].map(|place| terms.arg(term, place));
    let zero = terms.word_constant(Word::zero(terms.width(term)));
    let by_zero = terms.app(Op::Equal, &[divisor, zero]).prop();
    let upper = match terms.op(term) {
        Op::Bv(BvOp::Urem) => terms.bv(BvOp::Ult, &[term, divisor]).prop(),
        _ => !terms.bv(BvOp::Ult, &[dividend, term]).prop(),
    };
    let step = encoder.env.log.axiom(term, Axiom::Upper);
    add_lemma(encoder, &[by_zero, upper], step)
}

pub(super) fn add_small_quotient(encoder: &mut Encoder, term: Term) -> Result<(), Stopped> {
    let clause = small_quotient(encoder.env.terms, term);
    let step = encoder.env.log.axiom(term, Axiom::Lower);
    add_lemma(encoder, &clause, step)
}

/// The clause of the axiom `lower` for a quotient or a remainder.
pub fn small_quotient(terms: &mut Terms, term: Term) -> [Prop; 2] {
    let args @ [dividend, divisor] = [0, 1].map(|place| terms.arg(term, place));
    let [is_less, difference] = [BvOp::Ult, BvOp::Sub].map(|op| terms.bv(op, &args));
    let rest = terms.app(Op::Ite, &[is_less, dividend, difference]);
    let [zero, one] = [0, 1].map(|value| terms.word_constant(Word::new(terms.width(term), value)));
    let value = match terms.op(term) {
        Op::Bv(BvOp::Urem) => rest,
        _ => terms.app(Op::Ite, &[is_less, zero, one]),
    };
    [!terms.bv(BvOp::Ult, &[rest, divisor]).prop(), terms.app(Op::Equal, &[term, value]).prop()]
}

/// The lemma that the term equals its operator on other arguments, if those equal its own. The
/// rewriter then simplifies the right side.
pub(super) fn add_congruence(
    encoder: &mut Encoder,
    term: Term,
    args: [Term; 2],
) -> Result<(), Stopped> {
    let terms = &mut *encoder.env.terms;
    let mut clause: SmallVec<[Prop; 3]> = SmallVec::new();
    for (own, other) in [0, 1].map(|place| (terms.arg(term, place), args[place])) {
        if own != other {
            clause.push(!terms.app(Op::Equal, &[own, other]).prop());
        }
    }
    let instance = terms.app(terms.op(term), &args);
    clause.push(terms.app(Op::Equal, &[term, instance]).prop());
    let claims: SmallVec<[Claim; 3]> = clause.iter().map(|&prop| Claim::Holds(prop)).collect();
    let step = encoder.env.log.infer(&claims, &[], Rule::Congruence(&[term, instance]));
    add_lemma(encoder, &clause, step)
}

/// Adds a clause whose atoms go to the circuit even if they would be hidden, so that the next
/// candidate cannot break it.
fn add_lemma(encoder: &mut Encoder, clause: &[Prop], step: Step) -> Result<(), Stopped> {
    let mut bridged: SmallVec<[(Prop, Bridge); 3]> = SmallVec::new();
    for &prop in clause {
        let bridge = match is_abstracted(encoder.env, prop.term()) {
            true => encode_circuit(encoder, prop.term())?.negated_if(prop.is_negated()),
            false => encoder.encode(prop).map(|_| encoder.bridge(prop))?,
        };
        bridged.push((prop, bridge));
    }
    encoder.add_bridged_clause(&bridged, step);
    Ok(())
}

/// Makes a bit of a hidden term agree with its circuit.
pub(super) fn tie_bit(encoder: &mut Encoder, term: Term, place: u32) -> Result<(), Stopped> {
    let bit = encoder.env.terms.bv(BvOp::Bit(place), &[term]);
    let own = Bridge::exact(input_lit(encoder, term, place));
    let circuit = encode_circuit(encoder, bit)?;
    let (bit, either) = (bit.prop(), encoder.env.log.resolve([bit.prop(), !bit.prop()], []));
    for negate in [false, true] {
        let clause =
            [(bit ^ negate, own.negated_if(negate)), (!bit ^ negate, circuit.negated_if(!negate))];
        encoder.add_bridged_clause(&clause, either);
    }
    Ok(())
}
