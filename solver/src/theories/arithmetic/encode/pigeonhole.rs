//! The pigeonhole principle by cutting planes (Cook, Coullard and Turán, 1987): if a `distinct` has
//! as many members as values, each value is taken, and if it has more, it is false.
//!
//! The proof counts the terms `(ite (= member value) 1 0)`, which the search never sees. Those of one
//! member come to at least 1, and those of one value to at most 1. One Farkas lemma adds them up.

use super::all_different::{AllDifferent, Member};
use crate::number::{Int, Rational};
use crate::proof::{Step, Witness};
use crate::stop::Stopped;
use crate::terms::{Op, Prop, Sort, Term};
use crate::theories::Encoder;
use rustc_hash::FxHashMap;
use sworn_format::Axiom;

/// A literal, and a step that makes it true where it is used.
type Bound = (Prop, Step);

/// The term that counts an equality, and its bounds.
struct Counter {
    term: Term,
    /// If the equality is true.
    at_least_one: Bound,
    /// If it is false.
    at_most_zero: Bound,
    at_least_zero: Bound,
    at_most_one: Bound,
}

type Counters = FxHashMap<Prop, Counter>;

/// Adds, for each value, the clause that some member has it or is out of its range.
pub(super) fn add_clauses(encoder: &mut Encoder, constraint: &AllDifferent) -> Result<(), Stopped> {
    let AllDifferent { members, holders, .. } = constraint;
    let outside: Vec<Prop> =
        members.iter().flat_map(|member| ends(encoder, member).map(|end| !end)).collect();
    let mut sums: Vec<Bound> = Vec::new();
    let mut counters = Counters::default();
    if encoder.env.log.is_on() {
        counters.extend(holders.values().flatten().map(|&it| (it, counter(encoder, it))));
        sums.extend(holders.values().map(|it| at_most_one(encoder, constraint, it, &counters)));
        sums.extend(members.iter().map(|member| at_least_one(encoder, member, &counters)));
    }
    if holders.len() < members.len() {
        let step = conclude(encoder, &outside, &sums);
        return encoder.add_clause(&outside, step);
    }
    for (place, equalities) in holders.values().enumerate() {
        let others = sums.iter().enumerate().filter(|&(other, _)| other != place);
        let zeros = equalities.iter().filter_map(|equality| counters.get(equality));
        let bounds: Vec<Bound> =
            others.map(|(_, &sum)| sum).chain(zeros.map(|zero| zero.at_most_zero)).collect();
        let clause = [&equalities[..], &outside].concat();
        let step = conclude(encoder, &clause, &bounds);
        encoder.add_clause(&clause, step)?;
    }
    Ok(())
}

/// A clause whose negation makes bounds true that add up to a contradiction.
fn conclude(encoder: &mut Encoder, clause: &[Prop], bounds: &[Bound]) -> Step {
    let lemma = add_up(encoder, bounds.iter().map(|&(bound, _)| bound));
    let steps = bounds.iter().map(|&(_, step)| step).chain([lemma]);
    encoder.env.log.resolve(clause.iter().copied(), steps)
}

fn add_up(encoder: &mut Encoder, bounds: impl IntoIterator<Item = Prop>) -> Step {
    let clause: Vec<_> = bounds.into_iter().map(|bound| (!bound, Rational::ONE)).collect();
    encoder.env.log.farkas(&clause)
}

fn compare(encoder: &mut Encoder, op: Op, term: Term, value: i64) -> Prop {
    encoder.env.terms.compare(op, term, Int::from(value).into()).prop()
}

fn ends(encoder: &mut Encoder, &Member { term, range: [low, high], .. }: &Member) -> [Prop; 2] {
    [compare(encoder, Op::Ge, term, low), compare(encoder, Op::Le, term, high)]
}

fn counter(encoder: &mut Encoder, equality: Prop) -> Counter {
    let [zero, one] =
        [Rational::ZERO, Rational::ONE].map(|it| encoder.env.terms.number(it, Sort::INT));
    let term = encoder.env.terms.app(Op::Ite, &[equality.term(), one, zero]);
    let mut bound = |op, value, cases: &[bool]| {
        let bound = compare(encoder, op, term, value);
        let (terms, log) = (&mut *encoder.env.terms, &mut *encoder.env.log);
        let mut in_case = |taken: bool| {
            let is_value = terms.app(Op::Equal, &[term, if taken { one } else { zero }]).prop();
            let weights = if op == Op::Le { Witness::BOTH_ONE } else { Witness::MINUS_ONE_AND_ONE };
            let steps =
                [log.axiom(term, Axiom::IteBranch(taken)), log.lemma([!is_value, bound], weights)];
            log.resolve([equality ^ taken, bound], steps)
        };
        let steps: Vec<Step> = cases.iter().map(|&taken| in_case(taken)).collect();
        (bound, if let [only] = steps[..] { only } else { log.resolve([bound], steps) })
    };
    Counter {
        term,
        at_least_one: bound(Op::Ge, 1, &[true]),
        at_most_zero: bound(Op::Le, 0, &[false]),
        at_least_zero: bound(Op::Ge, 0, &[false, true]),
        at_most_one: bound(Op::Le, 1, &[false, true]),
    }
}

fn count(encoder: &mut Encoder, equalities: &[Prop], counters: &Counters) -> Term {
    let terms: Vec<Term> = equalities.iter().map(|equality| counters[equality].term).collect();
    encoder.env.terms.app(Op::Add, &terms)
}

/// The counters of one value come to at most 1.
fn at_most_one(
    encoder: &mut Encoder,
    constraint: &AllDifferent,
    equalities: &[Prop],
    counters: &Counters,
) -> Bound {
    let sum = count(encoder, equalities, counters);
    let goal = compare(encoder, Op::Le, sum, 1);
    let zeros: Vec<Bound> = equalities.iter().map(|it| counters[it].at_most_zero).collect();
    let mut steps = Vec::new();
    for (place, &own) in equalities.iter().enumerate() {
        // The earlier equalities are refuted by now, so only the later ones need excluding.
        let (earlier, later) = (&equalities[..place], &equalities[place + 1..]);
        let mut case: Vec<Step> =
            later.iter().map(|&it| constraint.exclude(encoder, own, it)).collect();
        let mut bounds = zeros.clone();
        bounds[place] = counters[&own].at_most_one;
        case.extend(bounds.iter().map(|&(_, step)| step));
        case.push(add_up(encoder, bounds.iter().map(|&(bound, _)| bound).chain([!goal])));
        steps.push(encoder.env.log.resolve(earlier.iter().copied().chain([!own, goal]), case));
    }
    steps.extend(zeros.iter().map(|&(_, step)| step));
    steps.push(add_up(encoder, zeros.iter().map(|&(bound, _)| bound).chain([!goal])));
    (goal, encoder.env.log.resolve([goal], steps))
}

/// The counters of a member that is within its range come to at least 1.
fn at_least_one(encoder: &mut Encoder, member: &Member, counters: &Counters) -> Bound {
    let sum = count(encoder, &member.equalities, counters);
    let goal = compare(encoder, Op::Ge, sum, 1);
    let floors: Vec<Bound> =
        member.equalities.iter().map(|it| counters[it].at_least_zero).collect();
    let mut steps: Vec<Step> = floors.iter().map(|&(_, step)| step).collect();
    for ((place, equality), value) in member.equalities.iter().enumerate().zip(member.range[0]..) {
        // Its counter cannot be 1, so the member is not this value, and so it is at least the next.
        let (is_one, counts) = counters[equality].at_least_one;
        let bounds = (0..floors.len()).map(|at| if at == place { is_one } else { floors[at].0 });
        steps.extend([add_up(encoder, bounds.chain([!goal])), counts]);
        let [at_most, at_least] =
            [Op::Le, Op::Ge].map(|op| compare(encoder, op, member.term, value));
        steps.push(encoder.env.log.antisymmetry(equality.term(), at_most, at_least));
        if value < member.range[1] {
            let next = compare(encoder, Op::Ge, member.term, value + 1);
            steps.push(add_up(encoder, [!at_most, !next]));
        }
    }
    let [low, high] = ends(encoder, member);
    (goal, encoder.env.log.resolve([goal, !low, !high], steps))
}
