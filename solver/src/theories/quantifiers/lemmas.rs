//! The two lemmas about a quantifier `q` with body `b`, as clauses.
//!
//! An instance is `¬q, b[terms]`. Skolemisation is `q, ¬b[witnesses]`, where the witnesses of `q` are
//! values that falsify its body if any do. Both are valid, and both steps are deferred, so neither
//! reaches the certificate unless a written step rests on it.

use super::relevancy::is_disjunction;
use crate::proof::Step;
use crate::stop::Stopped;
use crate::terms::{Prop, Term};
use crate::theories::Encoder;
use smallvec::{SmallVec, smallvec};
use sworn_format::Axiom;

/// Gives the body at `tuple`.
pub(super) fn add_instance(
    encoder: &mut Encoder,
    quantifier: Term,
    tuple: &[Term],
) -> Result<Prop, Stopped> {
    let body = encoder.env.terms.instantiate(quantifier, tuple);
    let (body, step) = (encoder.env.terms.prop(body), encoder.env.log.instance(quantifier, tuple));
    add_implication(encoder, quantifier.prop(), body, step)?;
    Ok(body)
}

/// Gives the body at the witnesses.
pub(super) fn add_witnesses(encoder: &mut Encoder, quantifier: Term) -> Result<Prop, Stopped> {
    let terms = &mut *encoder.env.terms;
    let tuple = terms.witnesses(quantifier);
    let body = terms.instantiate(quantifier, &tuple);
    let (body, step) = (terms.prop(body), encoder.env.log.axiom(quantifier, Axiom::Witness));
    add_implication(encoder, !quantifier.prop(), !body, step)?;
    Ok(body)
}

/// Adds the clause `¬guard, body`, with no gate for the conjunctions and disjunctions at the top.
fn add_implication(
    encoder: &mut Encoder,
    guard: Prop,
    body: Prop,
    step: Step,
) -> Result<(), Stopped> {
    encoder.take_in(body.term());
    let mut pending: SmallVec<[(Prop, Step); 8]> = smallvec![(body, step)];
    while let Some((prop, step)) = pending.pop() {
        let is_opened =
            !encoder.is_mapped(prop) && (prop == body || !encoder.is_shared(prop.term()));
        if is_opened && is_disjunction(encoder.env.terms, !prop) {
            for (conjunct, part) in encoder.parts(prop).into_iter().rev() {
                pending.push((conjunct, encoder.env.log.resolve([!guard, conjunct], [step, part])));
            }
        } else if is_opened && is_disjunction(encoder.env.terms, prop) {
            let flat = encoder.flatten(!prop);
            let clause: SmallVec<[Prop; 8]> =
                [guard].iter().chain(&flat.conjuncts).map(|&conjunct| !conjunct).collect();
            let steps = [step].into_iter().chain(encoder.assembly(&flat));
            let step = encoder.env.log.resolve(clause.iter().copied(), steps);
            encoder.add_clause(&clause, step)?;
        } else {
            encoder.add_clause(&[!guard, prop], step)?;
        }
    }
    encoder.define_leaves()
}
