//! Frees what popped scopes have made, so that a conversation's memory follows what is in scope.
//!
//! Once the store has doubled while the assertions have not grown much, the live terms move to a new
//! one and the context is dropped. The doubling pays for encoding them again.

use super::Prover;
use crate::model::ModelRecorder;
use crate::terms::Collector;

/// Fewer new terms take too little memory to be worth the learned clauses.
const LEAST_GARBAGE: usize = 1 << 15;

/// The numbers of terms and of assertions at a time when little was garbage.
#[derive(Clone, Copy)]
pub(super) struct Baseline {
    terms: usize,
    assertions: usize,
}

impl Prover {
    /// Before a query or after a scope has closed: whether most terms are likely to be garbage.
    pub fn needs_collection(&mut self) -> bool {
        let now = Baseline { terms: self.terms.count(), assertions: self.stack.len() };
        match self.baseline {
            // Nothing is encoded or asserted, so a collection loses nothing.
            _ if self.context.is_none() && now.assertions == 0 => {
                now.terms > 2 * self.terms_kept + LEAST_GARBAGE
            }
            Some(then) if 2 * now.assertions <= 3 * then.assertions => {
                now.terms > 2 * then.terms + LEAST_GARBAGE
            }
            // Until a query has been encoded, the live terms are not all there.
            _ => {
                self.baseline = self.context.is_some().then_some(now);
                false
            }
        }
    }

    /// Moves the assertions to a new store. `keep` must do so for all other holders of terms.
    pub fn collect(&mut self, keep: impl FnOnce(&mut Collector)) {
        self.drop_context();
        self.earlier_stats.add("collections", 1);
        self.log.forget_clauses();
        self.log.forget_terms();
        (self.recorder, self.baseline) = (ModelRecorder::default(), None);
        let mut collector = Collector::new(std::mem::take(&mut self.terms));
        keep(&mut collector);
        self.stack.collect(&mut collector);
        self.terms = collector.finish();
        self.terms_kept = self.terms.count();
    }
}
