//! Interface equalities between words. The congruence closure and the circuit each have a literal for
//! one, and two clauses make those agree.

use super::encode_circuit;
use crate::stop::Stopped;
use crate::theories::Encoder;
use crate::theories::equality::{Node, equality_of};

/// Ties the equality of two nodes to their bits, and says whether they are words.
pub(super) fn tie(encoder: &mut Encoder, nodes: [Node; 2]) -> Result<bool, Stopped> {
    let sides = nodes.map(|node| encoder.solvers.equality.term(node));
    if !encoder.env.terms.is_word(sides[0]) {
        return Ok(false);
    }
    let (equal, atom) = equality_of(encoder, sides)?;
    let circuit = encode_circuit(encoder, equal.term())?;
    let either = encoder.env.log.resolve([equal, !equal], []);
    for negate in [false, true] {
        let clause = [
            (equal ^ negate, atom.negated_if(negate)),
            (!equal ^ negate, circuit.negated_if(!negate)),
        ];
        encoder.add_bridged_clause(&clause, either);
    }
    encoder.require_both(atom.lit);
    encoder.require_both(circuit.lit);
    encoder.sat.prefer(atom.lit);
    Ok(true)
}
