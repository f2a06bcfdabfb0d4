//! Long conversations free what their closed scopes made, and keep the meaning of all that is open.

use crate::support::{Scratch, run, sworn, sworn_check};

/// Enough rounds for several collections.
const ROUNDS: usize = 40;

/// Holds a term or a symbol in each way that outlasts a command.
const PRELUDE: &str = "
    (set-option :produce-assignments true) (set-option :produce-unsat-cores true)
    (push 1) (declare-const gone Int) (assert (> gone 0)) (check-sat) (pop 1)
    (declare-sort U 0) (declare-fun f (Int) Int) (declare-const x Int) (declare-const u U)
    (declare-fun f (U) Int)
    (declare-datatype Box ((box (content Int))))
    (define-fun twice ((n Int)) Int (* 2 n))
    (define-fun word () (_ BitVec 8) (bvadd #x0f #x01))
    (define-fun boxed () Box (box (twice x)))";

const FACTS: &str = "(assert (! (= x 21) :named fixed)) (assert (= (f x) (content boxed)))";

/// A true formula of thousands of terms that no other round has.
fn filler(round: usize) -> String {
    let number = |n| format!(" (- {})", round * 10_000 + n);
    format!("(< (+{}) x)", String::from_iter((0..1500).map(number)))
}

/// Runs the rounds, each of which is answered `sat`, and then asks about all that the prelude made.
fn converse(prelude: &str, round: impl Fn(usize) -> String, facts: &str) {
    let rounds = String::from_iter((0..ROUNDS).map(round));
    let script = format!(
        "{prelude} {rounds} {facts}
         (declare-const gone Bool) (assert (= gone (= u u))) (check-sat)
         (get-value ((f x) (twice 4) word gone)) (get-assignment)
         (assert (! (< (twice x) 42) :named low)) (check-sat) (get-unsat-core)"
    );
    let scratch = Scratch::new();
    let (problem, certificate) = (scratch.write("long.smt2", script), scratch.path("long.sworn"));
    let ran = run(sworn().arg(&problem).args(["--stats", "--proof"]).arg(&certificate), "");
    assert_eq!(ran.code, Some(0), "{ran:?}");
    let replies = Vec::from_iter(ran.stdout.split_whitespace()).join(" ");
    let values = "(((f x) 42) ((twice 4) 8) (word #b00010000) (gone true))";
    let expected =
        format!("{}{values} ((fixed true)) unsat (fixed low)", "sat ".repeat(ROUNDS + 2));
    assert_eq!(replies, expected);

    let collections = ran.stderr.lines().find_map(|line| line.strip_prefix("collections "));
    assert!(collections.is_some_and(|count| count.parse::<u32>().unwrap() >= 2), "{}", ran.stderr);
    let checked = run(sworn_check().arg(&problem).arg(&certificate), "");
    assert_eq!(checked.code, Some(0), "{checked:?}");
}

#[test]
fn popped_scopes_are_freed_with_their_declarations() {
    let round = |round| {
        format!(
            "(push 1) (declare-const y{round} Int) (declare-fun g{round} (U) Int)
             (assert (and {} (< (f y{round}) (f u) (g{round} u)))) (check-sat) (pop 1)",
            filler(round)
        )
    };
    converse(&format!("{PRELUDE} {FACTS}"), round, "");
}

#[test]
fn the_assumptions_of_past_queries_are_freed() {
    let round = |round| format!("(check-sat-assuming ({}))", filler(round));
    converse(&format!("{PRELUDE} {FACTS}"), round, "");
}

#[test]
fn assertions_that_were_reset_are_freed() {
    let prelude = PRELUDE.replace("(pop 1)", "(pop 1) (set-option :global-declarations true)");
    let round = |round| format!("(assert {}) (check-sat) (reset-assertions)", filler(round));
    converse(&prelude, round, FACTS);
}
