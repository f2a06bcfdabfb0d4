//! The `symmetry` rule, with a forgery against each condition.

use crate::forge::{DECLARED, Forge, after_declarations};
use sworn_format::{Axiom, Ids, Record};

const ASYMMETRIC: &str = "the query is not symmetric in the set";
const DISTURBS: &str = "the set disturbs an earlier symmetry step";

/// A forge with more constants, the last of which is `t`.
fn forge(commands: &str) -> Forge {
    let constants = ["e", "s", "t"].map(|name| format!("(declare-const {name} U)")).concat();
    after_declarations(&format!("{constants} {commands}"))
}
const FIRST: u32 = DECLARED + 3;

fn step(commands: &str, set: &str, term: &str) -> Forge {
    println!("{set} in {commands}");
    let mut forge = forge(&format!("{commands} (check-sat)"));
    forge.symmetry(set, term);
    forge
}

#[test]
fn it_gives_one_clause_for_each_other_constant() {
    let mut forge = forge("(assert (distinct a b c)) (check-sat)");
    let slots = forge.symmetry("b a c", "(f t)");
    forge.has_clause(slots[0], &["~(= (f t) a)", "(= (f t) b)"]);
    forge.has_clause(slots[1], &["~(= (f t) c)", "(= (f t) b)"]);
}

#[test]
fn symmetric_queries() {
    let table = [
        "",
        "(assert (P d))",
        "(assert (P a)) (assert (and (P b) (and (P c) (P b))))",
        "(assert (or (= t a) (or (= b t) (= t c) (= a t))))",
        "(assert (distinct d c a b))",
        "(assert (= c a b))",
        "(assert (and (P a) (or (and (P b) (P c)))))",
        "(assert (or (P a) (and (or (P b) (P c)) (or (P c) (P b)))))",
        "(assert (not (and (P a) (P b) (P c) (and))))",
        "(push) (assert (P a)) (pop)",
    ];
    for commands in table {
        step(commands, "a b c", "t").accepted();
    }
    step("(assert (P a))", "a", "t").accepted();
}

#[test]
fn asymmetric_queries() {
    let table = [
        "(assert (P a))",
        // Unchanged by the swap alone, and by the cycle alone.
        "(assert (P a)) (assert (P b))",
        "(assert (and (= (f a) b) (= (f b) c) (= (f c) a)))",
        "(assert (and (P a) (or (P b) (P c))))",
        "(assert (=> (P a) (P b) (P c)))",
        "(assert (= (g a (g b c)) t))",
        "(assert (distinct a a b c))",
        // Only `and` and `or` are flattened.
        "(assert (and (P (f a)) (P (f b)) (P (f (f c)))))",
        "(assert (or (not (P a)) (not (P b)) (not (not (P c)))))",
        "(assert (= (P a) (P a) (P b) (P c)))",
        "(assert (and (P a) (P b) (not (P c))))",
        "(assert (or (not (P a)) (P b) (P c)))",
        "(set-option :produce-unsat-cores true) (assert (! (P a) :named n))",
    ];
    for commands in table {
        step(commands, "a b c", "t").rejected(ASYMMETRIC);
    }
    step("(assert (P (g a b)))", "a b", "t").rejected(ASYMMETRIC);
    step("(assert (not (and (P a) (or (P b) p))))", "a b", "t").rejected(ASYMMETRIC);
}

#[test]
fn assumptions_are_part_of_the_query() {
    let mut forge =
        forge("(assert (P a)) (check-sat-assuming ((P b))) (check-sat-assuming ((P c)))");
    forge.symmetry("a b", "t");
    forge.unknown().symmetry("a b", "s");
    forge.rejected(ASYMMETRIC);
}

#[test]
fn a_later_set_is_checked_too() {
    let mut forge = step("(assert (P c))", "a b", "t");
    forge.symmetry("c d", "s");
    forge.rejected(ASYMMETRIC);
}

#[test]
fn the_set_is_different_constants_of_one_declared_sort() {
    step("", "i j", "k").rejected("the term's sort is not a declared one");
    step("", "p q", "r").rejected("the term's sort is not a declared one");
    step("", "a (f b)", "t").rejected("a member is not a constant");
    step("", "(ite p a b) c", "t").rejected("a member is not a constant");
    step("", "a i", "t").rejected("the set and the term differ in sort");
    step("", "a b a", "t").rejected("the set repeats a constant");
}

#[test]
fn the_term_is_free_of_the_set() {
    for term in ["a", "b", "(g t (f b))", "(ite (P a) s t)"] {
        step("", "a b", term).rejected("the term holds a constant of the set");
    }
    step("", "a b", "(h (= (diff A B) 0))").rejected("the term holds `diff`");
}

#[test]
fn a_step_leaves_the_earlier_ones_alone() {
    let second = |set: &str| {
        let mut forge = step("", "a b c", "(f e)");
        forge.symmetry(set, "t");
        forge
    };
    second("b c").accepted();
    second("d s").accepted();
    for set in ["a b c", "b a", "c d", "d e"] {
        second(set).rejected(DISTURBS);
    }
    let mut third = second("d s");
    third.symmetry("b a", "e");
    third.rejected(DISTURBS);
}

#[test]
fn there_is_one_slot_for_each_clause() {
    for slots in [&[][..], &[0, 1]] {
        let mut forge = forge("(check-sat)");
        forge.terms("a b t");
        forge.record(Record::Symmetry { slots: Ids(slots), member: 0, others: Ids(&[1]), term: 2 });
        forge.rejected("not one slot for each other constant");
    }
}

#[test]
fn what_rests_on_symmetry_dies_with_the_query() {
    let mut forge = forge("(check-sat) (check-sat)");
    let slot = forge.symmetry("a b", "t")[0];
    let derived = forge.resolve("~(= t b) (= t a) p", &[slot]);
    forge.unknown().symmetry("b a", "t");
    forge.accepted();
    forge.resolve("~(= t b) (= t a) p", &[derived]);
    forge.rejected("a clause slot is empty");
}

#[test]
fn a_core_that_rests_on_symmetry_is_the_whole_query() {
    let commands = "(set-option :produce-unsat-cores true) (assert q)
        (assert (! p :named m)) (assert (! (not p) :named n)) (assert (! r :named o))
        (check-sat-assuming ((= t b) (not (= t a)) (= t a) (not (= t b))))";
    let mut forge = forge(commands);
    let slot = forge.symmetry("a b", "t")[0];
    let (m, n, o) = (FIRST + 2, FIRST + 3, FIRST + 4);
    forge.clone().unsat(slot, &[m, n, o], &[0, 1, 2, 3]).accepted();
    forge
        .clone()
        .unsat(slot, &[m, n, n], &[0, 1, 2, 3])
        .rejected("the core is not the whole query");
    forge
        .clone()
        .unsat(slot, &[m, n, o], &[0, 1, 1, 1])
        .rejected("the core is not the whole query");
}

#[test]
fn what_rests_on_a_silent_unit_from_symmetry_dies_too() {
    let mut forge = forge("(assert (or (= t a) (= t b))) (check-sat) (check-sat)");
    let whole = forge.axiom("(or (= t a) (= t b))", Axiom::Whole);
    let broken = forge.symmetry("a b", "t")[0];
    forge.assume(FIRST);
    forge.resolve("(= t a)", &[broken, whole]);
    let part = forge.axiom("(or (= t a) p)", Axiom::Part(0));
    let derived = forge.resolve("(or (= t a) p)", &[part]);
    forge.unknown().resolve("(or (= t a) p)", &[derived]);
    forge.rejected("a clause slot is empty");
}

#[test]
fn a_refused_query_has_no_symmetry() {
    let mut forge = forge("(check-sat-assuming ((P a) 1))");
    forge.symmetry("a b", "t");
    forge.rejected("a refused query");
}
