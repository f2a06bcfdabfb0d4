//! Algebraic datatypes.
