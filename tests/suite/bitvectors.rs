//! The search on bit-vectors. Every answer here has passed the checker.

use crate::support::{replies, run, sworn};

const SWITCHES: [&str; 8] = [
    "rewrite_words",
    "polynomials",
    "embedded_constraints",
    "eager_reads",
    "abstract_words",
    "sweep_gates",
    "try_unswept",
    "gate_polarity",
];

/// A query about the words `x`, `y` and `z`, and the numerals `0`, `1` and `2` of their width, written
/// `$0`, `$1` and `$2`.
fn query(width: u32, assertion: &str) -> String {
    let declarations =
        ["x", "y", "z"].map(|name| format!("(declare-const {name} (_ BitVec {width}))"));
    let assertion = (0..3).fold(assertion.to_string(), |text, value| {
        text.replace(&format!("${value}"), &format!("(_ bv{value} {width})"))
    });
    format!("{} (declare-const p Bool) (assert {assertion}) (check-sat)", declarations.concat())
}

fn statistic(script: &str, name: &str) -> (String, u64) {
    let ran = run(sworn().arg("--stats"), script);
    let mut words = ran.stderr.split_whitespace().skip_while(|&word| word != name);
    let count = words.nth(1).unwrap_or_else(|| panic!("{ran:?}"));
    (ran.lines().join(" "), count.parse().unwrap())
}

/// Each holds at every width, and resolution alone cannot afford it at 64 bits.
const IDENTITIES: [&str; 11] = [
    "(= (bvmul x (bvadd y z)) (bvadd (bvmul z x) (bvmul x y)))",
    "(= (bvmul (bvmul x y) z) (bvmul x (bvmul z y)))",
    "(= (bvmul (bvneg x) (bvnot y)) (bvadd (bvmul x y) x))",
    "(= x (bvadd (bvmul (bvudiv x y) y) (bvurem x y)))",
    "(=> (distinct y $0) (bvult (bvurem x y) y))",
    "(=> (bvult x y) (and (= (bvurem x y) x) (= (bvudiv x y) $0)))",
    "(=> (distinct x $0) (and (= (bvudiv x x) $1) (= (bvurem x x) $0)))",
    "(=> (and (bvule x y) (bvule y x)) (= (bvmul x z) (bvmul z y)))",
    "(=> (and (bvule x y) (bvule y x)) (= (bvudiv z x) (bvudiv z y)))",
    "(= (bvmul x (ite p y z)) (ite p (bvmul y x) (bvmul z x)))",
    "(=> (bvult x y) (= (bvmul (ite (bvult x y) x z) y) (bvmul y x)))",
];

#[test]
fn identities_hold_on_wide_words_with_few_conflicts() {
    for identity in IDENTITIES {
        let (answer, conflicts) = statistic(&query(64, &format!("(not {identity})")), "conflicts");
        assert!(answer == "unsat" && conflicts < 20_000, "{identity}: {answer}, {conflicts}");
    }
}

#[test]
fn identities_hold_on_narrow_words_without_each_technique() {
    let refute = |identity| format!("{} (reset)", query(3, &format!("(not {identity})")));
    let script = IDENTITIES.map(refute).concat();
    for switch in SWITCHES {
        let ran = run(sworn().args(["--technique", &format!("{switch}=off")]), &script);
        assert_eq!(ran.lines(), ["unsat"; IDENTITIES.len()], "{switch}: {ran:?}");
    }
}

#[test]
fn near_identities_have_counterexamples() {
    for claim in [
        "(bvult (bvurem x y) y)",
        "(= (bvudiv x x) $1)",
        "(=> (bvule x y) (= (bvurem x y) x))",
        "(= (bvudiv (bvmul x $2) $2) x)",
        "(=> (= (bvmul x z) (bvmul y z)) (or (= x y) (= z $0)))",
        "(=> (= (bvudiv x z) (bvudiv y z)) (= (bvurem x z) (bvurem y z)))",
    ] {
        for width in [3, 32] {
            assert_eq!(replies(&query(width, &format!("(not {claim})"))), ["sat"], "{claim}");
        }
    }
}

#[test]
fn a_hidden_product_gets_its_right_value() {
    let script = query(32, "(and (= (bvmul x #x00000003) #x00000015) (= (bvmul x y) #x0000005b))");
    assert_eq!(
        replies(&format!("{script} (get-value ((= y #x0000000d)))"))[1],
        "(((= y #x0000000d) true))"
    );
}

#[test]
fn a_fact_that_simplifies_others_still_holds() {
    let facts = "(bvult x y) (= (bvand x y) $1) (= z (ite (bvult x y) (bvand x y) y))";
    assert_eq!(replies(&query(8, &format!("(and {facts})"))), ["sat"]);
    assert_eq!(replies(&query(8, &format!("(and {facts} (= (bvand x y) $2))"))), ["unsat"]);
    assert_eq!(replies(&query(8, &format!("(and {facts} (distinct z $1))"))), ["unsat"]);
}

#[test]
fn a_choice_of_equations_defines_its_symbol() {
    let script = query(16, "(and (ite p (= x (bvnot y)) (= (bvneg z) x)) (bvult x y))");
    assert_eq!(statistic(&script, "replaced-symbols"), ("sat".into(), 1));
}

#[test]
fn words_compare_as_their_values_do() {
    for (assertion, expected) in [
        ("(and (= (bv2nat x) (bv2nat y)) (distinct x y))", "unsat"),
        ("(and (bvult x y) (>= (bv2nat x) (bv2nat y)))", "unsat"),
        ("(and (bvule x y) (> (bv2nat x) (bv2nat y)))", "unsat"),
        ("(and (bvule x y) (>= (bv2nat x) (bv2nat y)))", "sat"),
        ("(and (bvslt x y) (> (bv2nat x) (bv2nat y)))", "sat"),
    ] {
        for width in [1, 32] {
            assert_eq!(replies(&query(width, assertion)), [expected], "{width}: {assertion}");
        }
    }
}

#[test]
fn sweeping_decides_two_wide_adders() {
    let other = "(bvadd (bvxor x y) (bvshl (bvand x y) $1))";
    let (answer, swept) =
        statistic(&query(512, &format!("(distinct (bvadd x y) {other})")), "swept-gates");
    assert!(answer == "unsat" && swept > 0, "{answer}, {swept}");
}

#[test]
fn constant_summands_meet() {
    let script =
        query(32, "(bvult (bvsub (bvadd (bvadd x $2) (bvadd $1 y)) $2) (bvadd (bvadd y x) $1))");
    assert_eq!(statistic(&script, "conflicts"), ("unsat".into(), 0));
}

#[test]
fn a_long_disequality_is_refuted_bit_by_bit() {
    // `z` is the carries, which no simulation would guess.
    let carries = "(bvshl (bvor (bvand x y) (bvand z (bvor x y))) $1)";
    let assertion = format!("(and (= z {carries}) (distinct (bvadd x y) (bvxor x y z)))");
    let (answer, decisions) = statistic(&query(600, &assertion), "decisions");
    assert!(answer == "unsat" && decisions < 150_000, "{answer}, {decisions}");
}

#[test]
fn reads_pass_the_writes_to_other_constant_indices() {
    let memory = (0..200)
        .fold("m".to_string(), |inner, n| format!("(store {inner} (_ bv{n} 8) (_ bv{} 8))", n + 1));
    let start = "(declare-const m (Array (_ BitVec 8) (_ BitVec 8)))";
    for (assertion, expected) in [
        (format!("(distinct (select {memory} #x03) #x04)"), "unsat"),
        (format!("(distinct (select {memory} #xff) #x04)"), "sat"),
        (format!("(and (bvult x #x10) (= (select {memory} x) x))"), "unsat"),
    ] {
        assert_eq!(replies(&format!("{start} {}", query(8, &assertion))), [expected]);
    }
}

#[test]
fn a_very_wide_word_that_is_only_copied_has_no_circuit() {
    let script = query(1_000_000, "(and (or (= x y) (= x z)) (= y z) (distinct x z))");
    let (answer, nodes) = statistic(&script, "circuit-nodes");
    assert!(answer == "unsat" && nodes < 100, "{answer}, {nodes}");
}

#[test]
fn a_query_that_is_stopped_while_symbols_are_replaced_leaves_no_trace() {
    let declare = |n| format!("(declare-const v{n} (_ BitVec 8))");
    let define = |n| format!("(assert (= (bvadd v{n} (bvand x y)) (bvnot v{})))", n + 1);
    let chain: String = (0..3000).map(declare).chain((0..2999).map(define)).collect();
    let script = query(8, "true").replace("(check-sat)", &chain);
    for milliseconds in [1, 10, 40, 160] {
        let queries = format!(
            "(set-option :timeout {milliseconds}) (check-sat) (set-option :timeout 0) (assert (distinct x x)) (check-sat)"
        );
        let ran = run(sworn().arg("--stats"), script.clone() + &queries);
        assert!(
            matches!(ran.lines()[..], ["unknown" | "sat", "unsat"]) && ran.code == Some(0),
            "{ran:?}"
        );
    }
}

#[test]
fn a_width_past_the_limit_is_refused() {
    let reply = &replies("(declare-const x (_ BitVec 1000001))")[0];
    assert!(reply.starts_with("(error") && reply.contains("width"), "{reply}");
}

#[test]
fn a_circuit_that_cannot_fit_is_unknown() {
    let script = query(20_000, "(bvult (bvmul x y) z)") + " (get-info :reason-unknown)";
    let script = script.replace("(assert", "(assert (bvugt (bvmul x y) x)) (assert");
    let ran = run(sworn().args(["--technique", "abstract_words=off"]), script);
    assert_eq!(ran.lines(), ["unknown", "(:reason-unknown memout)"], "{ran:?}");
}
