//! The clash rule of free constructors (Oppen, 1980): applications of different constructors differ.
//!
//! Each class remembers one constructor application among its members. The `congruence` rule knows
//! that two different ones cannot be equal, so a clash is explained like any other conflict.

use super::Equality;
use super::graph::{CONSTRUCTED, Node};

impl Equality {
    /// Says that a new node applies the constructor with this index.
    pub(super) fn mark_constructor(&mut self, node: Node, index: u32) {
        self.groups[node] |= CONSTRUCTED;
        self.constructors[node] = (node, index);
    }

    /// A constructor application in the class of a node.
    #[inline]
    pub fn constructor(&self, node: Node) -> Option<Node> {
        let class = self.roots[node];
        (self.groups[class] & CONSTRUCTED != 0).then(|| self.constructors[class].0)
    }

    /// The applications of two classes that both have one, if their constructors differ.
    #[inline]
    pub(super) fn clash(&self, classes: [Node; 2]) -> Option<[Node; 2]> {
        let [(a, first), (b, second)] = classes.map(|class| self.constructors[class]);
        (first != second).then_some([a, b])
    }
}
