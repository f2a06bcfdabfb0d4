//! The table of operators. The reader, the printer and the store all work from it.

use super::{BvOp, Prop, Sort, Symbol, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Symbol(Symbol),
    /// A number, told apart by an index of the store's own. `Terms::constant` gives its value.
    Number(u32),
    /// The parameter of a definition's body. It never reaches the search.
    Parameter(u32),
    /// An element of a declared sort in the last model. Only a request for values holds one.
    Element(u32, Sort),
    True,
    False,
    /// Holds the literal of its argument, so that a tower of negations is read in one step.
    Not(Prop),
    And,
    Or,
    Implies,
    Xor,
    Equal,
    Distinct,
    Ite,
    Add,
    Sub,
    Mul,
    Divide,
    Div,
    Mod,
    Rem,
    Abs,
    Le,
    Lt,
    Ge,
    Gt,
    ToReal,
    ToInt,
    IsInt,
    /// Holds the divisor, an `Int` number.
    Divisible(Term),
    Select,
    Store,
    /// Holds the array sort.
    ConstArray(Sort),
    Diff,
    /// The modal box of a relation.
    Box(u32),
    Bv(BvOp),
    /// A datatype, and the index of one of its constructors.
    Constructor(Sort, u32),
    /// The indices of a constructor and of one of its fields, in the datatype of the argument.
    Selector(u32, u32),
    Tester(u32),
    /// A bound variable, told apart by an index of the store's own. See `Terms::as_variable`.
    Variable(u32),
    /// Its arguments are the variables and then the body.
    Forall,
    /// The value of this variable at which the body of the argument, a `Forall`, is false, if any is.
    Witness(u32),
}

/// A row of the table.
pub struct Signature {
    /// The name in SMT-LIB, or the kind of operator if its name is not fixed.
    pub name: &'static str,
    pub spelling: Spelling,
    pub arity: Arity,
    pub takes: Takes,
    pub gives: Gives,
}

/// How a script writes an operator.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Spelling {
    /// By a name that no script can declare.
    Core,
    /// By a name that a script's own declaration hides.
    Plain,
    /// As `(_ name ...)`, with this many indices.
    Indexed(u8),
    /// By syntax of its own, or not at all.
    Special,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Arity {
    Exactly(u8),
    AtLeast(u8),
    /// Two. A script may give this many or more, which are nested to the left.
    Nested(u8),
    /// As many as the declaration says.
    Declared,
}

/// The sorts of the arguments.
#[derive(Clone, Copy)]
pub enum Takes {
    Nothing,
    All(Sort),
    /// All of one sort.
    Alike,
    /// All `Int` or all `Real`.
    Numbers,
    /// A condition, then two of one sort.
    Branches,
    /// An array, then its index, then its element.
    Access,
    /// Arrays of one sort.
    Arrays,
    /// Bit-vectors of any widths.
    Words,
    EqualWords,
    /// What the operator's own fields say.
    Fields,
}

/// The sort of the result.
#[derive(Clone, Copy)]
pub enum Gives {
    Always(Sort),
    SortOf(u8),
    /// The index or element sort of the first argument.
    Index,
    Element,
    /// What the operator's own fields say.
    Own,
}

/// Each row is a variant, with any value for its fields, and then the fields of its `Signature`.
/// The variant after `+` holds operators that have a table of their own.
macro_rules! table {
    ($type:ident $(+ $group:ident)? { $(
        $variant:ident $(($($field:expr),*))?
            = $name:literal, $spelling:expr, $arity:expr, $takes:expr => $gives:expr;
    )* }) => {
        impl $type {
            /// One operator for each row.
            pub(super) const ROWS: &[$type] = &[$($type::$variant $(($($field),*))?,)*];

            #[inline]
            pub fn signature(self) -> &'static $crate::terms::operators::Signature {
                use $crate::terms::operators::{Arity::*, Gives::*, Signature, Spelling::*, Takes::*};
                match self {
                    $($type::$group(op) => op.signature(),)?
                    $($type::$variant { .. } => &const { Signature {
                        name: $name, spelling: $spelling, arity: $arity, takes: $takes, gives: $gives,
                    } },)*
                }
            }
        }
    };
}
pub(super) use table;

pub(super) const BOOL: Sort = Sort::BOOL;
pub(super) const INT: Sort = Sort::INT;
const REAL: Sort = Sort::REAL;

table! { Op + Bv {
    Symbol(Symbol::ANY) = "symbol",    Special,    Declared,   Fields    => Own;
    Number(0)           = "number",    Special,    Exactly(0), Nothing   => Own;
    Parameter(0)        = "parameter", Special,    Exactly(0), Nothing   => Own;
    Element(0, BOOL)    = "element",   Special,    Exactly(0), Nothing   => Own;
    True                = "true",      Special,    Exactly(0), Nothing   => Always(BOOL);
    False               = "false",     Special,    Exactly(0), Nothing   => Always(BOOL);
    Not(Prop::TRUE)     = "not",       Core,       Exactly(1), All(BOOL) => Always(BOOL);
    And                 = "and",       Core,       AtLeast(0), All(BOOL) => Always(BOOL);
    Or                  = "or",        Core,       AtLeast(0), All(BOOL) => Always(BOOL);
    Implies             = "=>",        Core,       AtLeast(2), All(BOOL) => Always(BOOL);
    Xor                 = "xor",       Core,       Nested(2),  All(BOOL) => Always(BOOL);
    Equal               = "=",         Core,       AtLeast(2), Alike     => Always(BOOL);
    Distinct            = "distinct",  Core,       AtLeast(2), Alike     => Always(BOOL);
    Ite                 = "ite",       Core,       Exactly(3), Branches  => SortOf(1);
    Add                 = "+",         Plain,      AtLeast(1), Numbers   => SortOf(0);
    Sub                 = "-",         Plain,      AtLeast(1), Numbers   => SortOf(0);
    Mul                 = "*",         Plain,      AtLeast(1), Numbers   => SortOf(0);
    Divide              = "/",         Plain,      Nested(2),  All(REAL) => Always(REAL);
    Div                 = "div",       Plain,      Nested(2),  All(INT)  => Always(INT);
    Mod                 = "mod",       Plain,      Exactly(2), All(INT)  => Always(INT);
    Rem                 = "rem",       Plain,      Exactly(2), All(INT)  => Always(INT);
    Abs                 = "abs",       Plain,      Exactly(1), Numbers   => SortOf(0);
    Le                  = "<=",        Plain,      AtLeast(2), Numbers   => Always(BOOL);
    Lt                  = "<",         Plain,      AtLeast(2), Numbers   => Always(BOOL);
    Ge                  = ">=",        Plain,      AtLeast(2), Numbers   => Always(BOOL);
    Gt                  = ">",         Plain,      AtLeast(2), Numbers   => Always(BOOL);
    ToReal              = "to_real",   Plain,      Exactly(1), Numbers   => Always(REAL);
    ToInt               = "to_int",    Plain,      Exactly(1), All(REAL) => Always(INT);
    IsInt               = "is_int",    Plain,      Exactly(1), All(REAL) => Always(BOOL);
    Divisible(Term::TRUE) = "divisible", Indexed(1), Exactly(1), All(INT) => Always(BOOL);
    Select              = "select",    Plain,      Exactly(2), Access    => Element;
    Store               = "store",     Plain,      Exactly(3), Access    => SortOf(0);
    ConstArray(BOOL)    = "const",     Special,    Exactly(1), Fields    => Own;
    Diff                = "diff",      Special,    Exactly(2), Arrays    => Index;
    Box(0)              = "box",       Special,    Exactly(1), All(BOOL) => Always(BOOL);
    Constructor(BOOL, 0) = "constructor", Special, Declared,   Fields    => Own;
    Selector(0, 0)      = "selector",  Special,    Exactly(1), Fields    => Own;
    Tester(0)           = "is",        Indexed(1), Exactly(1), Fields    => Always(BOOL);
    Variable(0)         = "variable",  Special,    Exactly(0), Nothing   => Own;
    Forall              = "forall",    Special,    AtLeast(2), Fields    => Always(BOOL);
    Witness(0)          = "witness",   Special,    Exactly(1), Fields    => Own;
} }

impl Op {
    /// One operator for each row of every table.
    pub fn rows() -> impl Iterator<Item = Op> {
        Op::ROWS.iter().copied().chain(BvOp::ROWS.iter().copied().map(Op::Bv))
    }

    pub fn name(self) -> &'static str {
        self.signature().name
    }
}
