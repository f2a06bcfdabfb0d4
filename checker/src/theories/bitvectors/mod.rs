//! Bit-vectors, or *words*. The value of a word is its unsigned number. Here are the meaning of
//! their operators, and the axioms for what circuits would prove too slowly, or cannot say.

pub mod blast;
mod gates;
mod reading;

use crate::prelude::{Op::*, *};
use num_traits::{ToPrimitive, Unsigned};
use std::ops::{BitAnd, BitOr, BitXor, Shl, Shr};

impl Terms {
    /// The width of `term`, or 0 if it is no word.
    pub fn width(&self, term: Term) -> u32 {
        self.sorts.width(self.sort(term)).unwrap_or(0)
    }

    /// The operator of a word constant.
    pub fn word(&mut self, width: u32, value: Number) -> Result<Op> {
        let sort = self.sorts.word(width)?;
        require_in_range(&value, width)?;
        Ok(Word(sort, self.number_id(value)?))
    }

    pub fn make_word(&mut self, width: u32, value: Number) -> Result<Term> {
        let op = self.word(width, value)?;
        self.make(op, &[])
    }
}

/// `value` must be whole.
pub fn require_in_range(value: &Number, width: u32) -> Result<()> {
    let is_in_range = match value.to_u64() {
        Some(small) => width >= 64 || small >> width == 0,
        None => value.sign().is_gt() && value.to_big().numer.bits() <= width.into(),
    };
    require(is_in_range, "a word is out of range for its width")
}

/// The value of `term`, whose operator is a word's and is not `Opaque` or `Gate`, on `args`.
pub fn evaluate(terms: &Terms, term: Term, args: &[Value]) -> Result<Value> {
    let op = terms.op(term);
    if let Word(_, id) = op {
        return Ok(Value::Number(terms.number(id).clone()));
    }
    let last = args.len() - 1;
    let (a, b) = (args[0].number(), args[last].number());
    let widths = [0, last].map(|index| terms.width(terms.args(term)[index]));
    let number = match (op, a.to_u64(), b.to_u64()) {
        (IntToBv(width), ..) => arithmetic::modulo(a, &Number::power_of_two(width)?)?,
        // With at most 64 bits in and out, no step overflows 128.
        (_, Some(a), Some(b)) if widths[0].max(terms.width(term)) <= 64 => {
            Number::from_wide(apply::<u128>(op, widths, a.into(), b.into()) as i128, 1)
        }
        _ => {
            let [a, b] = [a, b].map(|number| number.to_big().numer.magnitude().clone());
            Number::whole(apply(op, widths, a, b))?
        }
    };
    let is_bool = terms.sort(term) == Sort::BOOL;
    Ok(if is_bool { Value::Bool(!number.is_zero()) } else { Value::Number(number) })
}

/// `op` on `a` and `b`, which have these widths, or on `a` alone. A truth value is 0 or 1.
fn apply<N>(op: Op, [width, b_width]: [u32; 2], a: N, b: N) -> N
where
    N: Unsigned + ToPrimitive + Clone + Ord + From<bool>,
    N: BitAnd<Output = N> + BitOr<Output = N> + BitXor<Output = N>,
    N: Shl<u32, Output = N> + Shr<u32, Output = N>,
{
    let power = |exponent: u32| N::one() << exponent;
    let ones = |count: u32| power(count) - N::one();
    let distance = b.to_u32().map_or(width, |distance| distance.min(width));
    match op {
        Concat => (a << b_width) | b,
        Extract(high, low) => (a >> low) & ones(high - low + 1),
        Repeat(count) => a * (ones(width * count) / ones(width)),
        Bit(index) => (a >> index) & N::one(),
        BvNot => ones(width) - a,
        BvNeg => (power(width) - a) & ones(width),
        BvAnd => a & b,
        BvOr => a | b,
        BvXor => a ^ b,
        BvAdd => (a + b) & ones(width),
        BvSub => (a + power(width) - b) & ones(width),
        BvMul => (a * b) & ones(width),
        BvUdiv if b.is_zero() => ones(width),
        BvUdiv => a / b,
        BvUrem if b.is_zero() => a,
        BvUrem => a % b,
        BvShl => (a << distance) & ones(width),
        BvAshr if a >= power(width - 1) => ones(width) - ((ones(width) - a) >> distance),
        BvLshr | BvAshr => a >> distance,
        BvUlt => (a < b).into(),
        BvSlt => ((a ^ power(width - 1)) < (b ^ power(width - 1))).into(),
        UbvToInt => a,
        _ => unreachable!("the caller has dealt with the other operators"),
    }
}

impl Builder<'_> {
    pub fn evaluate(&mut self) -> Result<()> {
        let args = self.terms.args(self.t).iter().map(|&arg| match self.terms.op(arg) {
            Word(_, id) | Int(id) => Ok(Value::Number(self.terms.number(id).clone())),
            _ => Err("an argument is not a word constant or an `Int` number"),
        });
        let args = args.collect::<Result<Vec<_>>>()?;
        let value = match (self.op, &args[..]) {
            (Equal, [a, b]) => Value::Bool(a == b),
            (Word(..) | Opaque, _) => return Err(INAPPLICABLE),
            (op, _) => {
                require(op.theory() == Theory::BitVectors, INAPPLICABLE)?;
                evaluate(self.terms, self.t, &args)?
            }
        };
        let constant = match (value, self.op) {
            (Value::Number(number), UbvToInt) => self.terms.make_number(number, Sort::INT)?,
            (Value::Number(number), _) => self.terms.make_word(self.terms.width(self.t), number)?,
            (truth, _) => return self.literals([(self.t, truth.is_true())]),
        };
        self.atom(Equal, [self.t, constant], true)
    }

    pub fn word_definition(&mut self) -> Result<()> {
        let (t, terms) = (self.t, &mut *self.terms);
        let sides = match (self.op, terms.args(t)) {
            (Opaque, &[a]) => [t, a],
            (BvUrem, &[a, b]) => [a, term!(terms, (BvAdd (BvMul (BvUdiv a b) b) t))],
            (UbvToInt, &[a]) => {
                let (zero, mut parts) = (terms.make_number(Number::ZERO, Sort::INT)?, Vec::new());
                for index in 0..terms.width(a) {
                    let weight = terms.make_number(Number::power_of_two(index)?, Sort::INT)?;
                    parts.push(term!(terms, (Ite ([Bit(index)] a) weight zero)));
                }
                [t, terms.make(Add, &parts)?]
            }
            (IntToBv(width), &[a]) => {
                let modulus = terms.make_number(Number::power_of_two(width)?, Sort::INT)?;
                [term!(terms, (UbvToInt t)), term!(terms, (Mod a modulus))]
            }
            _ => return Err(INAPPLICABLE),
        };
        self.atom(Equal, sides, true)
    }

    /// The lowest quotients, 0 and 1, and their remainders.
    pub fn word_lower(&mut self) -> Result<()> {
        let ([a, b], terms) = (self.args_of(self.t, self.op)?, &mut *self.terms);
        let [zero, one] = [0, 1].map(|n| terms.make_word(terms.width(a), Number::of(n)));
        let rest = term!(terms, (Ite (BvUlt a b) a (BvSub a b)));
        let quotient = term!(terms, (Ite (BvUlt a b) [zero?] [one?]));
        self.atom(BvUlt, [rest, b], false)?;
        self.atom(Equal, [self.t, if self.op == BvUrem { rest } else { quotient }], true)
    }

    pub fn word_upper(&mut self) -> Result<()> {
        let ([a, b], is_remainder) = (self.args_of(self.t, self.op)?, self.op == BvUrem);
        let zero = self.terms.make_word(self.terms.width(b), Number::ZERO)?;
        self.atom(Equal, [b, zero], true)?;
        self.atom(BvUlt, if is_remainder { [self.t, b] } else { [a, self.t] }, is_remainder)
    }
}
