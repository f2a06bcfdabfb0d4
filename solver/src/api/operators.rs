//! Rust's operators on the API's terms. Each is one of two in SMT-LIB, by whether it has bit-vectors.

use super::Term;
use std::ops;

impl Term {
    fn overloaded<const N: usize>([plain, on_words]: [&'static str; 2], args: [Term; N]) -> Term {
        let (args, shape) = Term::alike(args);
        Term::shaped(if shape.width().is_some() { on_words } else { plain }, args, shape)
    }
}

macro_rules! operators {
    ($type:ty: $($trait:ident, $method:ident = $heads:expr;)*) => {
        $(impl<T: Into<Term>> ops::$trait<T> for $type {
            type Output = Term;
            fn $method(self, other: T) -> Term {
                Term::overloaded($heads, [Term::from(self), other.into()])
            }
        })*

        impl ops::Not for $type {
            type Output = Term;
            fn not(self) -> Term {
                Term::overloaded(["not", "bvnot"], [Term::from(self)])
            }
        }

        impl ops::Neg for $type {
            type Output = Term;
            fn neg(self) -> Term {
                Term::overloaded(["-", "bvneg"], [Term::from(self)])
            }
        }
    };
    ($($list:tt)*) => {
        operators!(Term: $($list)*);
        operators!(&Term: $($list)*);
    };
}

// Division and shifts to the right depend on the sign, so on bit-vectors they are methods.
operators! {
    BitAnd, bitand = ["and", "bvand"];
    BitOr, bitor = ["or", "bvor"];
    BitXor, bitxor = ["xor", "bvxor"];
    Add, add = ["+", "bvadd"];
    Sub, sub = ["-", "bvsub"];
    Mul, mul = ["*", "bvmul"];
    Div, div = ["/", "/"];
    Shl, shl = ["bvshl", "bvshl"];
}
