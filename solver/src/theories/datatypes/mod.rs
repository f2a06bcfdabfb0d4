//! Algebraic datatypes, by reduction to equality (after Barrett, Shikanian and Tinelli, 2007, and
//! Shah, Mora and Seshia, 2024).
//!
//! Constructors and selectors are functions of the congruence closure, which knows that different
//! constructors clash. A tester is an equality: `x` is a `C` if it equals `C` of its own fields. All
//! else is instances of axioms. The cheap ones are added with the terms, and the rest where a
//! candidate model breaks them.

mod axioms;
mod cycles;
mod fresh;
mod values;

use crate::options::Options;
use crate::stats::Stats;
use crate::stop::Stopped;
use crate::terms::{Op, Term};
use crate::theories::combination::Candidate;
use crate::theories::equality::{Node, Shape};
use crate::theories::{Encoder, Plugin, Repair, Walk};
use rustc_hash::FxHashSet;

/// A split makes terms for every constructor, so with more than this it waits until it is needed.
const MAX_EARLY_CONSTRUCTORS: usize = 8;

/// An instance of an axiom that a candidate model breaks.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Instance {
    /// Some constructor builds this term.
    Split(Term),
    /// The selectors give the arguments of this constructor application.
    Fields(Term),
    /// Not every term equals its constructor application, each of which holds the next term.
    Cycle(Box<[[Term; 2]]>),
}

#[derive(Default)]
pub struct Datatypes {
    /// Whether the closure has ever had a constructor or a selector.
    is_used: bool,
    /// The terms that are split, as a set and oldest first.
    split: FxHashSet<Term>,
    order: Vec<Term>,
    scopes: Vec<usize>,
    split_count: u64,
    cycle_count: u64,
}

impl Plugin for Datatypes {
    fn new(_: &Options) -> Datatypes {
        Datatypes::default()
    }

    fn open_scope(&mut self) {
        self.scopes.push(self.order.len());
    }

    fn close_scope(&mut self) {
        let count = self.scopes.pop().expect("a scope is open");
        self.order.drain(count..).for_each(|term| _ = self.split.remove(&term));
    }

    fn report(&self, stats: &mut Stats) {
        stats.add("datatype-splits", self.split_count);
        stats.add("datatype-cycles", self.cycle_count);
    }

    #[inline]
    fn map_atom(encoder: &mut Encoder, term: Term, _: &mut Walk) -> bool {
        let Op::Tester(index) = encoder.env.terms.op(term) else { return false };
        let bridge = axioms::tester_bridge(encoder, term, index);
        encoder.map(term.prop(), bridge);
        true
    }

    #[inline]
    fn shape(encoder: &mut Encoder, term: Term) -> Option<Shape> {
        let shape = match encoder.env.terms.op(term) {
            Op::Constructor(_, index) => Shape::Constructor(index),
            Op::Selector(..) => Shape::Application,
            _ => return None,
        };
        encoder.solvers.datatypes.is_used = true;
        Some(shape)
    }

    #[inline]
    fn note_node(encoder: &mut Encoder, term: Term) -> bool {
        matches!(encoder.env.terms.op(term), Op::Constructor(..) | Op::Selector(..))
    }

    fn define_node(encoder: &mut Encoder, _: Node, term: Term) -> Result<(), Stopped> {
        let terms = &*encoder.env.terms;
        match terms.op(term) {
            Op::Constructor(..) if !axioms::is_rebuilt(terms, term) => {
                axioms::add_fields(encoder, term)?
            }
            Op::Selector(..) if encoder.env.options.techniques.early_splits => {
                let whole = terms.arg(term, 0);
                if terms.sorts.constructors(terms.sort(whole)).len() <= MAX_EARLY_CONSTRUCTORS {
                    axioms::add_split(encoder, whole);
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn read_solution(encoder: &mut Encoder, repairs: &mut Vec<Repair>) {
        if encoder.solvers.datatypes.is_used {
            let (graph, terms) = (&encoder.solvers.equality, &*encoder.env.terms);
            let broken = axioms::broken(graph, terms).into_iter();
            repairs.extend(broken.chain(cycles::cycles(graph, terms)).map(Repair::Datatype));
        }
    }

    fn value_classes(candidate: &mut Candidate, nodes: &[(Node, Term)]) {
        values::value_classes(candidate, nodes);
    }

    fn repair(encoder: &mut Encoder, repair: &Repair) -> Result<bool, Stopped> {
        match repair {
            Repair::Datatype(Instance::Split(term)) => axioms::add_split(encoder, *term),
            Repair::Datatype(Instance::Fields(term)) => axioms::add_fields(encoder, *term)?,
            Repair::Datatype(Instance::Cycle(links)) => cycles::add_lemma(encoder, links)?,
            _ => return Ok(false),
        }
        Ok(true)
    }
}
