//! The output and exit codes of `sworn-check`.

use crate::forge::Forge;
use std::path::Path;
use std::process::Command;

/// The exit code, standard output and standard error.
fn run(arguments: &[&str]) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_sworn-check"));
    let output = command.args(arguments).current_dir(env!("CARGO_TARGET_TMPDIR")).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

fn check(name: &str, forge: &Forge) -> (i32, String, String) {
    let files = [format!("{name}.smt2"), format!("{name}.cert")];
    for (file, bytes) in files.iter().zip([forge.problem.clone(), forge.finished()]) {
        std::fs::write(Path::new(env!("CARGO_TARGET_TMPDIR")).join(file), bytes).unwrap();
    }
    run(&[&files[0], &files[1]])
}

#[test]
fn one_line_a_query() {
    let mut forge = Forge::new("(check-sat) (check-sat-assuming (false))");
    assert_eq!(
        check("unanswered", forge.sat("")),
        (3, "verified sat\nunknown\n".into(), "".into())
    );
    let truth = forge.axiom("true", sworn_format::Axiom::Truth);
    assert_eq!(
        check("verified", forge.unsat(truth, &[], &[0])),
        (0, "verified sat\nverified unsat\n".into(), "".into())
    );
}

#[test]
fn a_rejection_prints_no_verdict() {
    let mut forge = Forge::new("(check-sat) (assert false) (check-sat)");
    let message = "error: record 2 (sat) is rejected: the assertion at position 1 is false\n";
    assert_eq!(check("rejected", forge.sat("").sat("")), (1, "".into(), message.into()));
}

#[test]
fn each_refused_command_is_named_and_the_exit_code_is_4() {
    let script = "(set-logic ALL)\n; note\n(asert false)\n(check-sat)\n\n(get-model\n1)";
    let messages = "error: part.smt2: line 3: the command is unknown\n\
        error: part.smt2: line 6: the command is malformed\n";
    let mut forge = Forge::raw(script, &[2]);
    assert_eq!(check("part", &forge), (4, "unknown\n".into(), messages.into()));
    assert_eq!(check("part", forge.sat("")), (4, "verified sat\n".into(), messages.into()));
    assert_eq!(check("part", &Forge::new("(asert false)")).0, 4);
    assert_eq!(check("part", Forge::new("(pop) (assert false) (check-sat)").sat("")).0, 1);
}

#[test]
fn a_refused_definition_that_leaves_a_theory_in_force_is_named() {
    let script = "(define-fun-rec abs ((n Int)) Int n) (assert (< (abs (- 1)) 0)) (check-sat)";
    let mut forge = Forge::new(script);
    let premises = [forge.assume(1), forge.farkas("~(< (abs (- 1)) 0)", "1")];
    let empty = forge.resolve("", &premises);
    let warning = "error: recursive.smt2: line 1: a recursive definition is not supported\n";
    assert_eq!(
        check("recursive", forge.unsat(empty, &[], &[])),
        (4, "verified unsat\n".into(), warning.into())
    );
}

#[test]
fn two_dashes_may_come_before_the_files() {
    let verified = check("-dashed", Forge::new("(check-sat)").sat(""));
    assert_eq!(verified, (0, "verified sat\n".into(), "".into()));
    assert_eq!(run(&["--", "-dashed.smt2", "-dashed.cert"]), verified);
}

#[test]
fn a_file_with_no_query_verifies_nothing() {
    assert_eq!(
        check("empty", &Forge::new("")),
        (3, "".into(), "error: empty.smt2 has no query\n".into())
    );
}

#[test]
fn unreadable_files() {
    let (code, _, message) = run(&["absent.smt2", "absent.cert"]);
    assert!(code == 2 && message.starts_with("error: cannot read absent.smt2: "), "{message}");
    check("swapped", &Forge::new(""));
    let message = "error: cannot read the certificate: not a Sworn certificate\n";
    assert_eq!(run(&["swapped.smt2", "swapped.smt2"]), (2, "".into(), message.into()));
}

#[test]
fn an_unknown_version_is_named() {
    let mut forge = Forge::new("(check-sat)");
    forge.bytes[6] = 3;
    let message = "error: cannot read the certificate: \
        format version 3 is unknown to this release\n";
    assert_eq!(check("version", &forge), (2, "".into(), message.into()));
}

#[test]
fn usage() {
    let (code, help, _) = run(&["--help"]);
    assert!(code == 0 && help.contains("Usage: sworn-check FILE CERT"));
    assert_eq!(run(&["-h"]).1, help);
    for wrong in [&[][..], &["one"], &["--", "one"], &["one", "two", "three"]] {
        assert_eq!(run(wrong), (2, "".into(), help.clone()));
    }
    for flag in ["--version", "-V"] {
        assert_eq!(
            run(&[flag]),
            (0, format!("sworn-check {}\n", env!("CARGO_PKG_VERSION")), "".into())
        );
    }
}
