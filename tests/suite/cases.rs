//! Scripts with known replies: `tests/data/cases`, `tests/data/twins` and `examples`.

use crate::support::{Ran, Scratch, root, run, scripts_in, sworn, sworn_check};
use std::fs;
use std::path::Path;

fn solve(path: &Path, flags: &[&str]) -> Ran {
    run(sworn().args(flags).arg(root().join(path)), "")
}

/// The replies that a case's first line lists.
fn answers(ran: &Ran) -> Vec<&str> {
    let kind = |line| match line {
        "sat" | "unsat" | "unknown" => Some(line),
        _ => str::starts_with(line, "(error").then_some("error"),
    };
    ran.stdout.lines().filter_map(kind).collect()
}

/// Each case gives its answers, and its certificate is verified. Where the theory is not
/// `complete`, `unknown` may stand for `sat`.
fn assert_cases_hold(folder: &str, complete: bool) {
    let scratch = Scratch::new();
    let certificate = scratch.path("case.cert");
    for case in scripts_in(&format!("cases/{folder}")) {
        let text = fs::read_to_string(&case).unwrap();
        let expected = text.lines().next().unwrap().strip_prefix("; expect: ").unwrap();
        let ran = solve(&case, &["--proof", certificate.to_str().unwrap()]);
        let given = answers(&ran).join(" ");
        let meant = if complete { given.clone() } else { given.replace("unknown", "sat") };
        assert_eq!(meant, expected, "{case:?}: {ran:?}");
        assert_eq!(solve(&case, &["--no-check"]), ran, "{case:?}");

        let checked = run(sworn_check().arg(&case).arg(&certificate), "");
        let verdicts = given.split(' ').filter(|&answer| answer != "error");
        let verdicts =
            verdicts.map(|a| if a == "unknown" { a.into() } else { format!("verified {a}") });
        assert_eq!(checked.lines(), verdicts.collect::<Vec<_>>(), "{case:?}: {checked:?}");
        // An error that is only a reply, such as that there is no model, leaves the file whole.
        let is_refused = checked.code == Some(4) && expected.contains("error");
        assert!(is_refused || checked.code == Some(if given.contains("unknown") { 3 } else { 0 }));
    }
}

/// Each twin is answered as its name says, and cannot use the certificate of the other.
fn assert_twins_hold(folder: &str) {
    let scratch = Scratch::new();
    let certificate = scratch.path("twin.cert");
    for pair in scripts_in(&format!("twins/{folder}")).chunks(2) {
        for (own, other, answer) in [(&pair[0], &pair[1], "sat"), (&pair[1], &pair[0], "unsat")] {
            let ran = solve(own, &["--proof", certificate.to_str().unwrap()]);
            assert!(answers(&ran).contains(&answer), "{own:?}: {ran:?}");
            assert_eq!(run(sworn_check().arg(own).arg(&certificate), "").code, Some(0), "{own:?}");
            let swapped = run(sworn_check().arg(other).arg(&certificate), "");
            assert_eq!(swapped.code, Some(1), "{other:?}: {swapped:?}");
        }
    }
}

#[test]
fn the_cases_and_twins_of_equality_arithmetic_and_arrays_hold() {
    assert_cases_hold("", true);
    assert_twins_hold("");
}

#[test]
fn the_cases_and_twins_of_bit_vectors_hold() {
    assert_cases_hold("bitvectors", true);
    assert_twins_hold("bitvectors");
    let values =
        |case| solve(format!("tests/data/cases/bitvectors/{case}.smt2").as_ref(), &[]).stdout;
    let printed = values("value-printing").replace("#b0000111111110000", "#x0ff0");
    assert_eq!(printed, "sat\n((a #b0000011) (b #x0ff0) (c #b1))\nunsat\n");
    assert!(
        values("model-after-pop").replace("#b0010101101100111", "#x2b67").contains("((t #x2b67))")
    );
}

#[test]
fn the_cases_and_twins_of_datatypes_hold() {
    assert_cases_hold("datatypes", true);
    assert_twins_hold("datatypes");
    let values = solve("tests/data/cases/datatypes/wrong-selector-value.smt2".as_ref(), &[]).stdout;
    let odd = values.strip_prefix("sat\n(((code (done 3)) 17) (odd ").expect(&values);
    assert!(odd.trim_matches(['(', '-', ' ', ')', '\n']).parse::<u64>().is_ok(), "{values}");
}

#[test]
fn the_cases_and_twins_of_quantifiers_hold() {
    assert_cases_hold("quantifiers", false);
    assert_twins_hold("quantifiers");
}

#[test]
fn cases_give_the_replies_that_their_comments_state() {
    for (case, replies) in [
        ("assumptions-vs-core", "unsat\n(on)\nsat\n"),
        ("core-named-subterm", "unsat\n(top)\n"),
        ("echo-success", "success\nsuccess\n\"mark\"\nsuccess\nsat\n"),
        (
            "get-value-bool-uf",
            "sat\n((p false) ((w false (+ 1 1)) (- 4)) ((let ((k (w p 2))) (+ k 1)) (- 3)) \
             ((< (w p 2) 0) true))\n",
        ),
        ("quoted-symbols", "sat\n((|plain| 1) (|7up| 2) (|a (b); \"c| 3))\nunsat\n"),
        ("real-div-by-zero-model", "sat\n(((/ 2.0 0.0) 8.0) ((> (/ v 0.0) v) true))\nunsat\n"),
    ] {
        assert_eq!(solve(format!("tests/data/cases/{case}.smt2").as_ref(), &[]).stdout, replies);
    }
}

#[test]
fn the_examples_give_what_the_docs_show() {
    let schedule = solve("examples/schedule.smt2".as_ref(), &[]);
    assert_eq!(schedule.lines(), ["sat", "((build 0.0) (test 3.0) (backup 7.0))", "unsat"]);
    let core = solve("examples/core.smt2".as_ref(), &[]);
    assert_eq!(core.lines(), ["unsat", "(dozen margin budget)"]);
}
