//! The replies to SMT-LIB commands.

use crate::problems::refutable;
use crate::support::{Scratch, replies, run, sworn, sworn_check};
use std::fmt::Write;

/// The replies, which must not depend on who evaluates, with each error cut to `error`.
#[track_caller]
pub fn expect(script: &str, expected: &[&str]) {
    let found = replies(script);
    assert_eq!(run(sworn().arg("--no-check"), script).lines(), found);
    let short = |line| if str::starts_with(line, "(error \"line ") { "error" } else { line };
    assert_eq!(found.iter().map(|line| short(line)).collect::<Vec<_>>(), expected, "{found:?}");
}

#[test]
fn echo_keeps_its_quotes() {
    expect(r#"(echo "a ""b"" ; c")"#, &[r#""a ""b"" ; c""#]);
}

#[test]
fn success_is_printed_for_every_silent_command() {
    let script = r#"(set-option :print-success true) (set-logic QF_ALIA*) (set-info :status sat)
        (set-option :diagnostic-output-channel "stdout") (set-option :random-seed 3)
        (set-option :smtlib2_compliant true) (set-option :pp.max_depth 9)
        (set-option :smt.core.minimize true) (declare-sort FArray 2) (push) (pop) (exit) (push)"#;
    expect(script, &["success"; 12]);
}

#[test]
fn options_are_reported_and_reset() {
    expect(
        "(set-option :random-seed 5) (get-option :random-seed) (set-option :produce-models true)
         (get-option :produce-models) (set-option :produce-models 1) (get-option :produce-models)
         (set-option :colour red) (get-option :colour) (reset) (get-option :random-seed)
         (get-option :produce-models) (get-option :regular-output-channel)",
        &["5", "true", "error", "true", "unsupported", "unsupported", "0", "false", "\"stdout\""],
    );
}

#[test]
fn info_is_reported() {
    expect(
        "(get-info :name) (push 3) (get-info :assertion-stack-levels) (get-info :error-behavior)
         (get-info :reason-unknown) (get-info :colour)",
        &[
            "(:name \"Sworn\")",
            "(:assertion-stack-levels 3)",
            "(:error-behavior continued-execution)",
            "error",
            "unsupported",
        ],
    );
}

#[test]
fn a_script_cannot_write_a_file() {
    let scratch = Scratch::new();
    let script = r#"(set-option :regular-output-channel "out") (echo "a")
        (set-option :diagnostic-output-channel "log")
        (set-option :regular-output-channel "stderr") (echo "b")
        (set-option :regular-output-channel "/dev/null") (echo "c")"#;
    let ran = run(sworn().current_dir(scratch.folder()), script);
    assert_eq!(ran.lines(), ["unsupported", "\"a\"", "unsupported"]);
    assert_eq!(ran.stderr, "\"b\"\n");
    assert_eq!(std::fs::read_dir(scratch.folder()).unwrap().count(), 0);
}

#[test]
fn a_push_of_several_scopes_is_popped_one_at_a_time() {
    expect(
        "(declare-const p Bool) (assert p) (push 3) (declare-const q Bool) (assert (not p))
         (check-sat) (pop 1) (check-sat) (declare-const q Int) (assert (not p)) (pop 3) (check-sat)
         (pop 0) (check-sat) (pop 2) (declare-const q Real) (check-sat) (pop 1)",
        &["unsat", "sat", "error", "unsat", "unsat", "sat", "error"],
    );
}

#[test]
fn global_declarations_last_until_reset() {
    expect(
        "(push) (declare-const local Int) (set-option :global-declarations true) (declare-sort S 0)
         (declare-const x S) (define-fun same ((y S)) Bool (= x y)) (pop) (reset-assertions)
         (declare-const local Bool) (assert (not (same x))) (check-sat)
         (reset) (declare-const y S) (declare-const x Int) (assert (= x 1)) (check-sat) (get-model)",
        &["unsat", "error", "sat", "(", "  (define-fun x () Int 1)", ")"],
    );
}

#[test]
fn sorts_take_parameters() {
    expect(
        "(declare-sort Pair 2) (define-sort Set (T) (Array T Bool))
         (define-sort Both (T) (Pair T (Set T))) (declare-const a (Both Int))
         (declare-const b (Pair Int (Array Int Bool))) (declare-const c (Both Real))
         (assert (= a b)) (check-sat) (get-value ((= a c))) (get-value ((= b a)))",
        &["sat", "error", "(((= b a) true))"],
    );
}

#[test]
fn the_names_of_other_theories_can_be_declared() {
    expect(
        "(push) (declare-sort Int 0) (declare-fun + (Int Int) Int) (declare-const a Int)
         (declare-const b Int) (assert (distinct (+ a b) (+ b a))) (check-sat) (pop)
         (declare-const a Int) (assert (distinct (+ a 1) (+ 1 a))) (check-sat)
         (declare-const and Bool) (declare-sort Bool 0) (declare-const true Bool)",
        &["sat", "unsat", "error", "error", "error"],
    );
}

#[test]
fn assertions_are_listed_on_one_line() {
    expect(
        "(get-assertions) (set-option :produce-assertions true) (declare-const |a ;b| Int)
         (assert (>   |a ;b| ; why\n 1) ) (push) (assert false) (get-assertions) (pop) (get-assertions)",
        &["error", "((> |a ;b| 1) false)", "((> |a ;b| 1))"],
    );
}

#[test]
fn the_assignment_lists_the_named_formulas_in_scope() {
    expect(
        "(declare-const n Int) (push) (assert (! (< n 0) :named gone)) (pop)
         (assert (or (! (> (! n :named number) 2) :named |is big|) (! (< n n) :named never)))
         (check-sat) (get-assignment)",
        &["sat", "((|is big| true) (never false))"],
    );
}

#[test]
fn values_are_given_for_every_operator() {
    for (term, value) in [
        ("(div n 2)", "(- 4)"),
        ("(mod n (- 2))", "1"),
        ("(rem n (- 2))", "(- 1)"),
        ("(* n n)", "49"),
        ("(abs n)", "7"),
        ("(/ n 21)", "(- (/ 1.0 3.0))"),
        ("(to_int (/ n 2))", "(- 4)"),
        ("(div n 0)", "0"),
        ("(is_int (to_real n))", "true"),
        ("((_ divisible 7) n)", "true"),
        ("(< n 0 0)", "false"),
        ("(=> true (> n 0) false)", "true"),
        ("(xor true true (distinct n 1 2))", "true"),
        ("(select (store ((as const (Array Int Real)) 1) n 0.5) (- 7))", "(/ 1.0 2.0)"),
        ("(= (store (store (all 1) true n) false n) (all n))", "true"),
        ("(= (store (all 1) true n) (all n))", "false"),
    ] {
        let script = format!(
            "(declare-const n Int) (assert (= n -7))
             (define-fun all ((v Int)) (Array Bool Int) ((as const (Array Bool Int)) v))
             (check-sat) (get-value ({term}))"
        );
        expect(&script, &["sat", &format!("(({term} {value}))")]);
    }
}

#[test]
fn a_printed_model_satisfies_the_assertions() {
    let declarations = "(declare-fun f (Int Bool) Real) (declare-const |m m| (Array Int Int))";
    let assertion = "(assert (and (< (f 1 true) (f 1 false) (f 2 true) (- 0.5))
        (< (select |m m| 1) (select |m m| 2) (select |m m| 3))))";
    let lines = replies(&format!("{declarations} {assertion} (check-sat) (get-model)"));
    assert_eq!([&lines[0], &lines[1], &lines[4]], ["sat", "(", ")"]);
    expect(&format!("{} {} {assertion} (check-sat)", lines[2], lines[3]), &["sat"]);
}

#[test]
fn elements_of_declared_sorts_are_bare_symbols() {
    let script = "(declare-sort Key 0) (declare-const k Key) (check-sat) (get-value (k))";
    expect(script, &["sat", "((k @Key_0))"]);
}

#[test]
fn an_answer_lasts_until_the_assertions_change() {
    expect(
        "(declare-const p Bool) (assert p) (get-model) (check-sat) (define-const q Bool (not p))
         (get-value (q)) (get-unsat-assumptions) (push) (get-value (p))
         (check-sat-assuming (q)) (get-value (p)) (get-unsat-assumptions)",
        &["error", "sat", "((q false))", "error", "error", "unsat", "error", "(q)"],
    );
}

#[test]
fn a_minimal_core_has_nothing_to_spare() {
    expect(
        "(set-option :produce-unsat-cores true) (set-option :minimal-unsat-cores true)
         (declare-const x Real) (declare-const p Bool) (declare-const q Bool)
         (assert (! p :named first)) (assert (! (=> p q) :named second))
         (assert (! (and q (< x 0)) :named |the rule|)) (assert (=> q (> x 1)))
         (check-sat-assuming (p (> x (- 5)))) (get-unsat-core) (get-unsat-assumptions)",
        &["unsat", "(|the rule|)", "()"],
    );
}

#[test]
fn a_refused_command_changes_nothing() {
    expect(
        "(declare-const x Int) (define-fun f ((x Bool)) Int (let ((y 1)) (+ (! y :named one) x)))
         (declare-const x Bool) (declare-const y Bool) (declare-const one Bool)
         (declare-const f Bool) (push 1 1) (pop) ) stray (check-sat-assuming (x)) (check-sat 1)
         (assert (and y one f (> x 0))) (check-sat)",
        &["error", "error", "error", "error", "error", "error", "error", "error", "sat"],
    );
}

#[test]
fn a_refused_assertion_taints_its_scope_in_a_conversation() {
    expect(
        "(declare-const x Int) (push) (assert (= (^ x x) 2)) (check-sat) (get-info :reason-unknown)
         (push) (check-sat) (assert (< x x)) (check-sat) (pop 2) (check-sat)",
        &[
            "error",
            "unknown",
            "(:reason-unknown \"an assertion in scope was refused\")",
            "unknown",
            "unsat",
            "sat",
        ],
    );
}

#[test]
fn a_refused_assertion_stops_a_file_and_a_failed_query_does_not() {
    let scratch = Scratch::new();
    let solve = |script| run(sworn().arg(scratch.write("p.smt2", script)), "");
    let stopped = solve("(check-sat)\n(assert p)\n(check-sat)");
    assert_eq!(stopped.lines(), ["sat", "(error \"line 2 column 9: unknown constant `p`\")"]);
    assert_eq!(stopped.code, Some(1));
    let went_on = solve("(assert false) (check-sat) (get-model) (set-option :a b) (check-sat)");
    assert_eq!((went_on.lines()[3], went_on.code), ("unsat", Some(0)));
}

#[test]
fn a_refused_query_has_an_answer_in_the_certificate() {
    let scratch = Scratch::new();
    let script = "(declare-const x Int) (check-sat-assuming (y)) (check-sat)
                  (check-sat-assuming ((! (> x 0) :named n) y)) (declare-const n Int) (check-sat)";
    let (problem, certificate) = (scratch.write("p.smt2", script), scratch.path("p.cert"));
    run(sworn().arg("--proof").arg(&certificate).arg(&problem), "");
    let checked = run(sworn_check().arg(&problem).arg(&certificate), "");
    assert_eq!(checked.lines(), ["unknown", "verified sat", "unknown", "verified sat"]);
}

#[test]
fn logging_does_not_change_the_search() {
    let scratch = Scratch::new();
    for script in refutable() {
        let script = script + "(get-info :all-statistics)";
        let unlogged = run(sworn().arg("--no-check"), &script);
        assert_eq!(unlogged.lines()[0], "unsat");
        assert!(statistic(unlogged.lines()[1], ":conflicts") > 10, "{unlogged:?}");
        assert_eq!(run(&mut sworn(), &script), unlogged);
        let logged =
            run(sworn().args(["--no-check", "--proof"]).arg(scratch.path("p.cert")), &script);
        assert_eq!(logged, unlogged);
    }
}

#[test]
fn a_script_after_reset_is_searched_as_if_it_were_alone() {
    let scripts = refutable();
    let conflicts = |script: String| {
        statistic(replies(&(script + "(get-info :all-statistics)")).last().unwrap(), ":conflicts")
    };
    let apart: u64 = scripts.iter().cloned().map(conflicts).sum();
    assert_eq!(conflicts(scripts.join("(reset)")), apart);
}

fn statistic(reply: &str, keyword: &str) -> u64 {
    let mut words = reply.trim_matches(['(', ')']).split(' ').skip_while(|&word| word != keyword);
    words.nth(1).unwrap_or_else(|| panic!("no {keyword} in {reply}")).parse().unwrap()
}

#[test]
fn the_last_of_ten_thousand_queries_cost_no_more_than_the_first() {
    let mut script = String::from("(declare-fun f (Real) Real) (declare-const x Real)\n");
    for round in 0..5000 {
        writeln!(
            script,
            "(push) (declare-const y Real) (declare-const p Bool)
             (assert (or (and p (< x {round} y)) (< (f x) (f y) {round}))) (check-sat)
             (assert (<= x y x)) (check-sat) (pop)"
        )
        .unwrap();
        if round % 500 == 499 {
            script += "(get-info :all-statistics)\n";
        }
    }
    let (statistics, answers): (Vec<_>, Vec<_>) =
        replies(&script).into_iter().partition(|line| line.starts_with('('));
    assert_eq!(answers, ["sat", "unsat"].repeat(5000));
    for keyword in statistics[0].split(['(', ' ']).filter(|word| word.starts_with(':')) {
        let [first, ninth, tenth] = [0, 8, 9].map(|part| statistic(&statistics[part], keyword));
        let last = tenth.saturating_sub(ninth);
        assert!(last <= 2 * first + 100, "{keyword}: {first} at the start, {last} at the end");
    }
}

#[test]
fn a_recursive_definition_counts_as_a_refused_assertion() {
    let script = "(push) (define-fun-rec w () Int (+ w 1)) (check-sat) (pop) (check-sat)";
    assert_eq!(replies(script)[1..], ["unknown", "sat"]);
}
