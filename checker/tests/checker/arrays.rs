//! Equality of array values, above all over finite index sorts.

use crate::forge::{Forge, for_seeds, pick};

/// Whether the arrays `left` and `right` of that sort are equal, given the sizes of `U` and `V`.
fn are_equal(sort: &str, sizes: [u32; 2], left: &str, right: &str) -> bool {
    let script = format!(
        "(declare-sort U) (declare-sort V) (declare-const a {sort}) (declare-const b {sort})
         (check-sat) (get-value ((= a b)))"
    );
    let model = format!("(size U {}) (size V {}) (a {left}) (b {right})", sizes[0], sizes[1]);
    Forge::new(&script).sat(&model).values()[0].parse().unwrap()
}

#[test]
fn arrays_are_equal_if_they_agree_everywhere() {
    let all_four = "(0 (true) 1 (false) 1 (true false false) 1 (false false true) 1)";
    let table = [
        ("(Array Int Int)", [1, 1], "(0 1 5 2 6)", "(0 2 6 3 0 1 5)", true),
        ("(Array Int Int)", [1, 1], "(0 1 5)", "(0 2 5)", false),
        ("(Array Int Int)", [1, 1], "(0 0 1 1 1)", "(1)", false),
        ("(Array Real Bool)", [1, 1], "(true 0 false 1 false)", "(false)", false),
        ("(Array Bool Int)", [1, 1], "(0 true 1 false 1)", "(1)", true),
        ("(Array Bool Int)", [1, 1], "(0 true 1)", "(1 false 0)", true),
        ("(Array Bool Int)", [1, 1], "(0 true 1)", "(1)", false),
        ("(Array U Int)", [1, 1], "(0 @0 1)", "(1)", true),
        ("(Array U Int)", [2, 1], "(0 @0 1)", "(1)", false),
        ("(Array U Int)", [u32::MAX, 1], "(0 @0 1)", "(1)", false),
        ("(Array (Array Bool Bool) Int)", [1, 1], all_four, "(1)", true),
        (
            "(Array (Array Bool Bool) Int)",
            [1, 1],
            "(0 (true) 1 (false) 1 (true false false) 1)",
            "(1)",
            false,
        ),
        ("(Array (Array Int U) Int)", [1, 1], "(0 (@0) 1)", "(1)", true),
        ("(Array (Array Int U) Int)", [2, 1], "(0 (@0) 1 (@1) 1)", "(1)", false),
        ("(Array (Array U V) Int)", [1, 2], "(0 (@0) 1 (@1) 1)", "(1)", true),
        ("(Array (Array U V) Int)", [2, 1], "(0 (@0) 1)", "(1)", true),
        ("(Array (Array U V) Int)", [64, 2], "(0 (@0) 1)", "(1)", false),
        ("(Array Int (Array Bool Int))", [1, 1], "((1) 7 (0 true 1 false 1))", "((1))", true),
    ];
    for (sort, sizes, left, right, expected) in table {
        assert_eq!(
            are_equal(sort, sizes, left, right),
            expected,
            "{sort} {sizes:?} {left} {right}"
        );
    }
}

#[test]
fn stores_agree_with_plain_vectors() {
    for_seeds(200, |random| {
        let size = pick(random, &[1, 2, 3, 4, 5, 6, 7, 8]);
        let indices: Vec<usize> = (0..size).collect();
        let [(left, a), (right, b)] = [0; 2].map(|_| {
            let default = pick(random, &[false, true]);
            let (mut term, mut vector) =
                (format!("((as const (Array U Bool)) {default})"), vec![default; size]);
            for _ in 0..3 * size {
                let (index, element) =
                    (pick(random, &indices), pick(random, &[true, true, true, true, false]));
                (term, vector[index]) = (format!("(store {term} e{index} {element})"), element);
            }
            (term, vector)
        });
        let each =
            |text: &dyn Fn(usize) -> String| (0..size).map(text).collect::<Vec<_>>().join(" ");
        let constants = each(&|index| format!("(declare-const e{index} U)"));
        let reads = each(&|index| format!("(select {left} e{index})"));
        let script = format!(
            "(declare-sort U) {constants} (check-sat) (get-value ((= {left} {right}) {reads}))"
        );
        let model = format!("(size U {size}) {}", each(&|index| format!("(e{index} @{index})")));
        let expected = format!("{} {}", a == b, each(&|index| a[index].to_string()));
        assert_eq!(Forge::new(&script).sat(&model).values(), [expected]);
    });
}

#[test]
fn an_index_never_written_to_reads_the_default() {
    let script = "(declare-const a (Array Int Int)) (declare-const b (Array Real Int)) (check-sat)
        (get-value ((select a 1) (select a 2) (select a 3) (select b 1)))";
    assert_eq!(Forge::new(script).sat("(a (9 1 5 2 6)) (b (7))").values(), ["5 6 9 7"]);
}

#[test]
fn arrays_keep_their_meaning_when_a_sort_grows() {
    let script = "(declare-sort U) (declare-const a (Array U Int)) (declare-const b (Array U Int))
        (declare-fun f ((Array U Int)) Int) (assert (= a b)) (check-sat) (check-sat) (get-value ((f a)))";
    let mut forge = Forge::new(script);
    forge.sat("(size U 1) (a (0 @0 1)) (b (1)) (f (0 @0 1) 5 6)");
    forge.clone().sat("(size U 2)").rejected("position 4 is false");
    assert_eq!(forge.clone().sat("(size U 2) (b (0 @0 1))").values(), ["5"]);
    assert_eq!(forge.sat("(size U 2) (a (1))").values(), ["6"]);
}

#[test]
fn a_store_needs_the_size_of_its_index_sort() {
    let script = "(declare-sort U) (define-sort K () (Array U Bool))
        (define-const c (Array K Int) ((as const (Array K Int)) 0))
        (assert (distinct c (store c ((as const K) true) 1))) (check-sat)";
    Forge::new(script).sat("").rejected("a declared sort has no size");
    Forge::new(script).sat("(size U 1)").accepted();
}
