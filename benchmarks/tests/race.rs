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
    write_results(&scratch.path().join("results.tsv"), rows);
    let (code, report) = bench(scratch.path(), &["report", "."]);
    assert_eq!(code, 0);
    // The ratios are 4 and 1/64.
    assert_holds(&report, "| g | ours | 2 | 2 | 0 | 0.25 | 1.00 |");
    assert_holds(&report, "| g | yices | 2 | 1 | 0 | 1.00 | 0.25 |");
    assert_holds(&report, "| g | yices | 1 | 3.00 | 3.00 | 1 |");
    assert_holds(
        &report,
        "| g | 1 of 1 | 1.10 | 1.10 | 0.24 | 1 | 0.25 | 0.25 | 3.00 | 2.00 | 3.00 |",
    );
}

fn write_results(path: &Path, rows: &str) {
    let rows: String = rows.lines().map(|row| row.trim_start().replace(' ', "\t") + "\n").collect();
    fs::write(path, rows).unwrap();
}

#[test]
fn the_rival_is_the_fastest_peer_on_each_file() {
    let scratch = tempfile::tempdir().unwrap();
    let rows = "\
        a g ours race x 10 solved 0.98 1 1 0 0 0 sat
        a g one race x 10 solved 0.08 1 1 0 0 0 sat
        a g two race x 10 solved 0.48 1 1 0 0 0 sat
        b g ours race x 10 solved 0.08 1 1 0 0 0 sat
        b g one race x 10 error 0.01 1 1 0 0 0 -
        b g two race x 10 solved 3.98 1 1 0 0 0 sat
        c h ours race x 10 timeout 10 1 1 0 0 0 -
        c h two race x 10 solved 0.98 1 1 0 0 0 sat";
    write_results(&scratch.path().join("results.tsv"), rows);
    let (_, report) = bench(scratch.path(), &["report", "."]);
    // The ratios in g are 10 and 1/40.
    assert_holds(&report, "| g | 2 | 2 | 2 | 0.50 | 1 | 0 |\n| h | 1 | 0 | 1 | 20.02 | 1 | 1 |");
    let (_, report) = bench(scratch.path(), &["report", ".", "--peers", "two"]);
    assert_holds(&report, "| g | 2 | 2 | 2 | 0.22 | 0 | 0 |");
}

#[test]
fn peers_are_reused_restricted_and_started_by_a_runner() {
    let scratch = tempfile::tempdir().unwrap();
    let folder = scratch.path();
    let index = "file\tgroup\texpect\na\tg\tsat\nb\tg\tsat\nc\th\tunknown,sat\n";
    fs::write(folder.join("index.tsv"), index).unwrap();
    for (name, replies) in [("a", "sat\n"), ("b", "sat\n"), ("c", "unknown\nsat\n")] {
        fs::write(folder.join(name), replies).unwrap();
    }
    let earlier =
        "a g ours race x 10 timeout 10 1 1 0 0 0 -\na g cvc5 race x 10 timeout 10 1 1 0 0 0 -";
    write_results(&folder.join("earlier.tsv"), earlier);
    let race =
        "race index.tsv --solver ours=/bin/cat --solver cvc5 --only cvc5=g --reuse earlier.tsv";
    let runner = ["--runner", "/bin/sh -c 'echo $0 $1 >> runs; cat $1'"];
    let (code, report) = bench(folder, &Vec::from_iter(race.split(' ').chain(runner)));
    assert_eq!(code, 0);
    for line in ["| g | ours | 2 | 2 |", "| g | cvc5 | 2 | 1 |", "| h | ours | 1 | 1 |"] {
        assert_holds(&report, line);
    }
    let runs = fs::read_to_string(folder.join("runs")).unwrap();
    let on_problems = runs.lines().filter(|line| !line.ends_with(".smt2"));
    assert_eq!(on_problems.collect::<Vec<_>>(), ["cvc5 b"]);
}

#[test]
fn a_conversation_fails_when_a_model_comes_twice() {
    let values = "true ".repeat(16);
    let stuck = format!(
        "stuck=/bin/sh -c 'while read line; do \
         case $line in *get-value*) echo {values};; *) echo sat;; esac; done'"
    );
    let sizes = ["conversations", "--models", "10", "--queries", "20", "--solver", &stuck];
    let (code, report) = bench(Path::new("."), &sizes);
    assert_eq!(code, 1);
    assert_holds(&report, "| enumeration | stuck | 10 | a model is not new |");
    assert_eq!(report.matches("| scopes | stuck | 2").count(), 2, "{report}");
    assert_eq!(report.matches("| - | - | - | - |").count(), 1, "{report}");
}

#[test]
fn a_diamond_is_two_paths_closed_into_a_cycle() {
    let (_, script) = bench(Path::new("."), &["diamonds", "1"]);
    let assertions: Vec<_> =
        script.lines().filter_map(|line| line.strip_prefix("(assert ")).collect();
    assert_eq!(assertions, ["(< a0 b0))", "(< a0 c0))", "(or (< b0 a1) (< c0 a1)))", "(< a1 a0))"]);
}
