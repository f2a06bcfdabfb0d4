//! Quantifiers, by instantiation.
//!
//! A closed quantifier is an atom. While it is true it gets instances, and while it is false,
//! witnesses; each lemma is encoded as a ground formula. The prover drives the rounds, between
//! searches. Patterns, relevancy and costs only choose among valid lemmas, so none is trusted.

mod batch;
mod enumeration;
mod evaluation;
mod fillers;
mod guesses;
mod index;
mod inference;
mod instances;
mod instantiation;
mod lemmas;
mod matching;
mod quantifier;
mod relevancy;
mod rounds;
mod selection;
mod strategy;
mod sums;
mod theory_terms;
mod trigger;

pub use instantiation::{Allowance, Instantiation};
pub use strategy::Strategy;

use crate::model::{Model, ValueId};
use crate::options::Options;
use crate::stats::Stats;
use crate::stop::Stopped;
use crate::terms::{Holds, Lineariser, Op, Term};
use crate::theories::equality::{Node, Shape};
use crate::theories::{Encoder, Plugin, Walk};
use std::collections::BTreeMap;

/// How many quantifiers `--stats` lists.
const LISTED: usize = 10;

#[derive(Default)]
pub struct Quantifiers {
    /// The quantifiers that are mapped, now and at each open scope.
    atoms: usize,
    scopes: Vec<usize>,
    lineariser: Lineariser,
    /// By node: the value that a theory gave it in the last candidate model.
    values: Vec<Option<ValueId>>,
    attempts: u64,
    rounds: u64,
    /// By the name of the quantifier.
    instances: BTreeMap<String, u64>,
}

impl Quantifiers {
    /// Whether the problem has no quantifier.
    pub fn is_empty(&self) -> bool {
        self.atoms == 0
    }
}

impl Plugin for Quantifiers {
    fn new(_: &Options) -> Quantifiers {
        Quantifiers::default()
    }

    fn open_scope(&mut self) {
        self.scopes.push(self.atoms);
    }

    fn close_scope(&mut self) {
        self.atoms = self.scopes.pop().expect("a scope is open");
    }

    fn report(&self, stats: &mut Stats) {
        if self.rounds == 0 {
            return;
        }
        stats.add("instantiation-attempts", self.attempts);
        stats.add("instantiation-rounds", self.rounds);
        stats.add("instances", self.instances.values().sum());
        let mut busiest: Vec<_> = self.instances.iter().collect();
        busiest.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
        for (name, &count) in busiest.into_iter().take(LISTED) {
            stats.add(format!("instances:{name}"), count);
        }
    }

    #[inline]
    fn map_atom(encoder: &mut Encoder, term: Term, _: &mut Walk) -> bool {
        let is_quantifier = encoder.env.terms.op(term) == Op::Forall;
        if is_quantifier {
            encoder.map_to_new_var(term.prop());
            encoder.solvers.quantifiers.atoms += 1;
        }
        is_quantifier
    }

    #[inline]
    fn shape(encoder: &mut Encoder, term: Term) -> Option<Shape> {
        let terms = &*encoder.env.terms;
        (terms.any_holds(Holds::QUANTIFIER) && sums::is_binary_sum(terms, term))
            .then_some(Shape::Application)
    }

    #[inline]
    fn note_node(encoder: &mut Encoder, term: Term) -> bool {
        encoder.env.terms.any_holds(Holds::QUANTIFIER) && sums::is_sum(encoder.env.terms, term)
    }

    fn define_node(encoder: &mut Encoder, _: Node, term: Term) -> Result<(), Stopped> {
        if Self::note_node(encoder, term) { sums::simplify(encoder, term) } else { Ok(()) }
    }

    fn value_nodes(encoder: &mut Encoder, _: &mut Model, own: &mut [Option<ValueId>]) {
        if !encoder.solvers.quantifiers.is_empty() {
            own.clone_into(&mut encoder.solvers.quantifiers.values);
        }
    }
}
