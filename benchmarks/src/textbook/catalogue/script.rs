//! Writes one problem in the words that some user would choose.

/// How a problem's unknowns are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spelling {
    /// Integers, and a choice is one between 0 and 1.
    Integers,
    /// Reals where the problem allows them.
    Reals,
    /// A choice is a Boolean, and counts as an `ite`.
    Booleans,
    /// A choice is a Boolean, and an integer that is asserted equal to its `ite`.
    Linked,
    /// Integers that differ by one `distinct`.
    Distinct,
    /// Integers that differ by a disequality for each pair.
    Pairs,
}

pub struct Script {
    pub spelling: Spelling,
    text: String,
    names: usize,
    state: u64,
}

pub fn number(value: i64) -> String {
    if value < 0 { format!("(- {})", -value) } else { value.to_string() }
}

/// An operator on any number of arguments, of which one needs none.
pub fn apply(op: &str, args: impl IntoIterator<Item = String>) -> String {
    match &args.into_iter().collect::<Vec<_>>()[..] {
        [only] => only.clone(),
        args => format!("({op} {})", args.join(" ")),
    }
}

impl Script {
    pub fn new(spelling: Spelling, seed: u64) -> Script {
        Script { spelling, text: String::new(), names: 0, state: seed }
    }

    pub fn finish(self, answer: &str) -> String {
        let logic = match [" Int)", " Real)"].map(|sort| self.text.contains(sort)) {
            [true, true] => "QF_LIRA",
            [false, true] => "QF_LRA",
            [_, false] => "QF_LIA",
        };
        format!("(set-logic {logic})\n(set-info :status {answer})\n{}(check-sat)\n", self.text)
    }

    /// A number from `low` to `high`, by SplitMix64, so that a seed always gives the same file.
    pub fn random(&mut self, low: i64, high: i64) -> i64 {
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.state ^ self.state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        low + ((mixed ^ mixed >> 31) % (high - low + 1) as u64) as i64
    }

    pub fn randoms(&mut self, count: usize, low: i64, high: i64) -> Vec<i64> {
        (0..count).map(|_| self.random(low, high)).collect()
    }

    /// `count` different numbers below `size`.
    pub fn sample(&mut self, count: usize, size: usize) -> Vec<usize> {
        let mut all: Vec<usize> = (0..size).collect();
        for place in 0..count.min(size) {
            all.swap(place, self.random(place as i64, size as i64 - 1) as usize);
        }
        all.truncate(count);
        all
    }

    pub fn assert(&mut self, formula: String) {
        self.text += &format!("(assert {formula})\n");
    }

    fn name(&mut self) -> String {
        self.names += 1;
        format!("x{}", self.names)
    }

    pub fn declare(&mut self, sort: &str) -> String {
        let name = self.name();
        self.text += &format!("(declare-fun {name} () {sort})\n");
        name
    }

    pub fn define(&mut self, body: String) -> String {
        let name = self.name();
        self.text += &format!("(define-fun {name} () Int {body})\n");
        name
    }

    pub fn unknown(&mut self) -> String {
        self.declare(if self.spelling == Spelling::Reals { "Real" } else { "Int" })
    }

    pub fn between(&mut self, low: i64, high: i64) -> String {
        let name = self.unknown();
        self.assert(format!("(and (<= {} {name}) (<= {name} {}))", number(low), number(high)));
        name
    }

    pub fn choices(&mut self, count: usize) -> Vec<String> {
        (0..count).map(|_| self.choice()).collect()
    }

    fn choice(&mut self) -> String {
        if !self.has_booleans() {
            return self.between(0, 1);
        }
        let name = self.declare("Bool");
        if self.spelling == Spelling::Linked {
            self.text += &format!("(declare-fun {name}n () Int)\n");
            self.assert(format!("(= {name}n (ite {name} 1 0))"));
        }
        name
    }

    fn has_booleans(&self) -> bool {
        matches!(self.spelling, Spelling::Booleans | Spelling::Linked)
    }

    /// Asserts that a weighted sum of unknowns or choices compares with a number.
    pub fn linear<'a>(
        &mut self,
        sum: impl IntoIterator<Item = (i64, &'a String)>,
        op: &str,
        bound: i64,
    ) {
        let product = |(weight, name): (i64, &String)| match (self.spelling, weight) {
            (Spelling::Booleans, _) => format!("(ite {name} {} 0)", number(weight)),
            (Spelling::Linked, _) => format!("(* {} {name}n)", number(weight)),
            (_, 1) => name.clone(),
            _ => format!("(* {} {name})", number(weight)),
        };
        let sum = apply("+", sum.into_iter().map(product));
        self.assert(format!("({op} {sum} {})", number(bound)));
    }

    pub fn weighted(&mut self, weights: &[i64], names: &[String], op: &str, bound: i64) {
        self.linear(weights.iter().copied().zip(names), op, bound);
    }

    pub fn count<'a>(&mut self, names: impl IntoIterator<Item = &'a String>, op: &str, bound: i64) {
        self.linear(names.into_iter().map(|name| (1, name)), op, bound);
    }

    /// Asserts that some of the choices has the given value.
    pub fn some(&mut self, choices: &[&String], value: bool) {
        if self.has_booleans() {
            let literal =
                |name: &&String| if value { name.to_string() } else { format!("(not {name})") };
            self.assert(apply("or", choices.iter().map(literal)));
        } else if value {
            self.count(choices.iter().copied(), ">=", 1);
        } else {
            self.count(choices.iter().copied(), "<=", choices.len() as i64 - 1);
        }
    }

    pub fn different(&mut self, terms: Vec<String>) {
        if self.spelling != Spelling::Pairs {
            return self.assert(apply("distinct", terms));
        }
        for (place, first) in terms.iter().enumerate() {
            terms[..place]
                .iter()
                .for_each(|other| self.assert(format!("(not (= {other} {first}))")));
        }
    }
}

pub fn dot(a: &[i64], b: &[i64]) -> i64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

pub fn column(rows: &[Vec<String>], place: usize) -> impl Iterator<Item = &String> {
    rows.iter().map(move |row| &row[place])
}
