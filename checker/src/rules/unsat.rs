//! The `unsat` answer. A derived clause that the core makes false shows that the core has no model.

use super::Proof;
use crate::Core;
use crate::error::{Result, require};
use crate::logic::{Level, Problem};
use sworn_format::Ids;

impl Proof {
    pub fn unsat(
        &mut self,
        problem: &Problem,
        clause: u32,
        tracked: Ids,
        assumptions: Ids,
    ) -> Result<Core> {
        let (terms, assumed) = (&problem.terms, problem.assumptions()?);
        let core = Core { tracked: sorted_set(tracked), assumptions: sorted_set(assumptions) };
        self.marked.clear();
        for &position in &core.tracked {
            let assertion = problem.assertion(position)?;
            require(assertion.is_tracked, "an assertion of the core is not tracked")?;
            self.marked.set(!terms.literal(assertion.term), ());
        }
        for &index in &core.assumptions {
            let assumption =
                assumed.get(index as usize).ok_or("the query has no such assumption")?;
            self.marked.set(!terms.literal(*assumption), ());
        }
        let (literals, level) = self.clauses.get(clause)?;
        let is_refuted = literals.iter().all(|&literal| self.marked.has(literal));
        require(is_refuted, "a literal is not the negation of a member of the core")?;
        if level == Level::QUERY {
            // A symmetry of the whole query need not be one of any part of it.
            let tracked =
                problem.assertions.iter().filter(|assertion| assertion.is_tracked).count();
            let is_whole = core.tracked.len() == tracked && core.assumptions.len() == assumed.len();
            require(is_whole, "the clause rests on symmetry, but the core is not the whole query")?;
        }
        Ok(core)
    }
}

fn sorted_set(ids: Ids) -> Vec<u32> {
    let mut set: Vec<u32> = ids.collect();
    set.sort_unstable();
    set.dedup();
    set
}
