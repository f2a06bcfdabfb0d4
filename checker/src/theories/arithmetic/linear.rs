//! The linear form of a comparison. Weights flow from the two sides down to the variables, highest
//! term first, so a shared term has its whole weight when its turn comes and is visited once.

use crate::prelude::*;
use std::{collections::BinaryHeap, ops::Range};

/// A positive multiple of `a0 - a1`, whose coefficients are coprime integers.
pub struct Form {
    monomials: Range<usize>,
    pub constant: Number,
    /// Whether it has variables and all are `Int`.
    pub is_integral: bool,
}

/// The forms of the atoms met so far.
#[derive(Default)]
pub struct Forms {
    index: Marks<u32>,
    forms: Vec<Form>,
    monomials: Vec<(Term, Number)>,
    /// A measure of the memory that the cache holds.
    words: usize,
    /// The terms that wait for their turn, each with an index into `weights`.
    waiting: BinaryHeap<(Term, usize)>,
    weights: Vec<Number>,
}

impl Forms {
    /// The form of `atom` and its variables with their coefficients.
    pub fn get(&mut self, terms: &Terms, atom: Term) -> Result<(&Form, &[(Term, Number)])> {
        let index = self.index.get(atom).map_or_else(|| self.add(terms, atom), Ok)?;
        let form = &self.forms[index as usize];
        Ok((form, &self.monomials[form.monomials.clone()]))
    }

    fn add(&mut self, terms: &Terms, atom: Term) -> Result<u32> {
        let is_relation = matches!(terms.op(atom), Op::Le | Op::Lt | Op::Ge | Op::Gt | Op::Equal);
        let (left, right) = match *terms.args(atom) {
            [left, right] if is_relation && terms.sort(left).is_numeric() => (left, right),
            _ => return Err("a literal does not compare two numeric terms"),
        };
        if self.words > NUMBER_WORDS / 2 {
            *self = Forms::default();
        }
        let start = self.monomials.len();
        let mut constant = self.linearise(terms, left, right)?;
        let monomials = &mut self.monomials[start..];
        let unit = monomials.iter().try_fold(Number::ZERO, |unit, (_, next)| unit.gcd(next))?;
        if !monomials.is_empty() && unit != Number::ONE {
            constant = constant.divide(&unit)?;
            for (_, coefficient) in monomials.iter_mut() {
                *coefficient = coefficient.divide(&unit)?;
                charge(&mut self.words, coefficient)?;
            }
        }
        charge(&mut self.words, &constant)?;
        let is_integral = !monomials.is_empty()
            && monomials.iter().all(|&(variable, _)| terms.sort(variable) == Sort::INT);
        let index = self.forms.len() as u32;
        self.forms.push(Form { monomials: start..self.monomials.len(), constant, is_integral });
        self.index.set(atom, index);
        Ok(index)
    }

    /// Appends the monomials of `left - right` and returns its constant part.
    fn linearise(&mut self, terms: &Terms, left: Term, right: Term) -> Result<Number> {
        let mut constant = Number::ZERO;
        self.weights.clear();
        self.weigh(&[left], Number::ONE)?;
        self.weigh(&[right], Number::MINUS_ONE)?;
        while let Some((term, weight)) = self.next_weighted()? {
            match terms.constant(term) {
                Some(value) => constant = constant.add_product(&weight, value)?,
                None if weight.is_zero() => {}
                None => self.distribute(terms, term, weight)?,
            }
        }
        Ok(constant)
    }

    /// Passes the weight of `term` on to its arguments, or keeps the term as a variable.
    fn distribute(&mut self, terms: &Terms, term: Term, weight: Number) -> Result<()> {
        let args = terms.args(term);
        let mut variables = args.iter().filter(|&&arg| terms.constant(arg).is_none());
        let mut constants = args.iter().filter_map(|&arg| terms.constant(arg));
        match (terms.op(term), args) {
            (Op::Add | Op::ToReal, _) => return self.weigh(args, weight),
            (Op::Sub, [_]) => return self.weigh(args, weight.negate()?),
            (Op::Sub, [first, rest @ ..]) => {
                self.weigh(rest, weight.negate()?)?;
                return self.weigh(&[*first], weight);
            }
            (Op::Mul, _) => {
                if let (Some(&variable), None) = (variables.next(), variables.next()) {
                    let product = constants.try_fold(weight, |all, next| all.multiply(next))?;
                    return self.weigh(&[variable], product);
                }
            }
            (Op::Divide, &[dividend, divisor]) => {
                if let Some(divisor) = terms.constant(divisor).filter(|value| !value.is_zero()) {
                    return self.weigh(&[dividend], weight.divide(divisor)?);
                }
            }
            _ => {}
        }
        charge(&mut self.words, &weight)?;
        self.monomials.push((term, weight));
        Ok(())
    }

    fn weigh(&mut self, terms: &[Term], weight: Number) -> Result<()> {
        charge(&mut self.words, &weight)?;
        self.waiting.extend(terms.iter().map(|&term| (term, self.weights.len())));
        self.weights.push(weight);
        Ok(())
    }

    /// The highest waiting term, and the sum of its weights.
    fn next_weighted(&mut self) -> Result<Option<(Term, Number)>> {
        let Some((term, index)) = self.waiting.pop() else { return Ok(None) };
        let mut weight = self.weights[index].clone();
        while let Some(&(_, index)) = self.waiting.peek().filter(|next| next.0 == term) {
            weight = weight.add(&self.weights[index])?;
            self.waiting.pop();
        }
        Ok(Some((term, weight)))
    }
}

fn charge(words: &mut usize, number: &Number) -> Result<()> {
    *words += 1 + number.words();
    require(*words <= NUMBER_WORDS, "a linear form is over the limit on its size")
}
