//! The `sort` and `term` records. They name things and assert nothing, so being well sorted is all
//! that is asked of them.

use super::Proof;
use crate::{Constructor, Format, Number, Op, Problem, Result, Sort, Terms, require};
use sworn_format::{Ids, Op as Written, Sort as WrittenSort};

impl Proof {
    pub fn sort(&mut self, terms: &mut Terms, slot: u32, sort: WrittenSort) -> Result<()> {
        let (constructor, args) = match sort {
            WrittenSort::Bool => (Constructor::Bool, vec![]),
            WrittenSort::Int => (Constructor::Int, vec![]),
            WrittenSort::Real => (Constructor::Real, vec![]),
            WrittenSort::Array { index, element } => (Constructor::Array, vec![index, element]),
            WrittenSort::Declared { position, args } => (Constructor::Declared(position), args),
            _ => return Err("the sort is unknown"),
        };
        let args = args.iter().map(|&arg| self.sort_in(arg)).collect::<Result<Vec<_>>>()?;
        self.sorts.fill(slot, terms.sorts.make(constructor, &args)?)
    }

    pub fn term(&mut self, problem: &mut Problem, slot: u32, op: Written, args: Ids) -> Result<()> {
        let is_allowed = problem.format == Format::Modal || !matches!(op, Written::Box(_));
        require(is_allowed, "the problem is not modal")?;
        let terms = &mut problem.terms;
        let op = match op {
            Written::Symbol(position) => Op::Symbol(position),
            Written::Int(n) => Op::Int(terms.number_id(Number::integer(&n)?)?),
            Written::Real(n, d) => Op::Real(terms.number_id(Number::fraction(&n, &d)?)?),
            Written::Divisible(divisor) => terms.divisible(Number::integer(&divisor)?)?,
            Written::ConstArray(slot) => Op::ConstArray(self.sort_in(slot)?),
            Written::Diff => Op::Diff,
            Written::Box(relation) => Op::Box(relation),
            plain => Op::plain(&plain).ok_or("the operator is unknown")?,
        };
        self.args.clear();
        for arg in args {
            self.args.push(self.term_in(arg)?);
        }
        let term = terms.make(op, &self.args)?;
        self.terms.fill(slot, (term, (terms.sort(term) == Sort::BOOL).then(|| terms.literal(term))))
    }
}
