//! The `symmetry` rule. If `t` equals some `b` of the set in a model of the query, swapping the
//! values of `b` and `member` gives a model where it equals `member`. The conditions see to it that
//! the swap disturbs neither the query, nor `t`, nor the clauses of earlier symmetry records.

use super::{Proof, invariance::NormalForm};
use crate::error::{Result, require};
use crate::logic::{Level, Op, Problem, Term, Terms};
use rustc_hash::FxHashSet;
use sworn_format::Ids;

type Set = FxHashSet<Term>;

struct Step {
    set: Set,
    member: Term,
    /// The subterms of `t`.
    inside: Set,
}

/// What the symmetry records of the current query have established.
#[derive(Default)]
pub struct Symmetries {
    query: Option<NormalForm>,
    /// The set of each step leaves the query unchanged under all its permutations.
    steps: Vec<Step>,
}

impl Proof {
    pub fn symmetry(
        &mut self,
        problem: &mut Problem,
        slots: Ids,
        member: u32,
        others: Ids,
        term: u32,
    ) -> Result<()> {
        require(slots.count() == others.count(), "there is not one slot for each other constant")?;
        let (t, member) = (self.term_in(term)?, self.term_in(member)?);
        let mut constants = vec![member];
        for slot in others {
            constants.push(self.term_in(slot)?);
        }
        self.symmetries.admit(problem, &constants, t)?;
        let terms = &mut problem.terms;
        for (slot, &other) in slots.zip(&constants[1..]) {
            let from = terms.make(Op::Equal, &[t, other])?;
            let to = terms.make(Op::Equal, &[t, member])?;
            self.clauses.insert(slot, &[!terms.literal(from), terms.literal(to)], Level::QUERY)?;
        }
        Ok(())
    }
}

impl Symmetries {
    /// Checks the three conditions. The first of `constants` is the member.
    fn admit(&mut self, problem: &Problem, constants: &[Term], t: Term) -> Result<()> {
        let terms = &problem.terms;
        require(terms.sorts.is_declared(terms.sort(t)), "the term's sort is not a declared one")?;
        for &constant in constants {
            let is_symbol =
                matches!((terms.op(constant), terms.args(constant)), (Op::Symbol(_), []));
            require(is_symbol, "a member of the set is not a declared constant")?;
            require(terms.sort(constant) == terms.sort(t), "the set and the term differ in sort")?;
        }
        let set: Set = constants.iter().copied().collect();
        require(set.len() == constants.len(), "the set repeats a constant")?;

        let inside = subterms(terms, t);
        require(inside.is_disjoint(&set), "the term holds a constant of the set")?;
        require(inside.iter().all(|&part| terms.op(part) != Op::Diff), "the term holds `diff`")?;

        for earlier in &self.steps {
            let is_within = set.is_subset(&earlier.set) && !set.contains(&earlier.member);
            let is_apart = set.is_disjoint(&earlier.set) && set.is_disjoint(&earlier.inside);
            require(is_within || is_apart, "the set disturbs an earlier symmetry step")?;
        }

        if !self.steps.iter().any(|earlier| set.is_subset(&earlier.set)) {
            let query = match &self.query {
                Some(query) => query,
                None => self.query.insert(NormalForm::of(problem)?),
            };
            // The cycle and the swap of two neighbours in it generate every permutation.
            let swap = &constants[..constants.len().min(2)];
            let is_symmetric = query.survives(terms, constants) && query.survives(terms, swap);
            require(is_symmetric, "the query is not symmetric in the set")?;
        }
        self.steps.push(Step { set, member: constants[0], inside });
        Ok(())
    }
}

fn subterms(terms: &Terms, term: Term) -> Set {
    let (mut found, mut stack) = (Set::default(), vec![term]);
    while let Some(next) = stack.pop() {
        if found.insert(next) {
            stack.extend(terms.args(next));
        }
    }
    found
}
