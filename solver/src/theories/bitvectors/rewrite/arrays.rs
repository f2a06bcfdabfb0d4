//! Eager read-over-write for arrays that words index (as in STP; Ganesh and Dill, 2007).
//!
//! A read of a `store` or of an `ite` becomes a choice between reads further down. That needs no
//! round of lemmas, but costs the product of reads and writes. So choices that stay undecided draw on
//! a budget, and what is left when that is spent goes to lemmas on demand.

use super::proofs::TRANSITIVITY;
use super::{Pass, Rewritten};
use crate::proof::Claim;
use crate::terms::{BvOp, Op, Term, Terms};
use sworn_format::Axiom;

/// The bits of index and element that all undecided choices may come to.
const MAX_READ_BITS: usize = 1 << 19;

/// A word without the constant that is added to it, if anything is left.
fn base_of(terms: &Terms, word: Term) -> Option<Term> {
    match (terms.op(word), terms.args(word)) {
        (Op::Bv(BvOp::Constant(_)), _) => None,
        (Op::Bv(BvOp::Add), &[base, offset]) if terms.word(offset).is_some() => Some(base),
        _ => Some(word),
    }
}

impl Pass<'_, '_> {
    pub(super) fn read(&mut self, read: Term) -> Option<Rewritten> {
        let terms = &*self.env.terms;
        let (array, index) = (terms.arg(read, 0), terms.arg(read, 1));
        if !terms.is_word(index) {
            return None;
        }
        match (terms.op(array), terms.args(array)) {
            (Op::ConstArray(_), &[element]) => Some(Rewritten {
                term: element,
                step: self.env.log.axiom(read, Axiom::ReadConstant),
            }),
            (Op::Store, &[_, written, element]) if written == index => Some(Rewritten {
                term: element,
                step: self.env.log.axiom(array, Axiom::ReadWritten),
            }),
            (Op::Store, &[_, written, _]) => {
                if terms.word(written).is_some() && terms.word(index).is_some() {
                    return Some(self.read_past_write(read));
                }
                let is_decided = base_of(terms, written) == base_of(terms, index);
                (is_decided || self.affords(read)).then(|| self.read_over_write(read))
            }
            (Op::Ite, _) => self.affords(read).then(|| self.read_over_choice(read)),
            _ => None,
        }
    }

    fn affords(&mut self, read: Term) -> bool {
        let terms = &*self.env.terms;
        let element = terms.sorts.width(terms.sort(read)).unwrap_or(1);
        self.state.read_bits += (element + terms.width(terms.arg(read, 1))) as usize;
        self.env.options.techniques.eager_reads && self.state.read_bits <= MAX_READ_BITS
    }

    /// For two different constant indices, which make up most of a memory.
    fn read_past_write(&mut self, read: Term) -> Rewritten {
        let (terms, log) = (&mut *self.env.terms, &mut *self.env.log);
        let (store, index) = (terms.arg(read, 0), terms.arg(read, 1));
        let older = terms.app(Op::Select, &[terms.arg(store, 0), index]);
        let is_hit = terms.app(Op::Equal, &[terms.arg(store, 1), index]);
        let claim = Claim::Equal(read, older);
        let premises = [
            (Claim::Holds(!is_hit.prop()), log.axiom(is_hit, Axiom::Evaluate)),
            (claim, log.axiom(read, Axiom::ReadOther)),
        ];
        Rewritten { term: older, step: log.infer(&[claim], &premises, TRANSITIVITY) }
    }

    fn read_over_write(&mut self, read: Term) -> Rewritten {
        let terms = &mut *self.env.terms;
        let (store, index) = (terms.arg(read, 0), terms.arg(read, 1));
        let [inner, written, element] = [0, 1, 2].map(|place| terms.arg(store, place));
        let (hit, older) =
            (terms.app(Op::Select, &[store, written]), terms.app(Op::Select, &[inner, index]));
        let is_hit = terms.app(Op::Equal, &[written, index]);
        let next = terms.app(Op::Ite, &[is_hit, element, older]);
        let yes = (Claim::Equal(hit, element), self.env.log.axiom(store, Axiom::ReadWritten));
        let no = (Claim::Equal(read, older), self.env.log.axiom(read, Axiom::ReadOther));
        let [yes, no] = [[yes, self.branch(next, true)], [no, self.branch(next, false)]];
        self.by_cases([read, next], is_hit.prop(), [(&yes, &[read, hit]), (&no, &[])])
    }

    fn read_over_choice(&mut self, read: Term) -> Rewritten {
        let terms = &mut *self.env.terms;
        let (choice, index) = (terms.arg(read, 0), terms.arg(read, 1));
        let reads = [1, 2].map(|place| terms.app(Op::Select, &[terms.arg(choice, place), index]));
        let condition = terms.arg(choice, 0);
        let (next, guard) =
            (terms.app(Op::Ite, &[condition, reads[0], reads[1]]), terms.prop(condition));
        let [yes, no] =
            [true, false].map(|taken| [choice, next].map(|ite| self.branch(ite, taken)));
        self.by_cases([read, next], guard, [(&yes, &[read, reads[0]]), (&no, &[read, reads[1]])])
    }
}
