//! The `sat` answer: forged models, and models that change from query to query.

use crate::forge::{Forge, after_declarations, blank, for_seeds, pick};
use sworn_checker::Verdict;
use sworn_format::{Interpretation, Model, Subject, Value};

fn model(assertion: &str, model: &str) -> Forge {
    println!("{model} for {assertion}");
    after_declarations(&format!("(assert {assertion}) (check-sat)")).sat(model).clone()
}

#[test]
fn accepted_models() {
    let table = [
        ("(and p (not q))", "(p true) (q false)"),
        ("(and (= i 2) (= (* 2 x) 1))", "(i 4/2) (x 2/4)"),
        ("(distinct a (f a) (f (f a)))", "(size U 3) (a @0) (f @0 @1 @2)"),
        ("(distinct (g a b) (g b a))", "(size U 2) (a @0) (b @1) (g @0 @1 @1 @0)"),
        ("(= (select A 1) (+ (select A 2) 1))", "(A (4 1 5))"),
        ("(= (/ 1 0) (div 1 0) (mod 1 0) (rem 1 0) 0)", ""),
        (
            "(and (= (/ 1 0) 5) (= (/ 2 0) 6) (= (div 1 0) 7) (= (mod 1 0) (rem 1 0) 8))",
            "(/ 1 5 6) (div 7) (mod 1 8 9)",
        ),
        ("p", "(p false) (p true)"),
    ];
    for (assertion, text) in table {
        assert_eq!(model(assertion, text).accepted(), [Verdict::Sat]);
    }
}

#[test]
fn every_assertion_and_assumption_must_be_true() {
    let script =
        "(declare-const p Bool) (declare-const q Bool) (set-option :produce-unsat-cores true)
        (assert true) (assert (! p :named n)) (check-sat-assuming (true q))";
    Forge::new(script).sat("(p false) (q true)").rejected("the assertion at position 4 is false");
    Forge::new(script).sat("(p true) (q false)").rejected("assumption 1 is false");
}

#[test]
fn a_model_is_total() {
    model("(or p q)", "(p true)").rejected("the symbol at position 2 has no interpretation");
    model("(P a)", "(size U 1) (a @0)").rejected("has no interpretation");
    model("(= a a)", "(a @0)").rejected("a declared sort has no size");
}

#[test]
fn a_value_has_the_sort_of_its_place() {
    let forged = "(p 1); (p @0); (i true); (i @0); (x (1)); (a 0); (a true); (A 0); (A (true)); \
        (A (0 true 1)); (A (0 1 @0)); (f 1 @0 @0); (f @0 1 @0); (g @0 true @0 @0); (/ true)";
    for text in forged.split("; ") {
        model("true", &format!("(size U 1) {text}")).rejected("a value has the wrong sort");
    }
    for text in [
        "(i 1/2)",
        "(A (1/2))",
        "(A (0 1/2 0))",
        "(div 1/2)",
        "(mod 1/2 0 0)",
        "(i 1/99999999999999999999)",
    ] {
        model("true", text).rejected("an `Int` value is not whole");
    }
    model("true", "(x 1/0)").rejected("a denominator is not positive");
    model("true", "(size U 2) (a @2)").rejected("an element is not below the size of its sort");
    model("true", "(#0 true)").rejected("no symbol is declared at that position");
}

#[test]
fn a_function_has_one_value_at_each_point() {
    let twice = "two rows of a table have equal arguments";
    model("true", "(size U 2) (f @0 @0 @0 @1 @0)").rejected(twice);
    model("true", "(/ 1/2 0 2/4 1 0)").rejected(twice);
    let script = "(declare-fun w ((Array Bool Int)) Int) (check-sat)";
    Forge::new(script).sat("(w (0 true 1) 5 (1 false 0) 6 0)").rejected(twice);
    model("true", "(A (0 1 1 2/2 2))").rejected("two entries of an array have equal indices");
    model("true", "(size U 1) (g @0 @0 @0)").rejected("a table ends in the middle of a row");
    model("true", "(p true false)").rejected("a constant has a table");
}

#[test]
fn values_refer_to_earlier_values() {
    let zero = Value::Number(crate::forge::integer("0"), crate::forge::integer("1"));
    let table = [
        (vec![], 1, 1, "not earlier"),
        (vec![], 2, 1, "not earlier"),
        (vec![(1, 0)], 0, 1, "not earlier"),
        (vec![(0, 2)], 0, 1, "not earlier"),
        (vec![], 0, 3, "a value's index is out of range"),
    ];
    for (entries, default, root, reason) in table {
        let mut forge = blank();
        let subject = Subject::Symbol(forge.position("A"));
        let values = vec![zero.clone(), Value::Array { entries, default }, zero.clone()];
        let interpretations = vec![Interpretation { subject, table: vec![], default: root }];
        forge.model(Model { sizes: vec![], values, interpretations }).rejected(reason);
    }
}

#[test]
fn a_size_is_positive_and_a_smaller_one_empties_the_model() {
    model("true", "(size U 0)").rejected("a sort has no elements");
    model("true", "(size Bool 1)").rejected("only a declared sort has a size");
    model("true", "(size U 2) (size U 1)").rejected("a sort has shrunk within one record");
    let mut forge = after_declarations("(assert (distinct a b)) (check-sat) (check-sat)");
    forge.sat("(size U 3) (a @0) (b @2)");
    forge.clone().sat("(size U 3)").accepted();
    forge.clone().sat("(size U 2) (a @0) (b @1)").accepted();
    forge.sat("(size U 2) (a @0)").rejected("has no interpretation");
}

#[test]
fn a_record_changes_the_last_model() {
    let mut forge = after_declarations("(assert (< i j)) (check-sat) (assert (< j 3)) (check-sat)");
    forge.sat("(i 1) (j 5)");
    forge.clone().sat("(j 2)").accepted();
    forge.clone().sat("").rejected("the assertion at position 22 is false");
    forge.sat("(j 1)").rejected("the assertion at position 20 is false");
}

#[test]
fn a_new_division_by_zero_is_seen_by_old_assertions() {
    let mut forge = Forge::new("(assert (= (div 1 0) 0)) (check-sat) (check-sat)");
    forge.sat("").sat("(div 1)").rejected("position 0 is false");
}

#[test]
fn an_assertion_that_takes_the_place_of_a_popped_one_is_checked() {
    let mut forge =
        after_declarations("(push) (assert p) (check-sat) (pop) (assert (not p)) (check-sat)");
    forge.sat("(p true)").sat("").rejected("position 24 is false");
}

#[test]
fn a_reset_empties_the_model() {
    let script =
        "(set-option :global-declarations true) (declare-const p Bool) (assert p) (check-sat)
        (reset-assertions) (assert p) (check-sat)";
    Forge::new(script).sat("(p true)").sat("").rejected("has no interpretation");
}

/// However a model is reached by changes, it is accepted exactly if it satisfies what is in scope.
#[test]
fn cached_values_follow_every_change() {
    const NAMES: [&str; 3] = ["i", "j", "k"];
    for_seeds(150, |random| {
        let (mut script, mut models) =
            (String::from("(check-sat)"), vec!["(i 0) (j 0) (k 0)".to_owned()]);
        let (mut values, mut scopes, mut is_true) = ([0; 3], Vec::new(), true);
        while is_true && models.len() < 30 {
            if pick(random, &[true, false, false]) && scopes.pop().is_some() {
                script += "(pop)";
            } else {
                let [a, b, c] = [0; 3].map(|_| pick(random, &[0, 1, 2]));
                script += &format!(
                    "(push) (assert (not (= (+ {} {}) (+ {} 3))))",
                    NAMES[a], NAMES[b], NAMES[c]
                );
                scopes.push([a, b, c]);
            }
            let (changed, value) = (pick(random, &[0, 1, 2]), pick(random, &[0, 1, 2, 3]));
            values[changed] = value;
            script += "(check-sat)";
            models.push(format!("({} {value})", NAMES[changed]));
            is_true = scopes.iter().all(|&[a, b, c]| values[a] + values[b] != values[c] + 3);
        }
        let mut forge = after_declarations(&script);
        for model in &models {
            forge.sat(model);
        }
        if is_true { drop(forge.accepted()) } else { forge.rejected("is false") }
    });
}
