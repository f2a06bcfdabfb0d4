//! The `assume` rule. The clause comes from the checker's reading of the problem, never from the
//! certificate. A tracked assertion cannot be assumed, so it shows in the core if it is used.

use crate::prelude::*;

impl Proof {
    pub fn assume(&mut self, problem: &Problem, slot: u32, position: u32) -> Result<()> {
        let (terms, assertion) = (&problem.terms, problem.assertion(position)?);
        require(!assertion.is_tracked, "the assertion is tracked")?;
        let is_clause = problem.format == Format::Dimacs;
        let parts = if is_clause { terms.args(assertion.term) } else { &[assertion.term] };
        self.clause.clear();
        self.clause.extend(parts.iter().map(|&part| terms.literal(part)));
        self.clauses.insert(slot, &self.clause, assertion.level)
    }
}
