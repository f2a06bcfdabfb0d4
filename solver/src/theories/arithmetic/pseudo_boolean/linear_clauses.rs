//! The linear relaxation of clauses (Hooker, 1988): a clause over leaves that are zero or one says
//! that a sum is at least one. Without it, simplex sees a budget and nothing that uses it up.
//!
//! The clauses of the SAT core are followed through their binary implications to such leaves. Probing
//! proves the clause that results, and each of its literals implies the inequality by a Farkas lemma.
//!
//! ```text
//! a ∨ (b ∧ c)   gives   (ite a 1 0) + (ite b 1 0) >= 1   and   (ite a 1 0) + (ite c 1 0) >= 1
//! ```

use super::domain::dense_ends;
use crate::env::Env;
use crate::number::{Int, Rational};
use crate::proof::Step;
use crate::sat::{Lit, Sat};
use crate::theories::arithmetic::{Arithmetic, Atoms, Column};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

const MAX_LENGTH: usize = 32;
/// The most inequalities from one clause, and for each leaf.
const MAX_CHOICES: usize = 8;
const MAX_PER_LEAF: usize = 32;
/// How many implications are followed from a literal, and through how many literals at once.
const MAX_DEPTH: usize = 3;
const MAX_BREADTH: usize = 16;

/// What a literal says of a leaf with two values: `sign * leaf` is above `floor`.
struct Bit {
    leaf: Column,
    sign: i64,
    floor: i64,
    /// `sign * leaf >= floor`, which is true at the root.
    at_floor: Lit,
}

/// Gives simplex the inequalities, and says how many. The core is at the root.
pub(super) fn add(atoms: &mut Atoms, sat: &mut Sat, env: &mut Env) -> u64 {
    let bits = bits(atoms, sat);
    if bits.is_empty() {
        return 0;
    }
    let mut added = 0;
    for candidate in candidates(&bits, sat).into_iter().take(MAX_PER_LEAF * bits.len() / 2) {
        match sat.find_cases(&candidate, env) {
            Some((clause, step)) if clause.len() > 1 => {
                added += u64::from(add_inequality(&clause, step, &bits, atoms, sat, env));
            }
            Some((clause, step)) => sat.queue_clause(&clause, step, false),
            None => {}
        }
    }
    added
}

/// Only for the leaves of sums, since simplex has nothing to weigh the others against.
fn bits(atoms: &Atoms, sat: &Sat) -> FxHashMap<Lit, Bit> {
    let mut is_summed = vec![false; atoms.column_count()];
    let sums = atoms.columns().filter_map(|column| atoms.form(column)).filter(|sum| sum.len() > 2);
    sums.flatten().for_each(|(leaf, _)| is_summed[leaf.index()] = true);
    let mut bits = FxHashMap::default();
    for &leaf in atoms.leaves().iter().filter(|leaf| is_summed[leaf.index()]) {
        let Some([low, high]) = dense_ends(leaf, atoms, sat) else { continue };
        let at_most = |number: i64| {
            atoms
                .on(leaf)
                .find(|atom| atom.at_most == Int::from(number).into())
                .map(|atom| atom.lit)
        };
        if high == low + 1
            && let [Some(below), Some(is_low), Some(within)] = [low - 1, low, high].map(at_most)
        {
            bits.insert(!is_low, Bit { leaf, sign: 1, floor: low, at_floor: !below });
            bits.insert(is_low, Bit { leaf, sign: -1, floor: -high, at_floor: within });
        }
    }
    bits
}

/// The clauses over bits that one clause of the core gives, each literal replaced by a bit that it
/// implies.
fn candidates(bits: &FxHashMap<Lit, Bit>, sat: &Sat) -> BTreeSet<Vec<Lit>> {
    let open = |clause: &[Lit]| -> Vec<Lit> {
        clause.iter().copied().filter(|&lit| !sat.is_false(lit)).collect()
    };
    let clauses = || sat.open_clauses().filter(|clause| clause.len() <= MAX_LENGTH).map(open);
    let mut implied: FxHashMap<Lit, Vec<Lit>> = FxHashMap::default();
    for clause in clauses() {
        if let [a, b] = clause[..] {
            implied.entry(!a).or_default().push(b);
            implied.entry(!b).or_default().push(a);
        }
    }
    let (mut nearest, mut found) = (FxHashMap::default(), BTreeSet::new());
    for clause in clauses().filter(|clause| clause.len() > 1) {
        let mut choices = vec![Vec::new()];
        for lit in clause {
            let ends = nearest.entry(lit).or_insert_with(|| nearest_bits(lit, &implied, bits));
            let longer = |choice: &Vec<Lit>| {
                ends.iter().map(|&end| [&choice[..], &[end]].concat()).collect::<Vec<_>>()
            };
            choices = choices.iter().flat_map(longer).take(MAX_CHOICES).collect();
        }
        for mut choice in choices {
            choice.sort_unstable();
            choice.dedup();
            if choice.windows(2).all(|pair| pair[0] != !pair[1]) {
                found.insert(choice);
            }
        }
    }
    found
}

fn nearest_bits(
    lit: Lit,
    implied: &FxHashMap<Lit, Vec<Lit>>,
    bits: &FxHashMap<Lit, Bit>,
) -> Vec<Lit> {
    let mut layer = vec![lit];
    for _ in 0..=MAX_DEPTH {
        if layer.iter().any(|lit| bits.contains_key(lit)) {
            break;
        }
        let next = layer.iter().filter_map(|lit| implied.get(lit)).flatten().copied();
        let next = next.take(MAX_BREADTH * MAX_BREADTH);
        let (ends, others): (Vec<Lit>, Vec<Lit>) = next.partition(|lit| bits.contains_key(lit));
        layer = if ends.is_empty() { others } else { ends };
        layer.truncate(MAX_BREADTH);
    }
    layer.retain(|lit| bits.contains_key(lit));
    layer
}

/// `step` derives `clause`. Returns whether the inequality is new.
fn add_inequality(
    clause: &[Lit],
    step: Step,
    bits: &FxHashMap<Lit, Bit>,
    atoms: &mut Atoms,
    sat: &mut Sat,
    env: &mut Env,
) -> bool {
    let members: Vec<&Bit> = clause.iter().map(|lit| &bits[lit]).collect();
    let mut sum: Vec<_> = members.iter().map(|bit| (bit.leaf, Int::from(bit.sign))).collect();
    let floor = members.iter().fold(Int::ZERO, |floor, bit| floor + Int::from(bit.floor));
    let (column, negated) = atoms.column(&mut sum);
    let bound = if negated { -floor - Int::ONE } else { floor };
    let is_above = atoms.auxiliary(column, bound.into(), false, None, sat, env) ^ !negated;
    if sat.is_true(is_above) {
        return false;
    }
    sat.subscribe(is_above, Arithmetic::CHANNEL);
    let lits: Vec<Lit> = members.iter().map(|bit| !bit.at_floor).chain([is_above]).collect();
    let lemma = |(place, &lit): (usize, &Lit)| {
        let mut lemma: Vec<_> = lits.iter().map(|&lit| (sat.prop(lit), Rational::ONE)).collect();
        lemma[place].0 = sat.prop(!lit);
        env.log.farkas(&lemma)
    };
    let steps: Vec<Step> = clause.iter().enumerate().map(lemma).chain([step]).collect();
    let step = env.log.resolve(lits.iter().map(|&lit| sat.prop(lit)), steps);
    sat.queue_clause(&lits, step, false);
    true
}
