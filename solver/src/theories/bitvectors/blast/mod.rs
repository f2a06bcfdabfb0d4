//! Bit-blasting: each word becomes a list of signals of one circuit.
//!
//! The checker builds the same circuit from the same term, so one `blast` record ties an atom to its
//! signal, however large the circuit is. Only the gates that a derivation uses are ever named.

mod circuit;
mod covers;
mod operators;
mod sweeping;
mod tseitin;

pub use circuit::Signal;
pub use sweeping::sweep;
pub use tseitin::{Clauses, add_required_clauses, bridge_of, input_lit, require};

use crate::stop::{Stop, Stopped};
use crate::terms::{BvOp, Op, Sort, Term, TermTable, Terms};
use circuit::{Circuit, Node};
use operators::negated;

/// A gate takes about half a kilobyte once it has its clauses.
const MAX_NODES: usize = 1 << 24;
const MAX_SIGNALS: usize = 1 << 28;

/// Whether the circuit of a term is made from those of its arguments.
#[inline]
pub fn is_opened(terms: &Terms, term: Term) -> bool {
    let is_bits = |term: Term| terms.sort(term) == Sort::BOOL || terms.is_word(term);
    match terms.op(term) {
        Op::Bv(op) => !matches!(op, BvOp::ToInt | BvOp::FromInt(_) | BvOp::Bit(_)),
        Op::True | Op::False => true,
        Op::Not(_) | Op::And | Op::Or | Op::Implies | Op::Xor => true,
        Op::Equal => terms.args(term).len() == 2 && is_bits(terms.arg(term, 0)),
        Op::Ite => is_bits(term),
        _ => false,
    }
}

/// A formula has one.
#[inline]
fn signal_count(terms: &Terms, term: Term) -> usize {
    terms.sorts.width(terms.sort(term)).unwrap_or(1) as usize
}

#[derive(Default)]
pub struct Blaster {
    circuit: Circuit,
    /// Where the signals of each term begin. A Boolean term has one.
    starts: TermTable<u32>,
    signals: Vec<Signal>,
    /// The first of the inputs that stand for a term that is not opened.
    inputs: TermTable<Signal>,
    /// The keys of `starts`, oldest first.
    blasted: Vec<Term>,
    /// The keys of `inputs`, oldest first.
    leaves: Vec<Term>,
    scopes: Vec<[usize; 4]>,
}

impl Blaster {
    pub fn push_scope(&mut self) {
        let Blaster { circuit, signals, blasted, leaves, .. } = self;
        self.scopes.push([circuit.len(), signals.len(), blasted.len(), leaves.len()]);
    }

    pub fn pop_scope(&mut self) {
        let [nodes, signals, blasted, leaves] = self.scopes.pop().expect("a scope is open");
        self.circuit.truncate(nodes);
        self.signals.truncate(signals);
        self.blasted.drain(blasted..).for_each(|term| self.starts.remove(term));
        self.leaves.drain(leaves..).for_each(|term| self.inputs.remove(term));
    }

    pub fn node_count(&self) -> usize {
        self.circuit.len()
    }

    /// The input for bit 0 of a term that is not opened. The others follow it.
    pub fn first_input(&self, term: Term) -> Option<Signal> {
        self.inputs.get(term)
    }

    /// The signal that a `blast` record gives an atom.
    pub fn signal(&mut self, terms: &Terms, atom: Term, stop: &Stop) -> Result<Signal, Stopped> {
        let (term, place) = match terms.op(atom) {
            Op::Bv(BvOp::Bit(place)) => (terms.arg(atom, 0), place as usize),
            _ => (atom, 0),
        };
        self.blast(terms, term, stop)?;
        Ok(self.bits(terms, term)[place])
    }

    #[inline]
    fn bits(&self, terms: &Terms, term: Term) -> &[Signal] {
        let start = self.starts.get(term).expect("it is blasted") as usize;
        &self.signals[start..][..signal_count(terms, term)]
    }

    fn blast(&mut self, terms: &Terms, root: Term, stop: &Stop) -> Result<(), Stopped> {
        let (mut pending, mut bits) = (vec![root], Vec::new());
        while let Some(&term) = pending.last() {
            if self.starts.contains(term) {
                pending.pop();
                continue;
            }
            bits.clear();
            if terms.op(term) == Op::Bv(BvOp::Opaque) {
                self.list_inputs(terms, terms.arg(term, 0), &mut bits);
            } else if !is_opened(terms, term) {
                self.list_inputs(terms, term, &mut bits);
            } else {
                let waiting = pending.len();
                let args = terms.args(term).iter().rev();
                pending.extend(args.filter(|&&arg| !self.starts.contains(arg)));
                if pending.len() > waiting {
                    continue;
                }
                stop.poll()?;
                self.check_room(terms, term)?;
                self.build(terms, term, &mut bits);
            }
            self.starts.insert(term, self.signals.len() as u32);
            self.signals.extend_from_slice(&bits);
            self.blasted.push(term);
        }
        Ok(())
    }

    fn list_inputs(&mut self, terms: &Terms, term: Term, bits: &mut Vec<Signal>) {
        let width = terms.sorts.width(terms.sort(term)).unwrap_or(0);
        let first = self.inputs.get(term).unwrap_or_else(|| {
            let first = Signal::of(self.circuit.len());
            match width {
                0 => _ = self.circuit.add(Node::Atom(term)),
                _ => (0..width).for_each(|place| _ = self.circuit.add(Node::Bit(term, place))),
            }
            self.inputs.insert(term, first);
            self.leaves.push(term);
            first
        });
        bits.extend((0..width.max(1) as usize).map(|place| Signal::of(first.node() + place)));
    }

    /// Refuses a term before its gates are made, since one product can fill any memory.
    fn check_room(&self, terms: &Terms, term: Term) -> Result<(), Stopped> {
        let width = signal_count(terms, term);
        let rows = match terms.op(term) {
            Op::Bv(BvOp::Mul) => {
                let factor = self.bits(terms, terms.arg(term, 1));
                factor.iter().filter(|&&bit| bit != Signal::FALSE).count()
            }
            Op::Bv(BvOp::Udiv | BvOp::Urem) => width,
            _ => 0,
        };
        let fits = self.circuit.len() + rows.saturating_mul(width) <= MAX_NODES
            && self.signals.len() + width <= MAX_SIGNALS;
        if fits { Ok(()) } else { Err(Stopped::Memory) }
    }

    fn build(&mut self, terms: &Terms, term: Term, bits: &mut Vec<Signal>) {
        let Blaster { circuit, starts, signals, .. } = self;
        let args = terms.args(term);
        let bits_of = |&arg: &Term| {
            let start = starts.get(arg).expect("it is blasted") as usize;
            &signals[start..][..signal_count(terms, arg)]
        };
        let [a, b, c] = [0, 1, 2].map(|place| args.get(place).map_or(&[][..], bits_of));
        let pairs = || a.iter().copied().zip(b.iter().copied());
        let parts = args.iter().map(|arg| bits_of(arg)[0]);
        match terms.op(term) {
            Op::True => bits.push(Signal::TRUE),
            Op::False => bits.push(Signal::FALSE),
            Op::Bv(BvOp::Constant(_)) => {
                let word = terms.word(term).expect("it is a constant");
                bits.extend((0..word.width()).map(|place| Signal::FALSE ^ word.bit(place)));
            }
            Op::Not(_) | Op::Bv(BvOp::Not) => bits.extend(negated(a)),
            Op::And => bits.push(parts.fold(Signal::TRUE, |all, part| circuit.and(all, part))),
            Op::Or => bits.push(parts.fold(Signal::FALSE, |any, part| circuit.or(any, part))),
            Op::Implies => {
                let parts = parts.enumerate().map(|(place, part)| part ^ (place + 1 < args.len()));
                bits.push(parts.fold(Signal::FALSE, |any, part| circuit.or(any, part)));
            }
            Op::Equal => bits.push(circuit.equal(a, b)),
            Op::Ite => bits.extend(b.iter().zip(c).map(|(&yes, &no)| circuit.ite(a[0], yes, no))),
            Op::Xor | Op::Bv(BvOp::Xor) => bits.extend(pairs().map(|(a, b)| circuit.xor(a, b))),
            Op::Bv(BvOp::And) => bits.extend(pairs().map(|(a, b)| circuit.and(a, b))),
            Op::Bv(BvOp::Or) => bits.extend(pairs().map(|(a, b)| circuit.or(a, b))),
            Op::Bv(BvOp::Concat) => bits.extend(b.iter().chain(a)),
            Op::Bv(BvOp::Extract(high, low)) => bits.extend(&a[low as usize..=high as usize]),
            Op::Bv(BvOp::Repeat(count)) => (0..count).for_each(|_| bits.extend(a)),
            Op::Bv(BvOp::Add) => {
                bits.extend(a);
                circuit.add_to(bits, b.iter().copied(), Signal::FALSE);
            }
            Op::Bv(BvOp::Sub) => {
                bits.extend(a);
                circuit.add_to(bits, negated(b), Signal::TRUE);
            }
            Op::Bv(BvOp::Neg) => {
                bits.resize(a.len(), Signal::FALSE);
                circuit.add_to(bits, negated(a), Signal::TRUE);
            }
            Op::Bv(BvOp::Mul) => *bits = circuit.multiply(a, b),
            Op::Bv(BvOp::Udiv) => [*bits, _] = circuit.divide(a, b),
            Op::Bv(BvOp::Urem) => [_, *bits] = circuit.divide(a, b),
            Op::Bv(BvOp::Shl) => {
                bits.extend(a.iter().rev());
                circuit.shift_down(bits, b, Signal::FALSE);
                bits.reverse();
            }
            Op::Bv(op @ (BvOp::Lshr | BvOp::Ashr)) => {
                bits.extend(a);
                let fill = if op == BvOp::Ashr { a[a.len() - 1] } else { Signal::FALSE };
                circuit.shift_down(bits, b, fill);
            }
            Op::Bv(op @ (BvOp::Ult | BvOp::Slt)) => bits.push(circuit.less(a, b, op == BvOp::Slt)),
            _ => unreachable!("the term is opened"),
        }
    }
}
