//! Each axiom gives exactly the documented clause, and applies to nothing else.

use crate::forge::blank;
use sworn_format::Axiom::{self, *};

#[test]
fn each_axiom_gives_its_clause() {
    // `T` stands for the term.
    let table: &[(&str, Axiom, &[&str])] = &[
        ("true", Truth, &["T"]),
        ("(* i j)", Sign(true, true), &["~(> i 0)", "~(> j 0)", "(> T 0)"]),
        ("(* i j)", Sign(true, false), &["~(> i 0)", "~(< j 0)", "(< T 0)"]),
        ("(* x y)", Sign(false, true), &["~(< x 0.0)", "~(> y 0.0)", "(< T 0.0)"]),
        ("(* i j)", Sign(false, false), &["~(< i 0)", "~(< j 0)", "(> T 0)"]),
        ("(mod i j)", Definition, &["(= j 0)", "(= T (- i (* j (div i j))))"]),
        ("(mod i j)", Lower, &["(= j 0)", "(>= T 0)"]),
        ("(mod i (div 1 0))", Upper, &["(= (div 1 0) 0)", "(< T (abs (div 1 0)))"]),
        ("(/ x y)", Definition, &["(= y 0.0)", "(= (* y T) x)"]),
        ("(and p q r)", Part(1), &["~T", "q"]),
        ("(or p q r)", Part(2), &["T", "~r"]),
        ("(=> p q r)", Part(1), &["T", "q"]),
        ("(=> p q r)", Part(2), &["T", "~r"]),
        ("(< i j k)", Part(0), &["~T", "(< i j)"]),
        ("(= a b c)", Part(1), &["~T", "(= b c)"]),
        ("(and p (not q) r)", Whole, &["T", "~p", "q", "~r"]),
        ("(and)", Whole, &["T"]),
        ("(or)", Whole, &["~T"]),
        ("(or p q false)", Whole, &["~T", "p", "q", "~true"]),
        ("(=> p q r)", Whole, &["~T", "~p", "~q", "r"]),
        ("(>= i j k)", Whole, &["T", "~(>= i j)", "~(>= j k)"]),
        ("(<= i j k)", Whole, &["T", "~(<= i j)", "~(<= j k)"]),
        ("(> i j k)", Whole, &["T", "~(> i j)", "~(> j k)"]),
        ("(distinct a b c)", Whole, &["T", "(= a b)", "(= a c)", "(= b c)"]),
        ("(distinct a b c)", DistinctPair(0, 2), &["~T", "~(= a c)"]),
        ("(xor p q)", Parity(true, true), &["~p", "~q", "~T"]),
        ("(xor p q)", Parity(true, false), &["~p", "q", "T"]),
        ("(xor p q)", Parity(false, true), &["p", "~q", "T"]),
        ("(xor p q)", Parity(false, false), &["p", "q", "~T"]),
        ("(= p q)", Parity(true, true), &["~p", "~q", "T"]),
        ("(= p q)", Parity(false, true), &["p", "~q", "~T"]),
        ("(ite p q r)", IteValue(true, true), &["~p", "~q", "T"]),
        ("(ite p q r)", IteValue(true, false), &["~p", "q", "~T"]),
        ("(ite p q r)", IteValue(false, true), &["p", "~r", "T"]),
        ("(ite p a b)", IteBranch(true), &["~p", "(= T a)"]),
        ("(ite p a b)", IteBranch(false), &["p", "(= T b)"]),
        ("(= x y)", Trichotomy, &["T", "(< x y)", "(> x y)"]),
        ("(abs i)", Definition, &["(= T (ite (>= i 0) i (- i)))"]),
        ("(abs x)", Definition, &["(= T (ite (>= x 0.0) x (- x)))"]),
        ("(rem i j)", Definition, &["(= T (ite (>= j 0) (mod i j) (- (mod i j))))"]),
        ("(mod i (- 3))", Definition, &["(= T (- i (* (- 3) (div i (- 3)))))"]),
        ("(is_int x)", Definition, &["(= T (= (to_real (to_int x)) x))"]),
        ("(divisible 3 i)", Definition, &["(= T (= (mod i 3) 0))"]),
        ("(mod i -3)", Lower, &["(>= T 0)"]),
        ("(mod i -3)", Upper, &["(< T (abs -3))"]),
        ("(to_int x)", Lower, &["(> (+ (to_real T) 1.0) x)"]),
        ("(to_int x)", Upper, &["(<= (to_real T) x)"]),
        ("(store A i k)", ReadWritten, &["(= (select T i) k)"]),
        ("(select (store A i k) j)", ReadOther, &["(= i j)", "(= T (select A j))"]),
        ("(select (const (Array Int U) a) j)", ReadConstant, &["(= T a)"]),
        ("(= A B)", Extensionality, &["T", "~(= (select A (diff A B)) (select B (diff A B)))"]),
    ];
    for (term, axiom, literals) in table {
        println!("{axiom:?} on {term}");
        let literals: Vec<String> = literals.iter().map(|text| text.replace('T', term)).collect();
        let mut forge = blank();
        let slot = forge.axiom(term, *axiom);
        forge.has_clause(slot, &literals.iter().map(String::as_str).collect::<Vec<_>>());
    }
}

#[track_caller]
fn all_rejected(reason: &str, table: &[(&str, Axiom)]) {
    for (term, axiom) in table {
        println!("{axiom:?} on {term}");
        let mut forge = blank();
        forge.axiom(term, *axiom);
        forge.rejected(reason);
    }
}

#[test]
fn an_axiom_needs_its_operator() {
    let table = [
        ("false", Truth),
        ("p", Truth),
        ("(xor p q)", Part(0)),
        ("(< i j)", Part(0)),
        ("(distinct a b c)", Part(0)),
        ("(ite p q r)", Part(0)),
        ("(+ i j k)", Whole),
        ("(= a b)", Whole),
        ("(not (and p q))", Whole),
        ("(= a b c)", DistinctPair(0, 1)),
        ("(= a b)", Parity(true, true)),
        ("(= p q r)", Parity(true, true)),
        ("(and p q)", Parity(true, false)),
        ("(distinct p q)", Parity(true, true)),
        ("(ite p a b)", IteValue(true, true)),
        ("(and p q r)", IteValue(true, true)),
        ("(or p q r)", IteBranch(true)),
        ("(= a b)", Trichotomy),
        ("(= i j k)", Trichotomy),
        ("(< i j)", Trichotomy),
        ("(div i 3)", Definition),
        ("(/ x 0.0)", Definition),
        ("(/ x y)", Lower),
        ("(* i j k)", Sign(true, true)),
        ("(+ i j)", Sign(true, true)),
        ("(to_int x)", Definition),
        ("(rem i 3)", Lower),
        ("(div i 3)", Upper),
        ("(select A i)", ReadWritten),
        ("(select A i)", ReadOther),
        ("(store (store A i j) j k)", ReadOther),
        ("(select (store A i j) k)", ReadConstant),
        ("(const (Array Int Int) i)", ReadConstant),
        ("(= i j)", Extensionality),
        ("(= A B A)", Extensionality),
        ("(distinct A B)", Extensionality),
    ];
    all_rejected("does not apply", &table);
}

#[test]
fn an_index_must_name_an_argument() {
    let table = [
        ("(and p q)", Part(2)),
        ("(or)", Part(0)),
        ("(=> p q)", Part(u32::MAX)),
        ("(< i j k)", Part(2)),
        ("(distinct a b)", DistinctPair(1, 1)),
        ("(distinct a b)", DistinctPair(1, 0)),
        ("(distinct a b)", DistinctPair(0, 2)),
    ];
    all_rejected("index is out of range", &table);
}

#[test]
fn a_constant_divisor_must_not_be_zero() {
    for axiom in [Definition, Lower, Upper] {
        let terms = ["(mod i 0)", "(mod i (- 2 2))"];
        all_rejected("the divisor is zero", &terms.map(|term| (term, axiom)));
    }
}
