//! Hands a problem from difference logic to simplex, and back.
//!
//! Atoms are made only at the root while difference logic is in charge, so that is where the charge
//! changes. Difference logic keeps the root literals whoever is in charge, and simplex gets them when
//! it is needed or a scope opens. So both know each scope's literals, and either can go on after a pop.

use super::Arithmetic;
use crate::sat::{Halt, Lemma};

impl Arithmetic {
    /// Gives simplex the columns and the root literals that it lacks.
    #[inline]
    pub(super) fn hand_over(&mut self, conflict: &mut Lemma) -> Result<(), Halt> {
        self.simplex.add_new_columns(&self.atoms);
        while let Some(&lit) = self.difference.heard().get(self.handed_over) {
            self.handed_over += 1;
            self.simplex.assert_literal(lit, &self.atoms, conflict)?;
        }
        Ok(())
    }
}
