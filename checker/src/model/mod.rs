//! The `sat` answer: a model, changed by each `sat` record, in which the query must evaluate to
//! true. Every value is read at the sort that it must have, so the model is a real structure.

mod cache;
mod domain;
mod evaluate;
mod print;
mod reading;

pub use {cache::User, domain::*};

use crate::prelude::*;
use reading::{Function, Reading};
use sworn_format::{Interpretation, Model as Change};

#[derive(Default)]
pub struct Model {
    /// The subject of a selector holds the id of its sort here, in place of the slot.
    functions: FxHashMap<Subject, Function>,
    /// The interpretations that hold arrays or datatypes, as written, for `rebuild` to read again.
    with_trees: FxHashMap<Subject, (Interpretation, Rc<Vec<sworn_format::Value>>)>,
    domain: Domain,
    pub cache: cache::Cache,
    /// The memory in use after the first check since `rebuild`.
    settled_weight: Option<usize>,
    /// The buffers of `evaluate`, kept for their room.
    stack: Vec<Term>,
    args: Vec<Value>,
}

impl Model {
    pub fn update(&mut self, terms: &mut Terms, proof: &Proof, mut change: Change) -> Result<()> {
        let sizes = change.sizes.iter().map(|&(slot, size)| Ok((proof.sort_in(slot)?, size)));
        let sizes: Vec<_> = sizes.collect::<Result<_>>()?;
        if sizes.iter().any(|(sort, size)| Some(size) < self.domain.sizes.get(sort)) {
            self.clear();
        }
        let mut has_grown = false;
        for (sort, size) in sizes {
            require(terms.sorts.is_declared(sort), "only a declared sort has a size")?;
            require(size >= 1, "a sort has no elements")?;
            let before = self.domain.sizes.insert(sort, size).unwrap_or(size);
            require(size >= before, "a sort has shrunk within one record")?;
            has_grown |= size > before;
        }
        for Interpretation { subject, .. } in &mut change.interpretations {
            if let Subject::Selector { sort, .. } = subject {
                *sort = proof.sort_in(*sort)?.0;
            }
            self.with_trees.remove(subject);
        }
        let is_bloated = self.settled_weight.is_some_and(|settled| self.weight() / 4 > settled);
        // Arrays and quantifiers are all that depends on a size, and both ask for a cardinality.
        if (has_grown && !self.domain.cardinalities.is_empty()) || is_bloated {
            self.rebuild(terms)?;
        }
        let values = Rc::new(change.values);
        let mut reading = Reading::new(terms, &mut self.domain, &values);
        for interpretation in change.interpretations {
            let (subject, function) = (interpretation.subject, reading.function(&interpretation)?);
            if function.holds_trees {
                self.with_trees.insert(subject, (interpretation, values.clone()));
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
        *self = Model { cache: take(&mut self.cache), ..Model::default() };
    }

    /// Drops what rests on the ids of terms, and the constants that no term can name any more.
    pub fn forget_terms(&mut self, terms: &Terms) {
        self.cache.clear();
        let is_function = |at| terms.signature(at).is_ok_and(|found| !found.0.is_empty());
        let is_dead = |at| !is_function(at) && terms.table.find(&Op::Symbol(at), &[]).is_none();
        self.functions.retain(|subject, _| !matches!(*subject, Subject::Symbol(at) if is_dead(at)));
        self.with_trees.retain(|subject, _| self.functions.contains_key(subject));
    }

    fn weight(&self) -> usize {
        self.cache.weight() + self.domain.arrays.len() + self.domain.constructed.len()
    }

    /// Discards every computed value.
    fn rebuild(&mut self, terms: &mut Terms) -> Result<()> {
        self.domain = Domain { sizes: take(&mut self.domain.sizes), ..Domain::default() };
        self.settled_weight = None;
        self.cache.clear();
        // The interpretations of one record are read together, since they may share large values.
        let mut all = Vec::from_iter(&self.with_trees);
        all.sort_unstable_by_key(|(_, (_, values))| Rc::as_ptr(values));
        for record in all.chunk_by(|(_, (_, a)), (_, (_, b))| Rc::ptr_eq(a, b)) {
            let (_, (_, values)) = record[0];
            let mut reading = Reading::new(terms, &mut self.domain, values);
            for &(&subject, (interpretation, _)) in record {
                self.functions.insert(subject, reading.function(interpretation)?);
            }
        }
        Ok(())
    }

    pub fn satisfies(&mut self, problem: &mut Problem) -> Result<(), String> {
        if let Some((_, refusal)) = &problem.taint {
            return Err(refusal.clone());
        }
        for index in self.cache.take_unverified(problem.assertions.len()) {
            let assertion = &problem.assertions[index];
            if !self.holds(&mut problem.terms, assertion.term)? {
                return Err(format!("the assertion at position {} is false", assertion.position));
            }
            self.cache.depend(User::Assertion(index as u32), &[assertion.term], None);
        }
        for (index, assumption) in problem.assumptions()?.to_vec().into_iter().enumerate() {
            if !self.holds(&mut problem.terms, assumption)? {
                return Err(format!("assumption {index} is false"));
            }
        }
        self.settled_weight = self.settled_weight.or(Some(self.weight()));
        Ok(())
    }

    pub fn holds(&mut self, terms: &mut Terms, formula: Term) -> Result<bool, String> {
        Ok(self.evaluate(terms, formula)? == Value::Bool(true))
    }
}
