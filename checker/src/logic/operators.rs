//! The one table of operators: each with its theory, its name or its indices, and its sort rule.

use crate::prelude::*;
use std::ops::RangeBounds;

/// In each theory, the operators before the `;` have a name in scripts and no indices. A rule gives
/// the result's sort from the arguments `$a`, or fails.
macro_rules! operators {
    ($a:ident; $($theory:ident {
        $($plain:ident $name:literal => $plain_rule:expr,)*;
        $($other:ident $(($($index:ident: $type:ty),*))? => $rule:expr,)*
    })*) => {
        /// Numbers are held as ids for `Terms::number`.
        #[derive(Clone, Copy, PartialEq, Eq, Hash)]
        pub enum Op { $($($plain,)* $($other $(($($type),*))?,)*)* }

        #[derive(Clone, Copy, PartialEq, Eq)]
        pub enum Theory { $($theory),* }

        impl Op {
            pub fn named(name: &[u8]) -> Option<Op> {
                match name { $($($name => Some(Op::$plain),)*)* _ => None }
            }

            pub fn plain(written: &sworn_format::Op) -> Option<Op> {
                match written { $($(sworn_format::Op::$plain => Some(Op::$plain),)*)* _ => None }
            }

            pub fn theory(self) -> Theory {
                match self { $($(Op::$plain)|* $(| Op::$other { .. })* => Theory::$theory,)* }
            }

            pub(super) fn result_sort(self, $a: &mut Arguments) -> Result<Sort> {
                match self {
                    $($(Op::$plain => $plain_rule,)* $(Op::$other $(($($index),*))? => $rule,)*)*
                }
            }
        }
    };
}

const BOOL: Sort = Sort::BOOL;
const INT: Sort = Sort::INT;
const REAL: Sort = Sort::REAL;

operators! { a;
    Core {
        True b"true" => a.are(&[], BOOL),
        False b"false" => a.are(&[], BOOL),
        Not b"not" => a.are(&[BOOL], BOOL),
        And b"and" => a.all(0.., BOOL, BOOL),
        Or b"or" => a.all(0.., BOOL, BOOL),
        Implies b"=>" => a.all(2.., BOOL, BOOL),
        Xor b"xor" => a.are(&[BOOL, BOOL], BOOL),
        Equal b"=" => a.all(2.., a.first, BOOL),
        Distinct b"distinct" => a.all(2.., a.first, BOOL),
        Ite b"ite" => a.are(&[BOOL, a.last, a.last], a.last),
        ;
        Symbol(position: u32) => a.terms.signature(position).and_then(|(all, to)| a.are(all, to)),
        // A definition: its parameters, then its body. Neither operator reaches an assertion.
        Lambda => Ok(a.last),
        Parameter(_index: u32, sort: Sort) => a.are(&[], sort),
        // An element of a declared sort. Only the evaluation of a model meets one.
        Element(sort: Sort, _index: u32) => a.are(&[], sort),
    }
    Arithmetic {
        Add b"+" => a.numbers(1.., a.first),
        Sub b"-" => a.numbers(1.., a.first),
        Mul b"*" => a.numbers(1.., a.first),
        Divide b"/" => a.are(&[REAL, REAL], REAL),
        Div b"div" => a.are(&[INT, INT], INT),
        Mod b"mod" => a.are(&[INT, INT], INT),
        Rem b"rem" => a.are(&[INT, INT], INT),
        Abs b"abs" => a.numbers(1..=1, a.first),
        Le b"<=" => a.numbers(2.., BOOL),
        Lt b"<" => a.numbers(2.., BOOL),
        Ge b">=" => a.numbers(2.., BOOL),
        Gt b">" => a.numbers(2.., BOOL),
        ToReal b"to_real" => a.numbers(1..=1, REAL),
        ToInt b"to_int" => a.are(&[REAL], INT),
        IsInt b"is_int" => a.are(&[REAL], BOOL),
        ;
        Int(_number: u32) => a.are(&[], INT),
        Real(_number: u32) => a.are(&[], REAL),
        Divisible(_number: u32) => a.are(&[INT], BOOL),
    }
    Arrays {
        Select b"select" => a.array(a.first).and_then(|(i, e)| a.are(&[a.first, i], e)),
        Store b"store" => a.array(a.first).and_then(|(i, e)| a.are(&[a.first, i, e], a.first)),
        ;
        ConstArray(sort: Sort) => a.are(&[a.array(sort)?.1], sort),
        Diff => a.are(&[a.first, a.first], a.array(a.first)?.0),
    }
    BitVectors {
        Concat b"concat" => a.concat(),
        BvNot b"bvnot" => a.words(1, a.first),
        BvNeg b"bvneg" => a.words(1, a.first),
        BvAnd b"bvand" => a.words(2, a.first),
        BvOr b"bvor" => a.words(2, a.first),
        BvXor b"bvxor" => a.words(2, a.first),
        BvAdd b"bvadd" => a.words(2, a.first),
        BvSub b"bvsub" => a.words(2, a.first),
        BvMul b"bvmul" => a.words(2, a.first),
        BvUdiv b"bvudiv" => a.words(2, a.first),
        BvUrem b"bvurem" => a.words(2, a.first),
        BvShl b"bvshl" => a.words(2, a.first),
        BvLshr b"bvlshr" => a.words(2, a.first),
        BvAshr b"bvashr" => a.words(2, a.first),
        BvUlt b"bvult" => a.words(2, BOOL),
        BvSlt b"bvslt" => a.words(2, BOOL),
        UbvToInt b"ubv_to_int" => a.words(1, INT),
        ;
        Word(sort: Sort, _number: u32) => a.are(&[], sort),
        Extract(high: u32, low: u32) => a.extract(high, low),
        Repeat(count: u32) => a.repeat(count),
        IntToBv(width: u32) => a.terms.sorts.word(width).and_then(|sort| a.are(&[INT], sort)),
        Bit(index: u32) => a.has_bit(index).and(Ok(BOOL)),
        Opaque => if a.first == BOOL { a.are(&[BOOL], BOOL) } else { a.words(1, a.first) },
        Gate(_table: u8) => a.all(2..=3, BOOL, BOOL),
    }
    Datatypes {
        ;
        Construct(sort: Sort, index: u32) => a.construct(sort, index),
        Selector(constructor: u32, field: u32) => a.selector(constructor, field),
        Tester(constructor: u32) => a.tester(constructor),
    }
    Quantifiers {
        ;
        Variable(_id: u32, sort: Sort) => a.are(&[], sort),
        Forall => a.forall(),
        Witness(index: u32) => a.witness(index),
    }
    Modal {
        ;
        Box(_relation: u32) => a.are(&[BOOL], BOOL),
    }
}

pub const ILL_SORTED: &str = "an operator has the wrong number or sorts of arguments";

/// What the sort rules are written in. Nothing is coerced.
pub struct Arguments<'a> {
    terms: &'a mut Terms,
    args: &'a [Term],
    /// With no arguments these two are `Bool`, and the count or the sort is then found wrong.
    first: Sort,
    last: Sort,
}

impl<'a> Arguments<'a> {
    pub fn new(terms: &'a mut Terms, args: &'a [Term]) -> Self {
        let sort = |arg: Option<&Term>| arg.map_or(Sort::BOOL, |&arg| terms.sort(arg));
        Arguments { first: sort(args.first()), last: sort(args.last()), terms, args }
    }

    /// `result`, if the arguments have exactly these sorts.
    fn are(&self, expected: &[Sort], result: Sort) -> Result<Sort> {
        let sorts = self.args.iter().map(|&arg| self.terms.sort(arg));
        require(sorts.eq(expected.iter().copied()), ILL_SORTED).and(Ok(result))
    }

    /// `result`, if there are that many arguments and all have `sort`.
    fn all(&self, count: impl RangeBounds<usize>, sort: Sort, result: Sort) -> Result<Sort> {
        let are_alike = self.args.iter().all(|&arg| self.terms.sort(arg) == sort);
        require(count.contains(&self.args.len()) && are_alike, ILL_SORTED).and(Ok(result))
    }

    fn numbers(&self, count: impl RangeBounds<usize>, result: Sort) -> Result<Sort> {
        require(self.first.is_numeric(), ILL_SORTED)?;
        self.all(count, self.first, result)
    }

    fn array(&self, sort: Sort) -> Result<(Sort, Sort)> {
        self.terms.sorts.array(sort).ok_or(ILL_SORTED)
    }

    fn words(&self, count: usize, result: Sort) -> Result<Sort> {
        self.width(self.first)?;
        self.all(count..=count, self.first, result)
    }

    fn width(&self, sort: Sort) -> Result<u32> {
        self.terms.sorts.width(sort).ok_or(ILL_SORTED)
    }

    fn has_bit(&self, index: u32) -> Result<()> {
        require(self.args.len() == 1 && index < self.width(self.first)?, ILL_SORTED)
    }

    fn concat(&mut self) -> Result<Sort> {
        require(self.args.len() == 2, ILL_SORTED)?;
        let width = self.width(self.first)? + self.width(self.last)?;
        self.terms.sorts.word(width)
    }

    fn extract(&mut self, high: u32, low: u32) -> Result<Sort> {
        self.has_bit(high)?;
        self.terms.sorts.word(high.checked_sub(low).ok_or(ILL_SORTED)? + 1)
    }

    fn repeat(&mut self, count: u32) -> Result<Sort> {
        self.has_bit(0)?;
        let width = self.width(self.first)?.saturating_mul(count);
        self.terms.sorts.word(width)
    }

    fn construct(&mut self, sort: Sort, index: u32) -> Result<Sort> {
        let fields = self.terms.sorts.fields(sort, index)?;
        self.are(&fields, sort)
    }

    fn selector(&mut self, constructor: u32, field: u32) -> Result<Sort> {
        let fields = self.terms.sorts.fields(self.first, constructor)?;
        self.are(&[self.first], *fields.get(field as usize).ok_or(ILL_SORTED)?)
    }

    fn tester(&mut self, constructor: u32) -> Result<Sort> {
        self.terms.sorts.fields(self.first, constructor)?;
        self.are(&[self.first], Sort::BOOL)
    }

    fn forall(&self) -> Result<Sort> {
        require(self.args.len() >= 2 && self.last == Sort::BOOL, ILL_SORTED)?;
        let mut bound = FxHashSet::default();
        for &variable in &self.args[..self.args.len() - 1] {
            let is_variable = matches!(self.terms.op(variable), Op::Variable(..));
            require(is_variable && bound.insert(variable), "`forall` needs different variables")?;
        }
        Ok(Sort::BOOL)
    }

    fn witness(&self, index: u32) -> Result<Sort> {
        let &[quantifier] = self.args else { return Err(ILL_SORTED) };
        let (variables, _) = self.terms.closed_forall(quantifier)?;
        Ok(self.terms.sort(*variables.get(index as usize).ok_or(ILL_SORTED)?))
    }
}
