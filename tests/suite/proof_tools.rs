//! `sworn proof show`, `stats` and `trim`, and `get-proof`.

use crate::problems::refutable;
use crate::support::{Ran, Scratch, replies, run, scripts_in, sworn, sworn_check};
use std::fs;
use std::path::Path;
use sworn_format::{Axiom, Chain, Encoder, Ids, Op, Record, VERSION, header};

/// Solves `problem` into `p.cert`.
fn certify(problem: impl AsRef<[u8]>) -> Scratch {
    let scratch = Scratch::new();
    let ran = run(
        sworn().arg(scratch.write("problem", problem)).arg("--proof").arg(scratch.path("p.cert")),
        "",
    );
    assert!(scratch.path("p.cert").exists(), "{ran:?}");
    scratch
}

fn tool(scratch: &Scratch, arguments: &str) -> Ran {
    run(sworn().arg("proof").args(arguments.split(' ')).current_dir(scratch.folder()), "")
}

fn size(path: &Path) -> u64 {
    fs::metadata(path).unwrap().len()
}

/// A refutation with a refilled slot, a silent unit, and two steps that it does not need.
fn written_by_rule() -> Scratch {
    let scratch = Scratch::new();
    let script = "(declare-const |p p| Bool) (declare-const q Bool) (assert (and |p p| q))
                  (assert (! (not q) :named no)) (check-sat)";
    scratch.write("problem", script);
    let (mut bytes, mut encoder) = (header(VERSION), Encoder::default());
    for record in [
        Record::Term { slot: 0, op: Op::Symbol(0), args: Ids(&[]) },
        Record::Term { slot: 1, op: Op::Symbol(1), args: Ids(&[]) },
        Record::Term { slot: 2, op: Op::And, args: Ids(&[0, 1]) },
        Record::Term { slot: 3, op: Op::Or, args: Ids(&[0, 1]) },
        Record::Assume { slot: 7, position: 2 },
        Record::Axiom { slot: 0, term: 3, axiom: Axiom::Whole },
        Record::Axiom { slot: 0, term: 2, axiom: Axiom::Part(1) },
        Record::Resolve { slot: 0, clause: Chain(Ids(&[4])), antecedents: Chain(Ids(&[0])) },
        Record::Assume { slot: 1, position: 3 },
        Record::Resolve { slot: 2, clause: Chain::default(), antecedents: Chain(Ids(&[1])) },
        Record::Unsat { query: 4, clause: 2, tracked: Ids(&[]), assumptions: Ids(&[]) },
        Record::End,
    ] {
        encoder.encode(record, &mut bytes);
    }
    scratch.write("p.cert", bytes);
    scratch
}

#[test]
fn show_uses_the_names_of_the_problem() {
    assert_eq!(
        tool(&written_by_rule(), "show problem p.cert").lines(),
        [
            "(assume @c1 ((and |p p| q)) :assertion 2)",
            "(axiom @c2 ((not (or |p p| q)) |p p| q) :whole)",
            "(axiom @c3 ((not (and |p p| q)) q) :part)",
            "(resolve @c4 (q) :from (@c3))",
            "(assume @c5 ((not q)) :assertion no)",
            "(resolve @c6 () :from (@c5))",
            "(unsat :query 4 :from (@c6))",
        ]
    );
}

#[test]
fn show_prints_a_model() {
    let scratch = certify("(declare-const x Real) (assert (= (* 2 x) 1)) (check-sat)");
    let shown = tool(&scratch, "show problem p.cert").stdout;
    assert!(shown.ends_with("(sat :query 2\n  (define-fun x () Real (/ 1.0 2.0)))\n"), "{shown}");
}

#[test]
fn show_is_linear_in_shared_terms() {
    let doubled = "(let ((x (f x x))) ".repeat(200) + "x" + &")".repeat(200);
    let scratch = certify(format!(
        "(declare-sort S 0) (declare-fun f (S S) S) (declare-const x S) (declare-fun p (S) Bool)
         (assert (p {doubled})) (assert (not (p {doubled}))) (check-sat)"
    ));
    let shown = tool(&scratch, "show problem p.cert").stdout;
    assert!(shown.starts_with("(define @t1 (f (f ") && shown.len() < 20_000, "{shown}");
}

#[test]
fn stats_add_up_to_the_file() {
    let scratch = written_by_rule();
    let ran = tool(&scratch, "stats p.cert");
    let row = |rule: &str| -> Vec<&str> {
        ran.stdout.lines().find(|line| line.starts_with(rule)).unwrap().split_whitespace().collect()
    };
    assert_eq!(row("assume")[1..3], ["2", "8"]);
    assert_eq!(row("total")[1..], ["12", &size(&scratch.path("p.cert")).to_string(), "100.0%"]);
}

#[test]
fn trim_keeps_silent_units_and_drops_the_rest() {
    let scratch = written_by_rule();
    assert_eq!(tool(&scratch, "trim problem p.cert p.cert").code, Some(0));
    let shown = tool(&scratch, "show problem p.cert");
    assert!(shown.lines().len() == 6 && !shown.stdout.contains("(or"), "{shown:?}");
}

/// Shows and trims the problem's certificate, and returns the text of the trimmed one.
fn show_and_trim(problem: &str) -> String {
    let scratch = certify(problem);
    let trimmed = tool(&scratch, "trim problem p.cert small.cert");
    assert_eq!(trimmed.code, Some(0), "{problem}: {trimmed:?}");
    let [(before, _), (after, shown)] = ["p.cert", "small.cert"].map(|name| {
        let shown = tool(&scratch, &format!("show problem {name}"));
        assert_eq!(shown.code, Some(0), "{problem}: {}", shown.stderr);
        (run(sworn_check().arg(scratch.path("problem")).arg(scratch.path(name)), ""), shown.stdout)
    });
    assert!(matches!(before.code, Some(0 | 3 | 4)) && before == after, "{problem}: {after:?}");
    shown
}

fn texts(folder: &str) -> impl Iterator<Item = String> + use<> {
    scripts_in(folder).into_iter().map(|case| fs::read_to_string(case).unwrap())
}

#[test]
fn every_kind_of_certificate_is_shown_and_trimmed() {
    let others = ["p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n", "begin <r>(a & b) & [r]~a end"];
    for problem in texts("cases").chain(refutable()).chain(others.map(String::from)) {
        show_and_trim(&problem);
    }
}

#[track_caller]
fn assert_theory_shows(theory: &str, parts: &[&str]) {
    let problems = texts(&format!("cases/{theory}")).chain(texts(&format!("twins/{theory}")));
    let shown: String = problems.map(|problem| show_and_trim(&problem)).collect();
    let missing = Vec::from_iter(parts.iter().filter(|&part| !shown.contains(part)));
    assert!(missing.is_empty(), "{missing:?}");
}

#[test]
fn certificates_of_bit_vectors_are_shown_and_trimmed() {
    let parts = ["(blast @c", "(gate @c", "((_ bit 0) ", "((_ gate ", "() (_ BitVec 7) #b0000011)"];
    assert_theory_shows("bitvectors", &parts);
}

#[test]
fn certificates_of_datatypes_are_shown_and_trimmed() {
    let axioms = [" :field)", " :rebuild)", " :exhaustion)", "(acyclic @c"];
    assert_theory_shows("datatypes", &[&axioms[..], &["(define-fun code ((x!0 Reply))"]].concat());
}

#[test]
fn certificates_of_quantifiers_are_shown_and_trimmed() {
    let instance = "((not (forall ((@v0 U)) (p @v0))) (p a)) :terms (a))";
    assert_theory_shows("quantifiers", &[instance, " :witness)", "((_ witness 0) "]);
}

#[test]
fn trim_keeps_the_version_of_its_input() {
    let scratch = written_by_rule();
    let bytes = fs::read(scratch.path("p.cert")).unwrap();
    scratch.write("p.cert", [&header(1), &bytes[header(VERSION).len()..]].concat());
    assert_eq!(tool(&scratch, "trim problem p.cert p.cert").code, Some(0));
    assert!(fs::read(scratch.path("p.cert")).unwrap().starts_with(&header(1)));
}

#[test]
fn the_tools_refuse_what_is_not_a_certificate_of_the_problem() {
    let scratch = written_by_rule();
    let bytes = fs::read(scratch.path("p.cert")).unwrap();
    scratch.write("cut.cert", &bytes[..bytes.len() - 2]);
    scratch.write("other", "(check-sat)");
    for (arguments, code, message) in [
        ("stats problem", 1, "not a Sworn certificate"),
        ("stats cut.cert", 1, "cut short"),
        ("show other p.cert", 1, "record 1 (term) makes no sense for this problem"),
        ("trim other p.cert small.cert", 1, "p.cert: "),
        ("trim problem p.cert problem", 2, "would overwrite the problem"),
    ] {
        let ran = tool(&scratch, arguments);
        assert!(ran.stderr.contains(message) && ran.code == Some(code), "{arguments}: {ran:?}");
    }
    assert!(!scratch.path("small.cert").exists());
}

#[test]
fn get_proof_starts_afresh_after_reset() {
    let script = "(set-option :produce-proofs true) (declare-const p Bool) (assert (and p (not p)))
                  (check-sat) (get-proof)";
    let earlier = "(declare-const p Int) (assert (< p p)) (check-sat) (reset)";
    let proof = replies(&format!("{earlier} {script}")).join("\n");
    assert!(proof.contains("((and p (not p))) :assertion 6") && !proof.contains('<'), "{proof}");
}

#[test]
fn get_proof_prints_what_show_does() {
    let script = "(set-option :produce-proofs true) (declare-const x Real) (assert (< x 0))
                  (check-sat) (check-sat-assuming ((> x 1))) (get-proof)";
    let shown = tool(&certify(script), "show problem p.cert").stdout;
    assert!(shown.ends_with(":assumptions ((> x 1.0)))\n"), "{shown}");
    let twice = replies(&format!("{script} (get-proof) (check-sat)")).join("\n");
    assert_eq!(twice, format!("sat\nunsat\n(\n{shown})\n(\n{shown})\nsat"));
    assert!(replies("(assert false) (check-sat) (get-proof)")[1].contains("set :produce-proofs"));
}
