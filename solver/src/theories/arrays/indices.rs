//! Terms that take many values of an index sort, or all of them.

use crate::number::{Int, Word};
use crate::terms::{Op, Sort, SortKind, Term};
use crate::theories::combination::Candidate;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::hash_map::Entry;

/// The first `limit` ways to take one item from each pool.
fn tuples<T: Copy>(pools: &[&[T]], limit: usize) -> Vec<Vec<T>> {
    let count = pools.iter().fold(1, |count: usize, pool| count.saturating_mul(pool.len()));
    let tuple = |mut number: usize| {
        let digit = |pool: &&[T]| {
            let item = pool[number % pool.len()];
            number /= pool.len();
            item
        };
        pools.iter().map(digit).collect()
    };
    (0..count.min(limit)).map(tuple).collect()
}

impl Candidate<'_> {
    /// The sorts of the fields of each constructor.
    fn field_sorts(&self, sort: Sort) -> Vec<Vec<Sort>> {
        let constructors = self.terms.sorts.constructors(sort).iter();
        constructors.map(|own| own.fields.iter().map(|field| field.sort).collect()).collect()
    }

    /// Terms of the sort of `sample` that have `count` different values, or else all of its values.
    pub(super) fn witnesses(&mut self, sample: Term, count: usize) -> Vec<Term> {
        let sort = self.terms.sort(sample);
        match *self.terms.sorts.kind(sort) {
            SortKind::Bool => vec![Term::FALSE, Term::TRUE],
            SortKind::Int | SortKind::Real => (0..count as i64)
                .map(|number| self.terms.number(Int::from(number).into(), sort))
                .collect(),
            SortKind::BitVec(width) => (0..(count as u64).min(1 << width.min(63)))
                .map(|number| self.terms.word_constant(Word::new(width, number)))
                .collect(),
            SortKind::Array { .. } => self.array_witnesses(sample, count),
            SortKind::Datatype { .. } => self.constructed_witnesses(sample, count),
            SortKind::Declared { .. } => {
                let mut classes = FxHashSet::default();
                let members = self.nodes.iter().filter(|&&(node, term)| {
                    self.terms.sort(term) == sort && classes.insert(self.graph.root(node))
                });
                let members: Vec<Term> = members.map(|&(_, term)| term).take(count).collect();
                if members.is_empty() { vec![sample] } else { members }
            }
        }
    }

    fn array_witnesses(&mut self, sample: Term, count: usize) -> Vec<Term> {
        let index = self.terms.app(Op::Diff, &[sample; 2]);
        let element = self.terms.app(Op::Select, &[sample, index]);
        let (indices, elements) = (self.witnesses(index, count), self.witnesses(element, count));
        let base = self.terms.app(Op::ConstArray(self.terms.sort(sample)), &elements[..1]);
        // So many indices are enough for `count` arrays.
        let places = indices.len().min(count.ilog2() as usize + 1);
        let array = |row: Vec<Term>| {
            let changes = indices.iter().zip(row).filter(|&(_, element)| element != elements[0]);
            changes.fold(base, |array, (&at, element)| {
                self.terms.app(Op::Store, &[array, at, element])
            })
        };
        tuples(&vec![&elements[..]; places], count).into_iter().map(array).collect()
    }

    /// Builds the terms of all the datatypes within, each round from those of the last.
    fn constructed_witnesses(&mut self, sample: Term, count: usize) -> Vec<Term> {
        let (mut pools, mut datatypes) = (FxHashMap::default(), Vec::new());
        let mut pending = vec![sample];
        while let Some(sample) = pending.pop() {
            let sort = self.terms.sort(sample);
            let Entry::Vacant(pool) = pools.entry(sort) else { continue };
            if !self.terms.sorts.is_datatype(sort) {
                pool.insert(self.witnesses(sample, count));
                continue;
            }
            pool.insert(Vec::new());
            datatypes.push(sort);
            for (constructor, fields) in (0..).zip(self.field_sorts(sort)) {
                let selectors =
                    (0..fields.len() as u32).map(|field| Op::Selector(constructor, field));
                pending.extend(selectors.map(|selector| self.terms.app(selector, &[sample])));
            }
        }
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) && pools[&datatypes[0]].len() < count {
            for &sort in datatypes.iter().rev() {
                let mut pool = Vec::new();
                for (index, fields) in (0..).zip(self.field_sorts(sort)) {
                    let parts: Vec<_> = fields.iter().map(|field| &pools[field][..]).collect();
                    for row in tuples(&parts, count - pool.len()) {
                        pool.push(self.terms.app(Op::Constructor(sort, index), &row));
                    }
                }
                has_grown |= pool.len() > pools[&sort].len();
                pools.insert(sort, pool);
            }
        }
        pools.remove(&datatypes[0]).expect("the sample's sort came first")
    }
}
