//! The exit codes of `sworn FILE`. Users rely on them, and so do `batch` and `cross`.

pub const RAN: u8 = 0;
pub const BAD_INPUT: u8 = 1;
pub const BAD_USAGE: u8 = 2;
pub const REJECTED: u8 = 3;

/// A DIMACS file with an answer gets these in place of `RAN`, as with other SAT solvers.
pub const SATISFIABLE: u8 = 10;
pub const UNSATISFIABLE: u8 = 20;
