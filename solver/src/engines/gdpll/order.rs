//! The first order of the leaves, and how many of them a shadow can mention in it.
//!
//! A literal that keeps one leaf below another is an edge. A depth-first search puts the edges
//! forwards, apart from those that close cycles, and the edges of units have the last word.
//! Leaves are numbered by their place among the problem's leaves.

use crate::engines::precedence::{postorder, ranks};
use crate::number::Int;
use crate::sat::Sat;
use crate::theories::arithmetic::{Arithmetic, Atoms, Column};
use std::cmp::Reverse;

/// A column as a sum of the numbered leaves.
pub(super) fn renumbered(atoms: &Atoms, column: Column) -> Vec<(Column, Int)> {
    let number = |leaf| Column::from_index(atoms.leaves().partition_point(|&other| other < leaf));
    match atoms.form(column) {
        Some(form) => form.iter().map(|(leaf, factor)| (number(*leaf), factor.clone())).collect(),
        None => vec![(number(column), Int::ONE)],
    }
}

pub(super) fn by_structure(sat: &Sat, atoms: &Atoms) -> Vec<usize> {
    let count = atoms.leaves().len();
    let (mut above, mut surely_below) = (vec![Vec::new(); count], vec![Vec::new(); count]);
    let mut degrees = vec![0; count];
    for atom in atoms.all() {
        let form = renumbered(atoms, atom.column);
        // The first coefficient is positive. The other leaves are placed beside that one.
        let first = form[0].0.index();
        for lit in [atom.lit, !atom.lit] {
            let is_fixed = sat.is_fixed(lit) || sat.is_fixed(!lit);
            if !sat.is_subscribed(lit, Arithmetic::CHANNEL) || is_fixed && sat.is_false(lit) {
                continue;
            }
            for other in form[1..].iter().map(|(leaf, _)| leaf.index()) {
                let (low, high) = if lit == atom.lit { (first, other) } else { (other, first) };
                above[low].push(high);
                if is_fixed {
                    surely_below[high].push(low);
                    degrees[low] += 1;
                    degrees[high] += 1;
                }
            }
        }
    }
    let mut roots: Vec<usize> = (0..count).collect();
    roots.sort_by_key(|&leaf| Reverse(degrees[leaf]));
    // The best connected leaf is often the origin of the others, so cycles are cut there.
    roots.first().into_iter().for_each(|&origin| surely_below[origin].clear());
    let order = postorder(&above, roots.into_iter());
    pull_forward(postorder(&surely_below, order.into_iter().rev()), &above)
}

/// Moves each leaf that no later one depends on up behind its last neighbour. The search leaves
/// such side branches for the end, far from the values that they conflict with.
fn pull_forward(mut order: Vec<usize>, above: &[Vec<usize>]) -> Vec<usize> {
    let ranks = ranks(order.iter().copied(), order.len());
    let mut last_neighbour = vec![None; order.len()];
    for (low, highs) in above.iter().enumerate() {
        for &high in highs {
            last_neighbour[low] = last_neighbour[low].max(Some(ranks[high]));
            last_neighbour[high] = last_neighbour[high].max(Some(ranks[low]));
        }
    }
    order.sort_by_key(|&leaf| match last_neighbour[leaf] {
        Some(last) if last < ranks[leaf] => (last, true),
        _ => (ranks[leaf], false),
    });
    order
}

/// Whether, with the leaves eliminated from last to first, each shares atoms and shadows with at
/// most `width` earlier ones.
pub fn is_narrow(sat: &Sat, atoms: &Atoms, width: usize) -> bool {
    let count = atoms.leaves().len();
    if atoms.column_count() > count * width {
        return false;
    }
    let ranks = ranks(by_structure(sat, atoms).into_iter(), count);
    let mut neighbours = vec![Vec::new(); count];
    let hand_down = |mut group: Vec<usize>, neighbours: &mut [Vec<usize>]| {
        group.sort_unstable();
        group.dedup();
        let fits = group.len() <= width;
        if let Some(last) = group.pop() {
            neighbours[last].append(&mut group);
        }
        fits
    };
    let ranked =
        |column| renumbered(atoms, column).iter().map(|(leaf, _)| ranks[leaf.index()]).collect();
    atoms.columns().all(|column| hand_down(ranked(column), &mut neighbours))
        && (0..count)
            .rev()
            .all(|rank| hand_down(std::mem::take(&mut neighbours[rank]), &mut neighbours))
}
