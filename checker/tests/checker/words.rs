//! Words: how they are read, their sort rules, their axioms and their values.

use crate::forge::{Forge, evaluate, is_read_as, is_refused};
use sworn_format::Axiom::{self, *};

pub const WORDS: &str = "(declare-const s (_ BitVec 2)) (declare-const t (_ BitVec 2))
    (declare-const u (_ BitVec 2)) (declare-const o (_ BitVec 1)) (declare-const n (_ BitVec 4))
    (declare-const p Bool) (declare-const q Bool) (declare-const r Bool)
    (declare-const i Int) (declare-const j Int) (declare-const x Real)";

pub fn with_words() -> Forge {
    Forge::new(&format!("{WORDS} (check-sat)"))
}

#[test]
fn abbreviations_have_the_documented_shape() {
    // `S` and `T` say that `s` and `t` are negative, and `P` is their signed product.
    let table = [
        ("(= n #xA (_ bv26 4) #b1010)", "(= n #b1010 #b1010 #b1010)"),
        (
            "(= (bvadd s t u) (bvsub s t u) (bvmul s))",
            "(= (bvadd (bvadd s t) u) (bvsub (bvsub s t) u) s)",
        ),
        ("(= s (bvxnor s t u))", "(= s (bvnot (bvxor (bvnot (bvxor s t)) u)))"),
        ("(= n (concat o s o))", "(= n (concat (concat o s) o))"),
        ("(= n ((_ zero_extend 2) s) ((_ zero_extend 0) n))", "(= n (concat #b00 s) n)"),
        (
            "(= n ((_ sign_extend 2) s) ((_ sign_extend 0) n))",
            "(= n (concat (repeat 2 (extract 1 1 s)) s) n)",
        ),
        (
            "(= n ((_ rotate_left 36893488147419103233) n))",
            "(= n (concat (extract 2 0 n) (extract 3 3 n)))",
        ),
        (
            "(= ((_ rotate_right 4) n) ((_ rotate_right 1) n))",
            "(= n (concat (extract 0 0 n) (extract 3 1 n)))",
        ),
        (
            "(= s (ext_rotate_right s t))",
            "(= s (bvor (bvlshr s (bvurem t #b10)) (bvshl s (bvsub #b10 (bvurem t #b10)))))",
        ),
        (
            "(= (bvcomp s t) (bvredand s) (bvredor s))",
            "(= (ite (= s t) #b1 #b0) (ite (= s #b11) #b1 #b0) (ite (= s #b00) #b0 #b1))",
        ),
        (
            "(and (bvugt s t) (bvule s t) (bvsge s t))",
            "(and (bvult t s) (not (bvult t s)) (not (bvslt s t)))",
        ),
        ("(= s (bvsdiv s t))", "(= s (ite (xor S T) (bvneg (bvudiv A)) (bvudiv A)))"),
        ("(= s (bvsmod s t))", "(= s (ite (and (xor S T) (not (= R #b00))) (bvadd R t) R))"),
        ("(bvsaddo s t)", "(and (= S T) (xor S (bvslt (bvadd s t) #b00)))"),
        ("(bvssubo s t)", "(and (xor S T) (xor S (bvslt (bvsub s t) #b00)))"),
        (
            "(or (bvnego s) (bvuaddo s t) (bvsdivo s t))",
            "(or (= s #b10) (bvult (bvnot s) t) (and (= s #b10) (= t #b11)))",
        ),
        ("(bvumulo s t)", "(not (= (extract 3 2 (bvmul (concat #b00 s) (concat #b00 t))) #b00))"),
        (
            "(bvsmulo s t)",
            "(not (= P (concat (repeat 2 (extract 1 1 (extract 1 0 P))) (extract 1 0 P))))",
        ),
        (
            "(or (bvsmul_noovfl s t) (bvsmul_noudfl s t))",
            "(or (bvslt P #b0010) (not (bvslt P #b1110)))",
        ),
        (
            "(= ((_ bv2int 2) s) (sbv_to_int s))",
            "(= (ubv_to_int s) (ite S (- (ubv_to_int s) 4) (ubv_to_int s)))",
        ),
        ("(= ((_ int2bv 2) i) ((_ nat2bv 2) j))", "(= (int_to_bv 2 i) (int_to_bv 2 j))"),
    ];
    let parts = [
        (
            "P",
            "(bvmul (concat (repeat 2 (extract 1 1 s)) s) (concat (repeat 2 (extract 1 1 t)) t))",
        ),
        ("R", "(ite S (bvneg (bvurem A)) (bvurem A))"),
        ("A", "(ite S (bvneg s) s) (ite T (bvneg t) t)"),
        ("S", "(bvslt s #b00)"),
        ("T", "(bvslt t #b00)"),
    ];
    for (written, expected) in table {
        let expected =
            parts.iter().fold(expected.to_owned(), |all, (name, part)| all.replace(name, part));
        is_read_as(WORDS, written, &expected);
    }
}

#[test]
fn ill_formed_words_are_refused() {
    let terms = "#b; #x; #xg; #o7; #b1_0; #x0000000000000000_1; (_ bv 2); (_ bv1); (_ bv1x 2); (_ bv1 0); (_ bv1 2 2);
        (bvadd); (bvadd i); (bvsub s); (bvadd s n); (bvcomp i i); (bvule s n); (bvule s); (bvule s s s); (bvwhat s t);
        ((_ extract 2 0) s); ((_ extract 0 1) s); ((_ extract 1) s); ((_ repeat 0) s); ((_ zero_extend 1) i);
        ((_ zero_extend 0) i); ((_ rotate_left 1) s s); ((_ zero_extend 4294967296) s); ((_ int_to_bv 0) i)";
    for term in terms.split(';') {
        is_refused(&format!("{WORDS} (assert (let ((w {term})) true))"), "");
    }
}

#[test]
fn a_width_is_from_one_to_a_million() {
    let declare = |width| format!("(declare-const w (_ BitVec {width}))");
    assert!(Forge::raw(declare("1000000"), &[]).refusals().is_empty());
    for width in ["0", "1000001", "4294967297"] {
        is_refused(&declare(width), "the limit of 1,000,000");
    }
    is_refused(&format!("{} (assert (= w (concat w #b1)))", declare("1000000")), "1,000,000");
    assert_eq!(evaluate("", "(bvult (_ bv0 1000000) (bvnot (_ bv0 1000000)))"), "true");
    for term in ["(word 0 0)", "(repeat 2147483648 s)", "(repeat 0 s)", "(int_to_bv 1000001 i)"] {
        let mut forge = with_words();
        forge.term(term);
        forge.rejected("the limit of 1,000,000");
    }
}

#[test]
fn ill_sorted_terms() {
    let terms = "(concat s); (concat s i); (concat s s s); (bvnot i); (bvneg s s); (bvadd s n); (bvadd s s s); (bvmul s);
        (bvult i j); (bvslt s o); (bvshl s n); (ubv_to_int i); (int_to_bv 2 x); (extract 2 0 s); (extract 0 1 s);
        (extract 0 0 s s); (repeat 2 p); (bit 2 s); (bit 0 p); (bit 0 s s); (opaque i); (opaque s s); (opaque p p); (opaque);
        (gate 6); (gate 6 p q r p); (word 1 0 s)";
    for term in terms.split(';') {
        println!("{term}");
        let mut forge = with_words();
        forge.term(term);
        forge.rejected("the wrong number or sorts of arguments");
    }
    for (term, reason) in [
        ("(word 2 4)", "out of range"),
        ("(word 2 -1)", "out of range"),
        ("(gate 6 p s)", "not Boolean"),
    ] {
        let mut forge = with_words();
        forge.term(term);
        forge.rejected(reason);
    }
}

#[test]
fn each_axiom_gives_its_clause() {
    let table: &[(&str, Axiom, &[&str])] = &[
        ("(bvadd #b11 #b10)", Evaluate, &["(= T #b01)"]),
        ("(= 3 4)", Evaluate, &["~T"]),
        ("(opaque s)", Definition, &["(= T s)"]),
        ("(opaque p)", Definition, &["(= T p)"]),
        ("(bvurem s t)", Definition, &["(= s (bvadd (bvmul (bvudiv s t) t) T))"]),
        ("(ubv_to_int s)", Definition, &["(= T (+ (ite (bit 0 s) 1 0) (ite (bit 1 s) 2 0)))"]),
        ("(ubv_to_int o)", Definition, &["(= T (+ (ite (bit 0 o) 1 0)))"]),
        ("(int_to_bv 3 i)", Definition, &["(= (ubv_to_int T) (mod i 8))"]),
        ("(bvurem s t)", Upper, &["(= t #b00)", "(bvult T t)"]),
        ("(bvudiv s t)", Upper, &["(= t #b00)", "~(bvult s T)"]),
        ("(bvurem s t)", Lower, &["~(bvult R t)", "(= T R)"]),
        ("(bvudiv s t)", Lower, &["~(bvult R t)", "(= T (ite (bvult s t) #b00 #b01))"]),
    ];
    for (term, axiom, clause) in table {
        let mut forge = with_words();
        let (slot, rest) = (forge.axiom(term, *axiom), "(ite (bvult s t) s (bvsub s t))");
        let clause = Vec::from_iter(
            clause.iter().map(|literal| literal.replace('T', term).replace('R', rest)),
        );
        forge.has_clause(slot, &Vec::from_iter(clause.iter().map(String::as_str)));
    }
}

#[test]
fn an_axiom_applies_to_nothing_else() {
    let table = [
        ("(bvadd s #b01)", Evaluate, "not a word constant"),
        ("(int_to_bv 2 (- 1))", Evaluate, "not a word constant"),
        ("(= 1.0 2.0)", Evaluate, "not a word constant"),
        ("s", Evaluate, "does not apply"),
        ("#b1", Evaluate, "does not apply"),
        ("(opaque #b1)", Evaluate, "does not apply"),
        ("(div 1 0)", Evaluate, "does not apply"),
        ("(= #b1 #b1 #b0)", Evaluate, "does not apply"),
        ("(bvudiv s t)", Definition, "does not apply"),
        ("(bvmul s t)", Lower, "does not apply"),
        ("(bvadd s t)", Upper, "does not apply"),
        ("(= s t)", Trichotomy, "does not apply"),
        ("(bvmul s t)", Sign(true, true), "does not apply"),
    ];
    for (term, axiom, reason) in table {
        let mut forge = with_words();
        forge.axiom(term, axiom);
        forge.rejected(reason);
    }
}

#[test]
fn different_constants_are_different() {
    let mut forge = with_words();
    forge.congruence("~(= s #b01) ~(= s #b10)", "");
    forge.accepted();
    forge.congruence("~(= s #b01) ~(= s (word 2 1))", "");
    forge.rejected("no contradiction");
}

#[test]
fn farkas_takes_no_word_for_a_number() {
    for (clause, reason) in
        [("~(= #b01 #b10)", "does not compare"), ("(= (ubv_to_int #b01) 1)", "does not cancel")]
    {
        let mut forge = with_words();
        forge.farkas(clause, "1");
        forge.rejected(reason);
    }
}

#[test]
fn a_value_is_a_word_of_its_width() {
    with_words().sat("(s #b11)").accepted();
    with_words().sat("(s #b100)").rejected("out of range");
    with_words().sat("(s #b-1)").rejected("out of range");
    with_words().sat("(s 1)").rejected("the wrong sort");
    with_words().sat("(i #b1)").rejected("the wrong sort");
}

#[test]
fn a_narrow_index_sort_is_finite() {
    let equal = |width| {
        let constant = |n| format!("((as const (Array (_ BitVec {width}) Int)) {n})");
        let written =
            format!("(store (store {} (_ bv0 {width}) 1) (_ bv1 {width}) 1)", constant(0));
        evaluate("", &format!("(= {written} {})", constant(1)))
    };
    assert_eq!([1, 2, 32, 64].map(equal), ["true", "false", "false", "false"]);
}

#[test]
fn a_declaration_hides_a_word_operator() {
    let commands = "(declare-fun bvadd (Int) Bool) (declare-fun bvule (Int) Bool)";
    is_read_as(commands, "(or (bvadd 1) (bvule 1))", "(or (#0 1) (#1 1))");
}
