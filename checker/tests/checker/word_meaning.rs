//! Each word operator against a definition on integers: in models, in the `evaluate` axiom and as
//! a circuit. Widths 1 to 4 are exhausted, and wider ones sampled around their edges.

use crate::forge::{Forge, evaluate, pick};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};
use quickcheck::Gen;
use sworn_format::Axiom;

/// The operators that are terms.
const TERMS: &str = "bvnot bvneg concat bvand bvor bvxor bvadd bvsub bvmul bvudiv bvurem bvshl \
    bvlshr bvashr bvult bvslt";
const ABBREVIATIONS: &str = "bvredand bvredor bvnego ubv_to_int bv2nat bv2int sbv_to_int bvnand \
    bvnor bvxnor bvcomp bvugt bvule bvuge bvsgt bvsle bvsge bvsdiv bvsrem bvsmod ext_rotate_left \
    ext_rotate_right bvuaddo bvusubo bvsaddo bvssubo bvumulo bvsmulo bvsdivo bvumul_noovfl \
    bvsmul_noovfl bvsmul_noudfl";
const UNARY: &str = "bvnot bvneg bvredand bvredor bvnego ubv_to_int bv2nat bv2int sbv_to_int";

fn power(exponent: usize) -> BigInt {
    BigInt::from(2).pow(exponent as u32)
}

/// The binary digits of `n` modulo 2^width, the highest first.
fn digits(width: usize, n: &BigInt) -> String {
    format!("{:0>width$}", n.mod_floor(&power(width)).to_str_radix(2))
}

fn word(width: usize, n: &BigInt) -> String {
    format!("#b{}", digits(width, n))
}

fn integer(n: &BigInt) -> String {
    if n.is_negative() { format!("(- {})", -n) } else { n.to_string() }
}

/// What the standard says of `name` on `a` and `b`.
fn meaning(name: &str, w: usize, a: &BigInt, b: &BigInt) -> String {
    let half = power(w - 1);
    let signed = |n: &BigInt| if *n >= half { n - power(w) } else { n.clone() };
    let (s, t, all) = (signed(a), signed(b), power(w) - 1);
    let distance = power(b.to_usize().map_or(w, |distance| distance.min(w)));
    let turn = (b % w).to_usize().unwrap();
    let bitwise = |f: fn(bool, bool) -> bool| {
        let bit = |i| if f(a.bit(i), b.bit(i)) { '1' } else { '0' };
        format!("#b{}", (0..w as u64).rev().map(bit).collect::<String>())
    };
    let overflows = |n: BigInt| (n < -&half || n >= half).to_string();
    let number = |n: BigInt| word(w, &n);
    let flag = |truth: bool| word(1, &truth.into());
    match name {
        "concat" => word(w, a) + &digits(w, b),
        "bvnot" => bitwise(|x, _| !x),
        "bvand" => bitwise(|x, y| x && y),
        "bvor" => bitwise(|x, y| x || y),
        "bvxor" => bitwise(|x, y| x != y),
        "bvnand" => bitwise(|x, y| !(x && y)),
        "bvnor" => bitwise(|x, y| !(x || y)),
        "bvxnor" => bitwise(|x, y| x == y),
        "bvneg" => number(-a),
        "bvadd" => number(a + b),
        "bvsub" => number(a - b),
        "bvmul" => number(a * b),
        "bvudiv" if b.is_zero() => number(all),
        "bvsdiv" if b.is_zero() => number(if s.is_negative() { 1 } else { -1 }.into()),
        "bvurem" | "bvsrem" | "bvsmod" if b.is_zero() => word(w, a),
        "bvudiv" => number(a / b),
        "bvurem" => number(a % b),
        "bvsdiv" => number(s / t),
        "bvsrem" => number(s % t),
        "bvsmod" => number(s.mod_floor(&t)),
        "bvshl" => number(a * distance),
        "bvlshr" => number(a / distance),
        "bvashr" => number(s.div_floor(&distance)),
        "ext_rotate_left" => format!("#b{}", &digits(w, a).repeat(2)[turn..][..w]),
        "ext_rotate_right" => format!("#b{}", &digits(w, a).repeat(2)[w - turn..][..w]),
        "bvcomp" => flag(a == b),
        "bvredand" => flag(*a == all),
        "bvredor" => flag(!a.is_zero()),
        "ubv_to_int" | "bv2nat" | "bv2int" => integer(a),
        "sbv_to_int" => integer(&s),
        "bvult" | "bvusubo" => (a < b).to_string(),
        "bvule" => (a <= b).to_string(),
        "bvugt" => (a > b).to_string(),
        "bvuge" => (a >= b).to_string(),
        "bvslt" => (s < t).to_string(),
        "bvsle" => (s <= t).to_string(),
        "bvsgt" => (s > t).to_string(),
        "bvsge" => (s >= t).to_string(),
        "bvuaddo" => (a + b > all).to_string(),
        "bvumulo" => (a * b > all).to_string(),
        "bvumul_noovfl" => (a * b <= all).to_string(),
        "bvnego" => overflows(-s),
        "bvsaddo" => overflows(s + t),
        "bvssubo" => overflows(s - t),
        "bvsmulo" => overflows(s * t),
        "bvsdivo" if b.is_zero() => "false".into(),
        "bvsdivo" => overflows(s / t),
        "bvsmul_noovfl" => (s * t < half).to_string(),
        "bvsmul_noudfl" => (s * t >= -half).to_string(),
        _ => panic!("{name}"),
    }
}

/// Each width, with a pair of words of it.
fn pairs() -> Vec<(usize, BigInt, BigInt)> {
    let mut pairs = Vec::new();
    for w in 1..=4 {
        pairs.extend((0..1 << (2 * w)).map(|n| (w, (n >> w).into(), (n % (1 << w)).into())));
    }
    let random = &mut Gen::from_size_and_seed(8, 16);
    for w in [63, 64, 65, 128].repeat(8) {
        let mut sample = || {
            let any = (0..w).fold(BigInt::ZERO, |all, _| 2 * all + pick(random, &[0, 1]));
            let near: [BigInt; 6] =
                [0.into(), w.into(), power(w - 1), &any % w, &any >> (w / 2), any];
            (pick(random, &near) + pick(random, &[-1_i32, 0, 0, 1])).mod_floor(&power(w))
        };
        pairs.push((w, sample(), sample()));
    }
    pairs
}

fn application(name: &str, a: &str, b: &str) -> String {
    let is_unary = UNARY.split(' ').any(|unary| unary == name);
    format!("({name} {a} {})", if is_unary { "" } else { b })
}

/// The indexed operators on `a`: the name and the indices, and the value.
fn indexed(w: usize, a: &BigInt) -> Vec<(String, String)> {
    let text = digits(w, a);
    let mut all = Vec::new();
    for k in [0, 1, 2, w - 1, w, w + 1] {
        let twice = text.repeat(2);
        all.push((format!("zero_extend {k}"), format!("#b{}{text}", "0".repeat(k))));
        all.push((format!("sign_extend {k}"), format!("#b{}{text}", text[..1].repeat(k))));
        all.push((format!("rotate_left {k}"), format!("#b{}", &twice[k % w..][..w])));
        all.push((format!("rotate_right {k}"), format!("#b{}", &twice[w - k % w..][..w])));
        all.push((format!("repeat {}", k % 3 + 1), format!("#b{}", text.repeat(k % 3 + 1))));
        for high in [k, k + 1, w - 1].into_iter().filter(|&high| k <= high && high < w) {
            all.push((format!("extract {high} {k}"), format!("#b{}", &text[w - 1 - high..w - k])));
        }
    }
    all
}

/// The literal that says that `term` has `value`.
fn literal(term: &str, value: &str) -> String {
    match value {
        "true" => term.into(),
        "false" => format!("~{term}"),
        _ => format!("(= {term} {value})"),
    }
}

#[test]
fn a_model_gives_each_operator_its_meaning() {
    for (w, a, b) in pairs() {
        let (s, t) = (word(w, &a), word(w, &b));
        let names = TERMS.split(' ').chain(ABBREVIATIONS.split(' '));
        let mut cases =
            Vec::from_iter(names.map(|name| (application(name, &s, &t), meaning(name, w, &a, &b))));
        if w > 4 || b.is_zero() {
            cases.extend(
                indexed(w, &a).into_iter().map(|(op, value)| (format!("((_ {op}) {s})"), value)),
            );
        }
        let n = &a * 3 - &b * 5;
        cases.push((format!("((_ int_to_bv {w}) {})", integer(&n)), word(w, &n)));
        cases.push((format!("(_ bv{} {w})", &a * 3), word(w, &(&a * 3))));
        let (terms, values): (Vec<_>, Vec<_>) = cases.into_iter().unzip();
        assert_eq!(evaluate("", &terms.join(" ")), values.join(" "), "{s} {t}");
    }
}

#[test]
fn the_evaluate_axiom_and_the_circuits_agree_with_it() {
    for (w, a, b) in pairs() {
        let (s, t) = (word(w, &a), word(w, &b));
        let names = TERMS.split(' ');
        let mut cases =
            Vec::from_iter(names.map(|name| (application(name, &s, &t), meaning(name, w, &a, &b))));
        cases.push((format!("(= {s} {t})"), (a == b).to_string()));
        cases.push((format!("(bit {} {s})", w / 2), a.bit(w as u64 / 2).to_string()));
        if w > 4 || b.is_zero() {
            let own = indexed(w, &a).into_iter().filter(|(op, _)| !op.contains('_'));
            cases.extend(own.map(|(op, value)| (format!("({op} {s})"), value)));
        }
        let mut forge = Forge::new("(check-sat)");
        cases.iter().for_each(|(term, value)| _ = forge.blast(&literal(term, value), ""));
        let n = &a * 3 - &b * 5;
        cases.push((format!("(int_to_bv {w} {n})"), word(w, &n)));
        cases.push((format!("(ubv_to_int {s})"), a.to_string()));
        for (term, value) in cases {
            let slot = forge.axiom(&term, Axiom::Evaluate);
            forge.resolve(&literal(&term, &value), &[slot]);
        }
        assert!(forge.check().is_ok(), "{s} {t}: {:?}", forge.check());
    }
}

/// With one unknown in the words, each gate is a constant or that unknown's literal, so the circuit
/// of a true equality is `true` although no stage of it is skipped.
#[test]
fn circuits_are_right_where_bits_are_not_constant() {
    for (w, a, b) in pairs().into_iter().filter(|pair| pair.0 <= 3 || pair.0 == 65) {
        let other = |n: &BigInt| power(w) - 1 - n;
        let either = |n| format!("(ite p {} {})", word(w, n), word(w, &other(n)));
        let mut forge = Forge::new("(declare-const p Bool) (check-sat)");
        for name in TERMS.split(' ') {
            let values = [meaning(name, w, &a, &b), meaning(name, w, &other(&a), &other(&b))];
            let term = application(name, &either(&a), &either(&b));
            forge.blast(&format!("(= {term} (ite p {}))", values.join(" ")), "");
        }
        assert!(forge.check().is_ok(), "{w} {a} {b}: {:?}", forge.check());
    }
}

/// The clauses are those that `words::each_axiom_gives_its_clause` finds.
#[test]
fn the_axioms_of_division_and_conversion_are_true() {
    for (w, a, b) in pairs() {
        let (s, t, zero) = (word(w, &a), word(w, &b), word(w, &0.into()));
        let clauses = format!(
            "(= {s} (bvadd (bvmul (bvudiv {s} {t}) {t}) (bvurem {s} {t})))
             (or (= {t} {zero}) (bvult (bvurem {s} {t}) {t}))
             (or (= {t} {zero}) (not (bvult {s} (bvudiv {s} {t}))))
             (not (bvult {s} (bvurem {s} {t})))
             (= (ubv_to_int ((_ int_to_bv {w}) (- {a} {b}))) (mod (- {a} {b}) {}))",
            power(w)
        );
        assert_eq!(evaluate("", &clauses), ["true"; 5].join(" "), "{s} {t}");
    }
}
