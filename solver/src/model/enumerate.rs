//! The values of a sort: the first one, all of them where they are few, and one spelling for each.

use super::{Model, Value, ValueId};
use crate::number::{Rational, Word};
use crate::terms::{Sort, SortKind, Sorts};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;

impl Model {
    /// The first value of `root`, as `docs/proof-format.md` defines it.
    pub fn any_value(&mut self, sorts: &Sorts, root: Sort) -> ValueId {
        if let Some(&first) = self.firsts.get(&root) {
            return first;
        }
        let mut pending = vec![root];
        while let Some(&sort) = pending.last() {
            let constructor = sorts.datatype(sort).map_or(0, |datatype| datatype.first);
            let parts: Vec<Sort> = match *sorts.kind(sort) {
                SortKind::Array { element, .. } => vec![element],
                SortKind::Datatype { .. } => {
                    sorts.fields(sort, constructor).iter().map(|field| field.sort).collect()
                }
                _ => Vec::new(),
            };
            if let Some(&missing) = parts.iter().find(|part| !self.firsts.contains_key(part)) {
                pending.push(missing);
                continue;
            }
            let fields: Box<[ValueId]> = parts.iter().map(|part| self.firsts[part]).collect();
            let value = match *sorts.kind(sort) {
                SortKind::Bool => Value::Bool(false),
                SortKind::Int | SortKind::Real => Value::Number(Rational::ZERO),
                SortKind::BitVec(width) => Value::Word(Word::zero(width)),
                SortKind::Declared { .. } => Value::Element(0),
                SortKind::Array { .. } => {
                    Value::Array { entries: Box::default(), default: fields[0] }
                }
                SortKind::Datatype { .. } => Value::Constructed { constructor, fields },
            };
            let first = self.intern(value);
            self.firsts.insert(sort, first);
            pending.pop();
        }
        self.firsts[&root]
    }

    /// The values of a sort that has few, with arrays in their normal form.
    pub fn all_values(&mut self, sorts: &Sorts, root: Sort) -> Vec<ValueId> {
        let limit = self.cardinality(sorts, root);
        let mut all = FxHashMap::<Sort, Vec<ValueId>>::default();
        for sort in sorts.components_first(root, |_| true) {
            // A component with more values is in the index of an array that has only one.
            if self.cardinality(sorts, sort) <= limit {
                let values = self.values_from_parts(sorts, sort, &all);
                all.insert(sort, values);
            }
        }
        all.remove(&root).expect("it is within its own cardinality")
    }

    fn values_from_parts(
        &mut self,
        sorts: &Sorts,
        sort: Sort,
        all: &FxHashMap<Sort, Vec<ValueId>>,
    ) -> Vec<ValueId> {
        let values: Vec<Value> = match *sorts.kind(sort) {
            SortKind::Bool => vec![Value::Bool(false), Value::Bool(true)],
            SortKind::Int | SortKind::Real => unreachable!("the sort has few values"),
            SortKind::BitVec(width) => {
                (0..1 << width).map(|value| Value::Word(Word::new(width, value))).collect()
            }
            SortKind::Declared { .. } => (0..self.size(sort)).map(Value::Element).collect(),
            SortKind::Array { index, element } => {
                let elements = &all[&element][..];
                let indices = if elements.len() > 1 { &all[&index][..] } else { &[] };
                let array = |row: Vec<ValueId>| {
                    self.total_array(indices.iter().copied().zip(row).collect(), elements[0])
                };
                return tuples(vec![elements; indices.len()]).map(array).collect();
            }
            SortKind::Datatype { .. } => {
                let applications =
                    sorts.constructors(sort).iter().zip(0..).flat_map(|(it, index)| {
                        let rows =
                            tuples(it.fields.iter().map(|field| &all[&field.sort][..]).collect());
                        rows.map(move |row| Value::Constructed {
                            constructor: index,
                            fields: row.into(),
                        })
                    });
                applications.collect()
            }
        };
        values.into_iter().map(|value| self.intern(value)).collect()
    }

    /// The array with these entries, written so that equal arrays have the same value if their
    /// parts do. The default is the most frequent element; among equals, that at the first index.
    pub fn normal_array(
        &mut self,
        sorts: &Sorts,
        index: Sort,
        entries: Vec<(ValueId, ValueId)>,
        default: ValueId,
    ) -> ValueId {
        if entries.is_empty() || self.cardinality(sorts, index) > 2 * entries.len() as u64 {
            return self.array(entries, default);
        }
        let listed: FxHashMap<_, _> = entries.into_iter().collect();
        let everywhere = self.all_values(sorts, index).into_iter();
        let entries = everywhere.map(|at| (at, listed.get(&at).copied().unwrap_or(default)));
        self.total_array(entries.collect(), default)
    }

    /// `normal_array`, for entries that list every index in order, or none.
    fn total_array(&mut self, entries: Vec<(ValueId, ValueId)>, default: ValueId) -> ValueId {
        let mut counts = FxHashMap::<ValueId, usize>::default();
        entries.iter().for_each(|&(_, element)| *counts.entry(element).or_default() += 1);
        let elements = entries.iter().map(|&(_, element)| element);
        let default = elements.min_by_key(|element| Reverse(counts[element])).unwrap_or(default);
        self.array(entries, default)
    }
}

/// Every way to take one item from each list. The first list varies fastest.
fn tuples(lists: Vec<&[ValueId]>) -> impl Iterator<Item = Vec<ValueId>> {
    let count = lists.iter().map(|list| list.len()).product();
    (0..count).map(move |number| tuple(&lists, number))
}

/// The item of `tuples` at `number`.
pub(super) fn tuple(lists: &[impl AsRef<[ValueId]>], mut number: usize) -> Vec<ValueId> {
    let digit = |list: &[ValueId]| {
        let item = list[number % list.len()];
        number /= list.len();
        item
    };
    lists.iter().map(AsRef::as_ref).map(digit).collect()
}
