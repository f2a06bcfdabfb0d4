//! Textbook problems, at sizes that only the right method reaches. The limits are on counts, since a
//! test may not be timed.

#[path = "../../benchmarks/src/textbook/catalogue/mod.rs"]
mod catalogue;

use crate::support::{root, run, sworn};
use catalogue::{KINDS, Spelling};

/// The checked answers to a script, and its statistics.
struct Solved {
    answers: Vec<String>,
    stats: String,
}

impl Solved {
    fn new(script: &str, flags: &[&str]) -> Solved {
        let ran = run(sworn().args(["--stats", "--timeout", "100"]).args(flags), script);
        assert_eq!(ran.code, Some(0), "{ran:?}");
        Solved { answers: ran.stdout.lines().map(String::from).collect(), stats: ran.stderr }
    }

    fn count(&self, name: &str) -> u64 {
        let mut words = self.stats.split_whitespace().skip_while(|&word| word != name);
        words.nth(1).and_then(|count| count.parse().ok()).expect(name)
    }
}

fn solve(name: &str, size: usize, spelling: Spelling, flags: &[&str]) -> Solved {
    let kind = KINDS.iter().find(|kind| kind.name == name).unwrap();
    let solved = Solved::new(&kind.script(size, spelling, 0), flags);
    assert_eq!(solved.answers, [kind.answer], "{name} {size} {spelling:?}");
    solved
}

#[test]
fn every_kind_has_its_answer_in_every_spelling() {
    for kind in &KINDS {
        kind.spellings
            .iter()
            .for_each(|&spelling| _ = solve(kind.name, kind.sizes[0], spelling, &[]));
    }
}

#[test]
fn a_cover_with_no_budget_needs_few_pivots() {
    for spelling in [Spelling::Integers, Spelling::Reals] {
        assert!(solve("cover", 400, spelling, &[]).count("pivots") < 100);
    }
}

#[test]
fn the_sparse_rule_stays_in_the_running() {
    let solved = solve("rostering", 40, Spelling::Integers, &["--technique", "zero_one=off"]);
    assert!(solved.count("branches") < 50 && solved.count("pivots") < 10_000);
}

#[test]
fn simplex_hears_of_the_clauses_that_use_up_a_budget() {
    let solved = solve("vertex-cover", 100, Spelling::Booleans, &[]);
    assert!(solved.count("linear-clauses") > 100 && solved.count("conflicts") < 5000);
}

#[test]
fn clauses_count_through_a_diagram() {
    let solved = solve("vertex-cover", 40, Spelling::Integers, &[]);
    assert!(solved.count("diagram-nodes") > 0 && solved.count("pivots") == 0);
}

#[test]
fn dense_equations_are_solved_and_not_searched() {
    assert!(solve("equations", 24, Spelling::Integers, &[]).count("branches") < 10);
    assert!(solve("square-equations", 24, Spelling::Integers, &[]).count("branches") < 10);
}

#[test]
fn a_wrapping_ite_keeps_its_modulus_in_sight() {
    assert!(solve("ring", 12, Spelling::Booleans, &[]).count("conflicts") < 10);
}

#[test]
fn a_distinct_over_few_values_is_counted() {
    assert_eq!(solve("pigeons", 20, Spelling::Distinct, &[]).count("decisions"), 0);
    assert!(solve("sudoku", 16, Spelling::Distinct, &[]).count("conflicts") < 100);
}

/// Splits of leaves alone need not end on these. With the other methods off, they come to the
/// bounding transformations.
#[test]
fn unbounded_integer_searches_end() {
    let switches = [
        "gcd_test",
        "cube_test",
        "rounded_rows",
        "gomory_cuts",
        "integer_equations",
        "lattice_reduction",
    ];
    let bare = switches.map(|name| format!("--technique={name}=off"));
    for path in crate::support::files_in(&root().join("tests/data/unbounded")) {
        let script = std::fs::read_to_string(&path).unwrap();
        let expected = script.lines().next().and_then(|line| line.strip_prefix("; expect: "));
        let expected: Vec<&str> = expected.unwrap().split(' ').collect();
        for flags in [&[], &bare.each_ref().map(String::as_str)[..]] {
            assert_eq!(Solved::new(&script, flags).answers, expected, "{path:?} {flags:?}");
        }
    }
}
