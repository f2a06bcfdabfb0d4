//! Terms, hash-consed in one graph for the problem and the certificate. Every term is well sorted,
//! and its id is above those of its arguments.

use crate::limits::{ARGUMENTS, NUMBER_WORDS, TERMS};
use crate::{Interner, Number, Op, Result, Sort, Sorts, arithmetic, require};
use rustc_hash::FxHashMap;
use std::ops::{Not, Range};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term(u32);

impl From<Term> for usize {
    fn from(term: Term) -> usize {
        term.0 as usize
    }
}

/// Twice an atom, plus one if negated. An atom is never `false` or a `not`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Literal(u32);

impl Literal {
    /// `true` is the first term.
    pub const TRUE: Literal = Literal(0);

    pub fn atom(self) -> Term {
        Term(self.0 / 2)
    }

    pub fn is_negated(self) -> bool {
        self.0 % 2 == 1
    }

    /// The literal that says that this one has `value`.
    pub fn is(self, value: bool) -> Literal {
        Literal(self.0 ^ u32::from(!value))
    }
}

impl Not for Literal {
    type Output = Literal;

    fn not(self) -> Literal {
        self.is(false)
    }
}

impl From<Literal> for usize {
    fn from(literal: Literal) -> usize {
        literal.0 as usize
    }
}

/// What is worked out once about a term, when it is made.
#[derive(Clone, Copy)]
struct Facts {
    sort: Sort,
    literal: Literal,
    /// The id of the value of a constant term, else `NOT_CONSTANT`.
    value: u32,
    has_parameter: bool,
}

const NOT_CONSTANT: u32 = u32::MAX;

#[derive(Default)]
pub struct Terms {
    pub sorts: Sorts,
    /// The parameter and result sorts of a script's symbols, by position.
    pub signatures: FxHashMap<u32, (Vec<Sort>, Sort)>,
    /// The positions of the `Bool` symbols of a DIMACS or modal problem.
    pub propositions: Range<u32>,
    table: Interner<Op, Term>,
    facts: Vec<Facts>,
    numbers: Interner<Number, ()>,
    number_words: usize,
    /// The index and the sort of each `Op::Parameter`.
    pub(super) parameters: Interner<(usize, Sort), ()>,
}

impl Terms {
    pub fn new() -> Terms {
        let mut terms = Terms::default();
        terms.make(Op::True, &[]).expect("the first term is within every limit");
        terms
    }

    pub fn make(&mut self, op: Op, args: &[Term]) -> Result<Term> {
        self.table.find(&op, args).map_or_else(|| self.add(op, args), |id| Ok(Term(id)))
    }

    fn add(&mut self, op: Op, args: &[Term]) -> Result<Term> {
        let sort = self.result_sort(op, args)?;
        require(self.table.len() < TERMS, "the terms are over the limit of 2^24")?;
        let arguments = self.table.item_count() + args.len();
        require(arguments <= ARGUMENTS, "the arguments are over the limit of 2^26")?;
        let literal = match op {
            Op::False => !Literal::TRUE,
            Op::Not => !self.literal(args[0]),
            _ => Literal(2 * self.table.len() as u32),
        };
        let value = self.constant_value(op, args)?;
        let is_parameter = matches!(op, Op::Parameter(_) | Op::Element(..));
        let has_parameter = is_parameter || args.iter().any(|&arg| self.has_parameter(arg));
        self.facts.push(Facts { sort, literal, value, has_parameter });
        Ok(Term(self.table.add(op, args)))
    }

    fn constant_value(&mut self, op: Op, args: &[Term]) -> Result<u32> {
        if let Op::Int(id) | Op::Real(id) = op {
            return Ok(id);
        }
        if !args.iter().all(|&arg| self.constant(arg).is_some()) {
            return Ok(NOT_CONSTANT);
        }
        let value = arithmetic::apply(op, args.iter().filter_map(|&arg| self.constant(arg)))?;
        value.map_or(Ok(NOT_CONSTANT), |value| self.number_id(value))
    }

    /// The number term of that value. It must be whole if `sort` is `Int`.
    pub fn make_number(&mut self, value: Number, sort: Sort) -> Result<Term> {
        let id = self.number_id(value)?;
        self.make(if sort == Sort::INT { Op::Int(id) } else { Op::Real(id) }, &[])
    }

    pub fn make_parameter(&mut self, index: usize, sort: Sort) -> Result<Term> {
        let id = self.parameters.intern((index, sort), &[]);
        self.make(Op::Parameter(id), &[])
    }

    pub fn divisible(&mut self, divisor: Number) -> Result<Op> {
        let is_valid = divisor.is_integer() && divisor.sign().is_gt();
        require(is_valid, "`divisible` needs a positive integer")?;
        Ok(Op::Divisible(self.number_id(divisor)?))
    }

    pub fn number_id(&mut self, value: Number) -> Result<u32> {
        if let Some(id) = self.numbers.find(&value, &[]) {
            return Ok(id);
        }
        let words = self.number_words + 1 + value.words();
        require(words <= NUMBER_WORDS, "the constants are over the limit of 256 MiB")?;
        self.number_words = words;
        Ok(self.numbers.add(value, &[]))
    }

    pub fn number(&self, id: u32) -> &Number {
        self.numbers.head(id)
    }

    pub fn op(&self, term: Term) -> Op {
        *self.table.head(term.0)
    }

    pub fn args(&self, term: Term) -> &[Term] {
        self.table.items(term.0)
    }

    pub fn sort(&self, term: Term) -> Sort {
        self.facts[usize::from(term)].sort
    }

    /// The literal of a `Bool` term. Any other term is treated as an atom.
    pub fn literal(&self, term: Term) -> Literal {
        self.facts[usize::from(term)].literal
    }

    /// The value of a constant term.
    pub fn constant(&self, term: Term) -> Option<&Number> {
        let id = self.facts[usize::from(term)].value;
        (id != NOT_CONSTANT).then(|| self.number(id))
    }

    pub fn has_parameter(&self, term: Term) -> bool {
        self.facts[usize::from(term)].has_parameter
    }

    /// Walks the terms on `stack` from the leaves up, without recursion. Each call returns a term
    /// that is not done but whose arguments are, and the caller must then make it done.
    pub fn next_ready(&self, stack: &mut Vec<Term>, done: impl Fn(Term) -> bool) -> Option<Term> {
        while let Some(&term) = stack.last() {
            if done(term) {
                stack.pop();
                continue;
            }
            let height = stack.len();
            stack.extend(self.args(term).iter().filter(|&&arg| !done(arg)));
            if stack.len() == height {
                return stack.pop();
            }
        }
        None
    }
}
