//! Exhaustive propagation on a sparse graph (Nieuwenhuis and Oliveras; Cotton and Maler).
//!
//! A new edge implies a literal only along a path through itself. Two searches find the nodes that
//! it brings closer, after it and before it, and each ends when only other nodes are left to visit.

use super::edges::{Edge, Edges, Node};
use super::frontier::{Frontier, UNREACHED};
use super::graph::{BACKWARD, FORWARD, Graph};
use crate::sat::Lit;

/// One of the two searches. A key is twice the slack of a path, plus one if the path needs the
/// new edge, so that of two equal paths the old one wins.
#[derive(Default)]
struct Side {
    frontier: Frontier,
    closer: Vec<Node>,
}

impl Side {
    /// Searches from `start`, whose new edge leads to `next`. Gives the number of edges looked at.
    fn search<const DIRECTION: usize>(
        &mut self,
        graph: &Graph,
        [start, next]: [Node; 2],
        slack: i64,
    ) -> usize {
        let frontier = &mut self.frontier;
        frontier.reset(graph.potential.len());
        frontier.lower(start, 0);
        frontier.lower(next, 2 * slack + 1);
        self.closer.clear();
        let (mut open, mut work) = (1, 0);
        while let Some((node, key)) = (open > 0).then(|| frontier.pop()).flatten() {
            if key & 1 == 1 {
                open -= 1;
                self.closer.push(node);
            }
            let arcs = graph.arcs(node, DIRECTION);
            work += arcs.len() + 4;
            for arc in arcs {
                let key = key + 2 * graph.arc_slack(node, arc, DIRECTION);
                let old = frontier.key(arc.other);
                if key < old {
                    open += (key & 1) - if old == UNREACHED { 0 } else { old & 1 };
                    frontier.lower(arc.other, key);
                }
            }
        }
        work
    }

    #[inline]
    fn slack_if_closer(&self, node: Node) -> Option<i64> {
        let key = self.frontier.key(node);
        (key != UNREACHED && key & 1 == 1).then_some(key >> 1)
    }
}

#[derive(Default)]
pub struct Sparse {
    after: Side,
    before: Side,
}

impl Sparse {
    /// Offers the literals that `edge` newly implies. The potential satisfies it, and it is not in
    /// the graph yet. Gives the work done.
    pub fn propagate(
        &mut self,
        edge: Edge,
        graph: &Graph,
        edges: &Edges,
        mut offer: impl FnMut(Lit),
    ) -> usize {
        let shared = graph.slack(edge);
        let mut work = self.after.search::<FORWARD>(graph, [edge.from, edge.to], shared);
        if self.after.closer.is_empty() {
            return work;
        }
        work += self.before.search::<BACKWARD>(graph, [edge.to, edge.from], shared);
        let from_before = self.before.closer.len() <= self.after.closer.len();
        let (near, far) =
            if from_before { (&self.before, &self.after) } else { (&self.after, &self.before) };
        for &node in &near.closer {
            let own = (near.frontier.key(node) >> 1) - shared;
            work += edges.leaving(node).len() / 2;
            for candidate in edges.leaving(node) {
                let Some(rest) = far.slack_if_closer(candidate.to) else { continue };
                let lit = candidate.lit ^ !from_before;
                if own + rest <= graph.slack(edges.of(lit)) {
                    offer(lit);
                }
            }
        }
        work
    }
}
