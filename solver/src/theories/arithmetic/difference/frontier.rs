//! The state of one run of Dijkstra's algorithm, which costs nothing for nodes that it never meets.

use super::edges::Node;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

pub const UNREACHED: i64 = i64::MAX;

#[derive(Default)]
pub struct Frontier {
    keys: Vec<i64>,
    reached: Vec<Node>,
    heap: BinaryHeap<Reverse<(i64, Node)>>,
    /// Nodes with the key that came out last. Tight edges are common, and need no heap.
    level: Vec<Node>,
    least: i64,
}

impl Frontier {
    pub fn reset(&mut self, nodes: usize) {
        self.reached.drain(..).for_each(|node| self.keys[node as usize] = UNREACHED);
        self.keys.resize(nodes, UNREACHED);
        self.heap.clear();
        self.level.clear();
        self.least = UNREACHED;
    }

    #[inline]
    pub fn key(&self, node: Node) -> i64 {
        self.keys[node as usize]
    }

    /// Each node that has a key, with it.
    pub fn reached(&self) -> impl Iterator<Item = (Node, i64)> {
        self.reached.iter().map(|&node| (node, self.key(node)))
    }

    /// Gives a node a key below its present one, and no less than the last that came out.
    #[inline]
    pub fn lower(&mut self, node: Node, key: i64) {
        if std::mem::replace(&mut self.keys[node as usize], key) == UNREACHED {
            self.reached.push(node);
        }
        if key == self.least { self.level.push(node) } else { self.heap.push(Reverse((key, node))) }
    }

    #[inline]
    pub fn pop(&mut self) -> Option<(Node, i64)> {
        if let Some(node) = self.level.pop() {
            return Some((node, self.least));
        }
        loop {
            let Reverse((key, node)) = self.heap.pop()?;
            if key == self.key(node) {
                self.least = key;
                return Some((node, key));
            }
        }
    }
}
