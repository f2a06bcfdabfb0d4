//! The modal logic K, with many relations.

mod kripke;
mod necessitation;

pub use kripke::kripke;
