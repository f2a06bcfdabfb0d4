//! Terms for the variables that no pattern can bind, because they stand only in comparisons.
//!
//! In `∀i n. i < n → P(i)` the one instance that matters for a given `i` has `n = i + 1`: the bound
//! itself, as in Cooper's and in Loos and Weispfenning's quantifier elimination.

use crate::number::Rational;
use crate::terms::{Op, Sort, Term, Terms};

/// The ways to fill the variables that are tried.
const MAX_FILLINGS: usize = 4;

/// A variable that no pattern binds.
pub(super) struct Unmatched {
    pub(super) variable: Term,
    /// The comparisons that it is a side of, each with its polarity in the body, if it has one.
    pub(super) comparisons: Vec<(Term, Option<bool>)>,
}

/// Each filling gives each unmatched variable a term over the other `variables`.
pub(super) fn fillings(
    unmatched: &[Unmatched],
    variables: &[Term],
    terms: &mut Terms,
) -> Vec<Vec<(Term, Term)>> {
    let is_matched =
        |term: &Term| variables.contains(term) && unmatched.iter().all(|it| it.variable != *term);
    let mut choices: Vec<Vec<Term>> = Vec::new();
    for &Unmatched { variable, ref comparisons } in unmatched {
        let mut bounds = Vec::new();
        for &(comparison, polarity) in comparisons {
            let bound = bound(variable, comparison, polarity, terms);
            if terms.free_variables(bound).iter().all(is_matched) && !bounds.contains(&bound) {
                bounds.push(bound);
            }
        }
        let is_boolean = terms.sort(variable) == Sort::BOOL;
        choices.push(if is_boolean { vec![Term::TRUE, Term::FALSE] } else { bounds });
    }
    let count = choices.iter().map(Vec::len).fold(1, usize::saturating_mul);
    let filling = |mut number: usize| {
        let pick = |(it, choices): (&Unmatched, &Vec<Term>)| {
            let choice = choices[number % choices.len()];
            number /= choices.len();
            (it.variable, choice)
        };
        unmatched.iter().zip(&choices).map(pick).collect()
    };
    (0..count.min(MAX_FILLINGS)).map(filling).collect()
}

/// The value nearest to the other side at which the comparison does not help the body.
fn bound(variable: Term, comparison: Term, polarity: Option<bool>, terms: &mut Terms) -> Term {
    let (op, is_left) = (terms.op(comparison), terms.arg(comparison, 0) == variable);
    let other = terms.arg(comparison, usize::from(is_left));
    let must_hold = polarity != Some(true);
    if op == Op::Equal || matches!(op, Op::Le | Op::Ge) == must_hold {
        return other;
    }
    let is_below = (matches!(op, Op::Le | Op::Lt) == is_left) == must_hold;
    let one = terms.number(Rational::ONE, terms.sort(other));
    terms.app(if is_below { Op::Sub } else { Op::Add }, &[other, one])
}
