//! The `resolve` rule. If the clause were false, each antecedent in turn would force a literal,
//! and one would be false. So the clause follows from what was used, and takes its highest level.

use crate::prelude::*;
use std::hint::select_unpredictable;

impl Proof {
    /// The marked literals are those supposed false.
    pub fn resolve(&mut self, antecedents: impl Iterator<Item = u32>) -> Result<Level> {
        self.marked.clear();
        let (mut level, mut antecedents) = (Level::VALID, antecedents.peekable());
        for &literal in &self.clause {
            if self.marked.has(!literal) {
                return Ok(level);
            }
            self.marked.set(literal, ());
        }
        while let Some(slot) = antecedents.next() {
            let (literals, own_level) = self.clauses.get(slot)?;
            level = level.max(own_level);
            // Counted without a branch, as no predictor can tell where the open literal is.
            let (mut open, mut last_open) = (0, Literal::TRUE);
            for &literal in literals {
                let is_open = !self.marked.has(literal);
                open += usize::from(is_open);
                last_open = select_unpredictable(is_open, literal, last_open);
            }
            let mut forced = Some(last_open);
            let left = literals.iter().copied().filter(|&literal| !self.marked.has(literal));
            let is_plain_unit = open == 1 || (open > 1 && left.clone().all(|l| l == last_open));
            if !is_plain_unit || antecedents.peek().is_none() {
                forced = None;
                for literal in left {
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
