//! Ackermann's reduction: a clause for each two applications of a function, which says that equal
//! arguments give equal results.
//!
//! Equalities of numbers then go to arithmetic alone, so functions over difference logic become
//! difference logic. The closure still has the applications, and covers the pairs that are left out.

use super::Encoder;
use crate::proof::Witness;
use crate::search::equality::Node;
use crate::stop::Stopped;
use crate::terms::{Op, Term};

/// The most older applications that one is paired with.
const MAX_PARTNERS: usize = 256;

impl Encoder<'_, '_> {
    pub(super) fn reduce_application(&mut self, node: Node, term: Term) -> Result<(), Stopped> {
        let op = self.env.terms.op(term);
        let older = self.solvers.equality.terms().take_while(|&(other, _)| other < node);
        let partners =
            older.map(|(_, other)| other).filter(|&other| self.env.terms.op(other) == op);
        for partner in partners.take(MAX_PARTNERS).collect::<Vec<_>>() {
            let terms = &mut *self.env.terms;
            let args = terms.args(partner).iter().zip(terms.args(term));
            let pairs: Vec<[Term; 2]> =
                args.filter(|(a, b)| a != b).map(|(&a, &b)| [a, b]).collect();
            let mut clause: Vec<_> =
                pairs.iter().map(|pair| !terms.app(Op::Equal, pair).prop()).collect();
            clause.push(terms.app(Op::Equal, &[partner, term]).prop());
            let step =
                self.env.log.lemma(clause.iter().copied(), Witness::Congruence(&[partner, term]));
            self.add_clause(&clause, step)?;
        }
        Ok(())
    }
}
