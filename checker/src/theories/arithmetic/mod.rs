//! Integers and reals. Here is the meaning of their operators, for constant terms and for models.

mod axioms;
pub mod farkas;
pub mod linear;

use crate::{Number, Op, Result, Terms, model::Value};
use std::cmp::Ordering;

/// The value of `op` on `args`, where no divisor is zero.
pub fn evaluate(terms: &Terms, op: Op, args: &[Value]) -> Result<Value> {
    let is_chain = |holds: fn(Ordering) -> bool| {
        args.windows(2).all(|pair| holds(pair[0].number().compare(pair[1].number())))
    };
    Ok(match op {
        Op::Le => Value::Bool(is_chain(Ordering::is_le)),
        Op::Lt => Value::Bool(is_chain(Ordering::is_lt)),
        Op::Ge => Value::Bool(is_chain(Ordering::is_ge)),
        Op::Gt => Value::Bool(is_chain(Ordering::is_gt)),
        Op::IsInt => Value::Bool(args[0].number().is_integer()),
        Op::Divisible(k) => Value::Bool(modulo(args[0].number(), terms.number(k))?.is_zero()),
        Op::Int(id) | Op::Real(id) => Value::Number(terms.number(id).clone()),
        _ => Value::Number(apply(op, args.iter().map(Value::number))?.ok_or("a divisor is zero")?),
    })
}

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
