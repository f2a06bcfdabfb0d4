//! Deep and shared terms cost no recursion and no blow-up, and each limit refuses what is past it.
//! The limits that take gigabytes to reach are tested by `cargo test --release -- --ignored`.

use crate::forge::{DECLARATIONS, DECLARED, Forge, after_declarations, blank, evaluate};
use num_bigint::BigInt;
use sworn_format::{Axiom, Chain, Ids, Integer, Integers, Interpretation, Model, Op, Record};
use sworn_format::{Subject, Value, World, pack_big};

/// `inner` inside `depth` copies of `open` and `close`.
fn nest(open: &str, inner: &str, close: &str, depth: usize) -> String {
    [&open.repeat(depth), inner, &close.repeat(depth)].concat()
}

/// A forge for a deep `assertion`, whose text the forge itself must not parse.
fn deep(assertion: &str) -> Forge {
    let mut forge = after_declarations("(assert) (check-sat)");
    forge.problem.truncate(forge.problem.len() - ") (check-sat)".len());
    forge.problem.extend(format!(" {assertion}) (check-sat)").bytes());
    forge
}

fn deep_terms_are_checked(depth: usize) {
    deep(&nest("(let ((p (not (not p)))) ", "p", ")", depth)).sat("(p true)").accepted();
    deep(&nest("(! (and q ", "p", ") :a 1)", depth)).sat("(p true) (q true)").accepted();
    let stores = nest("(let ((A (store A i 1)) (i (+ i 1))) ", "(= (select A 0) 1)", ")", depth);
    deep(&stores).sat("(A (0)) (i 0)").accepted();
    let mut forge = deep(&nest("(or (P c) (and (P d) ", "(distinct a b)", "))", depth));
    forge.symmetry("a b", "c");
    forge.accepted();
    let worlds = vec![World { holds: vec![0], edges: vec![(0, 0)] }];
    let formula = format!("begin {} end", nest("<r>(a & ", "a", ")", depth));
    Forge::raw(formula, &[]).record(Record::Kripke { worlds }).accepted();
}

#[test]
fn depth_needs_no_stack() {
    let small_stack = std::thread::Builder::new().stack_size(128 << 10);
    small_stack.spawn(|| deep_terms_are_checked(4000)).unwrap().join().unwrap();
}

/// Neighbouring Fibonacci numbers have the longest continued fraction for their size.
#[test]
fn a_long_fraction_needs_no_stack() {
    let one = BigInt::from(1);
    let (a, b) = (0..2000).fold((one.clone(), one), |(a, b), _| (&a + b, a));
    let check = move || evaluate("", &format!("(= (/ {a} {b}) (/ {} {a}))", &a + &b));
    let small_stack = std::thread::Builder::new().stack_size(128 << 10);
    assert_eq!(small_stack.spawn(check).unwrap().join().unwrap(), "false");
}

#[test]
#[ignore = "slow"]
fn terms_nested_a_million_deep() {
    deep_terms_are_checked(1_000_000);
}

#[test]
fn shared_terms_are_visited_once() {
    let doubled = nest("(let ((n (+ n n))) ", "n", ")", 100);
    assert_eq!(
        evaluate(&format!("(define-fun f ((n Int)) Int {doubled})"), "(f 1)"),
        (1u128 << 100).to_string()
    );

    let mut forge = deep(&nest("(let ((p (xor p p))) ", "p", ")", 100));
    forge.symmetry("a b", "c");
    forge.accepted();

    let mut forge = deep(&nest("(let ((p (and p p (P a) (P b)))) ", "p", ")", 100));
    forge.symmetry("a b", "(g c c)");
    let slot = forge.term("i") as u8;
    for _ in 0..100 {
        forge.record(Record::Term { slot: slot.into(), op: Op::Add, args: Ids(&[slot, slot]) });
    }
    let product = forge.term(&format!("(* {} i)", 1u128 << 100)) as u8;
    forge.record(Record::Term { slot: 0, op: Op::Equal, args: Ids(&[slot, product]) });
    forge
        .record(Record::Farkas { slot: 0, clause: Chain(Ids(&[0])), multipliers: Integers(&[2]) })
        .accepted();
}

#[test]
fn sorts_nest_64_deep() {
    let declared = |sort: &str| {
        let mut forge = Forge::new(&format!(
            "(define-sort D (T) (Array T T)) (declare-const a {sort}) (check-sat)"
        ));
        forge.term("a");
        forge.check().is_ok()
    };
    assert!(declared(&nest("(Array Int ", "Int", ")", 64)));
    assert!(!declared(&nest("(Array Int ", "Int", ")", 65)));
    assert!(declared(&nest("(D ", "Int", ")", 64)));

    let script = format!(
        "(define-sort S () {}) (assert (as true (Array S Int))) (check-sat)",
        nest("(Array Int ", "Int", ")", 64)
    );
    Forge::new(&script).sat("").rejected("a sort is nested over the limit");
    let endless =
        format!("(assert (as true {})) (check-sat)", nest("(Array Int ", "Int", ")", 50_000));
    Forge::raw(endless, &[1]).sat("").rejected("a sort is nested over the limit");
}

#[test]
fn wide_sorts_and_long_names_are_well_within_the_limits() {
    let declare = |name: &str, sort: &str| {
        format!("(declare-const {} (S {}))", name.repeat(20_000), sort.repeat(2000))
    };
    let (first, second) = (declare("a", "Int "), declare("b", "Real "));
    let mut forge = Forge::new(&format!("(declare-sort S 2000) {first} {second} (check-sat)"));
    forge.terms("#1 #2");
    forge.accepted();
}

#[test]
fn scopes_are_counted_not_stored() {
    let pops = |commands: &str| {
        Forge::new(&format!("{commands} (assert false) (pop 16777216) (check-sat)"))
            .sat("")
            .check()
            .is_ok()
    };
    assert!(pops("(push 16777215) (push)"));
    assert!(!pops("(push 16777215) (push 2)"));
    assert!(!pops("(push 4294967295) (push 99999999999999999999)"));
}

#[test]
fn numbers_have_at_most_a_million_bits() {
    let power = |bits: u32| Integer::Big(BigInt::from(1) << (bits - 1));
    let term =
        |op| Forge::new("(check-sat)").record(Record::Term { slot: 0, op, args: Ids(&[]) }).clone();
    term(Op::Int(power(1 << 20))).accepted();
    term(Op::Int(power((1 << 20) + 1))).rejected("over the limit of 2^20 bits");
    deep(&format!("(= 0 {})", "0".repeat(400_000))).sat("").rejected("over the limit of 2^20 bits");
    let squares = nest("(let ((x (* x x))) ", "(= x 0)", ")", 21);
    deep(&squares).sat("(x 1/2)").rejected("over the limit of 2^20 bits");
}

/// A number of 16,375 words, so that 2,050 of them are over 256 MiB.
fn large() -> BigInt {
    BigInt::from(1) << 1_048_000
}

/// Puts the large number in term slot 0, `i` in slot 1 and `j` in slot 2.
fn with_large_number() -> Forge {
    let mut forge = blank();
    forge.terms("0 i j");
    forge.record(Record::Term { slot: 0, op: Op::Int(Integer::Big(large())), args: Ids(&[]) });
    forge
}

/// Each level of a term that the large number multiplies has that weight.
#[test]
fn linear_forms_are_limited_one_by_one() {
    let mut forge = with_large_number();
    let mut lemma = |more_levels| {
        for _ in 0..more_levels {
            forge.record(Record::Term { slot: 1, op: Op::Add, args: Ids(&[1]) });
        }
        forge.record(Record::Term { slot: 2, op: Op::Mul, args: Ids(&[0, 1]) });
        forge.record(Record::Term { slot: 3, op: Op::Lt, args: Ids(&[2, 0]) });
        let (clause, multipliers) = (Chain(Ids(&[12, 2])), Integers(&[2, 2]));
        forge.record(Record::Farkas { slot: 0, clause, multipliers }).clone()
    };
    let [.., last] = [900, 1, 1, 1, 1200].map(&mut lemma);
    last.rejected("a linear form is over the limit");
}

#[test]
fn the_values_of_a_model_are_limited() {
    let sat = |depth, numerator: BigInt, denominator: BigInt| {
        let mut forge = deep(&format!("(< 0 {})", nest("(+ ", "x", ")", depth)));
        let values = vec![Value::Number(Integer::Big(numerator), Integer::Big(denominator))];
        let subject = Subject::Symbol(forge.position("x"));
        let interpretations = vec![Interpretation { subject, table: vec![], default: 0 }];
        forge.model(Model { sizes: vec![], values, interpretations }).clone()
    };
    sat(2100, large(), 1.into()).rejected("the model's values are over the limit");
    let power: BigInt = BigInt::from(1) << 20_000;
    sat(2100, &power + 1, power).accepted();
}

/// Definitions of which the last has 2^`count` different subterms.
fn doubling(count: usize) -> String {
    let next = |n| format!("(define-fun f{} ((n Int)) Int (f{n} (f{n} n)))", n + 1);
    format!("(define-fun f0 ((n Int)) Int (- n)) {}", (0..count).map(next).collect::<String>())
}

#[test]
#[ignore = "slow"]
fn expansion_is_refused_past_its_limits() {
    let script =
        format!("(assert (= 0 0)) {} (assert (= (f23 1) (f23 2))) (check-sat)", doubling(23));
    Forge::new(&script).sat("").rejected("the terms are over the limit of 2^24");

    let wide = format!("(define-fun f ((n Int)) Int (+ {}))", "n ".repeat(1 << 16));
    let calls = |arguments: &mut dyn Iterator<Item = usize>| {
        let calls: String = arguments.map(|n| format!("(f {n})")).collect();
        Forge::new(&format!("{wide} (assert (distinct {calls})) (check-sat)")).sat("").clone()
    };
    calls(&mut (0..1 << 10)).rejected("the arguments are over the limit of 2^26");
    calls(&mut (0..2).cycle().take(1025)).rejected("the expansion is over the limit");

    let next = |n| {
        format!("(define-sort S{} (T) (Array (S{n} (Array T Int)) (S{n} (Array Int T))))", n + 1)
    };
    let sorts = format!("(define-sort S0 (T) T) {}", (0..16).map(next).collect::<String>());
    let script = format!("{sorts} (assert (as true (Array (S16 Int) (S16 Real)))) (check-sat)");
    Forge::new(&script).sat("").rejected("the sorts are over the limit");
}

#[test]
#[ignore = "slow"]
fn large_numbers_are_refused_past_their_total() {
    let sums = format!(
        "{} {}",
        nest("(let ((i (* i i))) ", "(= 0", "", 19),
        nest("(+ 1 ", "i", ")", 5000)
    );
    let sums = sums + &")".repeat(20);
    deep(&sums).sat("(i 2)").rejected("the model's values are over the limit");
    deep(&format!("(let ((i 2)) {sums})")).sat("").rejected("the constants are over the limit");
}

/// The `whole` axiom on a `distinct` of `count` equal arguments.
fn all_pairs(count: usize) -> Forge {
    let mut forge = Forge::new("(check-sat)");
    forge.term("1");
    forge.record(Record::Term { slot: 1, op: Op::Distinct, args: Ids(&vec![0; count]) });
    forge.record(Record::Axiom { slot: 0, term: 1, axiom: Axiom::Whole }).clone()
}

#[test]
fn a_quadratic_axiom_is_refused_past_the_limit() {
    all_pairs(5794).rejected("the pairs of a `distinct` are over the limit");
}

#[test]
#[ignore = "slow"]
fn a_quadratic_axiom_is_accepted_up_to_the_limit() {
    all_pairs(5793).accepted();
}

#[test]
#[ignore = "slow"]
fn only_the_numbers_that_a_sum_holds_count_towards_its_limit() {
    let mut forge = with_large_number();
    forge.record(Record::Term { slot: 1, op: Op::Mul, args: Ids(&[0, 1]) });
    forge.record(Record::Term { slot: 3, op: Op::Lt, args: Ids(&[1, 2]) });
    let (mut list, literals) = (Vec::new(), [6, 7].repeat(1100).into_iter());
    let (clause, multipliers) = (Chain::pack(&mut list, 0, literals), Integers(&[2; 2200]));
    forge.record(Record::Farkas { slot: 0, clause, multipliers }).accepted();
}

#[test]
#[ignore = "slow"]
fn a_large_multiplier_of_many_variables_is_refused() {
    let variables: String = (0..2100).map(|n| format!("(select A {n})")).collect();
    let (mut forge, mut multiplier) = (blank(), Vec::new());
    let clause = forge.literals(&format!("(< (+ {variables}) 0)"));
    pack_big(&mut multiplier, &large());
    let (clause, multipliers) = (Chain(Ids(&clause)), Integers(&multiplier));
    forge.record(Record::Farkas { slot: 0, clause, multipliers });
    forge.rejected("the sum is over the limit");
}

#[test]
#[ignore = "slow"]
fn many_symmetry_steps_on_a_large_term_are_refused() {
    let mut forge = blank();
    forge.terms("c a");
    for _ in 0..1 << 20 {
        forge.record(Record::Term { slot: 0, op: Op::Symbol(14), args: Ids(&[0]) });
    }
    let constants: String = (0..64).map(|n| format!("(declare-const e{n} U)")).collect();
    forge.problem = format!("{DECLARATIONS} {constants} (check-sat)").into();
    for position in DECLARED..DECLARED + 64 {
        forge.record(Record::Term { slot: 1, op: Op::Symbol(position), args: Ids(&[]) });
        forge.record(Record::Symmetry { slots: Ids(&[]), member: 1, others: Ids(&[]), term: 0 });
    }
    forge.rejected("symmetry is over the limit");
}

#[test]
#[ignore = "slow"]
fn the_values_of_one_reply_are_refused_past_their_total() {
    let sort = "S".repeat(1 << 16);
    let reply = |count: usize| {
        let asked = "c ".repeat(count);
        let script = format!(
            "(declare-sort {sort}) (declare-const c {sort}) (check-sat) (get-value ({asked}))"
        );
        Forge::new(&script).sat("(size #0 1) (c @0)").values().remove(0)
    };
    assert!(reply(2047).starts_with("@S"));
    assert!(reply(2048).contains("over the limit of 128 MiB"));
}

#[test]
#[ignore = "slow"]
fn names_are_refused_past_their_total() {
    let name = "n".repeat(1 << 27);
    let script = format!("(declare-const {name} Bool) (assert {name}n) (check-sat)");
    Forge::raw(script, &[2]).sat("").rejected("the names are over the limit");
    let error = Forge::raw(format!("begin {name} & {name}n end"), &[]).check().unwrap_err();
    assert!(error.to_string().contains("the names are over the limit"));
}

/// A model of one symbol, whose interpretation has the last of `values` as its default.
fn model_of(position: u32, values: Vec<Value>) -> Model {
    let (subject, default) = (Subject::Symbol(position), values.len() as u32 - 1);
    let interpretations = vec![Interpretation { subject, table: vec![], default }];
    Model { sizes: vec![], values, interpretations }
}

/// Each of these entries copies a path of about 20 nodes.
#[test]
#[ignore = "slow"]
fn the_nodes_of_arrays_are_refused_past_their_total() {
    let sat = |count: u32| {
        let number = |n: u32| Value::Number(Integer::Big(n.into()), Integer::Big(1.into()));
        let mut values: Vec<_> = (0..count).map(number).collect();
        values.push(Value::Array { entries: (1..count).map(|n| (n, n)).collect(), default: 0 });
        let mut forge = Forge::new("(declare-const A (Array Int Int)) (check-sat)");
        forge.model(model_of(0, values));
        forge
    };
    sat(1 << 16).accepted();
    sat(1 << 21).rejected("the arrays are over the limit of 2^25 nodes");
}

#[test]
#[ignore = "slow"]
fn the_fields_of_constructed_values_are_refused_past_their_total() {
    let flags: String = (1..1 << 10).map(|n| format!("(flag{n} Bool)")).collect();
    let script = format!(
        "(declare-datatype D ((end) (link (next D) {flags}))) (declare-const d D) (check-sat)"
    );
    let sat = |length: u32| {
        let link = |next| {
            let fields = [vec![next], vec![0; (1 << 10) - 1]].concat();
            Value::Constructed { constructor: 1, fields }
        };
        let mut values =
            vec![Value::Bool(true), Value::Constructed { constructor: 0, fields: vec![] }];
        values.extend((1..=length).map(link));
        let mut forge = Forge::new(&script);
        forge.model(model_of(1, values));
        forge
    };
    sat(1 << 15).accepted();
    sat((1 << 15) + 1).rejected("the constructed values are over the limit of 2^25 fields");
}

/// Each level of the term has a set of variables that is one larger.
#[test]
#[ignore = "slow"]
fn free_variables_are_refused_past_their_total() {
    let refusals = |count: usize| {
        let variables: String = (0..count).map(|n| format!("(v{n} Bool)")).collect();
        let body: String = (0..count).map(|n| format!("(or v{n} ")).collect();
        let script = format!("(assert (forall ({variables}) {body} true{}))", ")".repeat(count));
        Forge::raw(script, &[]).refusals()
    };
    assert_eq!(refusals(11_000), [""; 0]);
    assert_eq!(refusals(12_000), ["line 1: the free variables are over the limit of 2^26"]);
}
