//! Problems that take real search, for tests about something else.

use std::fmt::Write;

fn pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count).flat_map(|second| (0..second).map(move |first| (first, second)))
}

/// Assertions that put one more pigeon than there are holes in a hole each. With 13 holes, no
/// resolution proof is short enough to be found.
pub fn pigeons(holes: usize) -> String {
    let mut script = String::new();
    for pigeon in 0..=holes {
        let places: Vec<_> = (0..holes).map(|hole| format!("p{pigeon}h{hole}")).collect();
        places.iter().for_each(|place| writeln!(script, "(declare-const {place} Bool)").unwrap());
        writeln!(script, "(assert (or {}))", places.join(" ")).unwrap();
    }
    for hole in 0..holes {
        for (a, b) in pairs(holes + 1) {
            writeln!(script, "(assert (not (and p{a}h{hole} p{b}h{hole})))").unwrap();
        }
    }
    script
}

/// Assertions that fit jobs of length 2 into too little time on one machine. `start` is the term
/// for a job's start, with `#` for its number.
pub fn crowded_schedule(jobs: usize, start: &str) -> String {
    let start = |job: usize| start.replace('#', &job.to_string());
    let mut script = String::from(
        "(declare-sort Job 0) (declare-fun at (Job) Real) (declare-const times (Array Job Int))\n",
    );
    for job in 0..jobs {
        for (name, sort) in [("j", "Job"), ("r", "Real"), ("s", "Real"), ("n", "Int")] {
            write!(script, "(declare-const {name}{job} {sort}) ").unwrap();
        }
        writeln!(script, "(assert (<= 0 {} {}))", start(job), 2 * jobs - 3).unwrap();
    }
    for (a, b) in pairs(jobs).map(|(a, b)| (start(a), start(b))) {
        writeln!(script, "(assert (or (<= (+ {a} 2) {b}) (<= (+ {b} 2) {a})))").unwrap();
    }
    script
}

/// Unsatisfiable scripts that between them use each theory.
pub fn refutable() -> Vec<String> {
    let starts = ["r#", "n#", "(+ r# (* 2 s#))", "(at j#)", "(select times j#)", "(div n# 3)"];
    let assertions = starts.map(|start| crowded_schedule(5, start)).into_iter().chain([pigeons(5)]);
    assertions.map(|assertions| assertions + "(check-sat)\n").collect()
}
