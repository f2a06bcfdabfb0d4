//! Textbook problems, at sizes that only the right method reaches. The limits are on counts, since a
//! test may not be timed.

#[path = "../../benchmarks/src/textbook/catalogue/mod.rs"]
mod catalogue;

use crate::support::{files_in, root, run, sworn};
use catalogue::{KINDS, Spelling};
use std::path::Path;

/// The checked answers to a script, and its statistics.
struct Solved {
    answers: Vec<String>,
    stats: String,
}

impl Solved {
    fn new(script: &str, flags: &[&str]) -> Solved {
        let ran = run(sworn().args(flags).arg("--stats"), script);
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
    assert!(solved.count("diagram-nodes") > 0 && solved.count("theory-conflicts") < 10);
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

#[test]
fn a_tableau_that_has_filled_in_gets_a_new_basis() {
    // With the links of one chain in the seats, each leaf is a sum of all those before it.
    let (leaves, mut script) = (100, String::new());
    script.extend((0..leaves).map(|n| format!("(declare-const x{n} Real)")));
    for stride in [1, 3, 7, 9, 11, 13, 17, 19, 21, 23, 27, 29] {
        let leaf = |place| format!("x{}", place * stride % leaves);
        for place in 1..leaves {
            let guard = format!("p{stride}-{place}");
            let link = format!("(< (+ {} {} 1) (* 2 {}))", leaf(place - 1), leaf(0), leaf(place));
            script += &format!("(declare-const {guard} Bool) (assert (=> {guard} {link}))");
        }
        let guards = String::from_iter((1..leaves).map(|place| format!(" p{stride}-{place}")));
        script += &format!("(check-sat-assuming ({guards}))");
    }
    let solved = Solved::new(&script, &[]);
    assert!(
        solved.answers.iter().all(|answer| answer == "sat") && solved.count("reinversions") > 0
    );
}

#[test]
fn an_index_does_not_step_through_a_table() {
    let mut script = String::from("(declare-fun f (Int) Int) (declare-const i Int)");
    script.extend((0..300).map(|n| format!("(assert (= (f {n}) 0))")));
    script.extend((0..20).map(|n| format!("(assert (not (= i {n})))")));
    script += "(assert (<= 0 i 299)) (assert (distinct (f i) 0)) (check-sat)";
    let solved = Solved::new(&script, &[]);
    assert_eq!(solved.answers, ["unsat"]);
    assert!(solved.count("candidate-models") < 20, "{}", solved.stats);
}

/// Solves a script whose first line gives its answers.
fn expect(path: &Path, flags: &[&str]) {
    let script = std::fs::read_to_string(path).unwrap();
    let expected = script.lines().next().and_then(|line| line.strip_prefix("; expect: "));
    let expected: Vec<&str> = expected.unwrap().split(' ').collect();
    assert_eq!(Solved::new(&script, flags).answers, expected, "{path:?} {flags:?}");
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
    for path in files_in(&root().join("tests/data/unbounded")) {
        expect(&path, &[]);
        expect(&path, &bare.each_ref().map(String::as_str));
    }
}

#[test]
#[ignore = "needs an optimised build"]
fn integer_searches_with_huge_numbers_end() {
    files_in(&root().join("tests/data/fuzzed")).iter().for_each(|path| expect(path, &[]));
}
