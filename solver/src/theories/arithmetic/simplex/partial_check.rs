//! `--pivots`: a few pivots before each decision, in place of the full check (Goldwasser, Strichman
//! and Fine). The decision then takes its value from the best point that they reached, and the full
//! check waits for a complete assignment.

use super::{Bound, Simplex};
use crate::env::Env;
use crate::sat::{Halt, Sat};
use crate::theories::arithmetic::Atoms;

impl Simplex {
    /// Pivots at most `pivots` times, and stays at the point that satisfies the most bounds.
    pub fn approach(
        &mut self,
        pivots: u32,
        atoms: &Atoms,
        sat: &mut Sat,
        env: &mut Env,
    ) -> Result<(), Halt> {
        if self.feasible == self.bounds.count() {
            return Ok(());
        }
        self.meet_new_bounds();
        let (mut fewest, mut outcome) = (usize::MAX, Ok(true));
        for spent in 0..=pivots {
            let broken = |bound: &&Bound| !bound.admits(&self.value(bound.column, atoms));
            let violations = self.bounds.current().filter(broken).count();
            if violations < fewest {
                fewest = violations;
                self.keep_point();
            }
            if violations == 0 || spent == pivots {
                break;
            }
            outcome = self.repair(1, u64::MAX, atoms, &mut sat.conflict, env);
            if outcome.is_err() {
                break;
            }
        }
        self.restore_point(atoms);
        // With bounds still violated, the next check must look at all of them again.
        if fewest > 0 {
            self.feasible = 0;
        }
        outcome.map(drop)
    }
}
