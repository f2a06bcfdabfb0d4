//! The axioms of datatypes, and the `acyclic` rule. Injectivity follows by congruence on selectors.

use crate::prelude::{Op::*, *};

impl Builder<'_> {
    pub fn field(&mut self, index: u32) -> Result<()> {
        let Construct(_, constructor) = self.op else { return Err(INAPPLICABLE) };
        let field = self.arg(index as usize)?;
        let selected = self.terms.make(Selector(constructor, index), &[self.t])?;
        self.atom(Equal, [selected, field], true)
    }

    pub fn test(&mut self, tested: u32) -> Result<()> {
        let Construct(_, constructor) = self.op else { return Err(INAPPLICABLE) };
        self.atom(Tester(tested), [self.t], tested == constructor)
    }

    pub fn rebuild(&mut self) -> Result<()> {
        let Tester(constructor) = self.op else { return Err(INAPPLICABLE) };
        let x = self.arg(0)?;
        let sort = self.terms.sort(x);
        let mut fields = Vec::new();
        for index in 0..self.terms.sorts.fields(sort, constructor)?.len() as u32 {
            fields.push(term!(self.terms, ([Selector(constructor, index)] x)));
        }
        let rebuilt = self.terms.make(Construct(sort, constructor), &fields)?;
        self.literals([(self.t, false)])?;
        self.atom(Equal, [x, rebuilt], true)
    }

    pub fn exhaustion(&mut self) -> Result<()> {
        let count = self.terms.sorts.variants(self.terms.sort(self.t))?.len() as u32;
        (0..count).try_for_each(|constructor| self.atom(Tester(constructor), [self.t], true))
    }
}

impl Proof {
    /// If every literal were false, each `x` would be a larger tree than the next, round a cycle.
    pub fn acyclic(&mut self, terms: &Terms) -> Result<()> {
        let sides = |literal: &Literal| match (terms.op(literal.atom()), terms.args(literal.atom()))
        {
            (Equal, &[x, built]) if literal.is_negated() => Ok((x, built)),
            _ => Err("a literal is not a negated equality of two terms"),
        };
        require(!self.clause.is_empty(), "the clause is empty")?;
        for (literal, next) in self.clause.iter().zip(self.clause.iter().cycle().skip(1)) {
            let ((_, built), (part, _)) = (sides(literal)?, sides(next)?);
            require(matches!(terms.op(built), Construct(..)), "a right side is no constructor")?;
            require(terms.args(built).contains(&part), "the next term is not a field")?;
        }
        Ok(())
    }
}
