//! The `resolve` rule. If the clause were false, each antecedent in turn would force a literal,
//! and one would be false. So the clause follows from what was used, and takes its highest level.

use super::Proof;
use crate::error::{Result, require};
use crate::logic::{Level, Literal};
use sworn_format::Ids;

impl Proof {
    pub fn resolve(&mut self, slot: u32, clause: Ids, antecedents: Ids) -> Result<()> {
        self.read_clause(clause)?;
        let level = self.refute_negation(antecedents)?;
        self.conclude(slot, level)
    }

    /// The marked literals are those supposed false.
    fn refute_negation(&mut self, mut antecedents: Ids) -> Result<Level> {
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
            let forced = match open.find(|&literal| literal != first) {
                None if !antecedents.0.is_empty() => Some(first),
                second => {
                    let open = [first].into_iter().chain(second).chain(open);
                    self.drop_silent_units(open, &mut level)?
                }
            };
            let Some(forced) = forced else { return Ok(level) };
            self.marked.set(!forced, ());
        }
        Err("the antecedents end without a conflict")
    }

    /// The one literal of `open`, if any, that no silent unit refutes.
    fn drop_silent_units(
        &self,
        open: impl Iterator<Item = Literal>,
        level: &mut Level,
    ) -> Result<Option<Literal>> {
        let mut left = None;
        for literal in open {
            match self.clauses.unit_level(!literal) {
                Some(unit_level) => *level = unit_level.max(*level),
                None => {
                    require(*left.get_or_insert(literal) == literal, "an antecedent is not unit")?
                }
            }
        }
        Ok(left)
    }
}
