//! Array values, in a form in which equal arrays are the same tree, even over a finite index sort.
//!
//! The indices of each sort are ranked 0, 1, 2 ... as they are first written to. A tree holds the
//! element of rank 0, a subtree for the odd ranks and one for the even ranks above 0. A tree whose
//! elements are all equal is always a leaf, so there is just one tree for each function on the
//! ranks below the sort's cardinality. Trees are hash-consed, and a `store` copies one short path.

use super::Value;
use crate::{Constructor, Interner, Result, Sort, Sorts, limits::ARRAY_NODES, require};
use rustc_hash::FxHashMap;

const NO_SIZE: &str = "a declared sort has no size";

/// Stands for any cardinality that the ranks cannot exhaust.
const INFINITE: u32 = u32::MAX;

type Entry<'a> = (&'a Value, &'a Value);

#[derive(Default)]
pub struct Arrays {
    /// The number of elements of each declared sort. Trees and ranks are void once one changes.
    pub sizes: FxHashMap<Sort, u32>,
    /// An element, with two subtrees or none.
    trees: Interner<Value, u32>,
    /// For each index sort, the indices by rank.
    ranks: FxHashMap<Sort, Interner<Value, ()>>,
    cardinalities: FxHashMap<Sort, u32>,
}

impl Arrays {
    pub fn len(&self) -> usize {
        self.trees.len()
    }

    /// The number of values of `sort`. The recursion follows its nesting.
    pub fn cardinality(&mut self, sorts: &Sorts, sort: Sort) -> Result<u32> {
        if let Some(&known) = self.cardinalities.get(&sort) {
            return Ok(known);
        }
        let cardinality = match (sorts.constructor(sort), sorts.args(sort)) {
            (Constructor::Bool, _) => 2,
            (Constructor::Declared(_), _) => return self.sizes.get(&sort).copied().ok_or(NO_SIZE),
            (Constructor::Array, &[index, element]) => {
                let indices = self.cardinality(sorts, index)?;
                self.cardinality(sorts, element)?.saturating_pow(indices)
            }
            _ => INFINITE,
        };
        self.cardinalities.insert(sort, cardinality);
        Ok(cardinality)
    }

    /// With no subtrees, this is a constant array.
    pub fn tree(&mut self, element: Value, subtrees: &[u32]) -> Result<u32> {
        require(self.len() < ARRAY_NODES, "the arrays are over the limit of 2^25 nodes")?;
        Ok(self.trees.intern(element, subtrees))
    }

    pub fn select(&self, array: u32, sort: Sort, index: &Value) -> &Value {
        // An index with no rank was never written to, and neither was the next rank.
        let rank =
            self.ranks.get(&sort).map(|all| all.find(index, &[]).unwrap_or(all.len() as u32));
        self.element(array, rank.unwrap_or(0))
    }

    fn element(&self, mut tree: u32, mut rank: u32) -> &Value {
        while let (Some(rest), subtrees @ [_, _]) = (rank.checked_sub(1), self.trees.items(tree)) {
            (tree, rank) = (subtrees[rest as usize % 2], rest / 2);
        }
        self.trees.head(tree)
    }

    /// `array`, whose index sort is `sort`, with one more entry: an index and an element.
    pub fn store(&mut self, sorts: &Sorts, sort: Sort, array: u32, entry: Entry) -> Result<u32> {
        let size = self.cardinality(sorts, sort)?;
        let ranks = self.ranks.entry(sort).or_default();
        require(ranks.len() < ARRAY_NODES, "the arrays are over the limit of 2^25 indices")?;
        let rank = ranks.intern(entry.0.clone(), &[]);
        self.replace(array, size, rank, entry.1.clone())
    }

    /// `tree`, which covers `size` ranks, with `element` at `rank`. Each level halves the rank.
    fn replace(&mut self, tree: u32, size: u32, rank: u32, element: Value) -> Result<u32> {
        let mut first = self.trees.head(tree).clone();
        let mut subtrees: [u32; 2] = self.trees.items(tree).try_into().unwrap_or([tree; 2]);
        let sizes = [size / 2, (size - 1) / 2];
        match rank.checked_sub(1) {
            None => first = element,
            Some(rest) => {
                let side = rest as usize % 2;
                subtrees[side] = self.replace(subtrees[side], sizes[side], rest / 2, element)?;
            }
        }
        // A subtree that covers no rank must not tell two trees apart.
        let leaf = self.tree(first.clone(), &[])?;
        let subtrees = [0, 1].map(|side| if sizes[side] == 0 { leaf } else { subtrees[side] });
        if subtrees == [leaf; 2] { Ok(leaf) } else { self.tree(first, &subtrees) }
    }

    /// A default element, and the indices at which `array` has another, with those elements.
    pub fn entries(&self, array: u32, sort: Sort) -> (&Value, Vec<Entry<'_>>) {
        let Some(ranks) = self.ranks.get(&sort) else {
            return (self.element(array, 0), Vec::new());
        };
        let default = self.element(array, ranks.len() as u32);
        let all = (0..ranks.len() as u32).map(|rank| (ranks.head(rank), self.element(array, rank)));
        (default, all.filter(|entry| entry.1 != default).collect())
    }
}
