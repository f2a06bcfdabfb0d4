//! The limits. Past one, a command is refused or a record rejected.

/// The nesting of a sort. This bounds every recursion over sorts.
pub const SORT_DEPTH: u32 = 64;
/// The different sorts, and their arguments in all.
pub const SORTS: usize = 1 << 20;
/// The different terms in use, after expansion, the certificate's included.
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
/// The tree nodes of a model's arrays, and the fields of its constructed values.
pub const VALUE_NODES: usize = 1 << 25;
/// The bytes of the values in one reply.
pub const VALUE_BYTES: usize = 1 << 27;
pub const TOO_LONG: &str = "the values are over the limit of 128 MiB";
/// The width of a word.
pub const WIDTH: u32 = 1_000_000;
/// The bits of the circuits that are held at once.
pub const CIRCUIT_BITS: usize = 1 << 27;
/// The factors of all the monomials that one `ring` record meets.
pub const RING_FACTORS: usize = 1 << 24;
/// The instances of one quantifier that a model enumerates.
pub const INSTANCES: usize = 1 << 20;
