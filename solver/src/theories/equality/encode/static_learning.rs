//! Static learning of the equalities that every disjunct of an asserted disjunction implies by
//! transitivity, which solves the diamond problems of Strichman and Rozanov.
//!
//! The search can only learn clauses over the atoms that it has, and a chain of such disjunctions
//! takes exponentially many unless the common equalities are atoms too.
//!
//! ```text
//! asserted:  (x = y and y = z) or (x = w and w = z)
//! learned:   x = z, by a congruence lemma for each disjunct
//! ```

use crate::proof::{Step, Witness};
use crate::stop::Stopped;
use crate::terms::{Op, Prop, Sort, Term, Terms};
use crate::theories::Encoder;
use smallvec::SmallVec;

/// Longer disjuncts are passed over, since their classes are found by linear search.
const MAX_CONJUNCTS: usize = 32;

/// The terms of some equalities, each with the number of its class.
#[derive(Default)]
struct Classes(SmallVec<[(Term, usize); 8]>);

impl Classes {
    fn get(&self, term: Term) -> Option<usize> {
        self.0.iter().find(|&&(member, _)| member == term).map(|&(_, class)| class)
    }

    fn join(&mut self, sides: &[Term]) {
        let [kept, joined] = [sides[0], sides[1]].map(|side| {
            self.get(side).unwrap_or_else(|| {
                self.0.push((side, self.0.len()));
                self.0.len() - 1
            })
        });
        self.0
            .iter_mut()
            .filter(|(_, class)| *class == joined)
            .for_each(|(_, class)| *class = kept);
    }

    /// Keeps together only what `other` does too.
    fn meet(&mut self, other: &Classes) {
        let pairs =
            self.0.iter().filter_map(|&(term, class)| Some((term, (class, other.get(term)?))));
        let pairs: SmallVec<[_; 8]> = pairs.collect();
        let first = |key| pairs.iter().position(|&(_, other)| other == key).expect("it is listed");
        let has_company = |key| pairs.iter().filter(|&&(_, other)| other == key).count() > 1;
        self.0 = pairs
            .iter()
            .filter(|&&(_, key)| has_company(key))
            .map(|&(term, key)| (term, first(key)))
            .collect();
    }
}

fn is_equality(terms: &Terms, prop: Prop) -> bool {
    let args = terms.args(prop.term());
    !prop.is_negated()
        && terms.op(prop.term()) == Op::Equal
        && args.len() == 2
        && terms.sort(args[0]) != Sort::BOOL
}

fn is_conjunction(terms: &Terms, prop: Prop) -> bool {
    !prop.is_negated() && terms.op(prop.term()) == Op::And
}

/// The classes of the equalities in a nest of `and`, unless it is too long.
fn classes_of(terms: &Terms, disjunct: Prop) -> Option<Classes> {
    let (mut classes, mut pending) =
        (Classes::default(), SmallVec::<[Prop; 8]>::from_slice(&[disjunct]));
    let mut room = MAX_CONJUNCTS;
    while let Some(prop) = pending.pop() {
        let args = terms.args(prop.term());
        if is_equality(terms, prop) {
            classes.join(args);
        } else if is_conjunction(terms, prop) {
            room = room.checked_sub(args.len())?;
            pending.extend(args.iter().map(|&arg| terms.prop(arg)));
        }
    }
    Some(classes)
}

/// Asserts the equalities that are common to a clause, which `step` derives.
pub(super) fn assert_common_equalities(
    encoder: &mut Encoder,
    clause: &[Prop],
    step: Step,
) -> Result<(), Stopped> {
    let terms = &*encoder.env.terms;
    if !clause
        .iter()
        .all(|&disjunct| is_conjunction(terms, disjunct) || is_equality(terms, disjunct))
    {
        return Ok(());
    }
    let mut partitions =
        clause.iter().map(|&disjunct| classes_of(terms, disjunct).unwrap_or_default());
    let mut common = partitions.next().unwrap_or_default();
    while !common.0.is_empty()
        && let Some(next) = partitions.next()
    {
        common.meet(&next);
    }
    for (place, &(term, class)) in common.0.iter().enumerate() {
        let Some(&(first, _)) = common.0[..place].iter().find(|&&(_, other)| other == class) else {
            continue;
        };
        let prop = encoder.env.terms.app(Op::Equal, &[first, term]).prop();
        let mut steps: Vec<Step> =
            clause.iter().map(|&disjunct| derive_from(encoder, disjunct, prop)).collect();
        steps.push(step);
        let step = encoder.env.log.resolve([prop], steps);
        encoder.add_clause(&[prop], step)?;
    }
    Ok(())
}

/// The clause `¬disjunct, equality`.
fn derive_from(encoder: &mut Encoder, disjunct: Prop, equality: Prop) -> Step {
    let (mut steps, mut lemma, mut pending) = (Vec::new(), vec![equality], vec![disjunct]);
    while let Some(prop) = pending.pop() {
        if is_equality(encoder.env.terms, prop) {
            lemma.push(!prop);
        } else if is_conjunction(encoder.env.terms, prop) {
            for (conjunct, part) in encoder.parts(prop) {
                steps.push(part);
                pending.push(conjunct);
            }
        }
    }
    steps.push(encoder.env.log.lemma(lemma, Witness::Congruence(&[])));
    encoder.env.log.resolve([!disjunct, equality], steps)
}
