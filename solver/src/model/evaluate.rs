//! Evaluates terms in a model, for a run with no checker to do it.

use super::{Model, Subject, Value, ValueId};
use crate::number::Rational;
use crate::terms::{Op, Sort, Term, Terms, Text};
use rustc_hash::{FxHashMap, FxHashSet};

pub struct Evaluator<'a> {
    terms: &'a Terms,
    model: &'a mut Model,
    values: FxHashMap<Term, ValueId>,
}

impl<'a> Evaluator<'a> {
    pub fn new(terms: &'a Terms, model: &'a mut Model) -> Evaluator<'a> {
        Evaluator { terms, model, values: FxHashMap::default() }
    }

    /// The value of `root` as SMT-LIB.
    pub fn print(&mut self, root: Term) -> Result<String, String> {
        let mut pending = vec![root];
        while let Some(&term) = pending.last() {
            let waiting = pending.len();
            if !self.values.contains_key(&term) {
                let args = self.terms.args(term);
                pending.extend(args.iter().filter(|arg| !self.values.contains_key(arg)));
                if pending.len() > waiting {
                    continue;
                }
                let args: Vec<ValueId> = args.iter().map(|arg| self.values[arg]).collect();
                let value = self.apply(term, &args)?;
                self.values.insert(term, value);
            }
            pending.pop();
        }
        let (mut text, sort) = (Text::default(), self.terms.sort(root));
        Ok(self.model.print_value(&mut text, self.terms, self.values[&root], sort).to_string())
    }

    fn apply(&mut self, term: Term, args: &[ValueId]) -> Result<ValueId, String> {
        let (terms, op) = (self.terms, self.terms.op(term));
        if let Some(value) = terms.constant(term) {
            return Ok(self.model.intern(Value::Number(value.clone())));
        }
        let holds = |id: &ValueId| *self.model.value(*id) == Value::Bool(true);
        let arg_sort = |index| terms.sort(terms.arg(term, index));
        let chain = |related: fn(&Rational, &Rational) -> bool| {
            args.windows(2).all(|pair| related(self.number(pair[0]), self.number(pair[1])))
        };
        let truth = match op {
            Op::Symbol(symbol) => {
                let name = String::from_utf8_lossy(&terms.symbol(symbol).name);
                let value = self.look_up(Subject::Symbol(symbol), args, arg_sort);
                return value
                    .ok_or_else(|| format!("`{name}` was declared after the model was made"));
            }
            Op::True | Op::And => args.iter().all(holds),
            Op::False | Op::Or => args.iter().any(holds),
            Op::Not(_) => !holds(&args[0]),
            Op::Implies => {
                args.last().is_some_and(holds) || !args[..args.len() - 1].iter().all(holds)
            }
            Op::Xor => args[0] != args[1],
            Op::Equal => args.windows(2).all(|pair| self.equal(pair[0], pair[1], arg_sort(0))),
            Op::Distinct => (1..args.len())
                .all(|i| args[..i].iter().all(|&other| !self.equal(other, args[i], arg_sort(0)))),
            Op::Le => chain(Rational::le),
            Op::Lt => chain(Rational::lt),
            Op::Ge => chain(Rational::ge),
            Op::Gt => chain(Rational::gt),
            Op::IsInt => self.number(args[0]).is_integer(),
            Op::Divisible(divisor) => {
                let divisor = terms.constant(divisor).expect("a number is constant");
                (self.number(args[0]) / divisor).is_integer()
            }
            Op::Ite => return Ok(args[if holds(&args[0]) { 1 } else { 2 }]),
            Op::Select => return Ok(self.select(args[0], args[1], arg_sort(1))),
            Op::Store => {
                let (entries, default) = self.array(args[0]);
                let others =
                    entries.iter().filter(|(at, _)| !self.equal(*at, args[1], arg_sort(1)));
                let entries = others.copied().chain([(args[1], args[2])]).collect();
                return Ok(self.model.array(entries, default));
            }
            Op::ConstArray(_) => return Ok(self.model.array(Vec::new(), args[0])),
            _ => return self.arithmetic(op, args),
        };
        Ok(self.model.intern(Value::Bool(truth)))
    }

    fn arithmetic(&mut self, op: Op, args: &[ValueId]) -> Result<ValueId, String> {
        let numbers: Vec<&Rational> = args.iter().map(|&arg| self.number(arg)).collect();
        let by_zero = match op {
            _ if !numbers.get(1).is_some_and(|divisor| divisor.is_zero()) => None,
            Op::Divide => Some(Subject::DivideByZero),
            Op::Div => Some(Subject::DivByZero),
            Op::Mod | Op::Rem => Some(Subject::ModByZero),
            _ => None,
        };
        let value = match by_zero.map(|subject| self.look_up(subject, &args[..1], |_| Sort::REAL)) {
            Some(Some(value)) => return Ok(value),
            Some(None) => Rational::ZERO,
            None => op.fold(&numbers, Terms::MAX_NUMBER_BITS).ok_or("the value is too large")?,
        };
        Ok(self.model.intern(Value::Number(value)))
    }

    fn look_up(
        &self,
        subject: Subject,
        args: &[ValueId],
        sort: impl Fn(usize) -> Sort,
    ) -> Option<ValueId> {
        let function = self.model.function(subject)?;
        let matches =
            |row: &[ValueId]| (0..args.len()).all(|i| self.equal(row[i], args[i], sort(i)));
        let rows = || function.rows.iter().find(|(row, _)| matches(row)).map(|(_, result)| result);
        Some(function.rows.get(args).or_else(rows).copied().unwrap_or(function.default))
    }

    fn number(&self, id: ValueId) -> &Rational {
        let Value::Number(number) = self.model.value(id) else { unreachable!("sorts are checked") };
        number
    }

    fn array(&self, id: ValueId) -> (&[(ValueId, ValueId)], ValueId) {
        let Value::Array { entries, default } = self.model.value(id) else {
            unreachable!("sorts are checked")
        };
        (entries, *default)
    }

    fn select(&self, array: ValueId, index: ValueId, sort: Sort) -> ValueId {
        let (entries, default) = self.array(array);
        entries.iter().find(|(at, _)| self.equal(*at, index, sort)).map_or(default, |entry| entry.1)
    }

    /// Values are interned, so only arrays can be equal and written differently.
    fn equal(&self, a: ValueId, b: ValueId, sort: Sort) -> bool {
        let Some((index, element)) = self.terms.sorts.array(sort).filter(|_| a != b) else {
            return a == b;
        };
        let ((left, left_default), (right, right_default)) = (self.array(a), self.array(b));
        let mut listed = FxHashSet::default();
        for &(at, _) in left.iter().chain(right) {
            if !self.equal(self.select(a, at, index), self.select(b, at, index), element) {
                return false;
            }
            if !listed.iter().any(|&other| self.equal(other, at, index)) {
                listed.insert(at);
            }
        }
        listed.len() as u64 >= self.model.cardinality(&self.terms.sorts, index)
            || self.equal(left_default, right_default, element)
    }
}
