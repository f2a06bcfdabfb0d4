//! What problems and certificates speak of: numbers, sorts, terms, literals and assertions.

mod number;
mod operators;
mod problem;
mod sorts;
mod substitution;
mod terms;

pub use {number::*, operators::*, problem::*, sorts::*, substitution::*, terms::*};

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
