//! The values of arrays whose reads agree, written so that equal arrays have the same value.

use super::StoreGraph;
use super::weak_equivalence::Flood;
use crate::model::{Value, ValueId};
use crate::terms::{Sort, SortKind};
use crate::theories::combination::Candidate;
use std::cmp::Reverse;
use std::collections::BTreeMap;

impl Candidate<'_> {
    /// Where no read reaches it, an array holds what all arrays of its component do.
    pub(super) fn spread_values(&mut self, graph: &StoreGraph, components: &[Vec<usize>]) {
        let (index, element) = self.terms.sorts.array(graph.sort).expect("it is an array sort");
        let mut entries = vec![Vec::new(); graph.vertices.len()];
        let mut flood = Flood::new(graph);
        for &read in &graph.reads {
            flood
                .spread(read)
                .iter()
                .for_each(|&vertex| entries[vertex].push((read.index, read.element)));
        }
        for component in components {
            let default = match component.iter().find_map(|&vertex| graph.vertices[vertex].constant)
            {
                Some((_, element)) => element,
                None if element.is_numeric() => self.fresh_number(),
                None => self.model.any_value(&self.terms.sorts, element),
            };
            for &vertex in component {
                let value = self.normal_array(index, std::mem::take(&mut entries[vertex]), default);
                self.values[graph.vertices[vertex].root.index()] = Some(value);
            }
        }
    }

    /// Makes the most frequent element the default. Among equals, the one at the first index wins.
    fn normal_array(
        &mut self,
        index: Sort,
        entries: Vec<(ValueId, ValueId)>,
        default: ValueId,
    ) -> ValueId {
        if self.model.cardinality(&self.terms.sorts, index) > 2 * entries.len() as u64 {
            return self.model.array(entries, default);
        }
        let listed: BTreeMap<_, _> = entries.into_iter().collect();
        let everywhere = self.all_values(index).into_iter();
        let entries: Vec<_> =
            everywhere.map(|at| (at, listed.get(&at).copied().unwrap_or(default))).collect();
        let mut counts = BTreeMap::new();
        entries.iter().for_each(|&(_, element)| *counts.entry(element).or_insert(0) += 1);
        let elements = entries.iter().map(|&(_, element)| element);
        let default = elements.min_by_key(|element| Reverse(counts[element])).unwrap_or(default);
        self.model.array(entries, default)
    }

    /// The values of a sort that has few.
    fn all_values(&mut self, sort: Sort) -> Vec<ValueId> {
        let values: Vec<Value> = match *self.terms.sorts.kind(sort) {
            SortKind::Array { index, element } => return self.all_arrays(sort, index, element),
            SortKind::Bool => vec![Value::Bool(false), Value::Bool(true)],
            _ => (0..self.model.size(sort)).map(Value::Element).collect(),
        };
        values.into_iter().map(|value| self.model.intern(value)).collect()
    }

    fn all_arrays(&mut self, sort: Sort, index: Sort, element: Sort) -> Vec<ValueId> {
        let elements = self.all_values(element);
        let indices = if elements.len() > 1 { self.all_values(index) } else { Vec::new() };
        let count = self.model.cardinality(&self.terms.sorts, sort) as usize;
        let array = |number| {
            let entries = indices.iter().copied().zip(digits(number, &elements)).collect();
            self.normal_array(index, entries, elements[0])
        };
        (0..count).map(array).collect()
    }
}

/// The endless digits of a number, lowest first, in the base whose digits are `items`.
pub(super) fn digits<T: Copy>(number: usize, items: &[T]) -> impl Iterator<Item = T> {
    let rests = std::iter::successors(Some(number), |rest| Some(rest / items.len()));
    rests.map(|rest| items[rest % items.len()])
}
