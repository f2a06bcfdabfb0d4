//! Repairs the potential for a new edge, or finds that the edge closes a negative cycle (Cotton and
//! Maler).
//!
//! Either the nodes after the edge fall, or the nodes before it rise. The two are tried in turn with
//! a growing budget, so a repair costs about as much as the cheaper one, and a chain is built in
//! near-linear time in whatever order its links come.

use super::edges::{Edge, Node};
use super::frontier::Frontier;
use super::graph::{BACKWARD, FORWARD, Graph};

const FIRST_BUDGET: usize = 64;

impl Graph {
    /// Makes the potential satisfy `edge`, unless no potential can.
    #[inline]
    pub fn repair(&mut self, edge: Edge, frontier: &mut Frontier) -> bool {
        let (slack, mut budget) = (self.slack(edge), FIRST_BUDGET);
        if slack >= 0 {
            return true;
        }
        loop {
            let outcome = (self.shift::<FORWARD>(edge.to, edge.from, slack, budget, frontier))
                .or_else(|| self.shift::<BACKWARD>(edge.from, edge.to, slack, budget, frontier));
            match outcome {
                Some(repaired) => return repaired,
                None => budget *= 4,
            }
        }
    }

    /// Moves `start` to make up a negative `slack`, and all that must follow it. Fails if `anchor`
    /// must follow, and gives `None` if it has to look at more than `budget` edges.
    fn shift<const DIRECTION: usize>(
        &mut self,
        start: Node,
        anchor: Node,
        slack: i64,
        mut budget: usize,
        frontier: &mut Frontier,
    ) -> Option<bool> {
        frontier.reset(self.potential.len());
        frontier.lower(start, slack);
        while let Some((node, key)) = frontier.pop() {
            let arcs = self.arcs(node, DIRECTION);
            budget = budget.checked_sub(arcs.len())?;
            for arc in arcs {
                let key = key + self.arc_slack(node, arc, DIRECTION);
                if key < 0 && key < frontier.key(arc.other) {
                    if arc.other == anchor {
                        return Some(false);
                    }
                    frontier.lower(arc.other, key);
                }
            }
        }
        for (node, key) in frontier.reached() {
            self.potential[node as usize] += if DIRECTION == FORWARD { key } else { -key };
        }
        Some(true)
    }

    /// Moves to the least solution in which no node is negative.
    pub fn tighten(&mut self, frontier: &mut Frontier) {
        frontier.reset(self.potential.len());
        (0..).zip(&self.potential).for_each(|(node, potential)| frontier.lower(node, -potential));
        while let Some((node, key)) = frontier.pop() {
            for arc in self.arcs(node, FORWARD) {
                let key = key + self.arc_slack(node, arc, FORWARD);
                if key < frontier.key(arc.other) {
                    frontier.lower(arc.other, key);
                }
            }
        }
        frontier.reached().for_each(|(node, key)| self.potential[node as usize] += key);
    }
}
