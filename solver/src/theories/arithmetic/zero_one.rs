//! Recognises clauses that are written as inequalities over integers between 0 and 1.
//!
//! Their relaxation is large and says little, since one half satisfies nearly every clause. So each
//! leaf gets an atom for the SAT core to decide, bound propagation acts as unit propagation, and
//! simplex sees only complete assignments.

use super::{Arithmetic, Atom, Atoms};
use crate::env::Env;
use crate::number::Rational;
use crate::sat::Sat;

/// A smaller relaxation is solved at once.
const LEAST_LEAVES: usize = 32;

impl Arithmetic {
    /// Looks at the atoms whenever their number has doubled. Nothing may be decided.
    pub fn consider_zero_one(&mut self, sat: &mut Sat, env: &mut Env) {
        if self.atoms.all().len() <= 2 * self.atoms_considered {
            return;
        }
        self.atoms_considered = self.atoms.all().len();
        self.defers_simplex = is_clausal(&self.atoms, sat);
        if !self.defers_simplex {
            return;
        }
        for leaf in self.atoms.leaves().to_vec() {
            let is_zero = self.atoms.at_most(leaf, Rational::ZERO, false, None, sat, env);
            sat.subscribe(is_zero, Arithmetic::CHANNEL);
            sat.subscribe(!is_zero, Arithmetic::CHANNEL);
            sat.prefer(is_zero);
        }
    }
}

/// Whether every leaf is asserted to be 0 or 1, and most forms are asserted to be short clauses.
fn is_clausal(atoms: &Atoms, sat: &Sat) -> bool {
    let leaves = atoms.leaves();
    if leaves.len() < LEAST_LEAVES || !leaves.iter().all(|&leaf| atoms.is_int(leaf)) {
        return false;
    }
    let (mut limits, mut clauses, mut others) = (0, 0, 0);
    for atom in atoms.all().iter().filter(|atom| !sat.is_unassigned(atom.lit)) {
        match atoms.form(atom.column) {
            None => limits += usize::from(is_limit(atom, sat)),
            Some(form) if form.len() <= 3 && form.iter().all(|(_, factor)| factor.is_unit()) => {
                clauses += 1;
            }
            Some(_) => others += 1,
        }
    }
    limits == 2 * leaves.len() && clauses > others.max(leaves.len())
}

/// Whether an assigned atom says that its leaf is at least 0, or that it is at most 1.
fn is_limit(atom: &Atom, sat: &Sat) -> bool {
    match sat.is_true(atom.lit) {
        true => atom.at_most.real == Rational::ONE,
        false => atom.at_least.real.is_zero(),
    }
}
