//! Constant arrays with different elements, connected by stores.
//!
//! They differ everywhere, so the stores must cover the whole index sort. Reading them at more
//! indices than there are stores refutes that; reading them at every index confirms it.

use super::StoreGraph;
use super::values::digits;
use crate::number::Int;
use crate::terms::{Op, SortKind, Term};
use crate::theories::Repair;
use crate::theories::combination::Candidate;
use rustc_hash::FxHashSet;

impl Candidate<'_> {
    pub(super) fn check_constants(&mut self, graph: &StoreGraph, component: &[usize]) {
        let vertices = component.iter().map(|&vertex| &graph.vertices[vertex]);
        let constants: Vec<_> = vertices.clone().filter_map(|vertex| vertex.constant).collect();
        if !self.repairs.is_empty()
            || constants.iter().all(|&(_, element)| element == constants[0].1)
        {
            return;
        }
        let edges = vertices.flat_map(|vertex| &vertex.edges);
        let written: FxHashSet<_> = edges.filter_map(|edge| edge.index).collect();
        let sample = self.terms.app(Op::Diff, &[constants[0].0; 2]);
        for index in self.witnesses(sample, written.len() + 1) {
            for &(array, _) in &constants {
                if self.graph.find(self.terms.app(Op::Select, &[array, index])).is_none() {
                    self.repairs.push(Repair::Read { array, index });
                }
            }
        }
    }

    /// Terms of the sort of `sample` that have `count` different values, or else all of its values.
    fn witnesses(&mut self, sample: Term, count: usize) -> Vec<Term> {
        let sort = self.terms.sort(sample);
        match self.terms.sorts.kind(sort) {
            SortKind::Bool => vec![Term::FALSE, Term::TRUE],
            SortKind::Int | SortKind::Real => (0..count as i64)
                .map(|number| self.terms.number(Int::from(number).into(), sort))
                .collect(),
            SortKind::Array { .. } => {
                let index = self.terms.app(Op::Diff, &[sample; 2]);
                let element = self.terms.app(Op::Select, &[sample, index]);
                let (indices, elements) =
                    (self.witnesses(index, count), self.witnesses(element, count));
                let base = self.terms.app(Op::ConstArray(sort), &elements[..1]);
                let count = count.min(elements.len().saturating_pow(indices.len() as u32));
                let array = |number| {
                    let entries = indices.iter().zip(digits(number, &elements));
                    let changes = entries.filter(|&(_, element)| element != elements[0]);
                    changes.fold(base, |array, (&at, element)| {
                        self.terms.app(Op::Store, &[array, at, element])
                    })
                };
                (0..count).map(array).collect()
            }
            _ => {
                let mut classes = FxHashSet::default();
                let members = self.nodes.iter().filter(|&&(node, term)| {
                    self.terms.sort(term) == sort && classes.insert(self.graph.root(node))
                });
                let members: Vec<Term> = members.map(|&(_, term)| term).take(count).collect();
                if members.is_empty() { vec![sample] } else { members }
            }
        }
    }
}
