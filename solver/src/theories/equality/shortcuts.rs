//! Shorter explanations from redundant equalities (compare Flatt and others, 2022): those that are
//! true but caused no merge.
//!
//! One such literal can stand for a whole stretch of a path in the proof forest. The learned clause
//! then holds however that stretch was made equal.
//!
//! ```text
//! merged:   a = b, b = c, c = d
//! implied:  a = d
//! a later conflict through a .. d cites the one literal a = d
//! ```

use super::graph::{ByNode, Node};
use crate::sat::{Lit, Sat};

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Shortcut {
    /// It is listed at the first.
    ends: [Node; 2],
    lit: Lit,
    older: u32,
}

#[derive(Default)]
pub(super) struct Shortcuts {
    stack: Vec<Shortcut>,
    newest: ByNode<u32>,
    /// Where the node is on the path at hand. Other nodes have stale numbers.
    places: ByNode<u32>,
    /// By place on the path: the furthest place that one literal reaches, and that literal.
    pub(super) jumps: Vec<(u32, Lit)>,
}

impl Shortcuts {
    pub(super) fn resize(&mut self, nodes: usize) {
        self.newest.0.resize(nodes, NONE);
        self.places.0.resize(nodes, 0);
    }

    #[inline]
    pub(super) fn count(&self) -> usize {
        self.stack.len()
    }

    /// The younger node lists it, since old ones tend to be constants with many equals.
    #[inline]
    pub(super) fn add(&mut self, [a, b]: [Node; 2], lit: Lit) {
        let ends = [a.max(b), a.min(b)];
        let older = std::mem::replace(&mut self.newest[ends[0]], self.stack.len() as u32);
        self.stack.push(Shortcut { ends, lit, older });
    }

    pub(super) fn truncate(&mut self, count: usize) {
        for shortcut in self.stack.drain(count..).rev() {
            self.newest[shortcut.ends[0]] = shortcut.older;
        }
    }

    /// Fills `jumps` for a path, with the literals that are on the trail before `limit`.
    pub(super) fn survey(&mut self, path: &[Node], limit: u32, sat: &Sat) {
        self.jumps.clear();
        self.jumps.resize(path.len(), (0, Lit::TRUE));
        path.iter().zip(0..).for_each(|(&node, place)| self.places[node] = place);
        for (&node, place) in path.iter().zip(0..) {
            let mut next = self.newest[node];
            while let Some(&Shortcut { ends: [_, end], lit, older }) = self.stack.get(next as usize)
            {
                next = older;
                let other = self.places[end];
                if path.get(other as usize) == Some(&end) && sat.position_of(lit.var()) < limit {
                    let jump = &mut self.jumps[other.min(place) as usize];
                    *jump = (*jump).max((other.max(place), lit));
                }
            }
        }
    }
}
