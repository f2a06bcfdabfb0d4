//! Reads a model off a complete assignment, through the mappings.

use super::Encoder;
use super::elimination::coefficient;
use crate::model::{Model, Subject, Value};
use crate::number::Rational;
use crate::search::arithmetic::Spreader;
use crate::search::combination::{Candidate, Repair};
use crate::terms::{Op, Polynomial, Term};
use rustc_hash::FxHashMap;

/// The values of the numeric leaves, eliminated ones too.
type Numbers = FxHashMap<Term, Rational>;

/// How often numbers are moved apart before their coincidences are believed.
const SPREADS: usize = 2;

impl Encoder<'_, '_> {
    /// The model, or the repairs that the theories need to agree on one. The search must have just
    /// answered `Sat`.
    pub fn model(&mut self) -> Result<Model, Vec<Repair>> {
        let mut solution = self.solvers.arithmetic.solution();
        let mut outcome = self.model_at(&solution);
        for _ in 0..SPREADS {
            let Err(repairs) = &outcome else { break };
            if !self.env.options.techniques.spread || !self.spread(repairs, &mut solution) {
                break;
            }
            match self.model_at(&solution) {
                Err(others) if others.len() >= repairs.len() => break,
                better => outcome = better,
            }
        }
        outcome
    }

    /// `solution` has the value of each leaf, by column.
    fn model_at(&mut self, solution: &[Rational]) -> Result<Model, Vec<Repair>> {
        let mut model = Model::default();
        let numbers = self.numbers(solution);
        if !self.solvers.equality.is_empty() {
            let lineariser = &mut self.encoding.lineariser;
            let candidate = Candidate::new(&self.solvers.equality, self.env.terms, &mut model);
            let repairs = candidate.check(self.sat, |terms, term| {
                if terms.is_leaf(term) {
                    return numbers.get(&term).cloned();
                }
                let Polynomial { monomials, constant } = lineariser.difference(terms, term, None);
                Some(
                    monomials
                        .iter()
                        .fold(constant, |sum, (leaf, factor)| factor * &numbers[leaf] + sum),
                )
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

    fn numbers(&mut self, solution: &[Rational]) -> Numbers {
        let atoms = &mut self.solvers.arithmetic.atoms;
        let mut numbers = Numbers::default();
        for (column, value) in atoms.columns().zip(solution) {
            if atoms.form(column).is_none() {
                numbers.insert(atoms.term(column, self.env.terms), value.clone());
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

    /// Moves apart the numbers whose coincidence the repairs are about, and keeps each class
    /// together. Returns whether there were any.
    fn spread(&mut self, repairs: &[Repair], solution: &mut [Rational]) -> bool {
        let mut crowded = Vec::new();
        for &repair in repairs {
            let graph = &self.solvers.equality;
            let Repair::Interface([a, b]) = repair else { continue };
            if graph.root(a) != graph.root(b) && self.env.terms.sort(graph.term(a)).is_numeric() {
                let difference = self.reduce(graph.term(a), Some(graph.term(b))).polynomial;
                let atoms = &self.solvers.arithmetic.atoms;
                crowded.extend(
                    difference.monomials.iter().filter_map(|&(leaf, _)| atoms.find_leaf(leaf)),
                );
            }
        }
        if crowded.is_empty() {
            return false;
        }
        let (graph, atoms) = (&self.solvers.equality, &self.solvers.arithmetic.atoms);
        let mut spreader = Spreader::new(atoms, self.sat);
        let mut leaves = vec![None; graph.node_count()];
        for (node, leaf) in
            graph.terms().filter_map(|(node, term)| Some((node, atoms.find_leaf(term)?)))
        {
            spreader.join(leaf, *leaves[graph.root(node).index()].get_or_insert(leaf));
        }
        let constants = graph.terms().filter(|&(_, term)| self.env.terms.constant(term).is_some());
        let pinned: Vec<_> =
            constants.filter_map(|(node, _)| leaves[graph.root(node).index()]).collect();
        spreader.spread(&crowded, &pinned, solution);
        true
    }
}
