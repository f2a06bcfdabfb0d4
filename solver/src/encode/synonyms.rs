//! Tells the congruence closure that two sums are the same, as `(n - 1) - 1` and `n - 2` are. Otherwise
//! each such pair would cost a candidate model.

use super::Encoder;
use crate::stop::Stopped;
use crate::terms::{Polynomial, Sort, Term};
use rustc_hash::FxHashMap;

/// For each polynomial, a term that has it. That term's node may have gone with its scope.
pub(super) type Synonyms = FxHashMap<(Polynomial, Sort), Term>;

impl Encoder<'_, '_> {
    /// `term` has a node, and an arithmetic operator.
    pub(super) fn equate_with_synonym(&mut self, term: Term) -> Result<(), Stopped> {
        let polynomial = self.encoding.lineariser.difference(self.env.terms, term, None);
        let known =
            self.encoding.synonyms.entry((polynomial, self.env.terms.sort(term))).or_insert(term);
        if self.solvers.equality.find(*known).is_none() {
            *known = term;
        }
        match *known {
            other if other != term => self.add_interface_equality([other, term]),
            _ => Ok(()),
        }
    }
}
