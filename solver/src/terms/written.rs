//! Translates between the solver's operators and the certificate's, for those whose fields name no
//! sort, symbol or number.

use super::{BvOp, Op, Prop};
use sworn_format::Op as Written;

/// Each row is the certificate's form and then the solver's, both as pattern and as expression.
macro_rules! translations {
    ($([$($written:tt)*] = [$($op:tt)*],)*) => {
        impl Op {
            pub fn written(self) -> Option<Written> {
                match self {
                    Op::Not(_) => Some(Written::Not),
                    $(Op::$($op)* => Some(Written::$($written)*),)*
                    _ => None,
                }
            }

            pub fn from_written(written: &Written) -> Option<Op> {
                match *written {
                    Written::Not => Some(Op::Not(Prop::TRUE)),
                    $(Written::$($written)* => Some(Op::$($op)*),)*
                    _ => None,
                }
            }
        }
    };
}

translations! {
    [True] = [True], [False] = [False], [And] = [And], [Or] = [Or], [Implies] = [Implies],
    [Xor] = [Xor], [Equal] = [Equal], [Distinct] = [Distinct], [Ite] = [Ite],

    [Add] = [Add], [Sub] = [Sub], [Mul] = [Mul], [Divide] = [Divide], [Div] = [Div], [Mod] = [Mod],
    [Rem] = [Rem], [Abs] = [Abs], [Le] = [Le], [Lt] = [Lt], [Ge] = [Ge], [Gt] = [Gt],
    [ToReal] = [ToReal], [ToInt] = [ToInt], [IsInt] = [IsInt],

    [Select] = [Select], [Store] = [Store], [Diff] = [Diff],

    [Box(relation)] = [Box(relation)],

    [Concat] = [Bv(BvOp::Concat)], [Extract { high, low }] = [Bv(BvOp::Extract(high, low))],
    [Repeat(count)] = [Bv(BvOp::Repeat(count))], [BvNot] = [Bv(BvOp::Not)],
    [BvNeg] = [Bv(BvOp::Neg)], [BvAnd] = [Bv(BvOp::And)], [BvOr] = [Bv(BvOp::Or)],
    [BvXor] = [Bv(BvOp::Xor)], [BvAdd] = [Bv(BvOp::Add)], [BvSub] = [Bv(BvOp::Sub)],
    [BvMul] = [Bv(BvOp::Mul)], [BvUdiv] = [Bv(BvOp::Udiv)], [BvUrem] = [Bv(BvOp::Urem)],
    [BvShl] = [Bv(BvOp::Shl)], [BvLshr] = [Bv(BvOp::Lshr)], [BvAshr] = [Bv(BvOp::Ashr)],
    [BvUlt] = [Bv(BvOp::Ult)], [BvSlt] = [Bv(BvOp::Slt)], [UbvToInt] = [Bv(BvOp::ToInt)],
    [IntToBv(width)] = [Bv(BvOp::FromInt(width))], [Bit(index)] = [Bv(BvOp::Bit(index))],
    [Opaque] = [Bv(BvOp::Opaque)], [Gate(table)] = [Bv(BvOp::Gate(table))],

    [Selector { constructor, field }] = [Selector(constructor, field)],
    [Tester(constructor)] = [Tester(constructor)],

    [Forall] = [Forall], [Witness(index)] = [Witness(index)],
}
