//! The operators on bit-vectors ("words"), their rows of the table, and their values on constants.

use super::operators::{BOOL, INT, table};
use super::{Op, Term, Terms};
use crate::number::Word;

/// The reader expands SMT-LIB's other operators into these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BvOp {
    /// A constant, told apart by an index of the store's own. `Terms::word` gives its value.
    Constant(u32),
    Concat,
    /// The highest bit and the lowest.
    Extract(u32, u32),
    Repeat(u32),
    Not,
    Neg,
    And,
    Or,
    Xor,
    Add,
    Sub,
    Mul,
    Udiv,
    Urem,
    Shl,
    Lshr,
    Ashr,
    Ult,
    Slt,
    /// The unsigned value, an `Int`.
    ToInt,
    /// An `Int` as a word of this width.
    FromInt(u32),
    /// A bit, counted from the least significant. This and those below are for certificates only.
    Bit(u32),
    /// Its argument, a word or a `Bool`, hidden from bit-blasting.
    Opaque,
    /// The Boolean function with this truth table. The store does not make it canonical.
    Gate(u8),
}

table! { BvOp {
    Constant(0)   = "word",       Special,    Exactly(0), Nothing       => Own;
    Concat        = "concat",     Plain,      Nested(1),  Words         => Own;
    Extract(0, 0) = "extract",    Indexed(2), Exactly(1), Words         => Own;
    Repeat(0)     = "repeat",     Indexed(1), Exactly(1), Words         => Own;
    Not           = "bvnot",      Plain,      Exactly(1), EqualWords    => SortOf(0);
    Neg           = "bvneg",      Plain,      Exactly(1), EqualWords    => SortOf(0);
    And           = "bvand",      Plain,      Nested(1),  EqualWords    => SortOf(0);
    Or            = "bvor",       Plain,      Nested(1),  EqualWords    => SortOf(0);
    Xor           = "bvxor",      Plain,      Nested(1),  EqualWords    => SortOf(0);
    Add           = "bvadd",      Plain,      Nested(1),  EqualWords    => SortOf(0);
    Sub           = "bvsub",      Plain,      Nested(2),  EqualWords    => SortOf(0);
    Mul           = "bvmul",      Plain,      Nested(1),  EqualWords    => SortOf(0);
    Udiv          = "bvudiv",     Plain,      Exactly(2), EqualWords    => SortOf(0);
    Urem          = "bvurem",     Plain,      Exactly(2), EqualWords    => SortOf(0);
    Shl           = "bvshl",      Plain,      Exactly(2), EqualWords    => SortOf(0);
    Lshr          = "bvlshr",     Plain,      Exactly(2), EqualWords    => SortOf(0);
    Ashr          = "bvashr",     Plain,      Exactly(2), EqualWords    => SortOf(0);
    Ult           = "bvult",      Plain,      Exactly(2), EqualWords    => Always(BOOL);
    Slt           = "bvslt",      Plain,      Exactly(2), EqualWords    => Always(BOOL);
    ToInt         = "ubv_to_int", Plain,      Exactly(1), Words         => Always(INT);
    FromInt(0)    = "int_to_bv",  Indexed(1), Exactly(1), All(INT)      => Own;
    Bit(0)        = "bit",        Special,    Exactly(1), Words         => Always(BOOL);
    Opaque        = "opaque",     Special,    Exactly(1), Alike         => SortOf(0);
    Gate(0)       = "gate",       Special,    AtLeast(1), All(BOOL)     => Always(BOOL);
} }

impl BvOp {
    /// The value of an operator from words to a word, or `None` for any other.
    pub fn fold(self, args: &[&Word]) -> Option<Word> {
        Some(match (self, args) {
            (BvOp::Concat, &[a, b]) => a.concat(b),
            (BvOp::Extract(high, low), &[a]) => a.extract(high, low),
            (BvOp::Repeat(count), &[a]) => a.repeat(count),
            (BvOp::Not, &[a]) => !a,
            (BvOp::Neg, &[a]) => -a,
            (BvOp::And, &[a, b]) => a & b,
            (BvOp::Or, &[a, b]) => a | b,
            (BvOp::Xor, &[a, b]) => a ^ b,
            (BvOp::Add, &[a, b]) => a + b,
            (BvOp::Sub, &[a, b]) => a - b,
            (BvOp::Mul, &[a, b]) => a * b,
            (BvOp::Udiv, &[a, b]) => a.udiv(b),
            (BvOp::Urem, &[a, b]) => a.urem(b),
            (BvOp::Shl, &[a, b]) => a.shift_left(b.saturating_u32()),
            (BvOp::Lshr, &[a, b]) => a.shift_right(b.saturating_u32()),
            (BvOp::Ashr, &[a, b]) => a.shift_right_signed(b.saturating_u32()),
            (BvOp::Opaque, &[a]) => a.clone(),
            _ => return None,
        })
    }

    /// The value of an operator from words to `Bool`, or `None` for any other.
    pub fn test(self, args: &[&Word]) -> Option<bool> {
        match (self, args) {
            (BvOp::Ult, &[a, b]) => Some(a < b),
            (BvOp::Slt, &[a, b]) => Some(a.is_less_signed(b)),
            (BvOp::Bit(index), &[a]) => Some(a.bit(index)),
            _ => None,
        }
    }
}

impl Terms {
    /// The width of a term that is a word.
    #[inline]
    pub fn width(&self, term: Term) -> u32 {
        self.sorts.width(self.sort(term)).expect("the term is a word")
    }

    #[inline]
    pub fn is_word(&self, term: Term) -> bool {
        self.sorts.width(self.sort(term)).is_some()
    }

    #[inline]
    pub fn bv(&mut self, op: BvOp, args: &[Term]) -> Term {
        self.app(Op::Bv(op), args)
    }

    /// The width of the result, for an operator that gives a width of its own. It may be over the
    /// limit.
    pub fn result_width(&self, op: BvOp, args: &[Term]) -> Option<u64> {
        let width = |index: usize| u64::from(self.width(args[index]));
        match op {
            BvOp::Concat => Some((0..args.len()).map(width).sum()),
            BvOp::Extract(high, low) => Some(u64::from(high - low) + 1),
            BvOp::Repeat(count) => Some(u64::from(count) * width(0)),
            BvOp::FromInt(width) => Some(width.into()),
            _ => None,
        }
    }
}
