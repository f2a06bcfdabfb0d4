//! The unit cube test (Bromberger and Weidenbach, 2016): if the bounds still hold after each is
//! tightened by as much as rounding could move its column, then the rounded point is a solution.

use super::Relaxation;
use crate::number::{DeltaRational, Int, Rational};
use crate::sat::{Halt, Lit};
use crate::theories::arithmetic::Column;

impl Relaxation<'_, '_> {
    /// Returns whether it moved the point to a solution.
    pub(super) fn cube_test(&mut self) -> Result<bool, Halt> {
        let tightened = self.simplex.bounds.current().map(|bound| {
            let margin = self.margin(bound.column);
            let value = if bound.upper { &bound.value - &margin } else { &bound.value + &margin };
            (bound.column, bound.upper, value)
        });
        if !self.move_within(tightened.collect())? {
            return Ok(false);
        }
        let half = DeltaRational::from(Int::ONE).over(&Int::from(2i64));
        let round = |leaf| (leaf, (self.simplex.leaf_value(leaf) + &half).floor().into());
        let rounded = self.fractional_leaves().into_iter().map(round).collect();
        Ok(self.simplex.jump(rounded, self.atoms))
    }

    /// Moves the point to where more bounds hold, if there is such a place. They are not kept.
    pub(super) fn move_within(
        &mut self,
        bounds: Vec<(Column, bool, DeltaRational)>,
    ) -> Result<bool, Halt> {
        let count = self.simplex.bounds.count();
        let fits = bounds.iter().all(|(column, upper, value)| {
            self.simplex.assert_bound(*column, *upper, value, Lit::TRUE, self.atoms).is_ok()
        });
        let outcome = if fits {
            self.simplex.check(self.atoms, self.sat, self.env)
        } else {
            Err(Halt::Conflict)
        };
        self.simplex.retract(count, self.atoms);
        match outcome {
            Err(Halt::Conflict) => Ok(false),
            outcome => outcome.map(|()| true),
        }
    }

    /// How far rounding the integer leaves can move a column, less what its own integrality absorbs.
    fn margin(&self, column: Column) -> DeltaRational {
        let Some(form) = self.atoms.form(column) else { return DeltaRational::ZERO };
        let integers = form.iter().filter(|(leaf, _)| self.atoms.is_int(*leaf));
        let norm = integers.fold(Int::ZERO, |norm, (_, factor)| norm + factor.abs());
        let real = Rational::new(norm, Int::from(2i64));
        if self.atoms.is_int(column) {
            DeltaRational { real: real - Rational::ONE, delta: Rational::ONE }
        } else {
            real.into()
        }
    }
}
