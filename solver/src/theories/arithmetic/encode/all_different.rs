//! The direct encoding (de Kleer, 1989) of an asserted `distinct` over integers with few values.
//!
//! Each member gets a literal for each of its values, and no two members share one. That says all
//! that the `distinct` does, since the bounds keep each member among its values. So no pair needs
//! the split `x < y ∨ x > y`, whose order is of no interest. If there are no more values than members,
//! each value must also be taken, which `pigeonhole` proves.

use super::gaussian::range_of;
use super::pigeonhole;
use crate::encode::Fact;
use crate::number::Int;
use crate::proof::{Step, Witness};
use crate::stop::Stopped;
use crate::terms::{Op, Prop, Sort, Term};
use crate::theories::Encoder;
use std::collections::BTreeMap;

/// With more values than this for each member, the order of the members is the cheaper choice.
const VALUES_PER_MEMBER: i64 = 2;
const MAX_CLAUSES: usize = 1 << 19;

pub(super) struct Member {
    pub(super) term: Term,
    pub(super) range: [i64; 2],
    /// Its equality with each value of the range.
    pub(super) equalities: Vec<Prop>,
}

pub(super) struct AllDifferent {
    pub(super) fact: Fact,
    pub(super) members: Vec<Member>,
    /// For each value, the equalities of the members that can take it.
    pub(super) holders: BTreeMap<i64, Vec<Prop>>,
}

impl AllDifferent {
    /// The clause that two members do not both equal one value.
    pub(super) fn exclude(&self, encoder: &mut Encoder, a: Prop, b: Prop) -> Step {
        let lemma = encoder.env.log.lemma([!self.fact.prop, !a, !b], Witness::Congruence(&[]));
        encoder.env.log.strengthen([!a, !b], [self.fact.step], lemma)
    }
}

/// Keeps a `distinct` of integers back until the bounds that are asserted with it are known.
#[inline]
pub fn take_distinct(encoder: &mut Encoder, fact: Fact) -> bool {
    let (terms, term) = (&*encoder.env.terms, fact.prop.term());
    let is_taken = terms.op(term) == Op::Distinct
        && encoder.env.options.techniques.small_domains
        && !fact.prop.is_negated()
        && terms.args(term).len() > 2
        && terms.sort(terms.arg(term, 0)) == Sort::INT;
    if is_taken {
        encoder.solvers.arithmetic.encoding.distincts.push(fact);
    }
    is_taken
}

/// Encodes those that were kept back, pair by pair if their members have many values.
pub fn assert_distincts(encoder: &mut Encoder) -> Result<(), Stopped> {
    let mut pairs = Vec::new();
    for fact in std::mem::take(&mut encoder.solvers.arithmetic.encoding.distincts) {
        if let Some(constraint) = with_values(encoder, fact) {
            encode(encoder, &constraint)?;
            continue;
        }
        for (prop, part) in encoder.parts(fact.prop) {
            pairs.push(Fact { prop, step: encoder.env.log.strengthen([prop], [fact.step], part) });
        }
    }
    encoder.assert(pairs)
}

fn with_values(encoder: &mut Encoder, fact: Fact) -> Option<AllDifferent> {
    let terms = encoder.env.terms.args(fact.prop.term()).to_vec();
    let count = terms.len() as i64;
    let mut members = Vec::new();
    for term in terms {
        let [low, high] = range_of(encoder, term)?;
        let range = [low.small()?, high.small()?];
        (0..VALUES_PER_MEMBER * count).contains(&(range[1] - range[0])).then_some(())?;
        members.push(Member { term, range, equalities: Vec::new() });
    }
    let values: i64 = members.iter().map(|Member { range: [low, high], .. }| high - low + 1).sum();
    if (values * count / 2) as usize > MAX_CLAUSES {
        return None;
    }
    let mut holders: BTreeMap<i64, Vec<Prop>> = BTreeMap::new();
    for Member { term, range: [low, high], equalities } in &mut members {
        for value in *low..=*high {
            let equality = encoder.env.terms.compare(Op::Equal, *term, Int::from(value).into());
            equalities.push(equality.prop());
            holders.entry(value).or_default().push(equality.prop());
        }
    }
    Some(AllDifferent { fact, members, holders })
}

fn encode(encoder: &mut Encoder, constraint: &AllDifferent) -> Result<(), Stopped> {
    for equalities in constraint.holders.values() {
        let mut lits = Vec::new();
        for &equality in equalities {
            let lit = encoder.encode(equality)?;
            encoder.require_both(lit);
            lits.push((lit, equality));
        }
        // A member that is known to have the value rules out the others, and then nothing is left.
        lits.sort_by_key(|&(lit, _)| !encoder.sat.is_true(lit));
        for (place, &(first, a)) in lits.iter().enumerate() {
            for &(second, b) in &lits[place + 1..] {
                if !encoder.sat.is_false(first) && !encoder.sat.is_false(second) {
                    let step = constraint.exclude(encoder, a, b);
                    encoder.add_mapped_clause(&[!a, !b], step);
                }
            }
        }
    }
    if constraint.holders.len() <= constraint.members.len() {
        pigeonhole::add_clauses(encoder, constraint)?;
    }
    Ok(())
}
