//! The `resolve` rule. If the clause were false, each antecedent in turn would force a literal,
//! and one would be false. So the clause follows from what was used, and takes its highest level.

use super::Proof;
use crate::{Level, Result};
use sworn_format::Ids;

impl Proof {
    /// The marked literals are those supposed false.
    pub fn resolve(&mut self, mut antecedents: Ids) -> Result<Level> {
        self.marked.clear();
        let mut level = Level::VALID;
        for &literal in &self.clause {
            if self.marked.has(!literal) {
                return Ok(level);
            }
            self.marked.set(literal, ());
        }
        while let Some(slot) = antecedents.next() {
            let (literals, own_level) = self.clauses.get(slot)?;
            level = level.max(own_level);
            let mut open = literals.iter().copied().filter(|&literal| !self.marked.has(literal));
            let Some(first) = open.next() else { return Ok(level) };
            let mut forced = Some(first);
            let second = open.find(|&literal| literal != first);
            if second.is_some() || antecedents.0.is_empty() {
                forced = None;
                for literal in [first].into_iter().chain(second).chain(open) {
                    match self.clauses.unit_level(!literal) {
                        Some(unit_level) => level = level.max(unit_level),
                        None if *forced.get_or_insert(literal) == literal => {}
                        None => return Err("an antecedent is not unit"),
                    }
                }
            }
            let Some(forced) = forced else { return Ok(level) };
            self.marked.set(!forced, ());
        }
        Err("the antecedents end without a conflict")
    }
}
