//! The reader: its messages, its limits, large input, and files as people save them.

use crate::support::{Scratch, replies, run, sworn, sworn_check};
use std::fmt::Write;

const DECLARATIONS: &str = "(declare-const p Bool) (declare-const n Int) (declare-const r Real) \
                            (declare-fun f (Int) Int) (declare-const m (Array Int Int))\n";

/// The one reply to `commands`, which start on line 2, without the wrapping of an error.
#[track_caller]
pub fn refusal(commands: &str) -> String {
    let lines = replies(&format!("{DECLARATIONS}{commands}"));
    assert_eq!(lines.len(), 1, "{lines:?}");
    lines[0].trim_start_matches("(error \"line 2 column ").trim_end_matches("\")").into()
}

#[test]
fn bad_input_is_refused_with_its_place_and_cause() {
    for (command, message) in [
        ("(assert (> q 0))", "12: unknown constant `q`"),
        ("(assert (g n))", "10: unknown function `g`"),
        ("(assert n)", "9: the term has sort Int, not Bool"),
        ("(assert (and p (> n r) n))", "9: argument 3 of `and` has sort Int, not Bool"),
        ("(assert (= n (f r)))", "14: argument 1 of `f` has sort Real, not Int"),
        ("(assert (= m n))", "9: argument 2 of `=` has sort Int, not (Array Int Int)"),
        ("(assert (select n n))", "9: argument 1 of `select` has sort Int, not an array"),
        ("(assert (not p p))", "9: `not` takes 1 argument, not 2"),
        ("(assert (< n))", "9: `<` takes at least 2 arguments, not 1"),
        ("(assert (= f n))", "12: `f` needs arguments"),
        ("(assert (p))", "9: `p` takes no arguments"),
        ("(assert (= n 7up))", "14: expected a term, found `7up`"),
        ("(assert p p)", "11: expected `)`, found `p`"),
        ("(assert (let ((a)) p))", "17: expected a term, found `)`"),
        ("(assert (let ((a p) (a p)) a))", "26: `a` is bound twice"),
        ("(define-fun g ((a Int) (a Int)) Int a)", "31: `a` is bound twice"),
        ("(assert (! p :named a b))", "23: expected an attribute, found `b`"),
        ("(declare-const as Int)", "16: expected a name, found `as`"),
        ("(assert (as n Bool))", "9: the term has sort Int, not Bool"),
        ("(assert ((_ divisible 0) n))", "23: expected a positive numeral, found `0`"),
        ("(assert (! p :named n))", "21: `n` is already declared"),
        (
            "(define-fun g ((b Bool)) Bool (! b :named c))",
            "43: a named term cannot hold a parameter",
        ),
        ("(declare-const |é| Intt)", "20: unknown sort `Intt`"),
        ("(declare-const a (Array Int))", "18: the sort `Array` takes 2 arguments, not 1"),
        ("(assert (and p (or p", "1: this `(` is never closed"),
        ("(pop 2)", "1: cannot pop 2 of 0 open scopes"),
        ("(simplify p)", "2: unknown command `simplify`"),
        (")", "1: expected a command, found `)`"),
    ] {
        assert_eq!(refusal(command), message);
    }
}

#[test]
fn what_is_not_supported_is_refused_by_name() {
    for (command, message) in [
        ("(assert (= n (str.len n)))", "15: strings are not supported: `str.len`"),
        ("(declare-const x Float32)", "18: floating-point numbers are not supported: `Float32`"),
        ("(declare-codatatypes () ())", "2: codatatypes are not supported: `declare-codatatypes`"),
        ("(maximize n)", "2: optimisation is not supported: `maximize`"),
    ] {
        assert_eq!(refusal(command), message);
    }
}

#[test]
fn a_definition_may_be_linear_only_after_expansion() {
    let scale = "(define-fun scale ((k Int) (x Int)) Int (div (* k x) k))";
    let script =
        format!("{DECLARATIONS}{scale} (assert (distinct n (scale (+ 1 2) n))) (check-sat)");
    assert_eq!(replies(&script), ["unsat"]);
}

#[test]
fn the_two_readers_agree_on_odd_names() {
    for script in [
        "(declare-fun |let| (Bool) Bool) (assert (|let| true)) \x0b (assert (not (|let| true)))",
        "(declare-const |3| Int) (declare-const -4 Int) (assert (< -4 |3| -5 (- 6)))",
        "(assert (let ((a false)) (not (and (! true :named a) a)))) (assert (not a))",
    ] {
        assert_eq!(replies(&format!("{script} (check-sat)")), ["unsat"], "{script}");
    }
}

#[test]
fn broken_utf16_is_not_read() {
    let bytes: Vec<u8> =
        "(check-sat)".encode_utf16().chain([0xdc00]).flat_map(u16::to_le_bytes).collect();
    let ran = run(&mut sworn(), bytes);
    assert!(
        ran.stderr.contains("UTF-16 with a broken character") && ran.code == Some(1),
        "{ran:?}"
    );
}

#[test]
fn places_are_right_far_into_the_input() {
    let script = "(set-info :a |\n|)\n".repeat(20_000) + &"(push 0) ".repeat(20_000) + "(assert q)";
    assert_eq!(replies(&script), ["(error \"line 40001 column 180009: unknown constant `q`\")"]);
}

#[test]
fn sorts_are_limited() {
    let nested = |depth| format!("{}Int{}", "(Array Int ".repeat(depth), ")".repeat(depth));
    let script =
        |depth| format!("(declare-const a {}) (assert (= a a)) (check-sat)", nested(depth));
    assert_eq!(replies(&script(60)), ["sat"]);
    assert!(refusal(&format!("(declare-const a {})", nested(100_000))).ends_with("than 64 deep"));
    let mut doubling = String::from("(define-sort S0 () Int) ");
    (0..16)
        .for_each(|i| write!(doubling, "(define-sort S{} () (Array S{i} S{i})) ", i + 1).unwrap());
    assert!(refusal(&doubling).ends_with("the sort has more than 65536 parts"));
}

#[test]
fn numbers_and_scopes_are_limited() {
    let too_long = "a number has more than 1048576 bits";
    assert!(refusal(&format!("(assert (< n 1{}))", "0".repeat(400_000))).ends_with(too_long));
    let squares = format!("(let ((a 3)) {}a{})", "(let ((a (* a a))) ".repeat(40), ")".repeat(40));
    assert!(refusal(&format!("(assert (< n {squares}))")).ends_with(too_long));
    assert_eq!(refusal("(push 16777216) (push)"), "17: more than 16777216 scopes would be open");
    assert_eq!(replies("(push 16777216) (assert false) (pop 16777215) (check-sat)"), ["sat"]);
}

#[test]
#[ignore = "slow without optimisation"]
fn expansion_is_limited() {
    let mut script = String::from("(define-fun g0 ((x Int)) Int (f x)) ");
    for i in 0..24 {
        write!(script, "(define-fun g{} ((x Int)) Int (g{i} (g{i} x))) ", i + 1).unwrap();
    }
    let ran = run(sworn().arg("--no-check"), format!("{DECLARATIONS}{script}"));
    assert!(ran.lines()[0].contains("more than 16777216 terms"), "{ran:?}");
}

#[test]
#[ignore = "slow without optimisation"]
fn computed_numbers_are_limited_in_all() {
    let sums: String = (0..5000).map(|i| format!("(+ a {i}) ")).collect();
    let term = format!("{}(< {sums}){}", "(let ((a (* a a))) ".repeat(19), ")".repeat(19));
    let ran = run(sworn().arg("--no-check"), format!("(assert (let ((a 3)) {term}))"));
    assert!(ran.stdout.contains("constants take more than 256 MiB"), "{ran:?}");
}

fn deep_terms_are_solved(depth: usize) {
    let nest =
        |open: &str, core: &str, close: &str| open.repeat(depth) + core + &close.repeat(depth);
    for (term, answer) in [
        (format!("(xor p {})", nest("(not (not ", "p", "))")), "unsat"),
        (nest("(and p ", "(not p)", ")"), "unsat"),
        (nest("(or (not p) (and p ", "p", "))"), "sat"),
        (nest("(let ((n (+ n 1))) ", "(< n n)", ")"), "unsat"),
        (nest("(! ", "p", " :weight 1)"), "sat"),
        (format!("(= n {})", nest("(f ", "n", ")")), "sat"),
        (format!("(< {} r)", nest("(+ 1 ", "r", ")")), "unsat"),
    ] {
        let script = format!("{DECLARATIONS}(assert {term}) (check-sat)");
        assert_eq!(replies(&script), [answer], "{}", &term[..30]);
    }
    let skipped = format!("(set-info :source {}) (check-sat)", nest("(", "", ")"));
    assert_eq!(replies(&skipped), ["sat"]);
}

#[test]
fn deep_terms_do_not_overflow_the_stack() {
    deep_terms_are_solved(30_000);
}

#[test]
#[ignore = "slow without optimisation"]
fn terms_a_million_deep_are_solved() {
    deep_terms_are_solved(1_000_000);
}

#[test]
#[ignore = "slow without optimisation"]
fn a_file_of_a_hundred_megabytes_is_solved() {
    let (mut script, mut count) =
        (String::from("(declare-const step_0 Bool) (assert step_0)\n"), 0);
    while script.len() < 100 << 20 {
        let (from, to) = (format!("step_{count}"), format!("step_{}", count + 1));
        writeln!(script, "(declare-const {to} Bool) (assert (or (not {from}) {to}))").unwrap();
        count += 1;
    }
    write!(script, "(check-sat) (assert (not step_{count})) (check-sat)").unwrap();
    assert_eq!(replies(&script), ["sat", "unsat"]);
}

#[test]
fn a_long_chain_of_definitions_is_read_in_linear_work() {
    // Expanding each body afresh would pass the limit on terms.
    let mut script = format!("{DECLARATIONS}(define-fun g0 ((x Int)) Int x)");
    for i in 0..10_000 {
        write!(script, "(define-fun g{} ((x Int)) Int (f (g{i} x)))", i + 1).unwrap();
    }
    let ran = run(sworn().arg("--no-check"), script + "(assert (= (g10000 n) n)) (check-sat)");
    assert_eq!(ran.lines(), ["sat"]);
}

#[test]
fn files_as_people_save_them_give_the_same_answer_in_both_programs() {
    // The comment is long enough for a pair of surrogates to straddle two reads.
    let script = format!(
        "; café {}\n(declare-const |größe| Int)\n(declare-const |grüße| Int)\n\
         (assert (< |größe| |grüße|)) ; é\n(check-sat)\n(assert (> |größe| |grüße|))\n(check-sat)",
        "𝔹.".repeat(40_000)
    );
    let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
        format!("{mark}{script}").encode_utf16().flat_map(bytes).collect()
    };
    let variants: [Vec<u8>; 9] = [
        script.clone().into(),
        format!("\u{feff}{script}\n").into(),
        script.replace('\n', "\r\n").into(),
        script.replace('\n', "\r").into(),
        script.chars().map(|letter| u8::try_from(letter).unwrap_or(b'?')).collect(),
        utf16("\u{feff}", u16::to_le_bytes),
        utf16("\u{feff}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
        utf16("", u16::to_be_bytes),
    ];
    let scratch = Scratch::new();
    for (index, bytes) in variants.iter().enumerate() {
        let (problem, certificate) = (scratch.write("p.smt2", bytes), scratch.path("p.cert"));
        let ran = run(sworn().arg("--proof").arg(&certificate).arg(&problem), "");
        assert_eq!(ran.lines(), ["sat", "unsat"], "variant {index}");
        assert_eq!(run(&mut sworn(), bytes), ran, "variant {index}");
        let checked = run(sworn_check().arg(&problem).arg(&certificate), "");
        assert_eq!(checked.lines(), ["verified sat", "verified unsat"], "variant {index}");
    }
}
