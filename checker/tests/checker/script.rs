//! The SMT-LIB reader: the term that each assertion is, and what is refused.

use crate::forge::{DECLARATIONS, DECLARED, Forge, after_declarations, evaluate};
use sworn_checker::{Event, Verdict, check};

/// Asserts that `written`, after `count` more `commands`, is the certificate's term `expected`.
#[track_caller]
fn reads_as(commands: &str, count: u32, written: &str, expected: &str) {
    println!("{written}");
    let mut forge = after_declarations("");
    forge.problem.extend(format!("{commands} (assert {written}) (check-sat)").bytes());
    let slot = forge.assume(DECLARED + count);
    forge.has_clause(slot, &[expected]);
}

#[test]
fn terms_keep_their_shape() {
    let terms = [
        "(and)",
        "(or p)",
        "(=> p q r)",
        "(= a b c)",
        "(< (- 3) (+ i) (* i j))",
        "(= (to_real x) (abs x))",
    ];
    terms.iter().for_each(|term| reads_as("", 0, term, term));
}

#[test]
fn the_steps_that_change_shape() {
    let table = [
        ("(xor p q r)", "(xor (xor p q) r)"),
        ("(= (div i j k) -3)", "(= (div (div i j) k) -3)"),
        ("(= (/ 1 i 2.50) -0.5)", "(= (/ (/ 1.0 (to_real i)) 5/2) -1/2)"),
        ("(< 1 x (- 2) i)", "(< 1.0 x (to_real (- 2)) (to_real i))"),
        (
            "(distinct (+ i x) (ite p 1 y) (ite p 1 2))",
            "(distinct (+ (to_real i) x) (ite p 1.0 y) (to_real (ite p 1 2)))",
        ),
        ("(= (is_int i) (> (to_int 1) 0))", "(= (is_int (to_real i)) (> (to_int 1.0) 0))"),
        ("(= (to_real 1) x)", "(= (to_real 1) x)"),
        ("((_ divisible 4) i)", "(divisible 4 i)"),
        ("(= (as a U) ((as f U) |b|))", "(= a (f b))"),
        ("(! p :weight 1 :pattern ((f a) \")\") :flag :named n)", "p"),
        ("(let () (! p))", "p"),
        ("(and (! (not p) :named n) n)", "(and (not p) (not p))"),
        ("(let ((p q) (q p)) (=> p q))", "(=> q p)"),
        ("(and (let ((p q)) (let ((p (not p)) (s p)) (or p s))) p)", "(and (or (not q) q) p)"),
        ("(let ((s (let ((s p)) s)) (true q) (-1 r)) (and s true -1))", "(and p q r)"),
        ("(let ((p q)) (and (let ((p r)) p) p))", "(and r q)"),
    ];
    table.iter().for_each(|(written, expected)| reads_as("", 0, written, expected));
}

#[test]
fn a_signature_or_an_array_sort_coerces() {
    let commands = "(declare-fun w (Int Real) Bool) (declare-const R (Array Real Int)) (declare-const S (Array Int Real))";
    reads_as(commands, 3, "(w 1 2)", "(#20 1 2.0)");
    reads_as(
        commands,
        3,
        "(= (select R 1) (select (store R 2 3) i))",
        "(= (select #21 1.0) (select (store #21 2.0 3) (to_real i)))",
    );
    reads_as(
        commands,
        3,
        "(= (store S 1 2) ((as const (Array Int Real)) 3))",
        "(= (store #22 1 2.0) (const (Array Int Real) 3.0))",
    );
}

#[test]
fn definitions_are_expanded() {
    let commands = "(define-fun less ((i Int) (j Int)) Bool (< i j k))
        (define-fun more ((i Int) (j Int)) Bool (and (less j i) (less i j) (less i 0)))
        (define-fun up ((n Int)) Real n) (define-fun half ((v Real)) Real (/ v 2))
        (define-const one Real 1) (define-fun fixed ((n Int)) Bool p) (define-fun bare () Bool q)";
    let table = [
        ("(less j i)", "(< j i k)"),
        (
            "(and (less 1 2) (more 1 2) (less 1 3))",
            "(and (< 1 2 k) (and (< 2 1 k) (< 1 2 k) (< 1 0 k)) (< 1 3 k))",
        ),
        ("(let ((k 5)) (less k k))", "(< 5 5 k)"),
        ("(= (up 1) (half 1) one)", "(= (to_real 1) (/ 1.0 2.0) 1.0)"),
        ("(and (fixed 1) bare)", "(and p q)"),
    ];
    table.iter().for_each(|(written, expected)| reads_as(commands, 7, written, expected));
}

#[test]
fn sorts_are_defined_with_parameters() {
    let commands = "(define-sort Map (K Int) (Array K Int)) (define-sort Flip (K V) (Map V K))
        (define-sort N () Int) (declare-const m (Flip U N))";
    reads_as(commands, 4, "(= m ((as const (Map Int U)) a))", "(= #23 (const (Array Int U) a))");
}

#[test]
fn a_declaration_hides_a_theory() {
    let commands = "(declare-sort Real) (declare-fun abs (Real) Bool) (declare-const -1 Real) (declare-fun const (Real) Bool)";
    reads_as(commands, 4, "(and (abs -1) ((as const Bool) -1))", "(and (#21 #22) (#23 #22))");
    assert_eq!(evaluate("(push) (declare-const abs Int) (pop)", "(abs -1)"), "1");
}

#[test]
fn refused_assertions() {
    let table = [
        ("the term is not Boolean", "i"),
        (
            "a symbol is not declared",
            "w; (w p); -x; -1x; (forall ((w Int)) v); (diff A B); ((_ unknown 1) #b1); ((as w U) a); (and (let ((w p)) w) w); |1|",
        ),
        (
            "malformed",
            "; p q; (); (1 p); #b2; 1.; 1.2.3; 1x; \"p\"; :p; let; (_ p 1); ((p) q); (let (p) p); (let ((w p q)) w); \
            (let ((w p)) w w); (let ((w p))); (let w p); (!); (! p q); (! p :named); (! p :named n m); (! p :key 1 2); ((_ divisible i) i); (as p)",
        ),
        (
            "wrong number or sorts",
            "(not p q); (xor p); (and p 1); (= a 1); (div x 1); (f 1); (P); (select i 1); (/ 1); ((as const Int) 1)",
        ),
        ("a function has no arguments", "P; and; (P f); less"),
        ("a constant is applied", "(p); (p q); (true); (let ((P p)) (P a))"),
        ("a name is bound twice", "(let ((w p) (w q)) w)"),
        ("already in use", "(! p :named q); (! p :named and); (and (! p :named n) (! q :named n))"),
        ("the sort that `as` gives", "(as p Int); (= a ((as f Int) a))"),
        ("needs a positive integer", "((_ divisible 0) i)"),
        ("a definition has the wrong number", "(less 1); (less 1 2 3)"),
        ("an argument of the wrong sort", "(less 1 x)"),
    ];
    for (reason, terms) in table {
        for term in terms.split(';') {
            println!("{term}");
            let less = "(define-fun less ((i Int) (j Int)) Bool true)";
            after_declarations(&format!("{less} (assert {term}) (check-sat)"))
                .sat("")
                .rejected(reason);
        }
    }
}

/// Whether `w` is a symbol or a sort after `commands`.
fn declares_w(commands: &str) -> bool {
    let script = format!("{DECLARATIONS} {commands} (declare-const v w) (define-const v Int 0) (define-const w Int 0)
        (reset-model) (check-sat) (get-value ((+ v w)))");
    let mut forge = Forge::new(&script);
    for _ in commands.matches("check-sat") {
        forge.unknown();
    }
    forge.sat("").values() != ["0"]
}

#[test]
fn a_refused_command_declares_nothing() {
    let refused = "(declare-const w W); (declare-const w Int 1); (declare-const w); (declare-fun w Int);
        (declare-fun w (Int) (Array Int)); (declare-const w (Int)); (declare-const w (U Int)); (declare-const w Array);
        (declare-sort w 0 0); (declare-sort w x); (declare-sort w 99999999999); (define-sort w () W); (define-sort w () Int Int);
        (define-sort S (T T) T) (declare-const w (S Int Int)); (define-sort S (T) (T Int)) (declare-const w (S Int));
        (define-sort S (T) T) (declare-const w S); (define-sort S (T) T) (declare-const w (S Int Int));
        (define-const w Int 0.5); (define-const w Int 1 1); (define-fun w () Int w); (define-fun w (n) Int 1);
        (define-fun w ((n Int) (n Int)) Int n); (define-fun w ((n Int Int)) Int n); (define-fun e ((n Int)) Int (! (- n) :named w));
        (define-fun e ((w Int)) Int (let ((w 1)) oops)); (define-const p Bool (! true :named w));
        (push) (assert (and (! p :named w) 1)) (pop 2) (declare-const e Int) (pop); (check-sat-assuming ((! p :named w) 1));
        (declare-sort Bool) (declare-const e Bool) (define-const w Bool (and e oops)); (push) (define-fun-rec w () Int 1) (pop)";
    for commands in refused.split(';') {
        assert!(!declares_w(commands), "{commands}");
    }
    let accepted = "(declare-const w Int); (declare-sort w); (define-sort w () U); (check-sat-assuming ((! p :named w)));
        (define-fun e ((n Int)) Int (+ n (! 1 :named w))); (declare-sort p) (declare-const w p)";
    for commands in accepted.split(';') {
        assert!(declares_w(commands), "{commands}");
    }
}

#[test]
fn core_names_and_names_in_scope_cannot_be_declared() {
    for name in ["true", "false", "not", "and", "or", "=>", "xor", "=", "distinct", "ite", "p", "f"]
    {
        let mut forge = after_declarations(&format!("(declare-const {name} Int) (check-sat)"));
        forge.term("#20");
        forge.rejected("no symbol is declared");
    }
    for name in ["Bool", "U"] {
        let mut forge = after_declarations(&format!("(declare-sort {name}) (check-sat)"));
        forge.sort("#20");
        forge.rejected("no sort is declared");
    }
}

#[test]
fn declarations_end_with_their_scope_unless_global() {
    let global = "(set-option :global-declarations true)";
    for declaration in ["(declare-const w Int)", "(declare-sort w)"] {
        let table = [
            ("D (push) (pop)", true),
            ("(push) D (pop)", false),
            ("(push 2) (pop) D (pop)", false),
            ("D (reset-assertions)", false),
            ("(push) (reset-assertions) D (pop)", true),
            ("G (push) D (pop) (reset-assertions)", true),
            ("G D (reset)", false),
            ("G (reset-assertions) (push) D (pop)", true),
            ("G (reset) (push) D (pop)", false),
            ("(push) D G (pop)", false),
        ];
        for (commands, is_left) in table {
            assert_eq!(
                declares_w(&commands.replace('D', declaration).replace('G', global)),
                is_left,
                "{commands}"
            );
        }
    }
}

#[test]
fn reset_stops_tracking() {
    let mut forge = Forge::new(
        "(set-option :produce-unsat-cores true) (reset) (assert (! true :named n)) (check-sat)",
    );
    forge.assume(2);
    forge.accepted();
}

#[test]
fn every_top_level_item_has_a_position() {
    let table = [
        ("", 0),
        (") x 1 () ((check-sat)) (1 (check-sat))", 6),
        ("\"a\"\"(b\" \"\" |)(|x", 4),
        ("(echo \"a\"\") ; (\") (set-info :source |a ) \" ;|)", 2),
        ("; (assert\n;x\r(reset);)\r\n", 1),
        ("(assert (not (not w)) (check-sat)) x\"y\"z;\n", 4),
    ];
    for (before, position) in table {
        let mut events = Forge::raw(format!("{before}(check-sat)"), &[]).events();
        events.retain(|event| !matches!(event, Event::Refused { .. }));
        assert!(
            matches!(events[..], [Event::Verdict { position: found, .. }] if found == position),
            "{before}"
        );
    }
}

#[test]
fn a_list_left_open_swallows_the_rest() {
    for script in [
        "(assert (not p) (check-sat)",
        "(echo \"a) (check-sat)",
        "(declare-const |a Int) (check-sat)",
        "(assert (! true :a (",
    ] {
        assert_eq!(Forge::raw(script, &[]).accepted(), []);
    }
    Forge::raw("(check-sat", &[0]).sat("").rejected("a refused query");
}

#[test]
fn the_report_lists_each_refused_command() {
    let script = "(pop) (assert w) (check-sat 1) (get-value ()) (get-assignment 1) (push) stray
        (define-funs-rec () ()) (declare-const w Bool) (declare-const w Bool) (unclosed";
    let report = check(script.as_bytes(), &Forge::new("").finished()[..]).unwrap();
    assert_eq!(
        (report.verdicts, report.refused),
        (vec![Verdict::Unknown], vec![0, 1, 2, 3, 4, 6, 7, 9, 10])
    );
}

#[test]
fn a_script_with_no_query_has_no_verdict() {
    assert_eq!(Forge::new("(assert false)").accepted(), []);
}
