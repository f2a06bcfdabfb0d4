//! The Rust API. It writes each call as an SMT-LIB command and runs that, so the checker sees the
//! same text that `Solver::problem` returns, and there is no second way into the solver.

mod answer;
mod bit_vec;
mod datatype;
mod interrupter;
mod name;
mod operators;
mod print;
mod quantifier;
mod solver;
mod sort;
mod term;
mod value;

pub use answer::{Answer, Core, Model, Reason};
pub use datatype::{Constructor, Datatype};
pub use interrupter::Interrupter;
pub use solver::{Config, Solver};
pub use sort::Sort;
pub use term::{Function, Term};
pub use value::{Constructed, Value};
