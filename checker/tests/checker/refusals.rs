//! A file is wholly verified only if all of it was read, whatever the certificate's version.

use crate::forge::{Forge, for_seeds, pick};
use sworn_checker::{Report, Verdict, check};

fn report(forge: &Forge) -> Report {
    check(&forge.problem[..], &forge.finished()[..]).unwrap()
}

#[test]
fn a_command_of_any_kind_must_be_well_formed() {
    let good = "(echo \"a\"\"b\"); (set-logic ALL); (set-info :a); (set-info :a (b (c))); (set-option :a 1.5); (get-model);
        (get-info :name); (get-option :a); (get-proof); (get-assertions); (get-unsat-core); (get-unsat-assumptions); (get-value (1))";
    let bad = "(echo); (echo a); (echo \"a\" b); (set-logic); (set-logic A B); (set-info); (set-info a); (set-info :a b c);
        (set-info :a :b); (set-option :a 1 (assert false)); (get-model 1); (get-info); (get-option :a :b); (get-proof 1);
        (get-unsat-core 1); (get-modle); (get-objectives); (get-value (w)); (get-assignment 1); (check-sat 1); (exit 1); stray; )";
    for (commands, is_good) in [(good, true), (bad, false)] {
        for command in commands.split(';') {
            let mut forge = Forge::raw(format!("(check-sat) {command}"), &[0]);
            for forge in [forge.sat("").clone(), forge.in_version_1()] {
                let report = report(&forge);
                assert_eq!(report.verdicts[0], Verdict::Sat);
                assert_eq!(
                    (report.is_wholly_verified(), report.refused.is_empty()),
                    (is_good, is_good),
                    "{command}"
                );
            }
        }
    }
}

#[test]
fn a_file_is_not_wholly_verified_without_an_answer_to_each_query() {
    assert!(!report(&Forge::new("")).is_wholly_verified());
    assert!(!report(Forge::new("(check-sat) (check-sat)").sat("")).is_wholly_verified());
}

#[test]
fn lines_are_counted_across_buffers() {
    let script = "(set-info :a |b\nc|) ; d\n".repeat(5000) + "\n  (pop\n1) stray";
    let expected = [
        "line 10002: not that many scopes are open",
        "line 10003: there is text outside any command",
    ];
    assert_eq!(Forge::raw(script, &[]).refusals(), expected);
}

#[test]
fn a_command_that_changes_the_question_forbids_sat() {
    for name in [
        "maximize",
        "minimize",
        "minmax",
        "maxmin",
        "assert-soft",
        "assert-not",
        "block-model",
        "include",
        "rule",
    ] {
        let mut forge = Forge::new(&format!("({name} 1) (check-sat)"));
        forge.sat("").rejected("not supported");
        assert_eq!(report(&forge.in_version_1()).refused, [0]);
        Forge::new(&format!("(push) ({name} 1) (pop) (check-sat)")).sat("").accepted();
    }
}

#[test]
fn a_global_recursive_definition_forbids_sat_until_reset() {
    let start = "(set-option :global-declarations true) (push) (assert w) (define-fun-rec f () Bool (not f)) (pop)";
    let mut forge = Forge::new(&format!("{start} (reset-assertions) (check-sat)"));
    forge.sat("").rejected("a recursive definition");
    assert!(!report(&forge.in_version_1()).is_wholly_verified());
    Forge::new(&format!("{start} (reset) (check-sat)")).sat("").accepted();
}

#[test]
fn version_1_refuses_what_version_2_adds() {
    let commands = "(declare-const w (_ BitVec 1)); (assert (= #b1 #b1)); (assert (= (_ bv1 1) (_ bv1 1))); (eval 1); (set-option :global-decls true);
        (assert (= 0 (ubv_to_int ((_ int_to_bv 1) 0)))); (declare-datatype D ((d))); (declare-datatypes () ((D d)));
        (assert (forall ((p Bool)) p)); (assert (implies true true)); (assert ((_ at-most 1) true));
        (assert (let ((n 1)) (= 1.0 (as n Real)))); (declare-fun f (Int) Int) (get-value (f));
        (get-value ((! true :named n))) (assert n); (get-value ((! 1 :named -1)));
        (declare-fun f (Int) Int) (declare-fun f (Bool) Int)";
    for command in commands.split(';') {
        let forge = Forge::raw(command, &[]);
        assert_eq!(
            (forge.refusals().len(), forge.in_version_1().refusals().len()),
            (0, 1),
            "{command}"
        );
    }
}

#[test]
fn a_dimacs_header_must_count_the_clauses() {
    let mut forge = Forge::raw("c\np cnf 1 2\n1 0\n", &[0]);
    assert_eq!(
        forge.sat("(#1 true)").refusals(),
        ["line 2: the header states 2 clauses, but the file has 1"]
    );

    let with_trailer = Forge::raw("p cnf 1 1\n1 0\n0\n", &[0]);
    assert!(report(with_trailer.clone().sat("(#1 true)")).is_wholly_verified());
    let mut forge = with_trailer.in_version_1();
    let empty = forge.assume(1);
    assert_eq!(
        forge.unsat(empty, &[], &[]).refusals(),
        ["line 1: the header states 1 clauses, but the file has 2"]
    );
}

/// The commands of `text`, if it is a sequence of balanced lists with every string closed.
fn strict_commands(text: &str) -> Option<Vec<&str>> {
    let (mut commands, mut depth, mut start, mut is_quoted) = (Vec::new(), 0, 0, false);
    for (at, character) in text.char_indices() {
        match (character, depth) {
            ('\n', 0) => start = at + 1,
            ('(', _) if !is_quoted => depth += 1,
            (_, 0) => return None,
            ('"', _) => is_quoted = !is_quoted,
            (')', _) if !is_quoted => {
                depth -= 1;
                commands.extend((depth == 0).then(|| &text[start..=at]));
            }
            _ => {}
        }
    }
    (depth == 0).then_some(commands)
}

/// The certificate stays that of the good script, so a damaged one can be wholly verified only if
/// it is a prefix of it, command for command.
#[test]
fn a_damaged_script_is_not_wholly_verified() {
    let lines = [
        "(set-info :status sat)",
        "(echo \"a\")",
        "(assert (not false))",
        "(get-info :name)",
        "(set-option :a (b))",
        "(get-model)",
        "(push 1)",
    ];
    for_seeds(2000, |random| {
        let mut commands = Vec::from_iter((0..8).map(|_| pick(random, &lines)));
        let query = pick(random, &[0, 1, 2, 3, 4, 5, 6, 7]);
        commands[query] = "(check-sat)";
        let mut text = commands.join("\n");
        let places =
            |wanted: &[char]| Vec::from_iter(text.match_indices(wanted).map(|found| found.0));
        let (marks, spaces) = (places(&['(', ')', '"']), places(&[' ', '-']));
        let names = Vec::from_iter(text.match_indices("\n(").map(|found| found.0 + 2));
        match pick(random, &[0, 1, 2, 3]) {
            0 => _ = text.remove(pick(random, &marks)),
            1 => _ = text.remove(pick(random, &names)),
            2 => text.truncate(pick(random, &spaces)),
            _ => text.truncate(pick(random, &marks)),
        }
        let certificate = Forge::raw("", &[query as u32]).sat("").finished();
        let is_verified =
            check(text.as_bytes(), &certificate[..]).is_ok_and(|all| all.is_wholly_verified());
        let is_sound = strict_commands(&text)
            .is_some_and(|read| read.len() > query && commands.starts_with(&read));
        assert_eq!(is_verified, is_sound, "{text}");
    });
}
