//! The connectives, equality and `ite`: their values and their axioms.

use crate::prelude::{Op::*, *};

pub fn evaluate(op: Op, args: &[Value]) -> Value {
    Value::Bool(match (op, args) {
        (True, _) => true,
        (False, _) => false,
        (Not, [a]) => !a.is_true(),
        (And, _) => args.iter().all(Value::is_true),
        (Or, _) => args.iter().any(Value::is_true),
        (Implies, [rest @ .., last]) => last.is_true() || !rest.iter().all(Value::is_true),
        (Xor | Distinct, [a, b]) => a != b,
        (Distinct, _) => args.iter().collect::<FxHashSet<_>>().len() == args.len(),
        (Equal, [first, rest @ ..]) => rest.iter().all(|arg| arg == first),
        (Ite, [c, a, b]) => return if c.is_true() { a } else { b }.clone(),
        _ => unreachable!("the model interprets the other operators"),
    })
}

/// Whether the argument at `index` of `count`, with that value, fixes the value of `op` alone.
pub fn decides(op: Op, index: usize, count: usize, value: &Value) -> bool {
    match op {
        And => !value.is_true(),
        Or => value.is_true(),
        Implies => value.is_true() == (index + 1 == count),
        _ => false,
    }
}

impl Builder<'_> {
    pub fn truth(&mut self) -> Result<()> {
        let [] = self.args_of(self.t, True)?;
        self.literals([(self.t, true)])
    }

    pub fn part(&mut self, i: usize) -> Result<()> {
        let (t, is_last) = (self.t, i == self.arity().wrapping_sub(1));
        match self.op {
            And => self.literals([(t, false), (self.arg(i)?, true)]),
            Or => self.literals([(t, true), (self.arg(i)?, false)]),
            Implies => self.literals([(t, true), (self.arg(i)?, !is_last)]),
            _ => {
                require(self.is_chain(), INAPPLICABLE)?;
                self.literals([(t, false)])?;
                self.atom(self.op, [self.arg(i)?, self.arg(i + 1)?], true)
            }
        }
    }

    pub fn whole(&mut self) -> Result<()> {
        let (op, count) = (self.op, self.arity());
        require(matches!(op, And | Or | Implies | Distinct) || self.is_chain(), INAPPLICABLE)?;
        let fits = op != Distinct || count.saturating_mul(count - 1) / 2 <= TERMS;
        require(fits, "the pairs of a `distinct` are over the limit of 2^24")?;
        self.literals([(self.t, !matches!(op, Or | Implies))])?;
        (0..count).try_for_each(|i| match (op, self.arg(i)?) {
            (And | Or, a) => self.literals([(a, op == Or)]),
            (Implies, a) => self.literals([(a, i + 1 == count)]),
            (Distinct, a) => {
                (i + 1..count).try_for_each(|j| self.atom(Equal, [a, self.arg(j)?], true))
            }
            (_, a) if i + 1 < count => self.atom(op, [a, self.arg(i + 1)?], false),
            _ => Ok(()),
        })
    }

    pub fn distinct_pair(&mut self, i: usize, j: usize) -> Result<()> {
        require(self.op == Distinct, INAPPLICABLE)?;
        require(i < j, NO_SUCH_PART)?;
        self.literals([(self.t, false)])?;
        self.atom(Equal, [self.arg(i)?, self.arg(j)?], false)
    }

    pub fn parity(&mut self, u: bool, v: bool) -> Result<()> {
        let is_xor = self.op == Xor;
        let [a, b] = self.args_of(self.t, if is_xor { Xor } else { Equal })?;
        require(self.terms.sort(a) == Sort::BOOL, INAPPLICABLE)?;
        self.literals([(a, !u), (b, !v), (self.t, (u != v) == is_xor)])
    }

    pub fn ite_value(&mut self, c: bool, v: bool) -> Result<()> {
        let [condition, a, b] = self.args_of(self.t, Ite)?;
        require(self.terms.sort(self.t) == Sort::BOOL, INAPPLICABLE)?;
        self.literals([(condition, !c), (if c { a } else { b }, !v), (self.t, v)])
    }

    pub fn ite_branch(&mut self, c: bool) -> Result<()> {
        let [condition, a, b] = self.args_of(self.t, Ite)?;
        self.literals([(condition, !c)])?;
        self.atom(Equal, [self.t, if c { a } else { b }], true)
    }

    fn arity(&self) -> usize {
        self.terms.args(self.t).len()
    }

    fn is_chain(&self) -> bool {
        matches!(self.op, Equal | Le | Lt | Ge | Gt) && self.arity() > 2
    }
}
