//! The constructors of each datatype, and what follows from them: a ground value and a cardinality.

use super::{Op, Sort, SortKind, Sorts, Term, Terms};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// A datatype at some arguments.
#[derive(Clone, Debug, Default)]
pub struct Datatype {
    pub constructors: Vec<Constructor>,
    /// The first constructor of least height. Following it through the fields always ends.
    pub first: u32,
    /// The height of the first value, in constructors.
    pub height: u32,
    /// The number of values, if that does not depend on the sizes of declared sorts.
    cardinality: Option<u64>,
}

#[derive(Clone, Debug)]
pub struct Constructor {
    pub name: Arc<[u8]>,
    pub fields: Vec<Field>,
    /// Its arguments do not fix the datatype's, so it is written with `as`.
    pub needs_sort: bool,
}

#[derive(Clone, Debug)]
pub struct Field {
    /// The name of its selector.
    pub name: Arc<[u8]>,
    pub sort: Sort,
}

impl Sorts {
    #[inline]
    pub fn is_datatype(&self, sort: Sort) -> bool {
        matches!(self.kind(sort), SortKind::Datatype { .. })
    }

    pub fn has_datatypes(&self) -> bool {
        !self.datatypes.is_empty()
    }

    pub fn datatype(&self, sort: Sort) -> Option<&Datatype> {
        self.datatypes.get(&sort)
    }

    /// The constructors of a sort. Only a datatype has any.
    pub fn constructors(&self, sort: Sort) -> &[Constructor] {
        self.datatype(sort).map_or(&[], |datatype| &datatype.constructors)
    }

    pub fn fields(&self, sort: Sort, constructor: u32) -> &[Field] {
        &self.constructors(sort)[constructor as usize].fields
    }

    /// Adds datatypes whose fields lead only to each other and to known ones. If one has no ground
    /// value, it adds none and gives that one.
    pub fn add_datatypes(&mut self, group: Vec<(Sort, Vec<Constructor>)>) -> Result<(), Sort> {
        let members: Vec<Sort> = group.iter().map(|&(sort, _)| sort).collect();
        for (sort, constructors) in group {
            let datatype = Datatype { constructors, height: u32::MAX, ..Datatype::default() };
            self.datatypes.insert(sort, datatype);
        }
        // Heights only fall, so this ends at the least ones.
        while members.iter().filter(|&&sort| self.lower_height(sort)).count() > 0 {}
        if let Some(&empty) = members.iter().find(|&&sort| self.height(sort) == u32::MAX) {
            members.iter().for_each(|sort| _ = self.datatypes.remove(sort));
            return Err(empty);
        }
        for sort in members {
            let [least, most] = [1, u64::MAX].map(|size| self.cardinality(sort, |_| size));
            let datatype = self.datatypes.get_mut(&sort).expect("it was just added");
            datatype.cardinality = (least == most).then_some(least);
        }
        Ok(())
    }

    fn height(&self, sort: Sort) -> u32 {
        self.datatype(sort).map_or(0, |datatype| datatype.height)
    }

    /// Chooses the lowest constructor by the heights known so far. True if the height fell.
    fn lower_height(&mut self, sort: Sort) -> bool {
        let height = |constructor: &Constructor| {
            let fields = constructor.fields.iter().map(|field| self.height(field.sort));
            fields.max().unwrap_or(0).saturating_add(1)
        };
        let lowest = self.constructors(sort).iter().map(height).zip(0..).min();
        let (height, first) = lowest.unwrap_or((u32::MAX, 0));
        let datatype = self.datatypes.get_mut(&sort).expect("it is being added");
        datatype.first = first;
        std::mem::replace(&mut datatype.height, height) > height
    }

    /// The sorts of the values that a value of `sort` is made of.
    pub fn components(&self, sort: Sort) -> impl Iterator<Item = Sort> {
        let fields = self.constructors(sort).iter().flat_map(|constructor| &constructor.fields);
        let array = self.array(sort).into_iter().flat_map(|(index, element)| [index, element]);
        array.chain(fields.map(|field| field.sort))
    }

    /// The sorts that `root` leads to, itself too, each after its components unless it is in a
    /// cycle with them. It opens only those that pass the test.
    pub fn components_first(&self, root: Sort, mut opens: impl FnMut(Sort) -> bool) -> Vec<Sort> {
        let (mut order, mut seen) = (Vec::new(), FxHashSet::default());
        let mut pending = vec![(root, false)];
        while let Some((sort, finished)) = pending.pop() {
            if finished {
                order.push(sort);
            } else if seen.insert(sort) {
                pending.push((sort, true));
                if opens(sort) {
                    pending.extend(self.components(sort).map(|part| (part, false)));
                }
            }
        }
        order
    }

    /// The number of values of a sort, or `u64::MAX` if it has at least that many. `size` gives
    /// that of a declared sort.
    pub fn cardinality(&self, root: Sort, size: impl Fn(Sort) -> u64) -> u64 {
        let known = |sort| match *self.kind(sort) {
            SortKind::Bool => Some(2),
            SortKind::Int | SortKind::Real => Some(u64::MAX),
            SortKind::BitVec(width) => Some(2u64.saturating_pow(width)),
            SortKind::Declared { .. } => Some(size(sort)),
            SortKind::Datatype { .. } => self.datatype(sort)?.cardinality,
            SortKind::Array { .. } => None,
        };
        if let Some(count) = known(root) {
            return count;
        }
        let mut counts = FxHashMap::<Sort, u64>::default();
        for sort in self.components_first(root, |sort| known(sort).is_none()) {
            // A component that is not yet counted is in a cycle, and so has values of every height.
            let count = |part| counts.get(&part).copied().unwrap_or(u64::MAX);
            let product = |constructor: &Constructor| {
                constructor
                    .fields
                    .iter()
                    .map(|field| count(field.sort))
                    .fold(1, u64::saturating_mul)
            };
            let count = known(sort).unwrap_or_else(|| match self.array(sort) {
                Some((index, element)) => {
                    count(element).saturating_pow(count(index).min(64) as u32)
                }
                None => self.constructors(sort).iter().map(product).fold(0, u64::saturating_add),
            });
            counts.insert(sort, count);
        }
        counts[&root]
    }
}

impl Terms {
    /// A constructor of the sort of `term`, on the selectors of `term`.
    pub fn rebuilt(&mut self, constructor: u32, term: Term) -> Term {
        let sort = self.sort(term);
        let count = self.sorts.fields(sort, constructor).len() as u32;
        let select = |field| self.app(Op::Selector(constructor, field), &[term]);
        let fields: Vec<Term> = (0..count).map(select).collect();
        self.app(Op::Constructor(sort, constructor), &fields)
    }
}
