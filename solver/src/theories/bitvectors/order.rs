//! Two words compare as their integer values do.
//!
//! Arithmetic alone would learn that one assignment of the bits at a time. So a pair of values gets a
//! comparator: for each `k`, a variable that means `D(k) > t`, where `D(k)` is the difference of the
//! values of the low `k` bits, and `t` is 0 or -1. Arithmetic hears only of the last. The clauses
//! are Farkas lemmas, given that `D(k)` lies strictly between `-2^k` and `2^k`.

use super::conversions::weighted_bits;
use crate::encode::Bridge;
use crate::env::Env;
use crate::number::Rational;
use crate::proof::Step;
use crate::stop::Stopped;
use crate::terms::{Op, Prop, Sort, Term, Terms};
use crate::theories::Encoder;
use sworn_format::Axiom;

/// The values of the two bits at a place.
type Case = [bool; 2];

/// Adds the comparator of two terms `ubv_to_int`, whose words have one width.
pub(super) fn add_comparator(encoder: &mut Encoder, values: [Term; 2]) -> Result<(), Stopped> {
    let terms = &mut *encoder.env.terms;
    let sums = values.map(|value| weighted_bits(terms, terms.arg(value, 0)));
    let mut difference = terms.number(Rational::ZERO, Sort::INT);
    let mut bounds =
        range(terms, difference, &Rational::ONE).map(|bound| (bound, evident(encoder.env, bound)));
    let mut signs = [0, -1].map(|threshold| sign(encoder, difference, threshold));
    for (sign, holds) in signs.into_iter().zip([false, true]) {
        let step = evident(encoder.env, sign.0 ^ !holds);
        encoder.add_bridged_clause(&[negated_if(sign, !holds)], step);
    }
    for place in 0..encoder.env.terms.args(sums[0]).len() {
        let terms = &mut *encoder.env.terms;
        let summands = sums.map(|sum| terms.arg(sum, place));
        let weight = terms.constant(terms.arg(summands[0], 1)).expect("it is a number").clone();
        let change = terms.app(Op::Sub, &summands);
        difference = terms.app(Op::Add, &[difference, change]);
        let wider = range(terms, difference, &(&weight + &weight));
        let bits = summands.map(|summand| terms.arg(summand, 0).prop());
        bits.into_iter().try_for_each(|bit| encoder.encode(bit).map(drop))?;
        let bits = bits.map(|bit| (bit, encoder.bridge(bit)));
        let next = [0, -1].map(|threshold| sign(encoder, difference, threshold));
        for (before, after) in signs.into_iter().zip(next) {
            for case in [[false, false], [false, true], [true, false], [true, true]] {
                let unless = [0, 1].map(|side| negated_if(bits[side], case[side]));
                for is_above in
                    [false, true].into_iter().filter(|&it| case[0] == case[1] || it == case[0])
                {
                    let [before, after] = [before, after].map(|it| negated_if(it, !is_above));
                    let mut clause = vec![unless[0], unless[1], after];
                    let step = if case[0] == case[1] {
                        clause.push(negated_if(before, true));
                        in_case(encoder.env, summands, case, [before.0, after.0], None)
                    } else {
                        let (bound, unit) = bounds[usize::from(is_above)];
                        in_case(encoder.env, summands, case, [bound, after.0], Some(unit))
                    };
                    encoder.add_bridged_clause(&clause, step);
                }
            }
        }
        signs = next;
        bounds = [0, 1].map(|side| {
            (wider[side], in_all_cases(encoder.env, summands, bounds[side], wider[side]))
        });
    }
    for (op, sign) in [Op::Lt, Op::Le].into_iter().zip(signs) {
        tie(encoder, op, [values, sums], sign)?;
    }
    Ok(())
}

fn above(terms: &mut Terms, difference: Term, threshold: Rational) -> Prop {
    let threshold = terms.number(threshold, Sort::INT);
    terms.app(Op::Lt, &[threshold, difference]).prop()
}

/// That the difference is below `limit`, and that it is above its negation.
fn range(terms: &mut Terms, difference: Term, limit: &Rational) -> [Prop; 2] {
    [!above(terms, difference, limit - &Rational::ONE), above(terms, difference, -limit)]
}

/// A new variable of the comparator.
fn sign(encoder: &mut Encoder, difference: Term, threshold: i64) -> (Prop, Bridge) {
    let prop = above(encoder.env.terms, difference, threshold.into());
    (prop, Bridge::exact(encoder.sat.new_var(prop)))
}

fn negated_if((prop, bridge): (Prop, Bridge), negate: bool) -> (Prop, Bridge) {
    (prop ^ negate, bridge.negated_if(negate))
}

/// The unit of a true comparison of two numbers.
fn evident(env: &mut Env, comparison: Prop) -> Step {
    env.log.farkas(&[(comparison, Rational::ONE)])
}

/// The multipliers of the two sides' equalities in a lemma that concludes a lower bound on their
/// difference, or else an upper one.
fn multipliers(is_lower: bool) -> [Rational; 2] {
    if is_lower { [-1, 1] } else { [1, -1] }.map(|it: i64| it.into())
}

/// The clause by which, if the bits have these values, a bound on one difference implies a bound on
/// the next. `unit` is the step of the former, if it is to be left out.
fn in_case(
    env: &mut Env,
    summands: [Term; 2],
    case: Case,
    [before, after]: [Prop; 2],
    unit: Option<Step>,
) -> Step {
    let (mut lemma, mut clause) =
        (vec![(after, Rational::ONE), (!before, Rational::ONE)], vec![after]);
    clause.extend(unit.is_none().then_some(!before));
    let mut antecedents = Vec::from_iter(unit);
    for ((summand, is_set), multiplier) in
        summands.into_iter().zip(case).zip(multipliers(!after.is_negated()))
    {
        let branch = env.terms.arg(summand, 2 - usize::from(is_set));
        lemma.push((!env.terms.app(Op::Equal, &[summand, branch]).prop(), multiplier));
        clause.push(env.terms.arg(summand, 0).prop() ^ is_set);
        antecedents.push(env.log.axiom(summand, Axiom::IteBranch(is_set)));
    }
    antecedents.push(env.log.farkas(&lemma));
    env.log.resolve(clause, antecedents)
}

/// The unit of a bound that follows from the last one, whatever the bits are.
fn in_all_cases(
    env: &mut Env,
    summands: [Term; 2],
    (before, unit): (Prop, Step),
    after: Prop,
) -> Step {
    let halves = [false, true].map(|first| {
        let cases = [false, true]
            .map(|second| in_case(env, summands, [first, second], [before, after], Some(unit)));
        env.log.resolve([after, env.terms.arg(summands[0], 0).prop() ^ first], cases)
    });
    env.log.resolve([after], halves)
}

/// Makes the comparison of the second value with the first equivalent to the comparator's output.
fn tie(
    encoder: &mut Encoder,
    op: Op,
    [values, sums]: [[Term; 2]; 2],
    sign: (Prop, Bridge),
) -> Result<(), Stopped> {
    let atom = encoder.env.terms.app(op, &[values[1], values[0]]).prop();
    encoder.take_in(atom.term());
    encoder.encode(atom)?;
    for negate in [false, true] {
        let clause = [negated_if((atom, encoder.bridge(atom)), !negate), negated_if(sign, negate)];
        let mut lemma = Vec::from(clause.map(|(prop, _)| (prop, Rational::ONE)));
        let mut antecedents = Vec::new();
        for (side, multiplier) in multipliers(negate).into_iter().enumerate() {
            let definition = encoder.definition_axiom(values[side], sums[side]);
            lemma.push((!definition.prop, multiplier));
            antecedents.push(definition.step);
        }
        antecedents.push(encoder.env.log.farkas(&lemma));
        let step = encoder.env.log.resolve(clause.map(|(prop, _)| prop), antecedents);
        encoder.add_bridged_clause(&clause, step);
    }
    Ok(())
}
