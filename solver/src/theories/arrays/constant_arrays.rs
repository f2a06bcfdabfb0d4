//! Constant arrays with different elements, connected by stores.
//!
//! They differ everywhere, so the stores must cover the whole index sort. Reading them at more
//! indices than there are stores refutes that; reading them at every index confirms it.

use super::StoreGraph;
use crate::terms::Op;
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
}
