//! A circuit of gates with up to three inputs, under structural hashing.
//!
//! A gate is a truth table over different nodes, in order, and is false where they all are. So it is
//! one node exactly when it is one term of the certificate, and no simplification needs a proof.

use crate::terms::Term;
use hashbrown::HashTable;
use std::ops::{BitXor, Not};

/// A node's output, or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Signal(u32);

impl Signal {
    pub const TRUE: Signal = Signal(0);
    pub const FALSE: Signal = Signal(1);

    #[inline]
    pub fn of(node: usize) -> Signal {
        Signal((node as u32) << 1)
    }

    #[inline]
    pub fn node(self) -> usize {
        self.0 as usize >> 1
    }

    #[inline]
    pub fn is_negated(self) -> bool {
        self.0 & 1 != 0
    }

    #[inline]
    pub fn is_constant(self) -> bool {
        self.0 < 2
    }
}

impl Not for Signal {
    type Output = Signal;
    #[inline]
    fn not(self) -> Signal {
        Signal(self.0 ^ 1)
    }
}

/// Negates if the flag is set.
impl BitXor<bool> for Signal {
    type Output = Signal;
    #[inline]
    fn bitxor(self, negate: bool) -> Signal {
        Signal(self.0 ^ u32::from(negate))
    }
}

/// The truth tables of the three inputs themselves.
pub const COLUMNS: [u8; 3] = [0xaa, 0xcc, 0xf0];

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Gate {
    /// Nodes in ascending order. The last is 0 if there are only two.
    inputs: [u32; 3],
    pub table: u8,
}

impl Gate {
    #[inline]
    pub fn inputs(&self) -> impl Iterator<Item = usize> + Clone + use<> {
        self.inputs.into_iter().take_while(|&input| input != 0).map(|input| input as usize)
    }

    /// If its output, or the negation of that, is the conjunction of two signals: whether it is the
    /// negation, and the two.
    #[inline]
    pub fn as_conjunction(&self) -> Option<(bool, [Signal; 2])> {
        let rows = self.table & 0xf;
        if self.inputs[2] != 0 || rows == 0b0110 {
            return None;
        }
        let is_negated = rows == 0b1110;
        let row = if is_negated { 0 } else { rows.trailing_zeros() };
        let input =
            |place: usize| Signal::of(self.inputs[place] as usize) ^ (row >> place & 1 == 0);
        Some((is_negated, [input(0), input(1)]))
    }

    /// Its two inputs, if it is their exclusive or.
    pub fn as_exclusive_or(&self) -> Option<[usize; 2]> {
        (self.table == 0x66).then(|| [0, 1].map(|place| self.inputs[place] as usize))
    }

    /// The values of a truth table in 64 rows at once.
    pub fn apply(table: u8, [a, b, c]: [u64; 3]) -> u64 {
        let choose = |by: u64, [no, yes]: [u64; 2]| by & yes | !by & no;
        let row = |row: u8| u64::from(table >> row & 1).wrapping_neg();
        let half =
            |first: u8| choose(b, [first, first + 2].map(|at| choose(a, [row(at), row(at + 1)])));
        choose(c, [half(0), half(4)])
    }

    #[inline]
    fn hash(&self) -> u64 {
        let [a, b, c] = self.inputs.map(u64::from);
        let mixed =
            (a << 32 | b).wrapping_mul(0x9e37_79b9_7f4a_7c15) ^ (c << 8 | self.table as u64);
        let mixed = (mixed ^ mixed >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93);
        mixed ^ mixed >> 32
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Node {
    /// A Boolean term that some other theory gives a meaning, or `true`.
    Atom(Term),
    /// A bit of a word that the circuit does not open.
    Bit(Term, u32),
    Gate(Gate),
}

/// Inputs come before the gates that read them.
pub struct Circuit {
    nodes: Vec<Node>,
    /// By node: how many gates read it, up to 255.
    readers: Vec<u8>,
    gates: HashTable<u32>,
}

impl Default for Circuit {
    fn default() -> Circuit {
        Circuit { nodes: vec![Node::Atom(Term::TRUE)], readers: vec![0], gates: HashTable::new() }
    }
}

impl Circuit {
    #[inline]
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    #[inline]
    pub fn node(&self, index: usize) -> Node {
        self.nodes[index]
    }

    #[inline]
    pub fn has_one_reader(&self, node: usize) -> bool {
        self.readers[node] == 1
    }

    #[inline]
    pub fn add(&mut self, node: Node) -> Signal {
        self.nodes.push(node);
        self.readers.push(0);
        Signal::of(self.nodes.len() - 1)
    }

    pub fn truncate(&mut self, count: usize) {
        for (node, index) in self.nodes.drain(count..).zip(count as u32..) {
            if let Node::Gate(gate) = node {
                let entry = self.gates.find_entry(gate.hash(), |&other| other == index);
                entry.expect("a gate is listed").remove();
            }
        }
        self.readers.truncate(count);
    }

    #[inline]
    pub fn and(&mut self, a: Signal, b: Signal) -> Signal {
        match (a, b) {
            (Signal::FALSE, _) | (_, Signal::FALSE) => Signal::FALSE,
            (Signal::TRUE, other) | (other, Signal::TRUE) => other,
            _ => self.gate([a, b, Signal::FALSE], |a, b, _| a & b),
        }
    }

    #[inline]
    pub fn or(&mut self, a: Signal, b: Signal) -> Signal {
        !self.and(!a, !b)
    }

    #[inline]
    pub fn xor(&mut self, a: Signal, b: Signal) -> Signal {
        self.parity(a, b, Signal::FALSE)
    }

    #[inline]
    pub fn parity(&mut self, a: Signal, b: Signal, c: Signal) -> Signal {
        self.gate([a, b, c], |a, b, c| a ^ b ^ c)
    }

    #[inline]
    pub fn majority(&mut self, a: Signal, b: Signal, c: Signal) -> Signal {
        self.gate([a, b, c], |a, b, c| a & b | c & (a | b))
    }

    #[inline]
    pub fn ite(&mut self, condition: Signal, yes: Signal, no: Signal) -> Signal {
        if yes == no {
            return yes;
        }
        self.gate([condition, yes, no], |condition, yes, no| condition & yes | !condition & no)
    }

    pub fn table(&mut self, table: u8, inputs: [Signal; 3]) -> Signal {
        self.gate(inputs, |a, b, c| Gate::apply(table, [a, b, c].map(u64::from)) as u8)
    }

    /// `function` works on whole truth tables.
    #[inline]
    fn gate(&mut self, mut signals: [Signal; 3], function: impl Fn(u8, u8, u8) -> u8) -> Signal {
        loop {
            let inputs = different_nodes(signals);
            let [a, b, c] = signals.map(|signal| {
                let node = signal.node() as u32;
                let place = usize::from(inputs[0] != node) << usize::from(inputs[1] != node);
                let column = if node == 0 { 0xff } else { COLUMNS[place] };
                if signal.is_negated() { !column } else { column }
            });
            let table = function(a, b, c);
            let is_ignored = |&place: &usize| {
                inputs[place] != 0 && (table ^ table >> (1 << place)) & !COLUMNS[place] == 0
            };
            let Some(ignored) = (0..3).find(is_ignored) else {
                let is_negated = table & 1 != 0;
                let table = if is_negated { !table } else { table };
                return self.intern(Gate { inputs, table }) ^ is_negated;
            };
            for signal in signals.iter_mut().filter(|it| it.node() == inputs[ignored] as usize) {
                *signal = Signal::TRUE ^ signal.is_negated();
            }
        }
    }

    fn intern(&mut self, gate: Gate) -> Signal {
        match gate.inputs {
            [0, ..] => return Signal::FALSE,
            [only, 0, _] => return Signal::of(only as usize),
            _ => {}
        }
        let nodes = &self.nodes;
        let rehash = |&index: &u32| match nodes[index as usize] {
            Node::Gate(gate) => gate.hash(),
            _ => unreachable!("only gates are listed"),
        };
        let is_same = |&index: &u32| nodes[index as usize] == Node::Gate(gate);
        let entry = self.gates.entry(gate.hash(), is_same, rehash).or_insert(nodes.len() as u32);
        let index = *entry.get() as usize;
        if index == self.nodes.len() {
            self.add(Node::Gate(gate));
            gate.inputs()
                .for_each(|input| self.readers[input] = self.readers[input].saturating_add(1));
        }
        Signal::of(index)
    }
}

/// The nodes other than the constant, each once and in ascending order, and then zeros.
#[inline]
fn different_nodes(signals: [Signal; 3]) -> [u32; 3] {
    // Less one, the constant sorts last.
    let [a, b, c] = signals.map(|signal| (signal.node() as u32).wrapping_sub(1));
    let (low, high) = (a.min(b).min(c), a.max(b).max(c));
    let middle = a ^ b ^ c ^ low ^ high;
    let sorted = match (low == middle, middle == high) {
        (true, true) => [low, u32::MAX, u32::MAX],
        (false, false) => [low, middle, high],
        _ => [low, high, u32::MAX],
    };
    sorted.map(|node| node.wrapping_add(1))
}
