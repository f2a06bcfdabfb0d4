//! The query up to flattening, order and repeats, as the `symmetry` rule compares it.
//!
//! Equal forms are one node, so swapping two constants is a symmetry if it maps the root to itself.

use crate::terms::{Op, Term, TermTable, Terms};
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;
use std::ops::Range;

/// The most arguments that flattening may visit, for each term of the problem. Shared nests are
/// opened once for each use.
const WORK_PER_TERM: usize = 32;

#[derive(Default)]
pub(super) struct NormalForm {
    /// Each after its arguments. The root is the last.
    nodes: Vec<(Op, Range<usize>)>,
    args: Vec<u32>,
    table: HashTable<(u64, u32)>,
    of_term: TermTable<u32>,
}

/// The operands of a nest of `op`, which is `and` or `or`. `None` if `budget` runs out.
pub(super) fn operands(
    terms: &Terms,
    op: Op,
    args: &[Term],
    budget: &mut usize,
) -> Option<Vec<Term>> {
    let (mut operands, mut pending) = (Vec::new(), args.to_vec());
    while let Some(term) = pending.pop() {
        *budget = budget.checked_sub(1)?;
        if terms.op(term) == op {
            pending.extend(terms.args(term));
        } else {
            operands.push(term);
        }
    }
    operands.reverse();
    Some(operands)
}

/// The most work that flattening gets. It is well within the checker's limit.
pub(super) fn budget(terms: &Terms) -> usize {
    (terms.count() * WORK_PER_TERM).min(1 << 24)
}

fn is_junction(op: Op) -> bool {
    matches!(op, Op::And | Op::Or)
}

fn reorder(op: Op, args: &mut [u32]) {
    if is_junction(op) || matches!(op, Op::Equal | Op::Distinct) {
        args.sort_unstable();
    }
}

impl NormalForm {
    /// The form of the conjunction of `conjuncts`, unless it is too large.
    pub(super) fn new(terms: &Terms, conjuncts: &[Term]) -> Option<NormalForm> {
        let (mut form, mut budget, mut args) = (NormalForm::default(), budget(terms), Vec::new());
        // A term waits twice: to list its operands, and to be built from them.
        let mut pending: Vec<(Term, Option<Vec<Term>>)> =
            conjuncts.iter().map(|&term| (term, None)).collect();
        while let Some((term, listed)) = pending.pop() {
            let op = terms.op(term);
            if form.of_term.contains(term) {
                continue;
            }
            let flat = match listed {
                None if is_junction(op) => {
                    Some(operands(terms, op, terms.args(term), &mut budget)?)
                }
                _ => listed,
            };
            let parts = flat.as_deref().unwrap_or(terms.args(term));
            let waiting = pending.len();
            pending.extend(
                parts
                    .iter()
                    .filter(|&&part| !form.of_term.contains(part))
                    .map(|&part| (part, None)),
            );
            if pending.len() > waiting {
                pending.insert(waiting, (term, flat));
                continue;
            }
            let node = form.build(op, parts, &mut args);
            form.of_term.insert(term, node);
        }
        form.build(Op::And, conjuncts, &mut args);
        Some(form)
    }

    fn build(&mut self, op: Op, parts: &[Term], args: &mut Vec<u32>) -> u32 {
        // A negation holds its argument in its operator, which renaming would have to change.
        let op = if let Op::Not(_) = op { Op::Not(Term::TRUE.prop()) } else { op };
        args.clear();
        args.extend(parts.iter().map(|&part| self.node(part)));
        reorder(op, args);
        if is_junction(op) {
            args.dedup();
        }
        let hash = FxBuildHasher.hash_one((op, &args[..]));
        self.find(hash, op, args).unwrap_or_else(|| {
            let (node, start) = (self.nodes.len() as u32, self.args.len());
            self.args.extend_from_slice(args);
            self.nodes.push((op, start..self.args.len()));
            self.table.insert_unique(hash, (hash, node), |&(hash, _)| hash);
            node
        })
    }

    fn find(&self, hash: u64, op: Op, args: &[u32]) -> Option<u32> {
        let same = |&(other, node): &(u64, u32)| {
            let (own, span) = &self.nodes[node as usize];
            other == hash && *own == op && self.args[span.clone()] == *args
        };
        self.table.find(hash, same).map(|&(_, node)| node)
    }

    fn node(&self, term: Term) -> u32 {
        self.of_term.get(term).expect("the term is part of the query")
    }

    /// Whether the query is unchanged when each constant of `cycle` becomes the next. Every node
    /// lies below the root, so the first one without an image settles it.
    pub(super) fn survives(&self, cycle: &[Term]) -> bool {
        let mut images: Vec<u32> = (0..self.nodes.len() as u32).collect();
        for (place, &constant) in cycle.iter().enumerate() {
            images[self.node(constant) as usize] = self.node(cycle[(place + 1) % cycle.len()]);
        }
        let mut args = Vec::new();
        for (node, (op, span)) in self.nodes.iter().enumerate() {
            let own = &self.args[span.clone()];
            if own.iter().all(|&arg| images[arg as usize] == arg) {
                continue;
            }
            args.clear();
            args.extend(own.iter().map(|&arg| images[arg as usize]));
            reorder(*op, &mut args);
            match self.find(FxBuildHasher.hash_one((*op, &args[..])), *op, &args) {
                Some(image) => images[node] = image,
                None => return false,
            }
        }
        images.last() == Some(&(self.nodes.len() as u32 - 1))
    }
}
