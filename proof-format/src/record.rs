//! The records. A variant's index is its tag in the bytes, so new variants go last.

use crate::{Chain, Ids, Integer, Integers};
use serde::{Deserialize, Serialize};

/// One step of a certificate. A literal is twice a term slot, plus one if negated.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(bound(deserialize = "'de: 'a"))]
pub enum Record<'a> {
    /// The mandatory last record.
    End,
    /// Names a sort.
    Sort { slot: u32, sort: Sort },
    /// Names a term.
    Term { slot: u32, op: Op, args: Ids<'a> },
    /// The clause of the assertion at `position`.
    Assume { slot: u32, position: u32 },
    /// The clause that `axiom` states about `term`.
    Axiom { slot: u32, term: u32, axiom: Axiom },
    /// A clause that follows from its antecedents by unit propagation, in order.
    Resolve { slot: u32, clause: Chain<'a>, antecedents: Chain<'a> },
    /// A clause whose negated literals, times the multipliers, sum to a contradiction.
    Farkas { slot: u32, clause: Chain<'a>, multipliers: Integers<'a> },
    /// A clause that follows by equality reasoning; `steps` lists pairs of congruent terms.
    Congruence { slot: u32, clause: Chain<'a>, steps: Ids<'a> },
    /// Frees slots.
    Delete { clauses: Ids<'a>, terms: Ids<'a> },
    /// Answers a query with a clause over the listed tracked assertions and assumptions.
    Unsat { query: u32, clause: u32, tracked: Ids<'a>, assumptions: Ids<'a> },
    /// Answers a query with a model, given as a change to the last one.
    Sat { query: u32, model: Model },
    /// Leaves a query without an answer.
    Unknown { query: u32 },
    /// Breaks a symmetry: if `term` equals `member` or one of `others`, it equals `member`.
    Symmetry { slots: Ids<'a>, member: u32, others: Ids<'a>, term: u32 },
    /// Lifts a valid clause under a box.
    Necessitation { slot: u32, clause: Chain<'a>, premise: u32 },
    /// Answers a modal problem with a Kripke model whose root is the first world.
    Kripke { worlds: Vec<World> },
    /// A clause that holds once its first literal is bit-blasted, down to `leaves`.
    Blast { slot: u32, clause: Chain<'a>, leaves: Ids<'a> },
    /// A clause that follows from the truth table of the gate in its first literal.
    Gate { slot: u32, clause: Chain<'a> },
    /// A clause of equalities that, times the multipliers, cancel as polynomials over `leaves`.
    Ring { slot: u32, clause: Chain<'a>, multipliers: Integers<'a>, leaves: Ids<'a> },
    /// A clause that denies a cycle of equalities, each to a constructor that holds the next term.
    Acyclic { slot: u32, clause: Chain<'a> },
    /// The clause by which a quantifier implies its body at `terms`.
    Instance { slot: u32, quantifier: u32, terms: Ids<'a> },
}

impl Record<'_> {
    /// The record's name in `docs/proof-format.md`.
    pub fn name(&self) -> &'static str {
        match self {
            Record::End => "end",
            Record::Sort { .. } => "sort",
            Record::Term { .. } => "term",
            Record::Assume { .. } => "assume",
            Record::Axiom { .. } => "axiom",
            Record::Resolve { .. } => "resolve",
            Record::Farkas { .. } => "farkas",
            Record::Congruence { .. } => "congruence",
            Record::Delete { .. } => "delete",
            Record::Unsat { .. } => "unsat",
            Record::Sat { .. } => "sat",
            Record::Unknown { .. } => "unknown",
            Record::Symmetry { .. } => "symmetry",
            Record::Necessitation { .. } => "necessitation",
            Record::Kripke { .. } => "kripke",
            Record::Blast { .. } => "blast",
            Record::Gate { .. } => "gate",
            Record::Ring { .. } => "ring",
            Record::Acyclic { .. } => "acyclic",
            Record::Instance { .. } => "instance",
        }
    }
}

/// A sort, over the slots of earlier sorts.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Sort {
    Bool,
    Int,
    Real,
    Array { index: u32, element: u32 },
    Declared { position: u32, args: Vec<u32> },
    BitVec(u32),
    Datatype { position: u32, index: u32, args: Vec<u32> },
}

/// The operator of a term.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Op {
    /// The constant or function declared at this position.
    Symbol(u32),
    Int(Integer),
    /// Numerator and positive denominator.
    Real(Integer, Integer),
    True,
    False,
    Not,
    And,
    Or,
    Implies,
    Xor,
    Equal,
    Distinct,
    Ite,
    Add,
    /// Negation with one argument, subtraction with more.
    Sub,
    Mul,
    /// Real division, `/`.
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
    Divisible(Integer),
    Select,
    Store,
    /// The constant array of the array sort in this slot.
    ConstArray(u32),
    /// An index at which two arrays differ, if they do. Only proofs use it.
    Diff,
    /// The modal box of this relation.
    Box(u32),
    /// A bit-vector constant.
    Word {
        width: u32,
        value: Integer,
    },
    Concat,
    Extract {
        high: u32,
        low: u32,
    },
    Repeat(u32),
    BvNot,
    BvNeg,
    BvAnd,
    BvOr,
    BvXor,
    BvAdd,
    BvSub,
    BvMul,
    BvUdiv,
    BvUrem,
    BvShl,
    BvLshr,
    BvAshr,
    BvUlt,
    BvSlt,
    UbvToInt,
    IntToBv(u32),
    /// A bit of a word, counted from the least significant. Only proofs use it.
    Bit(u32),
    /// Its argument, hidden from bit-blasting. Only proofs use it.
    Opaque,
    /// The Boolean function with this truth table. Only proofs use it.
    Gate(u8),
    /// A constructor of the datatype in the slot `sort`.
    Constructor {
        sort: u32,
        index: u32,
    },
    Selector {
        constructor: u32,
        field: u32,
    },
    Tester(u32),
    /// A bound variable, of the sort in the slot `sort`.
    Variable {
        owner: u32,
        level: u32,
        sort: u32,
    },
    /// Its arguments are the variables and then the body.
    Forall,
    /// This variable's value in a counterexample to a quantifier. Only proofs use it.
    Witness(u32),
}

/// A clause that follows from the meaning of a term's operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Axiom {
    Truth,
    Part(u32),
    Whole,
    DistinctPair(u32, u32),
    /// The values of the two arguments.
    Parity(bool, bool),
    /// The value of the condition, and of the branch that it selects.
    IteValue(bool, bool),
    /// The value of the condition.
    IteBranch(bool),
    Trichotomy,
    Definition,
    Lower,
    Upper,
    ReadWritten,
    ReadOther,
    ReadConstant,
    Extensionality,
    Evaluate,
    Field(u32),
    Test(u32),
    Rebuild,
    Exhaustion,
    Witness,
    /// Whether each of the two factors is positive, or else negative.
    Sign(bool, bool),
}

/// Changes to the current model. Interpretations refer to `values` by index.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Model {
    /// Pairs of a declared sort's slot and its number of elements.
    pub sizes: Vec<(u32, u32)>,
    pub values: Vec<Value>,
    pub interpretations: Vec<Interpretation>,
}

/// A value. An array or a constructor refers to earlier values by index.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Value {
    /// A truth value.
    Bool(bool),
    /// Numerator and positive denominator.
    Number(Integer, Integer),
    /// An element of a declared sort, counted from zero.
    Element(u32),
    /// Pairs of index and element, and the element everywhere else.
    Array { entries: Vec<(u32, u32)>, default: u32 },
    /// A bit-vector, as an unsigned number.
    Word(Integer),
    /// The index of a constructor, and its fields.
    Constructed { constructor: u32, fields: Vec<u32> },
}

/// A function as a finite table. A constant has only a default.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Interpretation {
    pub subject: Subject,
    /// The rows one after another, each its arguments and then its result.
    pub table: Vec<u32>,
    pub default: u32,
}

/// What a model interprets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Subject {
    /// The constant or function declared at this position.
    Symbol(u32),
    /// `/` by zero, as a function of the dividend.
    DivideByZero,
    /// `div` by zero.
    DivByZero,
    /// `mod` by zero.
    ModByZero,
    /// A selector of the datatype in the slot `sort`, on the values of its other constructors.
    Selector { sort: u32, constructor: u32, field: u32 },
}

/// A world of a Kripke model.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct World {
    /// The propositions that hold here.
    pub holds: Vec<u32>,
    /// Pairs of a relation and the index of a successor.
    pub edges: Vec<(u32, u32)>,
}
