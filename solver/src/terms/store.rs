//! The store of terms and symbols. Callers pass well-sorted arguments: the reader checks sorts.

use super::binders::Binders;
use super::{BvOp, Gives, Op, Sort, Sorts};
use crate::number::{Rational, Word};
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

/// Kinds of subterm, each of which a term knows whether it holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Holds(u8);

impl Holds {
    pub const FREE_VARIABLE: Holds = Holds(1);
    /// A `Forall`, other than as the argument of a `Witness`.
    pub const QUANTIFIER: Holds = Holds(2);
    pub const WITNESS: Holds = Holds(4);
    /// A term that `Terms::is_nonlinear`, other than within a `Witness`.
    pub const NONLINEAR: Holds = Holds(8);
    pub const PARAMETER: Holds = Holds(16);
    pub const ELEMENT: Holds = Holds(32);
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
    holds: Holds,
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
    words: Vec<Word>,
    word_terms: FxHashMap<Word, Term>,
    symbols: Vec<SymbolInfo>,
    pub(super) binders: Binders,
    /// What any term holds.
    held: Holds,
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
            words: Vec::new(),
            word_terms: FxHashMap::default(),
            symbols: Vec::new(),
            binders: Binders::default(),
            held: Holds(0),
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

    /// A store with no terms, which takes over the sorts.
    pub(super) fn take_sorts(&mut self) -> Terms {
        Terms { sorts: std::mem::take(&mut self.sorts), ..Terms::default() }
    }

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

    /// The value of a bit-vector constant. No operator on constants is one.
    #[inline]
    pub fn word(&self, term: Term) -> Option<&Word> {
        let Op::Bv(BvOp::Constant(index)) = self.op(term) else { return None };
        Some(&self.words[index as usize])
    }

    /// Whether `term` or one of its subterms is of this kind.
    #[inline]
    pub fn holds(&self, term: Term, kind: Holds) -> bool {
        self.nodes[term.index()].holds.0 & kind.0 != 0
    }

    /// Whether any term so far is of this kind.
    pub fn any_holds(&self, kind: Holds) -> bool {
        self.held.0 & kind.0 != 0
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

    pub fn word_constant(&mut self, word: Word) -> Term {
        if let Some(&term) = self.word_terms.get(&word) {
            return term;
        }
        let sort = self.sorts.bit_vec(word.width());
        let term = self.leaf(Op::Bv(BvOp::Constant(self.words.len() as u32)), sort);
        self.words.push(word.clone());
        self.word_terms.insert(word, term);
        term
    }

    /// A term that is different from all others, for a parameter of a definition.
    pub fn parameter(&mut self, index: u32, sort: Sort) -> Term {
        self.leaf(Op::Parameter(index), sort)
    }

    /// A new term with no arguments, which its caller must keep unique.
    pub(super) fn leaf(&mut self, op: Op, sort: Sort) -> Term {
        self.push(op, sort, &[], VARIABLE)
    }

    /// The `Real` term that a numeric term stands for: the format's one coercion.
    pub fn coerce_to_real(&mut self, term: Term) -> Term {
        match self.op(term) {
            _ if self.sort(term) != Sort::INT => term,
            Op::Number(index) => self.number(self.constants[index as usize].clone(), Sort::REAL),
            _ => self.app(Op::ToReal, &[term]),
        }
    }

    /// The application of any operator but a number, a word, a parameter or a variable. A `Not` may
    /// hold any literal: it is replaced by that of the argument.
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
        let sort = self.result_sort(op, args);
        let term = self.push(op, sort, args, constant);
        self.table.insert_unique(spread(hash), (hash, term), |&(hash, _)| spread(hash));
        term
    }

    /// A new application that no later call finds, for a caller that has a table of its own.
    pub fn push_unique(&mut self, op: Op, args: &[Term]) -> Term {
        let sort = self.result_sort(op, args);
        self.push(op, sort, args, VARIABLE)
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
        let holds = Holds(args.iter().fold(0, |all, arg| all | self.nodes[arg.index()].holds.0));
        self.nodes.push(Node {
            op,
            sort,
            first_arg,
            arity,
            constant,
            is_choice_of_constants,
            holds,
        });
        let term = Term(self.nodes.len() as u32 - 1);
        self.nodes[term.index()].holds.0 = match op {
            Op::Variable(_) => Holds::FREE_VARIABLE.0,
            Op::Parameter(_) => Holds::PARAMETER.0,
            Op::Element(..) => Holds::ELEMENT.0,
            Op::Witness(_) => Holds::WITNESS.0,
            Op::Forall if self.note_free_variables(term) => holds.0 | Holds::QUANTIFIER.0,
            Op::Forall => holds.0 & !Holds::FREE_VARIABLE.0 | Holds::QUANTIFIER.0,
            _ if self.is_nonlinear(term) => holds.0 | Holds::NONLINEAR.0,
            _ => return term,
        };
        self.held.0 |= self.nodes[term.index()].holds.0;
        term
    }

    fn fold(&self, op: Op, args: &[Term]) -> Option<Rational> {
        if !op.is_arithmetic() {
            return None;
        }
        let values: Option<SmallVec<[&Rational; 4]>> =
            args.iter().map(|&arg| self.constant(arg)).collect();
        op.fold(&values?, Self::MAX_NUMBER_BITS)
    }

    fn result_sort(&mut self, op: Op, args: &[Term]) -> Sort {
        let array = || self.sorts.array(self.sort(args[0])).expect("the argument is an array");
        match (op.signature().gives, op) {
            (Gives::Always(sort), _) => sort,
            (Gives::SortOf(index), _) => self.sort(args[usize::from(index)]),
            (Gives::Index, _) => array().0,
            (Gives::Element, _) => array().1,
            (Gives::Own, Op::Symbol(symbol)) => self.symbol(symbol).range,
            (Gives::Own, Op::ConstArray(sort) | Op::Element(_, sort)) => sort,
            (Gives::Own, Op::Constructor(sort, _)) => sort,
            (Gives::Own, Op::Selector(constructor, field)) => {
                self.sorts.fields(self.sort(args[0]), constructor)[field as usize].sort
            }
            (Gives::Own, Op::Witness(index)) => self.sort(self.arg(args[0], index as usize)),
            (Gives::Own, Op::Bv(op)) => {
                let width = self.result_width(op, args).expect("the table says that it has one");
                self.sorts.bit_vec(width as u32)
            }
            (Gives::Own, _) => unreachable!("any other is made with its sort"),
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
