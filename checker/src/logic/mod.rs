//! What problems and certificates speak of: numbers, sorts, terms, literals and assertions.

mod number;
mod operators;
mod problem;
mod sorts;
mod substitution;
mod terms;
mod typing;

pub use number::Number;
pub use operators::{Op, Theory};
pub use problem::{Assertion, Format, Level, Problem};
pub use sorts::{Constructor, Sort, Sorts, THEORY_SORTS};
pub use substitution::Substitution;
pub use terms::{Literal, Term, Terms, Visit};
pub use typing::ILL_SORTED;

/// Makes a term that is written as in SMT-LIB: `term!(terms, (Not (Equal a b)))`. An operator or an
/// argument that is not a plain name goes in square brackets. A failure returns from the caller.
macro_rules! term {
    ($terms:expr, ($op:tt $($arg:tt)*)) => {{
        let args = [$(term!($terms, $arg)),*];
        $terms.make(term!($terms, $op), &args)?
    }};
    ($terms:expr, [$value:expr]) => { $value };
    ($terms:expr, $value:ident) => { $value };
}
pub(crate) use term;
