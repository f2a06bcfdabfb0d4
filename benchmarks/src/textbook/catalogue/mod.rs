//! The kinds of textbook problem. Each has its answer by construction. The tests use this module too.

mod choices;
mod numbers;
mod puzzles;
mod script;

use Spelling::{Booleans, Distinct, Integers, Linked, Pairs, Reals};
use script::Script;
pub use script::Spelling;

pub struct Kind {
    pub name: &'static str,
    pub answer: &'static str,
    /// Small enough for a test, then up to where the best solvers take seconds.
    pub sizes: [usize; 3],
    pub spellings: &'static [Spelling],
    write: fn(&mut Script, usize),
}

const CHOICES: &[Spelling] = &[Integers, Booleans, Linked];
const COVERS: &[Spelling] = &[Integers, Booleans, Reals];
const NUMBERS: &[Spelling] = &[Integers, Reals];
const PUZZLES: &[Spelling] = &[Distinct, Pairs];

const fn kind(
    name: &'static str,
    answer: &'static str,
    sizes: [usize; 3],
    spellings: &'static [Spelling],
    write: fn(&mut Script, usize),
) -> Kind {
    Kind { name, answer, sizes, spellings, write }
}

pub const KINDS: [Kind; 21] = [
    kind("cover", "sat", [100, 400, 1600], COVERS, choices::cover),
    kind("budget-cover", "sat", [40, 150, 500], COVERS, choices::budget_cover),
    kind("vertex-cover", "unsat", [40, 100, 400], CHOICES, choices::vertex_cover),
    kind("knapsack", "sat", [20, 100, 500], CHOICES, choices::knapsack),
    kind("full-knapsack", "unsat", [20, 100, 500], CHOICES, choices::full_knapsack),
    kind("bin-packing", "sat", [4, 10, 20], CHOICES, choices::bin_packing),
    kind("colouring", "sat", [20, 100, 250], &[Integers, Booleans, Pairs], choices::colouring),
    kind("rostering", "sat", [6, 15, 40], CHOICES, choices::rostering),
    kind("assignment", "sat", [6, 15, 40], CHOICES, choices::assignment),
    kind("diet", "sat", [15, 50, 150], NUMBERS, numbers::diet),
    kind("transport", "sat", [6, 20, 50], NUMBERS, numbers::transport),
    kind("short-transport", "unsat", [6, 20, 50], NUMBERS, numbers::short_transport),
    kind("equations", "sat", [12, 34, 60], &[Integers], numbers::equations),
    kind("square-equations", "sat", [12, 30, 50], NUMBERS, numbers::square_equations),
    kind("strip", "sat", [6, 9, 12], NUMBERS, numbers::strip),
    kind("ring", "unsat", [6, 10, 16], &[Integers, Booleans], numbers::ring),
    kind("queens", "sat", [8, 25, 50], &[Distinct, Pairs, Booleans], puzzles::queens),
    kind("sudoku", "sat", [9, 16, 25], PUZZLES, puzzles::sudoku),
    kind("pigeons", "unsat", [5, 12, 30], &[Distinct, Integers, Booleans], puzzles::pigeons),
    kind("magic-square", "sat", [3, 4, 5], PUZZLES, puzzles::magic_square),
    kind("addresses", "sat", [4, 15, 40], &[Distinct], puzzles::addresses),
];

impl Kind {
    pub fn script(&self, size: usize, spelling: Spelling, seed: u64) -> String {
        let mut script = Script::new(spelling, seed);
        (self.write)(&mut script, size);
        script.finish(self.answer)
    }
}
