//! The checker's own readers. They expand abbreviations and rewrite nothing else.

mod application;
mod declarations;
pub mod dimacs;
pub mod intohylo;
mod lexer;
mod names;
mod requests;
mod script;
mod sort;
mod source;
mod term;
mod utf16;

pub use {application::*, lexer::*, names::*, requests::*, script::*, sort::*, source::*, term::*};

/// The certificate's format version, which fixes the reading. What version 1 reads with no refusal
/// means the same in version 2, so a certificate gains nothing by its choice.
#[derive(Clone, Copy)]
pub struct Version {
    /// Whether the words and commands that version 2 adds are unknown.
    pub is_first: bool,
}
