//! `--jobs`: one query on several threads, with one certificate.

use crate::problems::{pigeons, refutable};
use crate::support::{Ran, Scratch, run, sworn, sworn_check};
use std::time::Duration;
use sworn::{Answer, Config, Reason, Solver};

/// Starts the helpers at once and splits cubes early, so that small problems do what large ones do.
const EAGER: [&str; 2] = ["--technique", "patience=off"];

/// Solves a file, and has `sworn-check` verify the stored certificate too.
fn certified(problem: &str, jobs: &str, flags: &[&str]) -> Ran {
    let scratch = Scratch::new();
    let (file, proof) = (scratch.write("problem", problem), scratch.path("proof"));
    let mut command = sworn();
    command.arg(&file).args(["--stats", "--jobs", jobs]).args(flags).arg("--proof").arg(&proof);
    let ran = run(&mut command, "");
    let checked = run(sworn_check().arg(&file).arg(&proof), "");
    assert_eq!(checked.code, Some(0), "{}{}{}", ran.stdout, ran.stderr, checked.stderr);
    ran
}

fn count(ran: &Ran, name: &str) -> u64 {
    let value = |line: &str| line.strip_prefix(name)?.trim().parse().ok();
    ran.stderr.lines().find_map(value).unwrap_or(0)
}

/// Variable `pigeon * holes + hole + 1` seats a pigeon.
fn pigeon_clauses(pigeons: i32, holes: i32) -> Vec<Vec<i32>> {
    let seat = |pigeon, hole| pigeon * holes + hole + 1;
    let mut clauses: Vec<Vec<i32>> =
        (0..pigeons).map(|pigeon| (0..holes).map(|hole| seat(pigeon, hole)).collect()).collect();
    for (one, other) in (0..pigeons).flat_map(|one| (0..one).map(move |other| (one, other))) {
        clauses.extend((0..holes).map(|hole| vec![-seat(one, hole), -seat(other, hole)]));
    }
    clauses
}

fn dimacs(pigeons: i32, holes: i32) -> String {
    let clauses = pigeon_clauses(pigeons, holes);
    let line = |clause: &Vec<i32>| clause.iter().map(|n| format!("{n} ")).collect::<String>();
    let lines: String = clauses.iter().map(|clause| line(clause) + "0\n").collect();
    format!("p cnf {} {}\n{lines}", pigeons * holes, clauses.len())
}

#[test]
fn each_theory_is_refuted_in_one_certificate() {
    for (problem, jobs) in refutable().iter().zip(["2", "5", "3"].iter().cycle()) {
        assert_eq!(certified(problem, jobs, &EAGER).lines(), ["unsat"]);
    }
}

#[test]
fn cubes_are_split_and_refuted_and_clauses_are_shared() {
    let ran = certified(&dimacs(7, 6), "6", &EAGER);
    assert_eq!((ran.code, count(&ran, "helpers")), (Some(20), 5));
    for name in ["cubes", "refuted-tasks", "shared-clauses"] {
        assert!(count(&ran, name) > 0, "{name}: {}", ran.stderr);
    }
    assert_eq!(certified(&dimacs(9, 9), "3", &EAGER).code, Some(10));
}

#[test]
fn a_dimacs_refutation_still_becomes_lrat() {
    let scratch = Scratch::new();
    let lrat = scratch.path("lrat");
    certified(&dimacs(7, 6), "4", &[EAGER[0], EAGER[1], "--lrat", lrat.to_str().unwrap()]);
    let text = std::fs::read_to_string(lrat).unwrap();
    assert!(text.lines().any(|line| line.split(' ').nth(1) == Some("0")), "no empty clause");
}

/// Mycielski's graph of 23 vertices needs five colours, which are interchangeable.
#[test]
fn workers_follow_one_breaking_of_a_symmetry() {
    let (mut size, mut edges) = (2, vec![(0, 1)]);
    for _ in 0..3 {
        let copies = edges.iter().flat_map(|&(a, b)| [(a, size + b), (b, size + a)]);
        let added: Vec<_> = copies.chain((size..2 * size).map(|copy| (copy, 2 * size))).collect();
        (size, edges) = (2 * size + 1, [edges, added].concat());
    }
    let mut script = String::from("(declare-sort Colour 0)");
    script.extend((0..4).map(|colour| format!("(declare-const c{colour} Colour)")));
    script += "(assert (distinct c0 c1 c2 c3))";
    for vertex in 0..size {
        let choices: String = (0..4).map(|colour| format!("(= v{vertex} c{colour})")).collect();
        script += &format!("(declare-const v{vertex} Colour) (assert (or {choices}))");
    }
    script.extend(edges.iter().map(|(a, b)| format!("(assert (not (= v{a} v{b})))")));
    let flags = [EAGER[0], EAGER[1], "--technique", "try_unbroken=off"];
    let ran = certified(&(script + "(check-sat)"), "4", &flags);
    assert_eq!((ran.lines(), count(&ran, "helpers")), (vec!["unsat"], 3));
    assert!(count(&ran, "symmetry-steps") > 0);
}

/// The pigeons have too few holes unless `spare` lets the last one stay out.
fn pigeons_with_spare(holes: usize) -> String {
    let last = format!("(or p{holes}h0");
    let script = pigeons(holes).replace(&last, &format!("(or spare p{holes}h0"));
    "(declare-const spare Bool) (declare-const idle Bool)".to_owned() + &script
}

#[test]
fn scopes_assumptions_cores_and_models_work_as_with_one_job() {
    for minimal in [false, true] {
        let script = format!(
            "(set-option :produce-unsat-cores true) (set-option :minimal-unsat-cores {minimal})
            {} (check-sat-assuming (idle (not spare))) (get-unsat-assumptions)
            (push 1) (assert (! (not idle) :named other)) (assert (! (not spare) :named full))
            (check-sat) (get-unsat-core) (pop 1) (check-sat) (get-value (spare))
            (assert (not spare)) (check-sat)",
            pigeons_with_spare(5)
        );
        let replies =
            ["unsat", "((not spare))", "unsat", "(full)", "sat", "((spare true))", "unsat"];
        assert_eq!(certified(&script, "5", &EAGER).lines(), replies);
    }
}

#[test]
fn a_query_without_search_starts_no_helper() {
    let ran =
        certified("(declare-const p Bool) (assert p) (check-sat-assuming ((not p)))", "8", &[]);
    assert!(ran.lines() == ["unsat"] && !ran.stderr.contains("helpers"));
}

#[test]
fn a_time_limit_stops_every_worker_and_the_script_goes_on() {
    let script = pigeons(13) + "(check-sat) (get-info :reason-unknown) (assert false) (check-sat)";
    let ran = run(sworn().args(["--jobs", "4", "--timeout", "0.3"]).args(EAGER), script);
    assert_eq!(ran.lines(), ["unknown", "(:reason-unknown timeout)", "unsat"]);
}

#[test]
fn an_interrupter_stops_every_worker_of_the_api() {
    let mut config = Config::default();
    config.jobs = 3;
    let mut solver = Solver::with_config(&config).unwrap();
    pigeons(13).lines().for_each(|command| _ = solver.command(command).unwrap());
    // The helpers start once the search has had its time alone, however slow the machine is.
    for milliseconds in (1..).map(|round| 300 * round) {
        let interrupter = solver.interrupter();
        std::thread::spawn(move || {
            std::thread::sleep(Duration::from_millis(milliseconds));
            interrupter.interrupt();
        });
        assert!(matches!(solver.check().unwrap(), Answer::Unknown(Reason::Interrupted)));
        if solver.command("(get-info :all-statistics)").unwrap().contains(":helpers 2") {
            break;
        }
        assert!(milliseconds < 3000, "no helper has started");
    }
    solver.assert(false).unwrap();
    assert!(matches!(solver.check().unwrap(), Answer::Unsat(_)));
}
