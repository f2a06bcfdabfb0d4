//! Levels: what is left of assertions, clauses and silent units after `pop` and the resets.

use crate::forge::{DECLARED, Forge, after_declarations};
use sworn_format::Axiom;

const EMPTY: &str = "a clause slot is empty";

/// Whether the clause in `slot`, which must be within `literals`, is left for the next query.
fn survives(forge: &Forge, slot: u32, literals: &str) -> bool {
    let mut forge = forge.clone();
    forge.unknown().resolve(literals, &[slot]);
    let is_left = forge.check().is_ok();
    if !is_left {
        forge.rejected(EMPTY);
    }
    is_left
}

#[test]
fn a_clause_lasts_as_long_as_all_that_it_rests_on() {
    // Whether a valid clause, one of the base scope and one of the pushed scope are left.
    let table = [
        ("", [true, true, true]),
        ("(push) (pop)", [true, true, true]),
        ("(pop 0)", [true, true, true]),
        ("(pop 3)", [true, true, true]),
        ("(pop 1 1)", [true, true, true]),
        ("(reset 1)", [true, true, true]),
        ("(pop)", [true, true, false]),
        ("(pop 2)", [true, true, false]),
        ("(pop) (push)", [true, true, false]),
        ("(reset-assertions)", [true, false, false]),
        ("(reset)", [true, false, false]),
    ];
    for (between, expected) in table {
        let commands = format!(
            "(assert (and p q)) (push 2) (assert (not p)) (check-sat) {between} (check-sat)"
        );
        let mut forge = after_declarations(&commands);
        let valid = forge.axiom("(and p q)", Axiom::Part(0));
        let pushed = forge.assume(DECLARED + 2);
        let from_pushed = forge.resolve("~(and p q)", &[pushed, valid]);
        let base = forge.assume(DECLARED);
        let from_base = forge.resolve("p", &[base, valid]);
        let from_valid = forge.resolve("~(and p q) p r", &[valid]);
        let left = |slots: [u32; 3]| slots.map(|slot| survives(&forge, slot, "~(and p q) p r"));
        assert_eq!(left([from_valid, from_base, from_pushed]), expected, "{between}");
    }
}

const PUSHED: &str = "(assert (or p q)) (push) (assert (not q)) (check-sat) (pop) (check-sat)";

#[test]
fn a_silent_unit_counts_towards_the_level() {
    let mut forge = after_declarations(PUSHED);
    let whole = forge.axiom("(or p q)", Axiom::Whole);
    forge.assume(DECLARED + 2);
    let derived = forge.resolve("~(or p q) p", &[whole]);
    assert!(!survives(&forge, derived, "~(or p q) p"));
    forge.unknown().resolve("~(or p q) p", &[whole]);
    forge.rejected("without a conflict");
}

#[test]
fn a_silent_unit_is_used_only_when_needed() {
    for term in ["(or p q)", "(or q p q)"] {
        let mut forge = after_declarations(PUSHED);
        let steps = [forge.axiom(term, Axiom::Whole), forge.axiom("(or q r)", Axiom::Part(0))];
        forge.assume(DECLARED + 2);
        let clause = format!("~{term} p (or q r)");
        let derived = forge.resolve(&clause, &steps);
        assert!(survives(&forge, derived, &clause));
    }
}

#[test]
fn the_lowest_of_equal_units_is_the_silent_one() {
    for order in [[0, 2], [2, 0]] {
        let mut forge = after_declarations(
            "(assert (not q)) (push) (assert (not q)) (check-sat) (pop) (check-sat)",
        );
        let whole = forge.axiom("(or p q)", Axiom::Whole);
        for offset in order {
            forge.assume(DECLARED + offset);
        }
        let derived = forge.resolve("~(or p q) p", &[whole]);
        assert!(survives(&forge, derived, "~(or p q) p"));
    }
}

#[test]
fn pop_drops_each_clause_of_the_scope_whatever_was_deleted() {
    let mut forge = after_declarations(PUSHED);
    let slots = [0; 4].map(|_| forge.assume(DECLARED + 2));
    forge.delete(&[slots[0], slots[3]], &[]);
    forge.record(sworn_format::Record::Assume { slot: slots[0], position: DECLARED });
    assert_eq!(
        slots.map(|slot| survives(&forge, slot, "~q (or p q)")),
        [true, false, false, false]
    );
}

#[test]
fn only_an_assertion_in_scope_can_be_assumed() {
    for commands in
        ["(push) (assert p) (pop)", "(push) (assert p) (reset-assertions)", "(push) (assert i)"]
    {
        let mut forge = after_declarations(&format!("{commands} (check-sat)"));
        forge.assume(DECLARED + 1);
        forge.rejected("no assertion in scope");
    }
    let mut forge = after_declarations("(check-sat) (assert p) (check-sat)");
    forge.assume(DECLARED + 1);
    forge.rejected("no assertion in scope");
}

#[test]
fn a_refused_assertion_forbids_sat_while_its_scope_lasts() {
    let refused = "the assertion at position 1 was refused: a symbol is not declared";
    Forge::new("(push) (assert p) (assert q) (check-sat)").sat("").rejected(refused);
    Forge::new("(push) (assert p) (push) (assert q) (pop) (check-sat)").sat("").rejected(refused);
    Forge::new("(push) (assert p) (pop) (check-sat)").sat("").accepted();
    Forge::new("(assert p) (reset-assertions) (check-sat)").sat("").accepted();
}

#[test]
fn a_recursive_definition_is_a_refused_assertion() {
    for definition in
        ["(define-fun-rec w () Int (+ w 1))", "(define-funs-rec ((w () Bool)) ((not w)))"]
    {
        Forge::new(&format!("{definition} (check-sat)"))
            .sat("")
            .rejected("a recursive definition is not supported");
        Forge::new(&format!("(push) {definition} (pop) (check-sat)")).sat("").accepted();
    }
}

#[test]
fn a_refused_query_can_only_be_unknown() {
    for query in [
        "(check-sat 1)",
        "(check-sat-assuming (1))",
        "(check-sat-assuming (p))",
        "(check-sat-assuming)",
    ] {
        let mut forge = Forge::new(&format!("(assert (or)) {query}"));
        let (assumed, whole) = (forge.assume(0), forge.axiom("(or)", Axiom::Whole));
        let empty = forge.resolve("", &[assumed, whole]);
        forge.clone().unknown().accepted();
        forge.unsat(empty, &[], &[]).rejected("a refused query");
        Forge::new(query).sat("").rejected("a refused query");
    }
}

#[test]
fn a_name_declared_again_is_another_symbol() {
    let script =
        "(push) (declare-const p Bool) (pop) (declare-const p Bool) (assert p) (check-sat)";
    let mut forge = Forge::new(script);
    let assumed = forge.assume(4);
    forge.has_clause(assumed, &["#3"]);
    forge.resolve("#1", &[assumed]);
    forge.rejected("without a conflict");
}
