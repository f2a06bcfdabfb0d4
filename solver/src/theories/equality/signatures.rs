//! The table that finds an application by its function and the classes of its arguments.
//!
//! A merge only adds entries: one that names an absorbed class cannot match until that merge is
//! undone, and then it is right again. Entries leave in the reverse order of their arrival, so
//! removing one from the linear probe sequence is just emptying its slot.

use super::graph::{Function, Node};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Signature {
    pub(super) function: Function,
    pub(super) args: [Node; 2],
}

const EMPTY: (Signature, Node) =
    (Signature { function: Function::NONE, args: [Node::TRUE; 2] }, Node::TRUE);

pub(super) struct Signatures {
    /// A power of two of them, at most half in use.
    slots: Vec<(Signature, Node)>,
    /// The slots in use, oldest first.
    filled: Vec<u32>,
}

impl Default for Signatures {
    fn default() -> Signatures {
        Signatures { slots: vec![EMPTY; 16], filled: Vec::new() }
    }
}

impl Signatures {
    #[inline]
    pub(super) fn count(&self) -> usize {
        self.filled.len()
    }

    /// The node that has this signature already. If there is none, `node` takes it.
    #[inline]
    pub(super) fn find_or_insert(&mut self, signature: Signature, node: Node) -> Option<Node> {
        let mask = self.slots.len() - 1;
        let [left, right] = signature.args.map(|arg| arg.index() as u64);
        let key = (left << 32 | right) ^ u64::from(signature.function.0) << 20;
        let mut place =
            (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (mask as u64).leading_zeros()) as usize;
        loop {
            let slot = &mut self.slots[place];
            if slot.0 == signature {
                return Some(slot.1);
            }
            if slot.0.function == Function::NONE {
                *slot = (signature, node);
                self.filled.push(place as u32);
                if self.filled.len() * 2 > mask {
                    self.grow();
                }
                return None;
            }
            place = (place + 1) & mask;
        }
    }

    #[cold]
    fn grow(&mut self) {
        let larger = vec![EMPTY; self.slots.len() * 4];
        let old = std::mem::replace(&mut self.slots, larger);
        for place in std::mem::take(&mut self.filled) {
            let (signature, node) = old[place as usize];
            self.find_or_insert(signature, node);
        }
    }

    /// Keeps the oldest `count` entries.
    pub(super) fn truncate(&mut self, count: usize) {
        for place in self.filled.drain(count..) {
            self.slots[place as usize] = EMPTY;
        }
    }
}
