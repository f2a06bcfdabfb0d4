//! The two ends of a refutation: the `assume` rule and the `unsat` answer.

use crate::prelude::*;
use std::collections::BTreeSet;

impl Proof {
    /// The clause comes from the checker's reading of the problem, never from the certificate. A
    /// tracked assertion cannot be assumed, so it shows in the core if it is used.
    pub fn assume(&mut self, problem: &Problem, slot: u32, position: u32) -> Result<()> {
        let (terms, assertion) = (&problem.terms, problem.assertion(position)?);
        require(!assertion.is_tracked, "the assertion is tracked")?;
        let is_clause = problem.format == Format::Dimacs;
        let parts = if is_clause { terms.args(assertion.term) } else { &[assertion.term] };
        self.clause.clear();
        self.clause.extend(parts.iter().map(|&part| terms.literal(part)));
        self.clauses.insert(slot, &self.clause, assertion.level)
    }

    /// A derived clause that the core makes false shows that the core has no model.
    /// `core` is the tracked assertions, then the assumptions.
    pub fn unsat(&mut self, problem: &Problem, clause: u32, core: [Ids; 2]) -> Result<Core> {
        let (terms, assumed) = (&problem.terms, problem.assumptions()?);
        let [tracked, assumptions] = core.map(|ids| Vec::from_iter(BTreeSet::from_iter(ids)));
        let assumptions = Vec::from_iter(assumptions.into_iter().map(|index| index as usize));
        self.marked.clear();
        for &position in &tracked {
            let assertion = problem.assertion(position)?;
            require(assertion.is_tracked, "an assertion of the core is not tracked")?;
            self.marked.set(!terms.literal(assertion.term), ());
        }
        for &index in &assumptions {
            let assumption = assumed.get(index).ok_or("there is no such assumption")?;
            self.marked.set(!terms.literal(*assumption), ());
        }
        let (literals, level) = self.clauses.get(clause)?;
        let is_refuted = literals.iter().all(|&literal| self.marked.has(literal));
        require(is_refuted, "a literal is not the negation of a member of the core")?;
        if level == Level::QUERY {
            // A symmetry of the whole query need not be one of any part of it.
            let count = problem.assertions.iter().filter(|found| found.is_tracked).count();
            let is_whole = tracked.len() == count && assumptions.len() == assumed.len();
            require(is_whole, "the clause rests on symmetry, but the core is not the whole query")?;
        }
        Ok(Core { tracked, assumptions })
    }
}
