//! The `ring` rule.

use crate::forge::{Forge, for_seeds, pick};
use crate::words::with_words;
use quickcheck::Gen;

#[test]
fn identities_and_consequences() {
    let table = [
        ("(= (bvmul s (bvadd t u)) (bvadd (bvmul u s) (bvmul s t)))", "1", ""),
        ("(= (bvnot s) (bvsub (bvneg s) #b01))", "1", ""),
        ("(= (bvmul s #b10) (bvneg (bvadd s s)))", "1", ""),
        ("(= (concat s t) (bvadd (bvmul #b0100 (concat u s)) (concat #b00 t)))", "1", ""),
        ("(= (concat (bvadd s t) #b00) (bvadd (concat s #b00) (concat t #b00)))", "1", ""),
        ("(= (extract 1 0 (bvmul (concat u s) (concat s t))) (bvmul (opaque s) t))", "1", ""),
        ("(= s t) ~(= (bvmul #b11 s) (bvneg t))", "1 1", ""),
        ("~(= s t) ~(= (bvadd s #b01) t)", "1 -1", ""),
        ("~(= (bvadd s s) #b01)", "2", ""),
        ("(= (bvadd (bvmul s t) u) (bvadd u (bvmul s t)))", "1", "(bvmul s t) #b01"),
        ("(= (* (+ i j) (- i j)) (- (* i i) (* j j) (- 0)))", "1", ""),
        ("(= (* x (to_real (+ i 1)) (/ 1.0 2.0)) (* 1/2 (+ x (* (to_real i) x))))", "1", ""),
    ];
    for (clause, multipliers, leaves) in table {
        println!("{clause}");
        let mut forge = with_words();
        forge.ring(clause, multipliers, leaves);
        forge.accepted();
    }
}

#[test]
fn forged_steps() {
    let (left, wrong) = ("does not cancel", "not a contradiction");
    let table = [
        ("", "", "", "the clause is empty"),
        ("(bvult s t)", "1", "", "not an equality of two terms"),
        ("(= s s t)", "1", "", "not an equality of two terms"),
        ("(= p p)", "1", "", "not words or numbers"),
        ("(= (concat #b00 s) (concat #b00 t)) ~(= s t)", "1 -1", "", "differ in sort"),
        ("(= i j) ~(= (to_real i) (to_real j))", "1 -1", "", "differ in sort"),
        ("(= s t) (= s t)", "1 -1", "", "a positive literal"),
        ("~(= s t) (= s t)", "-1 1", "", "a positive literal"),
        ("(= s t) ~(= (bvadd s s) (bvadd t t))", "2 -1", "", "a positive literal"),
        ("(= s t)", "0", "", "a positive literal"),
        ("(= s s) ~(= s t)", "1", "", "one multiplier for each"),
        ("(= s s)", "1 1", "", "one multiplier for each"),
        ("(= s (bvadd s #b01))", "1", "", wrong),
        ("~(= s s)", "1", "", wrong),
        ("~(= (bvadd s s) #b10)", "2", "", wrong),
        ("(= i (+ i 4))", "1", "", wrong),
        ("(= (concat #b00 (bvadd s t)) (bvadd (concat #b00 s) (concat #b00 t)))", "1", "", left),
        ("(= (concat #b00 (extract 1 0 n)) n)", "1", "", left),
        ("(= (concat #b00 (bvadd s s)) (bvmul (concat #b00 s) #b0010))", "1", "", left),
        ("(= (extract 2 1 n) (extract 1 0 n))", "1", "", left),
        ("(= (bvshl s t) s)", "1", "", left),
        ("(= (bvmul s t) (bvmul t s))", "1", "(bvmul s t)", left),
        ("(= (* j (div i j)) i)", "1", "", left),
        ("(= (* x (/ 1.0 x)) 1.0)", "1", "", left),
    ];
    for (clause, multipliers, leaves, reason) in table {
        println!("{clause}");
        let mut forge = with_words();
        forge.ring(clause, multipliers, leaves);
        forge.rejected(reason);
    }
}

/// A term over `s`, and its value at each of the four values of `s`.
fn random_word(random: &mut Gen, width: u32, depth: u32) -> (String, [u32; 4]) {
    let mut part = |width| random_word(random, width, depth.saturating_sub(1));
    let (text, values) = if depth == 0 {
        match (width, pick(random, &[0, 1, 2, 3, 5, 7])) {
            (2, 0..=3) => ("s".into(), [0, 1, 2, 3]),
            (3.., 0..=2) => (format!("(concat (word {} 0) s)", width - 2), [0, 1, 2, 3]),
            (_, n) => (format!("(word {width} {})", n % (1 << width)), [n; 4]),
        }
    } else {
        let (a, b, wider) = (part(width), part(width), part(width + 1));
        let (high, low) = (part(1), part(width.max(2) - 1));
        let each = |f: &dyn Fn(usize) -> u32| [0, 1, 2, 3].map(f);
        match pick(random, &[0, 1, 2, 3, 4, 5, 6]) {
            0 => (format!("(bvadd {} {})", a.0, b.0), each(&|s| a.1[s] + b.1[s])),
            1 => (format!("(bvsub {} {})", a.0, b.0), each(&|s| a.1[s].wrapping_sub(b.1[s]))),
            2 => (format!("(bvmul {} {})", a.0, b.0), each(&|s| a.1[s] * b.1[s])),
            3 => (format!("(bvnot {})", a.0), each(&|s| !a.1[s])),
            4 => (format!("(bvadd {0} {0})", a.0), each(&|s| a.1[s] << 1)),
            5 if width > 1 => (
                format!("(concat {} {})", high.0, low.0),
                each(&|s| high.1[s] << (width - 1) | low.1[s]),
            ),
            _ => (format!("(extract {} 0 {})", width - 1, wider.0), wider.1),
        }
    };
    (text, values.map(|value| value % (1 << width)))
}

#[test]
fn an_accepted_equality_is_true() {
    let accepted = std::cell::Cell::new(0);
    for_seeds(1500, |random| {
        let width = pick(random, &[2, 3]);
        let (a, b) = (random_word(random, width, 2), random_word(random, width, 1));
        let mut forge = Forge::new("(declare-const s (_ BitVec 2)) (check-sat)");
        forge.ring(&format!("(= {} {})", a.0, b.0), "1", "");
        if forge.check().is_ok() {
            assert_eq!(a.1, b.1, "{} {}", a.0, b.0);
            accepted.set(accepted.get() + 1);
        }
    });
    assert!(accepted.get() > 30, "{accepted:?}");
}

#[test]
#[ignore = "slow"]
fn a_polynomial_is_refused_past_the_limit() {
    let sum = format!("(+ {})", (0..30).map(|n| format!("(div i {n})")).collect::<String>());
    let mut forge = with_words();
    forge.ring(&format!("(= i (* {}))", sum.repeat(30)), "1", "");
    forge.rejected("the polynomial is over the limit");
}
