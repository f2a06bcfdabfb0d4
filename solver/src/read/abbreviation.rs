//! The operators that stand for terms over others: z3's words for the connectives, its
//! pseudo-Boolean constraints, and most of the logic QF_BV. `docs/proof-format.md` fixes each shape.

use super::apply::Misuse;
use crate::number::{Int, Word};
use crate::terms::BvOp::{self, *};
use crate::terms::{Arity, Op, Sort, Takes, Term, Terms};

pub struct Abbreviation {
    pub name: &'static str,
    pub indices: Indices,
    pub arity: Arity,
    pub takes: Takes,
    /// The arguments are counted and sort-checked, and the indices counted.
    pub expand: fn(&mut Expansion, &[Term]) -> Result<Term, Misuse>,
}

/// The numbers in `(_ name ...)`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Indices {
    None,
    Numeral,
    /// An integer.
    Bound,
    /// An integer, and another for each argument.
    Weights,
}

/// Rows with the same indices, arity and sort rule share a heading.
macro_rules! abbreviations {
    ($($indices:ident, $arity:expr, $takes:expr => { $($name:literal => $expand:expr,)* })*) => {
        pub const ABBREVIATIONS: &[Abbreviation] = {
            use {Arity::*, Takes::*};
            &[$($(Abbreviation {
                name: $name, indices: Indices::$indices, arity: $arity, takes: $takes, expand: $expand,
            },)*)*]
        };
    };
}

abbreviations! {
    None, Exactly(3), Branches => {
        "if" => |x, a| Ok(x.app(Op::Ite, a)),
    }
    None, AtLeast(2), All(Sort::BOOL) => {
        "implies" => |x, a| Ok(x.app(Op::Implies, a)),
    }
    None, AtLeast(2), Alike => {
        "iff" => |x, a| Ok(x.app(Op::Equal, a)),
    }
    Bound, AtLeast(1), All(Sort::BOOL) => {
        "at-most" => |x, a| Ok(x.weigh(Op::Le, a)),
        "at-least" => |x, a| Ok(x.weigh(Op::Ge, a)),
    }
    Weights, AtLeast(1), All(Sort::BOOL) => {
        "pble" => |x, a| Ok(x.weigh(Op::Le, a)),
        "pbge" => |x, a| Ok(x.weigh(Op::Ge, a)),
        "pbeq" => |x, a| Ok(x.weigh(Op::Equal, a)),
    }
    Numeral, Exactly(1), Words => {
        "zero_extend" => |x, a| x.zero_extend(x.index(), a[0]),
        "sign_extend" => |x, a| x.sign_extend(x.index(), a[0]),
        "rotate_left" => |x, a| Ok(x.rotate_left(&x.indices[0], a[0])),
        "rotate_right" => |x, a| Ok(x.rotate_left(&-&x.indices[0], a[0])),
        "bv2int" => |x, a| Ok(x.bv(ToInt, a)),
    }
    Numeral, Exactly(1), All(Sort::INT) => {
        "int2bv" => |x, a| Ok(x.bv(FromInt(width(x.index())?), a)),
        "nat2bv" => |x, a| Ok(x.bv(FromInt(width(x.index())?), a)),
    }
    None, Exactly(1), Words => {
        "bv2nat" => |x, a| Ok(x.bv(ToInt, a)),
        "bv2int" => |x, a| Ok(x.bv(ToInt, a)),
        "sbv_to_int" => |x, a| Ok(x.signed_value(a[0])),
        "bvredand" => |x, a| Ok(x.reduce(a[0], Word::ones, [1, 0])),
        "bvredor" => |x, a| Ok(x.reduce(a[0], Word::zero, [0, 1])),
        "bvnego" => |x, a| Ok(x.is(a[0], minimum)),
    }
    None, Nested(2), EqualWords => {
        "bvxnor" => |x, a| Ok(a[1..].iter().fold(a[0], |s, &t| x.complement(Xor, &[s, t]))),
    }
    None, Exactly(2), EqualWords => {
        "bvnand" => |x, a| Ok(x.complement(And, a)),
        "bvnor" => |x, a| Ok(x.complement(Or, a)),
        "bvcomp" => |x, a| Ok(x.compare(a)),
        "bvugt" => |x, a| Ok(x.bv(Ult, &[a[1], a[0]])),
        "bvule" => |x, a| Ok(x.denial(Ult, a[1], a[0])),
        "bvuge" => |x, a| Ok(x.denial(Ult, a[0], a[1])),
        "bvsgt" => |x, a| Ok(x.bv(Slt, &[a[1], a[0]])),
        "bvsle" => |x, a| Ok(x.denial(Slt, a[1], a[0])),
        "bvsge" => |x, a| Ok(x.denial(Slt, a[0], a[1])),
        "ext_rotate_left" => |x, a| Ok(x.rotate_by([Shl, Lshr], a[0], a[1])),
        "ext_rotate_right" => |x, a| Ok(x.rotate_by([Lshr, Shl], a[0], a[1])),
        "bvsdiv" => |x, a| Ok(x.signed_quotient(a[0], a[1])),
        "bvsrem" => |x, a| Ok(x.signed_remainder(a[0], a[1])),
        "bvsmod" => |x, a| Ok(x.signed_modulus(a[0], a[1])),
        "bvuaddo" => |x, a| Ok(x.carries(a[0], a[1])),
        "bvusubo" => |x, a| Ok(x.bv(Ult, a)),
        "bvsaddo" => |x, a| Ok(x.changes_sign(Op::Equal, Add, a)),
        "bvssubo" => |x, a| Ok(x.changes_sign(Op::Xor, Sub, a)),
        "bvumulo" => |x, a| x.unsigned_product_overflows(a[0], a[1]),
        "bvsmulo" => |x, a| x.signed_product_overflows(a[0], a[1]),
        "bvsdivo" => |x, a| Ok(x.quotient_overflows(a[0], a[1])),
        "bvumul_noovfl" => |x, a| x.unsigned_product_overflows(a[0], a[1]).map(|p| x.terms.not(p)),
        "bvsmul_noovfl" => |x, a| x.signed_product_is_below(false, a[0], a[1]),
        "bvsmul_noudfl" => |x, a| x.signed_product_is_below(true, a[0], a[1]).map(|p| x.terms.not(p)),
    }
}

/// A width, if it is within the limit.
pub fn width(bits: u64) -> Result<u32, Misuse> {
    match bits {
        0 => Err(Misuse::Other("would give a bit-vector of width 0".into())),
        _ if bits <= Word::MAX_WIDTH.into() => Ok(bits as u32),
        _ => Err(Misuse::Other(format!("would give more than {} bits", Word::MAX_WIDTH))),
    }
}

/// The least signed number.
fn minimum(width: u32) -> Word {
    Word::power_of_two(width, width - 1)
}

pub struct Expansion<'a> {
    pub terms: &'a mut Terms,
    pub indices: &'a [Int],
}

impl Expansion<'_> {
    fn app(&mut self, op: Op, args: &[Term]) -> Term {
        self.terms.app(op, args)
    }

    fn bv(&mut self, op: BvOp, args: &[Term]) -> Term {
        self.terms.bv(op, args)
    }

    /// The one index, or a number that is past every limit.
    fn index(&self) -> u64 {
        self.indices[0].small().map_or(u32::MAX.into(), |index| index as u64)
    }

    fn integer(&mut self, value: Int) -> Term {
        self.terms.number(value.into(), Sort::INT)
    }

    /// Compares the weights of the arguments that hold with the bound. A missing weight is 1.
    fn weigh(&mut self, comparison: Op, args: &[Term]) -> Term {
        let (zero, mut addends) = (self.integer(0.into()), Vec::new());
        for (index, &arg) in args.iter().enumerate() {
            let weight = self.integer(self.indices.get(index + 1).cloned().unwrap_or(1.into()));
            addends.push(self.app(Op::Ite, &[arg, weight, zero]));
        }
        let sides = [self.app(Op::Add, &addends), self.integer(self.indices[0].clone())];
        self.app(comparison, &sides)
    }

    /// The constant that `value` gives for the width of `s`.
    fn like(&mut self, s: Term, value: fn(u32) -> Word) -> Term {
        self.terms.word_constant(value(self.terms.width(s)))
    }

    fn is(&mut self, s: Term, value: fn(u32) -> Word) -> Term {
        let constant = self.like(s, value);
        self.app(Op::Equal, &[s, constant])
    }

    fn is_nonzero(&mut self, s: Term) -> Term {
        let is_zero = self.is(s, Word::zero);
        self.terms.not(is_zero)
    }

    fn is_negative(&mut self, s: Term) -> Term {
        let zero = self.like(s, Word::zero);
        self.bv(Slt, &[s, zero])
    }

    fn relate_signs(&mut self, relation: Op, s: Term, t: Term) -> Term {
        let signs = [self.is_negative(s), self.is_negative(t)];
        self.app(relation, &signs)
    }

    fn negate_if(&mut self, condition: Term, s: Term) -> Term {
        let negation = self.bv(Neg, &[s]);
        self.app(Op::Ite, &[condition, negation, s])
    }

    fn choose_bit(&mut self, condition: Term, bits: [u64; 2]) -> Term {
        let [then, otherwise] = bits.map(|bit| self.terms.word_constant(Word::new(1, bit)));
        self.app(Op::Ite, &[condition, then, otherwise])
    }

    fn compare(&mut self, args: &[Term]) -> Term {
        let equal = self.app(Op::Equal, args);
        self.choose_bit(equal, [1, 0])
    }

    fn reduce(&mut self, s: Term, value: fn(u32) -> Word, bits: [u64; 2]) -> Term {
        let equal = self.is(s, value);
        self.choose_bit(equal, bits)
    }

    fn complement(&mut self, op: BvOp, args: &[Term]) -> Term {
        let word = self.bv(op, args);
        self.bv(Not, &[word])
    }

    fn denial(&mut self, comparison: BvOp, s: Term, t: Term) -> Term {
        let holds = self.bv(comparison, &[s, t]);
        self.terms.not(holds)
    }

    fn zero_extend(&mut self, count: u64, s: Term) -> Result<Term, Misuse> {
        width(count + u64::from(self.terms.width(s)))?;
        if count == 0 {
            return Ok(s);
        }
        let zeros = self.terms.word_constant(Word::zero(count as u32));
        Ok(self.bv(Concat, &[zeros, s]))
    }

    fn sign_extend(&mut self, count: u64, s: Term) -> Result<Term, Misuse> {
        let top = self.terms.width(s) - 1;
        width(count + u64::from(top + 1))?;
        if count == 0 {
            return Ok(s);
        }
        let sign = self.bv(Extract(top, top), &[s]);
        let signs = self.bv(Repeat(count as u32), &[sign]);
        Ok(self.bv(Concat, &[signs, s]))
    }

    fn rotate_left(&mut self, distance: &Int, s: Term) -> Term {
        let width = self.terms.width(s);
        let distance = distance.mod_euclid(&i64::from(width).into());
        let kept = width - distance.small().expect("it is below the width") as u32;
        if kept == width {
            return s;
        }
        let parts = [Extract(kept - 1, 0), Extract(width - 1, kept)].map(|op| self.bv(op, &[s]));
        self.bv(Concat, &parts)
    }

    fn rotate_by(&mut self, [forth, back]: [BvOp; 2], s: Term, t: Term) -> Term {
        let width = self.like(s, |width| Word::new(width, width.into()));
        let distance = self.bv(Urem, &[t, width]);
        let rest = self.bv(Sub, &[width, distance]);
        let parts = [self.bv(forth, &[s, distance]), self.bv(back, &[s, rest])];
        self.bv(Or, &parts)
    }

    fn on_magnitudes(&mut self, op: BvOp, s: Term, t: Term) -> Term {
        let magnitudes = [s, t].map(|word| {
            let is_negative = self.is_negative(word);
            self.negate_if(is_negative, word)
        });
        self.bv(op, &magnitudes)
    }

    fn signed_quotient(&mut self, s: Term, t: Term) -> Term {
        let (differ, quotient) = (self.relate_signs(Op::Xor, s, t), self.on_magnitudes(Udiv, s, t));
        self.negate_if(differ, quotient)
    }

    fn signed_remainder(&mut self, s: Term, t: Term) -> Term {
        let (is_negative, remainder) = (self.is_negative(s), self.on_magnitudes(Urem, s, t));
        self.negate_if(is_negative, remainder)
    }

    fn signed_modulus(&mut self, s: Term, t: Term) -> Term {
        let remainder = self.signed_remainder(s, t);
        let conditions = [self.relate_signs(Op::Xor, s, t), self.is_nonzero(remainder)];
        let (wraps, sum) = (self.app(Op::And, &conditions), self.bv(Add, &[remainder, t]));
        self.app(Op::Ite, &[wraps, sum, remainder])
    }

    fn signed_value(&mut self, s: Term) -> Term {
        let width = self.terms.width(s);
        let modulus = self.integer(Word::power_of_two(width + 1, width).to_int());
        let (is_negative, unsigned) = (self.is_negative(s), self.bv(ToInt, &[s]));
        let wrapped = self.app(Op::Sub, &[unsigned, modulus]);
        self.app(Op::Ite, &[is_negative, wrapped, unsigned])
    }

    fn carries(&mut self, s: Term, t: Term) -> Term {
        let room = self.bv(Not, &[s]);
        self.bv(Ult, &[room, t])
    }

    /// Whether the arguments' signs are in `relation`, and the result's differs from the first's.
    fn changes_sign(&mut self, relation: Op, op: BvOp, args: &[Term]) -> Term {
        let (at_risk, result) = (self.relate_signs(relation, args[0], args[1]), self.bv(op, args));
        let changed = self.relate_signs(Op::Xor, args[0], result);
        self.app(Op::And, &[at_risk, changed])
    }

    fn quotient_overflows(&mut self, s: Term, t: Term) -> Term {
        let conditions = [self.is(s, minimum), self.is(t, Word::ones)];
        self.app(Op::And, &conditions)
    }

    fn unsigned_product_overflows(&mut self, s: Term, t: Term) -> Result<Term, Misuse> {
        let width = self.terms.width(s);
        let factors = [self.zero_extend(width.into(), s)?, self.zero_extend(width.into(), t)?];
        let product = self.bv(Mul, &factors);
        let high = self.bv(Extract(2 * width - 1, width), &[product]);
        Ok(self.is_nonzero(high))
    }

    /// The signed product at twice the width.
    fn full_product(&mut self, s: Term, t: Term) -> Result<Term, Misuse> {
        let width = self.terms.width(s).into();
        let factors = [self.sign_extend(width, s)?, self.sign_extend(width, t)?];
        Ok(self.bv(Mul, &factors))
    }

    fn signed_product_overflows(&mut self, s: Term, t: Term) -> Result<Term, Misuse> {
        let (width, product) = (self.terms.width(s), self.full_product(s, t)?);
        let low = self.bv(Extract(width - 1, 0), &[product]);
        let extended = self.sign_extend(width.into(), low)?;
        let fits = self.app(Op::Equal, &[product, extended]);
        Ok(self.terms.not(fits))
    }

    /// Whether the signed product is below the least signed number, or else below its negation.
    fn signed_product_is_below(&mut self, least: bool, s: Term, t: Term) -> Result<Term, Misuse> {
        let (width, product) = (self.terms.width(s), self.full_product(s, t)?);
        let half = Word::power_of_two(2 * width, width - 1);
        let bound = self.terms.word_constant(if least { -&half } else { half });
        Ok(self.bv(Slt, &[product, bound]))
    }
}
