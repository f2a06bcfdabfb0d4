//! Quantifiers: how variables are bound, instances and witnesses, and their value in a model.

use crate::forge::{DECLARATIONS, Forge, after_declarations, blank, is_read_as, is_refused};
use sworn_format::Axiom;

/// `text`, in which `X`, `Y` and `Z` are the variables of sort `U` at the levels 0, 1 and 2.
fn spelt(text: &str) -> String {
    text.replace('X', "(var 0 0 U)").replace('Y', "(var 0 1 U)").replace('Z', "(var 0 2 U)")
}

#[test]
fn variables_are_numbered_so_that_nothing_is_captured() {
    let commands = format!(
        "{DECLARATIONS} (define-fun every ((v U)) Bool (forall ((w U)) (= v w)))
        (define-const one Bool (forall ((w U)) (P w)))"
    );
    let table = [
        ("(forall ((a U) (b U)) (= a b c))", "(forall X Y (= X Y c))"),
        ("(exists ((a U)) (not (P a)))", "(not (forall X (not (not (P X)))))"),
        (
            "(and (forall ((a U)) (P a)) (forall ((b U)) (P b)) (P a))",
            "(and (forall X (P X)) (forall X (P X)) (P a))",
        ),
        (
            "(forall ((a U)) (let ((t (f a))) (forall ((a U)) (= a t))))",
            "(forall X (forall Y (= Y (f X))))",
        ),
        (
            "(forall ((w U)) (and one (every w)))",
            "(forall X (and (forall X (P X)) (forall (var 21 0 U) (= X (var 21 0 U)))))",
        ),
        ("(forall ((w U)) (! (P w) :pattern ((forall ((v W)) oops)) :qid q))", "(forall X (P X))"),
        ("(forall ((w U)) (or (! p :named n) n))", "(forall X (or p p))"),
    ];
    table.iter().for_each(|(written, expected)| is_read_as(&commands, written, &spelt(expected)));
    is_read_as("(declare-fun forall (Int) Bool)", "(forall 1)", "(#0 1)");
}

#[test]
fn ill_formed_quantifiers_are_refused() {
    let table = [
        ("(forall () p)", "wrong number or sorts"),
        ("(forall ((w U)) w)", "wrong number or sorts"),
        ("(exists ((w U)) w)", "wrong number or sorts"),
        ("(forall ((w U) (w U)) p)", "bound twice"),
        ("(forall ((w U)) p p)", "malformed"),
        ("(forall (w) p)", "malformed"),
        ("(forall ((w U)) (! (P w) :named n))", "a free variable"),
        ("(and (forall ((w Bool)) w) w)", "not declared"),
    ];
    for (term, reason) in table {
        is_refused(&format!("{DECLARATIONS} (assert {term})"), reason);
    }
}

#[test]
fn an_instance_replaces_the_free_occurrences() {
    let table = [
        ("(forall X Y (= X (f Y)))", "b a", "(= b (f a))"),
        ("(forall X (forall Y (= X Y)))", "a", "(forall Y (= a Y))"),
        ("(forall X (or (P X) (forall X (P (f X)))))", "a", "(or (P a) (forall X (P (f X))))"),
        (
            "(forall X (forall Y (or (P X) (forall X (= X Y)))))",
            "a",
            "(forall Y (or (P a) (forall X (= X Y))))",
        ),
        ("(forall X p)", "a", "p"),
        ("(forall (var 0 0 Bool) (not (var 0 0 Bool)))", "(not p)", "p"),
    ];
    let mut forge = blank();
    for (quantifier, terms, body) in table {
        let slot = forge.instance(&spelt(quantifier), terms);
        forge.has_clause(slot, &[&format!("~{}", spelt(quantifier)), &spelt(body)]);
    }
}

#[test]
fn forged_instances() {
    let table = [
        ("(not (forall X (P X)))", "a", "not a closed `forall`"),
        ("(forall X (= X Y))", "a", "a free variable"),
        ("(forall X (forall Y (= X Y)))", "(f Y)", "a free variable"),
        ("(forall X Y (= X Y))", "a", "one term of its sort"),
        ("(forall X (P X))", "a b", "one term of its sort"),
        ("(forall X (= X X))", "i", "one term of its sort"),
        ("(forall (var 0 0 Real) (= (var 0 0 Real) (var 0 0 Real)))", "1", "one term of its sort"),
        ("(forall X Y (forall X (= X Y)))", "a b", "different variables"),
    ];
    for (quantifier, terms, reason) in table {
        let mut forge = blank();
        forge.instance(&spelt(quantifier), &spelt(terms));
        forge.rejected(reason);
    }
}

#[test]
fn a_witness_belongs_to_one_variable_of_one_quantifier() {
    let quantifier = spelt("(forall X (var 0 1 Int) (= (P X) (< 0 (var 0 1 Int))))");
    let mut forge = blank();
    let slot = forge.axiom(&quantifier, Axiom::Witness);
    let body = format!("~(= (P (witness 0 {quantifier})) (< 0 (witness 1 {quantifier})))");
    forge.has_clause(slot, &[&quantifier, &body]);
    forge.axiom("(and p q)", Axiom::Witness);
    forge.rejected("not a closed `forall`");
}

#[test]
fn ill_formed_terms_are_rejected() {
    let table = [
        ("(forall p)", "wrong number or sorts"),
        ("(forall X a)", "wrong number or sorts"),
        ("(forall a (P a))", "different variables"),
        ("(forall X X (P X))", "different variables"),
        ("(var 0 0 U a)", "wrong number or sorts"),
        ("(witness 1 (forall X (P X)))", "wrong number or sorts"),
        ("(witness 0 (forall X (P X)) p)", "wrong number or sorts"),
        ("(witness 0 (forall X (= X Y)))", "not a closed `forall`"),
        ("(witness 0 (P a))", "not a closed `forall`"),
        ("(gate 8 p (P X))", "a free variable"),
    ];
    for (term, reason) in table {
        let mut forge = blank();
        forge.term(&spelt(term));
        forge.rejected(reason);
    }
}

#[test]
fn no_rule_takes_an_open_term() {
    let rules: [fn(&mut Forge) -> u32; 5] = [
        |forge| forge.resolve(&spelt("(P X) ~(P X)"), &[]),
        |forge| forge.axiom(&spelt("(and (P X))"), Axiom::Whole),
        |forge| forge.congruence("(= a a)", &spelt("(f X) (f X)")),
        |forge| forge.blast("true", &spelt("(P Z)")),
        |forge| forge.symmetry("a b", &spelt("X"))[0],
    ];
    for rule in rules {
        let mut forge = blank();
        rule(&mut forge);
        forge.rejected("a free variable");
    }
}

#[test]
fn congruence_and_symmetry_keep_out_of_binders() {
    let (all, also) = (spelt("(forall X (P X))"), spelt("(forall X (P (f X)))"));
    let witnesses = format!("(witness 0 {all}) (witness 0 {also})");
    let mut forge = blank();
    forge.congruence(&format!("~(= {all} {also}) (= {witnesses})"), &witnesses);
    forge.rejected("a quantifier or a witness");
    let mut forge = blank();
    forge.congruence("(= a a)", &format!("{all} {all}"));
    forge.rejected("a quantifier or a witness");

    let symmetric =
        after_declarations("(assert (forall ((w U)) (or (= w a) (= b w)))) (check-sat)");
    let mut forge = symmetric.clone();
    forge.symmetry("a b", "c");
    forge.accepted();
    let mut forge = symmetric.clone();
    forge.symmetry("a b", &format!("(f (witness 0 {all}))"));
    forge.rejected("a witness");
    let mut forge = symmetric.clone();
    forge.symmetry("a b", &spelt("(h (forall X (= X a)))"));
    forge.rejected("holds a constant of the set");
    let mut forge = after_declarations("(assert (forall ((w U)) (= (f w) a))) (check-sat)");
    forge.symmetry("a b", "c");
    forge.rejected("not symmetric");
}

#[test]
fn a_modal_problem_has_no_quantifier() {
    let mut forge = Forge::raw("begin [r]a end", &[0]);
    forge.term("(forall (var 0 0 Bool) (box 0 (var 0 0 Bool)))");
    forge.rejected("a modal problem has no quantifiers");
}

#[test]
fn a_model_enumerates_finite_sorts() {
    let commands = "(declare-datatype Pair ((none) (pair (flag Bool) (u U) (w (_ BitVec 2))))) (check-sat)
        (get-value ((forall ((v U)) (P v)) (exists ((v U)) (P v)) (forall ((v U)) (exists ((w U)) (= (f w) v)))
            (forall ((v U) (w U)) (= v w)) (exists ((s Pair) (t Bool)) (and t (= s (pair t @U_2 #b11))))
            (forall ((s Pair)) (is-pair s)) (forall ((n (_ BitVec 3))) (bvule n #b110))))";
    let values = after_declarations(commands)
        .sat("(size U 3) (P @2 false true) (f @0 @1 @1 @2 @0)")
        .values();
    assert_eq!(values, ["false true true false true false false"]);
}

#[test]
fn a_model_is_rejected_if_a_quantifier_cannot_be_enumerated() {
    let table = [
        ("(v Int)", "over the limit"),
        ("(v (_ BitVec 21))", "over the limit"),
        ("(v (_ BitVec 11)) (w (_ BitVec 10))", "over the limit"),
        ("(v Nat)", "over the limit"),
        ("(v (Array Bool Bool))", "over arrays"),
        ("(v U)", "has no size"),
    ];
    for (variables, reason) in table {
        let commands = format!(
            "(declare-datatype Nat ((zero) (next (before Nat)))) (assert (forall ({variables}) true)) (check-sat)"
        );
        after_declarations(&commands).sat("").rejected(reason);
    }
}

#[test]
fn a_quantifier_is_evaluated_again_when_its_sort_or_its_symbols_change() {
    let mut forge = after_declarations("(assert (forall ((v U)) (P v))) (check-sat) (check-sat)");
    forge.sat("(size U 1) (P @0 true false)");
    forge.clone().sat("").accepted();
    forge.clone().sat("(size U 2)").rejected("is false");
    forge.sat("(P false)").rejected("is false");
}

#[test]
fn nested_quantifiers_need_no_stack() {
    let check = || {
        let text = "(forall ((v U)) (and (P v) ".repeat(3000) + "p" + &"))".repeat(3000);
        let script = format!("{DECLARATIONS} (assert {text}) (check-sat)");
        Forge::raw(script, &[21]).sat("(size #0 2) (#17 true) (#1 true)").accepted();
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(check).unwrap().join().unwrap();
}
