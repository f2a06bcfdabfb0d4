//! The search on algebraic datatypes. Every answer here has passed the checker.

use crate::support::{replies, run, sworn};

const LIST: &str = "(declare-datatypes ((L 1)) ((par (T) ((nil) (cons (head T) (tail (L T)))))))";
const NAT: &str = "(declare-datatype Nat ((zero) (succ (pred Nat))))";
const COLOUR: &str = "(declare-datatype Colour ((red) (green) (blue)))";

fn join(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(" ")
}

/// The replies to a script, which must not depend on when terms are split.
fn answers(script: &str) -> String {
    let early = replies(script).join(" ");
    let late = run(sworn().args(["--technique", "early_splits=off"]), script);
    assert_eq!(late.lines().join(" "), early, "{late:?}");
    early
}

/// Asks for `count` different values of a sort.
fn different(declarations: &str, sort: &str, count: usize) -> String {
    let constants = join(count, |n| format!("(declare-const x{n} {sort})"));
    let names = join(count, |n| format!("x{n}"));
    answers(&format!("{declarations} {constants} (assert (distinct {names})) (check-sat)"))
}

#[test]
fn constructors_are_injective_and_differ() {
    let start =
        format!("{LIST} (declare-const a (L Int)) (declare-const i Int) (declare-const j Int)");
    for (assertion, expected) in [
        ("(and (= (cons i a) (cons j a)) (< i j))", "unsat"),
        ("(and (distinct (cons i a) (cons j a)) (<= i j i))", "unsat"),
        ("(and (distinct (cons i a) (cons j a)) (<= i j))", "sat"),
        ("(= (cons i a) (as nil (L Int)))", "unsat"),
        ("(and ((_ is nil) a) ((_ is cons) a))", "unsat"),
        ("(not (or ((_ is nil) a) ((_ is cons) a)))", "unsat"),
        ("(and ((_ is cons) a) (distinct a (cons (head a) (tail a))))", "unsat"),
        ("(distinct a (cons (head a) (tail a)))", "sat"),
    ] {
        assert_eq!(
            answers(&format!("{start} (assert {assertion}) (check-sat)")),
            expected,
            "{assertion}"
        );
    }
}

#[test]
fn a_term_built_from_selectors_is_injective_too() {
    let script = format!(
        "{NAT} (declare-const a Nat) (declare-const b Nat) (assert (= a zero))
         (assert (= (succ (pred a)) (succ (pred b)))) (check-sat)
         (assert (distinct (pred a) (pred b))) (check-sat)"
    );
    assert_eq!(answers(&script), "sat unsat");
}

#[test]
fn a_wrong_selector_is_a_function() {
    let script = "(declare-datatype S ((left (l Int)) (right (r Int))))
        (declare-const i Int) (declare-const j Int)
        (assert (= (l (right i)) 5)) (assert (= (l (right j)) 6)) (check-sat)
        (get-value ((l (right j)) (l (left 2))))
        (assert (<= i j i)) (check-sat)";
    assert_eq!(answers(script), "sat (((l (right j)) 6) ((l (left 2)) 2)) unsat");
}

#[test]
fn a_cycle_is_refuted_only_under_its_premises() {
    let script = format!(
        "{NAT} (declare-fun f (Int) Nat) (declare-const i Int) (declare-const p Bool)
         (assert (= (f i) (succ (ite p (succ (f 0)) (f 1))))) (assert (<= 0 i 1))
         (check-sat-assuming (p)) (get-value (i)) (check-sat-assuming ((not p))) (get-value (i))
         (push 1) (assert (= p (= i 0))) (check-sat) (pop 1) (check-sat)"
    );
    assert_eq!(answers(&script), "sat ((i 1)) sat ((i 0)) unsat sat");
}

#[test]
fn a_finite_datatype_has_only_so_many_values() {
    for (declarations, sort, count) in [
        (COLOUR.into(), "Colour", 3),
        ("(declare-datatype P ((pair (a Bool) (b Bool))))".into(), "P", 4),
        ("(declare-datatype W ((none) (word (w (_ BitVec 2)))))".into(), "W", 5),
        (format!("{COLOUR} (declare-datatype O ((none) (some (it Colour))))"), "O", 4),
        ("(declare-datatype T ((table (t (Array Bool Bool)))))".into(), "T", 4),
        ("(declare-datatype B ((no) (yes)))".into(), "(Array B B)", 4),
        ("(declare-datatype U ((unit)))".into(), "(Array Int U)", 1),
    ] {
        if count > 1 {
            assert_eq!(different(&declarations, sort, count), "sat", "{declarations}");
        }
        assert_eq!(different(&declarations, sort, count + 1), "unsat", "{declarations}");
    }
}

#[test]
fn an_infinite_datatype_has_enough_values() {
    let forest = format!("{LIST} (declare-datatype Tree ((node (children (L Tree)))))");
    for (declarations, sort) in [
        (NAT, "Nat"),
        (LIST, "(L Bool)"),
        (LIST, "(L (L Real))"),
        (LIST, "(Array Bool (L Bool))"),
        (&forest, "Tree"),
        ("(declare-sort U 0) (declare-datatype R ((record (u U))))", "R"),
        ("(declare-datatype R ((record (m (Array Int Bool)))))", "R"),
        ("(declare-datatype R ((record (w (_ BitVec 32)))))", "R"),
    ] {
        assert_eq!(different(declarations, sort, 9), "sat", "{declarations} {sort}");
    }
}

#[test]
fn a_free_term_avoids_the_values_that_are_built_on_others() {
    let constants = join(6, |n| format!("(declare-const x{n} Nat)"));
    let terms = join(6, |n| format!("x{n} (succ x{n}) (succ (succ (succ x{n})))"));
    let script = format!("{NAT} {constants} (assert (distinct (succ zero) {terms})) (check-sat)");
    assert_eq!(answers(&script), "sat");
}

#[test]
fn stores_cover_a_finite_index_sort_and_no_other() {
    let covers = |sort: &str, indices: &[&str]| {
        let constant = |element| format!("((as const (Array {sort} Int)) {element})");
        let stores =
            indices.iter().fold(constant(0), |array, at| format!("(store {array} {at} 1)"));
        answers(&format!("{COLOUR} {NAT} (assert (= {stores} {})) (check-sat)", constant(1)))
    };
    assert_eq!(covers("Colour", &["red", "green", "blue"]), "sat");
    assert_eq!(covers("Colour", &["red", "green"]), "unsat");
    assert_eq!(covers("Nat", &["zero", "(succ zero)"]), "unsat");
    assert_eq!(covers("(_ BitVec 1)", &["#b0", "#b1"]), "sat");
    assert_eq!(covers("(_ BitVec 2)", &["#b00", "#b01", "#b11"]), "unsat");
}

#[test]
fn arrays_and_datatypes_nest() {
    let script = format!(
        "{LIST} (declare-const a (Array Int (L (Array Int Int)))) (declare-const m (Array Int Int))
         (declare-const i Int) (define-fun first () (Array Int Int) (head (select a i)))
         (assert (= (select a 0) (cons (store m 1 (select m 1)) (select a 1))))
         (assert (distinct first m)) (check-sat) (assert (<= 0 i 0)) (check-sat)"
    );
    assert_eq!(answers(&script), "sat unsat");
}

/// The rewriter of words maps a formula about such reads to another, but a split must be of the very
/// term that the closure has.
#[test]
fn a_read_at_a_word_is_split_as_it_stands() {
    let script = "(declare-datatype D ((d (w (_ BitVec 3))))) (declare-const e D)
        (define-sort I () (_ BitVec 6)) (declare-const m (Array I D))
        (declare-const i I) (declare-const j I) (declare-const k I)
        (define-fun a () (Array I D) (store m k e))
        (assert (distinct (store (store a j (select a i)) i (select a j))
                          (store (store a i (select a j)) j (select a i))))
        (check-sat)";
    assert_eq!(answers(script), "unsat");
}

#[test]
fn a_split_ends_with_its_scope() {
    let query = "(push 1) (assert (distinct c red green blue)) (check-sat) (pop 1)";
    let script =
        format!("{COLOUR} (declare-const c Colour) (check-sat) {query} {query} (check-sat)");
    assert_eq!(answers(&script), "sat unsat unsat sat");
}

#[test]
fn a_name_declared_again_is_another_sort() {
    let query = |constructors: &str| {
        format!(
            "(push 1) (declare-datatype E ({constructors})) (declare-const x E)
             (assert (distinct x a b)) (check-sat) (pop 1)"
        )
    };
    let script = [query("(a) (b)"), query("(a) (b) (c)"), query("(b) (a)")].concat();
    assert_eq!(answers(&script), "unsat sat unsat");
}

#[test]
fn a_long_list_is_solved_checked_and_printed() {
    solve_a_list(10_000);
}

#[test]
#[ignore = "too slow for a debug build"]
fn nothing_recurses_on_the_length_of_a_list() {
    solve_a_list(100_000);
}

fn solve_a_list(length: usize) {
    let list = |end: &str| format!("{}{end}{}", "(c 7 ".repeat(length), ")".repeat(length));
    let script = format!(
        "(declare-datatype L ((n) (c (h Int) (t L)))) (declare-const x L) (declare-const y L)
         (assert (= x {})) (check-sat) (get-value (x)) (assert (= x y)) (check-sat)",
        list("y")
    );
    let expected = ["sat".into(), format!("((x {}))", list("n")), "unsat".into()];
    assert!(replies(&script) == expected);
}
