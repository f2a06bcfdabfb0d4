//! Replies, against the grammar of SMT-LIB 2.6 and what z3's users and program verifiers expect.

use crate::commands::expect;
use crate::problems::refutable;
use crate::support::{Scratch, files_in, replies, root, run, sworn, sworn_check};
use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::Stdio;

/// Each file of the folder must be listed, and give these replies as a file and as a conversation.
fn expect_of_files(folder: &str, expected: &[(&str, &[&str])]) {
    let files = files_in(&root().join("tests/data").join(folder));
    assert_eq!(files.len(), expected.len());
    for (file, (name, lines)) in files.iter().zip(expected) {
        assert_eq!(file.file_stem().unwrap(), *name);
        let script = fs::read_to_string(file).unwrap();
        expect(&script, lines);
        assert_eq!(run(sworn().arg(file), "").lines(), replies(&script), "{name}");
    }
}

#[test]
fn replies_follow_the_standard() {
    let elements = [
        "sat",
        "((a |@(List U)_0|) (b |@(List Bool)_0|) (c |@'my sort'_0|) (d @U_0))",
        "(",
        "  (define-fun a () (List U) |@(List U)_0|)",
        "  (define-fun b () (List Bool) |@(List Bool)_0|)",
        "  (define-fun c () |my sort| |@'my sort'_0|)",
        "  (define-fun d () U @U_0)",
        "  (define-fun f ((x!0 U)) U @U_0)",
        ")",
        "(((f (as @U_0 U)) @U_0))",
    ];
    let reserved = [
        "sat",
        "(",
        "  (define-fun |push| () Bool true)",
        "  (define-fun |reset| () Bool true)",
        ")",
        "((|match| true) (|exists| true))",
    ];
    expect_of_files(
        "replies",
        &[
            ("abstract-names", &elements),
            ("as-real-numeral", &["sat"]),
            ("error-behavior", &["(:error-behavior continued-execution)", "error", "sat"]),
            ("named-in-get-value", &["sat", "(((! (+ x 1) :named y) 1))", "unsat"]),
            ("print-success-off", &["success", "sat"]),
            ("reserved-names", &reserved),
        ],
    );
}

#[test]
fn the_words_of_z3_are_taken() {
    let table = "((toll (lambda ((x!0 Int) (x!1 Int)) (ite (and (= x!0 8) (= x!1 3)) 55 40))))";
    expect_of_files(
        "dialect",
        &[
            ("get-value-function", &["sat", table]),
            ("z3-cardinality", &["sat", "unsat"]),
            ("z3-eval", &["sat", "12", "19"]),
            ("z3-if-implies", &["sat", "unsat"]),
        ],
    );
    expect(
        "(declare-const p Bool) (declare-const q Bool) (assert ((_ pbeq -1 2 -3) p q)) (check-sat)
         (eval (iff p q true) :completion true) (check-sat-assuming (((_ pbge 3 1 1) p q)))
         (check-sat-assuming (((_ pble 0 1) (implies q p))))",
        &["sat", "true", "unsat", "unsat"],
    );
}

#[test]
fn a_declaration_hides_a_word_of_a_dialect_or_a_new_theory() {
    for name in ["if", "iff", "bvadd", "bvule", "forall", "match", "is-a"] {
        let script = format!(
            "(declare-datatype D ((a))) (declare-fun {name} (Int) Int) (assert (= ({name} 1) 5))
             (check-sat) (eval ({name} 1))"
        );
        expect(&script, &["sat", "5"]);
    }
}

#[test]
fn an_element_is_read_only_in_a_request_and_only_if_the_model_has_it() {
    expect(
        "(declare-sort U 0) (declare-const a U) (declare-const b U) (assert (distinct a b))
         (check-sat) (eval (distinct @U_0 @U_1)) (eval (= a @U_2)) (eval (! @U_0 :named first))
         (check-sat-assuming ((= a @U_0)))",
        &["sat", "true", "error", "error", "error"],
    );
}

#[test]
fn a_file_that_was_told_of_continued_execution_goes_on_after_a_refused_assertion() {
    let scratch = Scratch::new();
    let file = scratch.write("p.smt2", "(get-info :error-behavior) (assert p) (check-sat)");
    assert_eq!(run(sworn().arg(file), "").lines()[2], "unknown");
}

#[test]
fn no_answer_passes_for_one_to_another_question() {
    for command in ["(maximize x)", "(minimize x)", "(assert-soft (> x 0))", "(assert-not false)"] {
        let script = format!(
            "(declare-const x Int) {command} (check-sat) (get-value (x))
             (assert (forall ((y Int)) (>= (* y y) x))) (check-sat) (get-value (x))"
        );
        expect(&script, &["error", "unknown", "error", "unknown", "error"]);
    }
    expect(
        "(set-option :global-decls true) (push) (define-fun-rec f () Bool (not f)) (pop)
         (reset-assertions) (check-sat) (reset) (check-sat)",
        &["error", "unknown", "sat"],
    );
}

#[test]
fn a_refused_declaration_still_hides_the_name_of_a_theory() {
    for (declaration, assertion) in [
        ("(declare-fun abs (Int) String)", "(< (abs 1) 0)"),
        ("(define-fun-rec abs ((x Int)) Int (- x))", "(< (abs 1) 0)"),
        ("(define-funs-rec ((f () Int) (abs ((x Int)) Int)) (0 (- x)))", "(< (abs 1) 0)"),
        ("(declare-codatatypes ((S 0)) (((s (abs S)))))", "(< (abs 1) 0)"),
        ("(define-sort Int () String)", "(exists ((x Int)) false)"),
        ("(declare-datatypes ((Int 0)) (((s (text String)))))", "(exists ((x Int)) false)"),
    ] {
        let query = format!("(assert {assertion}) (check-sat)");
        let script = format!("(push) {declaration} {query} (pop) {query}");
        expect(&script, &["error", "error", "unknown", "unsat"]);
    }
}

#[test]
fn the_options_of_program_verifiers_are_accepted() {
    expect(
        "(set-option :print-success true) (set-option :AUTO_CONFIG false) (set-option :pi.enabled false)
         (set-option :smt.RESTART_FACTOR |1.5|) (set-option :TYPE_CHECK true) (set-option :TIMEOUT 0)
         (set-option :smt.MBQI false) (set-option :print-success false) (get-option :smt.mbqi)
         (reset) (get-option :smt.mbqi)",
        &[&["success"; 7][..], &["false", "true"]].concat(),
    );
}

#[test]
fn a_budget_ends_a_query_at_the_same_point_with_and_without_a_proof() {
    let hard = refutable().remove(0);
    let script = format!(
        "(set-option :rlimit 200) {hard} (get-info :reason-unknown) (get-info :rlimit)
         (set-option :rlimit 0) (check-sat)"
    );
    let lines = replies(&script);
    assert_eq!(run(sworn().arg("--no-check"), &script).lines(), lines);
    assert_eq!(lines[..2], ["unknown", "(:reason-unknown \"max. resource limit exceeded\")"]);
    let spent: u64 =
        lines[2].trim_start_matches("(:rlimit ").trim_end_matches(')').parse().unwrap();
    assert!((200..400).contains(&spent), "{spent}");
    assert_eq!(lines[3], "unsat");
}

#[test]
fn a_candidate_model_follows_an_incomplete_search() {
    let script = "(set-option :smt.mbqi false) (declare-fun f (Int) Int) (declare-const n Int)
        (assert (! (forall ((x Int)) (! (> (f x) x) :pattern ((f x)))) :named grows))
        (assert (= n 3)) (assert (< (f n) 5)) (check-sat) (get-info :reason-unknown)
        (get-value (n (f n))) (get-assignment)";
    let values = "((n 3) ((f n) 4))";
    expect(script, &["unknown", "(:reason-unknown incomplete)", values, "((grows true))"]);
    let model = replies(&format!("{script} (get-model)"));
    assert!(model.contains(&"  (define-fun n () Int 3)".into()), "{model:?}");
}

/// The checker's verdicts on each problem in a folder of evidence.
fn rechecked(folder: &Path) -> Vec<String> {
    let check = |problem: PathBuf| {
        let certificate = format!("{}.cert", problem.display());
        let checked = run(sworn_check().arg(problem).arg(certificate), "");
        assert!(matches!(checked.code, Some(0 | 3)), "{checked:?}");
        checked.lines().join(", ")
    };
    let is_problem = |file: &PathBuf| file.extension().unwrap() != "cert";
    files_in(folder).into_iter().filter(is_problem).map(check).collect()
}

#[test]
fn each_run_with_a_query_leaves_evidence() {
    let scratch = Scratch::new();
    let folder = scratch.path("new folder");
    let long = "(push 0) ".repeat(20_000) + "(check-sat) (reset) (assert false) (check-sat) (exit)";
    for (problem, flags) in [
        ("(get-info :version)", &[][..]),
        (&long, &[]),
        ("(check-sat)", &["--no-check"]),
        ("p cnf 1 2\n1 0 -1 0", &[]),
    ] {
        run(sworn().args(flags).env("SWORN_EVIDENCE", &folder), problem);
    }
    let mut verdicts = rechecked(&folder);
    verdicts.sort();
    assert_eq!(verdicts, ["verified sat", "verified sat, verified unsat", "verified unsat"]);
}

#[test]
fn the_evidence_of_a_killed_run_has_its_answers() {
    let scratch = Scratch::new();
    let mut command = sworn();
    command.env("SWORN_EVIDENCE", scratch.folder()).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let script = "(check-sat) (assert false) (check-sat) (assert (and";
    child.stdin.as_mut().unwrap().write_all(script.as_bytes()).unwrap();
    let lines = BufReader::new(child.stdout.as_mut().unwrap()).lines();
    assert_eq!(lines.take(2).map(Result::unwrap).collect::<Vec<_>>(), ["sat", "unsat"]);
    child.kill().and_then(|()| child.wait()).unwrap();
    assert_eq!(rechecked(scratch.folder()), ["verified sat, verified unsat"]);
}

#[test]
fn a_folder_of_evidence_that_cannot_be_written_is_an_error_at_the_start() {
    let scratch = Scratch::new();
    let folder = scratch.write("file", "").join("evidence");
    let ran = run(sworn().env("SWORN_EVIDENCE", folder), "(echo \"started\")");
    assert!(ran.stdout.is_empty() && ran.stderr.contains("cannot write"), "{ran:?}");
    assert_ne!(ran.code, Some(0));
}
