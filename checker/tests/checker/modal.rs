//! InToHyLo, necessitation and Kripke models.

use crate::forge::{Forge, blank};
use sworn_checker::Verdict;
use sworn_format::{Axiom, Record, World};

fn forge(formula: &str) -> Forge {
    println!("{formula}");
    Forge::raw(format!("begin {formula} end"), &[0])
}

#[test]
fn precedence_and_numbering() {
    let table = [
        ("p1", "#0"),
        ("q & p & q_2 & p", "(and #0 #1 #2 #1)"),
        ("(a & b) & c", "(and (and #0 #1) #2)"),
        ("a | b & c | d", "(or #0 (and #1 #2) #3)"),
        ("a & b | c -> d <-> e", "(= (=> (or (and #0 #1) #2) #3) #4)"),
        ("a <-> b -> c | d & e", "(= #0 (=> #1 (or #2 (and #3 #4))))"),
        ("a->b->c", "(=> #0 (=> #1 #2))"),
        ("a<->b<->c", "(= #0 (= #1 #2))"),
        (
            "~a & [r2]~b & <r1>[r2](a | true)",
            "(and (not #0) (box 0 (not #1)) (not (box 1 (not (box 0 (or #0 true))))))",
        ),
        ("[ a ]\r\n( a )|false", "(or (box 0 #0) false)"),
    ];
    for (formula, term) in table {
        let mut forge = forge(formula);
        let slot = forge.assume(0);
        forge.has_clause(slot, &[term]);
    }
}

#[test]
fn malformed_files_are_unreadable() {
    let formulas = [
        "", "a &", "a b", "(a", "a)", "a - b", "a < b", "a <- b", "[r a", "<r] a", "[] a", "1",
        "begin",
    ];
    let files = ["beginning a end", "begin a", "begin a end a", "begin a fin", "begin end end"];
    for file in formulas
        .map(|formula| format!("begin {formula} end"))
        .iter()
        .chain(&files.map(String::from))
    {
        assert!(!Forge::raw(file, &[]).check().expect_err(file).is_rejection());
    }
}

#[test]
fn only_the_propositions_of_the_file_exist() {
    let mut forge = forge("a & b");
    forge.term("#2");
    forge.rejected("no symbol is declared at that position");
}

/// Lifts `¬(a & b), a` to `clause`.
fn lift(clause: &str) -> Forge {
    let mut forge = forge("[r](a & b) & <r>~a");
    let premise = forge.axiom("(and #0 #1)", Axiom::Part(0));
    forge.necessitation(&clause.replace("AB", "(and #0 #1)"), premise);
    forge
}

#[test]
fn a_refutation_by_necessitation() {
    let mut forge = lift("(box 0 (not (not #0))) ~(box 0 AB)");
    let formula = "(and (box 0 (and #0 #1)) (not (box 0 (not (not #0)))))";
    forge.assume(0);
    let parts = [0, 1].map(|index| forge.axiom(formula, Axiom::Part(index)));
    let empty = forge.resolve("", &[parts[0], parts[1], 1]);
    assert!(matches!(forge.unsat(empty, &[], &[]).accepted()[..], [Verdict::Unsat(_)]));
    lift("~(box 1 #1) (box 1 #0) ~(box 1 AB) (box 1 #0)").accepted();
}

#[test]
fn forged_necessitations() {
    lift("~(box 0 AB) (box 0 #0) #1").rejected("an atom is no box");
    lift("~(box 0 AB) (box 1 #0)").rejected("the boxes have different relations");
    lift("(box 0 (not AB)) (box 0 #0)").rejected("two boxes are positive");
    lift("~(box 0 AB) ~(box 0 (not #0))").rejected("no box is positive");
    lift("").rejected("no box is positive");
    for clause in ["(box 0 #0)", "~(box 0 AB) (box 0 #1)", "(box 0 AB) ~(box 0 #0)"] {
        lift(clause).rejected("a literal of the premise is not under a box of the clause");
    }
    let mut after_another = lift("~(box 0 AB) (box 0 #0)");
    after_another.necessitation("(box 0 #0)", 0);
    after_another.rejected("not under a box");
}

#[test]
fn the_premise_cannot_rest_on_the_assertion() {
    let mut forge = forge("a & <r>~a");
    forge.assume(0);
    let part = forge.axiom("(and #0 (not (box 0 (not (not #0)))))", Axiom::Part(0));
    let by_silent_unit = forge.resolve("#0", &[part]);
    forge.necessitation("(box 0 #0)", by_silent_unit);
    forge.rejected("the premise rests on an assertion");
}

#[test]
fn congruence_stops_at_a_box() {
    let mut forge = forge("a & b");
    forge.congruence("~#0 ~#1 ~(box 0 #0) (box 0 #1)", "(box 0 #0) (box 0 #1)");
    forge.rejected("congruence does not hold under a box");
}

#[test]
fn modal_and_other_answers_do_not_mix() {
    forge("true").sat("").rejected("a modal problem needs a Kripke model");
    let mut forge = blank();
    forge.clone().record(Record::Kripke { worlds: vec![World::default()] }).rejected("not modal");
    forge.term("(box 0 p)");
    forge.rejected("the problem is not modal");
}

type Worlds<'a> = &'a [(&'a [u32], &'a [(u32, u32)])];

fn kripke(formula: &str, worlds: Worlds) -> Forge {
    let worlds = worlds.iter().map(|world| World { holds: world.0.into(), edges: world.1.into() });
    forge(formula).record(Record::Kripke { worlds: worlds.collect() }).clone()
}

#[test]
fn formulas_are_evaluated_in_the_first_world() {
    let worlds: Worlds =
        &[(&[2, 0], &[(1, 2), (0, 1), (2, 0), (0, 2)]), (&[0, 1], &[(0, 1)]), (&[0], &[])];
    let table = [
        ("a", true),
        ("b", false),
        ("true & ~false", true),
        ("a & c & ~b", true),
        ("a & c & b", false),
        ("b & a", false),
        ("b | b | c", true),
        ("b | ~a", false),
        ("a -> b", false),
        ("b -> b", true),
        ("a -> c", true),
        ("a <-> c", true),
        ("b <-> a", false),
        ("[r]a", true),
        ("[r]b", false),
        ("[r]~b", false),
        ("[r]~c & [s]~b & [t]c & [u]false", true),
        ("<s>b", false),
        ("<r><r><r>(a & b)", true),
        ("[r]<r>true", false),
    ];
    for (formula, holds) in table {
        // The first conjunct is true, and fixes the numbering.
        let forge = kripke(&format!("(a | b | c | [r][s][t][u]a) & ({formula})"), worlds);
        if holds {
            assert_eq!(forge.accepted(), [Verdict::Sat]);
        } else {
            forge.rejected("the formula is false in the first world");
        }
    }
    kripke("~a", &[(&[], &[])]).accepted();
    kripke("a", &[(&[], &[])]).rejected("the formula is false");
}

#[test]
fn a_kripke_model_is_closed() {
    kripke("true", &[]).rejected("there is no world");
    kripke("true", &[(&[], &[]), (&[], &[(0, 2)])]).rejected("an edge leads to no world");
}
