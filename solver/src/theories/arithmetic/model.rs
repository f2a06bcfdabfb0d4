//! Arithmetic's part of a candidate model.

use super::Arithmetic;
use super::encode::{coefficient, reduce};
use super::freedom_intervals::Spreader;
use crate::model::{Model, Subject, Value, ValueId};
use crate::number::Rational;
use crate::terms::{Op, Polynomial, Term};
use crate::theories::{Encoder, Repair};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(super) struct Solution {
    /// The value of each leaf, by column.
    columns: Vec<Rational>,
    /// The values of the numeric leaves, eliminated ones too.
    numbers: FxHashMap<Term, Rational>,
}

pub(super) fn read_numbers(encoder: &mut Encoder) {
    let columns = encoder.solvers.arithmetic.solution();
    adopt_columns(encoder, columns);
}

pub(super) fn value_numeric_nodes(
    encoder: &mut Encoder,
    model: &mut Model,
    own: &mut [Option<ValueId>],
) {
    let Arithmetic { encoding, candidate: Solution { numbers, .. }, .. } =
        &mut encoder.solvers.arithmetic;
    let terms = &*encoder.env.terms;
    for (node, term) in encoder.solvers.equality.terms() {
        let number = if !terms.sort(term).is_numeric() {
            continue;
        } else if terms.is_leaf(term) {
            numbers.get(&term).cloned()
        } else {
            let Polynomial { monomials, constant } =
                encoding.lineariser.difference(terms, term, None);
            let parts = monomials.iter();
            Some(parts.fold(constant, |sum, (leaf, factor)| factor * &numbers[leaf] + sum))
        };
        own[node.index()] = number.map(|number| model.intern(Value::Number(number)));
    }
}

pub(super) fn define_numeric_symbols(encoder: &Encoder, model: &mut Model) {
    let terms = &*encoder.env.terms;
    for (&leaf, number) in &encoder.solvers.arithmetic.candidate.numbers {
        if let (Op::Symbol(symbol), []) = (terms.op(leaf), terms.args(leaf)) {
            let value = model.intern(Value::Number(number.clone()));
            model.define(Subject::Symbol(symbol), &[], value);
        }
    }
}

fn adopt_columns(encoder: &mut Encoder, columns: Vec<Rational>) {
    let atoms = &mut encoder.solvers.arithmetic.atoms;
    let mut numbers = FxHashMap::default();
    for (column, value) in atoms.columns().zip(&columns) {
        if atoms.form(column).is_none() {
            numbers.insert(atoms.term(column, encoder.env.terms), value.clone());
        }
    }
    for (symbol, equation) in encoder.solvers.arithmetic.encoding.equations.solved() {
        let others = equation.monomials.iter().filter(|(leaf, _)| *leaf != symbol);
        let rest = others
            .fold(equation.constant.clone(), |sum, (leaf, factor)| factor * &numbers[leaf] + sum);
        numbers.insert(symbol, -rest / coefficient(equation, symbol));
    }
    encoder.solvers.arithmetic.candidate = Solution { columns, numbers };
}

/// Moves apart the numbers whose coincidence the repairs are about, and keeps each class
/// together. Returns whether there were any.
pub(super) fn spread(encoder: &mut Encoder, repairs: &[Repair]) -> bool {
    let mut crowded = Vec::new();
    for repair in repairs {
        let graph = &encoder.solvers.equality;
        let &Repair::Interface([a, b]) = repair else { continue };
        if graph.root(a) != graph.root(b) && encoder.env.terms.sort(graph.term(a)).is_numeric() {
            let difference = reduce(encoder, graph.term(a), Some(graph.term(b))).polynomial;
            let atoms = &encoder.solvers.arithmetic.atoms;
            crowded
                .extend(difference.monomials.iter().filter_map(|&(leaf, _)| atoms.find_leaf(leaf)));
        }
    }
    if crowded.is_empty() {
        return false;
    }
    let mut columns = std::mem::take(&mut encoder.solvers.arithmetic.candidate.columns);
    let (graph, atoms) = (&encoder.solvers.equality, &encoder.solvers.arithmetic.atoms);
    let mut spreader = Spreader::new(atoms, encoder.sat, graph.node_count());
    let mut leaves = vec![None; graph.node_count()];
    for (node, leaf) in
        graph.terms().filter_map(|(node, term)| Some((node, atoms.find_leaf(term)?)))
    {
        spreader.join(leaf, *leaves[graph.root(node).index()].get_or_insert(leaf));
    }
    let constants = graph.terms().filter(|&(_, term)| encoder.env.terms.constant(term).is_some());
    let pinned: Vec<_> =
        constants.filter_map(|(node, _)| leaves[graph.root(node).index()]).collect();
    spreader.spread(&crowded, &pinned, &mut columns);
    adopt_columns(encoder, columns);
    true
}
