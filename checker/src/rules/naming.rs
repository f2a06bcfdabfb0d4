//! The `sort` and `term` records. They name things and assert nothing, so being well sorted is all
//! that is asked of them.

use super::Named;
use crate::prelude::*;
use sworn_format::{Op as Written, Sort as WrittenSort};

impl Proof {
    pub fn sort(&mut self, terms: &mut Terms, slot: u32, sort: WrittenSort) -> Result<()> {
        use Constructor::*;
        let (constructor, args) = match sort {
            WrittenSort::Bool => (Bool, vec![]),
            WrittenSort::Int => (Int, vec![]),
            WrittenSort::Real => (Real, vec![]),
            WrittenSort::Array { index, element } => (Array, vec![index, element]),
            WrittenSort::Declared { position, args } => (Declared(position), args),
            WrittenSort::BitVec(width) => (BitVec(width), vec![]),
            WrittenSort::Datatype { position, index, args } => (Datatype(position, index), args),
        };
        let args = args.iter().map(|&arg| self.sort_in(arg)).collect::<Result<Vec<_>>>()?;
        self.sorts.fill(slot, terms.sorts.make(constructor, &args)?)
    }

    pub fn term(&mut self, problem: &mut Problem, slot: u32, op: Written, args: Ids) -> Result<()> {
        let (is_modal, terms) = (problem.format == Format::Modal, &mut problem.terms);
        require(is_modal || !matches!(op, Written::Box(_)), "the problem is not modal")?;
        // An instance could put, under a box, a term whose value depends on the world.
        require(!is_modal || op != Written::Forall, "a modal problem has no quantifiers")?;
        let term = if let Written::Gate(table) = op {
            self.gate_term(terms, table, args)?
        } else {
            let op = self.operator(terms, op)?;
            self.args.clear();
            for arg in args {
                self.args.push(self.named(arg)?.term);
            }
            terms.make(op, &self.args)?
        };
        let is_closed = terms.is_closed(term);
        let literal = (is_closed && terms.sort(term) == Sort::BOOL).then(|| terms.literal(term));
        self.terms.fill(slot, Named { term, literal, is_closed })
    }

    fn operator(&self, terms: &mut Terms, op: Written) -> Result<Op> {
        Ok(match op {
            Written::Symbol(position) => Op::Symbol(position),
            Written::Int(n) => Op::Int(terms.number_id(Number::integer(&n)?)?),
            Written::Real(n, d) => Op::Real(terms.number_id(Number::fraction(&n, &d)?)?),
            Written::Divisible(divisor) => terms.divisible(Number::integer(&divisor)?)?,
            Written::ConstArray(slot) => Op::ConstArray(self.sort_in(slot)?),
            Written::Diff => Op::Diff,
            Written::Box(relation) => Op::Box(relation),
            Written::Word { width, value } => terms.word(width, Number::integer(&value)?)?,
            Written::Extract { high, low } => Op::Extract(high, low),
            Written::Repeat(count) => Op::Repeat(count),
            Written::IntToBv(width) => Op::IntToBv(width),
            Written::Bit(index) => Op::Bit(index),
            Written::Opaque => Op::Opaque,
            Written::Constructor { sort, index } => Op::Construct(self.sort_in(sort)?, index),
            Written::Selector { constructor, field } => Op::Selector(constructor, field),
            Written::Tester(constructor) => Op::Tester(constructor),
            Written::Variable { owner, level, sort } => {
                terms.variable(owner, level, self.sort_in(sort)?)
            }
            Written::Forall => Op::Forall,
            Written::Witness(index) => Op::Witness(index),
            plain => Op::plain(&plain).ok_or("the operator is unknown")?,
        })
    }

    fn gate_term(&self, terms: &mut Terms, table: u8, args: Ids) -> Result<Term> {
        require(!args.0.is_empty(), ILL_SORTED)?;
        let mut inputs = [Literal::FALSE; 3];
        for (index, arg) in args.enumerate() {
            *inputs.get_mut(index).ok_or(ILL_SORTED)? = self.literal_in(arg)?;
        }
        match terms.gate(table, inputs)? {
            Literal::FALSE => terms.make(Op::False, &[]),
            literal if literal.is_negated() => terms.make(Op::Not, &[literal.atom()]),
            literal => Ok(literal.atom()),
        }
    }
}
