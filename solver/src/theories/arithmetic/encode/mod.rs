//! The part of the encoding that belongs to arithmetic: normal atoms, and a column for each leaf.

mod all_different;
mod canonizer;
mod comparison;
mod gaussian;
mod indicators;
mod ite_cases;
mod ite_lifting;
mod leaves;
mod offsets;
mod order_encoding;
mod pigeonhole;

pub(super) use all_different::{assert_distincts, take_distinct};
pub(super) use gaussian::{coefficient, eliminate, reduce};
pub(super) use leaves::{assert_as_columns, define_column};

use crate::encode::Fact;
use crate::number::Rational;
use crate::stop::Stopped;
use crate::terms::{Lineariser, Op, Sort, Term, Terms};
use crate::theories::equality::Shape;
use crate::theories::{Encoder, Walk};
use canonizer::{Synonyms, equate_with_synonym};
use comparison::map_comparison;
use gaussian::Equations;
use ite_cases::{Tables, conditions_of};
use ite_lifting::{as_liftable, lift, map_lifted};
use leaves::{define_predicate, leaf_column};
use offsets::{as_offset, define_offset};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(super) struct Encoding {
    pub(super) equations: Equations,
    pub(super) tables: Tables,
    pub(super) indicators: indicators::Indicators,
    /// Asserted `distinct` terms that are still to be encoded.
    pub(super) distincts: Vec<Fact>,
    pub(super) lineariser: Lineariser,
    /// Leaves whose defining clauses are still to be added.
    pub(super) undefined: Vec<Term>,
    synonyms: Synonyms,
    /// For each value, the one constant term that the congruence closure knows to have it.
    values: FxHashMap<(Rational, Sort), Term>,
}

/// Maps a comparison or another predicate on numbers, and says whether the term is one.
#[inline]
pub(super) fn map_numeric_atom(encoder: &mut Encoder, term: Term, walk: &mut Walk) -> bool {
    if let Some(liftable) = as_liftable(encoder, term) {
        let ite = liftable.ite(encoder.env.terms);
        let has_table = encoder.solvers.arithmetic.encoding.tables.get(ite).is_some();
        let needs = if has_table { Vec::new() } else { conditions_of(encoder, ite) };
        encoder.map_after(term, &needs, walk, move |encoder, walk| {
            let lifted = lift(encoder, liftable);
            let needs = lifted.parts.clone();
            encoder.map_after(term, &needs, walk, move |encoder, _| map_lifted(encoder, &lifted));
        });
        return true;
    }
    match (encoder.env.terms.op(term), encoder.env.terms.args(term)) {
        (Op::Le | Op::Lt | Op::Ge | Op::Gt, [_, _]) => map_comparison(encoder, term),
        (Op::IsInt | Op::Divisible(_), _) => {
            let fact = define_predicate(encoder, term);
            encoder.map_by_definition(term, fact, walk);
        }
        _ => return false,
    }
    true
}

#[inline]
pub(super) fn numeric_shape(encoder: &mut Encoder, term: Term) -> Option<Shape> {
    let terms = &*encoder.env.terms;
    if let Some(value) = terms.constant(term) {
        let first = encoder
            .solvers
            .arithmetic
            .encoding
            .values
            .entry((value.clone(), terms.sort(term)))
            .or_insert(term);
        return (*first == term).then_some(Shape::Value);
    }
    let is_offset = encoder.env.options.techniques.offsets && as_offset(terms, term).is_some();
    (is_offset || terms.divides_by_zero(term)).then_some(Shape::Application)
}

/// Gives the leaves of a sum their columns, and says whether it needs `define_sum`.
#[inline]
pub(super) fn note_numeric_node(encoder: &mut Encoder, term: Term) -> bool {
    if !encoder.env.terms.op(term).is_arithmetic() || encoder.env.terms.constant(term).is_some() {
        return false;
    }
    for (leaf, _) in reduce(encoder, term, None).polynomial.monomials {
        leaf_column(encoder, leaf);
    }
    let (terms, techniques) = (&*encoder.env.terms, &encoder.env.options.techniques);
    is_sum(terms, term) && techniques.synonyms
        || techniques.offsets && as_offset(terms, term).is_some()
}

pub(super) fn define_sum(encoder: &mut Encoder, term: Term) -> Result<(), Stopped> {
    if encoder.env.options.techniques.synonyms && is_sum(encoder.env.terms, term) {
        equate_with_synonym(encoder, term)?;
    }
    match as_offset(encoder.env.terms, term) {
        Some(parts) if encoder.env.options.techniques.offsets => {
            define_offset(encoder, term, parts)
        }
        _ => Ok(()),
    }
}

fn is_sum(terms: &Terms, term: Term) -> bool {
    matches!(terms.op(term), Op::Add | Op::Sub | Op::Mul)
}
