//! Integers and reals. Here are the meaning of their operators, for constant terms and for models,
//! and their axioms, which leave to `farkas` only what is linear.

pub mod farkas;
pub mod linear;

use crate::prelude::{Op::*, *};

/// The value of `op` on `args`, where no divisor is zero.
pub fn evaluate(terms: &Terms, op: Op, args: &[Value]) -> Result<Value> {
    let is_chain = |holds: fn(Ordering) -> bool| {
        args.windows(2).all(|pair| holds(pair[0].number().compare(pair[1].number())))
    };
    Ok(match op {
        Le => Value::Bool(is_chain(Ordering::is_le)),
        Lt => Value::Bool(is_chain(Ordering::is_lt)),
        Ge => Value::Bool(is_chain(Ordering::is_ge)),
        Gt => Value::Bool(is_chain(Ordering::is_gt)),
        IsInt => Value::Bool(args[0].number().is_integer()),
        Divisible(k) => Value::Bool(modulo(args[0].number(), terms.number(k))?.is_zero()),
        Int(id) | Real(id) => Value::Number(terms.number(id).clone()),
        _ => Value::Number(apply(op, args.iter().map(Value::number))?.ok_or("a divisor is zero")?),
    })
}

/// The value of `op` on `args`, or `None` if it divides by zero or does not compute a number.
pub fn apply<'a>(op: Op, mut args: impl Iterator<Item = &'a Number>) -> Result<Option<Number>> {
    let Some(a) = args.next() else { return Ok(None) };
    let value = match (op, args.next()) {
        (Add | Mul | ToReal, None) => a.clone(),
        (Sub, None) => a.negate()?,
        (Abs, None) => a.abs()?,
        (ToInt, None) => a.floor()?,
        (Add, Some(b)) => args.try_fold(a.add(b)?, |sum, next| sum.add(next))?,
        (Sub, Some(b)) => args.try_fold(a.subtract(b)?, |rest, next| rest.subtract(next))?,
        (Mul, Some(b)) => args.try_fold(a.multiply(b)?, |all, next| all.multiply(next))?,
        (_, Some(b)) if b.is_zero() => return Ok(None),
        (Divide, Some(b)) => a.divide(b)?,
        (Div, Some(b)) => a.subtract(&modulo(a, b)?)?.divide(b)?,
        (Rem, Some(b)) if b.sign().is_lt() => modulo(a, b)?.negate()?,
        (Mod | Rem, Some(b)) => modulo(a, b)?,
        _ => return Ok(None),
    };
    Ok(Some(value))
}

/// The Euclidean remainder, which is never negative. `divisor` must not be zero.
pub fn modulo(dividend: &Number, divisor: &Number) -> Result<Number> {
    let step = divisor.abs()?;
    dividend.subtract(&dividend.divide(&step)?.floor()?.multiply(&step)?)
}

impl Builder<'_> {
    pub fn trichotomy(&mut self) -> Result<()> {
        let [a, b] = self.args_of(self.t, Equal)?;
        require(self.terms.sort(a).is_numeric(), INAPPLICABLE)?;
        self.literals([(self.t, true)])?;
        self.atom(Lt, [a, b], true)?;
        self.atom(Gt, [a, b], true)
    }

    pub fn sign(&mut self, u: bool, v: bool) -> Result<()> {
        let ([a, b], zero) = (self.args_of(self.t, Mul)?, self.zero_like(self.t)?);
        let relation = |is_positive| if is_positive { Gt } else { Lt };
        self.atom(relation(u), [a, zero], false)?;
        self.atom(relation(v), [b, zero], false)?;
        self.atom(relation(u == v), [self.t, zero], true)
    }

    pub fn definition(&mut self) -> Result<()> {
        let meaning = match (self.op, self.terms.args(self.t)) {
            (Abs, &[a]) => self.with_sign_of(a, a)?,
            (Rem, &[a, k]) => {
                let remainder = term!(self.terms, (Mod a k));
                self.with_sign_of(k, remainder)?
            }
            (IsInt, &[a]) => term!(self.terms, (Equal (ToReal (ToInt a)) a)),
            (Divisible(k), &[a]) => {
                term!(self.terms, (Equal (Mod a ([Int(k)])) [self.zero_like(a)?]))
            }
            (Divide, &[a, k]) => {
                require(self.terms.constant(k).is_none(), INAPPLICABLE)?;
                self.unless_zero(k)?;
                let product = term!(self.terms, (Mul k [self.t]));
                return self.atom(Equal, [product, a], true);
            }
            _ => {
                let [a, k] = self.mod_unless_by_zero()?;
                term!(self.terms, (Sub a (Mul k (Div a k))))
            }
        };
        self.atom(Equal, [self.t, meaning], true)
    }

    pub fn lower(&mut self) -> Result<()> {
        if let Ok([a]) = self.args_of(self.t, ToInt) {
            let one = self.terms.make_number(Number::ONE, Sort::REAL)?;
            let next = term!(self.terms, (Add (ToReal [self.t]) one));
            return self.atom(Gt, [next, a], true);
        }
        self.mod_unless_by_zero()?;
        let zero = self.zero_like(self.t)?;
        self.atom(Ge, [self.t, zero], true)
    }

    pub fn upper(&mut self) -> Result<()> {
        if let Ok([a]) = self.args_of(self.t, ToInt) {
            let floor = self.terms.make(ToReal, &[self.t])?;
            return self.atom(Le, [floor, a], true);
        }
        let [_, k] = self.mod_unless_by_zero()?;
        let size = term!(self.terms, (Abs k));
        self.atom(Lt, [self.t, size], true)
    }

    /// The arguments of `t`, which must be a `mod`. The rest of the clause may take it that the
    /// divisor is not zero.
    fn mod_unless_by_zero(&mut self) -> Result<[Term; 2]> {
        let [a, k] = self.args_of(self.t, Mod)?;
        match self.terms.constant(k) {
            Some(value) => require(!value.is_zero(), "the divisor is zero")?,
            None => self.unless_zero(k)?,
        }
        Ok([a, k])
    }

    fn unless_zero(&mut self, divisor: Term) -> Result<()> {
        let zero = self.zero_like(divisor)?;
        self.atom(Equal, [divisor, zero], true)
    }

    fn zero_like(&mut self, term: Term) -> Result<Term> {
        require(self.terms.sort(term).is_numeric(), INAPPLICABLE)?;
        self.terms.make_number(Number::ZERO, self.terms.sort(term))
    }

    fn with_sign_of(&mut self, signed: Term, value: Term) -> Result<Term> {
        let zero = self.zero_like(signed)?;
        Ok(term!(self.terms, (Ite (Ge signed zero) value (Sub value))))
    }
}
