//! An SMT solver whose every answer is checked.

mod error;
mod model;
mod number;
mod options;
mod proof;
mod prover;
mod search;
mod read;
mod session;
mod stats;
mod stop;
mod terms;

pub use error::Error;

/// What only the `sworn` program needs. It is not part of the API, and any release may change it.
#[doc(hidden)]
pub mod unstable {
    pub use crate::options::{Engine, Options, Phase, Techniques};
    pub use crate::session::{Interrupter, Limits, PendingFile, Settings, Summary, solve};
}
