//! Arithmetic against a plain reference, at the edges of machine words and beyond.

use crate::forge::{evaluate, for_seeds, pick};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Euclid, Signed, Zero};
use quickcheck::Gen;

fn integer(random: &mut Gen) -> BigInt {
    let power = BigInt::from(1) << pick(random, &[0, 1, 2, 31, 32, 62, 63, 64, 127, 128, 200]);
    (power + pick(random, &[-1, 0, 0, 1])) * pick(random, &[1, 1, -1, -1, 6])
}

fn real(random: &mut Gen) -> BigRational {
    BigRational::new(integer(random), integer(random).abs().max(1.into()))
}

fn signed(is_negative: bool, magnitude: String) -> String {
    if is_negative { format!("(- {magnitude})") } else { magnitude }
}

fn integer_text(n: &BigInt) -> String {
    signed(n.is_negative(), n.abs().to_string())
}

fn real_text(n: &BigRational) -> String {
    let above = format!("{}.0", n.numer().abs());
    signed(
        n.is_negative(),
        if n.is_integer() { above } else { format!("(/ {above} {}.0)", n.denom()) },
    )
}

#[test]
fn reals_agree_with_the_reference() {
    for_seeds(200, |random| {
        let (x, y) = (real(random), real(random));
        let quotient = if y.is_zero() { y.clone() } else { &x / &y };
        let numbers = [&x + &y, &x - &y, &x * &y, quotient, x.abs(), -&x].map(|n| real_text(&n));
        let truths = [x < y, x <= y, x == y, true, x.is_integer()].map(|truth| truth.to_string());
        let expected = format!(
            "{} {} {}",
            numbers.join(" "),
            truths.join(" "),
            integer_text(x.floor().numer())
        );
        let definitions = format!(
            "(define-const x Real {}) (define-const y Real {})",
            real_text(&x),
            real_text(&y)
        );
        let terms = "(+ x y) (- x y) (* x y) (/ x y) (abs x) (- x)
            (< x y) (<= x y) (= x y) (= x (- (+ x y) y)) (is_int x) (to_int x)";
        assert_eq!(evaluate(&definitions, terms), expected);
    });
}

#[test]
fn integer_division_is_euclidean() {
    for_seeds(200, |random| {
        let (a, k) = (integer(random), integer(random));
        if k.is_zero() {
            return;
        }
        let modulus = a.rem_euclid(&k);
        let expected =
            [a.div_euclid(&k), modulus.clone(), modulus * k.signum()].map(|n| integer_text(&n));
        assert_eq!(
            evaluate("", &format!("(div {a} {k}) (mod {a} {k}) (rem {a} {k})")),
            expected.join(" ")
        );
    });
}

#[test]
fn numerals_and_decimals_of_any_length() {
    let table = [
        ("007", "7"),
        ("0.50", "(/ 1.0 2.0)"),
        ("12.25", "(/ 49.0 4.0)"),
        ("-2.5", "(- (/ 5.0 2.0))"),
        ("999999999999999999", "999999999999999999"),
        ("18446744073709551617", "18446744073709551617"),
        ("1.500000000000000000000000000000000000000000", "(/ 3.0 2.0)"),
        ("(= 1 000000000000000000000000000000000000000001)", "true"),
    ];
    for (term, value) in table {
        assert_eq!(evaluate("", term), value);
    }
}
