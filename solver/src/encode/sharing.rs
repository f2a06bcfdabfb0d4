//! Finds the terms with more than one parent. Flattening stops at those, so it copies nothing.

use crate::terms::{Op, Term, TermTable, Terms};

#[derive(Default)]
pub(super) struct Sharing {
    /// For each term seen, whether it was seen twice.
    shared: TermTable<bool>,
    pending: Vec<Term>,
}

impl Sharing {
    pub(super) fn count(&mut self, terms: &Terms, root: Term) {
        self.pending.push(root);
        while let Some(term) = self.pending.pop() {
            let term = terms.prop(term).term();
            let seen = self.shared.contains(term);
            self.shared.insert(term, seen);
            // The inside of a binder is never encoded.
            if !seen && !matches!(terms.op(term), Op::Forall | Op::Witness(_)) {
                self.pending.extend(terms.args(term));
            }
        }
    }

    #[inline]
    pub(super) fn is_shared(&self, term: Term) -> bool {
        self.shared.get(term) != Some(false)
    }
}
