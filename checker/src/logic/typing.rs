//! What the sort rules of `operators.rs` are written in. Every term passes through one of those
//! rules, and nothing is coerced.

use crate::{Op, Result, Sort, Term, Terms, require};
use rustc_hash::FxHashSet;
use std::ops::RangeBounds;

pub const ILL_SORTED: &str = "an operator has the wrong number or sorts of arguments";

pub struct Arguments<'a> {
    pub terms: &'a mut Terms,
    args: &'a [Term],
    /// With no arguments these two are `Bool`, and the count or the sort is then found wrong.
    pub first: Sort,
    pub last: Sort,
}

impl<'a> Arguments<'a> {
    pub fn new(terms: &'a mut Terms, args: &'a [Term]) -> Self {
        let sort = |arg: Option<&Term>| arg.map_or(Sort::BOOL, |&arg| terms.sort(arg));
        Arguments { first: sort(args.first()), last: sort(args.last()), terms, args }
    }

    /// `result`, if the arguments have exactly these sorts.
    pub fn are(&self, expected: &[Sort], result: Sort) -> Result<Sort> {
        let sorts = self.args.iter().map(|&arg| self.terms.sort(arg));
        require(sorts.eq(expected.iter().copied()), ILL_SORTED).and(Ok(result))
    }

    /// `result`, if there are that many arguments and all have `sort`.
    pub fn all(&self, count: impl RangeBounds<usize>, sort: Sort, result: Sort) -> Result<Sort> {
        let are_alike = self.args.iter().all(|&arg| self.terms.sort(arg) == sort);
        require(count.contains(&self.args.len()) && are_alike, ILL_SORTED).and(Ok(result))
    }

    pub fn numbers(&self, count: impl RangeBounds<usize>, result: Sort) -> Result<Sort> {
        require(self.first.is_numeric(), ILL_SORTED)?;
        self.all(count, self.first, result)
    }

    pub fn array(&self, sort: Sort) -> Result<(Sort, Sort)> {
        self.terms.sorts.array(sort).ok_or(ILL_SORTED)
    }

    pub fn words(&self, count: usize, result: Sort) -> Result<Sort> {
        self.width(self.first)?;
        self.all(count..=count, self.first, result)
    }

    fn width(&self, sort: Sort) -> Result<u32> {
        self.terms.sorts.width(sort).ok_or(ILL_SORTED)
    }

    pub fn has_bit(&self, index: u32) -> Result<()> {
        require(self.args.len() == 1 && index < self.width(self.first)?, ILL_SORTED)
    }

    pub fn concat(&mut self) -> Result<Sort> {
        require(self.args.len() == 2, ILL_SORTED)?;
        let width = self.width(self.first)? + self.width(self.last)?;
        self.terms.sorts.word(width)
    }

    pub fn extract(&mut self, high: u32, low: u32) -> Result<Sort> {
        self.has_bit(high)?;
        self.terms.sorts.word(high.checked_sub(low).ok_or(ILL_SORTED)? + 1)
    }

    pub fn repeat(&mut self, count: u32) -> Result<Sort> {
        self.has_bit(0)?;
        let width = self.width(self.first)?.saturating_mul(count);
        self.terms.sorts.word(width)
    }

    pub fn construct(&mut self, sort: Sort, index: u32) -> Result<Sort> {
        let fields = self.terms.sorts.fields(sort, index)?;
        self.are(&fields, sort)
    }

    pub fn selector(&mut self, constructor: u32, field: u32) -> Result<Sort> {
        let fields = self.terms.sorts.fields(self.first, constructor)?;
        self.are(&[self.first], *fields.get(field as usize).ok_or(ILL_SORTED)?)
    }

    pub fn tester(&mut self, constructor: u32) -> Result<Sort> {
        self.terms.sorts.fields(self.first, constructor)?;
        self.are(&[self.first], Sort::BOOL)
    }

    pub fn forall(&self) -> Result<Sort> {
        require(self.args.len() >= 2 && self.last == Sort::BOOL, ILL_SORTED)?;
        let mut bound = FxHashSet::default();
        for &variable in &self.args[..self.args.len() - 1] {
            let is_variable = matches!(self.terms.op(variable), Op::Variable(..));
            require(is_variable && bound.insert(variable), "`forall` needs different variables")?;
        }
        Ok(Sort::BOOL)
    }

    pub fn witness(&self, index: u32) -> Result<Sort> {
        let &[quantifier] = self.args else { return Err(ILL_SORTED) };
        let (variables, _) = self.terms.closed_forall(quantifier)?;
        Ok(self.terms.sort(*variables.get(index as usize).ok_or(ILL_SORTED)?))
    }
}
