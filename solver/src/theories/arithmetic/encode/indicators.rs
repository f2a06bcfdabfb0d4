//! Indicator variables, as in mixed-integer programming. An `ite` whose cases differ only by
//! constants is one of its cases plus a multiple of an `ite` of small integers.
//!
//! The shared part then cancels in sums, the multiple shows in the gcd of an atom, and all terms
//! with one condition move together in the relaxation. The equation is proved from the branches up,
//! by congruence. It eliminates the `ite`, or else is asserted.
//!
//! ```text
//! (ite c (* 2 x) (- (* 2 x) 4096))   =   (- (* 2 x) 4096) + 4096 * (ite c 1 0)
//! ```

use super::gaussian::{Reduced, reduce, solve_for};
use crate::encode::Fact;
use crate::number::Rational;
use crate::options::Engine;
use crate::proof::{Step, Witness};
use crate::terms::{Op, Polynomial, Sort, Term, TermTable};
use crate::theories::Encoder;
use sworn_format::Axiom;

/// The most `ite` terms and cases in a nest.
const MAX_NODES: usize = 15;

#[derive(Default)]
pub struct Indicators {
    /// The `ite` terms that have been looked at, also in order, and how many at each open scope.
    seen: TermTable<()>,
    order: Vec<Term>,
    scopes: Vec<usize>,
    /// Equations that are still to be asserted.
    pub(in super::super) waiting: Vec<Fact>,
}

impl Indicators {
    pub fn push_scope(&mut self) {
        self.scopes.push(self.order.len());
    }

    pub fn pop_scope(&mut self) {
        let count = self.scopes.pop().expect("a scope is open");
        self.order.drain(count..).for_each(|ite| self.seen.remove(ite));
    }
}

/// A nest of `ite` terms, each before its branches, whose cases are `base` plus multiples of `unit`.
struct Nest {
    nodes: Vec<(Term, Shape)>,
    base: Term,
    leaves: Vec<Term>,
    unit: Rational,
}

enum Shape {
    /// The place of its first branch, which the second follows.
    Ite(usize),
    /// How far it is above the base.
    Case(Rational),
}

/// `left - right` reduced, after its `ite` terms have had their equations. A difference is left as
/// it is, so that difference logic can take it.
pub(super) fn reduce_with_indicators(encoder: &mut Encoder, left: Term, right: Term) -> Reduced {
    let reduced = reduce(encoder, left, Some(right));
    let options = encoder.env.options;
    let monomials = &reduced.polynomial.monomials;
    let is_difference = match &monomials[..] {
        [(_, a), (_, b)] => *a == -b,
        other => other.len() < 2,
    };
    // The other engines do not take integers.
    let takes_integers = matches!(options.engine, Engine::Auto | Engine::Dpllt | Engine::Offline);
    if is_difference || !options.techniques.indicators || !takes_integers {
        return reduced;
    }
    let leaves = monomials.iter().map(|&(leaf, _)| leaf);
    let mut pending: Vec<(Term, Option<Nest>)> =
        leaves.filter(|&leaf| is_new(encoder, leaf)).map(|leaf| (leaf, None)).collect();
    let mut has_changed = false;
    // Inner terms go first, so that they need no columns.
    while let Some((ite, nest)) = pending.pop() {
        if let Some(nest) = nest {
            let Some(fact) = prove(encoder, &nest) else { continue };
            if solve_for(encoder, ite, fact) {
                has_changed = true;
            } else {
                encoder.solvers.arithmetic.encoding.indicators.waiting.push(fact);
            }
        } else if is_new(encoder, ite) {
            let indicators = &mut encoder.solvers.arithmetic.encoding.indicators;
            indicators.seen.insert(ite, ());
            indicators.order.push(ite);
            let Some(nest) = as_nest(encoder, ite) else { continue };
            let inner: Vec<_> = nest.leaves.iter().map(|&leaf| (leaf, None)).collect();
            pending.push((ite, Some(nest)));
            pending.extend(inner);
        }
    }
    if has_changed { reduce(encoder, left, Some(right)) } else { reduced }
}

fn is_new(encoder: &Encoder, leaf: Term) -> bool {
    encoder.env.terms.op(leaf) == Op::Ite
        && !encoder.solvers.arithmetic.encoding.indicators.seen.contains(leaf)
}

fn as_nest(encoder: &mut Encoder, ite: Term) -> Option<Nest> {
    let (terms, encoding) = (&*encoder.env.terms, &mut encoder.solvers.arithmetic.encoding);
    let (mut nodes, mut members) = (Vec::new(), vec![ite]);
    let mut first: Option<(Term, Polynomial)> = None;
    while let Some(&node) = members.get(nodes.len()) {
        // One branch may be the other plus a constant, and then it is a case even if it is an `ite`.
        let is_case = |other: &[Term]| {
            other.contains(&node)
                && other.iter().all(|&arg| arg == node || terms.constant(arg).is_some())
        };
        let is_base =
            members.iter().any(|&other| is_case(terms.args(other)) && terms.op(other) != Op::Ite);
        if terms.op(node) == Op::Ite && (nodes.is_empty() || !is_base) {
            nodes.push((node, Shape::Ite(members.len())));
            // The branch of the negated condition comes first, so that it is the base.
            let flipped = usize::from(terms.prop(terms.arg(node, 0)).is_negated());
            members.extend([terms.arg(node, 2 - flipped), terms.arg(node, 1 + flipped)]);
            if members.len() > MAX_NODES {
                return None;
            }
            continue;
        }
        let polynomial = encoding.lineariser.difference(terms, node, None);
        let (_, base) = first.get_or_insert_with(|| (node, polynomial.clone()));
        if polynomial.monomials != base.monomials {
            return None;
        }
        nodes.push((node, Shape::Case(polynomial.constant - &base.constant)));
    }
    let (base, polynomial) = first?;
    let offsets = nodes.iter().filter_map(|(_, shape)| match shape {
        Shape::Case(offset) if !offset.is_zero() => Some(offset),
        _ => None,
    });
    let size = Rational::primitive_scale(offsets.clone()).recip();
    let unit = if offsets.clone().next()?.is_negative() { -size } else { size };
    // A longer table of constants gains nothing unless they have a common factor.
    let gains = nodes.len() == 3 || !polynomial.monomials.is_empty() || unit.abs() != Rational::ONE;
    let leaves = polynomial.monomials.iter().map(|&(leaf, _)| leaf).collect();
    gains.then_some(Nest { nodes, base, leaves, unit })
}

/// What is known of one node of a nest: `fact` equates it with `sum`, which holds `product`, which
/// holds `indicator`.
#[derive(Clone, Copy)]
struct Proved {
    indicator: Term,
    /// The indicator as the product has it.
    coerced: Term,
    product: Term,
    sum: Term,
    fact: Fact,
}

/// The equation of the outermost `ite`, unless that is its own indicator.
fn prove(encoder: &mut Encoder, nest: &Nest) -> Option<Fact> {
    let (terms, log) = (&mut *encoder.env.terms, &mut *encoder.env.log);
    let sort = terms.sort(nest.base);
    let unit = terms.number(nest.unit.clone(), sort);
    let mut proved: Vec<Option<Proved>> = vec![None; nest.nodes.len()];
    for (place, (node, shape)) in nest.nodes.iter().enumerate().rev() {
        let (indicator, branches) = match shape {
            Shape::Case(offset) => (terms.number(offset / &nest.unit, Sort::INT), None),
            &Shape::Ite(first) => {
                let (no, yes) = (proved[first]?, proved[first + 1]?);
                let condition = terms.prop(terms.arg(*node, 0));
                let args = [condition.term(), yes.indicator, no.indicator];
                (terms.app(Op::Ite, &args), Some((condition.is_negated(), [no, yes])))
            }
        };
        let coerced =
            if sort == Sort::INT { indicator } else { terms.app(Op::ToReal, &[indicator]) };
        let product = terms.app(Op::Mul, &[unit, coerced]);
        let sum = terms.app(Op::Add, &[nest.base, product]);
        let prop = terms.app(Op::Equal, &[*node, sum]).prop();
        let step = match branches {
            None => log.farkas(&[(prop, Rational::ONE)]),
            Some((flipped, branches)) => {
                let sides: [Step; 2] = [false, true].map(|taken| {
                    let branch = branches[usize::from(taken)];
                    let value = terms.arg(branch.fact.prop.term(), 0);
                    let pairs = [[*node, value], [indicator, branch.indicator]];
                    let [own, chosen] = pairs.map(|pair| terms.app(Op::Equal, &pair).prop());
                    let steps = [coerced, branch.coerced, product, branch.product, sum, branch.sum];
                    let steps =
                        Witness::Congruence(&steps[if sort == Sort::INT { 2 } else { 0 }..]);
                    let lemma = log.lemma([!own, !chosen, !branch.fact.prop, prop], steps);
                    let axioms = [(*node, taken != flipped), (indicator, taken)]
                        .map(|(ite, taken)| log.axiom(ite, Axiom::IteBranch(taken)));
                    let unless = terms.arg(indicator, 0).prop() ^ taken;
                    log.resolve([unless, prop], axioms.into_iter().chain([branch.fact.step, lemma]))
                });
                log.resolve([prop], sides)
            }
        };
        proved[place] =
            Some(Proved { indicator, coerced, product, sum, fact: Fact { prop, step } });
    }
    proved[0].filter(|whole| whole.indicator != nest.nodes[0].0).map(|whole| whole.fact)
}
