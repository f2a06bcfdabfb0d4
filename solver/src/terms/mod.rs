//! The hash-consed graph of terms, shaped exactly as `docs/proof-format.md` says a checker reads
//! them. Nothing here simplifies: later stages change what a term maps to, not the term.

mod binders;
mod collect;
mod constants;
mod datatypes;
mod linear;
mod operators;
mod print;
mod prop;
mod sorts;
mod store;
mod table;
mod words;
mod written;

pub use binders::{Hints, Variable};
pub use collect::Collector;
pub use datatypes::{Constructor, Field};
pub use linear::{Lineariser, Polynomial};
pub use operators::{Arity, Gives, Op, Spelling, Takes};
pub use print::Text;
pub use prop::Prop;
pub use sorts::{Sort, SortKind, Sorts};
pub use store::{Holds, Symbol, SymbolInfo, Term, Terms};
pub use table::TermTable;
pub use words::BvOp;
