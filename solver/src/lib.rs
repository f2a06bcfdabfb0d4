//! An SMT solver whose every answer is checked.

mod model;
mod number;
mod options;
mod proof;
mod prover;
mod search;
mod stats;
mod stop;
mod terms;
