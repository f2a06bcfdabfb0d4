//! Interned sorts.

use rustc_hash::FxHashMap;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Sort(u32);

impl Sort {
    pub const BOOL: Sort = Sort(0);
    pub const INT: Sort = Sort(1);
    pub const REAL: Sort = Sort(2);

    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn is_numeric(self) -> bool {
        self == Sort::INT || self == Sort::REAL
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum SortKind {
    Bool,
    Int,
    Real,
    Array {
        index: Sort,
        element: Sort,
    },
    /// An instance of the constructor that the command at `position` declared.
    Declared {
        position: u32,
        name: Arc<[u8]>,
        args: Box<[Sort]>,
    },
}

/// The reader caps the nesting of sorts, so code may recurse on them.
#[derive(Clone)]
pub struct Sorts {
    kinds: Vec<SortKind>,
    ids: FxHashMap<SortKind, Sort>,
}

impl Default for Sorts {
    fn default() -> Sorts {
        let mut sorts = Sorts { kinds: Vec::new(), ids: FxHashMap::default() };
        for kind in [SortKind::Bool, SortKind::Int, SortKind::Real] {
            sorts.intern(kind);
        }
        sorts
    }
}

impl Sorts {
    pub fn intern(&mut self, kind: SortKind) -> Sort {
        *self.ids.entry(kind).or_insert_with_key(|kind| {
            self.kinds.push(kind.clone());
            Sort(self.kinds.len() as u32 - 1)
        })
    }

    pub fn find(&self, kind: &SortKind) -> Option<Sort> {
        self.ids.get(kind).copied()
    }

    pub fn kinds(&self) -> &[SortKind] {
        &self.kinds
    }

    pub fn kind(&self, sort: Sort) -> &SortKind {
        &self.kinds[sort.index()]
    }

    /// The index and element sorts, if `sort` is an array sort.
    pub fn array(&self, sort: Sort) -> Option<(Sort, Sort)> {
        match *self.kind(sort) {
            SortKind::Array { index, element } => Some((index, element)),
            _ => None,
        }
    }
}
