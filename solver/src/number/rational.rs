//! Rationals as two one-word integers, with short paths for whole numbers.

use super::{Int, forward_operator};
use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// A fraction in lowest terms with a positive denominator.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Rational {
    numer: Int,
    denom: Int,
}

impl Rational {
    pub const ZERO: Rational = Rational { numer: Int::ZERO, denom: Int::ONE };
    pub const ONE: Rational = Rational { numer: Int::ONE, denom: Int::ONE };
    pub const MINUS_ONE: Rational = Rational { numer: Int::MINUS_ONE, denom: Int::ONE };

    /// `numer / denom`, where `denom` is not zero.
    #[inline]
    pub fn new(numer: Int, denom: Int) -> Rational {
        if denom.is_one() {
            return Rational { numer, denom };
        }
        let common = numer.gcd(&denom);
        let common = if denom.is_negative() { -common } else { common };
        Rational { numer: numer.div_exact(&common), denom: denom.div_exact(&common) }
    }

    #[inline]
    pub fn numer(&self) -> &Int {
        &self.numer
    }

    #[inline]
    pub fn denom(&self) -> &Int {
        &self.denom
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        self.numer.is_zero()
    }

    #[inline]
    pub fn is_integer(&self) -> bool {
        self.denom.is_one()
    }

    #[inline]
    pub fn is_negative(&self) -> bool {
        self.numer.is_negative()
    }

    #[inline]
    pub fn is_positive(&self) -> bool {
        self.numer.is_positive()
    }

    pub fn abs(&self) -> Rational {
        Rational { numer: self.numer.abs(), denom: self.denom.clone() }
    }

    pub fn floor(&self) -> Int {
        if self.is_integer() { self.numer.clone() } else { self.numer.div_floor(&self.denom) }
    }

    pub fn ceil(&self) -> Int {
        if self.is_integer() { self.numer.clone() } else { self.floor() + Int::ONE }
    }

    pub fn recip(&self) -> Rational {
        let numer = if self.is_negative() { -&self.denom } else { self.denom.clone() };
        Rational { numer, denom: self.numer.abs() }
    }

    /// The product with an integer.
    #[inline]
    pub fn times(&self, factor: &Int) -> Rational {
        if self.is_integer() {
            return (&self.numer * factor).into();
        }
        let common = factor.gcd(&self.denom);
        Rational {
            numer: factor.div_exact(&common) * &self.numer,
            denom: self.denom.div_exact(&common),
        }
    }

    /// The quotient by an integer other than zero.
    #[inline]
    pub fn over(&self, divisor: &Int) -> Rational {
        if divisor.is_one() {
            return self.clone();
        }
        let common = divisor.gcd(&self.numer);
        let common = if divisor.is_negative() { -common } else { common };
        Rational {
            numer: self.numer.div_exact(&common),
            denom: divisor.div_exact(&common) * &self.denom,
        }
    }

    /// The positive factor that makes `values` coprime integers; 1 if there are none.
    pub fn primitive_scale<'a>(values: impl IntoIterator<Item = &'a Rational>) -> Rational {
        let (mut numers, mut denoms) = (Int::ZERO, Int::ONE);
        for value in values {
            if !numers.is_one() {
                numers = numers.gcd(&value.numer);
            }
            if !value.is_integer() {
                denoms = denoms.lcm(&value.denom);
            }
        }
        if numers.is_zero() { Rational::ONE } else { Rational { numer: denoms, denom: numers } }
    }

    /// An approximation, for heuristics.
    pub fn to_f64(&self) -> f64 {
        self.numer.to_f64() / self.denom.to_f64()
    }

    /// Adds `numer / denom`, which is in lowest terms. Only a factor that the denominators
    /// share can cancel, which keeps the gcds small.
    fn add_fraction(&self, numer: &Int, denom: &Int) -> Rational {
        let shared = self.denom.gcd(denom);
        let own = self.denom.div_exact(&shared);
        let sum = &self.numer * &denom.div_exact(&shared) + numer * &own;
        if sum.is_zero() {
            return Rational::ZERO;
        }
        let common = sum.gcd(&shared);
        Rational { numer: sum.div_exact(&common), denom: own * denom.div_exact(&common) }
    }

    #[cold]
    #[inline(never)]
    fn cmp_big(&self, other: &Rational) -> Ordering {
        if self.denom == other.denom {
            return self.numer.cmp(&other.numer);
        }
        (&self.numer * &other.denom).cmp(&(&other.numer * &self.denom))
    }
}

impl Default for Rational {
    fn default() -> Rational {
        Rational::ZERO
    }
}

impl From<Int> for Rational {
    #[inline]
    fn from(numer: Int) -> Rational {
        Rational { numer, denom: Int::ONE }
    }
}

impl From<i64> for Rational {
    #[inline]
    fn from(value: i64) -> Rational {
        Int::from(value).into()
    }
}

impl Ord for Rational {
    #[inline(always)]
    fn cmp(&self, other: &Rational) -> Ordering {
        match Int::words([&self.numer, &other.denom, &other.numer, &self.denom]) {
            Some([a, b, c, d]) => {
                (i128::from(a) * i128::from(b)).cmp(&(i128::from(c) * i128::from(d)))
            }
            None => self.cmp_big(other),
        }
    }
}

impl PartialOrd for Rational {
    #[inline]
    fn partial_cmp(&self, other: &Rational) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Add for &Rational {
    type Output = Rational;
    #[inline]
    fn add(self, other: &Rational) -> Rational {
        if self.is_integer() && other.is_integer() {
            (&self.numer + &other.numer).into()
        } else {
            self.add_fraction(&other.numer, &other.denom)
        }
    }
}

impl Sub for &Rational {
    type Output = Rational;
    #[inline]
    fn sub(self, other: &Rational) -> Rational {
        if self.is_integer() && other.is_integer() {
            (&self.numer - &other.numer).into()
        } else {
            self.add_fraction(&-&other.numer, &other.denom)
        }
    }
}

impl Mul for &Rational {
    type Output = Rational;
    #[inline]
    fn mul(self, other: &Rational) -> Rational {
        self.times(&other.numer).over(&other.denom)
    }
}

impl Div for &Rational {
    type Output = Rational;
    #[inline]
    fn div(self, other: &Rational) -> Rational {
        self.over(&other.numer).times(&other.denom)
    }
}

impl Neg for &Rational {
    type Output = Rational;
    #[inline]
    fn neg(self) -> Rational {
        Rational { numer: -&self.numer, denom: self.denom.clone() }
    }
}

impl Neg for Rational {
    type Output = Rational;
    #[inline]
    fn neg(self) -> Rational {
        -&self
    }
}

forward_operator!(Rational, Add, add, AddAssign, add_assign);
forward_operator!(Rational, Sub, sub, SubAssign, sub_assign);
forward_operator!(Rational, Mul, mul, MulAssign, mul_assign);
forward_operator!(Rational, Div, div);

impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.is_integer() {
            self.numer.fmt(f)
        } else {
            write!(f, "{}/{}", self.numer, self.denom)
        }
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
