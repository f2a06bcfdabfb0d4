//! The value of a term in the model, from the leaves up. Every subterm is evaluated, and is well
//! sorted, so each operator finds the kind of value that it expects.

use crate::prelude::*;
use crate::theories::{core, quantifiers::expand};
use std::collections::hash_map::Entry;

impl Model {
    pub(super) fn evaluate(&mut self, terms: &mut Terms, root: Term) -> Result<Value, String> {
        let (mut stack, mut args) = (take(&mut self.stack), take(&mut self.args));
        stack.push(root);
        loop {
            // The variables and the body of a quantifier have no value of their own.
            let is_done = |term| self.cache.get(term).is_some() || !terms.is_closed(term);
            let Some(term) = terms.next_ready(&mut stack, is_done) else { break };
            if terms.op(term) == Op::Forall {
                stack.extend(self.quantifier(terms, term)?.into_iter().flat_map(|all| [term, all]));
                continue;
            }
            args.clear();
            args.extend(terms.args(term).iter().filter_map(|&arg| self.cache.get(arg).cloned()));
            let subject = self.subject(terms, term, &mut args);
            let value = match subject.map(|subject| (subject, self.functions.get(&subject))) {
                None => self.apply(terms, term, &args)?,
                Some((_, Some(table))) => table.rows.get(&args).unwrap_or(&table.default).clone(),
                Some((Subject::Symbol(at), None)) => {
                    return Err(format!("the symbol at position {at} has no interpretation"));
                }
                Some((_partial, None)) => {
                    let sort = terms.sort(term);
                    self.domain.first_value(&mut terms.sorts, sort)?
                }
            };
            self.cache.set(term, value)?;
            self.cache.depend(User::Term(term), self.support(terms, term, &args), subject);
        }
        (self.stack, self.args) = (stack, args);
        Ok(self.cache.get(root).expect("the walk ends at the root").clone())
    }

    /// Gives `quantifier` the value of its instances, or returns them if they have none yet.
    fn quantifier(&mut self, terms: &mut Terms, quantifier: Term) -> Result<Option<Term>> {
        let instances = match self.cache.expansions.entry(quantifier) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(new) => *new.insert(expand(&mut self.domain, terms, quantifier)?),
        };
        let Some(value) = self.cache.get(instances) else { return Ok(Some(instances)) };
        self.cache.set(quantifier, value.clone())?;
        self.cache.depend(User::Term(quantifier), &[instances], None);
        Ok(None)
    }

    /// The arguments on which the value of `term` rests. If one alone decides it, that is enough,
    /// as with a watched literal. The one that has kept its value longest is likely to go on so.
    fn support<'a>(&self, terms: &'a Terms, term: Term, values: &[Value]) -> &'a [Term] {
        let (op, args) = (terms.op(term), terms.args(term));
        let deciding = (0..values.len()).filter(|&i| core::decides(op, i, args.len(), &values[i]));
        deciding.min_by_key(|&i| self.cache.place(args[i])).map_or(args, |i| &args[i..=i])
    }

    /// The value of `term`, whose operator has a fixed meaning on `args`.
    fn apply(&mut self, terms: &mut Terms, term: Term, args: &[Value]) -> Result<Value> {
        let op = terms.op(term);
        if let Op::Element(sort, index) = op {
            require(index < self.domain.size(sort)?, "the model has no such element")?;
            return Ok(Value::Element(index));
        }
        match op.theory() {
            Theory::Core => Ok(core::evaluate(op, args)),
            Theory::Arithmetic => arithmetic::evaluate(terms, op, args),
            Theory::Arrays => self.domain.evaluate_array(terms, term, args),
            Theory::BitVectors => bitvectors::evaluate(terms, term, args),
            Theory::Datatypes => self.domain.evaluate_datatype(op, args),
            Theory::Quantifiers | Theory::Modal => unreachable!("a script has no witness or box"),
        }
    }

    /// What the model must interpret to give `term` a value on `args`. A zero divisor is taken off.
    fn subject(&self, terms: &Terms, term: Term, args: &mut Vec<Value>) -> Option<Subject> {
        let by_zero = match terms.op(term) {
            Op::Symbol(position) => return Some(Subject::Symbol(position)),
            Op::Selector(constructor, field) => {
                let sort = terms.sort(terms.args(term)[0]).0;
                let is_other = self.domain.take_apart(&args[0]).0 != constructor;
                return is_other.then_some(Subject::Selector { sort, constructor, field });
            }
            Op::Divide => Subject::DivideByZero,
            Op::Div => Subject::DivByZero,
            Op::Mod | Op::Rem => Subject::ModByZero,
            _ => return None,
        };
        args.pop_if(|divisor| divisor.number().is_zero()).and(Some(by_zero))
    }
}
