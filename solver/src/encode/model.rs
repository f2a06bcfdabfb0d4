//! Reads a model off a complete assignment, through the mappings.

use super::Encoder;
use super::elimination::coefficient;
use crate::model::{Model, Subject, Value};
use crate::number::Rational;
use crate::search::combination::{Candidate, Repair};
use crate::terms::{Op, Polynomial, Term};
use rustc_hash::FxHashMap;

/// The values of the numeric leaves, eliminated ones too.
pub(super) type Numbers = FxHashMap<Term, Rational>;

impl Encoder<'_, '_> {
    /// The model, or the repairs that the theories need to agree on one. The search must have just
    /// answered `Sat`.
    pub fn model(&mut self) -> Result<Model, Vec<Repair>> {
        let mut model = Model::default();
        let numbers = self.numbers();
        if !self.solvers.equality.is_empty() {
            let lineariser = &mut self.encoding.lineariser;
            let candidate = Candidate::new(&self.solvers.equality, self.env.terms, &mut model);
            let repairs = candidate.check(self.sat, |terms, term| match terms.is_leaf(term) {
                true => numbers.get(&term).cloned(),
                false => {
                    let Polynomial { monomials, constant } =
                        lineariser.difference(terms, term, None);
                    Some(
                        monomials
                            .iter()
                            .fold(constant, |sum, (leaf, factor)| factor * &numbers[leaf] + sum),
                    )
                }
            });
            if !repairs.is_empty() {
                return Err(repairs);
            }
        }
        let terms = &self.env.terms;
        let mut define = |term: Term, value: &dyn Fn() -> Value| {
            if let (Op::Symbol(symbol), []) = (terms.op(term), terms.args(term)) {
                let value = model.intern(value());
                model.define(Subject::Symbol(symbol), &[], value);
            }
        };
        for &term in &self.encoding.mappings.terms {
            define(term, &|| Value::Bool(self.sat.is_true(self.lit(term.prop()))));
        }
        for (&leaf, number) in &numbers {
            define(leaf, &|| Value::Number(number.clone()));
        }
        Ok(model)
    }

    pub(super) fn numbers(&mut self) -> Numbers {
        let solution = self.solvers.arithmetic.solution();
        let atoms = &mut self.solvers.arithmetic.atoms;
        let mut numbers = Numbers::default();
        for (column, value) in atoms.columns().zip(solution) {
            if atoms.form(column).is_none() {
                numbers.insert(atoms.term(column, self.env.terms), value);
            }
        }
        for (symbol, equation) in self.encoding.equations.solved() {
            let others = equation.monomials.iter().filter(|(leaf, _)| *leaf != symbol);
            let rest = others.fold(equation.constant.clone(), |sum, (leaf, factor)| {
                factor * &numbers[leaf] + sum
            });
            numbers.insert(symbol, -rest / coefficient(equation, symbol));
        }
        numbers
    }
}
