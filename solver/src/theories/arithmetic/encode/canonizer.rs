//! A canonizer in the sense of Shostak (1984): tells the congruence closure that two sums are the
//! same, as `(n - 1) - 1` and `n - 2` are. Otherwise each such pair would cost a candidate model.
//!
//! The pair gets an interface equality, whose bounds are constant and so make it true.

use crate::stop::Stopped;
use crate::terms::{Polynomial, Sort, Term};
use crate::theories::Encoder;
use crate::theories::combination::add_interface_equality;
use rustc_hash::FxHashMap;

/// For each polynomial, a term that has it. That term's node may have gone with its scope.
pub(super) type Synonyms = FxHashMap<(Polynomial, Sort), Term>;

/// `term` has a node, and an arithmetic operator.
pub(super) fn equate_with_synonym(encoder: &mut Encoder, term: Term) -> Result<(), Stopped> {
    let polynomial =
        encoder.solvers.arithmetic.encoding.lineariser.difference(encoder.env.terms, term, None);
    let known = encoder
        .solvers
        .arithmetic
        .encoding
        .synonyms
        .entry((polynomial, encoder.env.terms.sort(term)))
        .or_insert(term);
    if encoder.solvers.equality.find(*known).is_none() {
        *known = term;
    }
    match *known {
        other if other != term => add_interface_equality(encoder, [other, term]),
        _ => Ok(()),
    }
}
