//! z3's words, and what version 2 adds to the replies.

use crate::forge::{DECLARATIONS, Forge, after_declarations, is_read_as, is_refused};
use sworn_checker::Event;

#[test]
fn each_word_is_an_abbreviation() {
    let table = [
        ("(if p (implies q r) (iff q r))", "(ite p (=> q r) (= q r))"),
        ("((_ at-most 1) p q)", "(<= (+ (ite p 1 0) (ite q 1 0)) 1)"),
        ("((_ at-least 1) p)", "(>= (+ (ite p 1 0)) 1)"),
        ("((_ pble 4 2 -3) p q)", "(<= (+ (ite p 2 0) (ite q -3 0)) 4)"),
        (
            "(or r ((_ pbge -1 2) p) ((_ pbeq 0 5) q))",
            "(or r (>= (+ (ite p 2 0)) -1) (= (+ (ite q 5 0)) 0))",
        ),
        ("(let ((one 1)) (= x (as one Real)))", "(= x 1.0)"),
    ];
    table.iter().for_each(|(written, expected)| is_read_as(DECLARATIONS, written, expected));
    is_read_as("(declare-fun if (Int) Bool)", "(if 1)", "(#0 1)");
    let refused = "(iff i p); ((_ at-most 1)); ((_ at-most 1) i); ((_ at-most 1 1) p); ((_ at-most) p); ((_ at-most i) p);
        ((_ pble 1) p); ((_ pble 1 1) p q); ((_ pble 1 1 1) p); ((_ pble 1.5 1) p); (= x (as i Real))";
    for term in refused.split(';') {
        is_refused(&format!("{DECLARATIONS} (assert {term})"), "");
    }
}

#[test]
fn a_shared_name_means_the_function_of_exactly_those_sorts_or_else_the_earliest() {
    let shared = "(declare-fun f (Real) Bool) (declare-fun f (Bool) Bool)";
    is_read_as(shared, "(f (f 1))", "(#1 (#0 1.0))");
    is_read_as(&format!("{shared} (declare-fun f (Int) Bool)"), "(f 1)", "(#2 1)");
    is_read_as(&format!("{shared} (push) (declare-fun f (Int) Bool) (pop)"), "(f 1)", "(#0 1.0)");
    let clashes = "(declare-fun f (Real) Int); (declare-fun f (Bool) Int); (declare-const f Int);
        (define-fun f ((n Int)) Int n); (declare-datatype D ((f (n Int)))); (declare-datatype D ((d (f Int) (f Bool))))";
    for clash in clashes.split(';') {
        is_refused(&format!("{shared} {clash}"), "already in use");
    }
}

#[test]
fn eval_and_functions_have_values() {
    let commands = "(check-sat) (eval (+ i 1) :completion true) (get-value (P g)) (eval i j)";
    let expected = [
        "4",
        "(lambda ((x!0 U)) (ite (= x!0 @U_0) true (ite (= x!0 @U_1) true false))) \
         (lambda ((x!0 U) (x!1 U)) (ite (and (= x!0 @U_1) (= x!1 @U_0)) @U_1 @U_0))",
        "error: the command is malformed",
    ];
    let model = "(size U 2) (i 3) (P @1 true @0 true false) (g @1 @0 @1 @0)";
    assert_eq!(after_declarations(commands).sat(model).values(), expected);
}

#[test]
fn elements_are_read_back_in_get_value_alone() {
    let script = "(declare-sort U) (declare-sort L 1) (declare-sort |(L U)|) (declare-sort |'(L U)'|)
        (declare-const a (L U)) (declare-const b |(L U)|) (declare-const c |'(L U)'|) (check-sat)
        (get-value (a b c)) (get-value ((= a |@(L U)_1|) (= b (as |@'(L U)'_1| |(L U)|)) (= c |@'%27(L U)%27'_0|)))
        (get-value (@U_2)) (get-value (@U_01)) (get-value ((! @U_0 :named n))) (assert (= @U_0 @U_0))";
    let mut forge = Forge::raw(script, &[7]);
    forge.sat("(size #0 2) (size (#1 #0) 2) (size #2 2) (size #3 1) (#4 @1) (#5 @0) (#6 @0)");
    let expected = [
        "|@(L U)_1| |@'(L U)'_0| |@'%27(L U)%27'_0|",
        "true false true",
        "error: the model has no such element",
        "error: a symbol is not declared",
        "error: a named term holds a parameter",
    ];
    assert_eq!(forge.values(), expected);
    assert_eq!(forge.refusals().len(), 3);
}

#[test]
fn reserved_words_are_quoted() {
    let mut forge = Forge::new(
        "(assert (! true :named push :named match :named pushed)) (check-sat) (get-assignment)",
    );
    let Some(Event::Assignment { values: Ok(values), .. }) = forge.sat("").events().pop() else {
        panic!()
    };
    assert_eq!(Vec::from_iter(values.iter().map(|pair| &pair.0)), ["|push|", "|match|", "pushed"]);
}
