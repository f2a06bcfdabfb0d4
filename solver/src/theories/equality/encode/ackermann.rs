//! Ackermann's reduction: a clause for each two applications of a function, which says that equal
//! arguments give equal results.
//!
//! Equalities of numbers then go to arithmetic alone, so functions over difference logic become
//! difference logic. The closure still has the applications, and covers the pairs that are left out.

use crate::proof::Witness;
use crate::stop::Stopped;
use crate::terms::{Op, Term};
use crate::theories::Encoder;
use crate::theories::equality::Node;

/// The most older applications that one is paired with.
const MAX_PARTNERS: usize = 256;

pub(super) fn reduce_application(
    encoder: &mut Encoder,
    node: Node,
    term: Term,
) -> Result<(), Stopped> {
    let op = encoder.env.terms.op(term);
    let older = encoder.solvers.equality.terms().take_while(|&(other, _)| other < node);
    let partners = older.map(|(_, other)| other).filter(|&other| encoder.env.terms.op(other) == op);
    for partner in partners.take(MAX_PARTNERS).collect::<Vec<_>>() {
        let terms = &mut *encoder.env.terms;
        let args = terms.args(partner).iter().zip(terms.args(term));
        let pairs: Vec<[Term; 2]> = args.filter(|(a, b)| a != b).map(|(&a, &b)| [a, b]).collect();
        let mut clause: Vec<_> =
            pairs.iter().map(|pair| !terms.app(Op::Equal, pair).prop()).collect();
        clause.push(terms.app(Op::Equal, &[partner, term]).prop());
        let step =
            encoder.env.log.lemma(clause.iter().copied(), Witness::Congruence(&[partner, term]));
        encoder.add_clause(&clause, step)?;
    }
    Ok(())
}
