//! Rules for the operators that only move or mask bits. Shifts by constants become slices, and a
//! slice moves inwards until it meets a word that is not made of others.

use super::Pass;
use crate::number::Word;
use crate::terms::{BvOp, Op, Term};

impl Pass<'_, '_> {
    pub(super) fn zeros(&mut self, width: u32) -> Term {
        self.env.terms.word_constant(Word::zero(width))
    }

    pub(super) fn slice(&mut self, word: Term, high: u32, low: u32) -> Term {
        if high - low + 1 == self.env.terms.width(word) {
            return word;
        }
        self.word(BvOp::Extract(high, low), &[word])
    }

    /// A word cut off, or filled up with zeros.
    pub(super) fn resize(&mut self, word: Term, width: u32) -> Term {
        match width.saturating_sub(self.env.terms.width(word)) {
            0 => self.slice(word, width - 1, 0),
            missing => {
                let zeros = self.zeros(missing);
                self.word(BvOp::Concat, &[zeros, word])
            }
        }
    }

    /// A word of any width times `2^distance`, modulo `2^width`.
    pub(super) fn shift_up(&mut self, word: Term, distance: u32, width: u32) -> Term {
        if distance >= width {
            return self.zeros(width);
        }
        let high = self.resize(word, width - distance);
        if distance == 0 {
            return high;
        }
        let low = self.zeros(distance);
        self.word(BvOp::Concat, &[high, low])
    }

    pub(super) fn shift_down(&mut self, word: Term, distance: u32, is_signed: bool) -> Term {
        let width = self.env.terms.width(word);
        let distance = distance.min(width - u32::from(is_signed));
        if distance == 0 {
            return word;
        } else if distance == width {
            return self.zeros(width);
        }
        let fill = if is_signed {
            let sign = self.slice(word, width - 1, width - 1);
            self.word(BvOp::Repeat(distance), &[sign])
        } else {
            self.zeros(distance)
        };
        let kept = self.slice(word, width - 1, distance);
        self.word(BvOp::Concat, &[fill, kept])
    }

    pub(super) fn wiring(&mut self, term: Term, op: BvOp) -> Option<Term> {
        let [a, b] = self.open(term);
        let terms = &*self.env.terms;
        match op {
            BvOp::Extract(high, low) => self.extraction(a, high, low),
            BvOp::Concat => self.concatenation(a, b),
            BvOp::Repeat(1) => Some(a),
            BvOp::Not if terms.op(a) == Op::Bv(BvOp::Not) => Some(self.open(a)[0]),
            BvOp::And | BvOp::Or | BvOp::Xor => self.bitwise(op, a, b),
            BvOp::Shl | BvOp::Lshr | BvOp::Ashr => {
                if terms.word(a).is_some_and(Word::is_zero) {
                    return Some(a);
                }
                let distance = terms.word(b)?.saturating_u32();
                Some(match op {
                    BvOp::Shl => self.shift_up(a, distance, terms.width(a)),
                    _ => self.shift_down(a, distance, op == BvOp::Ashr),
                })
            }
            _ => None,
        }
    }

    fn extraction(&mut self, whole: Term, mut high: u32, mut low: u32) -> Option<Term> {
        let mut word = whole;
        while high - low + 1 < self.env.terms.width(word) {
            let terms = &*self.env.terms;
            let is_constant = |&arg: &Term| terms.word(arg).is_some();
            match (terms.op(word), terms.args(word)) {
                (Op::Bv(BvOp::Extract(_, start)), _) => {
                    (word, high, low) = (self.open(word)[0], high + start, low + start);
                }
                (Op::Bv(BvOp::Concat), &[upper, lower]) => {
                    let split = terms.width(lower);
                    self.open(word);
                    if high < split {
                        word = lower;
                    } else if low >= split {
                        (word, high, low) = (upper, high - split, low - split);
                    } else {
                        let parts =
                            [self.slice(upper, high - split, 0), self.slice(lower, split - 1, low)];
                        return Some(self.word(BvOp::Concat, &parts));
                    }
                }
                (Op::Bv(BvOp::Repeat(_)), &[bit]) if terms.width(bit) == 1 => {
                    self.open(word);
                    return Some(self.word(BvOp::Repeat(high - low + 1), &[bit]));
                }
                (Op::Bv(BvOp::Not), &[inner]) => {
                    self.open(word);
                    let part = self.slice(inner, high, low);
                    return Some(self.word(BvOp::Not, &[part]));
                }
                (Op::Bv(op @ (BvOp::And | BvOp::Or | BvOp::Xor)), [_, mask])
                    if is_constant(mask) =>
                {
                    let parts = self.open(word).map(|side| self.slice(side, high, low));
                    return Some(self.word(op, &parts));
                }
                (Op::Ite, &[condition, yes, no]) if is_constant(&yes) && is_constant(&no) => {
                    self.open(word);
                    let [yes, no] = [yes, no].map(|branch| self.slice(branch, high, low));
                    return Some(self.make(Op::Ite, &[condition, yes, no]));
                }
                _ if word == whole => return None,
                _ => break,
            }
        }
        Some(self.slice(word, high, low))
    }

    /// Joins the two parts that meet in the middle, if they are one word cut in two.
    fn concatenation(&mut self, upper: Term, lower: Term) -> Option<Term> {
        if let Some(joined) = self.join(upper, lower) {
            return Some(joined);
        }
        let terms = &*self.env.terms;
        let parts = |word: Term| match (terms.op(word), terms.args(word)) {
            (Op::Bv(BvOp::Concat), &[upper, lower]) => Some([upper, lower]),
            _ => None,
        };
        let (above, below) = (parts(upper), parts(lower));
        if let Some([first, middle]) = above
            && let Some(joined) = self.join(middle, lower)
        {
            self.open(upper);
            return Some(self.word(BvOp::Concat, &[first, joined]));
        }
        let [middle, last] = below?;
        let joined = self.join(upper, middle)?;
        self.open(lower);
        Some(self.word(BvOp::Concat, &[joined, last]))
    }

    fn join(&mut self, upper: Term, lower: Term) -> Option<Term> {
        let terms = &*self.env.terms;
        match (terms.op(upper), terms.op(lower)) {
            (Op::Bv(BvOp::Constant(_)), Op::Bv(BvOp::Constant(_))) => {
                let joined = terms.word(upper)?.concat(terms.word(lower)?);
                Some(self.env.terms.word_constant(joined))
            }
            (Op::Bv(BvOp::Extract(high, split)), Op::Bv(BvOp::Extract(below, low)))
                if split == below + 1 && terms.args(upper) == terms.args(lower) =>
            {
                let [whole, _] = self.open(upper);
                self.open(lower);
                Some(self.slice(whole, high, low))
            }
            _ => None,
        }
    }

    fn bitwise(&mut self, op: BvOp, a: Term, b: Term) -> Option<Term> {
        let terms = &*self.env.terms;
        let (width, mask) = (terms.width(a), terms.word(b));
        if (terms.word(a).is_some(), a) > (mask.is_some(), b) {
            return Some(self.word(op, &[b, a]));
        } else if a == b {
            return Some(if op == BvOp::Xor { self.zeros(width) } else { a });
        } else if terms.op(b) == Op::Bv(BvOp::Not) && terms.arg(b, 0) == a {
            self.open(b);
            let value = if op == BvOp::And { Word::zero(width) } else { Word::ones(width) };
            return Some(self.env.terms.word_constant(value));
        }
        let mask = mask?;
        match op {
            _ if mask.is_zero() => Some(if op == BvOp::And { b } else { a }),
            BvOp::Xor if mask.is_ones() => Some(self.word(BvOp::Not, &[a])),
            _ if mask.is_ones() => Some(if op == BvOp::And { a } else { b }),
            BvOp::And => {
                let (low, count) = (mask.trailing_zeros(), mask.count_ones());
                mask.extract(low + count - 1, low).is_ones().then(|| {
                    let kept = self.slice(a, low + count - 1, low);
                    self.shift_up(kept, low, width)
                })
            }
            _ => None,
        }
    }
}
