//! An SMT solver whose every answer is checked.
//!
//! A [`Solver`] streams a certificate to an independent checker on a second thread, and returns
//! [`Answer::Sat`] or [`Answer::Unsat`] only once the checker has accepted it.
//!
//! ```
//! use sworn::{Answer, Solver, Sort, Value};
//!
//! let mut solver = Solver::new()?;
//! let x = solver.declare("x", &Sort::INT)?;
//! let y = solver.declare("y", &Sort::INT)?;
//! solver.assert((&x + &y).equals(10) & (&x - &y).equals(4))?;
//!
//! let Answer::Sat(mut model) = solver.check()? else { panic!("it has a model") };
//! assert_eq!(model.value(&x)?, Value::Int(7.into()));
//!
//! solver.push()?;
//! solver.assert(y.gt(3))?;
//! assert!(matches!(solver.check()?, Answer::Unsat(_)));
//! solver.pop()?;
//! # Ok::<(), sworn::Error>(())
//! ```

#[warn(missing_docs)]
mod api;
mod encode;
mod engines;
mod env;
mod error;
mod inspect;
mod modal;
mod model;
mod number;
mod options;
mod parallel;
mod proof;
mod prover;
mod read;
mod sat;
mod session;
mod stats;
mod stop;
mod terms;
mod theories;
mod trace;

pub use api::{
    Answer, Config, Constructed, Constructor, Core, Datatype, Function, Interrupter, Model, Reason,
    Solver, Sort, Term, Value,
};
pub use error::Error;
pub use num_bigint::BigInt;
pub use num_rational::BigRational;

#[cfg(doctest)]
#[doc = include_str!("../../docs/api.md")]
struct ManualExamples;

/// What only the `sworn` program needs. It is not part of the API, and any release may change it.
#[doc(hidden)]
pub mod unstable {
    pub use crate::inspect::{Problem, show, stats, trim};
    pub use crate::options::{Engine, Options, Phase, Techniques};
    pub use crate::parallel::remote;
    pub use crate::read::{Format, Input};
    pub use crate::session::{Limits, ModelStyle, PendingFile, Settings, Summary, exit, solve};
}
