//! `sworn cross`, against stand-ins that print fixed replies and against the real solvers.

#![cfg(unix)]

use crate::batch::pigeons;
use crate::support::{Ran, Scratch, files_in, program, run, sworn, sworn_check};
use std::fs;
use std::path::Path;
use std::process::Command;

const UNSAT: &str = "(declare-const x Real)(assert (< x 0))(assert (> x 0))(check-sat)";

/// Every kind of value. Each model below makes `(f a)` the value of `b` and `m` hold 5 at 1.
const SAT: &str = "(set-logic ALL)(declare-sort U 0)(define-sort Memory (E) (Array Int E))
    (declare-const a U)(declare-fun |b| () U)(declare-fun f (U) U)(declare-const m (Memory Int))
    (declare-const r Real)(push 1)(assert false)(pop 1)
    (assert (and (distinct a b) (= (f a) b) (= (select m 1) 5) (< r 0)))(check-sat)";

const MODELS: [&str; 6] = [
    "((declare-fun U!val!0 () U) (declare-fun U!val!1 () U) (forall ((x U)) (or (= x U!val!0) (= x U!val!1)))
      (define-fun a () U U!val!0) (define-fun b () U U!val!1) (define-fun r () Real (- (/ 1.0 2.0)))
      (define-fun m () (Array Int Int) (_ as-array k!0)) (define-fun k!0 ((x!0 Int)) Int (ite (= x!0 1) 5 7))
      (define-fun f ((x!0 U)) U (ite (= x!0 U!val!0) U!val!1 U!val!0)))",
    "((define-fun a () U U!val!0) (define-fun b () U U!val!1) (define-fun f ((x!0 U)) U U!val!1)
      (define-fun m () (Array Int Int) (lambda ((x!1 Int)) (ite (or (= x!1 2) (= 1 x!1)) 5 7))))",
    "( ; cardinality of U is 2
      (define-fun a () U (as @U_0 U)) (define-fun b () U (as @U_1 U)) (define-fun r () Real (/ (- 1) 2))
      (define-fun f ((_arg_1 U)) U (as @U_1 U))
      (define-fun m () (Array Int Int) (store ((as const (Array Int Int)) 7) 1 5)))",
    "(= a @const_0) (= b @const_1) (= r (/ (- 1) 2)) (= f @fun_2) (= m @fun_3)
     (function @fun_2 (type (FunType1 U U)) (= (@fun_2 @const_0) @const_1) (default @const_0))
     (function @fun_3 (type (Array Int Int)) (= (@fun_3 1) 5) (default 7))",
    "(model (define-fun a () U (as @const_0 U)) (define-fun b () U (as @const_1 U))
      (define-fun f ((x!0 U)) U (as @const_1 U)) (define-fun m ((x!0 Int)) Int (ite (= x!0 1) 5 7)))",
    "((define-fun a () U @U_0) (define-fun b () U @U_1) (define-fun f ((x!0 U)) U @U_1)
      (define-fun m () (Array Int Int) ((as const (Array Int Int)) 5)))",
];

fn cross(scratch: &Scratch, arguments: &[&str]) -> Ran {
    run(sworn().current_dir(scratch.folder()).arg("cross").args(arguments), "")
}

/// Judges a solver that gives these replies to this problem.
fn judge(problem: &str, replies: &str) -> (Ran, Scratch) {
    let scratch = Scratch::new();
    scratch.write("p.smt2", problem);
    let solver = format!("sh -c 'cat {}'", scratch.write("replies", replies).display());
    (cross(&scratch, &["--with", &solver, "p.smt2"]), scratch)
}

#[track_caller]
fn assert_says(ran: &Ran, code: i32, words: &str) {
    assert!(ran.code == Some(code) && ran.stdout.contains(words), "{ran:#?}");
}

fn verdict(finding: &Path, stem: &str) -> String {
    let files = ["smt2", "cert"].map(|extension| finding.join(stem).with_extension(extension));
    run(sworn_check().args(files), "").stdout
}

fn reproduce(finding: &Path) -> Command {
    let mut command = Command::new(finding.join("reproduce.sh"));
    command.env("SWORN", program("sworn"));
    command
}

#[test]
fn a_wrong_answer_leaves_evidence_that_stands_alone() {
    let (ran, scratch) = judge(UNSAT, "sat");
    assert_says(
        &ran,
        4,
        "is wrong: it says sat to query 1, which is verified unsat; see findings/p-sh",
    );
    let finding = scratch.path("findings/p-sh");
    fs::remove_file(scratch.path("p.smt2")).unwrap();
    assert_eq!(verdict(&finding, "problem"), "verified unsat\n");
    let text = |name| fs::read_to_string(finding.join(name)).unwrap();
    assert_eq!(
        [text("problem.smt2"), text("sworn.txt"), text("solver.txt")],
        [UNSAT, "unsat\n", "sat"]
    );
    assert_eq!(run(&mut reproduce(&finding), "").code, Some(4));
    assert_eq!(
        run(reproduce(&finding).arg(scratch.write("q.smt2", "(check-sat)")), "").code,
        Some(0)
    );
}

#[test]
fn only_an_answer_to_the_same_question_can_be_wrong() {
    for replies in
        ["", "unknown", "timeout", "(error \"no such operator\")\nsat", "unsupported\nsat"]
    {
        let (ran, scratch) = judge(UNSAT, replies);
        assert_says(&ran, 0, "0 confirmed, 0 wrong, 0 unsettled, 1 not given");
        assert!(!scratch.path("findings").exists());
    }
    assert_says(&judge("(assert q)(check-sat)", "sat").0, 1, "p.smt2: not judged");
    let (ran, _) = judge(&format!("(check-sat){UNSAT}"), "unknown (error \"no model\") sat");
    assert_says(&ran, 4, "it says sat to query 2");
}

#[test]
fn a_solver_that_hangs_or_crashes_is_not_wrong() {
    let scratch = Scratch::new();
    scratch.write("p.smt2", UNSAT);
    let solvers = ["--with", "sh -c 'sleep 600; echo sat'", "--with", "sh -c 'kill -9 $$'"];
    let ran = cross(&scratch, &[&solvers[..], &["--timeout", "1", "p.smt2"]].concat());
    assert_says(&ran, 0, "crashed with signal");
    assert_eq!(ran.stdout.matches("0 wrong, 0 unsettled, 1 not given").count(), 2);
    assert_eq!(cross(&scratch, &["--with", "./absent", "p.smt2"]).code, Some(2));
}

#[test]
fn the_path_replaces_braces_inside_a_word_and_a_wrong_command_is_mentioned() {
    let scratch = Scratch::new();
    scratch.write("p.smt2", UNSAT);
    let solver = "sh -c 'test $# = 0 && grep -q check-sat < {} && echo unsat' name";
    assert_says(&cross(&scratch, &["--with", solver, "p.smt2"]), 0, "1 confirmed");
    let ran = cross(&scratch, &["--with", "sh -c 'echo no such flag >&2; exit 9'", "p.smt2"]);
    assert_says(&ran, 0, "exited with 9 and no reply. no such flag");
}

#[test]
fn a_model_that_a_crash_cut_short_is_not_judged() {
    let scratch = Scratch::new();
    scratch.write("p.smt2", "(declare-const x Real)(assert (= x 12))(check-sat)");
    let ran = cross(&scratch, &["--with", "sh -c 'printf \"sat (= x 1\"; kill -9 $$'", "p.smt2"]);
    assert_says(&ran, 0, "0 invalid, 1 unchecked");
}

#[test]
fn a_model_settles_a_query_that_sworn_cannot_answer_in_time() {
    // The first query takes all the time, so Sworn leaves the second open too.
    let problem = pigeons(30).replace("(check-sat)", "");
    let scratch = Scratch::new();
    scratch.write(
        "p.smt2",
        format!("(push 1){problem}(check-sat)(pop 1)(declare-const p Bool)(assert p)(check-sat)"),
    );
    let solvers =
        ["--with", "sh -c 'echo sat unsat'", "--with", "sh -c 'echo unsat sat \"(= p true)\"'"];
    let ran = cross(&scratch, &[&solvers[..], &["--timeout", "2", "p.smt2"]].concat());
    assert_says(&ran, 4, "the solvers disagree on query 1, and nothing settles it");
    assert_says(&ran, 4, "it says unsat to query 2, which is verified sat");
    assert_eq!(verdict(&scratch.path("findings/p-sh"), "model-2-of-solver-2"), "verified sat\n");
}

#[test]
fn models_are_judged_in_every_dialect() {
    for model in MODELS {
        assert_says(&judge(SAT, &format!("sat\n{model}")).0, 0, "1 valid, 0 invalid");
        let merged = model.replace("!val!1", "!val!0").replace("_1 U))", "_0 U))");
        let merged = merged.replace("(= b @const_1)", "(= b @const_0)").replace("@U_1", "@U_0");
        for wrong in [model.replace('5', "6"), merged] {
            let (ran, scratch) = judge(SAT, &format!("sat\n{wrong}"));
            assert_says(&ran, 4, "its model for query 1 falsifies the assertions");
            assert_eq!(
                verdict(&scratch.path("findings/p-sh"), "model-1-of-solver-1"),
                "verified unsat\n"
            );
        }
    }
}

const WORDS: &str = "(define-sort Byte () (_ BitVec 8))(declare-const x Byte)
    (declare-const m (Array (_ BitVec 2) Byte))(declare-fun f (Byte) Byte)
    (assert (= (f x) (select m #b01) (bvadd x #x01)))(check-sat)";

/// As z3, Yices in both formats, and Bitwuzla print them. Each holds `#b00000101` as `x` plus one.
const WORD_MODELS: [&str; 4] = [
    "((define-fun x () (_ BitVec 8) (_ bv4 8)) (define-fun f ((x!0 (_ BitVec 8))) (_ BitVec 8) #x05)
      (define-fun m () (Array (_ BitVec 2) (_ BitVec 8)) (_ as-array k!0))
      (define-fun k!0 ((x!0 (_ BitVec 2))) (_ BitVec 8) (ite (= x!0 #b01) #b00000101 #x00)))",
    "(= x #b00000100) (= m @fun_1) (= f @fun_2) (function @fun_2 (default #b00000101))
     (function @fun_1 (type (Array (_ BitVec 2) (_ BitVec 8))) (= (@fun_1 #b01) #b00000101) (default #b00000000))",
    "(model (define-fun x () (_ BitVec 8) #b00000100)
      (define-fun m ((x!0 (_ BitVec 2))) (_ BitVec 8) (ite (= x!0 #b01) #b00000101 #b00000000)))",
    "((define-fun x () (_ BitVec 8) #b00000100)
      (define-fun f ((@bzla.var_56 (_ BitVec 8))) (_ BitVec 8) (ite (= @bzla.var_56 #b00000100) #b00000101 #b00000000)))",
];

const LISTS: &str = "(declare-sort P 1)(declare-const y (P Int))
    (declare-datatypes ((L 1)) ((par (T) ((nil) (cons (hd T) (tl (L T)))))))
    (declare-const x (L (P Int)))(assert ((_ is cons) x))(assert (distinct (hd x) y))(check-sat)";

/// As z3 (with one instance of the datatype, and with several), cvc5 and Sworn print them.
const LIST_MODELS: [&str; 4] = [
    "((declare-fun P!val!0 () (P Int)) (declare-fun P!val!1 () (P Int)) (define-fun y () (P Int) P!val!0)
      (define-fun x () (L (P Int)) (let ((a (cons P!val!1 nil))) (ite ((_ is cons) a) a nil))))",
    "((declare-fun P!val!0 () (P Int)) (declare-fun P!val!1 () (P Int)) (define-fun y () (P Int) P!val!0)
      (define-fun x () (L (P Int)) (cons P!val!1 (as nil (L (P Int))))))",
    "((define-fun y () (P Int) (as @P_0 (P Int)))
      (define-fun x () (L (P Int)) ((as cons (L (P Int))) (as @P_1 (P Int)) (as nil (L (P Int))))))",
    "((define-fun y () (P Int) |@(P Int)_0|)
      (define-fun x () (L (P Int)) (cons |@(P Int)_1| (as nil (L (P Int))))))",
];

#[test]
fn models_of_words_and_datatypes_are_judged_in_every_dialect() {
    let words = WORD_MODELS.map(|model| (WORDS, model, model.replace("#b00000101", "#b00000111")));
    let lists = LIST_MODELS.map(|model| (LISTS, model, model.replace('1', "0")));
    for (problem, right, wrong) in words.into_iter().chain(lists) {
        assert_says(&judge(problem, &format!("sat\n{right}")).0, 0, "1 valid, 0 invalid");
        assert_says(&judge(problem, &format!("sat\n{wrong}")).0, 4, "0 valid, 1 invalid");
    }
}

#[test]
fn a_model_is_judged_under_a_quantifier() {
    let problem = "(declare-sort U 0)(declare-const a U)(declare-fun f (U) U)
        (assert (forall ((x U)) (distinct (f x) x)))(assert (= (f (f a)) a))(check-sat)";
    let swap = "sat ((define-fun a () U U!val!0)
        (define-fun f ((x U)) U (ite (= x U!val!0) U!val!1 U!val!0)))";
    assert_says(&judge(problem, swap).0, 0, "0 invalid");
    assert_says(&judge(problem, &swap.replace("!1", "!0")).0, 4, "1 invalid");
}

#[test]
fn a_model_must_respect_sorts_and_assumptions() {
    let problem =
        "(declare-const n Int)(declare-const p Bool)(assert (> n 0))(check-sat-assuming (p))";
    assert_says(&judge(problem, "sat (= n 1)").0, 0, "1 valid");
    assert_says(&judge(problem, "sat (= n 1/2)").0, 4, "1 invalid");
    assert_says(&judge(problem, "sat (= n 1) (= p false)").0, 4, "1 invalid");
    assert_says(&judge(problem, "sat (= n (root-obj 2))").0, 0, "0 invalid, 1 unchecked");
    assert_says(&judge(problem, "sat").0, 0, "0 invalid, 1 unchecked");
}

#[test]
fn a_sat_solver_is_judged_by_its_lines() {
    let clauses = "c two variables\np cnf 2 2\n1 2 0\n-1 0\n";
    assert_says(&judge(clauses, "s SATISFIABLE\nv -1\nv 2 0\n").0, 0, "1 valid");
    assert_says(&judge(clauses, "s SATISFIABLE\nv 1 2 0\n").0, 4, "1 invalid");
    assert_says(&judge(clauses, "s UNSATISFIABLE\n").0, 4, "1 wrong");
}

#[test]
fn sworn_is_right_about_its_own_models() {
    let solver = program("sworn").display().to_string();
    let logics = "QF_UF,QF_LIRA,QF_AX,QF_AUFLIRA,QF_AUFBV,QF_UFDT,QF_AUFBVDTLIA";
    let scripts = ["--fuzz", "--logic", logics, "--count", "28", "--size", "tiny"];
    let ran = cross(&Scratch::new(), &[&["--with", &solver], &scripts[..]].concat());
    assert_says(&ran, 0, " valid, 0 invalid, 0 unchecked");
    assert_says(&ran, 0, "0 wrong, 0 unsettled, 0 not given");
}

#[test]
#[ignore = "needs z3"]
fn the_answers_and_models_of_z3_hold() {
    let scratch = Scratch::new();
    for problem in [SAT, WORDS, &LISTS.replace("(P Int)", "P").replace("P 1", "P 0")] {
        scratch.write("p.smt2", problem);
        for solver in ["z3", "z3 model.compact=false"] {
            assert_says(&cross(&scratch, &["--with", solver, "p.smt2"]), 0, "1 valid");
        }
    }
}

#[test]
#[ignore = "needs Yices 2.6.5 and ddsmt"]
fn the_generator_finds_the_let_bug_of_yices_and_ddsmt_shrinks_it() {
    let scratch = Scratch::new();
    let fuzz = ["--fuzz", "--logic", "QF_LRA", "--count", "300"];
    let ran = cross(&scratch, &[&["--with", "yices-smt2 --incremental"], &fuzz[..]].concat());
    assert_says(&ran, 4, "is wrong");

    let finding = &files_in(&scratch.path("findings"))[0];
    let mut ddsmt = Command::new("ddsmt");
    ddsmt.current_dir(finding).env("SWORN", program("sworn"));
    let arguments =
        "--ignore-output --timeout 60 --strategy ddmin problem.smt2 small.smt2 ./reproduce.sh";
    assert_eq!(run(ddsmt.args(arguments.split(' ')), "").code, Some(0));
    let [large, small] =
        ["problem.smt2", "small.smt2"].map(|name| fs::read_to_string(finding.join(name)).unwrap());
    assert!(small.len() < large.len() / 2 && small.contains("(let"), "{small}");
    assert_eq!(run(reproduce(finding).arg(finding.join("small.smt2")), "").code, Some(4));
}

#[test]
fn a_file_in_place_of_the_folder_for_findings_is_refused_before_any_work() {
    let scratch = Scratch::new();
    let problem = scratch.write("a.smt2", UNSAT);
    let ran = cross(&scratch, &["--with", "no-solver-is-started", "--out", "a.smt2", "."]);
    assert_eq!((ran.code, ran.stdout.as_str()), (Some(2), ""), "{ran:?}");
    assert!(ran.stderr.contains("--out needs a folder"), "{ran:?}");
    assert_eq!(fs::read_to_string(problem).unwrap(), UNSAT);
}
