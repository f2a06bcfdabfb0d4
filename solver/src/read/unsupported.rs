//! Tells a name of a theory that Sworn lacks from a name that is merely not declared.

use super::names::Name;
use super::{Parse, Reader, fault};

/// The commands of z3, OptiMathSAT and cvc5 that ask for an optimum.
const OPTIMISATION: &str = "maximize minimize maxmin minmax assert-soft get-objectives";

/// Their other commands that add constraints.
const CONSTRAINTS: &str = "assert-not block-model block-model-values include rule";

fn lists(words: &str, name: &[u8]) -> bool {
    words.split(' ').any(|word| word.as_bytes() == name)
}

/// Whether a query means something else if this command of another solver is left out.
pub fn changes_the_question(command: &[u8]) -> bool {
    lists(CONSTRAINTS, command) || (lists(OPTIMISATION, command) && command != b"get-objectives")
}

impl Reader {
    /// Refuses a name that means nothing here, and says so if it belongs to an unsupported theory.
    #[cold]
    pub(super) fn unknown<T>(&self, kind: &str, name: Name, at: usize) -> Parse<T> {
        let (text, shown) = (self.lexer.names.text(name), self.lexer.names.show(name));
        let feature = match text {
            b"lambda" | b"->" | b"declare-sort-parameter" => "higher-order terms and polymorphism",
            b"declare-codatatype" | b"declare-codatatypes" => "codatatypes",
            b"define-fun-rec" | b"define-funs-rec" => "recursive definitions",
            b"String" | b"RegLan" | b"Seq" => "strings",
            _ if [&b"str."[..], b"re.", b"seq."].iter().any(|p| text.starts_with(p)) => "strings",
            b"FloatingPoint"
            | b"Float16"
            | b"Float32"
            | b"Float64"
            | b"Float128"
            | b"RoundingMode"
            | b"fp"
            | b"to_fp"
            | [b'f', b'p', b'.', ..] => "floating-point numbers",
            b"^" | b"**" => "powers",
            _ if kind == "command" && lists(OPTIMISATION, text) => {
                return fault(at, format!("optimisation is not supported: {shown}"));
            }
            _ => return fault(at, format!("unknown {kind} {shown}")),
        };
        fault(at, format!("{feature} are not supported: {shown}"))
    }
}
