//! The `congruence` rule.

use crate::forge::{Forge, blank};

fn congruence(clause: &str, steps: &str) -> Forge {
    println!("{clause} by {steps}");
    let mut forge = blank();
    forge.congruence(clause, steps);
    forge
}

#[track_caller]
fn all_rejected(reason: &str, table: &[(&str, &str)]) {
    table.iter().for_each(|(clause, steps)| congruence(clause, steps).rejected(reason));
}

#[test]
fn accepted_steps() {
    let table = [
        ("(= a a)", ""),
        ("~(= a b) ~(= b c) ~(= c d) ~(= a d) (= d a) (= a c)", ""),
        ("~(= a b) (= (f a) (f b))", "(f a) (f b)"),
        ("~(= a b) (= (g (f a) c) (g (f b) c))", "(f a) (f b) (g (f a) c) (g (f b) c)"),
        ("~(= a b) ~(P a) (P b)", "(P a) (P b)"),
        ("~p ~q (= (h p) (h q))", "(h p) (h q)"),
        ("p ~q (= (h p) (h (not q)))", "(h p) (h (not q))"),
        ("~p (= (h p) (h true))", "(h p) (h true)"),
        ("p (= (h p) (h false))", "(h p) (h false)"),
        ("~(= p q) (= (h (not p)) (h (not q)))", "(h (not p)) (h (not q))"),
        ("(= (h (not (not p))) (h p))", "(h (not (not p))) (h p)"),
        ("(= (= a b) (= b a))", "(= a b) (= b a)"),
        ("~(= i j) (= (+ i k) (+ j k))", "(+ i k) (+ j k)"),
        ("~(= A B) (= (diff A A) (diff B A))", "(diff A A) (diff B A)"),
        ("~(= i 1) ~(= i 2)", ""),
        ("~(= i 1) ~(= j 2) ~(= k (- 1)) ~(= i k)", ""),
        ("~(= a c) ~(distinct a b c)", ""),
        ("~(distinct a a)", ""),
        ("p ~p", ""),
        ("true", ""),
    ];
    for (clause, steps) in table {
        congruence(clause, steps).accepted();
    }
}

#[test]
fn a_step_joins_like_terms() {
    let table = [
        ("(= a b)", "a b"),
        ("(= (+ i j) (- i j))", "(+ i j) (- i j)"),
        ("", "1 2"),
        ("", "true false"),
    ];
    all_rejected("different operators", &table);
    all_rejected("different operators", &[("", "(divisible 2 i) (divisible 3 i)")]);
    all_rejected("different operators", &[("", "(const (Array Int U) a) (const (Array U U) a)")]);
    all_rejected("differ in arity", &[("", "(+ i j) (+ i j k)"), ("", "(and p q) (and p)")]);
    all_rejected("the last step has only one term", &[("(= a a)", "a")]);
}

#[test]
fn a_step_needs_equal_arguments() {
    let table = [
        ("(= (f a) (f b))", "(f a) (f b)"),
        ("(= a b) (= (f a) (f b))", "(f a) (f b)"),
        ("~(= a b)", "(g a c) (g b d)"),
        ("~(= a b)", "(g c a) (g d b)"),
        ("", "(g a b) (g b a)"),
        ("", "(< i j) (< j i)"),
        ("", "(= a b) (= c a)"),
        ("", "(= a b) (= b c)"),
        ("~(= a b)", "(f (f a)) (f (f b)) (f a) (f b)"),
        ("p ~q", "(h p) (h q)"),
        ("", "(h p) (h (not p))"),
        ("", "(to_real 1) (to_real 1.0)"),
    ];
    all_rejected("not known to be equal", &table);
}

#[test]
fn the_classes_must_end_in_a_contradiction() {
    let clauses = [
        "",
        "p q",
        "false",
        "~(= a a)",
        "~(= a b) (= a c)",
        "(= a b) (= b a)",
        "~(= a b) (= a b c)",
        "~(= a b) (= (f a) (f b))",
        "~(= a b) (distinct a b)",
        "~(= a b) ~(distinct a c) ~(distinct b d)",
        "~(distinct a b) (= a b)",
        "~(<= i j) (= i j)",
        "(< i i)",
        "~(and p p)",
        "~(= i 2) ~(= i (+ 1 1))",
        "~(= i 1) ~(= j 2)",
        "~(= i (div 1 0)) ~(= i 2)",
        "~(= i 1) ~(distinct i j)",
    ];
    all_rejected("the classes hold no contradiction", &clauses.map(|clause| (clause, "")));
}

#[test]
fn nothing_is_left_over_from_an_earlier_lemma() {
    for (first, second) in [("~(= a b) (= b a)", "(= b a)"), ("~(= i 1) ~(= i 2)", "~(= i 2)")] {
        let mut forge = congruence(first, "");
        forge.congruence(second, "");
        forge.rejected("no contradiction");
    }
}
