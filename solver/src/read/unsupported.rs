//! Tells a name of a theory that Sworn lacks from a name that is merely not declared.

use super::names::Name;
use super::{Parse, Reader, fault};

impl Reader {
    /// Refuses a name that means nothing here, and says so if it belongs to an unsupported theory.
    #[cold]
    pub(super) fn unknown<T>(&self, kind: &str, name: Name, at: usize) -> Parse<T> {
        let (text, shown) = (self.lexer.names.text(name), self.lexer.names.show(name));
        let feature = match text {
            b"forall" | b"exists" => "quantifiers",
            b"lambda" | b"->" | b"declare-sort-parameter" => "higher-order terms and polymorphism",
            b"match" | b"is" | b"declare-datatype" | b"declare-datatypes" => "datatypes",
            b"define-fun-rec" | b"define-funs-rec" => "recursive definitions",
            b"BitVec" | b"concat" | b"extract" | b"zero_extend" | b"sign_extend" | b"int2bv" => {
                "bit-vectors"
            }
            [b'b', b'v', ..] if kind != "constant" && kind != "sort" => "bit-vectors",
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
            _ => return fault(at, format!("unknown {kind} {shown}")),
        };
        fault(at, format!("{feature} are not supported: {shown}"))
    }
}
