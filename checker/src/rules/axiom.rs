//! The `axiom` rule: clauses that follow from the meaning of one operator. The checker builds the
//! clause itself, so the only side condition is that the axiom applies to the term.

use super::Proof;
use crate::Op::{self, *};
use crate::{Level, Literal, Number, Result, Sort, Term, Terms, limits::TERMS, require};
use sworn_format::Axiom;

const INAPPLICABLE: &str = "the axiom does not apply to the term";
const NO_SUCH_PART: &str = "the axiom's index is out of range";

impl Proof {
    pub fn axiom(&mut self, terms: &mut Terms, slot: u32, term: u32, axiom: Axiom) -> Result<()> {
        let t = self.term_in(term)?;
        self.clause.clear();
        let mut builder = Builder { op: terms.op(t), t, terms, clause: &mut self.clause };
        match axiom {
            Axiom::Truth => builder.truth(),
            Axiom::Part(i) => builder.part(i as usize),
            Axiom::Whole => builder.whole(),
            Axiom::DistinctPair(i, j) => builder.distinct_pair(i as usize, j as usize),
            Axiom::Parity(u, v) => builder.parity(u, v),
            Axiom::IteValue(c, v) => builder.ite_value(c, v),
            Axiom::IteBranch(c) => builder.ite_branch(c),
            Axiom::Trichotomy => builder.trichotomy(),
            Axiom::Definition => builder.definition(),
            Axiom::Lower => builder.lower(),
            Axiom::Upper => builder.upper(),
            Axiom::ReadWritten => builder.read_written(),
            Axiom::ReadOther => builder.read_other(),
            Axiom::ReadConstant => builder.read_constant(),
            Axiom::Extensionality => builder.extensionality(),
            _ => return Err("the axiom is unknown"),
        }?;
        self.clauses.insert(slot, &self.clause, Level::VALID)
    }
}

/// Builds the clause of an axiom about `t`, whose operator is `op`.
struct Builder<'a> {
    t: Term,
    op: Op,
    terms: &'a mut Terms,
    clause: &'a mut Vec<Literal>,
}

impl Builder<'_> {
    fn truth(&mut self) -> Result<()> {
        let [] = self.args_of(self.t, True)?;
        self.literals([(self.t, true)])
    }

    fn part(&mut self, i: usize) -> Result<()> {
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

    fn whole(&mut self) -> Result<()> {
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

    fn distinct_pair(&mut self, i: usize, j: usize) -> Result<()> {
        require(self.op == Distinct, INAPPLICABLE)?;
        require(i < j, NO_SUCH_PART)?;
        self.literals([(self.t, false)])?;
        self.atom(Equal, [self.arg(i)?, self.arg(j)?], false)
    }

    fn parity(&mut self, u: bool, v: bool) -> Result<()> {
        let is_xor = self.op == Xor;
        let [a, b] = self.args_of(self.t, if is_xor { Xor } else { Equal })?;
        require(self.terms.sort(a) == Sort::BOOL, INAPPLICABLE)?;
        self.literals([(a, !u), (b, !v), (self.t, (u != v) == is_xor)])
    }

    fn ite_value(&mut self, c: bool, v: bool) -> Result<()> {
        let [condition, a, b] = self.args_of(self.t, Ite)?;
        require(self.terms.sort(self.t) == Sort::BOOL, INAPPLICABLE)?;
        self.literals([(condition, !c), (if c { a } else { b }, !v), (self.t, v)])
    }

    fn ite_branch(&mut self, c: bool) -> Result<()> {
        let [condition, a, b] = self.args_of(self.t, Ite)?;
        self.literals([(condition, !c)])?;
        self.atom(Equal, [self.t, if c { a } else { b }], true)
    }

    fn trichotomy(&mut self) -> Result<()> {
        let [a, b] = self.args_of(self.t, Equal)?;
        require(self.terms.sort(a).is_numeric(), INAPPLICABLE)?;
        self.literals([(self.t, true)])?;
        self.atom(Lt, [a, b], true)?;
        self.atom(Gt, [a, b], true)
    }

    fn definition(&mut self) -> Result<()> {
        let meaning = match (self.op, self.terms.args(self.t)) {
            (Abs, &[a]) => self.with_sign_of(a, a)?,
            (Rem, &[a, k]) => {
                let remainder = self.make(Mod, [a, k])?;
                self.with_sign_of(k, remainder)?
            }
            (IsInt, &[a]) => {
                let floor = self.make(ToInt, [a])?;
                let floor = self.make(ToReal, [floor])?;
                self.make(Equal, [floor, a])?
            }
            (Divisible(k), &[a]) => {
                let (k, zero) = (self.make(Int(k), [])?, self.zero_like(a)?);
                let remainder = self.make(Mod, [a, k])?;
                self.make(Equal, [remainder, zero])?
            }
            _ => {
                let [a, k] = self.mod_by_constant()?;
                let quotient = self.make(Div, [a, k])?;
                let multiple = self.make(Mul, [k, quotient])?;
                self.make(Sub, [a, multiple])?
            }
        };
        self.atom(Equal, [self.t, meaning], true)
    }

    fn lower(&mut self) -> Result<()> {
        if let Ok([a]) = self.args_of(self.t, ToInt) {
            let floor = self.make(ToReal, [self.t])?;
            let one = self.terms.make_number(Number::ONE, Sort::REAL)?;
            let next = self.make(Add, [floor, one])?;
            return self.atom(Gt, [next, a], true);
        }
        self.mod_by_constant()?;
        let zero = self.zero_like(self.t)?;
        self.atom(Ge, [self.t, zero], true)
    }

    fn upper(&mut self) -> Result<()> {
        if let Ok([a]) = self.args_of(self.t, ToInt) {
            let floor = self.make(ToReal, [self.t])?;
            return self.atom(Le, [floor, a], true);
        }
        let [_, k] = self.mod_by_constant()?;
        let size = self.make(Abs, [k])?;
        self.atom(Lt, [self.t, size], true)
    }

    fn read_written(&mut self) -> Result<()> {
        let [_, i, v] = self.args_of(self.t, Store)?;
        let read = self.make(Select, [self.t, i])?;
        self.atom(Equal, [read, v], true)
    }

    fn read_other(&mut self) -> Result<()> {
        let [written, j] = self.args_of(self.t, Select)?;
        let [a, i, _] = self.args_of(written, Store)?;
        let read = self.make(Select, [a, j])?;
        self.atom(Equal, [i, j], true)?;
        self.atom(Equal, [self.t, read], true)
    }

    fn read_constant(&mut self) -> Result<()> {
        let [array, _] = self.args_of(self.t, Select)?;
        let [v] = self.args_of(array, ConstArray(self.terms.sort(array)))?;
        self.atom(Equal, [self.t, v], true)
    }

    fn extensionality(&mut self) -> Result<()> {
        let [a, b] = self.args_of(self.t, Equal)?;
        require(self.terms.sorts.array(self.terms.sort(a)).is_some(), INAPPLICABLE)?;
        let d = self.make(Diff, [a, b])?;
        let reads = [self.make(Select, [a, d])?, self.make(Select, [b, d])?];
        self.literals([(self.t, true)])?;
        self.atom(Equal, reads, false)
    }

    fn arity(&self) -> usize {
        self.terms.args(self.t).len()
    }

    fn arg(&self, i: usize) -> Result<Term> {
        self.terms.args(self.t).get(i).copied().ok_or(NO_SUCH_PART)
    }

    fn is_chain(&self) -> bool {
        matches!(self.op, Equal | Le | Lt | Ge | Gt) && self.arity() > 2
    }

    /// The arguments of `term`, which must be `op` on exactly `N`.
    fn args_of<const N: usize>(&self, term: Term, op: Op) -> Result<[Term; N]> {
        require(self.terms.op(term) == op, INAPPLICABLE)?;
        self.terms.args(term).try_into().or(Err(INAPPLICABLE))
    }

    /// The arguments of `t`, which must be `mod` by a constant other than zero.
    fn mod_by_constant(&self) -> Result<[Term; 2]> {
        let [a, k] = self.args_of(self.t, Mod)?;
        let is_valid = self.terms.constant(k).is_some_and(|value| !value.is_zero());
        require(is_valid, "the divisor is zero or not constant").and(Ok([a, k]))
    }

    fn make<const N: usize>(&mut self, op: Op, args: [Term; N]) -> Result<Term> {
        self.terms.make(op, &args)
    }

    fn zero_like(&mut self, term: Term) -> Result<Term> {
        self.terms.make_number(Number::ZERO, self.terms.sort(term))
    }

    /// `(ite (>= signed 0) value (- value))`.
    fn with_sign_of(&mut self, signed: Term, value: Term) -> Result<Term> {
        let zero = self.zero_like(signed)?;
        let (condition, negated) = (self.make(Ge, [signed, zero])?, self.make(Sub, [value])?);
        self.make(Ite, [condition, value, negated])
    }

    /// Adds, for each `Bool` term, the literal that gives it that value.
    fn literals<const N: usize>(&mut self, parts: [(Term, bool); N]) -> Result<()> {
        self.clause.extend(parts.map(|(term, value)| self.terms.literal(term).is(value)));
        Ok(())
    }

    /// Adds the literal that gives `op` on `args` that value.
    fn atom(&mut self, op: Op, args: [Term; 2], value: bool) -> Result<()> {
        let atom = self.make(op, args)?;
        self.literals([(atom, value)])
    }
}
