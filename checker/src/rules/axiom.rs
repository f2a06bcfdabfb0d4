//! The `axiom` rule: clauses that follow from the meaning of one operator. The checker builds the
//! clause itself, so the only side condition is that the axiom applies to the term.

use crate::prelude::*;
use sworn_format::Axiom;

pub const INAPPLICABLE: &str = "the axiom does not apply to the term";
pub const MISCOUNTED: &str = "there is not one multiplier for each literal";
pub const NO_SUCH_PART: &str = "the axiom's index is out of range";

impl Proof {
    pub fn axiom(&mut self, terms: &mut Terms, term: u32, axiom: Axiom) -> Result<()> {
        let t = self.term_in(term)?;
        self.clause.clear();
        let mut builder = Builder { op: terms.op(t), t, terms, clause: &mut self.clause };
        let is_word = builder.op.theory() == Theory::BitVectors;
        let is_division = matches!(builder.op, Op::BvUdiv | Op::BvUrem);
        match axiom {
            Axiom::Truth => builder.truth(),
            Axiom::Part(i) => builder.part(i as usize),
            Axiom::Whole => builder.whole(),
            Axiom::DistinctPair(i, j) => builder.distinct_pair(i as usize, j as usize),
            Axiom::Parity(u, v) => builder.parity(u, v),
            Axiom::IteValue(c, v) => builder.ite_value(c, v),
            Axiom::IteBranch(c) => builder.ite_branch(c),
            Axiom::Trichotomy => builder.trichotomy(),
            Axiom::Sign(u, v) => builder.sign(u, v),
            Axiom::Evaluate => builder.evaluate(),
            Axiom::Definition if is_word => builder.word_definition(),
            Axiom::Lower if is_division => builder.word_lower(),
            Axiom::Upper if is_division => builder.word_upper(),
            Axiom::Definition => builder.definition(),
            Axiom::Lower => builder.lower(),
            Axiom::Upper => builder.upper(),
            Axiom::ReadWritten => builder.read_written(),
            Axiom::ReadOther => builder.read_other(),
            Axiom::ReadConstant => builder.read_constant(),
            Axiom::Extensionality => builder.extensionality(),
            Axiom::Field(index) => builder.field(index),
            Axiom::Test(constructor) => builder.test(constructor),
            Axiom::Rebuild => builder.rebuild(),
            Axiom::Exhaustion => builder.exhaustion(),
            Axiom::Witness => builder.witness(),
        }
    }
}

/// Builds the clause of an axiom about `t`, whose operator is `op`. Each theory adds its axioms.
pub struct Builder<'a> {
    pub t: Term,
    pub op: Op,
    pub terms: &'a mut Terms,
    clause: &'a mut Vec<Literal>,
}

impl Builder<'_> {
    pub fn arg(&self, i: usize) -> Result<Term> {
        self.terms.args(self.t).get(i).copied().ok_or(NO_SUCH_PART)
    }

    /// The arguments of `term`, which must be `op` on exactly `N`.
    pub fn args_of<const N: usize>(&self, term: Term, op: Op) -> Result<[Term; N]> {
        require(self.terms.op(term) == op, INAPPLICABLE)?;
        self.terms.args(term).try_into().or(Err(INAPPLICABLE))
    }

    /// Adds, for each `Bool` term, the literal that gives it that value.
    pub fn literals<const N: usize>(&mut self, parts: [(Term, bool); N]) -> Result<()> {
        self.clause.extend(parts.map(|(term, value)| self.terms.literal(term).is(value)));
        Ok(())
    }

    /// Adds the literal that gives `op` on `args` that value.
    pub fn atom<const N: usize>(&mut self, op: Op, args: [Term; N], value: bool) -> Result<()> {
        let atom = self.terms.make(op, &args)?;
        self.literals([(atom, value)])
    }
}
