//! The kinds of problem over bit-vectors. Random terms are seldom equal, so these aim at what
//! decides real files: rewriting, normal forms of polynomials, solved equations and evaluation.

use super::words::{CHEAP_WIDTH, extract, numeral};
use super::{Generator, Sort, apply, combine};

/// Pairs of equal words, over the words `A`, `B` and `C`, `Z` for zero, `U` for one, and `W` for
/// the width.
const IDENTITIES: [[&str; 2]; 20] = [
    ["(bvadd A B)", "(bvadd (bvxor A B) (bvshl (bvand A B) U))"],
    ["(bvadd A B)", "(bvadd (bvor A B) (bvand A B))"],
    ["(bvadd (bvadd A B) C)", "(bvadd B (bvadd C A))"],
    ["(bvsub A B)", "(bvadd A (bvnot B) U)"],
    ["(bvsub (bvadd A B) A)", "B"],
    ["(bvneg A)", "(bvnot (bvsub A U))"],
    ["(bvxor A B)", "(bvand (bvor A B) (bvnand A B))"],
    ["(bvxnor A B)", "(bvor (bvand A B) (bvnor A B))"],
    ["(bvand A (bvor B C))", "(bvor (bvand C A) (bvand A B))"],
    ["(bvadd A A)", "(bvshl A U)"],
    ["(bvlshr A W)", "Z"],
    ["(bvashr A B)", "(ite (bvslt A Z) (bvnot (bvlshr (bvnot A) B)) (bvlshr A B))"],
    ["(bvshl (bvand A B) C)", "(bvand (bvshl A C) (bvshl B C))"],
    ["(ite (bvult A B) A B)", "(ite (bvule B A) B A)"],
    ["(ite (bvult (bvadd A B) A) U Z)", "(ite (bvugt B (bvnot A)) U Z)"],
    ["(ite (= A B) (bvadd A C) C)", "(bvadd C (ite (= B A) B Z))"],
    ["(bvudiv A Z)", "(bvnot Z)"],
    ["(bvurem A U)", "Z"],
    ["(bvsmod A Z)", "A"],
    ["(bvmul A (bvnot Z))", "(bvneg A)"],
];

/// More such pairs, which only narrow words make easy.
const NARROW_IDENTITIES: [[&str; 2]; 8] = [
    ["(bvmul A (bvadd B C))", "(bvadd (bvmul B A) (bvmul A C))"],
    ["(bvshl A B)", "(bvmul A (bvshl U B))"],
    ["(bvadd (bvmul (bvudiv A B) B) (bvurem A B))", "A"],
    ["(bvadd (bvmul (bvsdiv A B) B) (bvsrem A B))", "A"],
    ["(bvurem (bvurem A B) B)", "(bvurem A B)"],
    ["(bvsrem A (bvneg B))", "(bvsrem A B)"],
    ["(bvsmod (bvneg A) (bvneg B))", "(bvneg (bvsmod A B))"],
    ["(bvudiv A A)", "(ite (= A Z) (bvnot Z) U)"],
];

/// Operators that a slip of the hand confuses.
const SLIPS: [[&str; 2]; 8] = [
    ["bvadd", "bvor"],
    ["bvand", "bvxor"],
    ["bvnot", "bvneg"],
    ["bvult", "bvslt"],
    ["bvlshr", "bvashr"],
    ["bvudiv", "bvsdiv"],
    ["bvsrem", "bvsmod"],
    ["bvshl", "bvlshr"],
];

impl Generator {
    /// A miter: two spellings of one word, now and then with a slip in one, said to differ.
    pub(super) fn word_identities(&mut self) -> Vec<String> {
        let miters = self.several(1, 2, |g| {
            let width = g.width();
            let mut sides = if g.random.one_in(4) { g.slices(width) } else { g.identity(width) };
            if g.random.one_in(2) {
                let [meant, typed] = g.random.pick(&SLIPS);
                sides[1] = sides[1].replacen(meant, typed, 1);
            }
            if g.random.one_in(3) {
                let (operator, other) =
                    (g.random.pick(&["bvadd", "bvxor", "concat"]), g.constant(Sort::Word(width)));
                sides = sides.map(|side| format!("({operator} {side} {other})"));
            }
            apply("distinct", &sides)
        });
        let mut assertions = self.several(0, 1, |g| g.literal(1));
        assertions.push(combine("or", &miters));
        assertions
    }

    fn identity(&mut self, width: usize) -> [String; 2] {
        let is_narrow = width <= CHEAP_WIDTH;
        let table =
            if is_narrow && self.random.one_in(3) { &NARROW_IDENTITIES[..] } else { &IDENTITIES };
        let sides = self.random.pick(table);
        let words = self.terms(Sort::Word(width), 3, 3, usize::from(is_narrow));
        let fill = |letter| match letter {
            'A'..='C' => words[letter as usize - 'A' as usize].clone(),
            'Z' => numeral(0, width),
            'U' => numeral(1, width),
            'W' => numeral(width, width),
            _ => letter.into(),
        };
        sides.map(|side| side.chars().map(fill).collect())
    }

    /// A word, and the same word made from its upper and lower parts.
    fn slices(&mut self, width: usize) -> [String; 2] {
        if width == 1 {
            return self.identity(width);
        }
        let [a, b] = self.pair(Sort::Word(width), 1);
        let cut = self.random.between(1, width - 1);
        let (high, low) = (|w: &str| extract(width - 1, cut, w), |w: &str| extract(cut - 1, 0, w));
        let operator = self.random.pick(&["bvadd", "bvsub", "bvand", "bvxor"]);
        let whole = format!("({operator} {a} {b})");
        match self.random.below(4) {
            0 => [format!("((_ rotate_right {cut}) {a})"), apply("concat", &[low(&a), high(&a)])],
            1 => [
                format!("(bvashr {a} {})", numeral(cut, width)),
                format!("((_ sign_extend {cut}) {})", high(&a)),
            ],
            2 => [format!("(concat {} ({operator} {} {}))", high(&whole), low(&a), low(&b)), whole],
            // This one forgets the carry.
            _ => {
                [format!("(concat ({operator} {} {}) {})", high(&a), high(&b), low(&whole)), whole]
            }
        }
    }

    /// A product of sums against its expansion, which at times loses a term.
    pub(super) fn polynomials(&mut self) -> Vec<String> {
        let width = self.width();
        let sums = self.several(2, 2, |g| {
            g.several(1, 3, |g| {
                if g.random.one_in(4) {
                    g.word_literal(width)
                } else {
                    g.constant(Sort::Word(width))
                }
            })
        });
        let mut expansion = Vec::new();
        for (a, b) in sums[0].iter().flat_map(|a| sums[1].iter().map(move |b| (a, b))) {
            let mut factors = [a.clone(), b.clone()];
            self.random.shuffle(&mut factors);
            expansion.push(apply("bvmul", &factors));
        }
        self.random.shuffle(&mut expansion);
        if width <= 16 && expansion.len() > 1 && self.random.one_in(2) {
            expansion.pop();
        }
        let product = apply("bvmul", &[combine("bvadd", &sums[0]), combine("bvadd", &sums[1])]);
        vec![format!("(distinct {product} {})", combine("bvadd", &expansion))]
    }

    /// Linear equations modulo a power of two, where only an odd coefficient can be divided out.
    pub(super) fn word_equations(&mut self) -> Vec<String> {
        let width = self.width();
        let unknowns = self.several(2, 3, |g| g.declare(Vec::new(), Sort::Word(width)));
        let most = if width <= 8 { unknowns.len() + 1 } else { 2 };
        let mut assertions = self.several(1, most, |g| {
            let addends = g.several(1, 3, |g| {
                let unknown = g.random.pick(&unknowns);
                match g.random.below(5) {
                    0 => unknown,
                    1 => format!("({} {unknown})", g.random.pick(&["bvneg", "bvnot"])),
                    _ => format!("(bvmul {} {unknown})", numeral(g.random.between(2, 9), width)),
                }
            });
            format!("(= {} {})", combine("bvadd", &addends), g.term(Sort::Word(width), 0))
        });
        assertions.extend(self.several(0, 2, |g| g.literal(0)));
        assertions
    }

    /// Every word is pinned, so the answer turns on the operators' values at the edges.
    pub(super) fn pinned_words(&mut self) -> Vec<String> {
        let mut assertions = Vec::new();
        for symbol in self.signature.symbols.clone() {
            if let (Sort::Word(width), [], false) =
                (symbol.result, &symbol.parameters[..], symbol.is_defined)
            {
                let (name, value) = (symbol.name, self.word_literal(width));
                assertions.push(match self.random.below(3) {
                    0 => format!("(and (bvule {name} {value}) (bvuge {name} {value}))"),
                    _ => format!("(= {name} {value})"),
                });
            }
        }
        let (width, depth) = (self.width(), self.random.between(1, 3));
        assertions.push(if self.random.one_in(2) {
            self.word_comparison(width, depth)
        } else {
            let bit = self.random.below(width);
            format!("(= {} #b1)", extract(bit, bit, &self.word_term(width, depth)))
        });
        assertions
    }
}
