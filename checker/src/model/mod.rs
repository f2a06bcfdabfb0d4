//! The `sat` answer: a model, changed by each `sat` record, in which the query must evaluate to
//! true. Every value is read at the sort that it must have, so the model is a real structure.

mod arrays;
mod cache;
mod evaluate;
mod kripke;
mod print;
mod reading;

pub use kripke::kripke;

use crate::error::{Result, require};
use crate::logic::{Number, Problem, Sort, Term, Terms};
use crate::tables::Slots;
use reading::{Function, Reading};
use rustc_hash::FxHashMap;
use std::rc::Rc;
use sworn_format::{self as written, Interpretation, Subject};

/// Two values of one sort are equal exactly if they are equal structures.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Value {
    Bool(bool),
    Number(Number),
    Element(u32),
    /// The root of a tree in `Arrays`.
    Array(u32),
}

#[derive(Default)]
pub struct Model {
    /// The number of elements of each declared sort.
    sizes: FxHashMap<Sort, u32>,
    functions: FxHashMap<Subject, Function>,
    /// The interpretations that hold arrays, as written, for `rebuild` to read again.
    with_arrays: FxHashMap<Subject, (Interpretation, Rc<[written::Value]>)>,
    arrays: arrays::Arrays,
    cache: cache::Cache,
    /// The memory in use after the first check since `rebuild`.
    settled_weight: Option<usize>,
}

impl Model {
    pub fn update(
        &mut self,
        terms: &Terms,
        sorts: &Slots<Sort>,
        change: written::Model,
    ) -> Result<()> {
        let shrinks = |&(slot, size): &(u32, u32)| {
            sorts.get(slot).is_ok_and(|sort| self.sizes.get(&sort).is_some_and(|&old| size < old))
        };
        if change.sizes.iter().any(shrinks) {
            *self = Model::default();
        }
        let mut has_grown = false;
        for (slot, size) in change.sizes {
            let sort = sorts.get(slot)?;
            require(terms.sorts.is_declared(sort), "only a declared sort has a size")?;
            require(size >= 1, "a sort has no elements")?;
            let before = self.sizes.insert(sort, size).unwrap_or(size);
            require(size >= before, "a sort has shrunk within one record")?;
            has_grown |= size > before;
        }
        for interpretation in &change.interpretations {
            self.with_arrays.remove(&interpretation.subject);
        }
        // An array's tree depends on the size of its index sort.
        let is_outdated = has_grown && self.arrays.len() > 0;
        let is_bloated =
            self.settled_weight.is_some_and(|settled| self.weight() > 4 * settled + 4096);
        if is_outdated || is_bloated {
            self.rebuild(terms)?;
        }
        let values: Rc<[written::Value]> = change.values.into();
        let mut reading = Reading::new(terms, &self.sizes, &mut self.arrays, &values);
        for interpretation in change.interpretations {
            let (subject, function) = (interpretation.subject, reading.function(&interpretation)?);
            if function.holds_arrays {
                self.with_arrays.insert(subject, (interpretation, values.clone()));
            }
            if self.functions.get(&subject) != Some(&function) {
                self.functions.insert(subject, function);
                self.cache.forget(subject);
            }
        }
        Ok(())
    }

    fn weight(&self) -> usize {
        self.cache.weight() + self.arrays.len()
    }

    /// Discards every computed value and array.
    fn rebuild(&mut self, terms: &Terms) -> Result<()> {
        (self.arrays, self.cache, self.settled_weight) = Default::default();
        for (&subject, (interpretation, values)) in &self.with_arrays {
            let mut reading = Reading::new(terms, &self.sizes, &mut self.arrays, values);
            self.functions.insert(subject, reading.function(interpretation)?);
        }
        Ok(())
    }

    /// Notes that at most the first `count` of the assertions seen so far are still in scope.
    pub fn keep_assertions(&mut self, count: usize) {
        self.cache.keep_assertions(count);
    }

    pub fn satisfies(&mut self, problem: &Problem) -> Result<(), String> {
        if let Some((_, refusal)) = &problem.taint {
            return Err(refusal.clone());
        }
        for index in self.cache.take_unverified(problem.assertions.len()) {
            let assertion = &problem.assertions[index];
            if !self.holds(&problem.terms, assertion.term)? {
                return Err(format!("the assertion at position {} is false", assertion.position));
            }
            self.cache.watch_assertion(index, assertion.term);
        }
        for (index, &assumption) in problem.assumptions()?.iter().enumerate() {
            if !self.holds(&problem.terms, assumption)? {
                return Err(format!("assumption {index} is false"));
            }
        }
        self.settled_weight = self.settled_weight.or(Some(self.weight()));
        Ok(())
    }

    pub fn holds(&mut self, terms: &Terms, formula: Term) -> Result<bool, String> {
        Ok(self.evaluate(terms, formula)? == Value::Bool(true))
    }
}
