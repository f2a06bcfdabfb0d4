//! Finds the path that explains an implied literal or closes a negative cycle, when it is asked for.
//!
//! Of the paths that are light enough, it takes one with the fewest edges asserted above the root.
//! This is Bellman and Ford's algorithm, in layers by that number, and a lower bound on the rest of
//! the way keeps it close to the answer. A path is simple, so no edge of it can be left out.

use super::edges::{Edge, Node};
use super::frontier::UNREACHED;
use super::graph::{FORWARD, Graph};
use crate::sat::Lit;
use smallvec::SmallVec;

pub type Path = SmallVec<[Lit; 4]>;

#[derive(Clone, Copy)]
struct Label {
    node: Node,
    weight: i64,
    /// The label before, and the place of the edge from it.
    parent: u32,
    place: u32,
}

#[derive(Default)]
pub struct Paths {
    /// By node: the least weight of its labels.
    lightest: Vec<i64>,
    /// Layer after layer.
    labels: Vec<Label>,
}

impl Paths {
    /// A path that implies `goal`, among the first `usable` edges.
    /// The first `free` edges hold at the root. No path from a node to the goal's end weighs less
    /// than `rest` says.
    pub fn find(
        &mut self,
        graph: &Graph,
        goal: Edge,
        [free, usable]: [u32; 2],
        rest: impl Fn(Node) -> i64 + Copy,
    ) -> Path {
        self.labels.drain(..).for_each(|label| self.lightest[label.node as usize] = UNREACHED);
        self.lightest.resize(graph.potential.len(), UNREACHED);
        self.lightest[goal.from as usize] = 0;
        self.labels.push(Label { node: goal.from, weight: 0, parent: 0, place: 0 });
        let mut layer = 0;
        'search: loop {
            let mut index = layer;
            while index < self.labels.len() {
                let Label { node, weight, .. } = self.labels[index];
                if weight == self.lightest[node as usize]
                    && self.extend(index, graph, goal, 0..free.min(usable), rest)
                {
                    break 'search;
                }
                index += 1;
            }
            assert!(layer < index, "a path implies the edge");
            if (layer..index).any(|index| self.extend(index, graph, goal, free..usable, rest)) {
                break;
            }
            layer = index;
        }
        let (mut path, mut index) = (Path::new(), self.labels.len() - 1);
        while index > 0 {
            let Label { parent, place, .. } = self.labels[index];
            path.push(graph.stack[place as usize].lit);
            index = parent as usize;
        }
        path
    }

    /// Extends a label by the edges at `places`. Returns whether the last label meets the goal.
    #[inline]
    fn extend(
        &mut self,
        index: usize,
        graph: &Graph,
        goal: Edge,
        places: std::ops::Range<u32>,
        rest: impl Fn(Node) -> i64 + Copy,
    ) -> bool {
        let label = self.labels[index];
        let arcs = graph.arcs(label.node, FORWARD);
        let first = if places.start == 0 {
            0
        } else {
            arcs.partition_point(|arc| arc.place < places.start)
        };
        for arc in &arcs[first..] {
            if arc.place >= places.end {
                break;
            }
            let (node, weight) = (arc.other, label.weight + arc.weight);
            if weight < self.lightest[node as usize] && weight + rest(node) <= goal.weight {
                self.lightest[node as usize] = weight;
                self.labels.push(Label { node, weight, parent: index as u32, place: arc.place });
                if node == goal.to {
                    return true;
                }
            }
        }
        false
    }
}
