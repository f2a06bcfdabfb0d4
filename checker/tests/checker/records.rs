//! The order of records, slots, and the sort check of `sort` and `term` records.

use crate::forge::{DECLARED, Forge, after_declarations, blank};
use sworn_checker::{Verdict, check};
use sworn_format::{Axiom, Chain, Ids, Integers, Model, Op, Record, Sort, VERSION, header};

#[test]
fn well_sorted_terms() {
    let mut forge = blank();
    forge.terms(
        "(and) (or p) (=> p q r) (xor p q) (= A B A) (distinct p q) (ite p A B) (+ i) (- x y z)
         (* i j) (/ x y) (div i j) (abs x) (<= i j k) (to_real x) (to_int x) (is_int x)
         (divisible 1 i) (store A i j) (const (Array Real U) a) (+ (diff A B) (select A i)) (g a b)",
    );
    forge.accepted();
}

#[test]
fn ill_sorted_terms() {
    let terms = "(true p); (1 i); (1.0 x); (not); (not i); (not p q); (and p q i); (or p i); (=> p); \
        (=> p q i); (xor p); (xor p q r); (xor p i); (= a); (=); (= a b i); (= i x); (distinct a); \
        (distinct a b p); (ite); (ite p a); (ite i a b); (ite p a i); (ite p a b c); (+); (+ p); \
        (+ i j x); (- x i); (* a a); (/ i j); (/ x y z); (div x y); (div i j k); (mod i x); (rem i); \
        (abs p); (abs i j); (<= i); (< i j x); (>= a b); (> p q); (to_real p); (to_real i j); \
        (to_int i); (is_int i); (divisible 2 x); (select A); (select A x); (select i i); \
        (select A i i); (store A i); (store A i x); (store A x i); (store i i i); \
        (const (Array Int U) i); (const Int i); (const (Array Int Int)); (diff A); (diff i j); \
        (diff A (const (Array Int U) a)); f; (f i); (f a b); (g a p); (a a)";
    for term in terms.split("; ") {
        println!("{term}");
        let mut forge = blank();
        forge.term(term);
        forge.rejected("the wrong number or sorts of arguments");
    }
}

#[test]
fn numbers_in_terms_are_checked() {
    let table = [
        ("1/0", "a denominator is not positive"),
        ("1/-2", "a denominator is not positive"),
        ("(divisible 0 i)", "needs a positive integer"),
        ("(divisible -2 i)", "needs a positive integer"),
    ];
    for (term, reason) in table {
        let mut forge = blank();
        forge.term(term);
        forge.rejected(reason);
    }
}

#[test]
fn a_record_names_only_what_was_declared_before_the_query() {
    let script =
        "(declare-sort L 1) (declare-const p Bool) (declare-const p Int) (declare-sort L 0)
        (define-const q Bool p) (check-sat) (declare-const late Bool)";
    for symbol in ["#0", "#2", "#4", "#6"] {
        let mut forge = Forge::new(script);
        forge.term(symbol);
        forge.rejected("no symbol is declared at that position");
    }
    let table = [
        ("#1", "no sort is declared"),
        ("#3", "no sort is declared"),
        ("#0", "wrong number"),
        ("(#0 Int Int)", "wrong number"),
    ];
    for (sort, reason) in table {
        let mut forge = Forge::new(script);
        forge.sort(sort);
        forge.rejected(reason);
    }
}

#[test]
fn an_empty_slot_cannot_be_used() {
    let (none, one) = (Ids(&[]), Ids(&[2]));
    let table = [
        (
            Record::Sort { slot: 0, sort: Sort::Array { index: 0, element: 0 } },
            "(sort) is rejected: a sort slot",
        ),
        (
            Record::Term { slot: 0, op: Op::ConstArray(0), args: none },
            "(term) is rejected: a sort slot",
        ),
        (Record::Term { slot: 2, op: Op::Not, args: one }, "(term) is rejected: a term slot"),
        (
            Record::Term { slot: 2, op: Op::Not, args: Ids(&[0x80]) },
            "(term) is rejected: a term slot",
        ),
        (
            Record::Axiom { slot: 0, term: 1, axiom: Axiom::Truth },
            "(axiom) is rejected: a term slot",
        ),
        (
            Record::Resolve { slot: 0, clause: Chain(Ids(&[4])), antecedents: Chain(none) },
            "(resolve) is rejected: a term slot",
        ),
        (
            Record::Farkas { slot: 0, clause: Chain(Ids(&[4])), multipliers: Integers(&[2]) },
            "(farkas) is rejected: a term slot",
        ),
        (
            Record::Congruence { slot: 0, clause: Chain(none), steps: Ids(&[0, 1]) },
            "(congruence) is rejected: a term slot",
        ),
        (
            Record::Necessitation { slot: 0, clause: Chain(Ids(&[4])), premise: 0 },
            "(necessitation) is rejected: a term slot",
        ),
        (
            Record::Symmetry { slots: none, member: 1, others: none, term: 0 },
            "(symmetry) is rejected: a term slot",
        ),
    ];
    for (record, reason) in table {
        let mut forge = blank();
        forge.terms("true true");
        forge.delete(&[], &[1, 5]).record(record).rejected(reason);
    }
}

#[test]
fn a_literal_is_boolean() {
    let mut forge = blank();
    forge.resolve("i ~i", &[]);
    forge.rejected("a literal is not Boolean");
}

#[test]
fn a_slot_cannot_run_far_ahead() {
    let records: [fn(u32) -> Record<'static>; 3] = [
        |slot| Record::Sort { slot, sort: Sort::Int },
        |slot| Record::Term { slot, op: Op::True, args: Ids(&[]) },
        |slot| Record::Assume { slot, position: DECLARED },
    ];
    for record in records {
        let mut forge = after_declarations("(assert p) (check-sat)");
        forge.clone().record(record(1024)).rejected("the slot is too far");
        forge.record(record(1023)).record(record(1023)).record(record(1025)).accepted();
        forge.record(record(1027)).rejected("the slot is too far");
    }
}

#[test]
fn a_refilled_term_slot_does_not_change_a_clause() {
    let mut forge = blank();
    let slot = forge.axiom("true", Axiom::Truth);
    forge.record(Record::Term { slot: 0, op: Op::False, args: Ids(&[]) });
    forge.has_clause(slot, &["true"]);
}

#[test]
fn an_answer_names_the_current_query() {
    let none = Ids(&[]);
    let answers = [
        (Record::Sat { query: 1, model: Model::default() }, "(sat)"),
        (Record::Unsat { query: 1, clause: 0, tracked: none, assumptions: none }, "(unsat)"),
        (Record::Unknown { query: 1 }, "(unknown)"),
    ];
    for (answer, kind) in answers {
        let reason = format!("{kind} is rejected: it does not name the current query");
        Forge::new("(check-sat) (check-sat)").record(answer).rejected(&reason);
    }
}

#[test]
fn an_early_end_leaves_the_rest_unknown() {
    let verdicts = Forge::new("(check-sat) (check-sat) (check-sat)").sat("").accepted();
    assert_eq!(verdicts, [Verdict::Sat, Verdict::Unknown, Verdict::Unknown]);
}

#[test]
fn only_delete_and_end_follow_the_last_query() {
    let mut forge = Forge::new("(check-sat) (exit) (check-sat)");
    assert_eq!(forge.sat("").delete(&[0], &[0]).accepted(), [Verdict::Sat]);
    forge.clone().sat("").rejected("(sat) is rejected: no query is left");
    forge.record(Record::End).delete(&[], &[]).rejected("(delete) is rejected: it follows `end`");
    assert_eq!(Forge::new("(exit 1) (check-sat)").sat("").accepted(), [Verdict::Sat]);
}

#[test]
fn a_certificate_that_is_cut_short_is_never_accepted() {
    let whole = Forge::new("(check-sat)").sat("").finished();
    for length in 0..whole.len() {
        let error = check(&b"(check-sat)"[..], &whole[..length]).unwrap_err();
        let is_begun = length >= header(VERSION).len();
        assert_eq!(error.is_rejection(), is_begun);
        assert!(error.to_string().contains(if is_begun {
            "cut short"
        } else {
            "not a Sworn certificate"
        }));
    }
}

#[test]
fn bytes_that_are_no_record_are_rejected() {
    let certificate = [header(VERSION), vec![1, 99]].concat();
    let error = check(&b"(check-sat)"[..], &certificate[..]).unwrap_err();
    assert_eq!(error.to_string(), "record 1 (undecodable) is rejected: the bytes are not a record");
}
