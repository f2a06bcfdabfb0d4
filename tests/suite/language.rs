//! The language of bit-vectors, datatypes and quantifiers. A checked run shows that the two readers
//! build the same terms, and one with no checker tests the solver's own evaluation.

use crate::commands::expect;
use crate::reading::refusal;
use crate::support::replies;

/// A word, as an unsigned and as a signed number.
#[derive(Clone, Copy)]
struct Operand {
    unsigned: i64,
    signed: i64,
    width: i64,
}

enum Expected {
    /// A number modulo the size of the operands, or of this other width.
    Word(i64),
    Sized(i64, i64),
    Truth(bool),
    Integer(i64),
}

impl Operand {
    fn new(unsigned: i64, width: i64) -> Operand {
        Operand { unsigned, signed: unsigned << (64 - width) >> (64 - width), width }
    }

    fn rotated_left(self, distance: i64) -> Expected {
        let shifted = self.unsigned << distance.rem_euclid(self.width);
        Expected::Word(shifted | shifted >> self.width)
    }

    fn is_past_unsigned(self, number: i64) -> bool {
        number >> self.width != 0
    }

    fn is_past_signed(self, number: i64) -> bool {
        self.is_past_unsigned(number + (1 << (self.width - 1)))
    }
}

fn word(number: i64, width: i64) -> String {
    format!("#b{:0digits$b}", number & ((1 << width) - 1), digits = width as usize)
}

/// Each operator on `s` and `t`, with its meaning in terms of numbers.
fn meanings(s: Operand, t: Operand) -> Vec<(&'static str, Expected)> {
    use Expected::*;
    let (a, b, x, y, width) = (s.unsigned, t.unsigned, s.signed, t.signed, s.width);
    let floored = |rest: i64| if rest != 0 && (rest < 0) != (y < 0) { rest + y } else { rest };
    vec![
        ("(concat s t s)", Sized((a << width | b) << width | a, 3 * width)),
        ("((_ extract 0 0) s)", Sized(a, 1)),
        ("((_ repeat 2) s)", Sized(a << width | a, 2 * width)),
        ("((_ zero_extend 3) s)", Sized(a, width + 3)),
        ("((_ sign_extend 3) s)", Sized(x, width + 3)),
        ("((_ sign_extend 0) (bvor s))", Word(a)),
        ("((_ rotate_left 7) s)", s.rotated_left(7)),
        ("((_ rotate_right 5000000003) s)", s.rotated_left(-5000000003)),
        ("(ext_rotate_left s t)", s.rotated_left(b)),
        ("(ext_rotate_right s t)", s.rotated_left(-b)),
        ("(bvnand s t)", Word(!(a & b))),
        ("(bvnor s t)", Word(!(a | b))),
        ("(bvxnor s t t)", Word(a)),
        ("(bvxnor s t)", Word(!(a ^ b))),
        ("(bvsub s t (bvneg s))", Word(2 * a - b)),
        ("(bvadd s t (bvmul s t))", Word(a + b + a * b)),
        ("(bvshl s t)", Word(a << b)),
        ("(bvlshr s t)", Word(a >> b)),
        ("(bvashr s t)", Word(x >> b)),
        ("(bvudiv s t)", Word(a.checked_div(b).unwrap_or(-1))),
        ("(bvurem s t)", Word(a.checked_rem(b).unwrap_or(a))),
        ("(bvsdiv s t)", Word(x.checked_div(y).unwrap_or(if x < 0 { 1 } else { -1 }))),
        ("(bvsrem s t)", Word(x.checked_rem(y).unwrap_or(x))),
        ("(bvsmod s t)", Word(x.checked_rem(y).map_or(x, floored))),
        ("(bvcomp s t)", Sized((a == b).into(), 1)),
        ("(bvredand s)", Sized((x == -1).into(), 1)),
        ("(bvredor s)", Sized((a != 0).into(), 1)),
        ("(bvule s t)", Truth(a <= b)),
        ("(bvugt s t)", Truth(a > b)),
        ("(bvuge s t)", Truth(a >= b)),
        ("(bvsle s t)", Truth(x <= y)),
        ("(bvsgt s t)", Truth(x > y)),
        ("(bvsge s t)", Truth(x >= y)),
        ("(bvnego s)", Truth(s.is_past_signed(-x))),
        ("(bvuaddo s t)", Truth(s.is_past_unsigned(a + b))),
        ("(bvusubo s t)", Truth(s.is_past_unsigned(a - b))),
        ("(bvumulo s t)", Truth(s.is_past_unsigned(a * b))),
        ("(bvsaddo s t)", Truth(s.is_past_signed(x + y))),
        ("(bvssubo s t)", Truth(s.is_past_signed(x - y))),
        ("(bvsmulo s t)", Truth(s.is_past_signed(x * y))),
        ("(bvsdivo s t)", Truth(y != 0 && s.is_past_signed(x / y))),
        ("(bvumul_noovfl s t)", Truth(!s.is_past_unsigned(a * b))),
        ("(bvsmul_noovfl s t)", Truth(x * y < 0 || !s.is_past_signed(x * y))),
        ("(bvsmul_noudfl s t)", Truth(x * y > 0 || !s.is_past_signed(x * y))),
        ("(+ (bv2nat s) (bv2int s) (ubv_to_int t))", Integer(2 * a + b)),
        ("(sbv_to_int s)", Integer(x)),
        ("((_ int2bv 5) (sbv_to_int s))", Sized(x, 5)),
    ]
}

#[test]
fn each_operator_on_words_has_its_meaning_at_every_small_value() {
    for width in 1..=4 {
        let (mut script, mut values) = (String::from("(check-sat)"), vec![String::from("sat")]);
        for (a, b) in (0..1 << (2 * width)).map(|both| (both >> width, both & ((1 << width) - 1))) {
            for (term, value) in meanings(Operand::new(a, width), Operand::new(b, width)) {
                script +=
                    &format!("(eval (let ((s {}) (t (_ bv{b} {width}))) {term}))", word(a, width));
                values.push(match value {
                    Expected::Word(number) => word(number, width),
                    Expected::Sized(number, width) => word(number, width),
                    Expected::Truth(truth) => truth.to_string(),
                    Expected::Integer(number) if number < 0 => format!("(- {})", -number),
                    Expected::Integer(number) => number.to_string(),
                });
            }
        }
        expect(&script, &values.iter().map(String::as_str).collect::<Vec<_>>());
    }
}

/// The refutation names the term, and passes only if the checker read the same one.
#[track_caller]
fn both_readers_build(declarations: &str, terms: &[&str]) {
    let query = |term| format!("(push) (assert (not (= {term} {term}))) (check-sat) (pop)\n");
    let script = declarations.to_owned() + &terms.iter().map(query).collect::<String>();
    assert_eq!(replies(&script), vec!["unsat"; terms.len()]);
}

#[test]
fn both_readers_expand_the_abbreviations_alike() {
    let any = Operand::new(0, 1);
    let terms: Vec<&str> = meanings(any, any).into_iter().map(|(term, _)| term).collect();
    both_readers_build("(declare-const s (_ BitVec 6)) (declare-const t (_ BitVec 6))", &terms);
}

const LISTS: &str = "(declare-datatypes ((List 1) (Or 2)) ((par (T) ((nil) (cons (head T) (tail (List T)))))
                       (par (A B) ((left (a A)) (right (b B))))))
    (declare-datatypes (K) ((Tree leaf (node (key K) (children Forest))) (Forest (trees (all (List Tree))))))
    (declare-datatype Colour (red (green) (blue))) (declare-const xs (List Real)) (declare-const c Colour)";

#[test]
fn both_readers_expand_the_terms_of_datatypes_alike() {
    both_readers_build(
        LISTS,
        &[
            "(cons 1 xs)",
            "(cons (cons 1 (as nil (List Int))) (as nil (List (List Int))))",
            "((as left (Or Real Bool)) 1)",
            "(node c (trees (as nil (List (Tree Colour)))))",
            "(or (is-red c) ((_ is cons) xs))",
            "(match xs (((cons h _) h) (nil 0)))",
            "(match c ((red 0.5) (blue 1) (green 2) (red 3)))",
            "(match c ((green c) (other other) (red blue)))",
            "(match xs ((nil xs) ((cons xs c) (match c ((_ (cons xs c)))))))",
        ],
    );
}

#[test]
fn values_of_datatypes_are_printed_so_that_they_can_be_read() {
    for value in [
        "(cons 1.0 (as nil (List Real)))",
        "((as right (Or Int Colour)) green)",
        "(node #b01 (trees (cons (as leaf (Tree (_ BitVec 2))) (as nil (List (Tree (_ BitVec 2)))))))",
    ] {
        expect(&format!("{LISTS} (check-sat) (eval {value})"), &["sat", value]);
    }
}

#[test]
fn arrays_over_finite_sorts_are_compared_at_every_index() {
    let filled = |sort: &str, indices: &[&str]| {
        let constant = |element| format!("((as const (Array {sort} Int)) {element})");
        let array = indices.iter().fold(constant(0), |array, at| format!("(store {array} {at} 1)"));
        format!("(eval (= {array} {}))", constant(1))
    };
    let queries = [
        filled("Colour", &["red", "green", "blue"]),
        filled("Colour", &["red", "green"]),
        filled("(_ BitVec 1)", &["#b0", "#b1"]),
        filled("(_ BitVec 2)", &["#b00", "#b01", "#b11"]),
    ];
    let script = format!("{LISTS} (check-sat) {}", queries.concat());
    expect(&script, &["sat", "true", "false", "true", "false"]);
}

#[test]
fn a_value_of_any_depth_is_evaluated_and_printed() {
    let value = "(s ".repeat(30_000) + "z" + &")".repeat(30_000);
    let script = format!("(declare-datatype N (z (s (p N)))) (check-sat) (eval {value})");
    expect(&script, &["sat", &value]);
}

#[test]
fn both_readers_name_bound_variables_alike() {
    both_readers_build(
        "(declare-fun r (Int Int) Bool)
         (define-fun total ((x Int)) Bool (exists ((y Int)) (r x y)))
         (define-fun some () Bool (exists ((y Int)) (total y)))",
        &[
            "(forall ((x Int) (y Int)) (and (total y) some (exists ((x Int)) (not (r x y)))))",
            "(let ((inner (forall ((x Int)) (r x x)))) (exists ((y Int)) (and inner (r y y))))",
            "(forall ((x Int)) (and (! (r x x) :pattern ((forall ((z Int)) q))) (forall ((y Int)) (r x y))))",
        ],
    );
}

#[test]
fn quantifiers_over_finite_sorts_are_evaluated() {
    let script = "(declare-datatype Pair ((pair (first Bool) (second (_ BitVec 2))))) (check-sat)
        (eval (forall ((x (_ BitVec 2))) (exists ((p Pair)) (= (second p) (bvnot x)))))
        (eval (exists ((p Pair)) (forall ((x (_ BitVec 2))) (bvult x (second p)))))
        (eval (forall ((x Int)) (= x x)))";
    expect(script, &["sat", "true", "false", "error"]);
}

#[test]
fn a_pattern_follows_a_definition_and_an_instance_and_is_never_an_error() {
    // With the written patterns the first query has no instance to make, and the second has.
    let script = "(set-option :smt.mbqi false) (declare-fun r (Int Int) Bool) (declare-fun mark (Int Int) Bool)
        (declare-fun p (Int) Bool)
        (define-fun above ((k Int)) Bool (forall ((x Int)) (! (forall ((y Int)) (! (r (+ x k) y)
            :pattern ((mark (+ x k) y)) :pattern ((missing y)) :pattern ((! y :named p)) :pattern x
            :no-pattern (r 1) :weight heavy :qid 7)) :pattern ((p x)))))
        (assert (above 1)) (assert (and (p 2) (not (r 3 4)))) (check-sat)
        (assert (mark (+ 2 1) 4)) (check-sat)";
    expect(script, &["unknown", "unsat"]);
}

#[test]
fn functions_and_selectors_share_a_name_if_their_domains_differ() {
    let declarations =
        "(declare-fun f (Real) Int) (declare-fun f (Bool) Bool) (declare-fun f (Int Int) Int)
        (declare-datatype P ((p (f Int)))) (declare-datatype Q ((q (f P))))";
    for (commands, expected) in [
        ("(assert (distinct (f (f (q (p 1)))) 1)) (check-sat)", &["unsat"][..]),
        (
            "(assert (and (f true) (= (f 1 2) 3) (= (f 1.0) 4))) (check-sat) (eval (f 1))",
            &["sat", "4"],
        ),
        // An exact match comes before a coercion, for as long as it is in scope.
        (
            "(push) (declare-fun f (Int) Int) (assert (distinct (f 1) (f 1.0))) (check-sat) (pop)
             (assert (distinct (f 1) (f 1.0))) (check-sat)",
            &["sat", "unsat"],
        ),
        (
            "(push) (set-option :global-declarations true) (declare-fun f (Int) Int) (pop)
             (assert (distinct (f 1) (f 1.0))) (check-sat)",
            &["sat"],
        ),
        // A refused command takes its overloads with it.
        (
            "(declare-datatype R ((r (f Int) (f Bool)))) (declare-datatype R ((r (f Int))))
             (assert (distinct (f (r 1)) 1)) (check-sat)",
            &["error", "unsat"],
        ),
        ("(declare-fun f (Bool) Int) (declare-fun f (P) Int)", &["error"; 2]),
        (
            "(declare-const f Int) (define-fun f ((x Q) (y Q)) Int 0) (declare-fun p (Bool) P)",
            &["error"; 3],
        ),
        ("(check-sat) (eval (f 1 true)) (eval (let ((f 1)) (f true)))", &["sat", "error", "error"]),
    ] {
        expect(&format!("{declarations} {commands}"), expected);
    }
}

#[test]
fn a_constant_of_a_declared_sort_shares_a_name() {
    let declarations = "(declare-sort U) (declare-sort V) (declare-const u U) (declare-const v V)
        (declare-const e Int) (declare-const e U)";
    for (commands, expected) in [
        (
            "(declare-fun e () V) (assert (and (= (as e U) u) (= e 1) (distinct (as e V) v)))
             (check-sat) (eval (as e Int)) (eval (= (as e V) v))",
            &["sat", "1", "false"][..],
        ),
        ("(assert (distinct e (as e Int))) (check-sat)", &["unsat"]),
        ("(assert (let ((e u)) (distinct u (as e U)))) (check-sat)", &["unsat"]),
        ("(declare-const e U) (declare-const e Bool) (declare-const u U)", &["error"; 3]),
        (
            "(push) (declare-const e V) (assert (= (as e V) v)) (check-sat)
             (pop) (check-sat) (eval (as e V))",
            &["sat", "sat", "error"],
        ),
    ] {
        expect(&format!("{declarations} {commands}"), expected);
    }
}

#[test]
fn deep_quantifiers_and_matches_do_not_overflow_the_stack() {
    let nest = |open: &str, close: &str| open.repeat(20_000) + "true" + &close.repeat(20_000);
    for term in [nest("(forall ((x Int)) (or (> x 0) ", "))"), nest("(match u ((x ", ")))")] {
        let script =
            format!("(declare-datatype U (u)) (define-const deep Bool {term}) (check-sat)");
        assert_eq!(replies(&script), ["sat"]);
    }
}

#[test]
fn bad_words_datatypes_and_quantifiers_are_refused_with_their_cause() {
    let list = "(declare-datatype L (par (T) (nil (cons (head T) (tail (L T)))))) (declare-const l (L Int))";
    for (command, message) in [
        ("(declare-const w (_ BitVec 0))", "expected a width from 1 to 1000000, found `0`"),
        ("(eval (_ bv1 1000001))", "expected a width from 1 to 1000000, found `1000001`"),
        ("(eval #x)", "expected a term, found `#x`"),
        ("(eval #b12)", "expected a term, found `#b12`"),
        ("(eval (bvadd #b1 #b01))", "has sort (_ BitVec 2), not (_ BitVec 1)"),
        ("(eval (bvsle n n))", "argument 1 of `bvsle` has sort Int, not a bit-vector"),
        ("(eval ((_ extract 2 0) #b01))", "`extract` needs an index below the width, 2"),
        ("(eval ((_ extract 0 1) #b01))", "`extract` needs its higher index first"),
        ("(eval ((_ repeat 0) #b1))", "`repeat` would give a bit-vector of width 0"),
        ("(eval ((_ repeat 4294967295) #b11))", "`repeat` would give more than 1000000 bits"),
        ("(eval ((_ zero_extend 99999999999999999999) #b1))", "would give more than 1000000 bits"),
        ("(eval ((_ pble 1 2) p p))", "`pble` takes 1 argument, not 2"),
        ("(eval (iff p n))", "argument 2 of `iff` has sort Int, not Bool"),
        ("(declare-datatype S ((s (next S))))", "the datatype `S` has no ground value"),
        ("(declare-datatype S (z (s (all (L (Array Int S))))))", "an array are not supported"),
        (
            "(declare-datatype S (par (T) (z (s (next (S (L T)))))))",
            "larger arguments are not supported",
        ),
        ("(declare-datatypes ((S 1)) ((z)))", "`S` needs 1 parameters"),
        ("(declare-datatype S ((head (s Int))))", "`head` is already declared"),
        ("(eval nil)", "`nil` needs `as` to fix its sort"),
        ("(eval (as nil Int))", "`nil` is not a constructor of Int"),
        ("(eval (cons p l))", "argument 2 of `cons` has sort (L Int), not (L Bool)"),
        ("(eval (head n))", "argument 1 of `head` has sort Int, not (L T0)"),
        ("(eval (match l ((nil 0))))", "`match` has no case for `cons`"),
        ("(eval (match l ((x 0) (nil p))))", "the term has sort Bool, not Int"),
        (
            "(eval (match l (((cons x) 0) (nil 1))))",
            "expected a variable for each field, found `)`",
        ),
        ("(eval (match l (((cons x x) 0) (nil 1))))", "`x` is bound twice"),
        ("(eval (match n ((x x))))", "`match` needs a term of a datatype, not of Int"),
        ("(eval (forall () p))", "expected a variable and its sort, found `)`"),
        ("(eval (forall ((x Int) (x Int)) p))", "`x` is bound twice"),
        ("(eval (exists ((x Int)) x))", "the term has sort Int, not Bool"),
        ("(eval (forall ((x Bool)) (! x :named y)))", "a variable that is bound outside it"),
    ] {
        let found = refusal(&format!("{list} {command}"));
        assert!(found.ends_with(message), "{command}: {found}");
    }
}
