//! The `farkas` rule.

use crate::forge::{Forge, blank, for_seeds, pick};
use sworn_format::{Chain, Ids, Integers, Record};

fn farkas(clause: &str, multipliers: &str) -> Forge {
    println!("{clause} by {multipliers}");
    let mut forge = blank();
    forge.farkas(clause, multipliers);
    forge
}

#[track_caller]
fn all_rejected(reason: &str, table: &[(&str, &str)]) {
    table.iter().for_each(|(clause, multipliers)| farkas(clause, multipliers).rejected(reason));
}

#[test]
fn accepted_steps() {
    let table = [
        ("~(< x y) ~(< y z) (< x z)", "1 1 1"),
        ("(<= x y) (>= x y)", "2 2"),
        ("(> x y) ~(> x y)", "1 1"),
        ("~(<= x 0.0) ~(>= x 1/1000)", "1 1"),
        ("~(= x y) ~(< x y)", "-1 1"),
        ("~(= x 1.0) ~(= x 2.0)", "1 -1"),
        ("~(= x 1.0) ~(= x 2.0)", "-1 1"),
        ("~(= x y) ~(= y z) (= z x)", "1 1 1"),
        ("~(= x y) (= x y)", "1 -1"),
        ("(= (+ i j) (+ j i))", "1"),
        ("(< 1 2)", "1"),
        ("~(< 1 1)", "1"),
        ("~(= 1 2)", "1"),
        // Scaling to coprime integers.
        ("~(<= (* 4.0 x) (* 6.0 y)) (<= (* 1/3 x) (* 1/2 y))", "1 1"),
        ("~(<= (* 4.0 x) 2.0) (<= x 1/2)", "1 1"),
        ("~(<= (+ (* 2.0 x) y) 0.0) (< x 0.0) (<= y 0.0)", "1 2 1"),
        // Linearisation.
        ("(= (- i j k 1) (+ (- j) i -1 (* -1 k)))", "1"),
        ("(= (* 2 i 3) (* (+ 3 3) i))", "1"),
        ("(= (/ x (- 4.0)) (* -1/4 x))", "1"),
        ("(= (to_real (+ i 1)) (+ (to_real i) 1.0))", "1"),
        ("(= (* 0 (* i j)) (- k k))", "1"),
        ("(= (+ (* i j) (* i j)) (* 2 (* i j)))", "1"),
        ("(= (* (div 7 2) i) (+ i i i))", "1"),
        ("(= (* (div -7 -2) i) (* 4 i))", "1"),
        ("(= (+ (- i j) (- i j) (- (- i j))) (- i j))", "1"),
        // Rounding.
        ("(<= i 0) (>= i 1)", "1 1"),
        ("~(<= (* 2 i) 1) ~(>= (* 2 i) 1)", "1 1"),
        ("~(<= (* 2 i) -1) ~(>= (* 2 i) -1)", "1 1"),
        ("~(< (to_real i) 1/2) ~(> (to_real i) 0.0)", "1 1"),
        ("~(< (+ (to_real i) x) (+ 1.0 x)) ~(> i 0)", "1 1"),
        // Numbers beyond a machine word.
        ("~(< x y) ~(< y x)", "99999999999999999999999 99999999999999999999999"),
        ("~(<= i 9223372036854775807) ~(>= i 9223372036854775808)", "4 4"),
        (
            "~(<= (* 110680464442257309696/5 x) (* 73786976294838206464/7 y)) (<= x 0.0) (> y 0.0)",
            "1 21 10",
        ),
        ("~(<= (* 36893488147419103232 i) (* 55340232221128654848 j)) (<= (* 2 i) (* 3 j))", "1 1"),
    ];
    for (clause, multipliers) in table {
        farkas(clause, multipliers).accepted();
    }
}

#[test]
fn a_literal_must_compare_two_numbers() {
    let clauses = ["p", "(= a b)", "(= p p)", "(< 1 2 0)", "(distinct 1 1)", "(is_int 1/2)"];
    all_rejected("does not compare two numeric terms", &clauses.map(|clause| (clause, "1")));
}

#[test]
fn multipliers_are_counted_and_signed() {
    let clause = "~(< x y) ~(< y x)";
    all_rejected("not one multiplier for each literal", &[(clause, "1"), (clause, "1 1 1")]);
    all_rejected("a multiplier is zero", &[("~(< x y)", "0"), ("~(< 1 0) (= x y)", "1 0")]);
    let negative = [
        ("~(< x y) ~(< x y)", "1 -1"),
        ("~(<= 0 1)", "-1"),
        ("~(<= 0 1)", "-99999999999999999999"),
    ];
    all_rejected("the multiplier of an inequality is negative", &negative);
}

#[test]
fn a_multiplier_that_is_cut_short_is_none() {
    for multipliers in [&[0x82][..], &[2, 0x82]] {
        let mut forge = blank();
        let clause = forge.literals("(< 1 2)");
        let (clause, multipliers) = (Chain(Ids(&clause)), Integers(multipliers));
        forge
            .record(Record::Farkas { slot: 0, clause, multipliers })
            .rejected("not one multiplier");
    }
}

#[test]
fn every_variable_must_cancel() {
    let table = [
        ("~(< x y)", "1"),
        ("~(< x y) ~(< y x)", "1 2"),
        ("~(< x y) ~(< y z)", "1 1"),
        ("~(<= i -1)", "18446744073709551616"),
        ("~(<= (+ (* 4294967296 i) j) -1) ~(>= j 0)", "4294967296 4294967296"),
        ("(= (* i j) i)", "1"),
        ("(= (* i j) (* j i))", "1"),
        ("(= (* i i) i)", "1"),
        ("(= (/ x 0.0) (/ y 0.0))", "1"),
        ("(= (/ x y) x)", "1"),
        ("(= (/ 1.0 0.0) 0.0)", "1"),
        ("(= (* 2 (div i 2)) i)", "1"),
        ("(= (to_real (to_int x)) x)", "1"),
        ("(= (abs i) i)", "1"),
    ];
    all_rejected("a variable does not cancel", &table);
}

#[test]
fn the_sum_must_be_false() {
    let table = [
        ("", ""),
        ("~(<= x y) ~(<= y x)", "1 1"),
        ("~(< x 1.0) ~(> x 0.0)", "1 1"),
        ("~(= x y) ~(= y x)", "1 1"),
        ("~(= x y) ~(<= x y)", "-1 1"),
        ("~(= x 1.0) ~(<= x 2.0)", "-1 1"),
        ("~(= x 1.0) (= x 2.0)", "1 -1"),
        ("(= 1 2)", "1"),
        ("~(< 0 1)", "1"),
        // Division that floors or truncates.
        ("(= (div 7 -2) -4)", "1"),
        ("(= (div -7 2) -3)", "1"),
        ("(< (mod 7 -2) 0)", "1"),
        // Numbers that would wrap round.
        ("(= 18446744073709551616 0)", "1"),
        ("(< (+ 9223372036854775807 1) 0)", "1"),
        ("(< (- -9223372036854775808) 0)", "1"),
        // Rounding that would be wrong.
        ("~(< 0.0 1/2)", "1"),
        ("~(< (/ (to_real i) 2.0) 1.0) ~(> (/ (to_real i) 2.0) 0.0)", "1 1"),
        ("~(< (+ (to_real i) x) 1.0) ~(> (+ (to_real i) x) 0.0)", "1 1"),
        ("~(<= i 0) ~(>= i 0)", "1 1"),
        ("~(<= (* 2 i) 3) ~(>= (* 2 i) 1)", "1 1"),
        ("~(<= (* 2 i) -1) ~(>= (* 2 i) -3)", "1 1"),
        ("~(< i 2) ~(> i 0)", "1 1"),
        ("~(= (* 2 i) 1) (= (* 2 i) 2)", "1 -1"),
    ];
    all_rejected("the sum is not a contradiction", &table);
}

#[test]
fn a_disequality_goes_with_equalities_alone() {
    let table =
        [("(= x y) (= y x)", "1 1"), ("(= x y) ~(<= y x)", "1 1"), ("(= x y) ~(< y x)", "1 1")];
    all_rejected("a disequality is summed with more than equalities", &table);
}

#[test]
fn nothing_is_left_over_from_an_earlier_sum() {
    let mut forge = farkas("~(< x y) ~(< y x)", "1 1");
    forge.farkas("~(< y z) (< y z)", "1 1");
    forge.farkas("~(< x y)", "1");
    forge.rejected("a variable does not cancel");
}

/// Two bounds on one integer are accepted exactly if no integer meets both.
#[test]
fn rounding_is_exact() {
    for_seeds(400, |random| {
        let mut bound = |relations: &[&'static str]| {
            (
                pick(random, relations),
                pick(random, &[1, 2, 3]),
                pick(random, &[-4, -3, -2, -1, 0, 1, 2, 3]),
            )
        };
        let bounds = [bound(&["<", "<="]), bound(&[">", ">="])];
        let holds = |i: i32, (relation, factor, limit): (&str, i32, i32)| match relation {
            "<" => factor * i < limit,
            "<=" => factor * i <= limit,
            ">" => factor * i > limit,
            _ => factor * i >= limit,
        };
        let is_valid = !(-9..9).any(|i| bounds.iter().all(|&bound| holds(i, bound)));
        let clause =
            bounds.map(|(relation, factor, limit)| format!("~({relation} (* {factor} i) {limit})"));
        assert_eq!(farkas(&clause.join(" "), "1 1").check().is_ok(), is_valid);
    });
}
