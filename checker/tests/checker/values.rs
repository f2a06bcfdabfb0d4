//! The evaluator, and the replies to `get-value` and `get-assignment`.

use crate::forge::{Forge, after_declarations, evaluate};
use sworn_checker::{Event, Verdict};

#[test]
fn each_operator_has_its_meaning() {
    let true_ones = "true (not false) (and) (and true true) (or false true) (=> true false false)
        (=> true true true) (=> false false) (xor true false) (xor true true true) (= 1 1 1.0)
        (distinct 1 2) (distinct 1 2 3) (ite true true false) (ite false false true) (<= 1 1 2) (< 1 2 3)
        (>= 2 2 1) (> 3 2 1) (is_int 2.0) ((_ divisible 3) (- 6))";
    assert_eq!(evaluate("", true_ones), ["true"; 21].join(" "));
    let false_ones = "false (not true) (or) (and true false) (or false false) (=> true true false)
        (xor true true) (= 1 1 2) (distinct 1 1) (distinct 1 2 1) (<= 1 2 1) (< 1 2 2) (>= 2 1 2)
        (> 2 1 1) (is_int 0.5) ((_ divisible 3) 7)";
    assert_eq!(evaluate("", false_ones), ["false"; 16].join(" "));
    let numbers = "(+ 1) (* 2) (+ 1 2 4) (- 9 2 3) (* 2 3 4) (div 100 5 3) (/ 12 2 3) (to_real 2) (abs -3) (+ 1 0)";
    assert_eq!(evaluate("", numbers), "1 2 7 4 24 6 2.0 2.0 3 1");
}

#[test]
fn values_are_printed_as_terms() {
    let script = "(declare-sort Key) (declare-sort L 2) (declare-sort |a:b|)
        (declare-const k Key) (declare-const l (L Int Key)) (declare-const m |a:b|)
        (declare-const a (Array Int Int)) (declare-const n (Array Key (Array Bool Real))) (check-sat)
        (get-value (k l m)) (get-value (a (store a 3 -4))) (get-value (n))";
    let model = "(size Key 2) (size (L Int Key) 4) (size |a:b| 1) (k @0) (l @3) (m @0) (a (0 1 2)) (n ((1) @1 (-1/3)))";
    let expected = [
        "@Key_0 |@(L Int Key)_3| |@'a:b'_0|",
        "(store ((as const (Array Int Int)) 0) 1 2) (store (store ((as const (Array Int Int)) 0) 1 2) 3 (- 4))",
        "(store ((as const (Array Key (Array Bool Real))) ((as const (Array Bool Real)) 1.0)) @Key_1 \
         ((as const (Array Bool Real)) (- (/ 1.0 3.0))))",
    ];
    assert_eq!(Forge::new(script).sat(model).values(), expected);
}

#[test]
fn values_need_a_model_that_still_stands() {
    let none = "error: there is no verified model";
    let table = [
        ("", "1"),
        ("(declare-const w Int) (echo \"a\") (pop) (get-value (w)) (get-value (1 v))", "1"),
        ("(assert true)", none),
        ("(assert 1)", none),
        ("(push)", none),
        ("(reset-assertions)", none),
        ("(check-sat)", none),
    ];
    for (between, expected) in table {
        let mut forge =
            Forge::new(&format!("(get-value (1)) (check-sat) {between} (get-value (1))"));
        let replies = forge.sat("").values();
        assert_eq!([&replies[0], replies.last().unwrap()], [none, expected], "{between}");
    }
}

#[test]
fn each_get_value_has_one_reply() {
    let commands = "(check-sat) (declare-const w Int) (get-value (w)) (get-value ()) (get-value i)
        (get-value (i) j) (get-value ((! i :named n))) (get-value (n))";
    let malformed = "error: the command is malformed";
    let no_value = "error: the symbol at position 21 has no interpretation";
    let expected = [no_value, malformed, malformed, malformed, "3", "3"];
    assert_eq!(after_declarations(commands).sat("(i 3)").values(), expected);
}

#[test]
fn get_assignment_lists_the_boolean_names_in_scope() {
    let script = "(declare-const p Bool) (get-assignment) (push) (assert (! p :named gone)) (pop)
        (assert (or (! p :named a.1) (! (< (! 1 :named one) 0) :named |b c|)))
        (define-const d Bool (! p :named |1| :named || :named |let|))
        (check-sat) (get-assignment) (get-assignment 1)";
    let mut forge = Forge::raw(script, &[7]);
    let names = [("a.1", true), ("|b c|", false), ("|1|", true), ("||", true), ("|let|", true)];
    let events = forge.sat("(#0 true)").events();
    let [
        Event::Assignment { position: 1, values: Err(early), .. },
        Event::Verdict { position: 7, verdict: Verdict::Sat, .. },
        Event::Assignment { position: 8, values: Ok(values), .. },
        Event::Refused { position: 9, .. },
        Event::Assignment { position: 9, values: Err(malformed), .. },
    ] = &events[..]
    else {
        panic!("{events:?}")
    };
    assert_eq!([early, malformed], ["there is no verified model", "the command is malformed"]);
    assert_eq!(*values, names.map(|(name, value)| (name.to_owned(), value)));
}
