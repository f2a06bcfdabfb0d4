//! SAT sweeping (Kuehlmann, 2004) on arrays. *Twins* are arrays that are likely to be equal, since they
//! come from one array by writes to the same indices.
//!
//! Comparing two long chains of stores at their ends alone can take exponentially many cases. Proving
//! twins equal from the bottom up takes a few cases for each. Only axioms are added, and the search
//! proves each equality, so a wrong guess costs only time.
//!
//! ```text
//! a2 = store(store(a, i, x), j, y)    b2 = store(store(a, j, y), i, x)
//! a4 = two more stores on a2          b4 = the same two on b2, swapped
//! try a2 = b2 first, and then a4 = b4
//! ```

use crate::sat::Lit;
use crate::stop::Stopped;
use crate::terms::{Op, Term, Terms};
use crate::theories::combination::make_repairs;
use crate::theories::equality::{Equality, Node, equality_of};
use crate::theories::{Encoder, Repair};
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::BuildHasher;

/// Twins that are further from the last ones are no easier than the whole problem.
const MAX_STORES: usize = 16;

pub struct Twins {
    pub arrays: [Node; 2],
    /// The stores of both, down to the next twins or their common ancestor.
    pub stores: Vec<Term>,
}

/// How a class of arrays is made.
#[derive(Clone, Copy)]
struct Lineage {
    /// A hash of the first ancestor and of the written indices, in any order.
    hash: u64,
    /// The store, and the class that it changes.
    parent: Option<(Term, Node)>,
}

/// The twins by the classes at the root, each pair after those below it.
pub fn twins(graph: &Equality, terms: &Terms) -> Vec<Twins> {
    let mut lineages: FxHashMap<Node, Lineage> = FxHashMap::default();
    let mut firsts: FxHashMap<u64, Node> = FxHashMap::default();
    let mut stores: Vec<_> =
        graph.terms().filter(|&(_, term)| terms.op(term) == Op::Store).collect();
    stores.sort_unstable_by_key(|&(_, term)| term);
    let mut found = Vec::new();
    for (node, store) in stores {
        let arg = |place| graph.root(graph.find(terms.arg(store, place)).expect("it has a node"));
        let (class, base) = (graph.root(node), arg(0));
        let below = *lineages.entry(base).or_insert(Lineage { hash: scatter(base), parent: None });
        if lineages.contains_key(&class) {
            continue;
        }
        let hash = below.hash.wrapping_add(scatter(arg(1)));
        lineages.insert(class, Lineage { hash, parent: Some((store, base)) });
        let first = *firsts.entry(hash).or_insert(class);
        if first != class {
            found.extend(descend([first, class], &lineages));
        }
    }
    found
}

/// A hash that is not linear, so that sums of different classes differ.
fn scatter(class: Node) -> u64 {
    let hash = FxBuildHasher.hash_one(class);
    hash.wrapping_mul(hash | 1).rotate_left(32)
}

fn descend(classes: [Node; 2], lineages: &FxHashMap<Node, Lineage>) -> Option<Twins> {
    let (mut stores, mut arrays) = (Vec::new(), classes);
    while stores.len() < MAX_STORES {
        for array in &mut arrays {
            let (store, base) = lineages[array].parent?;
            stores.push(store);
            *array = base;
        }
        if lineages[&arrays[0]].hash == lineages[&arrays[1]].hash {
            return Some(Twins { arrays: classes, stores });
        }
    }
    None
}

/// Adds the lemmas that decide whether twins are equal once those below are, and gives the literal
/// of their equality.
pub fn compare(
    encoder: &mut Encoder,
    Twins { arrays: [a, b], stores }: Twins,
) -> Result<Lit, Stopped> {
    let nodes = [a.min(b), a.max(b)];
    let arrays = nodes.map(|node| encoder.solvers.equality.term(node));
    let index = encoder.env.terms.app(Op::Diff, &arrays);
    let reads = stores.into_iter().map(|array| Repair::Read { array, index });
    make_repairs(encoder, [Repair::Interface(nodes)].into_iter().chain(reads).collect())?;
    let lit = equality_of(encoder, arrays)?.1.lit;
    encoder.require_both(lit);
    Ok(lit)
}
