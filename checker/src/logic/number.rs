//! Exact rationals. Small ones are computed in 128 bits, where sums of two products of 64-bit
//! numbers cannot overflow, and a result that does not fit back in 64 bits becomes a big one.

use crate::prelude::*;
use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::{One, Signed, ToPrimitive};
use std::{borrow::Cow, cmp::Ordering, rc::Rc};
use sworn_format::Integer;

const TOO_LARGE: &str = "a number is over the limit of 2^20 bits";

/// In lowest terms with a positive denominator, and `Small` whenever both parts fit, so that
/// equal numbers are equal structures.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Number {
    Small(i64, i64),
    Big(Rc<Fraction>),
}
use Number::{Big, Small};

/// Not `BigRational`, whose `==` and `hash` recurse as deep as the number is long.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Fraction {
    pub numer: BigInt,
    pub denom: BigInt,
}

impl Number {
    pub const ZERO: Number = Small(0, 1);
    pub const ONE: Number = Small(1, 1);
    pub const MINUS_ONE: Number = Small(-1, 1);

    pub fn of(n: u32) -> Number {
        Small(n.into(), 1)
    }

    /// Reads decimal digits with at most one point among them.
    pub fn parse(text: &[u8]) -> Result<Number> {
        // A digit is worth over three bits. This refuses early what is slow to convert.
        require(text.len() as u64 <= NUMBER_BITS / 3, TOO_LARGE)?;
        let Some(point) = text.iter().position(|&byte| byte == b'.') else {
            return Number::from_digits(text, 10);
        };
        let numerator = Number::from_digits(&[&text[..point], &text[point + 1..]].concat(), 10)?;
        numerator.divide(&Number::whole(BigInt::from(10).pow((text.len() - point - 1) as u32))?)
    }

    pub fn from_digits(digits: &[u8], radix: u32) -> Result<Number> {
        let mut small = Some(0i64);
        for &digit in digits {
            let digit = char::from(digit).to_digit(radix).ok_or("not a number")?;
            small = small.and_then(|n| n.checked_mul(radix.into())?.checked_add(digit.into()));
        }
        let big = || Number::whole(BigInt::parse_bytes(digits, radix).ok_or("not a number")?);
        small.map_or_else(big, |n| Ok(Small(n, 1)))
    }

    #[inline]
    pub fn integer(n: &Integer) -> Result<Number> {
        match n {
            Integer::Small(n) => Ok(Small(*n, 1)),
            Integer::Big(n) => Number::whole(n.clone()),
        }
    }

    pub fn fraction(numerator: &Integer, denominator: &Integer) -> Result<Number> {
        let denominator = Number::integer(denominator)?;
        require(denominator.sign().is_gt(), "a denominator is not positive")?;
        Number::integer(numerator)?.divide(&denominator)
    }

    pub fn whole(n: impl Into<BigInt>) -> Result<Number> {
        Number::from_big(n.into(), BigInt::one())
    }

    pub fn power_of_two(n: u32) -> Result<Number> {
        if n < 63 { Ok(Small(1 << n, 1)) } else { Number::whole(BigInt::one() << n) }
    }

    /// The denominator must be positive.
    pub fn from_wide(mut numerator: i128, mut denominator: i128) -> Number {
        if denominator != 1 {
            let common = denominator.gcd(&(numerator % denominator));
            (numerator, denominator) = (numerator / common, denominator / common);
        }
        match (i64::try_from(numerator), i64::try_from(denominator)) {
            (Ok(numerator), Ok(denominator)) => Small(numerator, denominator),
            _ => Big(Rc::new(Fraction { numer: numerator.into(), denom: denominator.into() })),
        }
    }

    /// The denominator must be positive.
    fn from_big(mut numerator: BigInt, mut denominator: BigInt) -> Result<Number> {
        if !denominator.is_one() {
            let common = big_gcd(&numerator, &denominator);
            (numerator, denominator) = (numerator / &common, denominator / &common);
        }
        require(numerator.bits().max(denominator.bits()) <= NUMBER_BITS, TOO_LARGE)?;
        Ok(match (numerator.to_i64(), denominator.to_i64()) {
            (Some(numerator), Some(denominator)) => Small(numerator, denominator),
            _ => Big(Rc::new(Fraction { numer: numerator, denom: denominator })),
        })
    }

    pub fn to_big(&self) -> Cow<'_, Fraction> {
        match self {
            &Small(n, d) => Cow::Owned(Fraction { numer: n.into(), denom: d.into() }),
            Big(big) => Cow::Borrowed(big),
        }
    }

    /// The number, if it is whole and in that range.
    pub fn to_u64(&self) -> Option<u64> {
        match self {
            Small(n, d) => n.to_u64().filter(|_| *d == 1),
            Big(big) => big.numer.to_u64().filter(|_| big.denom.is_one()),
        }
    }

    /// The 64-bit words that the number holds on the heap.
    pub fn words(&self) -> usize {
        match self {
            Small(..) => 0,
            Big(big) => (big.numer.bits() + big.denom.bits()) as usize / 64,
        }
    }

    /// How the number compares with zero.
    pub fn sign(&self) -> Ordering {
        match self {
            Small(n, _) => n.cmp(&0),
            Big(big) => big.numer.cmp(&BigInt::ZERO),
        }
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Small(0, _))
    }

    pub fn is_integer(&self) -> bool {
        match self {
            Small(_, d) => *d == 1,
            Big(big) => big.denom.is_one(),
        }
    }

    /// `self + a * b`. In the inner loop of `farkas`, nearly all numbers are small integers.
    #[inline(always)]
    pub fn add_product(&self, a: &Number, b: &Number) -> Result<Number> {
        if let (&Small(sum, 1), &Small(a, 1), &Small(b, 1)) = (self, a, b)
            && let Ok(sum) = i64::try_from(i128::from(sum) + wide(a, b))
        {
            return Ok(Small(sum, 1));
        }
        self.add(&a.multiply(b)?)
    }

    pub fn add(&self, other: &Number) -> Result<Number> {
        if let (&Small(a, b), &Small(c, d)) = (self, other) {
            return Ok(Number::from_wide(wide(a, d) + wide(c, b), wide(b, d)));
        }
        let (x, y) = (self.to_big(), other.to_big());
        Number::from_big(&x.numer * &y.denom + &y.numer * &x.denom, &x.denom * &y.denom)
    }

    pub fn multiply(&self, other: &Number) -> Result<Number> {
        if let (&Small(a, b), &Small(c, d)) = (self, other) {
            return Ok(Number::from_wide(wide(a, c), wide(b, d)));
        }
        let (x, y) = (self.to_big(), other.to_big());
        Number::from_big(&x.numer * &y.numer, &x.denom * &y.denom)
    }

    #[inline]
    pub fn negate(&self) -> Result<Number> {
        Number::ZERO.add_product(self, &Number::MINUS_ONE)
    }

    pub fn subtract(&self, other: &Number) -> Result<Number> {
        self.add_product(other, &Number::MINUS_ONE)
    }

    pub fn abs(&self) -> Result<Number> {
        if self.sign().is_lt() { self.negate() } else { Ok(self.clone()) }
    }

    /// `other` must not be zero.
    pub fn divide(&self, other: &Number) -> Result<Number> {
        if let (&Small(a, b), &Small(c, d)) = (self, other) {
            return Ok(Number::from_wide(wide(a, d * c.signum()), wide(b, c).abs()));
        }
        let (x, y) = (self.to_big(), other.to_big());
        Number::from_big(&x.numer * &y.denom * y.numer.signum(), &x.denom * y.numer.abs())
    }

    #[inline]
    pub fn floor(&self) -> Result<Number> {
        match self {
            Small(n, d) => Ok(Small(n.div_euclid(*d), 1)),
            Big(big) => Number::whole(big.numer.div_floor(&big.denom)),
        }
    }

    /// The greatest number of which both are whole multiples, or zero if both are zero.
    pub fn gcd(&self, other: &Number) -> Result<Number> {
        if let (&Small(a, b), &Small(c, d)) = (self, other) {
            return Ok(Number::from_wide(wide(a, d).gcd(&wide(c, b)), wide(b, d)));
        }
        let (x, y) = (self.to_big(), other.to_big());
        let common = big_gcd(&(&x.numer * &y.denom), &(&y.numer * &x.denom));
        Number::from_big(common, &x.denom * &y.denom)
    }

    pub fn compare(&self, other: &Number) -> Ordering {
        if let (&Small(a, b), &Small(c, d)) = (self, other) {
            return wide(a, d).cmp(&wide(c, b));
        }
        let (x, y) = (self.to_big(), other.to_big());
        (&x.numer * &y.denom).cmp(&(&y.numer * &x.denom))
    }
}

fn wide(a: i64, b: i64) -> i128 {
    i128::from(a) * i128::from(b)
}

/// Euclid's algorithm. The library's binary one takes a step for each bit of the larger number.
fn big_gcd(a: &BigInt, b: &BigInt) -> BigInt {
    let (mut a, mut b) = (a.abs(), b.abs());
    while b.is_positive() {
        if let (Some(a), Some(b)) = (a.to_u128(), b.to_u128()) {
            return a.gcd(&b).into();
        }
        a %= &b;
        std::mem::swap(&mut a, &mut b);
    }
    a
}
