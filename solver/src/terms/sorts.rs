//! Interned sorts.

use super::datatypes::Datatype;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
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
    BitVec(u32),
    /// An instance of one of the datatypes that the command at `position` declared.
    Datatype {
        position: u32,
        index: u32,
        name: Arc<[u8]>,
        args: Box<[Sort]>,
    },
}

impl SortKind {
    pub fn name(&self) -> &[u8] {
        match self {
            SortKind::Bool => b"Bool",
            SortKind::Int => b"Int",
            SortKind::Real => b"Real",
            SortKind::Array { .. } => b"Array",
            SortKind::BitVec(_) => b"BitVec",
            SortKind::Declared { name, .. } | SortKind::Datatype { name, .. } => name,
        }
    }

    /// The sorts that are written after the name.
    pub fn arguments(&self) -> SmallVec<[Sort; 4]> {
        match self {
            SortKind::Array { index, element } => SmallVec::from_slice(&[*index, *element]),
            SortKind::Declared { args, .. } | SortKind::Datatype { args, .. } => args[..].into(),
            _ => SmallVec::new(),
        }
    }
}

/// The reader caps the nesting of sorts, so code may recurse on their arguments. It may not on the
/// fields of datatypes.
#[derive(Clone)]
pub struct Sorts {
    kinds: Vec<SortKind>,
    ids: FxHashMap<SortKind, Sort>,
    by_width: FxHashMap<u32, Sort>,
    pub(super) datatypes: FxHashMap<Sort, Datatype>,
}

impl Default for Sorts {
    fn default() -> Sorts {
        let mut sorts = Sorts {
            kinds: Vec::new(),
            ids: FxHashMap::default(),
            by_width: FxHashMap::default(),
            datatypes: FxHashMap::default(),
        };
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

    /// The declared sorts, oldest first.
    pub fn declared(&self) -> impl DoubleEndedIterator<Item = Sort> {
        let all = (0..self.kinds.len() as u32).map(Sort);
        all.filter(|&sort| matches!(self.kind(sort), SortKind::Declared { .. }))
    }

    pub fn kind(&self, sort: Sort) -> &SortKind {
        &self.kinds[sort.index()]
    }

    pub fn arguments(&self, sort: Sort) -> SmallVec<[Sort; 4]> {
        self.kind(sort).arguments()
    }

    #[inline]
    pub fn bit_vec(&mut self, width: u32) -> Sort {
        if let Some(&sort) = self.by_width.get(&width) {
            return sort;
        }
        let sort = self.intern(SortKind::BitVec(width));
        self.by_width.insert(width, sort);
        sort
    }

    /// The width, if `sort` is a sort of bit-vectors.
    #[inline]
    pub fn width(&self, sort: Sort) -> Option<u32> {
        if let SortKind::BitVec(width) = *self.kind(sort) { Some(width) } else { None }
    }

    /// The index and element sorts, if `sort` is an array sort.
    pub fn array(&self, sort: Sort) -> Option<(Sort, Sort)> {
        match *self.kind(sort) {
            SortKind::Array { index, element } => Some((index, element)),
            _ => None,
        }
    }
}
