//! A race between two pivoting rules on one long check, like the concurrent optimisers of LP solvers.
//!
//! The dual rule makes steady progress, but it seeks the nearest feasible point and fills the tableau
//! in. The sparse rule may wander for ever, but where many points will do it finds one a hundred times
//! sooner. So a *rival* with the same bounds and a new tableau gets a share of the work. Its rows are
//! identities too, so its conflict or its point is as good as any.

use super::Simplex;
use crate::env::Env;
use crate::sat::{Halt, Lemma};
use crate::theories::arithmetic::Atoms;

/// A check with fewer pivots, or less work for each column, would not pay for a new tableau.
const LEAST_PIVOTS: usize = 64;
const LEAST_WORK_PER_COLUMN: u64 = 100;

/// The state of one check's race.
pub(super) struct Race {
    rival: Option<Box<Simplex>>,
    /// The work of the first simplex when its turn started, and the length of that turn.
    start: u64,
    length: u64,
}

impl Simplex {
    #[inline]
    pub(super) fn new_race(&self) -> Race {
        Race {
            rival: None,
            start: self.work,
            length: LEAST_WORK_PER_COLUMN * self.values.len() as u64,
        }
    }

    /// Gives the rival its turn if that is due. Returns whether the point is now feasible.
    #[inline]
    pub(super) fn race(
        &mut self,
        race: &mut Race,
        pivots: usize,
        atoms: &Atoms,
        conflict: &mut Lemma,
        env: &Env,
    ) -> Result<bool, Halt> {
        let spent = self.work - race.start;
        if pivots < LEAST_PIVOTS || spent < race.length || self.is_rival {
            return Ok(false);
        }
        let rival = race.rival.get_or_insert_with(|| self.new_rival(atoms));
        let outcome = rival.repair(usize::MAX, spent / 2, atoms, conflict, env);
        self.work += std::mem::take(&mut rival.work);
        self.pivots += std::mem::take(&mut rival.pivots);
        race.start = self.work;
        race.length = race.length.max(spent);
        if let Ok(true) = outcome {
            std::mem::swap(&mut self.tableau, &mut rival.tableau);
            std::mem::swap(&mut self.values, &mut rival.values);
            self.suspects.clear();
        }
        outcome
    }

    /// It starts from whole values near those that the check started from.
    #[cold]
    fn new_rival(&self, atoms: &Atoms) -> Box<Simplex> {
        let mut rival =
            Box::new(Simplex { is_rival: true, noise: self.noise, ..Simplex::default() });
        rival.add_new_columns(atoms);
        let current = atoms.leaves().iter().map(|leaf| (leaf, &self.values[leaf.index()]));
        for (column, value) in current.chain(self.moved.iter().map(|(column, old)| (column, old))) {
            rival.values[column.index()] = value.floor().into();
        }
        for bound in self.bounds.current() {
            (rival.assert_bound(bound.column, bound.upper, &bound.value, bound.lit, atoms))
                .expect("the bounds of a column agree");
        }
        rival.meet_new_bounds();
        rival
    }
}
