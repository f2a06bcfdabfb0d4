//! The Rust API. It writes each call as an SMT-LIB command and runs that, so the checker sees the
//! same text that `Solver::problem` returns, and there is no second way into the solver.

mod answer;
mod interrupter;
mod solver;
mod term;
mod value;

pub use answer::{Answer, Core, Model, Reason};
pub use interrupter::Interrupter;
pub use solver::{Config, Solver};
pub use term::{Function, Sort, Term};
pub use value::Value;
