//! The race, with shell commands for solvers, and the report, on made-up times.

use std::fs;
use std::path::Path;
use std::process::Command;

/// The exit code and standard output of `sworn-bench`, run in `folder`.
fn bench(folder: &Path, arguments: &[&str]) -> (i32, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_sworn-bench"));
    let output = command.current_dir(folder).args(arguments).output().unwrap();
    (output.status.code().unwrap(), String::from_utf8(output.stdout).unwrap())
}

#[track_caller]
fn assert_holds(report: &str, line: &str) {
    assert!(report.contains(line), "no {line} in\n{report}");
}

#[test]
fn a_race_judges_answers_and_resumes() {
    let scratch = tempfile::tempdir().unwrap();
    let folder = scratch.path();
    fs::create_dir(folder.join("set")).unwrap();
    for status in ["sat", "unsat"] {
        let script = format!("; (check-sat)\n(set-info :status {status})(check-sat)");
        fs::write(folder.join(format!("set/{status}.smt2")), script).unwrap();
    }
    let race =
        ["race", "set", "--out", "out", "--solver", "yes=/bin/sh -c 'echo >> runs; echo sat'"];
    let (code, report) = bench(folder, &race);
    assert_eq!(code, 1);
    assert_holds(&report, "| set | yes | 2 | 1 | 1 |");
    assert_holds(&report, "| set/unsat.smt2 | yes | wrong |");
    assert_holds(&fs::read_to_string(folder.join("out/cactus.svg")).unwrap(), "yes (1)");

    let results = fs::read(folder.join("out/results.tsv")).unwrap();
    fs::write(folder.join("out/results.tsv"), &results[..results.len() - 2]).unwrap();
    assert_holds(&bench(folder, &race).1, "| set | yes | 2 | 1 | 1 |");
    assert_eq!(fs::read(folder.join("runs")).unwrap().len(), 3, "only the cut row is run again");
}

#[test]
fn an_index_is_filtered_and_a_slow_solver_is_stopped() {
    let scratch = tempfile::tempdir().unwrap();
    let index =
        "file\tgroup\texpect\tpeer\na\tg\tsat\t0.5\nb\tg\tsat\t-\nc\th\tsat\t0.5\nd\tg\tsat\t2\n";
    fs::write(scratch.path().join("index.tsv"), index).unwrap();
    fs::write(scratch.path().join("a"), "").unwrap();
    let filters = ["race", "index.tsv", "--group", "g", "--under", "peer=1", "--limit", "0.1"];
    let solver = ["--solver", "slow=/bin/sh -c 'sleep 600; echo sat'"];
    let (code, report) = bench(scratch.path(), &[&filters[..], &solver].concat());
    assert_eq!(code, 0);
    assert_holds(&report, "| g | slow | 1 | 0 | 0 |");
}

#[test]
fn figures_follow_their_definitions() {
    let scratch = tempfile::tempdir().unwrap();
    let rows = "\
        a g ours race x 10 solved 0.98 1 90000 0 0 0 unsat
        a g ours unchecked x 10 solved 0.98 1 1 0 0 0 unsat
        a g ours logged x 10 solved 1.08 1 1 3145728 2097152 1048576 unsat
        a g ours check x 10 solved 0.245 1 1 0 0 0 unsat
        a g yices race x 10 solved 0.23 1 30000 0 0 0 unsat
        b g ours race x 10 solved 0.2928125 1 1 0 0 0 sat
        b g yices race x 10 timeout 10 1 1 0 0 0 \n";
    let rows: String = rows.lines().map(|row| row.trim_start().replace(' ', "\t") + "\n").collect();
    fs::write(scratch.path().join("results.tsv"), rows).unwrap();
    let (code, report) = bench(scratch.path(), &["report", "."]);
    assert_eq!(code, 0);
    // The ratios are 4 and 1/64.
    assert_holds(&report, "| g | ours | 2 | 2 | 0 | 0.25 | 1.00 |");
    assert_holds(&report, "| g | yices | 2 | 1 | 0 | 1.00 | 0.25 |");
    assert_holds(&report, "| g | 1 | 3.00 | 3.00 |");
    assert_holds(
        &report,
        "| g | 1 of 1 | 1.10 | 1.10 | 0.24 | 1 | 0.25 | 0.25 | 3.00 | 2.00 | 3.00 |",
    );
}

#[test]
fn a_diamond_is_two_paths_closed_into_a_cycle() {
    let (_, script) = bench(Path::new("."), &["diamonds", "1"]);
    let assertions: Vec<_> =
        script.lines().filter_map(|line| line.strip_prefix("(assert ")).collect();
    assert_eq!(assertions, ["(< a0 b0))", "(< a0 c0))", "(or (< b0 a1) (< c0 a1)))", "(< a1 a0))"]);
}
