//! The values of arrays whose reads agree, written so that equal arrays have the same value.

use super::StoreGraph;
use super::weak_equivalence::Flood;
use crate::theories::combination::Candidate;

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
                let value = self.model.normal_array(
                    &self.terms.sorts,
                    index,
                    std::mem::take(&mut entries[vertex]),
                    default,
                );
                self.values[graph.vertices[vertex].root.index()] = Some(value);
            }
        }
    }
}
