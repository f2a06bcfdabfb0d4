//! Chooses lemmas that the candidate model breaks, the most general first.

use super::{Lemma, Product};
use crate::number::Rational;
use crate::terms::Term;
use crate::theories::Encoder;
use std::cmp::Ordering;

/// The points at which a tangent plane is tried before the model's own: signs, then ones.
const ORIGIN: [[i64; 2]; 1] = [[0, 0]];
const UNITS: [[i64; 2]; 8] = [[1, 0], [0, 1], [-1, 0], [0, -1], [1, 1], [-1, -1], [1, -1], [-1, 1]];

/// Planes at larger numerators or denominators chase a point that they will not reach.
const LARGEST: i64 = 1 << 60;

/// The pairs of products that one round compares.
const MAX_PAIRS: usize = 1 << 16;

/// Lemmas for the wrong products among those that `is_relevant` accepts, in the last candidate.
pub fn violated_lemmas(encoder: &Encoder, is_relevant: impl Fn(Term) -> bool) -> Vec<Lemma> {
    let all = encoder.solvers.nonlinear.products.iter();
    let products: Vec<&Product> =
        all.filter(|it| it.factors.iter().all(|&factor| is_relevant(factor))).collect();
    let is_wrong = |it: &&&Product| it.values.as_ref().is_none_or(|[a, b, value]| a * b != *value);
    let wrong: Vec<&Product> = products.iter().filter(is_wrong).copied().collect();
    let mut lemmas: Vec<Lemma> = wrong.iter().filter_map(|it| tangent(it, &ORIGIN)).collect();
    if lemmas.is_empty() {
        lemmas.extend(wrong.iter().filter_map(|it| tangent(it, &UNITS)));
        let pairs = wrong.iter().flat_map(|one| products.iter().map(move |other| [*one, *other]));
        pairs.take(MAX_PAIRS).for_each(|pair| compare(pair, encoder, &mut lemmas));
    }
    if lemmas.is_empty() {
        lemmas.extend(wrong.iter().flat_map(|it| tangents_near_model(it)));
    }
    lemmas
}

fn sign(value: &Rational) -> Ordering {
    value.cmp(&Rational::ZERO)
}

/// The first plane at one of `points` that the product breaks.
fn tangent(product: &Product, points: &[[i64; 2]]) -> Option<Lemma> {
    let mut points = points.iter().map(|point| point.map(Rational::from));
    let point = points.find(|point| breaks(product, point))?;
    Some(Lemma::Tangent { product: product.term, point })
}

fn breaks(product: &Product, [c, d]: &[Rational; 2]) -> bool {
    product.values.as_ref().is_none_or(|[a, b, value]| {
        let above = value - &(c * b) - &(a * d) + &(c * d);
        sign(&above) != sign(&((a - c) * &(b - d)))
    })
}

/// A plane at the nearest whole point if that will do, since fractions grow with every round.
fn tangents_near_model(product: &Product) -> Option<Lemma> {
    let [a, b, _] = product.values.as_ref()?;
    let rounded = |scale: i64| {
        let scale = Rational::from(scale);
        let down = [a, b].map(|value| Rational::from((value * &scale).floor()) / &scale);
        let up = [a, b].map(|value| Rational::from((value * &scale).ceil()) / &scale);
        [down, up]
    };
    let mut points = [1, 2].into_iter().flat_map(rounded).chain([[a.clone(), b.clone()]]);
    let point = points.find(|point| breaks(product, point))?;
    let is_small = |value: &Rational| {
        let parts = [value.numer(), value.denom()];
        parts.iter().all(|&part| Rational::from(part.clone()).abs() < Rational::from(LARGEST))
    };
    point.iter().all(is_small).then_some(Lemma::Tangent { product: product.term, point })
}

/// Looks for two products whose order goes against that of their factors.
fn compare([one, other]: [&Product; 2], encoder: &Encoder, lemmas: &mut Vec<Lemma>) {
    let (Some(these), Some(those)) = (&one.values, &other.values) else { return };
    let (graph, terms) = (&encoder.solvers.equality, &*encoder.env.terms);
    if one.term == other.term || terms.sort(one.term) != terms.sort(other.term) {
        return;
    }
    let class = |term: Term| graph.find(term).map(|node| graph.root(node));
    for (i, j) in [(0, 0), (1, 1), (0, 1), (1, 0)] {
        let shared = one.factors[i];
        let others = [one.factors[1 - i], other.factors[1 - j]];
        let gap = &these[1 - i] - &those[1 - j];
        if these[i] != those[j] || sign(&(&gap * &these[i])) == these[2].cmp(&those[2]) {
            continue;
        }
        if shared == other.factors[j] && !gap.is_zero() {
            lemmas.push(Lemma::Monotonicity { products: [one.term, other.term], others, shared });
        } else if gap.is_zero() && i == j {
            let pairs = [[shared, other.factors[j]], others].into_iter();
            lemmas.extend(pairs.filter(|&[x, y]| class(x) != class(y)).map(Lemma::Congruence));
        }
    }
}
