//! Freeing dead terms renumbers the live ones. Each holder of a term must still mean what it did.

use crate::forge::{Forge, after_declarations};
use sworn_format::{Axiom, Ids, Integer, Op, Record};

/// Enough dead terms for a collection.
const DEAD: i64 = 40_000;

/// Makes dead terms in one slot.
fn litter(forge: &mut Forge, first: i64, count: i64) {
    let slot = forge.term("0");
    for n in first..first + count {
        forge.record(Record::Term { slot, op: Op::Int(Integer::Small(n)), args: Ids(&[]) });
    }
}

#[test]
fn slots_clauses_units_and_caches_survive_within_a_query() {
    let mut forge =
        after_declarations("(declare-const s (_ BitVec 2)) (assert (distinct a b)) (check-sat)");
    let quantifier = "(forall (var 0 0 Int) (< 7777777 (+ (var 0 0 Int) 1)))";
    let lemmas = |forge: &mut Forge| {
        forge.farkas("(< i (+ i 7777777))", "1");
        forge.blast("(bit 1 (bvneg s)) ~(gate 6 (bit 1 s) (bit 0 s))", "");
        forge.instance(quantifier, "(- j)")
    };
    forge.symmetry("a b", "(f c)");
    litter(&mut forge, 100, 1000);
    let instance = lemmas(&mut forge);
    let (held, part) =
        (forge.term("(and p (not q))"), forge.axiom("(or (< i (+ i 7777777)) r)", Axiom::Part(0)));
    litter(&mut forge, 2000, DEAD);

    let again = lemmas(&mut forge);
    for slot in [instance, again] {
        forge.resolve(&format!("~{quantifier} (< 7777777 (+ (- j) 1))"), &[slot]);
    }
    let slot = forge.clause_slot();
    forge.record(Record::Axiom { slot, term: held, axiom: Axiom::Whole });
    forge.resolve("(and p (not q)) ~p q", &[slot]);
    forge.resolve("(or (< i (+ i 7777777)) r)", &[part]);
    forge.accepted();
    forge.symmetry("c d", "a");
    forge.rejected("disturbs an earlier symmetry step");
}

#[test]
fn assertions_names_and_the_model_survive_between_commands() {
    let numbers = |count| (100..100 + count).map(|n| format!("{n} ")).collect::<String>();
    let dead = |count| format!("(push) (assert (distinct {})) (pop)", numbers(count));
    let script = format!(
        "{} (declare-const n Int) (define-fun above ((k Int)) Bool (> n k 1)) (define-const m Int (+ n 50))
         (assert (! (above 2) :named first)) (check-sat) {} (check-sat) (get-value (first m (above 2) (above 3)))
         (check-sat)",
        dead(1000),
        dead(DEAD),
    );
    let mut forge = Forge::new(&script);
    forge.sat("(n 5)");
    let slot = forge.assume(6);
    forge.resolve("(> n 2 1)", &[slot]);
    assert_eq!(forge.sat("(n 3)").values(), ["true 53 true false"]);
    forge.resolve("(> n 2 1)", &[slot]);
    forge.sat("(n 2)").rejected("position 6 is false");
}
