//! The one table of options that steer the search. The command line sets them by name and the
//! fuzzer varies them, so a technique that is listed here is tested on and off.

/// The procedure that searches for an answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Engine {
    /// Choose from the problem's structure.
    #[default]
    Auto,
    /// Online DPLL(T).
    Dpllt,
    /// DPLL(T) whose theories see only complete assignments.
    Offline,
    /// Search in the space of numbers, for linear real arithmetic.
    Gdpll,
    /// Walk the cells of the hyperplane arrangement, for linear real arithmetic.
    Cells,
}

/// The value that a decision gives an arithmetic atom.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Phase {
    /// The value that it had last.
    Saved,
    /// Always false.
    False,
    /// Its value at the current simplex point.
    #[default]
    Point,
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub engine: Engine,
    pub phase: Phase,
    /// Pivots before each decision. `None` runs the full simplex check.
    pub pivots: Option<u32>,
    pub seed: u64,
    /// The threads that search one query. 0 and 1 both mean the caller's alone.
    pub jobs: usize,
    /// Print decisions, propagations, conflicts and lemmas to standard error.
    pub trace: bool,
    /// Instantiate quantifiers by their patterns alone, as program verifiers expect.
    pub patterns_only: bool,
    /// The instances that one query may make, if not the default.
    pub max_instances: Option<u64>,
    pub techniques: Techniques,
}

macro_rules! techniques {
    ($($name:ident = $default:literal, $help:literal;)*) => {
        /// Switches that change the speed of the search and never its answers.
        #[derive(Clone, Copy, Debug)]
        pub struct Techniques {
            $(#[doc = $help] pub $name: bool,)*
        }

        impl Default for Techniques {
            fn default() -> Techniques {
                Techniques { $($name: $default,)* }
            }
        }

        impl Techniques {
            /// Each switch's name, default and description.
            pub const TABLE: &[(&str, bool, &str)] = &[$((stringify!($name), $default, $help),)*];

            pub fn switch(&mut self, name: &str) -> Option<&mut bool> {
                match name {
                    $(stringify!($name) => Some(&mut self.$name),)*
                    _ => None,
                }
            }
        }
    };
}

techniques! {
    // Encoding
    flatten = true, "merge nested conjunctions and disjunctions";
    substitute = true, "map a symbol to the term that an assertion equates it with";
    lift_ite = true, "turn a comparison of a constant with a choice of constants into clauses";
    lift_unshared_ite = true, "compare each case of an ite that is used once";
    polarity = true, "leave out gate clauses and theory literals in a polarity that does not occur";
    late_negations = true, "in auto, add them after all once a search with simplex proves hard";

    // SAT core
    minimise = true, "shorten learned clauses recursively";
    shrink = true, "then replace their literals of one level by one that implies them";
    eliminate = true, "replace a variable's clauses by their resolvents when those are few";
    subsume = true, "remove or shorten clauses that contain another";
    vivify = true, "shorten learned clauses by propagating their negations";
    stabilise = true, "alternate frequent restarts with long runs towards the best assignment";
    rephase = true, "reset the values that decisions take now and then";
    walk = true, "improve those values by local search when there is no theory";
    lucky = true, "try a few constant assignments on a DIMACS file first";

    // Parallel search
    patience = true, "with --jobs, search alone at first, and give each cube thousands of conflicts";
    share_clauses = true, "with --jobs, pass units and short learned clauses between the workers";

    // Modal logic
    reuse_worlds = true, "take a known world as a successor if it fits";
    prune_early = true, "check the modal atoms of partial assignments when a search is long";

    // Equality and arrays
    whole_distinct = true, "keep a distinct as one atom instead of a disequality for each pair";
    common_equalities = true, "assert the equalities that every disjunct of a clause implies";
    shortcuts = true, "explain a chain of equalities by one true atom between its ends";
    dynamic_ackermann = true, "turn a congruence that explanations often use into a clause";
    dynamic_transitivity = true, "make an atom for the ends of two equalities that are often chained";
    symmetry = true, "name interchangeable constants in the order in which terms first equal them";
    try_unbroken = true, "search briefly before looking for symmetries and twin arrays";
    twin_arrays = true, "prove arrays equal that have had the same indices written, from the bottom up";
    synonyms = true, "equate sums with the same polynomial before a candidate model asks";
    spread = true, "move apart the numbers of a candidate model that coincide by accident";
    lazy_ties = true, "keep an equality of numbers from arithmetic until a candidate model needs it";
    ackermann = false, "reduce functions to clauses over equalities before the search";
    offsets = false, "let the congruence closure see through a term plus a constant";

    // Bit-vectors
    rewrite_words = true, "simplify terms over words before they are bit-blasted";
    polynomials = true, "compare sums and products of words by their polynomials";
    embedded_constraints = true, "replace a term by the value that an assertion gives it, inside the others";
    eager_reads = true, "turn reads of stores over words into choices, within a budget";
    abstract_words = true, "bit-blast wide products, quotients and equalities only when a candidate model gets them wrong";
    sweep_gates = true, "prove gates of a circuit equivalent from the inputs up";
    try_unswept = true, "search briefly before that";
    gate_polarity = true, "leave out the clauses of a circuit in a polarity that does not occur";

    // Datatypes
    early_splits = true, "split a term on its constructors as soon as a selector or tester meets it";

    // Quantifiers
    relevancy = true, "match only the terms that the assignment needs";
    conflicting_instances = true, "add the instances that the assignment falsifies before any other";
    eager_witnesses = true, "add a witness with its quantifier, before an assignment makes that false";

    // Simplex and integers
    bound_propagation = true, "imply atoms from the bounds on the other columns of a short form";
    gcd_test = true, "refute a row whose loose coefficients have a factor that the fixed part lacks";
    cube_test = true, "round the centre of a unit cube that fits within the bounds";
    integer_equations = true, "solve the equations among integers exactly";
    lattice_reduction = true, "round and split in a basis reduced to fit the feasible region";
    rounded_rows = true, "split on a row with its coefficients rounded, when splits of leaves go on";
    zero_one = true, "in auto, take turns at searching without simplex if the leaves are zeros and ones";
    coordinate_descent = true, "repair bounds without pivots, by moves that lessen the sum of the violations";
    indicators = true, "write an ite whose branches differ by a constant with a variable that is zero or one";
    pseudo_boolean = true, "add the clauses of a bound on a sum of zeros and ones";
    linear_clauses = true, "give simplex the clauses over zeros and ones as inequalities";
    small_domains = true, "give each value of a small range a literal, when its term must differ from others";
    gomory_cuts = true, "cut off a fractional vertex";

    // Difference logic and engines
    difference_logic = true, "use a graph in place of simplex while every atom is a difference";
    difference_propagation = true, "imply every difference that follows from a path, while that pays";
    distance_matrix = true, "keep all shortest paths of a small, dense graph";
    bound_sweep = true, "in auto, learn how far each variable lies above an origin on every path";
    difference_walk = true, "in auto, look for a model of differences by local search";
    gdpll_slices = true, "in auto, give GDPLL turns when a narrow problem is refuted path by path";
    gdpll_reorder = true, "move the most active variables to the front when GDPLL restarts";
}
