//! Numbers, arithmetic terms and comparisons.

use super::{Generator, Sort, apply, combine};

/// Numbers at the edges of machine words, and past them.
const HUGE: [&str; 9] = [
    "2147483647",
    "2147483648",
    "4294967297",
    "3037000500",
    "4611686018427387904",
    "9223372036854775807",
    "9223372036854775808",
    "18446744073709551617",
    "340282366920938463463374607431768211456",
];

pub fn integer(value: i64) -> String {
    if value < 0 { format!("(- {})", -value) } else { value.to_string() }
}

impl Generator {
    /// A constant term of exactly this sort.
    pub(super) fn number(&mut self, sort: Sort) -> String {
        let magnitude = self.random.between(0, self.style.magnitude);
        self.spell(magnitude, sort)
    }

    /// A constant term other than zero.
    pub(super) fn coefficient(&mut self, sort: Sort) -> String {
        let magnitude = self.random.between(1, self.style.magnitude + 1);
        self.spell(magnitude, sort)
    }

    fn spell(&mut self, magnitude: usize, sort: Sort) -> String {
        let huge = self.style.huge_numbers && self.random.one_in(4);
        let digits = if huge { self.random.pick(&HUGE).to_owned() } else { magnitude.to_string() };
        let positive = match (sort, self.random.below(8)) {
            (Sort::Int, _) => digits,
            (_, 0) => format!("{digits}.{}", self.random.pick(&["5", "25", "10", "001"])),
            (_, 1) => format!("(/ {digits} {})", self.random.between(1, 7)),
            _ => format!("{digits}.0"),
        };
        if self.random.one_in(2) { format!("(- {positive})") } else { positive }
    }

    /// A coefficient, at times as an expression that has to be evaluated, or else an unknown.
    fn factor(&mut self, sort: Sort) -> String {
        if self.logic.is_nonlinear() && self.random.one_in(2) {
            return self.constant(sort);
        }
        if !(self.style.extensions && self.random.one_in(8)) {
            return self.coefficient(sort);
        }
        let operators: &[_] = if sort == Sort::Int { &["+", "-", "*"] } else { &["+", "*", "/"] };
        let operator = self.random.pick(operators);
        apply(operator, &self.several(2, 2, |g| g.coefficient(sort)))
    }

    fn divisor(&mut self, sort: Sort) -> String {
        if self.logic.is_nonlinear() && self.random.one_in(2) {
            self.constant(sort)
        } else if self.style.extensions && self.random.one_in(4) {
            self.random.pick(&["0", "0", "(- 1 1)"]).to_owned()
        } else {
            self.coefficient(sort)
        }
    }

    /// A term plus or minus a constant.
    pub(super) fn offset(&mut self, sort: Sort, depth: usize) -> String {
        let operator = self.random.pick(&["+", "-"]);
        format!("({operator} {} {})", self.term(sort, depth), self.number(sort))
    }

    pub(super) fn arithmetic(&mut self, sort: Sort, depth: usize) -> String {
        if self.logic.is_difference() {
            return self.application(sort, depth).unwrap_or_else(|| self.constant(sort));
        }
        let is_mixed = self.logic.has_integers() && self.logic.has_reals();
        match (self.random.below(12), sort) {
            (0..=2, _) if self.style.divisions => self.division(sort, depth),
            (3, Sort::Int) if is_mixed => format!("(to_int {})", self.term(Sort::Real, depth)),
            (3, _) if is_mixed && self.style.extensions => {
                format!("(+ {} {})", self.term(Sort::Int, depth), self.term(sort, depth))
            }
            (3 | 4, Sort::Real) if is_mixed => format!("(to_real {})", self.term(Sort::Int, depth)),
            (5 | 6, _) => apply("-", &self.terms(sort, 1, 3, depth)),
            (9 | 10, Sort::Int) if self.logic.has_words() => self.word_as_integer(depth),
            (7, _) => self.offset(sort, depth),
            (8, _) => self.product(sort, depth),
            _ => self.sum(sort, 2, 3, depth),
        }
    }

    fn product(&mut self, sort: Sort, depth: usize) -> String {
        let mut factors = vec![self.factor(sort), self.term(sort, depth)];
        if self.style.extensions && self.random.one_in(6) {
            factors.push(self.number(sort));
        }
        if self.random.one_in(4) {
            self.random.shuffle(&mut factors);
        }
        apply("*", &factors)
    }

    pub(super) fn sum(&mut self, sort: Sort, low: usize, high: usize, depth: usize) -> String {
        let addends = self.several(low, high, |g| {
            if g.random.one_in(3) { g.term(sort, depth) } else { g.product(sort, depth) }
        });
        combine("+", &addends)
    }

    fn division(&mut self, sort: Sort, depth: usize) -> String {
        let dividend = self.term(sort, depth);
        match (sort, self.random.below(10)) {
            (Sort::Int, 0 | 1) => format!("(abs {dividend})"),
            // Solvers differ on `rem` by zero, which no standard defines.
            (Sort::Int, 2 | 3) if self.style.extensions => {
                format!("(rem {dividend} {})", self.coefficient(sort))
            }
            (Sort::Int, 4) if self.style.extensions => {
                format!("(div {dividend} {} {})", self.divisor(sort), self.divisor(sort))
            }
            (Sort::Int, 2..=6) => format!("(div {dividend} {})", self.divisor(sort)),
            (Sort::Int, _) => format!("(mod {dividend} {})", self.divisor(sort)),
            (_, 0 | 1) if self.style.extensions => format!("(abs {dividend})"),
            (_, 2) => format!("(/ {dividend} {} {})", self.divisor(sort), self.divisor(sort)),
            _ => format!("(/ {dividend} {})", self.divisor(sort)),
        }
    }

    pub(super) fn relation(&mut self) -> &'static str {
        self.random.pick(&["<=", "<=", "<", "<", ">=", ">=", ">", ">", "=", "=", "=", "distinct"])
    }

    pub(super) fn comparison(&mut self, sort: Sort, depth: usize) -> String {
        let relation = self.relation();
        let has_divisions = self.style.divisions && self.logic.has_integers();
        match self.random.below(16) {
            0 if has_divisions && sort == Sort::Real => {
                format!("(is_int {})", self.term(sort, depth))
            }
            0 if has_divisions && self.style.extensions => {
                format!("((_ divisible {}) {})", self.random.between(1, 6), self.term(sort, depth))
            }
            1 => apply(relation, &self.terms(sort, 3, 4, depth)),
            2..=4 => apply(relation, &self.pair(sort, depth)),
            5 | 6 => format!("({relation} {} {})", self.term(sort, depth), self.number(sort)),
            7 | 8 => {
                let [left, right] = self.pair(sort, depth);
                format!("({relation} {left} (+ {right} {}))", self.number(sort))
            }
            9..=13 if !self.logic.is_difference() => {
                let sum = self.sum(sort, 2, 3, depth.saturating_sub(1));
                format!("({relation} {sum} {})", self.number(sort))
            }
            _ => {
                let difference = apply("-", &self.pair(sort, depth));
                format!("({relation} {difference} {})", self.number(sort))
            }
        }
    }
}
