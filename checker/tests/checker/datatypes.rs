//! Datatypes: their declarations, `match`, the axioms, the `acyclic` rule and their values.

use crate::forge::{Forge, evaluate, is_read_as, is_refused};
use sworn_format::Axiom::{self, *};
use sworn_format::{Integer, Interpretation, Model, Subject, Value};

const LISTS: &str = "(declare-datatype List (par (T) ((nil) (cons (head T) (tail (List T))))))
    (declare-datatypes ((Colour 0) (Either 2)) (((red) (green) blue) (par (A B) ((left (l A)) (right (r B))))))
    (declare-const x (List Int)) (declare-const y (List Int)) (declare-const c Colour) (declare-const i Int)";

/// `text`, in which capitals stand for the sorts of `LISTS` and their constructors.
fn spelt(text: &str) -> String {
    let names = [
        ("NIL", "(make LIST 0)"),
        ("CONS", "make LIST 1"),
        ("LIST", "(datatype 0 0 Int)"),
        ("COLOUR", "(datatype 1 0)"),
    ];
    names.iter().fold(text.into(), |all, (name, meaning)| all.replace(name, meaning))
}

fn after_lists(commands: &str) -> Forge {
    Forge::new(&format!("{LISTS} {commands}"))
}

#[test]
fn terms_have_the_documented_shape() {
    let table = [
        ("(= x (cons (head y) (as nil (List Int))))", "(= x (CONS (selector 1 0 y) NIL))"),
        (
            "(and ((_ is nil) x) (is-blue c) (= c green))",
            "(and (tester 0 x) (tester 2 c) (= c (make COLOUR 1)))",
        ),
        (
            "(is-nil (cons i (as nil (List Real))))",
            "(tester 0 (make (datatype 0 0 Real) 1 (to_real i) (make (datatype 0 0 Real) 0)))",
        ),
        (
            "(is-left ((as right (Either Int Real)) 1))",
            "(tester 0 (make (datatype 1 1 Int Real) 1 1.0))",
        ),
        (
            "(match x ((nil true) ((cons i x) (= x (cons i y)))))",
            "(ite (tester 0 x) true (= (selector 1 1 x) (CONS (selector 1 0 x) y)))",
        ),
        (
            "(< 0.0 (match c ((red 1) (green 0.5) (d (ite (= d c) 2 3)) (blue 4))))",
            "(< 0.0 (ite (tester 0 c) 1.0 (ite (tester 1 c) 1/2 (to_real (ite (= c c) 2 3)))))",
        ),
        (
            "(match x (((cons _ _) (match c ((_ false)))) (cons (= cons y))))",
            "(ite (tester 1 x) false (= x y))",
        ),
        ("(and (match x ((y (is-nil y)))) (is-nil y))", "(and (tester 0 x) (tester 0 y))"),
    ];
    table.iter().for_each(|(written, expected)| is_read_as(LISTS, written, &spelt(expected)));
}

#[test]
fn the_older_form_numbers_its_datatypes_in_written_order() {
    let commands = "(declare-datatypes (T) ((Tree (node (value T) (kids Forest))) (Spare spare)
        (Forest none (more (first (Tree T)) (rest Forest))))) (declare-const t (Tree Int))";
    is_read_as(
        commands,
        "(= (kids t) (more t (kids t)))",
        "(= (selector 0 1 t) (make (datatype 0 2 Int) 1 t (selector 0 1 t)))",
    );
}

#[test]
fn ill_formed_terms_are_refused() {
    let table = [
        ("needs `as`", "nil; (left 1)"),
        ("wrong number or sorts", "(head c); (l x); (is-red x); (cons c x); (cons 1 x x); (head x y); head; (as nil Colour);
            (as red (List Int)); (match c ((red 1) (_ c))); (match c ((_ 1) (red c)))"),
        ("a constant is applied", "(red)"),
        ("not declared", "(is-head x); ((_ is x) x); (match x (((cons h t) 1) (nil h)))"),
        ("not a datatype", "(match i ((_ 1)))"),
        ("incomplete", "(match c ()); (match c ((red 1) (green 1) (red 1)))"),
        ("fits no constructor", "(match x (((cons h) 1) (_ 1))); (match x (((left h) 1) (_ 1)))"),
        ("bound twice", "(match x (((cons h h) 1) (_ 1)))"),
        ("malformed", "(match x (((cons (h) t) 1))); (match x ((_ 1 2))); (match x ((_ 1)) 2); (match x (_))"),
    ];
    for (reason, terms) in table {
        for term in terms.split(';') {
            is_refused(&format!("{LISTS} (assert (let ((w {term})) true))"), reason);
        }
    }
}

#[test]
fn a_declaration_that_means_nothing_is_refused() {
    let table = [
        ("no ground value", "(declare-datatype D ((d (next D))))"),
        ("no ground value", "(declare-datatypes () ((D (d (e E))) (E (f (g (Either D D))))))"),
        ("no ground value", "(declare-datatypes () ((D d (e (f E))) (E (g (h E)))))"),
        ("no constructor", "(declare-datatype D ())"),
        ("through an array", "(declare-datatype D ((d) (e (f (Array D Bool)))))"),
        ("through an array", "(declare-datatype D ((d) (e (f (List (Array Int D))))))"),
        ("nested over the limit", "(declare-datatype D (par (T) ((d) (e (f (D (List T)))))))"),
        ("already in use", "(declare-datatype D ((d) (e (d Int))))"),
        ("already in use", "(declare-datatype Colour ((d)))"),
        ("wrong number of arguments", "(declare-datatype D (par (T) ((d) (e (f D)))))"),
        ("malformed", "(declare-datatypes ((D 1)) (((d))))"),
        ("malformed", "(declare-datatypes ((D 0) (E 0)) (((d))))"),
        ("malformed", "(declare-datatype D ((d)) extra)"),
        ("the command is unknown", "(declare-codatatypes ((D 0)) (((d))))"),
    ];
    for (reason, command) in table {
        is_refused(&format!("{LISTS} {command} (declare-const d Int)"), reason);
        let mut forge = after_lists(&format!("{command} (check-sat)"));
        let args = if command.contains("par") || command.contains("(D 1)") { "Int" } else { "" };
        forge.term(&format!("(make (datatype 6 0 {args}) 0)"));
        assert!(forge.check().is_err(), "{command}");
    }
    let accepted = "(declare-datatype Tree ((node (kids (List Tree)))))
        (declare-datatypes () ((Heap (heap (cells (Array Int Cell)))) (Cell empty)))";
    assert!(after_lists(accepted).refusals().is_empty());
}

#[test]
fn a_datatype_declared_again_is_another_sort() {
    let commands = "(set-option :global-declarations false) (push) (declare-datatype D ((d))) (pop)
        (declare-datatype D ((d) (e))) (declare-const v D) (check-sat)";
    let mut forge = Forge::new(commands);
    forge.term("(= v (make (datatype 4 0) 0))");
    forge.accepted();
    forge.term("(= v (make (datatype 2 0) 0))");
    forge.rejected("wrong number or sorts");
}

#[test]
fn each_axiom_gives_its_clause() {
    let table: &[(&str, Axiom, &[&str])] = &[
        ("(CONS i x)", Field(1), &["(= (selector 1 1 (CONS i x)) x)"]),
        ("(CONS i x)", Test(1), &["(tester 1 (CONS i x))"]),
        ("NIL", Test(1), &["~(tester 1 NIL)"]),
        (
            "(tester 1 x)",
            Rebuild,
            &["~(tester 1 x)", "(= x (CONS (selector 1 0 x) (selector 1 1 x)))"],
        ),
        ("c", Exhaustion, &["(tester 0 c)", "(tester 1 c)", "(tester 2 c)"]),
    ];
    for (term, axiom, clause) in table {
        let mut forge = after_lists("(check-sat)");
        let slot = forge.axiom(&spelt(term), *axiom);
        let clause = Vec::from_iter(clause.iter().map(|literal| spelt(literal)));
        forge.has_clause(slot, &Vec::from_iter(clause.iter().map(String::as_str)));
    }
}

#[test]
fn forged_terms_and_axioms() {
    let sorts = "wrong number or sorts";
    let table = [
        ("(make LIST 2)", None, sorts),
        ("(CONS x x)", None, sorts),
        ("(CONS i)", None, sorts),
        ("(selector 0 0 x)", None, sorts),
        ("(selector 1 0 x x)", None, sorts),
        ("(tester 2 x)", None, sorts),
        ("(tester 0 x x)", None, sorts),
        ("(tester 0 i)", None, "not a datatype"),
        ("(make Int 0)", None, "not a datatype"),
        ("x", Some(Field(0)), "does not apply"),
        ("(CONS i x)", Some(Field(2)), "out of range"),
        ("x", Some(Test(0)), "does not apply"),
        ("NIL", Some(Test(2)), sorts),
        ("(selector 1 1 x)", Some(Rebuild), "does not apply"),
        ("i", Some(Exhaustion), "not a datatype"),
    ];
    for (term, axiom, reason) in table {
        let mut forge = after_lists("(check-sat)");
        match axiom {
            Some(axiom) => forge.axiom(&spelt(term), axiom),
            None => forge.term(&spelt(term)),
        };
        forge.rejected(reason);
    }
}

#[test]
fn only_different_constructors_clash() {
    let mut forge = after_lists("(check-sat)");
    forge.congruence(&spelt("~(= x NIL) ~(= x (CONS i y))"), "");
    forge.accepted();
    forge.congruence(&spelt("~(= x (CONS 1 y)) ~(= x (CONS i y))"), "");
    forge.rejected("no contradiction");
}

#[test]
fn a_cycle_must_be_closed_and_go_through_constructors() {
    let mut forge = after_lists("(check-sat)");
    forge.acyclic(&spelt("~(= x (CONS i x))"));
    forge.acyclic(&spelt("~(= x (CONS i y)) ~(= y (CONS 1 x))"));
    forge.accepted();
    let table = [
        ("", "the clause is empty"),
        ("(= x (CONS i x))", "not a negated equality"),
        ("~(distinct x (CONS i x))", "not a negated equality"),
        ("~(= x (selector 1 1 x))", "no constructor"),
        ("~(= (CONS i x) x)", "no constructor"),
        ("~(= x (CONS i y))", "not a field"),
        ("~(= x (CONS i y)) ~(= y (CONS 1 NIL))", "not a field"),
        ("~(= x (CONS i NIL)) ~(= y (CONS 1 x))", "not a field"),
    ];
    for (clause, reason) in table {
        let mut forge = after_lists("(check-sat)");
        forge.acyclic(&spelt(clause));
        forge.rejected(reason);
    }
}

#[test]
fn values_are_evaluated_and_printed() {
    let asked = "(check-sat) (get-value (x c (head x) (is-cons y) (= (tail x) y) ((as left (Either Colour Int)) c)))
        (get-value ((head y) (tail y) (head (as nil (List Colour)))))";
    let model = spelt(
        "(x (make 1 -3 (make 0))) (y (make 0)) (c (make 2)) (selector LIST 1 0 (make 0) 7 (make 1 -3 (make 0)) 8 9)",
    );
    let expected = [
        "(cons (- 3) (as nil (List Int))) blue (- 3) false true ((as left (Either Colour Int)) blue)",
        "7 (as nil (List Int)) red",
    ];
    assert_eq!(after_lists(asked).sat(&model).values(), expected);
}

#[test]
fn a_selector_with_no_interpretation_gives_the_first_value() {
    let commands = "(declare-sort U) (declare-datatypes () ((Box empty (full (content Deep)))
        (Deep (again (inner Deep)) (wide (w Box)) (flat (b Bool) (u U) (n (_ BitVec 2)) (a (Array Int U))) (late))))";
    assert_eq!(
        evaluate(commands, "(content empty)"),
        "(flat false @U_0 #b00 ((as const (Array Int U)) @U_0))"
    );
}

#[test]
fn forged_values() {
    let table = [
        ("(x (make 2))", "the wrong sort"),
        ("(x (make 1 1))", "the wrong sort"),
        ("(x (make 1 true (make 0)))", "the wrong sort"),
        ("(i (make 0))", "the wrong sort"),
        ("(c @0)", "the wrong sort"),
        ("(selector LIST 1 0 true)", "the wrong sort"),
        ("(selector LIST 1 2 0)", "no such selector"),
        ("(selector LIST 1 0 (make 0) 1 (make 0) 2 0)", "equal arguments"),
    ];
    for (model, reason) in table {
        after_lists("(check-sat)").sat(&spelt(model)).rejected(reason);
    }
    let cyclic = Value::Constructed { constructor: 1, fields: vec![0, 1] };
    after_lists("(check-sat)").model(list_model(vec![cyclic])).rejected("not earlier");
}

#[test]
fn a_finite_datatype_has_only_so_many_values() {
    let equal = |sort: &str, indices: &[&str]| {
        let constant = |n| format!("((as const (Array {sort} Int)) {n})");
        let written =
            indices.iter().fold(constant(0), |array, index| format!("(store {array} {index} 1)"));
        let commands =
            format!("{LISTS} (declare-datatype Pair ((none) (pair (b Bool) (w (_ BitVec 1)))))");
        evaluate(&commands, &format!("(= {written} {})", constant(1)))
    };
    let pairs =
        ["none", "(pair true #b0)", "(pair true #b1)", "(pair false #b0)", "(pair false #b1)"];
    assert_eq!([equal("Pair", &pairs), equal("Pair", &pairs[1..])], ["true", "false"]);
    assert_eq!(equal("Colour", &["red", "green", "blue"]), "true");
    assert_eq!(equal("(List Bool)", &["(as nil (List Bool))"]), "false");
}

/// A model whose values are 0 and then `rest`, and in which `x` is the last.
fn list_model(rest: Vec<Value>) -> Model {
    let values = [vec![Value::Number(Integer::Small(0), Integer::Small(1))], rest].concat();
    let x = Interpretation {
        subject: Subject::Symbol(2),
        table: vec![],
        default: values.len() as u32 - 1,
    };
    Model { sizes: vec![], values, interpretations: vec![x] }
}

#[test]
fn a_list_of_100_000_elements_needs_no_stack() {
    let check = || {
        let length = 100_000;
        let text = "(cons 0 ".repeat(length) + "(as nil (List Int))" + &")".repeat(length);
        let script = format!("{LISTS} (assert (= x {text})) (check-sat) (get-value (x))");
        let nil = Value::Constructed { constructor: 0, fields: vec![] };
        let cells = (1..=length as u32)
            .map(|tail| Value::Constructed { constructor: 1, fields: vec![0, tail] });
        let model = list_model([nil].into_iter().chain(cells).collect());
        assert!(Forge::raw(script, &[7]).model(model).values() == [text]);
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(check).unwrap().join().unwrap();
}
