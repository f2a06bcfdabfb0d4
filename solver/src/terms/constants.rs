//! The values of arithmetic operators on numbers.

use super::Op;
use crate::number::Rational;

impl Op {
    /// Whether this operator is constant on constant arguments, a zero divisor aside.
    pub fn is_arithmetic(self) -> bool {
        use Op::*;
        matches!(self, Add | Sub | Mul | Divide | Div | Mod | Rem | Abs | ToReal | ToInt)
    }

    /// The value of an arithmetic operator. `None` for a division by zero, and for a product
    /// with more than `max_bits` bits.
    pub fn fold(self, args: &[&Rational], max_bits: u64) -> Option<Rational> {
        let (&first, rest) = args.split_first()?;
        let divisor = || rest.first().copied().filter(|divisor| !divisor.is_zero());
        let bounded = |value: Rational| {
            (value.numer().bits().max(value.denom().bits()) <= max_bits).then_some(value)
        };
        let mut rest_values = rest.iter().copied();
        match self {
            Op::Add => rest_values.try_fold(first.clone(), |sum, arg| bounded(sum + arg)),
            Op::Sub if rest.is_empty() => Some(-first),
            Op::Sub => rest_values.try_fold(first.clone(), |sum, arg| bounded(sum - arg)),
            Op::Mul => rest_values.try_fold(first.clone(), |product, arg| bounded(product * arg)),
            Op::Divide => bounded(first / divisor()?),
            Op::Div => Some(first.numer().div_euclid(divisor()?.numer()).into()),
            Op::Mod => Some(first.numer().mod_euclid(divisor()?.numer()).into()),
            Op::Rem => {
                let modulus = Op::Mod.fold(args, max_bits)?;
                Some(if divisor()?.is_negative() { -modulus } else { modulus })
            }
            Op::Abs => Some(first.abs()),
            Op::ToReal => Some(first.clone()),
            Op::ToInt => Some(first.floor().into()),
            _ => None,
        }
    }
}
