//! The operators of `docs/proof-format.md`, and what scripts and certificates call them.

use crate::Sort;

/// Given the operators that need no further data, with their names in a script, defines `Op`.
macro_rules! operators {
    ($($plain:ident $name:literal),*) => {
        /// Numbers are held as ids for `Terms::number`.
        #[derive(Clone, Copy, PartialEq, Eq, Hash)]
        pub enum Op {
            Symbol(u32),
            /// Stands for an argument in the body of a definition. It never reaches an assertion.
            Parameter(u32),
            /// An element of a declared sort, in `get-value`. It never reaches an assertion.
            Element(Sort, u32),
            Int(u32),
            Real(u32),
            Divisible(u32),
            ConstArray(Sort),
            Diff,
            Box(u32),
            $($plain),*
        }

        impl Op {
            pub fn named(name: &[u8]) -> Option<Op> {
                match name { $($name => Some(Op::$plain),)* _ => None }
            }

            pub fn plain(written: &sworn_format::Op) -> Option<Op> {
                match written { $(sworn_format::Op::$plain => Some(Op::$plain),)* _ => None }
            }
        }
    };
}

operators! {
    True b"true", False b"false", Not b"not", And b"and", Or b"or", Implies b"=>", Xor b"xor",
    Equal b"=", Distinct b"distinct", Ite b"ite", Le b"<=", Lt b"<", Ge b">=", Gt b">",
    Add b"+", Sub b"-", Mul b"*", Divide b"/", Div b"div", Mod b"mod", Rem b"rem", Abs b"abs",
    ToReal b"to_real", ToInt b"to_int", IsInt b"is_int", Select b"select", Store b"store"
}
