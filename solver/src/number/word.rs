//! Bit-vector values of any width, with the operations of SMT-LIB's theory.

use super::Int;
use dashu_int::ops::{BitTest, PowerOfTwo};
use dashu_int::{IBig, UBig};
use std::fmt;
use std::ops::{Add, BitAnd, BitOr, BitXor, Mul, Neg, Not, Sub};

/// A natural number below `2^width`. Words of one width are ordered as unsigned numbers, and both
/// arguments of a binary operation have one width.
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Word {
    width: u32,
    value: UBig,
}

impl Word {
    pub const MAX_WIDTH: u32 = 1_000_000;

    fn wrapping(width: u32, mut value: UBig) -> Word {
        value.clear_high_bits(width as usize);
        Word { width, value }
    }

    /// `value` modulo `2^width`.
    pub fn new(width: u32, value: u64) -> Word {
        Word::wrapping(width, value.into())
    }

    pub fn zero(width: u32) -> Word {
        Word { width, value: UBig::ZERO }
    }

    pub fn ones(width: u32) -> Word {
        Word { width, value: (UBig::ONE << width as usize) - UBig::ONE }
    }

    /// `2^exponent` modulo `2^width`.
    pub fn power_of_two(width: u32, exponent: u32) -> Word {
        if exponent >= width {
            return Word::zero(width);
        }
        Word { width, value: UBig::ONE << exponent as usize }
    }

    /// The number that `digits` write, modulo `2^width`. `None` if one is not a digit of `radix`.
    pub fn from_digits(width: u32, digits: &[u8], radix: u32) -> Option<Word> {
        let digits = str::from_utf8(digits).ok()?;
        let is_plain = digits.chars().all(|digit| digit.is_digit(radix));
        let value = UBig::from_str_radix(digits, radix).ok().filter(|_| is_plain)?;
        Some(Word::wrapping(width, value))
    }

    /// The word with these bits, the least significant first.
    pub fn from_bits(bits: impl IntoIterator<Item = bool>) -> Word {
        let mut word = Word::zero(0);
        for bit in bits {
            if bit {
                word.value.set_bit(word.width as usize);
            }
            word.width += 1;
        }
        word
    }

    /// `value` modulo `2^width`.
    pub fn from_int(width: u32, value: &Int) -> Word {
        let (sign, magnitude) = value.wide().into_owned().into_parts();
        let word = Word::wrapping(width, magnitude);
        if sign == dashu_int::Sign::Negative { -&word } else { word }
    }

    /// The unsigned value.
    pub fn to_int(&self) -> Int {
        IBig::from(self.value.clone()).into()
    }

    /// The unsigned value, or `u32::MAX` if it is larger.
    pub fn saturating_u32(&self) -> u32 {
        u32::try_from(&self.value).unwrap_or(u32::MAX)
    }

    #[inline]
    pub fn width(&self) -> u32 {
        self.width
    }

    #[inline]
    pub fn bit(&self, index: u32) -> bool {
        self.value.bit(index as usize)
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        self.value.is_zero()
    }

    #[inline]
    pub fn is_one(&self) -> bool {
        self.value.is_one()
    }

    pub fn is_ones(&self) -> bool {
        self.count_ones() == self.width
    }

    /// Whether it is negative in two's complement.
    pub fn is_negative(&self) -> bool {
        self.bit(self.width - 1)
    }

    pub fn count_ones(&self) -> u32 {
        self.value.count_ones() as u32
    }

    pub fn trailing_zeros(&self) -> u32 {
        self.value.trailing_zeros().map_or(self.width, |count| count as u32)
    }

    /// The exponent, if it is a power of two.
    pub fn exact_log2(&self) -> Option<u32> {
        self.value.is_power_of_two().then(|| self.trailing_zeros())
    }

    /// The same number modulo `2^width`.
    pub fn resize(&self, width: u32) -> Word {
        Word::wrapping(width, self.value.clone())
    }

    /// The word with `self` above `low`.
    pub fn concat(&self, low: &Word) -> Word {
        let value = &self.value << low.width as usize | &low.value;
        Word { width: self.width + low.width, value }
    }

    pub fn extract(&self, high: u32, low: u32) -> Word {
        Word::wrapping(high - low + 1, &self.value >> low as usize)
    }

    pub fn repeat(&self, count: u32) -> Word {
        // The ones of the whole, over the ones of one copy, has a 1 at the start of each copy.
        let width = self.width * count;
        let starts = Word::ones(width).value / Word::ones(self.width).value;
        Word { width, value: starts * &self.value }
    }

    /// All ones if `divisor` is zero.
    pub fn udiv(&self, divisor: &Word) -> Word {
        if divisor.is_zero() {
            return Word::ones(self.width);
        }
        Word { width: self.width, value: &self.value / &divisor.value }
    }

    /// `self` if `divisor` is zero.
    pub fn urem(&self, divisor: &Word) -> Word {
        if divisor.is_zero() {
            return self.clone();
        }
        Word { width: self.width, value: &self.value % &divisor.value }
    }

    pub fn shift_left(&self, distance: u32) -> Word {
        Word::wrapping(self.width, &self.value << distance.min(self.width) as usize)
    }

    pub fn shift_right(&self, distance: u32) -> Word {
        Word { width: self.width, value: &self.value >> distance.min(self.width) as usize }
    }

    /// The shift that fills with the sign.
    pub fn shift_right_signed(&self, distance: u32) -> Word {
        if self.is_negative() {
            !&(!self).shift_right(distance)
        } else {
            self.shift_right(distance)
        }
    }

    /// Whether it is less than `other` in two's complement.
    pub fn is_less_signed(&self, other: &Word) -> bool {
        (other.is_negative(), &self.value) < (self.is_negative(), &other.value)
    }

    /// The inverse modulo `2^width` of an odd word. Each step of Newton's iteration doubles the
    /// number of correct bits.
    pub fn inverse(&self) -> Word {
        debug_assert!(self.bit(0));
        let (mut inverse, two) = (Word::new(self.width, 1), Word::new(self.width, 2));
        for _ in 0..self.width.next_power_of_two().ilog2() {
            inverse = &inverse * &(&two - &(self * &inverse));
        }
        inverse
    }
}

macro_rules! wrapping_operators {
    ($($trait:ident $method:ident),*) => {$(
        impl $trait for &Word {
            type Output = Word;
            #[inline]
            fn $method(self, other: &Word) -> Word {
                Word::wrapping(self.width, (&self.value).$method(&other.value))
            }
        }
    )*};
}
wrapping_operators!(Add add, Mul mul, BitAnd bitand, BitOr bitor, BitXor bitxor);

impl Sub for &Word {
    type Output = Word;

    fn sub(self, other: &Word) -> Word {
        let value = if self.value >= other.value {
            &self.value - &other.value
        } else {
            (UBig::ONE << self.width as usize) - (&other.value - &self.value)
        };
        Word { width: self.width, value }
    }
}

impl Neg for &Word {
    type Output = Word;

    fn neg(self) -> Word {
        &Word::zero(self.width) - self
    }
}

impl Not for &Word {
    type Output = Word;

    fn not(self) -> Word {
        self ^ &Word::ones(self.width)
    }
}

/// The SMT-LIB constant of exactly this width: hexadecimal if the width allows, else binary.
impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (prefix, length, digits) = if self.width.is_multiple_of(4) {
            ("#x", self.width / 4, format!("{:x}", self.value))
        } else {
            ("#b", self.width, format!("{:b}", self.value))
        };
        // The padding of `format!` stops at 65,535.
        write!(f, "{prefix}{}{digits}", "0".repeat(length as usize - digits.len()))
    }
}

impl fmt::Debug for Word {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
