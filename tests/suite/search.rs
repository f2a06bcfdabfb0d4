//! Families on which a plain search takes exponentially many conflicts, or never ends.

use crate::dimacs::hard_clauses;
use crate::problems::refutable;
use crate::support::{Scratch, run, sworn};

/// The replies to a script, and the counts of `--stats`.
struct Solved {
    replies: String,
    stats: String,
}

impl Solved {
    fn new(script: &str, flags: &[&str]) -> Solved {
        let ran = run(sworn().args(["--stats", "--timeout", "120"]).args(flags), script);
        assert_eq!(ran.code, Some(0), "{ran:?}");
        Solved { replies: ran.stdout.trim_end().into(), stats: ran.stderr }
    }

    fn count(&self, name: &str) -> u64 {
        let value = |line: &str| line.strip_prefix(name)?.strip_prefix(' ')?.parse().ok();
        self.stats.lines().find_map(value).unwrap()
    }
}

fn join(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(" ")
}

/// A chain in which each link holds by one of two paths of `relation`, and which ends in `last`.
fn diamonds(count: usize, sort: &str, relation: &str, last: &str) -> String {
    let declare = |n| ["x", "y", "z"].map(|v| format!("(declare-const {v}{n} {sort})")).concat();
    let path =
        |n, via| format!("(and ({relation} x{n} {via}{n}) ({relation} {via}{n} x{}))", n + 1);
    let links = join(count, |n| format!("(assert (or {} {}))", path(n, "y"), path(n, "z")));
    let names = join(count + 1, declare);
    format!("(declare-sort U 0) {names} {links} (assert ({last} x{count} x0)) (check-sat)")
}

#[test]
fn diamonds_take_few_conflicts() {
    for (sort, relation, last) in [("Real", "<", "<"), ("Int", "<", "<"), ("U", "=", "distinct")] {
        let solved = Solved::new(&diamonds(200, sort, relation, last), &[]);
        assert_eq!(solved.replies, "unsat");
        assert!(solved.count("conflicts") < 200, "{sort}: {}", solved.stats);
    }
}

#[test]
fn gdpll_refutes_diamonds_with_linearly_many_shadows() {
    let solved = Solved::new(&diamonds(200, "Real", "<", "<"), &["--engine", "gdpll"]);
    assert_eq!(solved.replies, "unsat");
    assert!((1..2000).contains(&solved.count("gdpll-shadows")), "{}", solved.stats);
}

#[test]
fn every_engine_and_phase_gives_both_answers() {
    let engines = ["dpllt", "offline", "gdpll", "cells"].map(|engine| ["--engine", engine]);
    let phases = [["--phase", "saved"], ["--phase", "false"], ["--pivots", "0"], ["--pivots", "3"]];
    for flags in engines.iter().chain(&phases) {
        for (last, answer) in [("<", "unsat"), (">", "sat")] {
            let solved = Solved::new(&diamonds(5, "Real", "<", last), flags);
            assert_eq!(solved.replies, answer, "{flags:?}");
        }
    }
}

#[test]
fn a_trace_names_the_terms_of_the_problem() {
    for engine in ["dpllt", "offline", "gdpll", "cells"] {
        let script = diamonds(3, "Real", "<", "<");
        let trace = run(sworn().args(["--trace", "--engine", engine]), script).stderr;
        for part in [" decide ", " propagate ", " conflict ", "(< x0 y0)"] {
            assert!(trace.contains(part), "{engine} has no{part}in {trace}");
        }
    }
}

#[test]
fn symmetry_seats_pigeons_and_ends_with_the_query() {
    let (holes, pigeons) = (join(14, |n| format!("h{n}")), join(15, |n| format!("p{n}")));
    let names = holes.split(' ').chain(pigeons.split(' '));
    let names: String = names.map(|name| format!("(declare-const {name} U)")).collect();
    let seat = |p| format!("(assert (or {}))", join(14, |h| format!("(= p{p} h{h})")));
    let script = format!(
        "(declare-sort U 0) {names} (assert (distinct {holes})) {}
         (push) (assert (distinct {pigeons})) (check-sat) (pop)
         (assert (= p0 h13)) (check-sat)",
        join(15, seat)
    );
    let solved = Solved::new(&script, &[]);
    assert_eq!(solved.replies, "unsat\nsat");
    assert!(solved.count("symmetry-steps") > 0 && solved.count("conflicts") < 1000);
}

/// The same swaps of `a`, each written in two ways, and the claim that the results differ.
fn swaps(count: usize, last_index: &str) -> String {
    let swap = |array: String, i: String, j: String| {
        format!("(store (store {array} {i} (select {array} {j})) {j} (select {array} {i}))")
    };
    let step = |n| {
        let other = if n + 1 == count { last_index.into() } else { format!("j{n}") };
        format!(
            "(define-fun a{0} () (Array I E) {1}) (define-fun b{0} () (Array I E) {2})",
            n + 1,
            swap(format!("a{n}"), format!("i{n}"), format!("j{n}")),
            swap(format!("b{n}"), other, format!("i{n}")),
        )
    };
    format!(
        "(declare-sort I 0) (declare-sort E 0) (declare-const a0 (Array I E))
         (define-fun b0 () (Array I E) a0) {} {} (assert (distinct a{count} b{count})) (check-sat)",
        join(count, |n| format!("(declare-const i{n} I) (declare-const j{n} I)")),
        join(count, step),
    )
}

#[test]
fn twin_arrays_are_compared_from_the_bottom_up() {
    let solved = Solved::new(&swaps(20, "j19"), &[]);
    assert_eq!(solved.replies, "unsat");
    assert!(solved.count("merged-arrays") > 0, "{}", solved.stats);
    assert!(solved.count("conflicts") < 1000, "{}", solved.stats);
    let flawed = Solved::new(&swaps(20, "j0"), &["--technique", "try_unbroken=off"]);
    assert_eq!((&flawed.replies[..], flawed.count("merged-arrays")), ("sat", 19));
}

/// Each job needs each machine once, in any order, and `slack` is the time beyond the greatest load.
fn open_shop(size: usize, slack: usize, sort: &str) -> String {
    let place = |task: usize| [task / size, task % size];
    let length = |[job, machine]: [usize; 2]| 1 + (7 * job + (11 + 3 * job) * machine) % 13;
    let load = |n| {
        (0..size)
            .map(|m| [[n, m], [m, n]].map(length))
            .fold([0; 2], |a, b| [a[0] + b[0], a[1] + b[1]])
    };
    let deadline = (0..size).flat_map(load).max().unwrap() + slack;
    let after = |a, b| format!("(>= (- t{a} t{b}) {})", length(place(b)));
    let task = |a| {
        let apart = |b| match (0..2).any(|side| place(a)[side] == place(b)[side]) {
            true => format!("(assert (or {} {}))", after(a, b), after(b, a)),
            false => String::new(),
        };
        let latest = deadline - length(place(a));
        format!("(declare-const t{a} {sort}) (assert (<= 0 t{a} {latest})) {}", join(a, apart))
    };
    join(size * size, task) + "(check-sat)"
}

#[test]
fn local_search_finds_some_schedules() {
    for sort in ["Int", "Real"] {
        let mut walked = 0;
        for (size, slack) in (7..10).flat_map(|size| (2..6).map(move |slack| (size, slack))) {
            let solved = Solved::new(&open_shop(size, slack, sort), &[]);
            assert_eq!(solved.replies, "sat");
            walked += solved.count("walked-models");
        }
        assert!(walked > 0, "{sort}");
    }
}

#[test]
fn sums_with_one_polynomial_need_no_candidate_model() {
    let script = "(declare-sort U 0) (declare-fun f (Int) U) (declare-const n Int)
        (push) (assert (distinct (f (- (- n 1) 1)) (f (- n 2)))) (check-sat) (pop)
        (assert (distinct (f (+ n (- 2))) (f (- n 3)))) (check-sat)
        (assert (distinct (f (+ n (- 2))) (f (- n 2)))) (check-sat)";
    let solved = Solved::new(script, &[]);
    assert_eq!((&solved.replies[..], solved.count("candidate-models")), ("unsat\nsat\nunsat", 0));
}

#[test]
fn every_window_of_a_long_table_is_certified() {
    for last in ["99", "y"] {
        let cases = join(40, |n| format!("(ite p{n} {}", 2 * n));
        let mut script = join(40, |n| format!("(declare-const p{n} Bool)"))
            + "(declare-const y Int) (assert (= y 99))"
            + &format!("(define-fun t () Int {cases} {last}{})", ")".repeat(40));
        let mut expected = Vec::new();
        for value in 0..80 {
            let window = format!("(and (> t {}) (<= t {value}))", value.max(1) - 1);
            script += &format!("(push) (assert (or {window} (= t {value}))) (check-sat) (pop)");
            expected.push(if value % 2 == 0 { "sat" } else { "unsat" });
        }
        assert_eq!(Solved::new(&script, &[]).replies, expected.join("\n"));
    }
}

#[test]
fn unbounded_integer_problems_end() {
    for (assertions, answer) in [
        ("(= (+ (* 6 x) (* 10 y)) (+ (* 14 z) 1))", "unsat"),
        ("(<= 1 (- (* 3 x) (* 3 y)) 2)", "unsat"),
        ("(<= 1 (- (* 3 x) (* 3 y) z) 2) (<= 0 z 0)", "unsat"),
        (
            "(<= 0 (- (* 283000 x) (* 245001 y)) 999) (<= 1 (- (* 283001 x) (* 245000 y)) 1000)",
            "unsat",
        ),
        (
            "(<= 1 (+ (* 340282366920938463463374607431768211458 x) (* 4294967297 y)) 3)
             (> (+ x (* 3 z)) 7) (>= (+ (* 4294967297 x) (* 2 z)) 45)",
            "sat",
        ),
        ("(= (+ (* 1000003 x) (* 999983 y)) (+ (* 1000033 z) 1)) (> x 7) (> y 7)", "sat"),
    ] {
        let names = "(declare-const x Int) (declare-const y Int) (declare-const z Int)";
        let solved = Solved::new(&format!("{names} (assert (and {assertions})) (check-sat)"), &[]);
        assert_eq!(solved.replies, answer, "{assertions}");
        assert!(solved.count("branches") < 200, "{assertions}");
    }
}

#[test]
fn clauses_over_zeros_and_ones_need_no_pivots_and_keep_their_answers() {
    let literal = |&n: &i32| if n < 0 { format!("(- 1 x{})", -n) } else { format!("x{n}") };
    let assert = |clause: &Vec<i32>| {
        format!("(assert (>= (+ 0 {}) 1))", join(clause.len(), |n| literal(&clause[n])))
    };
    let mut answers = String::new();
    for seed in 0..6 {
        let clauses = hard_clauses(seed, 16);
        let count = clauses.iter().flatten().map(|n| n.unsigned_abs()).max().unwrap() as usize;
        let script =
            join(count + 1, |n| format!("(declare-const x{n} Int) (assert (<= 0 x{n} 1))"))
                + &clauses.iter().map(assert).collect::<String>()
                + "(check-sat)";
        assert_eq!(Solved::new(&script, &[]).count("pivots"), 0);
        let script = script
            + "(push) (declare-const r Real) (assert (< x1 r x2 (* 2 x3))) (check-sat) (pop)
               (assert (= (+ x1 x2 x3 x4 x5 x6) 3)) (check-sat)";
        let replies = Solved::new(&script, &[]).replies;
        assert_eq!(replies, Solved::new(&script, &["--technique", "zero_one=off"]).replies);
        answers += &format!("\n{replies}");
    }
    assert!(answers.contains("\nsat") && answers.contains("\nunsat"));
}

#[test]
fn both_routes_for_functions_over_differences_agree_with_the_combination() {
    let script = "(declare-fun f (Int) Int) (declare-const a Int) (declare-const b Int)
        (assert (= (+ a 1) (+ b 1))) (assert (= (f (+ a 2)) (+ (f a) 1))) (check-sat)
        (assert (= (f (+ b 2)) (f b))) (check-sat)";
    for technique in ["ackermann=off", "ackermann=on", "offsets=on"] {
        assert_eq!(Solved::new(script, &["--technique", technique]).replies, "sat\nunsat");
    }
}

#[test]
fn a_file_that_runs_ahead_of_the_checker_replies_as_a_conversation_does() {
    let scoped = |script: &String| format!("(push) {script} (check-sat) (pop) (check-sat)");
    let script = format!(
        "(set-option :produce-unsat-cores true) {}
         (declare-const p Bool) (assert (! p :named first)) (check-sat) (check-sat) (get-value (p))
         (check-sat) (assert (! (not p) :named second)) (check-sat) (get-unsat-core) (check-sat)",
        refutable().iter().map(scoped).collect::<String>()
    );
    let file = run(sworn().arg(Scratch::new().write("file.smt2", &script)), "");
    assert_eq!(file, run(&mut sworn(), &script));
    assert!(file.stdout.ends_with("sat\n((p true))\nsat\nunsat\n(first second)\nunsat\n"));
}

#[test]
fn steps_hold_when_a_guard_is_true_or_two_variables_mean_one_term() {
    let names = "(declare-const x Int) (declare-const y Int) (declare-const p Bool)";
    let decided_guard = "(assert (ite p (distinct x 1) (= y 1))) (push) (assert (= (- x y) 0))
        (assert (< (- x (ite (> x y) x (ite p x y))) 0)) (check-sat)";
    let solved = Solved::new(&format!("{names} {decided_guard}"), &["--engine", "offline"]);
    assert_eq!(solved.replies, "unsat");
    let gate_and_atom = "(declare-sort U 0) (declare-fun f (Int) U)
        (assert (not (distinct (<= y x) (= x y)))) (check-sat)
        (assert (=> p (not (= (f x) (f y))))) (check-sat-assuming (p))";
    let solved = Solved::new(&format!("{names} {gate_and_atom}"), &["--technique", "polarity=off"]);
    assert_eq!(solved.replies, "sat\nsat");
}

#[test]
fn a_lookup_in_a_table_takes_few_candidate_models() {
    let entries = join(200, |n| format!("{n} {})", n * 37 % 100));
    let table = format!("{}m {entries}", "(store ".repeat(200));
    let script = format!(
        "(declare-const m (Array Int Int)) (declare-const k Int) (assert (<= 0 k 199))
         (assert (> (select {table} k) 99)) (check-sat)"
    );
    let solved = Solved::new(&script, &[]);
    assert_eq!(solved.replies, "unsat");
    assert!(solved.count("candidate-models") < 30, "{}", solved.stats);
}

#[test]
fn a_long_distinct_gets_no_atom_for_each_pair() {
    let bases = join(20, |n| format!("(declare-const b{n} Int) (assert (> b{n} 0))"));
    let addresses = join(400, |n| format!("(+ b{} {})", n / 20, n % 20 * 4));
    let start = format!("{bases} (assert (distinct {addresses})) (check-sat)");
    let solved = Solved::new(&format!("{start} (assert (= b3 (+ b7 8))) (check-sat)"), &[]);
    assert_eq!(solved.replies, "sat\nunsat");
    assert!(solved.count("variables") < 2000, "{}", solved.stats);
}
