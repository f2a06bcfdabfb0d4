//! The clauses of a gate: one for each prime implicant of its truth table and of the complement.
//! With all of them, unit propagation draws every conclusion that the gate allows.

use super::circuit::COLUMNS;
use crate::proof::GateClause;
use smallvec::SmallVec;
use std::sync::OnceLock;

type Cover = SmallVec<[GateClause; 6]>;

/// The clauses by which the output, or else its negation, constrains the inputs.
#[inline]
pub fn clauses(table: u8, is_negated: bool) -> impl Iterator<Item = GateClause> {
    static COVERS: [OnceLock<Cover>; 256] = [const { OnceLock::new() }; 256];
    let forbidden = if is_negated { table } else { !table };
    let cover = COVERS[usize::from(forbidden)].get_or_init(|| prime_cover(forbidden));
    cover.iter().map(move |&clause| GateClause { is_output_negated: !is_negated, ..clause })
}

/// The shortest clauses over the inputs that are false only in `forbidden` rows.
fn prime_cover(forbidden: u8) -> Cover {
    let is_implied = |occurs: u8, negated: u8| {
        let places = (0..3).filter(|place| occurs >> place & 1 != 0);
        let rows = places.map(|place| COLUMNS[place] ^ (negated >> place & 1).wrapping_sub(1));
        rows.fold(0xff, |all, rows| all & rows) & !forbidden == 0
    };
    let is_prime = |&(occurs, negated): &(u8, u8)| {
        negated & !occurs == 0
            && is_implied(occurs, negated)
            && [1, 2, 4].iter().all(|bit| occurs & bit == 0 || !is_implied(occurs ^ bit, negated))
    };
    let candidates = (0..8).flat_map(|occurs| (0..8).map(move |negated| (occurs, negated)));
    let clause = |(occurs, negated)| GateClause { occurs, negated, is_output_negated: false };
    candidates.filter(is_prime).map(clause).collect()
}
