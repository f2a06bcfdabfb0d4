//! The value of a term in the model, from the leaves up. Every subterm is evaluated, and is well
//! sorted, so each operator finds the kind of value that it expects.

use super::{Model, Value, cache::User};
use crate::{Number, Op, Result, Term, Terms, arithmetic, require};
use rustc_hash::FxHashSet;
use std::cmp::Ordering;
use sworn_format::Subject;

impl Value {
    fn is_true(&self) -> bool {
        matches!(self, Value::Bool(true))
    }

    fn number(&self) -> &Number {
        let Value::Number(number) = self else { unreachable!("the term is numeric") };
        number
    }
}

impl Model {
    pub(super) fn evaluate(&mut self, terms: &Terms, root: Term) -> Result<Value, String> {
        let (mut stack, mut args) = (vec![root], Vec::new());
        while let Some(term) = terms.next_ready(&mut stack, |term| self.cache.get(term).is_some()) {
            args.clear();
            args.extend(terms.args(term).iter().filter_map(|&arg| self.cache.get(arg).cloned()));
            let subject = subject(terms.op(term), &mut args);
            let value = match subject.map(|subject| (subject, self.functions.get(&subject))) {
                None => self.apply(terms, term, &args)?,
                Some((_, Some(table))) => table.rows.get(&args).unwrap_or(&table.default).clone(),
                Some((Subject::Symbol(at), None)) => {
                    return Err(format!("the symbol at position {at} has no interpretation"));
                }
                Some((_by_zero, None)) => Value::Number(Number::ZERO),
            };
            self.cache.set(term, value)?;
            self.cache.depend(User::Term(term), terms.args(term), subject);
        }
        Ok(self.cache.get(root).expect("the walk ends at the root").clone())
    }

    /// The value of `term`, whose operator has a fixed meaning on `args`.
    fn apply(&mut self, terms: &Terms, term: Term, args: &[Value]) -> Result<Value> {
        let numbers = args.iter().map(Value::number);
        let is_chain = |holds: fn(Ordering) -> bool| {
            args.windows(2).all(|pair| holds(pair[0].number().compare(pair[1].number())))
        };
        let index_sort = || terms.sort(terms.args(term)[1]);
        let truth = match (terms.op(term), args) {
            (Op::True, _) => true,
            (Op::False, _) => false,
            (Op::Not, [a]) => !a.is_true(),
            (Op::And, _) => args.iter().all(Value::is_true),
            (Op::Or, _) => args.iter().any(Value::is_true),
            (Op::Implies, [rest @ .., last]) => last.is_true() || !rest.iter().all(Value::is_true),
            (Op::Xor | Op::Distinct, [a, b]) => a != b,
            (Op::Distinct, _) => args.iter().collect::<FxHashSet<_>>().len() == args.len(),
            (Op::Equal, [first, rest @ ..]) => rest.iter().all(|arg| arg == first),
            (Op::Le, _) => is_chain(Ordering::is_le),
            (Op::Lt, _) => is_chain(Ordering::is_lt),
            (Op::Ge, _) => is_chain(Ordering::is_ge),
            (Op::Gt, _) => is_chain(Ordering::is_gt),
            (Op::IsInt, [a]) => a.number().is_integer(),
            (Op::Divisible(k), [a]) => arithmetic::modulo(a.number(), terms.number(k))?.is_zero(),
            (Op::Ite, [c, a, b]) => return Ok(if c.is_true() { a } else { b }.clone()),
            (Op::Int(id) | Op::Real(id), _) => return Ok(Value::Number(terms.number(id).clone())),
            (Op::Element(sort, index), _) => {
                let size = self.arrays.cardinality(&terms.sorts, sort)?;
                require(index < size, "the model has no such element")?;
                return Ok(Value::Element(index));
            }
            (Op::ConstArray(_), [a]) => return self.arrays.tree(a.clone(), &[]).map(Value::Array),
            (Op::Select, [Value::Array(array), index]) => {
                return Ok(self.arrays.select(*array, index_sort(), index).clone());
            }
            (Op::Store, [Value::Array(array), index, element]) => {
                let array = self.arrays.store(&terms.sorts, index_sort(), *array, (index, element));
                return array.map(Value::Array);
            }
            (op, _) => {
                let number = arithmetic::apply(op, numbers)?;
                return Ok(Value::Number(number.expect("a script has no other operator")));
            }
        };
        Ok(Value::Bool(truth))
    }
}

/// What the model must interpret to give `op` a value on `args`. A zero divisor is taken off them.
fn subject(op: Op, args: &mut Vec<Value>) -> Option<Subject> {
    let by_zero = match op {
        Op::Symbol(position) => return Some(Subject::Symbol(position)),
        Op::Divide => Subject::DivideByZero,
        Op::Div => Subject::DivByZero,
        Op::Mod | Op::Rem => Subject::ModByZero,
        _ => return None,
    };
    args.pop_if(|divisor| divisor.number().is_zero()).and(Some(by_zero))
}
