//! The checker's own readers. They expand abbreviations and rewrite nothing else.

mod application;
pub mod dimacs;
pub mod intohylo;
mod lexer;
mod names;
mod script;
mod sort;
mod source;
mod term;
mod utf16;

pub use names::is_symbol_character;
pub use script::{Command, Script};
pub use source::Source;
