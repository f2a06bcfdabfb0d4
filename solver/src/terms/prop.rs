//! A certificate's literal: a Boolean term with a sign.

use super::{Op, Term, Terms};
use std::ops::{BitXor, Not};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Prop(u32);

impl Prop {
    pub const TRUE: Prop = Prop(0);
    pub const FALSE: Prop = Prop(1);

    #[inline]
    pub fn term(self) -> Term {
        Term::from_index(self.0 as usize >> 1)
    }

    #[inline]
    pub fn is_negated(self) -> bool {
        self.0 & 1 != 0
    }
}

impl Not for Prop {
    type Output = Prop;
    #[inline]
    fn not(self) -> Prop {
        Prop(self.0 ^ 1)
    }
}

/// Negates if the flag is set.
impl BitXor<bool> for Prop {
    type Output = Prop;
    #[inline]
    fn bitxor(self, negate: bool) -> Prop {
        Prop(self.0 ^ u32::from(negate))
    }
}

impl Term {
    /// This term as a positive literal. It must be neither a `not` nor `false`.
    #[inline]
    pub fn prop(self) -> Prop {
        Prop((self.index() as u32) << 1)
    }
}

impl Terms {
    /// The literal that a Boolean term stands for: its term is neither a `not` nor `false`.
    #[inline]
    pub fn prop(&self, term: Term) -> Prop {
        match self.op(term) {
            Op::Not(inner) => !inner,
            Op::False => Prop::FALSE,
            _ => term.prop(),
        }
    }

    /// The negation of a Boolean term, as a term.
    pub fn not(&mut self, term: Term) -> Term {
        self.app(Op::Not(self.prop(term)), &[term])
    }

    /// A term that stands for `prop`.
    pub fn term_of(&mut self, prop: Prop) -> Term {
        if prop.is_negated() { self.not(prop.term()) } else { prop.term() }
    }
}
