//! The `resolve` rule, silent units and the `unsat` answer.

use crate::forge::{DECLARED, Forge, after_declarations, blank, for_seeds, pick};
use sworn_checker::Verdict;
use sworn_format::{Axiom, Chain, Ids, Record};

const NO_CONFLICT: &str = "the antecedents end without a conflict";
const NOT_UNIT: &str = "an antecedent is not unit";

/// A forge whose clause slots hold these DIMACS clauses, over `#1` to `#4`.
fn with_clauses(clauses: &[&str]) -> Forge {
    let body: String = clauses.iter().map(|clause| format!("{clause} 0\n")).collect();
    let mut forge = Forge::raw(format!("p cnf 4 {}\n{body}", clauses.len()), &[0]);
    for position in 0..clauses.len() as u32 {
        forge.assume(position);
    }
    forge
}

#[track_caller]
fn resolve(clauses: &[&str], clause: &str, antecedents: &[u32]) -> Forge {
    let mut forge = with_clauses(clauses);
    forge.resolve(clause, antecedents);
    forge
}

#[test]
fn accepted_steps() {
    resolve(&["1 2", "-2 3"], "#1 #3", &[0, 1]).accepted();
    resolve(&["1 2"], "#3 #2 #1 #1", &[0]).accepted();
    resolve(&["2 1 2 2", "-2 3"], "#1 #3", &[0, 1]).accepted();
    resolve(&["1 2 3 2", "-2 4", "-3"], "#1 #4", &[0, 1]).accepted();
    resolve(&["1 2", "-2"], "#1", &[0]).accepted();
    resolve(&["1 2"], "#1 #2", &[0, 77]).accepted();
    resolve(&[], "#1 (not #1)", &[]).accepted();
    resolve(&[], "true false", &[]).accepted();
    resolve(&["1 2"], "(not (not #1)) ~(not #2)", &[0]).accepted();
}

#[test]
fn forged_steps() {
    resolve(&["1 2"], "", &[]).rejected(NO_CONFLICT);
    resolve(&["1 2"], "#1", &[0]).rejected(NO_CONFLICT);
    resolve(&["1 2", "-2 3"], "#1", &[0, 1]).rejected(NO_CONFLICT);
    resolve(&["1 2", "2 3"], "#1 #3", &[0, 1]).rejected(NO_CONFLICT);
    resolve(&["1 2"], "#1 ~#2", &[0]).rejected(NO_CONFLICT);
    resolve(&["1 2", "2"], "#1", &[0]).rejected(NO_CONFLICT);
    resolve(&[], "#1 #1", &[]).rejected(NO_CONFLICT);
    resolve(&["1 2 3", "-2 4"], "#1 #4", &[0, 1]).rejected(NOT_UNIT);
    resolve(&["1 2 3", "-3 4"], "#1 #4", &[0, 1]).rejected(NOT_UNIT);
    resolve(&["1 2 3 4", "-2", "-3 1"], "#1", &[0, 2]).rejected(NOT_UNIT);
    resolve(&["1 2"], "#1 #2", &[1]).rejected("a clause slot is empty");
}

#[test]
fn a_step_cannot_rest_on_itself() {
    let mut forge = with_clauses(&[]);
    forge.record(Record::Resolve {
        slot: 0,
        clause: Chain::default(),
        antecedents: Chain(Ids(&[0])),
    });
    forge.rejected("a clause slot is empty");
}

#[test]
fn nothing_is_left_over_from_an_earlier_step() {
    let mut forge = with_clauses(&["1 2"]);
    forge.resolve("#1 #2 ~#2", &[]);
    forge.resolve("#1 #2", &[0]);
    forge.resolve("", &[0]);
    forge.rejected(NOT_UNIT);
}

#[test]
fn a_unit_is_silent_only_while_its_slot_holds_it() {
    let mut deleted = with_clauses(&["1 2", "-2"]);
    let mut replaced = deleted.clone();
    deleted.delete(&[1], &[]).resolve("#1", &[0]);
    deleted.rejected(NO_CONFLICT);
    replaced.record(Record::Assume { slot: 1, position: 0 }).resolve("#1", &[0]);
    replaced.rejected(NO_CONFLICT);
}

#[test]
fn the_earliest_of_equal_units_is_the_silent_one() {
    let mut forge = with_clauses(&["1 2", "-2", "-2"]);
    let mut without_earliest = forge.clone();
    forge.delete(&[2], &[]).resolve("#1", &[0]);
    forge.accepted();
    without_earliest.delete(&[1], &[]).resolve("#1", &[0]);
    without_earliest.rejected(NO_CONFLICT);
}

#[test]
fn clauses_survive_the_deletion_of_their_neighbours() {
    let mut forge = with_clauses(&["1 2 3 4", "-1 2", "-2 3"]);
    for _ in 0..20 {
        forge.delete(&[0, 999_999], &[]).record(Record::Assume { slot: 0, position: 0 });
    }
    forge.has_clause(0, &["#1", "#2", "#3", "#4"]);
    forge.has_clause(1, &["~#1", "#2"]);
    forge.has_clause(2, &["~#2", "#3"]);
}

#[test]
fn an_accepted_clause_follows_by_truth_table() {
    for_seeds(300, |random| {
        let mut clause = || [0; 2].map(|_| pick(random, &[1i32, 2, 3, -1, -2, -3]));
        let (clauses, conclusion) = ([clause(), clause(), clause(), clause()], clause());
        let texts = clauses.map(|[a, b]| if a == b { a.to_string() } else { format!("{a} {b}") });
        let text = conclusion.map(|n| format!("{}#{}", if n < 0 { "~" } else { "" }, n.abs()));
        let antecedents = [0; 3].map(|_| pick(random, &[0, 1, 2, 3]));
        if resolve(&texts.each_ref().map(String::as_str), &text.join(" "), &antecedents)
            .check()
            .is_ok()
        {
            for row in 0..16 {
                let holds = |c: &[i32; 2]| c.iter().any(|n| (row >> n.abs() & 1 == 1) == (*n > 0));
                assert!(holds(&conclusion) || !clauses.iter().all(holds));
            }
        }
    });
}

const CORES: &str = "(set-option :produce-unsat-cores true)
    (assert (! p :named first)) (assert q) (assert (! (not p) :named second))
    (check-sat-assuming (r (not q)))";
const FIRST: u32 = DECLARED + 1;
const UNTRACKED: u32 = DECLARED + 2;
const SECOND: u32 = DECLARED + 3;

#[track_caller]
fn core(forge: &Forge) -> (Vec<u32>, Vec<usize>) {
    let [Verdict::Unsat(core)] = &forge.accepted()[..] else { panic!("not one unsat") };
    (core.tracked().to_vec(), core.assumptions().to_vec())
}

#[test]
fn the_core_is_reported_as_a_set() {
    let mut forge = after_declarations(CORES);
    let clause = forge.resolve("~p p", &[]);
    assert_eq!(
        core(forge.unsat(clause, &[SECOND, FIRST, SECOND], &[])),
        (vec![FIRST, SECOND], vec![])
    );
    let mut forge = after_declarations(CORES);
    let clause = forge.assume(UNTRACKED);
    assert_eq!(core(forge.unsat(clause, &[], &[1, 0])), (vec![], vec![0, 1]));
}

#[test]
fn forged_cores() {
    let mut forge = after_declarations(CORES);
    let (both, unit) = (forge.resolve("~p p", &[]), forge.assume(UNTRACKED));
    let answer = |clause, tracked: &[u32], assumed: &[u32]| {
        forge.clone().unsat(clause, tracked, assumed).clone()
    };
    answer(both, &[FIRST], &[]).rejected("not the negation of a member of the core");
    answer(unit, &[], &[]).rejected("not the negation of a member of the core");
    answer(unit, &[], &[0]).rejected("not the negation of a member of the core");
    answer(unit, &[], &[1, 2]).rejected("there is no such assumption");
    answer(unit, &[UNTRACKED], &[1]).rejected("an assertion of the core is not tracked");
    answer(unit, &[0], &[1]).rejected("no assertion in scope has that position");
    answer(9, &[], &[1]).rejected("a clause slot is empty");
}

#[test]
fn a_member_of_the_core_is_not_its_own_negation() {
    let mut forge = after_declarations("(assert p) (check-sat-assuming (p))");
    let clause = forge.assume(DECLARED);
    forge.unsat(clause, &[], &[0]).rejected("not the negation of a member of the core");

    let mut forge = after_declarations(
        "(set-option :produce-unsat-cores true) (assert p) (assert (! p :named n)) (check-sat)",
    );
    let clause = forge.assume(DECLARED + 1);
    forge.unsat(clause, &[DECLARED + 2], &[]).rejected("not the negation of a member of the core");
}

#[test]
fn nothing_is_left_over_for_the_core() {
    let mut forge = after_declarations("(assert p) (check-sat)");
    let assumed = forge.assume(DECLARED);
    let derived = forge.resolve("p", &[assumed]);
    forge.unsat(derived, &[], &[]).rejected("not the negation of a member of the core");
}

#[test]
fn a_proof_must_reach_the_empty_clause() {
    let mut forge = blank();
    let truth = forge.axiom("true", Axiom::Truth);
    forge.resolve("true", &[truth]);
    forge.unsat(truth, &[], &[]).rejected("not the negation of a member of the core");
}

#[test]
fn only_an_untracked_assertion_can_be_assumed() {
    for (position, reason) in [(FIRST, "the assertion is tracked"), (1, "no assertion in scope")] {
        let mut forge = after_declarations(CORES);
        forge.assume(position);
        forge.rejected(reason);
    }
}

#[test]
fn what_makes_an_assertion_tracked() {
    let on = "(set-option :produce-unsat-cores true)";
    let table = [
        (on, "(! p :named n)", true),
        (on, "(! p :weight 1 :named n :other)", true),
        (on, "(! (! p :named m) :named n)", true),
        (on, "(! (! p :named n) :weight 1)", false),
        (on, "(not (! p :named n))", false),
        (on, "(let ((s p)) (! s :named n))", false),
        ("(set-option :produce-models true)", "(! p :named n)", false),
        ("(set-option :produce-unsat-cores false)", "(! p :named n)", false),
        ("(set-option :produce-unsat-cores yes)", "(! p :named n)", false),
        ("(set-option :produce-unsat-cores true true)", "(! p :named n)", false),
    ];
    for (option, term, is_tracked) in table {
        let mut forge = after_declarations(&format!("{option} (assert {term}) (check-sat)"));
        forge.assume(DECLARED + 1);
        assert_eq!(forge.check().is_err(), is_tracked, "{option} {term}");
    }
}
