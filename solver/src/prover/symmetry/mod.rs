//! Breaks the symmetry among the constants of a finite domain.
//!
//! A *cell* is a term that an assertion confines to a set of constants. If the query treats some of
//! those constants alike, they can be named in the order in which cells first take them: the first
//! cell whose value is not yet named gets the next name. This is the least number heuristic of
//! finite model finders. "The first such cell" is itself a term, a nest of `ite`, so each name costs
//! one step of the `symmetry` rule.

mod clauses;
mod normal;

pub use clauses::add_breaking_clauses;

use crate::terms::{Op, SortKind, Term, Terms};
use normal::{NormalForm, budget, operands};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// The most domains that are examined, and the most passes over the query for each.
const MAX_DOMAINS: usize = 8;
const MAX_PASSES: usize = 128;

/// The cells that the first choice looks through. Each later one takes one more.
const MAX_CELLS: usize = 32;

/// If `term` is one of `others`, it may as well be `member`.
pub struct Choice {
    pub term: Term,
    pub member: Term,
    pub others: Vec<Term>,
    /// The cells that `term` looks through, in order.
    pub cells: Vec<Term>,
}

struct Cell {
    term: Term,
    /// The constants inside it.
    constants: Vec<Term>,
}

/// Choices that can all be made, in this order, without changing whether `assertions` have a model.
pub fn choices(terms: &mut Terms, assertions: &[Term]) -> Vec<Choice> {
    let mut choices = Vec::new();
    let Some(conjuncts) = operands(terms, Op::And, assertions, &mut budget(terms)) else {
        return choices;
    };
    let domains = domains(terms, &conjuncts);
    let form = if domains.is_empty() { None } else { NormalForm::new(terms, &conjuncts) };
    let Some(form) = form else { return choices };
    // A later set must leave alone the sets and the terms of earlier choices.
    let mut taken = FxHashSet::default();
    for (domain, cells) in domains {
        let cell = |term| Cell { term, constants: constants_in(terms, term) };
        let cells: Vec<Cell> = cells.into_iter().map(cell).collect();
        let free: Vec<Term> =
            domain.iter().copied().filter(|constant| !taken.contains(constant)).collect();
        let set = largest_symmetric_set(&form, &free);
        if set.len() > 1 {
            name_in_order(terms, &domain, &set, &cells, &mut choices);
            taken.extend(
                domain.iter().chain(cells.iter().flat_map(|cell| &cell.constants)).copied(),
            );
        }
    }
    choices
}

fn is_constant(terms: &Terms, term: Term) -> bool {
    matches!(terms.op(term), Op::Symbol(_))
        && terms.args(term).is_empty()
        && matches!(terms.sorts.kind(terms.sort(term)), SortKind::Declared { .. })
}

fn constants_in(terms: &Terms, root: Term) -> Vec<Term> {
    let (mut seen, mut pending, mut constants) = (FxHashSet::default(), vec![root], Vec::new());
    while let Some(term) = pending.pop() {
        constants.extend(is_constant(terms, term).then_some(term));
        pending.extend(terms.args(term).iter().filter(|&&arg| seen.insert(arg)));
    }
    constants
}

/// The sets of constants that confine cells, each with its cells. Those with the most come first.
fn domains(terms: &Terms, conjuncts: &[Term]) -> Vec<(Vec<Term>, Vec<Term>)> {
    let mut budget = budget(terms);
    let mut domains: BTreeMap<Vec<Term>, Vec<Term>> = BTreeMap::new();
    for &conjunct in conjuncts.iter().filter(|&&conjunct| terms.op(conjunct) == Op::Or) {
        let Some(disjuncts) = operands(terms, Op::Or, &[conjunct], &mut budget) else { break };
        if let Some((cell, domain)) = confinement(terms, &disjuncts) {
            domains.entry(domain).or_default().push(cell);
        }
    }
    let mut domains: Vec<_> = domains.into_iter().collect();
    for (_, cells) in &mut domains {
        cells.sort_unstable();
        cells.dedup();
    }
    domains.sort_by_key(|(domain, cells)| Reverse(domain.len() * cells.len()));
    domains.truncate(MAX_DOMAINS);
    domains
}

/// The term that all disjuncts equate with constants, and those constants in ascending order.
fn confinement(terms: &Terms, disjuncts: &[Term]) -> Option<(Term, Vec<Term>)> {
    let other_side = |equality: Term, cell: Term| match (terms.op(equality), terms.args(equality)) {
        (Op::Equal, &[side, other] | &[other, side])
            if side == cell && is_constant(terms, other) =>
        {
            Some(other)
        }
        _ => None,
    };
    terms.args(*disjuncts.first()?).iter().take(2).find_map(|&cell| {
        let mut domain = disjuncts
            .iter()
            .map(|&equality| other_side(equality, cell))
            .collect::<Option<Vec<_>>>()?;
        domain.sort_unstable();
        domain.dedup();
        (domain.len() > 1).then_some((cell, domain))
    })
}

/// Swaps that are symmetries partition the constants, and generate every permutation of each part.
fn largest_symmetric_set(form: &NormalForm, constants: &[Term]) -> Vec<Term> {
    if constants.len() < 2 || form.survives(constants) && form.survives(&constants[..2]) {
        return constants.to_vec();
    }
    let mut parts: Vec<Vec<Term>> = Vec::new();
    let mut passes = 0..MAX_PASSES;
    for &constant in constants {
        match parts
            .iter_mut()
            .find(|part| passes.next().is_some() && form.survives(&[part[0], constant]))
        {
            Some(part) => part.push(constant),
            None => parts.push(vec![constant]),
        }
    }
    parts.into_iter().max_by_key(Vec::len).unwrap_or_default()
}

fn name_in_order(
    terms: &mut Terms,
    domain: &[Term],
    set: &[Term],
    cells: &[Cell],
    choices: &mut Vec<Choice>,
) {
    let ranks: FxHashMap<Term, usize> = set.iter().copied().zip(1..).collect();
    // How many members must be named before a cell can be looked at.
    let needs = |cell: &Cell| {
        cell.constants
            .iter()
            .filter_map(|constant| ranks.get(constant))
            .max()
            .map_or(0, |&rank| rank)
    };
    let mut cells: Vec<(usize, &Cell)> = cells.iter().map(|cell| (needs(cell), cell)).collect();
    cells.sort_by_key(|&(needs, cell)| (needs, cell.constants.len(), cell.term));
    let mut named: Vec<Term> =
        domain.iter().copied().filter(|constant| !ranks.contains_key(constant)).collect();
    for (count, &member) in set[..set.len() - 1].iter().enumerate() {
        let ready = cells.iter().filter(|&&(needs, _)| needs <= count).map(|(_, cell)| cell.term);
        let ready: Vec<Term> =
            ready.take(if named.is_empty() { 1 } else { MAX_CELLS + count }).collect();
        let first_unnamed = ready.iter().copied().rev().reduce(|later, cell| {
            let equalities: Vec<Term> =
                named.iter().map(|&name| terms.app(Op::Equal, &[cell, name])).collect();
            let is_named = terms.app(Op::Or, &equalities);
            terms.app(Op::Ite, &[is_named, later, cell])
        });
        choices.extend(first_unnamed.map(|term| Choice {
            term,
            member,
            others: set[count + 1..].to_vec(),
            cells: ready,
        }));
        named.push(member);
    }
}
