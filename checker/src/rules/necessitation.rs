//! The `necessitation` rule. A valid clause holds in every world, so in every successor: where
//! all the `ai` hold in the successors, `b` does.

use super::Proof;
use crate::error::{Result, require};
use crate::logic::{Level, Op, Terms};
use sworn_format::Ids;

impl Proof {
    pub fn necessitation(
        &mut self,
        terms: &Terms,
        slot: u32,
        clause: Ids,
        premise: u32,
    ) -> Result<()> {
        self.read_clause(clause)?;
        self.marked.clear();
        let (mut relation, mut positive) = (None, None);
        for &literal in &self.clause {
            let (Op::Box(own), &[body]) = (terms.op(literal.atom()), terms.args(literal.atom()))
            else {
                return Err("a literal is not a box");
            };
            require(*relation.get_or_insert(own) == own, "the boxes have different relations")?;
            if !literal.is_negated() {
                require(*positive.get_or_insert(literal) == literal, "two boxes are positive")?;
            }
            self.marked.set(terms.literal(body).is(!literal.is_negated()), ());
        }
        require(positive.is_some(), "no box is positive")?;
        let (literals, level) = self.clauses.get(premise)?;
        require(level == Level::VALID, "the premise rests on an assertion")?;
        let is_covered = literals.iter().all(|&literal| self.marked.has(literal));
        require(is_covered, "a literal of the premise is not under a box of the clause")?;
        self.conclude(slot, Level::VALID)
    }
}
