//! Theory propagation of equality atoms, from the classes of their sides.
//!
//! An atom is true if its sides are in one class, and false if their classes share a group or have
//! different constructors. Atoms between the same two classes are *twins*: if one is false, all
//! are. Twins that are still open form a ring, of which only one member need be listed as a parent.

use super::Equality;
use super::classes::{Parent, Undo};
use super::explain::Cause;
use super::graph::{CONSTRUCTED, Function, Node, ordered};
use super::signatures::Signature;
use crate::sat::Sat;

impl Equality {
    /// Finds what the classes of its sides say about an atom. Returns whether it has to be listed.
    #[inline(always)]
    pub(super) fn look_up_atom(&mut self, Parent { node, args, .. }: Parent, sat: &Sat) -> bool {
        let classes = [self.roots[args[0]], self.roots[args[1]]];
        if classes[0] == classes[1] {
            self.decide_ring(node, Cause::SameClass);
            return false;
        }
        if self.separate(node, classes) {
            return false;
        }
        let signature = Signature { function: Function::EQUAL, args: ordered(classes) };
        let Some(twin) = self.signatures.find_or_insert(signature, node) else { return true };
        if sat.is_false(self.nodes[twin].lit) {
            self.refute_ring(node, twin, sat);
        } else if sat.is_false(self.nodes[node].lit) {
            self.refute_ring(twin, node, sat);
        } else if self.roots[twin] != self.roots[node] {
            let (mut absorbed, mut survivor) = (self.roots[node], self.roots[twin]);
            if self.sizes[absorbed] > self.sizes[survivor] {
                (absorbed, survivor) = (survivor, absorbed);
            }
            self.remember(Undo::Twins(absorbed));
            self.unite(absorbed, survivor);
        }
        false
    }

    /// Takes in that an atom is false.
    #[inline]
    pub(super) fn deny(&mut self, atom: Node, sat: &Sat) {
        let [a, b] = self.nodes[atom].args;
        if self.roots[a] == self.roots[b] {
            self.implied.push((atom, Cause::SameClass));
        } else if self.next[atom] != atom && self.is_open_ring(atom, sat) {
            self.refute_ring(atom, atom, sat);
        }
    }

    /// Every member of a refuted ring is reported back. Looking at its successor alone keeps that
    /// linear: if any member is not false, then one such follows a false one.
    #[inline]
    fn is_open_ring(&self, atom: Node, sat: &Sat) -> bool {
        !sat.is_false(self.nodes[self.next[atom]].lit)
    }

    /// Refutes a ring of atoms if the classes of their sides cannot be merged.
    #[inline]
    pub(super) fn separate(&mut self, atom: Node, classes: [Node; 2]) -> bool {
        let cause = match self.groups[classes[0]] & self.groups[classes[1]] {
            0 => None,
            CONSTRUCTED => self.clash(classes).map(Cause::Clash),
            common => Some(Cause::Group(common.trailing_zeros() as u8)),
        };
        cause.inspect(|&cause| self.decide_ring(atom, cause)).is_some()
    }

    #[inline]
    fn decide_ring(&mut self, first: Node, cause: Cause) {
        let mut atom = first;
        loop {
            self.implied.push((atom, cause));
            atom = self.next[atom];
            if atom == first {
                return;
            }
        }
    }

    #[inline]
    fn refute_ring(&mut self, first: Node, twin: Node, sat: &Sat) {
        let (mut atom, left) = (first, self.roots[self.nodes[twin].args[0]]);
        loop {
            let definition = &self.nodes[atom];
            if !sat.is_false(definition.lit) {
                let crossed = self.roots[definition.args[0]] != left;
                self.implied.push((atom, Cause::Twin { twin, crossed }));
            }
            atom = self.next[atom];
            if atom == first {
                return;
            }
        }
    }
}
