//! Array values, in a form in which equal arrays are the same tree, even over a finite index sort.
//!
//! The indices of each sort are ranked 0, 1, 2 ... as they are first written to. A tree holds the
//! element of rank 0, a subtree for the odd ranks and one for the even ranks above 0. A tree whose
//! elements are all equal is always a leaf, so there is just one tree for each function on the
//! ranks below the sort's cardinality. Trees are hash-consed, and a `store` copies one short path.

use crate::prelude::*;

/// An index and an element.
type Entry<'a> = (&'a Value, &'a Value);

/// The trees are void once the size of a declared sort changes.
#[derive(Default)]
pub struct Arrays {
    /// An element, with two subtrees or none.
    trees: Interner<Value, u32>,
    /// For each index sort, the indices by rank.
    ranks: FxHashMap<Sort, Interner<Value, ()>>,
}

impl Arrays {
    pub fn len(&self) -> usize {
        self.trees.len()
    }

    /// With no subtrees, this is a constant array.
    pub fn tree(&mut self, element: Value, subtrees: &[u32]) -> Result<u32> {
        require(self.len() < VALUE_NODES, "the arrays are over the limit of 2^25 nodes")?;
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

    /// `array`, whose index sort is `sort` and has `size` values, with one more entry.
    pub fn store(&mut self, sort: Sort, size: u32, array: u32, entry: Entry) -> Result<u32> {
        let ranks = self.ranks.entry(sort).or_default();
        require(ranks.len() < VALUE_NODES, "the arrays are over the limit of 2^25 indices")?;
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
