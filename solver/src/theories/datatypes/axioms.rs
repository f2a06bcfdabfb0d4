//! Instances of the axioms of selectors and testers.
//!
//! Injectivity needs no axiom: equal applications have equal selectors, by congruence.

use super::Instance;
use crate::encode::Bridge;
use crate::proof::Witness;
use crate::stop::Stopped;
use crate::terms::{Op, Term, Terms};
use crate::theories::Encoder;
use crate::theories::equality::{Equality, equality_bridge, equality_of};
use sworn_format::Axiom;

/// The index of the constructor that a term applies.
pub(super) fn constructor_of(terms: &Terms, term: Term) -> Option<u32> {
    match terms.op(term) {
        Op::Constructor(_, index) => Some(index),
        _ => None,
    }
}

/// Whether `Terms::rebuilt` makes this constructor application. Such a term matters only while it equals
/// the whole, whose selectors are then its own, so it seldom needs `add_fields`.
pub(super) fn is_rebuilt(terms: &Terms, term: Term) -> bool {
    let (Some(constructor), args) = (constructor_of(terms, term), terms.args(term)) else {
        return false;
    };
    (0..).zip(args).all(|(field, &arg)| {
        terms.op(arg) == Op::Selector(constructor, field)
            && terms.args(arg) == terms.args(args[0])
            && terms.sort(terms.arg(arg, 0)) == terms.sort(term)
    })
}

/// The bridge from a tester to the closure's atom that equates its argument with that argument
/// rebuilt, whatever the tester or the equality is mapped to.
pub(super) fn tester_bridge(encoder: &mut Encoder, tester: Term, index: u32) -> Bridge {
    let whole = encoder.env.terms.arg(tester, 0);
    if let Some(own) = constructor_of(encoder.env.terms, whole) {
        let unit = encoder.env.log.axiom(whole, Axiom::Test(index));
        return encoder.constant_bridge(own == index, unit);
    }
    let rebuilt = encoder.env.terms.rebuilt(index, whole);
    let equal = encoder.env.terms.app(Op::Equal, &[whole, rebuilt]);
    let sure = encoder.env.terms.app(Op::Tester(index), &[rebuilt]);
    let atom = equality_bridge(encoder, equal);
    let (prop, equal, meaning) = (tester.prop(), equal.prop(), encoder.sat.prop(atom.lit));
    let log = &mut encoder.env.log;
    let mut to_lit = log.axiom(tester, Axiom::Rebuild);
    if meaning != equal {
        to_lit = log.resolve([!prop, meaning], [to_lit, atom.to_lit]);
    }
    let test = log.axiom(rebuilt, Axiom::Test(index));
    let lemma = log.lemma([!meaning, !sure.prop(), prop], Witness::Congruence(&[tester, sure]));
    Bridge { lit: atom.lit, to_lit, to_prop: log.strengthen([!meaning, prop], [test], lemma) }
}

/// Says that each selector of a constructor application gives its argument.
pub(super) fn add_fields(encoder: &mut Encoder, term: Term) -> Result<(), Stopped> {
    let constructor = constructor_of(encoder.env.terms, term).expect("it applies a constructor");
    for field in 0..encoder.env.terms.args(term).len() as u32 {
        let selected = encoder.env.terms.app(Op::Selector(constructor, field), &[term]);
        let equal = equality_of(encoder, [selected, encoder.env.terms.arg(term, field as usize)])?;
        let step = encoder.env.log.axiom(term, Axiom::Field(field));
        encoder.add_bridged_clause(&[equal], step);
    }
    Ok(())
}

/// Says that some tester holds of a term, unless that is known.
pub(super) fn add_split(encoder: &mut Encoder, term: Term) {
    let (own, terms) = (&mut encoder.solvers.datatypes, &mut *encoder.env.terms);
    if constructor_of(terms, term).is_some() || !own.split.insert(term) {
        return;
    }
    own.order.push(term);
    own.split_count += 1;
    let count = terms.sorts.constructors(terms.sort(term)).len() as u32;
    let case = |index| {
        let tester = encoder.env.terms.app(Op::Tester(index), &[term]);
        (tester.prop(), tester_bridge(encoder, tester, index))
    };
    let cases: Vec<_> = (0..count).map(case).collect();
    let step = encoder.env.log.axiom(term, Axiom::Exhaustion);
    encoder.add_bridged_clause(&cases, step);
}

/// The instances that the classes break. If there are none, each class under a selector has a
/// constructor application, and the selectors and the other applications agree with it.
pub(super) fn broken(graph: &Equality, terms: &Terms) -> Vec<Instance> {
    let class = |term: Term| graph.root(graph.find(term).expect("an argument has a node"));
    let built = |term: Term| graph.constructor(class(term)).map(|node| graph.term(node));
    let mut broken = Vec::new();
    for (_, term) in graph.terms() {
        match terms.op(term) {
            Op::Constructor(..) => {
                let other = built(term).expect("the class has this one");
                if terms
                    .args(term)
                    .iter()
                    .zip(terms.args(other))
                    .any(|(&a, &b)| class(a) != class(b))
                {
                    broken.extend([term, other].map(Instance::Fields));
                }
            }
            Op::Selector(constructor, field) => match built(terms.arg(term, 0)) {
                None => broken.push(Instance::Split(terms.arg(term, 0))),
                Some(whole) if constructor_of(terms, whole) != Some(constructor) => {}
                Some(whole) if class(terms.arg(whole, field as usize)) == class(term) => {}
                Some(whole) => broken.push(Instance::Fields(whole)),
            },
            _ => {}
        }
    }
    broken
}
