//! Variable elimination and vivification beside a theory, scopes and assumptions.

use crate::dimacs::hard_clauses;
use crate::support::{run, sworn};

const VARIABLES: i32 = 200;

/// Every tenth variable is an atom of difference logic.
fn literal(&number: &i32) -> String {
    let n = number.abs();
    let atom =
        if n % 10 == 0 { format!("(< x{n} x{})", n % VARIABLES + 10) } else { format!("p{n}") };
    if number < 0 { format!("(not {atom})") } else { atom }
}

fn assertions(clauses: &[Vec<i32>]) -> String {
    let words = |clause: &Vec<i32>| clause.iter().map(literal).collect::<Vec<_>>().join(" ");
    clauses.iter().map(|clause| format!("(assert (or {}))\n", words(clause))).collect()
}

/// A hard query, and then others that mention the gates that it may have eliminated.
fn script(seed: u64) -> String {
    let clauses = hard_clauses(seed, VARIABLES as u32);
    let (early, late) = clauses.split_at(clauses.len() - 60);
    let declare = |n| format!("(declare-const p{n} Bool) (declare-const x{n} Int)\n");
    let declarations: String = (1..4 * VARIABLES).map(declare).collect();
    let (early, late) = (assertions(early), assertions(late));
    format!(
        "{declarations} (push) {early} (check-sat)
         (check-sat-assuming (p201 (not p202) p203))
         (assert (= p204 (not p205))) (check-sat)
         (push) {late} (assert (not p206)) (check-sat) (pop) (check-sat)
         (pop) (assert (not p201)) (check-sat)"
    )
}

#[test]
fn eliminated_variables_come_back_when_they_are_mentioned() {
    let saw_a_full_case = (1..20).map(script).any(|script| {
        let ran = run(sworn().arg("--stats"), &script);
        assert!(
            ran.code == Some(0) && ran.lines().iter().all(|line| line.ends_with("sat")),
            "{ran:?}"
        );
        assert_eq!(run(sworn().args(["--stats", "--no-check"]), &script), ran);
        let did_without = |count| ran.stderr.contains(&format!("{count} 0\n"));
        ran.lines()[0] == "sat"
            && ran.lines().contains(&"unsat")
            && !["eliminated-variables", "restored-variables", "vivified-clauses"]
                .into_iter()
                .any(did_without)
    });
    assert!(saw_a_full_case);
}
