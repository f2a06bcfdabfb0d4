//! Adds the interface equalities and lemmas that a candidate model asks for.

use crate::stop::Stopped;
use crate::theories::{Encoder, Repair, Solvers};
use rustc_hash::FxHashSet;

/// The repairs that are in force.
#[derive(Default)]
pub(super) struct Repairs {
    set: FxHashSet<Repair>,
    list: Vec<Repair>,
    scopes: Vec<usize>,
}

impl Repairs {
    pub(super) fn push_scope(&mut self) {
        self.scopes.push(self.list.len());
    }

    pub(super) fn pop_scope(&mut self) {
        let count = self.scopes.pop().expect("a scope is open");
        self.list.drain(count..).for_each(|repair| _ = self.set.remove(&repair));
    }
}

/// Makes the repairs that one candidate model needs, and gives the number of new ones.
pub fn make_repairs(encoder: &mut Encoder, repairs: Vec<Repair>) -> Result<usize, Stopped> {
    let before = encoder.solvers.combination.repairs.list.len();
    for repair in repairs {
        if encoder.solvers.combination.repairs.set.insert(repair.clone()) {
            let is_made = Solvers::repair(encoder, &repair)?;
            assert!(is_made, "some theory makes each repair");
            encoder.solvers.combination.repairs.list.push(repair);
        }
    }
    encoder.define_leaves()?;
    Ok(encoder.solvers.combination.repairs.list.len() - before)
}
