//! Bit-vector terms of any width, with every operator. A wide product or quotient has one operand
//! with few unknown bits, since two full ones would only measure the SAT solver's patience.

use super::{Generator, Sort, apply};

const NARROW: [usize; 9] = [1, 2, 3, 3, 4, 4, 5, 6, 8];
const WIDE: [usize; 9] = [12, 16, 31, 32, 33, 63, 64, 65, 128];

/// Words up to this width are multiplied and divided freely.
pub const CHEAP_WIDTH: usize = 6;

const ASSOCIATIVE: [&str; 5] = ["bvand", "bvor", "bvxor", "bvadd", "bvadd"];
const BINARY: [&str; 5] = ["bvsub", "bvsub", "bvnand", "bvnor", "bvxnor"];
const SHIFTS: [&str; 3] = ["bvshl", "bvlshr", "bvashr"];
const DIVISIONS: [&str; 5] = ["bvudiv", "bvurem", "bvsdiv", "bvsrem", "bvsmod"];
const ORDERS: [&str; 8] = ["bvult", "bvule", "bvugt", "bvuge", "bvslt", "bvsle", "bvsgt", "bvsge"];
const OVERFLOWS: [&str; 5] = ["bvuaddo", "bvsaddo", "bvusubo", "bvssubo", "bvsdivo"];
const PRODUCT_OVERFLOWS: [&str; 5] =
    ["bvumulo", "bvsmulo", "bvumul_noovfl", "bvsmul_noovfl", "bvsmul_noudfl"];

pub fn extract(high: usize, low: usize, word: &str) -> String {
    format!("((_ extract {high} {low}) {word})")
}

/// The word for a small number, modulo its width.
pub fn numeral(value: usize, width: usize) -> String {
    format!("(_ bv{} {width})", if width < 32 { value % (1 << width) } else { value })
}

impl Generator {
    pub(super) fn choose_widths(&mut self) {
        let is_wide = self.random.one_in(4);
        let main = self.random.pick(if is_wide { &WIDE } else { &NARROW });
        let others = self.several(0, 2, |g| g.random.pick(&[1, 2, 3, main + 1, 2 * main]));
        for sort in [main].into_iter().chain(others).map(Sort::Word) {
            if !self.signature.sorts.contains(&sort) {
                self.signature.sorts.push(sort);
            }
        }
    }

    /// The width of some declared words.
    pub(super) fn width(&mut self) -> usize {
        let width = |sort: &Sort| if let Sort::Word(width) = *sort { Some(width) } else { None };
        let widths: Vec<_> = self.signature.sorts.iter().filter_map(width).collect();
        if self.random.one_in(2) { widths[0] } else { self.random.pick(&widths) }
    }

    /// A literal, most often at an edge of the signed or the unsigned range.
    pub(super) fn word_literal(&mut self, width: usize) -> String {
        let (kind, place) = (self.random.below(10), self.random.below(width));
        let mut bit = |index: usize| match kind {
            0 => false,
            1 => true,
            2 => index == 0,
            3 => index == width - 1,
            4 => index != width - 1,
            5 => index == place,
            6 => index < place,
            7 => index < 3 && self.random.one_in(2),
            _ => self.random.one_in(2),
        };
        let bits: Vec<u128> = (0..width).rev().map(|index| bit(index).into()).collect();
        let value = |bits: &[u128]| bits.iter().fold(0, |value, bit| value << 1 | bit);
        let digits = |size| bits.chunks(size).map(|digit| format!("{:x}", value(digit)));
        match self.random.below(3) {
            0 if width <= 128 => format!("(_ bv{} {width})", value(&bits)),
            1 if width.is_multiple_of(4) => format!("#x{}", digits(4).collect::<String>()),
            _ => format!("#b{}", digits(1).collect::<String>()),
        }
    }

    /// A word of `from` bits, cut or extended to `to`.
    pub(super) fn resize(&mut self, word: String, from: usize, to: usize) -> String {
        if to < from {
            let inner = self.random.between(0, from - to);
            let low = self.random.pick(&[0, from - to, inner]);
            return extract(low + to - 1, low, &word);
        }
        if to == from && !self.random.one_in(8) {
            return word;
        }
        match self.random.below(3) {
            0 if to.is_multiple_of(from) => format!("((_ repeat {}) {word})", to / from),
            1 => format!("((_ sign_extend {}) {word})", to - from),
            _ => format!("((_ zero_extend {}) {word})", to - from),
        }
    }

    pub(super) fn word_term(&mut self, width: usize, depth: usize) -> String {
        let sort = Sort::Word(width);
        match self.random.below(24) {
            0 | 1 => {
                format!("({} {})", self.random.pick(&["bvnot", "bvneg"]), self.term(sort, depth))
            }
            2 | 3 => apply(self.random.pick(&BINARY), &self.terms(sort, 2, 2, depth)),
            4..=6 => {
                let mut factors = self.costly_operands(width, depth).to_vec();
                factors.extend(self.random.one_in(6).then(|| self.word_literal(width)));
                self.random.shuffle(&mut factors);
                apply("bvmul", &factors)
            }
            7 | 8 if self.style.divisions => self.word_division(width, depth),
            9 | 10 => {
                let (operator, amount) = (self.random.pick(&SHIFTS), self.amount(width, depth));
                format!("({operator} {} {amount})", self.term(sort, depth))
            }
            11 | 20 => self.rotation(width, depth),
            12 | 13 if width > 1 => {
                let low = self.random.between(1, width - 1);
                apply("concat", &[width - low, low].map(|part| self.term(Sort::Word(part), depth)))
            }
            12 | 13 | 19 => {
                let bit = self.one_bit(depth);
                self.resize(bit, 1, width)
            }
            14..=16 => {
                let from = self.width();
                let word = self.term(Sort::Word(from), depth);
                self.resize(word, from, width)
            }
            17 | 18 if self.logic.has_integers() && width <= CHEAP_WIDTH => {
                let name = self.random.pick(&["int_to_bv", "int2bv"]);
                format!("((_ {name} {width}) {})", self.term(Sort::Int, depth))
            }
            _ => {
                let count = self.random.pick(&[2, 2, 2, 3]);
                apply(self.random.pick(&ASSOCIATIVE), &self.terms(sort, count, count, depth))
            }
        }
    }

    /// Two operands for a product or a quotient.
    pub(super) fn costly_operands(&mut self, width: usize, depth: usize) -> [String; 2] {
        let sort = Sort::Word(width);
        if width <= CHEAP_WIDTH {
            return [self.term(sort, depth), self.term(sort, depth)];
        }
        let second = match self.random.below(4) {
            0 => format!("((_ zero_extend {}) {})", width - 2, self.term(Sort::Word(2), 0)),
            1 if width <= 16 => self.word_literal(width),
            2 => format!("(bvneg {})", numeral(self.random.below(4), width)),
            _ => numeral(self.random.below(10), width),
        };
        [self.term(sort, depth), second]
    }

    fn word_division(&mut self, width: usize, depth: usize) -> String {
        let operands = self.costly_operands(width, if width > 16 { 0 } else { depth });
        apply(self.random.pick(&DIVISIONS), &operands)
    }

    /// How far to shift or rotate: often just below, at or past the width.
    fn amount(&mut self, width: usize, depth: usize) -> String {
        match self.random.below(4) {
            0 => numeral(width - 1 + self.random.below(3), width),
            1 => numeral(self.random.below(width), width),
            _ => self.term(Sort::Word(width), depth.min(1)),
        }
    }

    fn rotation(&mut self, width: usize, depth: usize) -> String {
        let side = self.random.pick(&["left", "right"]);
        let word = self.term(Sort::Word(width), depth);
        if self.style.extensions && width <= 16 && !self.random.one_in(3) {
            return format!("(ext_rotate_{side} {word} {})", self.amount(width, depth));
        }
        format!("((_ rotate_{side} {}) {word})", self.random.below(2 * width + 2))
    }

    fn one_bit(&mut self, depth: usize) -> String {
        let sort = Sort::Word(self.width());
        match self.random.below(4) {
            0 if self.style.extensions => format!("(bvredand {})", self.term(sort, depth)),
            1 if self.style.extensions => format!("(bvredor {})", self.term(sort, depth)),
            2 => format!("(ite {} #b1 #b0)", self.term(Sort::Bool, depth)),
            _ => apply("bvcomp", &self.pair(sort, depth)),
        }
    }

    /// The value of a narrow word.
    pub(super) fn word_as_integer(&mut self, depth: usize) -> String {
        let name =
            self.random.pick(&["ubv_to_int", "sbv_to_int", "sbv_to_int", "bv2nat", "bv2int"]);
        let width = self.width().min(CHEAP_WIDTH);
        format!("({name} {})", self.term(Sort::Word(width), depth))
    }

    pub(super) fn word_comparison(&mut self, width: usize, depth: usize) -> String {
        let sort = Sort::Word(width);
        match self.random.below(20) {
            0 if self.style.extensions => format!("(bvnego {})", self.term(sort, depth)),
            1 | 2 if self.style.extensions => {
                apply(self.random.pick(&OVERFLOWS), &self.pair(sort, depth))
            }
            3 | 4 if self.style.extensions => {
                apply(self.random.pick(&PRODUCT_OVERFLOWS), &self.costly_operands(width, depth))
            }
            5 => apply("distinct", &self.terms(sort, 2, 4, depth)),
            6..=9 => apply("=", &self.pair(sort, depth)),
            10..=13 => {
                let relation = if self.random.one_in(2) { "=" } else { self.random.pick(&ORDERS) };
                format!("({relation} {} {})", self.term(sort, depth), self.word_literal(width))
            }
            _ => apply(self.random.pick(&ORDERS), &self.pair(sort, depth)),
        }
    }
}
