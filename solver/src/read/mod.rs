//! Reads problems, as `docs/proof-format.md` says they are read. The checker has a reader of its
//! own, and the two must build the same terms and refuse the same commands.

mod abbreviation;
mod apply;
mod build;
mod command;
mod constructor;
mod datatype;
mod declare;
mod dimacs;
mod head;
mod input;
mod intohylo;
mod lexer;
mod names;
mod quantifier;
mod request;
mod scope;
mod sort;
mod sort_builder;
mod term;
mod unsupported;

pub use apply::well_sorted;
pub use command::{Command, Kind, Reader, Refusal, Setting};
pub use dimacs::Cnf;
pub use input::{Format, Input, Location};
pub use intohylo::ModalFormula;
pub use names::is_operator;
pub use request::Asked;

/// The deepest nesting of a sort.
const MAX_SORT_DEPTH: u32 = 64;
/// The most names in a sort that is written out in full.
const MAX_SORT_SIZE: u32 = 1 << 16;
/// The most constructors and fields in all instances of parametric datatypes.
const MAX_INSTANCE_FIELDS: usize = 1 << 20;
/// The most terms, after definitions are expanded.
const MAX_TERMS: usize = 1 << 24;
/// The most arguments of all terms together, and of the terms that one command's expansions visit.
const MAX_ARGUMENTS: usize = 1 << 26;
/// The most bits in all the numbers that operators on constants give.
const MAX_COMPUTED_BITS: u64 = 1 << 31;
/// The most open scopes.
const MAX_SCOPES: u32 = 1 << 24;

/// Why a command is refused, and the offset of the cause in the input's buffer.
#[derive(Debug)]
struct Fault {
    at: usize,
    message: String,
}

/// The fault is boxed so that results on the hot path fit in registers.
type Parse<T> = Result<T, Box<Fault>>;

#[cold]
fn fault<T>(at: usize, message: impl Into<String>) -> Parse<T> {
    Err(Box::new(Fault { at, message: message.into() }))
}
