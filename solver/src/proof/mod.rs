//! The proof log.
//!
//! A `Step` is a clause's derivation. The search writes a learned clause at once. Everything else
//! is *deferred*: kept as a short description, and written only when a written step first rests on
//! it. With logging off every call returns at once, and no caller may decide anything from a `Step`.

mod deferred;
mod log;
pub mod lrat;
mod names;

pub use deferred::{Claim, GateClause, Rule, Witness};
pub use log::{Log, Sink, Step};
