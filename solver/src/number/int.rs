//! Integers in one word: a small value shifted left by one, or a tagged pointer to an `IBig`.
//! Tableau rows are arrays of these, so their size and their fast path set the pace of simplex.

use super::forward_operator;
use dashu_int::IBig;
use dashu_int::ops::{BitTest, Gcd, UnsignedAbs};
use num_bigint::BigInt;
use num_integer::Integer as _;
use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Add, Mul, Neg, Sub};
use sworn_format::{Integer, pack_big, pack_small};

/// An integer of any size.
///
/// An even word is twice the value. An odd word is one more than the address of an `IBig` that
/// this `Int` owns, and whose value does not fit the even form. So equal values have one form.
pub struct Int(i64);

impl Int {
    pub const ZERO: Int = Int(0);
    pub const ONE: Int = Int(2);
    pub const MINUS_ONE: Int = Int(-2);

    /// The value, if it is stored inline: then it lies in `-2^62..2^62`.
    #[inline]
    pub fn small(&self) -> Option<i64> {
        (self.0 & 1 == 0).then_some(self.0 >> 1)
    }

    /// Twice each value, if all are stored inline. One test serves them all.
    #[inline(always)]
    pub(super) fn words(ints: [&Int; 4]) -> Option<[i64; 4]> {
        let words = [ints[0].0, ints[1].0, ints[2].0, ints[3].0];
        ((words[0] | words[1] | words[2] | words[3]) & 1 == 0).then_some(words)
    }

    #[inline]
    fn both_small(&self, other: &Int) -> bool {
        (self.0 | other.0) & 1 == 0
    }

    fn pointer(&self) -> *mut IBig {
        std::ptr::with_exposed_provenance_mut((self.0 - 1) as usize)
    }

    fn boxed(value: IBig) -> Int {
        Int(Box::into_raw(Box::new(value)).expose_provenance() as i64 + 1)
    }

    #[inline]
    pub(super) fn wide(&self) -> Cow<'_, IBig> {
        match self.small() {
            Some(value) => Cow::Owned(value.into()),
            // SAFETY: an odd word points to a live box that only `self` owns.
            None => Cow::Borrowed(unsafe { &*self.pointer() }),
        }
    }

    #[cold]
    #[inline(never)]
    pub(super) fn update(&mut self, other: &Int, operation: impl FnOnce(&mut IBig, &IBig)) {
        if let Some(value) = self.small() {
            let mut value = IBig::from(value);
            operation(&mut value, &other.wide());
            *self = value.into();
            return;
        }
        // SAFETY: an odd word points to a live box that only `self` owns.
        let value = unsafe { &mut *self.pointer() };
        operation(value, &other.wide());
        if let Some(word) = i64::try_from(&*value).ok().and_then(|value| value.checked_mul(2)) {
            *self = Int(word);
        }
    }

    #[cold]
    #[inline(never)]
    fn promoted(&self, other: &Int, operation: fn(&IBig, &IBig) -> IBig) -> Int {
        operation(&self.wide(), &other.wide()).into()
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        self.0 == 0
    }

    #[inline]
    pub fn is_one(&self) -> bool {
        self.0 == 2
    }

    /// Whether this is 1 or -1.
    #[inline]
    pub fn is_unit(&self) -> bool {
        self.0 == 2 || self.0 == -2
    }

    #[inline]
    pub fn is_negative(&self) -> bool {
        if self.0 & 1 == 0 { self.0 < 0 } else { self.big_is_negative() }
    }

    #[cold]
    fn big_is_negative(&self) -> bool {
        self.wide().sign() == dashu_int::Sign::Negative
    }

    #[inline]
    pub fn is_positive(&self) -> bool {
        !self.is_zero() && !self.is_negative()
    }

    #[inline]
    pub fn abs(&self) -> Int {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// The length of the magnitude in bits.
    pub fn bits(&self) -> u64 {
        match self.small() {
            Some(value) => (64 - value.unsigned_abs().leading_zeros()).into(),
            None => self.wide().as_ref().unsigned_abs().bit_len() as u64,
        }
    }

    /// The greatest common divisor, never negative.
    #[inline]
    pub fn gcd(&self, other: &Int) -> Int {
        if self.both_small(other) {
            let magnitude = |n: &Int| (n.0 >> 1).unsigned_abs();
            return Int::from(word_gcd(magnitude(self), magnitude(other)) as i64);
        }
        self.big_gcd(other)
    }

    #[cold]
    #[inline(never)]
    fn big_gcd(&self, other: &Int) -> Int {
        if self.is_unit() || other.is_unit() {
            return Int::ONE;
        }
        IBig::from(self.wide().as_ref().gcd(other.wide().as_ref())).into()
    }

    pub fn lcm(&self, other: &Int) -> Int {
        (self.div_exact(&self.gcd(other)) * other).abs()
    }

    /// The quotient by a divisor of `self`.
    #[inline]
    pub fn div_exact(&self, divisor: &Int) -> Int {
        if divisor.is_one() {
            self.clone()
        } else if self.both_small(divisor) {
            Int::from((self.0 >> 1) / (divisor.0 >> 1))
        } else {
            self.promoted(divisor, |a, b| a / b)
        }
    }

    pub fn div_floor(&self, divisor: &Int) -> Int {
        match (self.small(), divisor.small()) {
            (Some(a), Some(b)) => num_integer::div_floor(a, b).into(),
            _ => (self - &self.mod_floor(divisor)).div_exact(divisor),
        }
    }

    /// The remainder with the sign of the divisor.
    pub fn mod_floor(&self, divisor: &Int) -> Int {
        match (self.small(), divisor.small()) {
            (Some(a), Some(b)) => a.mod_floor(&b).into(),
            _ => {
                let remainder = self.promoted(divisor, |a, b| a % b);
                let wrong_sign =
                    !remainder.is_zero() && remainder.is_negative() != divisor.is_negative();
                if wrong_sign { remainder + divisor } else { remainder }
            }
        }
    }

    /// SMT-LIB's `mod`: never negative.
    pub fn mod_euclid(&self, divisor: &Int) -> Int {
        self.mod_floor(&divisor.abs())
    }

    /// SMT-LIB's `div`.
    pub fn div_euclid(&self, divisor: &Int) -> Int {
        (self - &self.mod_euclid(divisor)).div_exact(divisor)
    }

    /// An approximation, for heuristics.
    pub fn to_f64(&self) -> f64 {
        self.small().map_or_else(|| self.wide().to_f64().value(), |n| n as f64)
    }

    fn to_bigint(&self) -> BigInt {
        BigInt::from_signed_bytes_le(&self.wide().to_le_bytes())
    }

    /// Appends this to a certificate's packed list of integers.
    #[inline]
    pub fn pack(&self, list: &mut Vec<u8>) {
        match self.small() {
            Some(value) => pack_small(list, value),
            None => pack_big(list, &self.to_bigint()),
        }
    }

    #[cold]
    #[inline(never)]
    fn release(&mut self) {
        // SAFETY: only `drop` calls this, with an odd word, which owns its box.
        drop(unsafe { Box::from_raw(self.pointer()) });
    }

    #[cold]
    #[inline(never)]
    fn clone_big(&self) -> Int {
        Int::boxed(self.wide().into_owned())
    }

    #[cold]
    #[inline(never)]
    fn cmp_big(&self, other: &Int) -> Ordering {
        self.wide().cmp(&other.wide())
    }
}

#[inline]
fn word_gcd(a: u64, b: u64) -> u64 {
    let (mut low, mut high) = (a.min(b), a.max(b));
    if low <= 1 {
        return if low == 0 { high } else { 1 };
    }
    if high >> 6 > low {
        high %= low;
        if high == 0 {
            return low;
        }
    }
    let twos = (low | high).trailing_zeros();
    low >>= low.trailing_zeros();
    while high != 0 {
        high >>= high.trailing_zeros();
        (low, high) = (low.min(high), low.abs_diff(high));
    }
    low << twos
}

impl Drop for Int {
    #[inline]
    fn drop(&mut self) {
        if self.0 & 1 != 0 {
            self.release();
        }
    }
}

impl Clone for Int {
    #[inline]
    fn clone(&self) -> Int {
        if self.0 & 1 == 0 { Int(self.0) } else { self.clone_big() }
    }
}

impl Default for Int {
    fn default() -> Int {
        Int::ZERO
    }
}

impl From<i64> for Int {
    #[inline]
    fn from(value: i64) -> Int {
        value.checked_mul(2).map_or_else(|| Int::boxed(value.into()), Int)
    }
}

impl From<IBig> for Int {
    #[inline]
    fn from(value: IBig) -> Int {
        let word = i64::try_from(&value).ok().and_then(|value| value.checked_mul(2));
        word.map_or_else(|| Int::boxed(value), Int)
    }
}

impl From<BigInt> for Int {
    fn from(value: BigInt) -> Int {
        IBig::from_le_bytes(&value.to_signed_bytes_le()).into()
    }
}

impl From<&Integer> for Int {
    fn from(value: &Integer) -> Int {
        match value {
            Integer::Small(small) => Int::from(*small),
            Integer::Big(big) => Int::from(big.clone()),
        }
    }
}

impl From<&Int> for Integer {
    fn from(value: &Int) -> Integer {
        value.small().map_or_else(|| Integer::Big(value.to_bigint()), Integer::Small)
    }
}

impl PartialEq for Int {
    #[inline]
    fn eq(&self, other: &Int) -> bool {
        self.0 == other.0 || (self.0 & other.0 & 1 != 0 && self.cmp_big(other).is_eq())
    }
}

impl Eq for Int {}

impl Ord for Int {
    #[inline]
    fn cmp(&self, other: &Int) -> Ordering {
        if self.both_small(other) { self.0.cmp(&other.0) } else { self.cmp_big(other) }
    }
}

impl PartialOrd for Int {
    #[inline]
    fn partial_cmp(&self, other: &Int) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Int {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self.small() {
            Some(value) => value.hash(state),
            None => self.wide().hash(state),
        }
    }
}

impl Add for &Int {
    type Output = Int;
    #[inline]
    fn add(self, other: &Int) -> Int {
        match self.0.checked_add(other.0) {
            Some(word) if self.both_small(other) => Int(word),
            _ => self.promoted(other, |a, b| a + b),
        }
    }
}

impl Sub for &Int {
    type Output = Int;
    #[inline]
    fn sub(self, other: &Int) -> Int {
        match self.0.checked_sub(other.0) {
            Some(word) if self.both_small(other) => Int(word),
            _ => self.promoted(other, |a, b| a - b),
        }
    }
}

impl Mul for &Int {
    type Output = Int;
    #[inline]
    fn mul(self, other: &Int) -> Int {
        match multiply_words(self.0, other.0) {
            Some(word) if self.both_small(other) => Int(word),
            _ => self.promoted(other, |a, b| a * b),
        }
    }
}

impl Neg for &Int {
    type Output = Int;
    #[inline]
    fn neg(self) -> Int {
        &Int::ZERO - self
    }
}

impl Neg for Int {
    type Output = Int;
    #[inline]
    fn neg(self) -> Int {
        -&self
    }
}

/// The shift drops one factor's tag.
#[inline]
fn multiply_words(a: i64, b: i64) -> Option<i64> {
    a.checked_mul(b >> 1)
}

/// An assigning operator that keeps the room of a large value.
macro_rules! assign_operator {
    ($trait:ident, $method:ident, $on_words:expr) => {
        impl std::ops::$trait<&Int> for Int {
            #[inline]
            fn $method(&mut self, other: &Int) {
                match $on_words(self.0, other.0) {
                    Some(word) if self.both_small(other) => self.0 = word,
                    _ => self.update(other, |a, b| std::ops::$trait::$method(a, b)),
                }
            }
        }
    };
}

forward_operator!(Int, Add, add);
forward_operator!(Int, Sub, sub);
forward_operator!(Int, Mul, mul);
assign_operator!(AddAssign, add_assign, i64::checked_add);
assign_operator!(SubAssign, sub_assign, i64::checked_sub);
assign_operator!(MulAssign, mul_assign, multiply_words);

impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.small() {
            Some(value) => value.fmt(f),
            None => self.wide().fmt(f),
        }
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
