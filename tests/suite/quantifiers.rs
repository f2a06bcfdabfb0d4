//! The search on quantifiers and non-linear terms: what it proves, when it gives up, and its limits.

use crate::commands::expect;
use crate::support::{Scratch, files_in, replies, root, run, sworn, sworn_check};
use std::collections::BTreeMap;
use std::fs;

const SIGNATURE: &str =
    "(declare-sort U 0) (declare-const a U) (declare-const b U) (declare-const c U)
    (declare-fun f (U) U) (declare-fun g (U) U) (declare-fun p (U) Bool) (declare-fun q (U) Bool)
    (declare-fun r (U U) Bool) (declare-fun size (U) Int) (declare-fun h (Int) Int)
    (declare-fun ok (Int) Bool) (declare-const i Int) (declare-const j Int) (declare-const k Int)
    (declare-const s Real) (declare-const t Real) (declare-const m (Array Int Int))";

const PATTERNS_ONLY: &str = "(set-option :smt.mbqi false)";

/// Each instance feeds its own pattern twice, and no finite model ends that.
const LOOP: &str = "(assert (p a)) (assert (forall ((x U)) (! (=> (p x) (and (p (f x)) (p (g x))
    (< (size x) (size (f x)) (size (g x))))) :pattern ((p x)) :qid grows)))";

const INCOMPLETE: [&str; 2] = ["unknown", "(:reason-unknown incomplete)"];

/// The answer to the commands, and the reason if that is `unknown`.
fn answer(commands: &str) -> Vec<String> {
    let mut lines =
        replies(&format!("{SIGNATURE} {commands} (check-sat) (get-info :reason-unknown)"));
    lines.truncate(if lines[0] == "unknown" { 2 } else { 1 });
    lines
}

#[track_caller]
fn refutes(options: &str, problems: &[&str]) {
    for problem in problems {
        assert_eq!(answer(&format!("{options} {problem}")), ["unsat"], "{problem}");
    }
}

/// The counters of `--stats`, but for times.
fn counters(commands: &str) -> BTreeMap<String, u64> {
    let ran = run(sworn().arg("--stats"), format!("{SIGNATURE} {commands} (check-sat)"));
    let pairs = ran.stderr.lines().filter_map(|line| line.rsplit_once(' '));
    pairs.filter_map(|(name, count)| Some((name.trim().into(), count.parse().ok()?))).collect()
}

#[test]
fn each_case_is_refuted_exactly_where_it_has_no_model() {
    let scratch = Scratch::new();
    let certificate = scratch.path("case.cert");
    for case in files_in(&root().join("tests/data/quantifiers")) {
        let text = fs::read_to_string(&case).unwrap();
        let expected = text.lines().next().unwrap().strip_prefix("; expect: ").unwrap();
        let ran = run(sworn().arg("--proof").arg(&certificate).arg(&case), "");
        assert_eq!(ran.lines().join(" ").replace("unknown", "sat"), expected, "{case:?}");
        let checked = run(sworn_check().arg(&case).arg(&certificate), "");
        assert_eq!(checked.stdout.replace("verified ", ""), ran.stdout, "{case:?}");
    }
}

#[test]
fn patterns_match_modulo_equalities_and_theories() {
    refutes(
        PATTERNS_ONLY,
        &[
            "(assert (forall ((x U)) (! (p x) :pattern ((f (g x))))))
             (assert (and (= b (g a)) (= c (f b)) (not (p a))))",
            "(assert (forall ((x U) (y U) (z U)) (! (=> (and (r x y) (r y z)) (r x z)) :pattern ((r x y) (r y z)))))
             (assert (and (r a b) (r b c) (r c (f a)) (not (r a (f a)))))",
            "(declare-fun both (Int Int) Bool) (assert (forall ((x Int)) (! (both x x) :pattern ((both x x)))))
             (assert (and (<= i j) (<= j i) (not (both i j))))",
            "(assert (forall ((x Int)) (! (> (select m x) 0) :pattern ((select m x)))))
             (assert (< (select (store m i 1) j) 0))",
        ],
    );
}

#[test]
fn patterns_are_inferred() {
    refutes(
        PATTERNS_ONLY,
        &[
            "(assert (forall ((x U)) (= (g (f x)) x))) (assert (and (= (f a) (f b)) (distinct a b)))",
            "(assert (forall ((x U) (y U)) (=> (= (f x) (f y)) (= x y))))
             (assert (and (= (f a) (f b)) (distinct a b)))",
            "(assert (forall ((x U) (y U)) (=> (= y (f x)) (p y)))) (assert (not (p (f a))))",
            "(assert (forall ((x U)) (exists ((y U)) (and (p x) (r x y))))) (assert (not (p a)))",
        ],
    );
}

#[test]
fn guesses_find_what_patterns_miss() {
    refutes(
        "",
        &[
            "(assert (forall ((x U)) (p x))) (assert (forall ((x U)) (not (p (f x)))))",
            "(assert (forall ((x Int)) (ok (+ x 1)))) (assert (not (ok i)))",
            "(assert (forall ((x Int) (n Int)) (=> (< x n) (ok x)))) (assert (not (ok i)))",
            "(assert (forall ((x Int)) (< x i)))",
            "(assert (forall ((x U) (y U)) (= x y))) (assert (distinct a b))",
        ],
    );
}

/// A verifier's axioms may be inconsistent away from their patterns, as those of Boogie's maps are.
#[test]
fn every_spelling_of_mbqi_keeps_the_search_to_the_patterns() {
    let problem = "(assert (forall ((x U)) (! (p x) :pattern ((q x))))) (assert (not (p a)))";
    refutes("", &[problem]);
    for option in [":smt.mbqi", ":smt.MBQI", ":MBQI"] {
        assert_eq!(answer(&format!("(set-option {option} false) {problem}")), INCOMPLETE);
    }
}

#[test]
fn no_pattern_rules_a_term_out() {
    let problem = |hint| {
        format!("(assert (forall ((x U)) (! (and (p x) (q x)) {hint}))) (assert (not (p a)))")
    };
    refutes(PATTERNS_ONLY, &[&problem(":no-pattern (q x)")]);
    assert_eq!(answer(&format!("{PATTERNS_ONLY} {}", problem(":no-pattern (p x)"))), INCOMPLETE);
}

#[test]
fn a_matching_loop_does_not_starve_a_refutation() {
    let chain = "(assert (forall ((x U)) (! (=> (q x) (q (g x))) :pattern ((q x)))))
        (assert (and (q b) (not (q (g (g (g (g b))))))))";
    for options in ["", PATTERNS_ONLY] {
        refutes(&format!("{options} (set-option :smt.qi.max_instances 100) {LOOP}"), &[chain]);
    }
}

#[test]
fn a_saturated_search_gives_up_at_once() {
    let goal =
        "(assert (forall ((x Int)) (! (>= (h x) x) :pattern ((h x))))) (assert (not (> (h i) i)))";
    for (options, most) in [(PATTERNS_ONLY, 1), ("", 10)] {
        let commands = format!("{options} {goal}");
        assert_eq!(answer(&commands), INCOMPLETE);
        let counters = counters(&commands);
        assert_eq!(counters["instantiation-attempts"], 1);
        assert!((1..=most).contains(&counters["instances"]), "{counters:?}");
    }
}

#[test]
fn stats_name_the_quantifier_that_loops() {
    let counters = counters(&format!(
        "{PATTERNS_ONLY} (set-option :smt.qi.max_instances 50) {LOOP}
         (assert (forall ((x Int)) (> (h x) 0))) (assert (> (h i) 1))
         (assert (forall ((x U)) (! (q x) :pattern ((q x)) :qid idle)))"
    ));
    let listed = counters
        .iter()
        .filter_map(|(name, &count)| Some((name.strip_prefix("instances:")?, count)));
    assert_eq!(Vec::from_iter(listed), [("(h)", 1), ("grows", 49)]);
}

#[test]
fn the_limit_on_instances_holds_over_all_attempts() {
    let unguided = "(assert (p a)) (assert (forall ((x U)) (=> (q x) (p x))))
        (assert (forall ((x U)) (=> (p x) (and (q (f x)) (q (g x)) (< (size x) (size (f x)) (size (g x)))))))";
    for (limit, has_attempts) in [(1, false), (37, false), (1500, true)] {
        let counters = counters(&format!("(set-option :smt.qi.max_instances {limit}) {unguided}"));
        assert_eq!(counters["instances"], limit);
        assert_eq!(counters["instantiation-attempts"] > 1, has_attempts, "{counters:?}");
    }
    assert_eq!(answer(&format!("(set-option :smt.qi.max_instances 9) {LOOP}")), INCOMPLETE);
}

#[test]
fn a_chain_of_instances_has_a_limit() {
    let commands = format!(
        "{PATTERNS_ONLY} (assert (ok 0)) (assert (forall ((x Int)) (! (ok (h x)) :pattern ((ok x)))))"
    );
    assert_eq!(answer(&commands), INCOMPLETE);
    assert_eq!(counters(&commands)["instances"], 128);
}

#[test]
#[ignore = "makes four million terms"]
fn the_terms_of_instances_have_a_limit() {
    let long = "(f ".repeat(4095) + "(ite (q x) a b)" + &")".repeat(4095);
    let counters = counters(&format!(
        "{PATTERNS_ONLY} (assert (and (ok 0) (p a))) (assert (forall ((x U)) (! (and (p (f x)) (p (g x))
         (< (size x) (size (f x)) (size (g x))) (or (ok 0) (forall ((y U)) (r y {long})))) :pattern ((p x)))))"
    ));
    assert!((1000..1100).contains(&counters["instances"]), "{counters:?}");
}

#[test]
fn a_loop_ends_at_a_limit_on_work_time_or_memory() {
    for (option, reason) in [
        (":rlimit 20000", "\"max. resource limit exceeded\""),
        (":timeout 50", "timeout"),
        (":memory_max_size 1", "memout"),
    ] {
        let found = answer(&format!("{PATTERNS_ONLY} {LOOP} (set-option {option})"));
        assert_eq!(found, ["unknown".into(), format!("(:reason-unknown {reason})")]);
    }
    let bounded = format!("{LOOP} (set-option :rlimit 20000)");
    assert_eq!(counters(&bounded)["instances"], counters(&bounded)["instances"]);
}

#[test]
fn a_certificate_holds_only_the_instances_that_it_needs() {
    let commands = format!("{LOOP} (assert (not (p (f (g (f a))))))");
    assert!(counters(&commands)["instances"] > 3);
    let scratch = Scratch::new();
    let problem = scratch.write("loop.smt2", format!("{SIGNATURE} {commands} (check-sat)"));
    let certificate = scratch.path("loop.cert");
    assert_eq!(run(sworn().arg("--proof").arg(&certificate).arg(&problem), "").lines(), ["unsat"]);
    let shown = run(sworn().args(["proof", "show"]).arg(&problem).arg(&certificate), "");
    assert_eq!(shown.stdout.matches("(instance ").count(), 3, "{shown:?}");
}

/// With no patience, the workers split at once, also on atoms that only their lemmas have.
#[test]
fn a_cube_may_name_the_atoms_of_earlier_lemmas() {
    let script = format!("{SIGNATURE} (assert (forall ((x Int)) (= (ok x) (< i 0)))) (check-sat)");
    for seed in 0..20 {
        let flags = ["--jobs", "6", "--technique", "patience=off", "--seed", &seed.to_string()];
        let ran = run(sworn().args(flags), &script);
        assert_eq!((ran.lines(), &ran.stderr[..]), (vec!["unknown"], ""));
    }
}

#[test]
fn a_core_names_the_quantifiers_that_were_used() {
    let script = format!(
        "(set-option :produce-unsat-cores true) {SIGNATURE} (declare-const on Bool)
         (assert (! (forall ((x U)) (=> (p x) (q x))) :named used))
         (assert (! (forall ((x U)) (r x x)) :named unused))
         (assert (=> on (exists ((x U)) (and (p x) (not (q x))))))
         (check-sat-assuming (on)) (get-unsat-core)"
    );
    expect(&script, &["unsat", "(used on)"]);
}

#[test]
fn sat_needs_quantifiers_that_the_checker_can_evaluate() {
    assert_eq!(answer("(assert (forall ((x U)) (p x))) (assert (p a))"), ["sat"]);
    assert_eq!(answer("(assert (forall ((x Int)) (ok x))) (assert (ok i))"), INCOMPLETE);
}

#[test]
fn products_obey_the_laws_that_verification_conditions_need() {
    let laws = [
        "(= (* i j) (* j i))",
        "(= (* i (+ j k)) (+ (* i j) (* k i)))",
        "(= (* (* i j) k) (* i (* j k)))",
        "(>= (* s s) 0.0)",
        "(=> (and (< i 0) (> j 0)) (< (* i j) 0))",
        "(=> (= (* s t) 0.0) (or (= s 0.0) (= t 0.0)))",
        "(=> (= j 1) (= (* i j) i))",
        "(=> (<= 7 j 7) (= (* i j) (* 7 i)))",
        "(=> (and (<= i j) (>= k 0)) (<= (* i k) (* j k)))",
        "(=> (> j 0) (and (<= 0 (mod i j)) (< (mod i j) j) (= i (+ (* j (div i j)) (mod i j)))))",
        "(=> (distinct t 0.0) (= (* (/ s t) t) s))",
        "(=> (forall ((x Int)) (= (h x) (* x x))) (= (h (+ i 1)) (+ (h i) i i 1)))",
    ];
    laws.iter().for_each(|law| refutes("", &[&format!("(assert (not {law}))")]));
}

#[test]
fn a_model_of_products_is_exact() {
    let script = format!(
        "{SIGNATURE} (assert (and (= (* i j) 35) (< 1 i j))) (check-sat) (get-value (i j))
         (assert (= (* s s) 2.0)) (check-sat)"
    );
    expect(&script, &["sat", "((i 5) (j 7))", "unknown"]);
}
