//! Instances of the axioms of arrays: McCarthy's read over write, and extensionality.

use crate::stop::Stopped;
use crate::terms::{Op, Term};
use crate::theories::Encoder;
use crate::theories::equality::equality_of;
use sworn_format::Axiom;

pub(super) fn define_store(encoder: &mut Encoder, store: Term) -> Result<(), Stopped> {
    let [index, element] = [1, 2].map(|place| encoder.env.terms.arg(store, place));
    let read = encoder.env.terms.app(Op::Select, &[store, index]);
    let step = encoder.env.log.axiom(store, Axiom::ReadWritten);
    let written = equality_of(encoder, [read, element])?;
    encoder.add_bridged_clause(&[written], step);
    Ok(())
}

pub(super) fn add_extensionality(encoder: &mut Encoder, arrays: [Term; 2]) -> Result<(), Stopped> {
    let index = encoder.env.terms.app(Op::Diff, &arrays);
    let reads = arrays.map(|array| encoder.env.terms.app(Op::Select, &[array, index]));
    let (whole, (prop, bridge)) = (equality_of(encoder, arrays)?, equality_of(encoder, reads)?);
    let step = encoder.env.log.axiom(whole.0.term(), Axiom::Extensionality);
    encoder.add_bridged_clause(&[whole, (!prop, bridge.negated_if(true))], step);
    Ok(())
}

pub(super) fn add_read(encoder: &mut Encoder, array: Term, index: Term) -> Result<(), Stopped> {
    let terms = &mut encoder.env.terms;
    let (read, inner) = (terms.app(Op::Select, &[array, index]), terms.arg(array, 0));
    let (clause, axiom) = if terms.op(array) == Op::Store {
        let (written, older) = (terms.arg(array, 1), terms.app(Op::Select, &[inner, index]));
        (
            vec![equality_of(encoder, [written, index])?, equality_of(encoder, [read, older])?],
            Axiom::ReadOther,
        )
    } else {
        (vec![equality_of(encoder, [read, inner])?], Axiom::ReadConstant)
    };
    let step = encoder.env.log.axiom(read, axiom);
    encoder.add_bridged_clause(&clause, step);
    Ok(())
}
