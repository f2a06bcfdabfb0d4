//! Terms, hash-consed in one graph for the problem and the certificate. Every term is well sorted,
//! and its id is above those of its arguments.

use crate::prelude::*;
use std::ops::{Not, Range};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term(pub u32);

impl From<Term> for usize {
    fn from(term: Term) -> usize {
        term.0 as usize
    }
}

/// A function that is shown each term that something holds, and may renumber it.
pub type Visit<'a> = &'a mut dyn FnMut(&mut Term);

/// Twice an atom, plus one if negated. An atom is never `false` or a `not`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Literal(u32);

impl Literal {
    /// `true` is the first term.
    pub const TRUE: Literal = Literal(0);
    pub const FALSE: Literal = Literal(1);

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

    pub fn visit(&mut self, visit: Visit) {
        let mut atom = self.atom();
        visit(&mut atom);
        self.0 = 2 * atom.0 + self.0 % 2;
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
    /// The id of its set of free variables, or `CLOSED`.
    free: u32,
    has_parameter: bool,
}

const NOT_CONSTANT: u32 = u32::MAX;
const CLOSED: u32 = u32::MAX;

#[derive(Default)]
pub struct Terms {
    pub sorts: Sorts,
    /// The different result and parameter sorts of a script's symbols, and their ids by position.
    pub signatures: Interner<Sort, Sort>,
    pub symbols: Vec<Option<u32>>,
    /// The positions of the `Bool` symbols of a DIMACS or modal problem.
    pub propositions: Range<u32>,
    pub substitution: Substitution,
    pub table: Interner<Op, Term>,
    facts: Vec<Facts>,
    numbers: Interner<Number, ()>,
    number_words: usize,
    /// The owner and the level of each `Op::Variable`.
    variables: Interner<(u32, u32), ()>,
    /// Sets of variables, each in increasing order.
    sets: Interner<(), Term>,
}

impl Terms {
    pub fn new() -> Terms {
        let mut terms = Terms::default();
        terms.sorts.add_theories().expect("the first sorts are within every limit");
        terms.make(Op::True, &[]).expect("the first term is within every limit");
        terms
    }

    pub fn make(&mut self, op: Op, args: &[Term]) -> Result<Term> {
        self.table.find(&op, args).map_or_else(|| self.add(op, args), |id| Ok(Term(id)))
    }

    fn add(&mut self, op: Op, args: &[Term]) -> Result<Term> {
        let sort = op.result_sort(&mut Arguments::new(self, args))?;
        require(self.table.len() < TERMS, "the terms are over the limit of 2^24")?;
        let arguments = self.table.item_count() + args.len();
        require(arguments <= ARGUMENTS, "the arguments are over the limit of 2^26")?;
        let literal = match op {
            Op::False => Literal::FALSE,
            Op::Not => !self.literal(args[0]),
            _ => Literal(2 * self.table.len() as u32),
        };
        let value = self.constant_value(op, args)?;
        let is_parameter = matches!(op, Op::Parameter(..) | Op::Element(..));
        let has_parameter = is_parameter || args.iter().any(|&arg| self.has_parameter(arg));
        let free = self.free_set(op, args)?;
        self.facts.push(Facts { sort, literal, value, free, has_parameter });
        Ok(Term(self.table.add(op, args)))
    }

    fn constant_value(&mut self, op: Op, args: &[Term]) -> Result<u32> {
        if let Op::Int(id) | Op::Real(id) | Op::Word(_, id) = op {
            return Ok(id);
        }
        if !args.iter().all(|&arg| self.constant(arg).is_some()) {
            return Ok(NOT_CONSTANT);
        }
        let value = arithmetic::apply(op, args.iter().filter_map(|&arg| self.constant(arg)))?;
        value.map_or(Ok(NOT_CONSTANT), |value| self.number_id(value))
    }

    fn free_set(&mut self, op: Op, args: &[Term]) -> Result<u32> {
        let mut set = match op {
            Op::Variable(..) => vec![Term(self.len() as u32)],
            _ if args.iter().all(|&arg| self.is_closed(arg)) => return Ok(CLOSED),
            _ => args.iter().flat_map(|&arg| self.free_variables(arg)).copied().collect(),
        };
        set.sort_unstable();
        set.dedup();
        if let (Op::Forall, [bound @ .., _]) = (op, args) {
            set.retain(|variable| !bound.contains(variable));
        }
        let size = self.sets.item_count() + set.len();
        require(size <= ARGUMENTS, "the free variables are over the limit of 2^26")?;
        Ok(if set.is_empty() { CLOSED } else { self.sets.intern((), &set) })
    }

    /// Makes the terms again, but only those that are `live`, and returns the new id of each. The
    /// arguments of a live term must be live. The order is kept.
    pub fn retain(&mut self, live: &[bool]) -> Result<Vec<Term>> {
        let (table, numbers) = (take(&mut self.table), take(&mut self.numbers));
        (self.facts, self.sets, self.number_words, self.substitution) = Default::default();
        let (mut renumbered, mut args) = (vec![Term(u32::MAX); live.len()], Vec::new());
        for id in (0..table.len() as u32).filter(|&id| live[id as usize]) {
            let mut op = *table.head(id);
            if let Op::Int(n) | Op::Real(n) | Op::Divisible(n) | Op::Word(_, n) = &mut op {
                *n = self.number_id(numbers.head(*n).clone())?;
            }
            args.clear();
            args.extend(table.items(id).iter().map(|&arg| renumbered[usize::from(arg)]));
            renumbered[id as usize] = self.add(op, &args)?;
        }
        Ok(renumbered)
    }

    /// The number term of that value. It must be whole if `sort` is `Int`.
    pub fn make_number(&mut self, value: Number, sort: Sort) -> Result<Term> {
        let id = self.number_id(value)?;
        self.make(if sort == Sort::INT { Op::Int(id) } else { Op::Real(id) }, &[])
    }

    pub fn variable(&mut self, owner: u32, level: u32, sort: Sort) -> Op {
        Op::Variable(self.variables.intern((owner, level), &[]), sort)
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

    pub fn signature(&self, position: u32) -> Result<(&[Sort], Sort)> {
        if self.propositions.contains(&position) {
            return Ok((&[], Sort::BOOL));
        }
        let id = self.symbols.get(position as usize).copied().flatten();
        let id = id.ok_or("no symbol is declared at that position")?;
        Ok((self.signatures.items(id), *self.signatures.head(id)))
    }

    pub fn len(&self) -> usize {
        self.table.len()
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

    /// The value of a constant term or of a word constant.
    pub fn constant(&self, term: Term) -> Option<&Number> {
        let id = self.facts[usize::from(term)].value;
        (id != NOT_CONSTANT).then(|| self.number(id))
    }

    pub fn is_closed(&self, term: Term) -> bool {
        self.facts[usize::from(term)].free == CLOSED
    }

    pub fn free_variables(&self, term: Term) -> &[Term] {
        if self.is_closed(term) { &[] } else { self.sets.items(self.facts[usize::from(term)].free) }
    }

    /// Whether `term` holds a parameter or an element, which no assertion may.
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
