//! The `sort` and `term` records. They name things and assert nothing, so being well sorted is all
//! that is asked of them.

use super::Proof;
use crate::error::{Result, require};
use crate::logic::{Constructor, Format, Number, Op, Problem, Sort, Terms};
use sworn_format::{self as written, Ids};

impl Proof {
    pub fn sort(&mut self, terms: &mut Terms, slot: u32, sort: &written::Sort) -> Result<()> {
        let (constructor, args) = match sort {
            written::Sort::Bool => (Constructor::Bool, &[][..]),
            written::Sort::Int => (Constructor::Int, &[][..]),
            written::Sort::Real => (Constructor::Real, &[][..]),
            written::Sort::Array { index, element } => {
                (Constructor::Array, &[*index, *element][..])
            }
            written::Sort::Declared { position, args } => {
                (Constructor::Declared(*position), &args[..])
            }
        };
        let args = args.iter().map(|&arg| self.sorts.get(arg)).collect::<Result<Vec<_>>>()?;
        self.sorts.fill(slot, terms.sorts.make(constructor, &args)?)
    }

    pub fn term(
        &mut self,
        problem: &mut Problem,
        slot: u32,
        op: &written::Op,
        args: Ids,
    ) -> Result<()> {
        let terms = &mut problem.terms;
        let op = self.operator(terms, op)?;
        let is_allowed = problem.format == Format::Modal || !matches!(op, Op::Box(_));
        require(is_allowed, "the problem is not modal")?;
        self.args.clear();
        for arg in args {
            self.args.push(self.term_in(arg)?);
        }
        let term = terms.make(op, &self.args)?;
        self.terms.fill(slot, (term, (terms.sort(term) == Sort::BOOL).then(|| terms.literal(term))))
    }

    fn operator(&self, terms: &mut Terms, op: &written::Op) -> Result<Op> {
        use written::Op::*;
        Ok(match op {
            Symbol(position) => Op::Symbol(*position),
            Int(value) => Op::Int(terms.number_id(Number::integer(value)?)?),
            Real(above, below) => Op::Real(terms.number_id(Number::fraction(above, below)?)?),
            True => Op::True,
            False => Op::False,
            Not => Op::Not,
            And => Op::And,
            Or => Op::Or,
            Implies => Op::Implies,
            Xor => Op::Xor,
            Equal => Op::Equal,
            Distinct => Op::Distinct,
            Ite => Op::Ite,
            Add => Op::Add,
            Sub => Op::Sub,
            Mul => Op::Mul,
            Divide => Op::Divide,
            Div => Op::Div,
            Mod => Op::Mod,
            Rem => Op::Rem,
            Abs => Op::Abs,
            Le => Op::Le,
            Lt => Op::Lt,
            Ge => Op::Ge,
            Gt => Op::Gt,
            ToReal => Op::ToReal,
            ToInt => Op::ToInt,
            IsInt => Op::IsInt,
            Divisible(divisor) => terms.divisible(Number::integer(divisor)?)?,
            Select => Op::Select,
            Store => Op::Store,
            ConstArray(slot) => Op::ConstArray(self.sorts.get(*slot)?),
            Diff => Op::Diff,
            Box(relation) => Op::Box(*relation),
        })
    }
}
