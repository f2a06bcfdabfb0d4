//! The store of terms and symbols. Callers pass well-sorted arguments: the reader checks sorts.

use super::{Gives, Op, Sort, Sorts};
use crate::number::Rational;
use hashbrown::HashTable;
use rustc_hash::{FxHashMap, FxHasher};
use smallvec::SmallVec;
use std::hash::{Hash, Hasher};

/// A term. Its arguments have smaller indices than it has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Term(u32);

impl Term {
    pub const TRUE: Term = Term(0);
    pub const FALSE: Term = Term(1);

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub fn from_index(index: usize) -> Term {
        Term(index as u32)
    }
}

/// A declared constant or function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Symbol(u32);

impl Symbol {
    /// Stands for every symbol in the table of operators.
    pub(super) const ANY: Symbol = Symbol(0);
}

#[derive(Clone)]
pub struct SymbolInfo {
    pub name: Box<[u8]>,
    /// How a certificate names the symbol.
    pub position: u32,
    pub domain: Box<[Sort]>,
    pub range: Sort,
}

#[derive(Clone, Copy)]
struct Node {
    op: Op,
    sort: Sort,
    first_arg: u32,
    arity: u32,
    /// An index into `constants`, or `VARIABLE`.
    constant: u32,
    is_choice_of_constants: bool,
}

const VARIABLE: u32 = u32::MAX;

#[derive(Clone)]
pub struct Terms {
    pub sorts: Sorts,
    /// The names of a modal problem's relations, where they are wanted for printing.
    pub relations: Vec<String>,
    nodes: Vec<Node>,
    args: Vec<Term>,
    /// Each term with its hash, so that growing the table touches no node.
    table: HashTable<(u32, Term)>,
    constants: Vec<Rational>,
    numbers: FxHashMap<(Rational, Sort), Term>,
    symbols: Vec<SymbolInfo>,
}

impl Default for Terms {
    fn default() -> Terms {
        let mut terms = Terms {
            sorts: Sorts::default(),
            relations: Vec::new(),
            nodes: Vec::new(),
            args: Vec::new(),
            table: HashTable::new(),
            constants: Vec::new(),
            numbers: FxHashMap::default(),
            symbols: Vec::new(),
        };
        terms.app(Op::True, &[]);
        terms.app(Op::False, &[]);
        terms
    }
}

impl Terms {
    /// The most bits in a numerator or denominator. An operator on constants whose value would
    /// be longer is not constant, and the reader refuses it.
    pub const MAX_NUMBER_BITS: u64 = 1 << 20;

    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    #[inline]
    pub fn op(&self, term: Term) -> Op {
        self.nodes[term.index()].op
    }

    #[inline]
    pub fn sort(&self, term: Term) -> Sort {
        self.nodes[term.index()].sort
    }

    #[inline]
    pub fn args(&self, term: Term) -> &[Term] {
        let node = &self.nodes[term.index()];
        &self.args[node.first_arg as usize..][..node.arity as usize]
    }

    #[inline]
    pub fn arg(&self, term: Term, index: usize) -> Term {
        self.args(term)[index]
    }

    /// The value of a term that the certificate format calls constant.
    #[inline]
    pub fn constant(&self, term: Term) -> Option<&Rational> {
        self.constants.get(self.nodes[term.index()].constant as usize)
    }

    /// Whether this is an `ite` whose branches are numeric constants, or more such `ite` terms.
    #[inline]
    pub fn is_choice_of_constants(&self, term: Term) -> bool {
        self.nodes[term.index()].is_choice_of_constants
    }

    pub fn declare(&mut self, info: SymbolInfo) -> Symbol {
        self.symbols.push(info);
        Symbol(self.symbols.len() as u32 - 1)
    }

    /// Every symbol declared so far, in scope or not.
    pub fn symbols(&self) -> impl Iterator<Item = Symbol> {
        (0..self.symbols.len() as u32).map(Symbol)
    }

    /// A new `Bool` constant, for the languages that have no declarations.
    pub fn proposition(&mut self, name: &[u8], position: u32) -> Term {
        let info =
            SymbolInfo { name: name.into(), position, domain: Box::default(), range: Sort::BOOL };
        let symbol = self.declare(info);
        self.app(Op::Symbol(symbol), &[])
    }

    pub fn symbol(&self, symbol: Symbol) -> &SymbolInfo {
        &self.symbols[symbol.0 as usize]
    }

    pub fn number(&mut self, value: Rational, sort: Sort) -> Term {
        let key = (value, sort);
        if let Some(&term) = self.numbers.get(&key) {
            return term;
        }
        let constant = self.constants.len() as u32;
        self.constants.push(key.0.clone());
        let term = self.push(Op::Number(constant), sort, &[], constant);
        self.numbers.insert(key, term);
        term
    }

    /// A term that is different from all others, for a parameter of a definition.
    pub fn parameter(&mut self, index: u32, sort: Sort) -> Term {
        self.push(Op::Parameter(index), sort, &[], VARIABLE)
    }

    /// The `Real` term that a numeric term stands for: the format's one coercion.
    pub fn coerce_to_real(&mut self, term: Term) -> Term {
        match self.op(term) {
            _ if self.sort(term) != Sort::INT => term,
            Op::Number(index) => self.number(self.constants[index as usize].clone(), Sort::REAL),
            _ => self.app(Op::ToReal, &[term]),
        }
    }

    /// The application of any operator but a number or a parameter. A `Not` may hold any literal:
    /// it is replaced by that of the argument.
    pub fn app(&mut self, op: Op, args: &[Term]) -> Term {
        let op = if let Op::Not(_) = op { Op::Not(self.prop(args[0])) } else { op };
        let hash = hash(op, args);
        if let Some(term) = self.find_hashed(hash, op, args) {
            return term;
        }
        let constant = self.fold(op, args).map_or(VARIABLE, |value| {
            self.constants.push(value);
            self.constants.len() as u32 - 1
        });
        let term = self.push(op, self.result_sort(op, args), args, constant);
        self.table.insert_unique(spread(hash), (hash, term), |&(hash, _)| spread(hash));
        term
    }

    #[inline]
    fn find_hashed(&self, hash: u32, op: Op, args: &[Term]) -> Option<Term> {
        let same = |&(other, term): &(u32, Term)| {
            other == hash && self.op(term) == op && self.args(term) == args
        };
        self.table.find(spread(hash), same).map(|&(_, term)| term)
    }

    fn push(&mut self, op: Op, sort: Sort, args: &[Term], constant: u32) -> Term {
        let (first_arg, arity) = (self.args.len() as u32, args.len() as u32);
        self.args.extend_from_slice(args);
        let is_finite =
            |&term: &Term| self.constant(term).is_some() || self.is_choice_of_constants(term);
        let is_choice_of_constants = op == Op::Ite && args[1..].iter().all(is_finite);
        self.nodes.push(Node { op, sort, first_arg, arity, constant, is_choice_of_constants });
        Term(self.nodes.len() as u32 - 1)
    }

    fn fold(&self, op: Op, args: &[Term]) -> Option<Rational> {
        if !op.is_arithmetic() {
            return None;
        }
        let values: Option<SmallVec<[&Rational; 4]>> =
            args.iter().map(|&arg| self.constant(arg)).collect();
        op.fold(&values?, Self::MAX_NUMBER_BITS)
    }

    fn result_sort(&self, op: Op, args: &[Term]) -> Sort {
        let array = || self.sorts.array(self.sort(args[0])).expect("the argument is an array");
        match (op.signature().gives, op) {
            (Gives::Always(sort), _) => sort,
            (Gives::SortOf(index), _) => self.sort(args[usize::from(index)]),
            (Gives::Index, _) => array().0,
            (Gives::Element, _) => array().1,
            (Gives::Own, Op::Symbol(symbol)) => self.symbol(symbol).range,
            (Gives::Own, Op::ConstArray(sort)) => sort,
            (Gives::Own, _) => unreachable!("a number or a parameter is made with its sort"),
        }
    }
}

#[inline]
fn hash(op: Op, args: &[Term]) -> u32 {
    let mut hasher = FxHasher::default();
    op.hash(&mut hasher);
    args.iter().for_each(|arg| hasher.write_u32(arg.0));
    hasher.finish() as u32
}

/// The table reads both ends of a 64-bit hash.
#[inline]
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
