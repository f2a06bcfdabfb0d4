//! The edges that are asserted now, as a stack and as adjacency lists, with a potential.
//!
//! The potential is a solution, negated: `potential[to] <= potential[from] + weight` on every edge.
//! Removing edges keeps that true, so backtracking leaves the potential alone.

use super::edges::{Edge, Node};
use crate::sat::Lit;

/// Along the edges, or against them.
pub const FORWARD: usize = 0;
pub const BACKWARD: usize = 1;

/// An edge, seen from one of its ends.
#[derive(Clone, Copy)]
pub struct Arc {
    pub other: Node,
    /// The edge's place on the stack.
    pub place: u32,
    pub weight: i64,
}

#[derive(Clone, Copy)]
pub struct Asserted {
    pub edge: Edge,
    pub lit: Lit,
    /// How many literals were heard before this one.
    pub time: u32,
}

#[derive(Default)]
pub struct Graph {
    pub stack: Vec<Asserted>,
    /// By node and direction, oldest first.
    arcs: Vec<[Vec<Arc>; 2]>,
    pub potential: Vec<i64>,
}

impl Graph {
    /// No edge may touch a node that goes.
    pub fn resize(&mut self, nodes: usize) {
        self.arcs.resize(nodes, Default::default());
        self.potential.resize(nodes, 0);
    }

    #[inline]
    pub fn arcs(&self, node: Node, direction: usize) -> &[Arc] {
        &self.arcs[node as usize][direction]
    }

    /// By how much the potential satisfies an edge.
    #[inline]
    pub fn slack(&self, Edge { from, to, weight }: Edge) -> i64 {
        self.potential[from as usize] + weight - self.potential[to as usize]
    }

    #[inline]
    pub fn arc_slack(&self, node: Node, arc: &Arc, direction: usize) -> i64 {
        let drop = self.potential[node as usize] - self.potential[arc.other as usize];
        arc.weight + if direction == FORWARD { drop } else { -drop }
    }

    #[inline]
    pub fn push(&mut self, asserted: Asserted) {
        let (Edge { from, to, weight }, place) = (asserted.edge, self.stack.len() as u32);
        self.arcs[from as usize][FORWARD].push(Arc { other: to, place, weight });
        self.arcs[to as usize][BACKWARD].push(Arc { other: from, place, weight });
        self.stack.push(asserted);
    }

    /// Keeps the edges that were heard before `time`.
    #[inline]
    pub fn retract(&mut self, time: usize) {
        while let Some(Asserted { edge, .. }) = self.stack.pop_if(|top| top.time as usize >= time) {
            self.arcs[edge.from as usize][FORWARD].pop();
            self.arcs[edge.to as usize][BACKWARD].pop();
        }
    }
}
