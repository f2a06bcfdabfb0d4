//! Integrality.

use super::simplex::Simplex;
use super::{Arithmetic, Atoms};
use crate::search::sat::Sat;
use crate::search::{Env, Halt};
use crate::stats::Stats;

#[derive(Default)]
pub(super) struct Integers {
    branches: u64,
}

impl Integers {
    pub(super) fn check(
        &mut self,
        simplex: &mut Simplex,
        atoms: &mut Atoms,
        sat: &mut Sat,
        env: &mut Env,
    ) -> Result<(), Halt> {
        loop {
            let fractional = |&leaf: &_| {
                atoms.form(leaf).is_none()
                    && atoms.is_int(leaf)
                    && !simplex.value(leaf, atoms).is_integer()
            };
            let Some(column) = atoms.columns().find(fractional) else { return Ok(()) };
            self.branches += 1;
            let lit = atoms.at_most(
                column,
                simplex.value(column, atoms).floor().into(),
                false,
                None,
                sat,
                env,
            );
            if sat.is_unassigned(lit) {
                sat.subscribe(lit, Arithmetic::CHANNEL);
                sat.subscribe(!lit, Arithmetic::CHANNEL);
                return Ok(());
            }
            simplex.assert_literal(lit ^ sat.is_false(lit), atoms, sat)?;
            simplex.check(atoms, sat, env)?;
        }
    }

    pub(super) fn report(&self, stats: &mut Stats) {
        stats.add("branches", self.branches);
    }
}
