//! The `symmetry` rule. If `t` equals some `b` of the set in a model of the query, swapping the
//! values of `b` and `member` gives a model where it equals `member`. The conditions see to it that
//! the swap disturbs neither the query, nor `t`, nor the clauses of earlier symmetry records.

use crate::prelude::*;

type Set = FxHashSet<Term>;

pub struct Step {
    set: Set,
    member: Term,
    /// The subterms of `t`.
    inside: Set,
}

/// What the symmetry records of the current query have established.
#[derive(Default)]
pub struct Symmetries {
    /// Read when the first step is checked.
    query: super::invariance::NormalForm,
    /// The set of each step leaves the query unchanged under all its permutations.
    pub steps: Vec<Step>,
}

impl Proof {
    /// `a` is the member, then the others.
    pub fn symmetry(&mut self, problem: &mut Problem, slots: Ids, a: &[u32], t: u32) -> Result<()> {
        require(slots.count() + 1 == a.len(), "there is not one slot for each other constant")?;
        let constants = a.iter().map(|&slot| self.term_in(slot)).collect::<Result<Vec<_>>>()?;
        let (t, member) = (self.term_in(t)?, constants[0]);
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
            let is_symbol = matches!(terms.op(constant), Op::Symbol(_));
            require(is_symbol && terms.args(constant).is_empty(), "a member is not a constant")?;
            require(terms.sort(constant) == terms.sort(t), "the set and the term differ in sort")?;
        }
        let set: Set = constants.iter().copied().collect();
        require(set.len() == constants.len(), "the set repeats a constant")?;

        let (mut inside, mut stack) = (Set::default(), vec![t]);
        while let Some(part) = terms.next_ready(&mut stack, |part| inside.contains(&part)) {
            inside.insert(part);
        }
        require(inside.is_disjoint(&set), "the term holds a constant of the set")?;
        let is_chosen = |&part: &Term| matches!(terms.op(part), Op::Diff | Op::Witness(_));
        require(!inside.iter().any(is_chosen), "the term holds `diff` or a witness")?;

        for earlier in &self.steps {
            let is_within = set.is_subset(&earlier.set) && !set.contains(&earlier.member);
            let is_apart = set.is_disjoint(&earlier.set) && set.is_disjoint(&earlier.inside);
            require(is_within || is_apart, "the set disturbs an earlier symmetry step")?;
        }

        if self.steps.is_empty() {
            self.query.read(problem)?;
        }
        if !self.steps.iter().any(|earlier| set.is_subset(&earlier.set)) {
            // The cycle and the swap of two neighbours in it generate every permutation.
            let swap = &constants[..constants.len().min(2)];
            let is_symmetric = [constants, swap].iter().all(|c| self.query.survives(terms, c));
            require(is_symmetric, "the query is not symmetric in the set")?;
        }
        self.query.charge(inside.len())?;
        self.steps.push(Step { set, member: constants[0], inside });
        Ok(())
    }
}
