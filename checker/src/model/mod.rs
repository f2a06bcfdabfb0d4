//! The `sat` answer: a model, changed by each `sat` record, in which the query must evaluate to
//! true. Every value is read at the sort that it must have, so the model is a real structure.

mod arrays;
mod cache;
mod evaluate;
mod kripke;
mod print;
mod reading;

pub use kripke::kripke;

use crate::{Number, Problem, Result, Term, Terms, require, rules::Proof};
use cache::User;
use reading::{Function, Reading};
use rustc_hash::FxHashMap;
use std::rc::Rc;
use sworn_format::{self as written, Interpretation, Subject};

/// Two values of one sort are equal exactly if they are equal structures.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Value {
    Bool(bool),
    Number(Number),
    Element(u32),
    /// The root of a tree in `Arrays`.
    Array(u32),
}

#[derive(Default)]
pub struct Model {
    functions: FxHashMap<Subject, Function>,
    /// The interpretations that hold arrays, as written, for `rebuild` to read again.
    with_arrays: FxHashMap<Subject, (Interpretation, Rc<Vec<written::Value>>)>,
    arrays: arrays::Arrays,
    pub cache: cache::Cache,
    /// The memory in use after the first check since `rebuild`.
    settled_weight: Option<usize>,
}

impl Model {
    pub fn update(&mut self, terms: &Terms, proof: &Proof, change: written::Model) -> Result<()> {
        let sizes = change.sizes.iter().map(|&(slot, size)| Ok((proof.sort_in(slot)?, size)));
        let sizes: Vec<_> = sizes.collect::<Result<_>>()?;
        if sizes.iter().any(|(sort, size)| Some(size) < self.arrays.sizes.get(sort)) {
            self.clear();
        }
        let mut has_grown = false;
        for (sort, size) in sizes {
            require(terms.sorts.is_declared(sort), "only a declared sort has a size")?;
            require(size >= 1, "a sort has no elements")?;
            let before = self.arrays.sizes.insert(sort, size).unwrap_or(size);
            require(size >= before, "a sort has shrunk within one record")?;
            has_grown |= size > before;
        }
        for interpretation in &change.interpretations {
            self.with_arrays.remove(&interpretation.subject);
        }
        let is_bloated = self.settled_weight.is_some_and(|settled| self.weight() / 4 > settled);
        if (has_grown && self.arrays.len() > 0) || is_bloated {
            self.rebuild(terms)?;
        }
        let values = Rc::new(change.values);
        let (arrays, done) = (&mut self.arrays, FxHashMap::default());
        let mut reading = Reading { terms, arrays, values: &values, done };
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

    pub fn clear(&mut self) {
        self.cache.clear();
        *self = Model { cache: std::mem::take(&mut self.cache), ..Model::default() };
    }

    fn weight(&self) -> usize {
        self.cache.weight() + self.arrays.len()
    }

    /// Discards every computed value and array.
    fn rebuild(&mut self, terms: &Terms) -> Result<()> {
        let sizes = std::mem::take(&mut self.arrays.sizes);
        (self.arrays, self.settled_weight) = Default::default();
        self.arrays.sizes = sizes;
        self.cache.clear();
        for (&subject, (interpretation, values)) in &self.with_arrays {
            let (arrays, done) = (&mut self.arrays, FxHashMap::default());
            let mut reading = Reading { terms, arrays, values, done };
            self.functions.insert(subject, reading.function(interpretation)?);
        }
        Ok(())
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
            self.cache.depend(User::Assertion(index as u32), &[assertion.term], None);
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
