//! What problems and certificates speak of: numbers, sorts, terms, literals and assertions.

pub mod arithmetic;
mod number;
mod operators;
mod problem;
mod sorts;
mod terms;
mod typing;

pub use number::Number;
pub use operators::Op;
pub use problem::{Assertion, Format, Level, Problem};
pub use sorts::{Constructor, Sort, Sorts, THEORY_SORTS};
pub use terms::{Literal, Term, Terms};
