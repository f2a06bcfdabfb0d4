//! The limits. Past one, a command is refused or a record rejected.

/// The nesting of a sort. This bounds every recursion over sorts and their values.
pub const SORT_DEPTH: u32 = 64;
/// The different sorts, and their arguments in all.
pub const SORTS: usize = 1 << 20;
/// The different terms after expansion, the certificate's included.
pub const TERMS: usize = 1 << 24;
/// The arguments of all terms. It also bounds the arguments visited to expand the definitions
/// of one command, and the work of the symmetry rule on one query.
pub const ARGUMENTS: usize = 1 << 26;
/// The bytes of all different names.
pub const NAME_BYTES: usize = 1 << 28;
/// The bits of a numerator or a denominator.
pub const NUMBER_BITS: u64 = 1 << 20;
/// The 64-bit words of the large numbers in one store: constants, linear forms, a sum or values.
pub const NUMBER_WORDS: usize = 1 << 25;
/// The open scopes.
pub const SCOPES: u32 = 1 << 24;
/// The tree nodes of a model's arrays.
pub const ARRAY_NODES: usize = 1 << 25;
/// The bytes of the values in one reply.
pub const VALUE_BYTES: usize = 1 << 27;
