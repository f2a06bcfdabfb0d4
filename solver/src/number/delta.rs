//! Rationals extended by an infinitesimal, which turn strict bounds into weak ones.

use super::{Int, Rational};
use std::cmp::Ordering;
use std::ops::{Add, AddAssign, Neg, Sub};

/// `real + delta * δ`, for a positive δ smaller than any number that matters.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct DeltaRational {
    pub real: Rational,
    pub delta: Rational,
}

impl DeltaRational {
    pub const ZERO: DeltaRational = DeltaRational { real: Rational::ZERO, delta: Rational::ZERO };

    #[inline]
    pub fn is_integer(&self) -> bool {
        self.real.is_integer() && self.delta.is_zero()
    }

    pub fn floor(&self) -> Int {
        let just_below = self.real.is_integer() && self.delta.is_negative();
        if just_below { self.real.floor() - Int::ONE } else { self.real.floor() }
    }

    /// Halves `delta` until this number, which is not negative, is not negative at it either. Staying
    /// clear of the limit keeps apart values that differ only in δ.
    pub fn shrink_delta(&self, delta: &mut Rational) {
        if self.delta.is_negative() {
            let limit = &self.real / &-&self.delta;
            while *delta >= limit {
                *delta = delta.over(&Int::from(2i64));
            }
        }
    }

    /// The nearest integer.
    pub fn round(&self) -> Int {
        (&self.real + &Rational::new(Int::ONE, Int::from(2i64))).floor()
    }

    pub fn ceil(&self) -> Int {
        -(-self).floor()
    }

    #[inline]
    fn map(&self, operation: impl Fn(&Rational) -> Rational) -> DeltaRational {
        let delta = if self.delta.is_zero() { Rational::ZERO } else { operation(&self.delta) };
        DeltaRational { real: operation(&self.real), delta }
    }

    #[inline]
    pub fn times(&self, factor: &Int) -> DeltaRational {
        self.map(|part| part.times(factor))
    }

    #[inline]
    pub fn over(&self, divisor: &Int) -> DeltaRational {
        self.map(|part| part.over(divisor))
    }

    /// Adds `factor * other`.
    #[inline]
    pub fn add_times(&mut self, other: &DeltaRational, factor: &Int) {
        if !other.real.is_zero() {
            self.real += &other.real.times(factor);
        }
        if !other.delta.is_zero() {
            self.delta += &other.delta.times(factor);
        }
    }

    /// The number that this is for a given δ.
    pub fn at(&self, delta: &Rational) -> Rational {
        &self.delta * delta + &self.real
    }
}

impl Ord for DeltaRational {
    #[inline(always)]
    fn cmp(&self, other: &DeltaRational) -> Ordering {
        match self.real.cmp(&other.real) {
            Ordering::Equal => self.delta.cmp(&other.delta),
            unequal => unequal,
        }
    }
}

impl PartialOrd for DeltaRational {
    #[inline(always)]
    fn partial_cmp(&self, other: &DeltaRational) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl From<Rational> for DeltaRational {
    fn from(real: Rational) -> DeltaRational {
        DeltaRational { real, delta: Rational::ZERO }
    }
}

impl From<Int> for DeltaRational {
    fn from(real: Int) -> DeltaRational {
        Rational::from(real).into()
    }
}

impl Add for &DeltaRational {
    type Output = DeltaRational;
    #[inline]
    fn add(self, other: &DeltaRational) -> DeltaRational {
        DeltaRational { real: &self.real + &other.real, delta: &self.delta + &other.delta }
    }
}

impl AddAssign<&DeltaRational> for DeltaRational {
    #[inline]
    fn add_assign(&mut self, other: &DeltaRational) {
        if !other.real.is_zero() {
            self.real += &other.real;
        }
        if !other.delta.is_zero() {
            self.delta += &other.delta;
        }
    }
}

impl Sub for &DeltaRational {
    type Output = DeltaRational;
    #[inline]
    fn sub(self, other: &DeltaRational) -> DeltaRational {
        DeltaRational { real: &self.real - &other.real, delta: &self.delta - &other.delta }
    }
}

impl Neg for &DeltaRational {
    type Output = DeltaRational;
    #[inline]
    fn neg(self) -> DeltaRational {
        self.map(|part| -part)
    }
}
