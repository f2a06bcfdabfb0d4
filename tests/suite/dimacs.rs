//! DIMACS files: replies, models, certificates and LRAT proofs.

use crate::support::{Ran, Scratch, run, sworn, sworn_check};
use quickcheck::{Arbitrary, Gen};
use std::collections::{HashMap, HashSet};
use std::fs;

type Clauses = Vec<Vec<i32>>;

fn text(clauses: &Clauses) -> String {
    let variables = clauses.iter().flatten().map(|literal| literal.abs()).max().unwrap_or(0);
    let line =
        |clause: &Vec<i32>| clause.iter().map(|n| format!("{n} ")).collect::<String>() + "0\n";
    format!("p cnf {variables} {}\n", clauses.len()) + &clauses.iter().map(line).collect::<String>()
}

fn random_clause(g: &mut Gen, variables: u32, length: u32) -> Vec<i32> {
    let variables: Vec<i32> = (1..=variables as i32).flat_map(|n| [n, -n]).collect();
    (0..length).map(|_| *g.choose(&variables).unwrap()).collect()
}

/// Random 3-SAT near the threshold. Half of the clauses go through a gate that can be eliminated.
pub fn hard_clauses(seed: u64, variables: u32) -> Clauses {
    let g = &mut Gen::from_size_and_seed(100, seed);
    let mut clauses = Clauses::new();
    for gate in (variables as i32 + 1..).take(variables as usize * 215 / 100) {
        let [a, b, c] = random_clause(g, variables, 3)[..] else { unreachable!() };
        clauses.extend([vec![gate, c], vec![-gate, a, b], vec![gate, -a], vec![gate, -b]]);
        clauses.push(random_clause(g, variables, 3));
    }
    clauses
}

/// Accepts only proofs in which ids grow, each hint is unit but the last, which is false, and the
/// last line adds the empty clause. A repeated literal counts twice.
fn check_lrat(clauses: &Clauses, proof: &str) -> Result<(), &'static str> {
    let mut known: HashMap<i32, Vec<i32>> = (1..).zip(clauses.iter().cloned()).collect();
    let (mut last_id, mut refuted) = (clauses.len() as i32, false);
    for line in proof.lines() {
        let numbers: Vec<i32> =
            line.split(' ').filter(|&word| word != "d").map(|word| word.parse().unwrap()).collect();
        let lists: Vec<&[i32]> = numbers[1..].split(|&number| number == 0).collect();
        match lists[..] {
            [ids, []] if line.contains('d') => {
                ids.iter().try_for_each(|id| known.remove(id).map(drop)).ok_or("no such clause")?;
                refuted = false;
            }
            [clause, hints, []] if numbers[0] > last_id => {
                let mut falsified: HashSet<i32> = clause.iter().copied().collect();
                for (index, hint) in hints.iter().enumerate() {
                    let literals = known.get(hint).ok_or("no such clause")?;
                    let open: Vec<_> =
                        literals.iter().filter(|literal| !falsified.contains(literal)).collect();
                    match (&open[..], index + 1 == hints.len()) {
                        ([], true) => {}
                        ([unit], false) if falsified.insert(-**unit) => {}
                        _ => return Err("a hint does not fit"),
                    }
                }
                hints.first().ok_or("no hints")?;
                (last_id, refuted) = (numbers[0], clause.is_empty());
                known.insert(last_id, clause.to_vec());
            }
            _ => return Err("a malformed line"),
        }
    }
    if refuted { Ok(()) } else { Err("no empty clause") }
}

/// Solves with `flags`, and confirms the model or the LRAT proof, which is also returned.
fn solve_and_confirm(clauses: &Clauses, flags: &[&str]) -> (Ran, Option<String>) {
    let scratch = Scratch::new();
    let ran = run(sworn().args(flags).arg("--lrat").arg(scratch.path("lrat")), text(clauses));
    let proof = fs::read_to_string(scratch.path("lrat")).ok();
    if let Some(proof) = &proof {
        assert_eq!((ran.code, &*ran.stdout), (Some(20), "s UNSATISFIABLE\n"));
        assert_eq!(check_lrat(clauses, proof), Ok(()), "{}", text(clauses));
        ordeal_lrat::check(clauses, proof).unwrap();
    } else {
        assert_eq!((ran.code, ran.lines().first()), (Some(10), Some(&"s SATISFIABLE")), "{ran:?}");
        let lines = ran.stdout.lines().skip(1).map(|line| line.strip_prefix("v ").unwrap());
        let model: HashSet<i32> =
            lines.flat_map(|line| line.split(' ')).map(|word| word.parse().unwrap()).collect();
        assert!(model.iter().all(|&literal| literal == 0 || !model.contains(&-literal)));
        assert!(clauses.iter().all(|clause| clause.iter().any(|literal| model.contains(literal))));
    }
    (ran, proof)
}

#[test]
fn a_model_lists_every_stated_variable_on_short_lines() {
    let ran = run(&mut sworn(), "c two units\np cnf 4 2\n1 0 -2\n0\n");
    assert_eq!((ran.code, ran.lines()), (Some(10), vec!["s SATISFIABLE", "v 1 -2 -3 -4 0"]));
    assert_eq!(run(&mut sworn(), "p cnf 0 0").lines(), ["s SATISFIABLE", "v 0"]);
    let ran = run(&mut sworn(), "p cnf 500 1\n7 0");
    assert!(ran.lines().iter().all(|line| line.len() < 80));
    assert_eq!(
        ran.stdout.split_whitespace().filter(|word| word.parse::<i32>().is_ok()).count(),
        501
    );
}

#[test]
fn satlib_trailers_and_a_missing_last_zero_are_read() {
    for (file, code) in [("p cnf 1 1\n1 0\n%\n0\n", 10), ("p cnf 1 2\r\n1 0\r\nc 0\r\n-1", 20)] {
        assert_eq!(run(&mut sworn(), file).code, Some(code), "{file}");
    }
}

#[test]
fn a_wrong_count_of_clauses_gets_a_warning() {
    let short = run(&mut sworn(), "p cnf 1 2\n1 0");
    let warning = "c warning: the header states 2 clauses, but the file has 1";
    assert_eq!(short.lines(), [warning, "s SATISFIABLE", "v 1 0"]);
    let long = run(&mut sworn(), "p cnf 1 1\n1 0\n-1 0\n");
    let warning = "c warning: the header states 1 clauses, but the file has 2";
    assert_eq!(long.lines(), [warning, "s UNSATISFIABLE"]);
}

#[test]
fn a_lone_zero_after_the_stated_clauses_is_a_trailer() {
    assert_eq!(run(&mut sworn(), "p cnf 1 1\n1 0\n0\n").lines(), ["s SATISFIABLE", "v 1 0"]);
    for file in ["p cnf 1 2\n1 0\n0\n", "p cnf 1 1\n0\n1 0\n", "p cnf 1 1\n1 0\n0\n0\n"] {
        assert_eq!(run(&mut sworn(), file).code, Some(20), "{file}");
    }
}

#[test]
fn bad_files_are_refused_with_a_location() {
    for (file, message) in [
        ("c only\n1 0", "line 2 column 1: expected the header"),
        ("p cnf x 1", "line 1 column 7: expected the number of variables"),
        ("p cnf 1\n1\n1 0", "line 2 column 1: expected the number of clauses"),
        ("p cnf 99999999999 1", "line 1 column 7: more than"),
        ("p cnf 2 1\n1 -3 0", "line 2 column 3: the header states only 2 variables"),
        ("p cnf 2 1\n1 - 0", "line 2 column 3: expected a literal"),
    ] {
        let ran = run(&mut sworn(), file);
        assert!(
            ran.code == Some(1) && ran.stdout.is_empty() && ran.stderr.contains(message),
            "{ran:?}"
        );
    }
}

#[test]
fn small_files_with_repeats_units_and_tautologies_get_models_or_lrat_proofs() {
    let g = &mut Gen::from_size_and_seed(100, 1);
    let mut refuted = 0;
    for _ in 0..120 {
        let clause = |_| {
            let length = if u8::arbitrary(g) == 0 {
                0
            } else {
                *g.choose(&[1, 2, 2, 2, 3, 3, 3, 3, 3, 3, 4, 4]).unwrap()
            };
            random_clause(g, 8, length)
        };
        refuted += solve_and_confirm(&(0..18).map(clause).collect(), &[]).1.iter().count();
    }
    assert!((20..100).contains(&refuted), "{refuted}");
    assert_eq!(solve_and_confirm(&vec![vec![1], vec![]], &[]).1.unwrap(), "3 0 2 0\n");
}

#[test]
fn inprocessing_is_certified_and_logging_does_not_change_the_search() {
    let (mut extended_a_model, mut proved_with_all) = (false, false);
    let saw_both = (1..20).any(|seed| {
        let clauses = hard_clauses(seed, 200);
        let (ran, proof) = solve_and_confirm(&clauses, &["--stats"]);
        assert_eq!(run(sworn().args(["--stats", "--no-check"]), text(&clauses)), ran);
        let used =
            ["eliminated-variables ", "subsumed-clauses ", "vivified-clauses "].map(|name| {
                ran.stderr.lines().find_map(|line| line.strip_prefix(name)).unwrap() != "0"
            });
        extended_a_model |= proof.is_none() && used[0];
        proved_with_all |= proof.is_some_and(|proof| proof.contains(" d ")) && used == [true; 3];
        extended_a_model && proved_with_all
    });
    assert!(saw_both);
}

#[test]
fn the_strict_lrat_checker_rejects_flawed_proofs() {
    let clauses = vec![vec![1, 2], vec![-1], vec![-2]];
    assert_eq!(check_lrat(&clauses, "4 0 2 3 1 0"), Ok(()));
    for proof in [
        "4 0 1 0",
        "4 0 2 3 0",
        "4 0 2 2 3 1 0",
        "3 0 2 3 1 0",
        "3 d 1 0\n4 0 2 3 1 0",
        "4 2 0 2 1 0",
        "4 0 0",
    ] {
        assert!(check_lrat(&clauses, proof).is_err(), "{proof}");
    }
}

#[test]
fn a_stored_certificate_holds_for_its_own_file_only() {
    let scratch = Scratch::new();
    let unsat = scratch.write("unsat.cnf", "p cnf 2 3\n1 2 0\n-1 0\n-2 0\n");
    let sat = scratch.write("sat.cnf", "p cnf 2 3\n1 2 0\n-1 0\n2 0\n");
    for (own, other, verdict) in
        [(&unsat, &sat, "verified unsat\n"), (&sat, &unsat, "verified sat\n")]
    {
        run(sworn().arg("--proof").arg(scratch.path("cert")).arg(own), "");
        assert_eq!(run(sworn_check().arg(own).arg(scratch.path("cert")), "").stdout, verdict);
        assert_eq!(run(sworn_check().arg(other).arg(scratch.path("cert")), "").code, Some(1));
    }
}

#[test]
fn lrat_is_written_only_for_a_refuted_dimacs_file() {
    let scratch = Scratch::new();
    let old = scratch.write("lrat", "old");
    let ran =
        run(sworn().args(["--timeout", "0.01", "--lrat"]).arg(&old), text(&hard_clauses(1, 900)));
    assert_eq!((ran.code, ran.lines()), (Some(0), vec!["s UNKNOWN"]));
    let ran = run(sworn().arg("--lrat").arg(&old), "(assert false)(check-sat)");
    assert!(ran.code == Some(1) && ran.stderr.contains("needs a DIMACS file"), "{ran:?}");
    assert_eq!(run(sworn().arg("--lrat").arg(&old).arg(&old), "").code, Some(2));
    assert_eq!(fs::read_to_string(old).unwrap(), "old");
    assert!(solve_and_confirm(&vec![vec![1], vec![-1]], &["--no-check"]).1.is_some());
}
