//! The `congruence` rule. If every literal were false, the members of each class would be equal.
//! The classes then show two things equal that cannot be, so the clause is valid.

use crate::prelude::*;

/// A union-find structure. Its members are literals, and a term that is not `Bool` takes part as
/// if it were an atom.
#[derive(Default)]
pub struct Classes {
    parents: Marks<Literal>,
    /// The constants and constructor applications that have been joined with anything.
    constants: Vec<Term>,
    /// For a class, a member that the final tests have met in it.
    met: Marks<Term>,
}

impl Classes {
    fn find(&mut self, mut member: Literal) -> Literal {
        while let Some(parent) = self.parents.get(member) {
            let Some(grandparent) = self.parents.get(parent) else { return parent };
            self.parents.set(member, grandparent);
            member = grandparent;
        }
        member
    }

    fn join(&mut self, a: Literal, b: Literal) {
        let (a, b) = (self.find(a), self.find(b));
        if a != b {
            self.parents.set(a, b);
        }
    }

    fn join_terms(&mut self, terms: &Terms, a: Term, b: Term) {
        self.join(terms.literal(a), terms.literal(b));
        if terms.sort(a) == Sort::BOOL {
            self.join(!terms.literal(a), !terms.literal(b));
        }
        let is_constant = |&term: &Term| {
            terms.constant(term).is_some() || matches!(terms.op(term), Op::Construct(..))
        };
        self.constants.extend([a, b].into_iter().filter(is_constant));
    }

    fn same(&mut self, terms: &Terms, a: Term, b: Term) -> bool {
        a == b || self.find(terms.literal(a)) == self.find(terms.literal(b))
    }

    fn suppose_false(&mut self, terms: &Terms, literal: Literal) {
        self.join(literal, !Literal::TRUE);
        self.join(!literal, Literal::TRUE);
        let (op, args) = (terms.op(literal.atom()), terms.args(literal.atom()));
        if let (true, Op::Equal, &[a, b]) = (literal.is_negated(), op, args) {
            self.join_terms(terms, a, b);
        }
    }

    fn step(&mut self, terms: &Terms, a: Term, b: Term) -> Result<()> {
        let (op, left, right) = (terms.op(a), terms.args(a), terms.args(b));
        require(op == terms.op(b), "the terms of a step have different operators")?;
        require(!matches!(op, Op::Box(_)), "congruence does not hold under a box")?;
        let is_function = !matches!(op, Op::Forall | Op::Witness(_));
        require(is_function, "congruence does not hold for a quantifier or a witness")?;
        require(left.len() == right.len(), "the terms of a step differ in arity")?;
        let is_congruent = left.iter().zip(right).all(|(&x, &y)| self.same(terms, x, y))
            || matches!((op, left, right), (Op::Equal, &[w, x], &[y, z])
                if self.same(terms, w, z) && self.same(terms, x, y));
        require(is_congruent, "the arguments of a step are not known to be equal")?;
        self.join_terms(terms, a, b);
        Ok(())
    }

    /// Notes `term` in its class, and returns the term noted there before.
    fn meet(&mut self, terms: &Terms, term: Term) -> Option<Term> {
        let class = self.find(terms.literal(term));
        let before = self.met.get(class);
        self.met.set(class, term);
        before
    }

    fn joins_different_constants(&mut self, terms: &Terms) -> bool {
        self.met.clear();
        (0..self.constants.len()).any(|index| {
            let term = self.constants[index];
            self.meet(terms, term).is_some_and(|met| match terms.op(term) {
                Op::Construct(..) => terms.op(met) != terms.op(term),
                _ => terms.constant(met) != terms.constant(term),
            })
        })
    }

    fn makes_true(&mut self, terms: &Terms, literal: Literal) -> bool {
        match (literal.is_negated(), terms.op(literal.atom()), terms.args(literal.atom())) {
            (false, Op::Equal, &[a, b]) => self.same(terms, a, b),
            (true, Op::Distinct, args) => {
                self.met.clear();
                args.iter().any(|&arg| self.meet(terms, arg).is_some())
            }
            _ => false,
        }
    }
}

impl Proof {
    pub fn congruence(&mut self, terms: &Terms, mut steps: Ids) -> Result<()> {
        self.classes.parents.clear();
        self.classes.constants.clear();
        self.clause.iter().for_each(|&literal| self.classes.suppose_false(terms, literal));
        while let Some(a) = steps.next() {
            let b = steps.next().ok_or("the last step has only one term")?;
            self.classes.step(terms, self.term_in(a)?, self.term_in(b)?)?;
        }
        let classes = &mut self.classes;
        let is_contradiction = classes.find(Literal::TRUE) == classes.find(!Literal::TRUE)
            || self.clause.iter().any(|&literal| classes.makes_true(terms, literal))
            || classes.joins_different_constants(terms);
        require(is_contradiction, "the classes hold no contradiction")
    }
}
