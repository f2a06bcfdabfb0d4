//! The `necessitation` rule. A valid clause holds in every world, so in every successor: where
//! all the `ai` hold in the successors, `b` does.

use crate::rules::Proof;
use crate::{Level, Op, Result, Terms, require};

impl Proof {
    pub fn necessitation(&mut self, terms: &Terms, premise: u32) -> Result<Level> {
        self.marked.clear();
        let (mut relation, mut positive) = (None, None);
        for &literal in &self.clause {
            let Op::Box(own) = terms.op(literal.atom()) else { return Err("an atom is no box") };
            let body = terms.literal(terms.args(literal.atom())[0]);
            require(*relation.get_or_insert(own) == own, "the boxes have different relations")?;
            if !literal.is_negated() {
                require(*positive.get_or_insert(literal) == literal, "two boxes are positive")?;
            }
            self.marked.set(body.is(!literal.is_negated()), ());
        }
        require(positive.is_some(), "no box is positive")?;
        let (literals, level) = self.clauses.get(premise)?;
        require(level == Level::VALID, "the premise rests on an assertion")?;
        let is_covered = literals.iter().all(|&literal| self.marked.has(literal));
        require(is_covered, "a literal of the premise is not under a box of the clause")?;
        Ok(Level::VALID)
    }
}
