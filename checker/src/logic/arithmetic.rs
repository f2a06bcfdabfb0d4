//! The meaning of the arithmetic operators, for constant terms and for models alike.

use crate::{Number, Op, Result};

/// The value of `op` on `args`, or `None` if it divides by zero or does not compute a number.
pub fn apply<'a>(op: Op, mut args: impl Iterator<Item = &'a Number>) -> Result<Option<Number>> {
    let Some(a) = args.next() else { return Ok(None) };
    let value = match (op, args.next()) {
        (Op::Add | Op::Mul | Op::ToReal, None) => a.clone(),
        (Op::Sub, None) => a.negate()?,
        (Op::Abs, None) => a.abs()?,
        (Op::ToInt, None) => a.floor()?,
        (Op::Add, Some(b)) => args.try_fold(a.add(b)?, |sum, next| sum.add(next))?,
        (Op::Sub, Some(b)) => args.try_fold(a.subtract(b)?, |rest, next| rest.subtract(next))?,
        (Op::Mul, Some(b)) => args.try_fold(a.multiply(b)?, |all, next| all.multiply(next))?,
        (_, Some(b)) if b.is_zero() => return Ok(None),
        (Op::Divide, Some(b)) => a.divide(b)?,
        (Op::Div, Some(b)) => a.subtract(&modulo(a, b)?)?.divide(b)?,
        (Op::Rem, Some(b)) if b.sign().is_lt() => modulo(a, b)?.negate()?,
        (Op::Mod | Op::Rem, Some(b)) => modulo(a, b)?,
        _ => return Ok(None),
    };
    Ok(Some(value))
}

/// The Euclidean remainder, which is never negative. `divisor` must not be zero.
pub fn modulo(dividend: &Number, divisor: &Number) -> Result<Number> {
    let step = divisor.abs()?;
    dividend.subtract(&dividend.divide(&step)?.floor()?.multiply(&step)?)
}
