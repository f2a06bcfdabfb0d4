//! The order encoding (Tamura and others, 2009) of the integer leaves that have few values.
//!
//! The values are those between close bounds at the root, or those that probing leaves. An
//! inequality's clauses are valid whatever the values are; with all of them, they say all that it does.
//!
//! ```text
//! under x = 0 ∨ x = 14 ∨ x = 183, probing 1 <= x <= 13 fails, which gives x <= 0 ∨ x >= 14
//! ```

use crate::env::Env;
use crate::number::Int;
use crate::sat::{Lit, Sat};
use crate::theories::arithmetic::{Arithmetic, Atoms, Column};
use rustc_hash::FxHashMap;

const MAX_VALUES: i64 = 32;
const MAX_PROBES: usize = 64;

/// The values of each leaf, in ascending order.
pub(super) type Domains = FxHashMap<Column, Vec<i64>>;

/// `None` if some leaf has too many values. The core is at the root.
pub(super) fn domains(atoms: &Atoms, sat: &mut Sat, env: &mut Env) -> Option<Domains> {
    if !atoms.leaves().iter().all(|&leaf| atoms.is_int(leaf)) {
        return None;
    }
    let domain = |&leaf: &Column| match dense_ends(leaf, atoms, sat) {
        Some([low, high]) => Some((leaf, (low..=high).collect())),
        None => Some((leaf, probe(leaf, atoms, sat, env)?)),
    };
    atoms.leaves().iter().map(domain).collect()
}

/// The literal of `leaf <= number`, of which simplex will hear either way.
pub(super) fn at_most(
    leaf: Column,
    number: i64,
    atoms: &mut Atoms,
    sat: &mut Sat,
    env: &mut Env,
) -> Lit {
    let lit = atoms.at_most(leaf, Int::from(number).into(), false, None, sat, env);
    sat.subscribe(lit, Arithmetic::CHANNEL);
    sat.subscribe(!lit, Arithmetic::CHANNEL);
    lit
}

/// The bounds of an integer leaf at the root, if they are close.
pub(super) fn dense_ends(leaf: Column, atoms: &Atoms, sat: &Sat) -> Option<[i64; 2]> {
    let [low, high] = atoms.fixed_ends(leaf, sat)?.map(|end| end.small());
    let (low, high) = low.zip(high)?;
    (0..MAX_VALUES).contains(&(high - low)).then_some([low, high])
}

/// The atoms of a leaf cut the line into cells. Gives the values of those that probing does not
/// refute, if each has only one.
fn probe(leaf: Column, atoms: &Atoms, sat: &mut Sat, env: &mut Env) -> Option<Vec<i64>> {
    let cuts = || atoms.on(leaf).map(Some);
    if atoms.on(leaf).count() > MAX_PROBES {
        return None;
    }
    let mut numbers = Vec::new();
    for (below, above) in [None].into_iter().chain(cuts()).zip(cuts().chain([None])) {
        let outside: Vec<Lit> =
            below.map(|atom| atom.lit).into_iter().chain(above.map(|atom| !atom.lit)).collect();
        if outside.iter().any(|&lit| sat.is_true(lit)) {
            continue;
        }
        match sat.find_cases(&outside, env) {
            Some((clause, step)) => sat.queue_clause(&clause, step, false),
            None if below?.at_least == above?.at_most => {
                numbers.push(above?.at_most.floor().small()?)
            }
            None => return None,
        }
    }
    (!numbers.is_empty()).then_some(numbers)
}
