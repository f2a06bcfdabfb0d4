//! Non-linear arithmetic, by incremental linearisation (Cimatti and others, 2018).
//!
//! A product of two terms that are not constant is an uninterpreted function to the congruence
//! closure, and a variable to arithmetic. Where a candidate model gives it the wrong value, a linear
//! lemma cuts that model off. This proves what verification conditions mostly need, and may not end,
//! so the prover bounds the rounds.

mod division;
mod lemmas;
mod normal_form;
mod refinement;

pub use lemmas::Lemma;
pub use refinement::violated_lemmas;

use crate::model::{Model, Value, ValueId};
use crate::number::Rational;
use crate::options::Options;
use crate::stats::Stats;
use crate::stop::Stopped;
use crate::terms::{Op, Term, Terms};
use crate::theories::equality::{Node, Shape, node_of};
use crate::theories::{Encoder, Plugin};

/// A product of two factors.
struct Product {
    term: Term,
    factors: [Term; 2],
    /// The values of the factors and of the product in the last candidate, if arithmetic has all.
    values: Option<[Rational; 3]>,
}

#[derive(Default)]
pub struct Nonlinear {
    products: Vec<Product>,
    /// The number of products at each open scope.
    scopes: Vec<usize>,
    lemmas: u64,
}

impl Nonlinear {
    /// Whether the problem is linear. A division by a variable brings a product.
    pub fn is_empty(&self) -> bool {
        self.products.is_empty()
    }
}

fn is_product(terms: &Terms, term: Term) -> bool {
    terms.op(term) == Op::Mul && terms.is_leaf(term)
}

fn is_division(terms: &Terms, term: Term) -> bool {
    matches!(terms.op(term), Op::Divide | Op::Div | Op::Mod)
        && terms.constant(terms.arg(term, 1)).is_none()
}

impl Plugin for Nonlinear {
    fn new(_: &Options) -> Nonlinear {
        Nonlinear::default()
    }

    fn open_scope(&mut self) {
        self.scopes.push(self.products.len());
    }

    fn close_scope(&mut self) {
        self.products.truncate(self.scopes.pop().expect("a scope is open"));
    }

    fn report(&self, stats: &mut Stats) {
        if self.lemmas > 0 {
            stats.add("product-lemmas", self.lemmas);
        }
    }

    #[inline]
    fn shape(encoder: &mut Encoder, term: Term) -> Option<Shape> {
        let terms = &*encoder.env.terms;
        let is_binary = is_product(terms, term) && terms.args(term).len() == 2;
        (is_binary || is_division(terms, term)).then_some(Shape::Application)
    }

    #[inline]
    fn note_node(encoder: &mut Encoder, term: Term) -> bool {
        is_product(encoder.env.terms, term) || is_division(encoder.env.terms, term)
    }

    fn define_node(encoder: &mut Encoder, _: Node, term: Term) -> Result<(), Stopped> {
        if is_division(encoder.env.terms, term) {
            return division::define(encoder, term);
        } else if !is_product(encoder.env.terms, term) {
            return Ok(());
        }
        if let &[a, b] = encoder.env.terms.args(term) {
            let factors = [a, b];
            factors.iter().for_each(|&factor| _ = node_of(encoder, factor));
            encoder.solvers.nonlinear.products.push(Product { term, factors, values: None });
        }
        normal_form::equate(encoder, term)
    }

    fn value_nodes(encoder: &mut Encoder, model: &mut Model, own: &mut [Option<ValueId>]) {
        let graph = &encoder.solvers.equality;
        let number = |term: Term| match model.value(own[graph.find(term)?.index()]?) {
            Value::Number(number) => Some(number.clone()),
            _ => None,
        };
        for Product { term, factors: [a, b], values } in &mut encoder.solvers.nonlinear.products {
            let found = number(*a).zip(number(*b)).zip(number(*term));
            *values = found.map(|((a, b), product)| [a, b, product]);
        }
    }
}
