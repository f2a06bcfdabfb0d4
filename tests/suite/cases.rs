//! Scripts with known replies: `tests/data/cases`, `tests/data/twins` and `examples`.

use crate::support::{Ran, Scratch, files_in, root, run, sworn, sworn_check};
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

#[test]
fn each_case_gives_its_answers_and_its_certificate_is_verified() {
    let scratch = Scratch::new();
    let certificate = scratch.path("case.cert");
    for case in files_in(&root().join("tests/data/cases")) {
        let text = fs::read_to_string(&case).unwrap();
        let expected = text.lines().next().unwrap().strip_prefix("; expect: ").unwrap();
        let ran = solve(&case, &["--proof", certificate.to_str().unwrap()]);
        assert_eq!(answers(&ran).join(" "), expected, "{case:?}: {ran:?}");
        assert_eq!(solve(&case, &["--no-check"]), ran, "{case:?}");

        let checked = run(sworn_check().arg(&case).arg(&certificate), "");
        let verified = expected.split(' ').filter(|&answer| answer != "error");
        let verified: Vec<_> = verified.map(|answer| format!("verified {answer}")).collect();
        assert_eq!(checked.lines(), verified, "{case:?}: {checked:?}");
        // An error that is only a reply, such as that there is no model, leaves the file whole.
        assert!(checked.code == Some(0) || checked.code == Some(4) && expected.contains("error"));
    }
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
fn a_twin_cannot_use_the_certificate_of_the_other() {
    let scratch = Scratch::new();
    let certificate = scratch.path("twin.cert");
    for pair in files_in(&root().join("tests/data/twins")).chunks(2) {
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
fn the_examples_give_what_the_docs_show() {
    let schedule = solve("examples/schedule.smt2".as_ref(), &[]);
    assert_eq!(schedule.lines(), ["sat", "((build 0.0) (test 3.0) (backup 7.0))", "unsat"]);
    let core = solve("examples/core.smt2".as_ref(), &[]);
    assert_eq!(core.lines(), ["unsat", "(dozen margin budget)"]);
}
