//! Writes sorts and terms to the certificate when a record first needs them.

use super::log::{Log, Output};
use crate::terms::{BvOp, Op, Sort, SortKind, Term, Terms, Variable};
use rustc_hash::FxHashMap;
use sworn_format::{self as format, Ids, Record, pack_id};

const UNWRITTEN: u32 = u32::MAX;

#[derive(Default)]
pub(super) struct Names {
    term_slots: Vec<u32>,
    terms_written: u32,
    sort_slots: FxHashMap<Sort, u32>,
    sorts_written: u32,
    pending: Vec<Term>,
    arg_bytes: Vec<u8>,
}

impl Names {
    #[inline]
    pub(super) fn term(&mut self, output: &mut Output, terms: &Terms, term: Term) -> u32 {
        match self.term_slots.get(term.index()) {
            Some(&slot) if slot != UNWRITTEN => slot,
            _ => self.write_with_arguments(output, terms, term),
        }
    }

    fn write_with_arguments(&mut self, output: &mut Output, terms: &Terms, root: Term) -> u32 {
        self.term_slots.resize(terms.count(), UNWRITTEN);
        self.pending.push(root);
        while let Some(&term) = self.pending.last() {
            let waiting = self.pending.len();
            let unwritten = |arg: &&Term| self.term_slots[arg.index()] == UNWRITTEN;
            if unwritten(&&term) {
                self.pending.extend(terms.args(term).iter().filter(unwritten));
                if self.pending.len() > waiting {
                    continue;
                }
                let op = self.op(output, terms, term);
                self.term_slots[term.index()] = self.write_over(output, op, terms.args(term));
            }
            self.pending.pop();
        }
        self.term_slots[root.index()]
    }

    /// Writes an application of written arguments. It need not be a term of the solver's.
    pub(super) fn write_over(&mut self, output: &mut Output, op: format::Op, args: &[Term]) -> u32 {
        self.arg_bytes.clear();
        args.iter().for_each(|arg| pack_id(&mut self.arg_bytes, self.term_slots[arg.index()]));
        let slot = self.terms_written;
        self.terms_written += 1;
        output.write(Record::Term { slot, op, args: Ids(&self.arg_bytes) });
        slot
    }

    fn op(&mut self, output: &mut Output, terms: &Terms, term: Term) -> format::Op {
        let value = |term| terms.constant(term).expect("a number is constant");
        match terms.op(term) {
            Op::Symbol(symbol) => format::Op::Symbol(terms.symbol(symbol).position),
            Op::Number(_) if terms.sort(term) == Sort::INT => {
                format::Op::Int(value(term).numer().into())
            }
            Op::Number(_) => {
                format::Op::Real(value(term).numer().into(), value(term).denom().into())
            }
            Op::Divisible(divisor) => format::Op::Divisible(value(divisor).numer().into()),
            Op::ConstArray(sort) => format::Op::ConstArray(self.sort(output, terms, sort)),
            Op::Bv(BvOp::Constant(_)) => {
                let word = terms.word(term).expect("it is constant");
                format::Op::Word { width: word.width(), value: (&word.to_int()).into() }
            }
            Op::Constructor(sort, index) => {
                format::Op::Constructor { sort: self.sort(output, terms, sort), index }
            }
            Op::Variable(_) => {
                let Variable { owner, level, sort } = terms.as_variable(term).expect("it is one");
                format::Op::Variable { owner, level, sort: self.sort(output, terms, sort) }
            }
            op => op.written().expect("no assertion holds a parameter or an element"),
        }
    }

    fn sort(&mut self, output: &mut Output, terms: &Terms, sort: Sort) -> u32 {
        if let Some(&slot) = self.sort_slots.get(&sort) {
            return slot;
        }
        let mut slot_of = |&sort: &Sort| self.sort(output, terms, sort);
        let record = match terms.sorts.kind(sort) {
            SortKind::Bool => format::Sort::Bool,
            SortKind::Int => format::Sort::Int,
            SortKind::Real => format::Sort::Real,
            SortKind::Array { index, element } => {
                format::Sort::Array { index: slot_of(index), element: slot_of(element) }
            }
            SortKind::Declared { position, args, .. } => format::Sort::Declared {
                position: *position,
                args: args.iter().map(slot_of).collect(),
            },
            SortKind::BitVec(width) => format::Sort::BitVec(*width),
            SortKind::Datatype { position, index, args, .. } => format::Sort::Datatype {
                position: *position,
                index: *index,
                args: args.iter().map(slot_of).collect(),
            },
        };
        let slot = post_increment(&mut self.sorts_written);
        self.sort_slots.insert(sort, slot);
        output.write(Record::Sort { slot, sort: record });
        slot
    }
}

fn post_increment(count: &mut u32) -> u32 {
    std::mem::replace(count, *count + 1)
}

impl Log {
    /// An empty term slot, for a record that the caller writes.
    pub fn new_term_slot(&mut self) -> u32 {
        post_increment(&mut self.names.terms_written)
    }

    /// An empty sort slot, for a record that the caller writes.
    pub fn new_sort_slot(&mut self) -> u32 {
        post_increment(&mut self.names.sorts_written)
    }

    /// Lets the sorts and terms of a new store refill the slots.
    pub fn forget_terms(&mut self) {
        self.names = Names::default();
    }

    /// The slot of a term, which is written first if need be. The log must be on.
    pub fn term_slot(&mut self, terms: &Terms, term: Term) -> u32 {
        self.names.term(&mut self.output, terms, term)
    }

    /// The slot of a sort, which is written first if need be. The log must be on.
    pub fn sort_slot(&mut self, terms: &Terms, sort: Sort) -> u32 {
        self.names.sort(&mut self.output, terms, sort)
    }
}
