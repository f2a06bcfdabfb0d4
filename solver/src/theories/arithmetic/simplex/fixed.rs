//! The check of an assignment that fixes every leaf, which needs no pivot: each form has one value,
//! and a form that breaks its bound is a Farkas lemma with the bounds of its leaves.

use super::Simplex;
use crate::number::{DeltaRational, Int};
use crate::sat::{Halt, Lemma};
use crate::theories::arithmetic::{Atoms, Column};

impl Simplex {
    /// Moves the point to the fixed values. Does nothing if some leaf is not fixed.
    pub fn check_fixed(&mut self, atoms: &Atoms, conflict: &mut Lemma) -> Result<(), Halt> {
        let fixed = |&leaf: &Column| Some((leaf, self.bounds.fixed(leaf)?.clone()));
        let Some(point) = atoms.leaves().iter().map(fixed).collect() else { return Ok(()) };
        if self.jump(point, atoms) {
            return Ok(());
        }
        let broken = self.bounds.current().filter_map(|bound| {
            let (form, mut value) = (atoms.form(bound.column)?, DeltaRational::ZERO);
            for (leaf, factor) in form {
                value.add_times(self.bounds.fixed(*leaf)?, factor);
            }
            (!bound.admits(&value)).then_some((bound, form))
        });
        let (bound, form) = broken.min_by_key(|(_, form)| form.len()).expect("the jump failed");
        conflict.clear().weigh(!bound.lit, &Int::ONE);
        for (leaf, factor) in form {
            let own = self.bounds.get(*leaf, bound.upper == factor.is_negative());
            conflict.weigh(!own.expect("the leaf is fixed").lit, &factor.abs());
        }
        Err(Halt::Conflict)
    }
}
