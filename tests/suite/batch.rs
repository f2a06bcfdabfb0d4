//! `sworn batch`, end to end.

use crate::support::{Ran, Scratch, program, run, sworn};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::fs;
use std::process::{Command, Stdio};

const SAT: &str = "(set-info :status sat)(declare-const p Bool)(assert p)(check-sat)";
const UNSAT: &str = "(declare-const x Real)(assert (< x 0))(assert (> x 0))(check-sat)";

/// One more pigeon than holes: with 30, far beyond any refutation by resolution.
pub fn pigeons(holes: usize) -> String {
    let mut script = String::new();
    for pigeon in 0..=holes {
        let places: Vec<_> = (0..holes).map(|hole| format!("p{pigeon}_{hole}")).collect();
        script.extend(places.iter().map(|place| format!("(declare-const {place} Bool)")));
        script += &format!("(assert (or {}))", places.join(" "));
        for (hole, place) in places.iter().enumerate() {
            script.extend(
                (0..pigeon).map(|other| format!("(assert (not (and {place} p{other}_{hole})))")),
            );
        }
    }
    script + "(check-sat)"
}

/// A scratch folder with these problems under `set`.
fn problems(files: &[(&str, &str)]) -> Scratch {
    let scratch = Scratch::new();
    fs::create_dir_all(scratch.path("set/deep")).unwrap();
    files.iter().for_each(|(name, text)| drop(scratch.write(&format!("set/{name}"), text)));
    scratch
}

fn twelve_problems() -> Scratch {
    let names: Vec<_> = (0..12).map(|number| format!("{number}.smt2")).collect();
    problems(&names.iter().map(|name| (name.as_str(), SAT)).collect::<Vec<_>>())
}

fn batch(scratch: &Scratch, arguments: &str) -> Ran {
    run(sworn().current_dir(scratch.folder()).arg("batch").args(arguments.split(' ')), "")
}

fn records(report: &str) -> BTreeMap<String, Value> {
    let records = report.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    records.map(|record| (record["file"].as_str().unwrap().to_owned(), record)).collect()
}

fn statuses(ran: &Ran) -> Vec<String> {
    records(&ran.stdout).values().map(|record| record["status"].as_str().unwrap().into()).collect()
}

fn read(scratch: &Scratch, name: &str) -> String {
    fs::read_to_string(scratch.path(name)).unwrap()
}

#[test]
fn verified_files_pass_the_build() {
    let scratch = problems(&[("a.smt2", SAT), ("deep/b.smt2", UNSAT), ("notes.txt", "")]);
    let ran = batch(&scratch, "set ./set/a.smt2");
    assert_eq!((ran.code, ran.lines(), &*ran.stderr), (Some(0), vec!["2 files: 2 verified"], ""));
}

#[test]
fn each_kind_of_failure_costs_one_result() {
    let scratch = problems(&[
        ("a.smt2", SAT),
        ("b.smt2", &format!("{SAT}(set-info :status sat)(assert (not p))(check-sat)")),
        ("c.smt2", "(assert q)(check-sat)"),
        ("d.smt2", "(echo \"\nsat\n\")"),
    ]);
    let ran = batch(&scratch, "set --report - --junit junit.xml --allow-unknown");
    assert_eq!(ran.code, Some(1));
    assert_eq!(statuses(&ran), ["verified", "wrong", "error", "error"]);
    let wrong = &records(&ran.stdout)["set/b.smt2"];
    assert_eq!(wrong["message"], "query 2 is verified unsat, but its :status is sat");
    assert!(
        read(&scratch, "junit.xml").contains(r#"tests="4" failures="1" errors="2" skipped="0""#)
    );
}

#[test]
fn the_status_of_a_refused_query_is_not_held_against_the_next_answer() {
    let script = format!("(set-info :status unsat)(check-sat-assuming (q)){SAT}");
    assert_eq!(statuses(&batch(&problems(&[("a.smt2", &script)]), "set --report -")), ["error"]);
}

#[test]
fn a_status_is_found_in_any_encoding() {
    let (scratch, mislabelled) = (problems(&[]), format!("\u{feff}(set-info :status sat){UNSAT}"));
    scratch.write("set/8.smt2", &mislabelled);
    let utf16: Vec<_> = mislabelled.encode_utf16().flat_map(u16::to_le_bytes).collect();
    scratch.write("set/16.smt2", utf16);
    assert_eq!(statuses(&batch(&scratch, "set --report -")), ["wrong"; 2]);
}

#[test]
fn a_record_has_the_documented_fields() {
    let scratch = problems(&[("a.smt2", &format!("{SAT}{UNSAT}"))]);
    let ran = batch(&scratch, "./set --report - --certificates kept");
    let record = &records(&ran.stdout)["set/a.smt2"];
    assert!(record["seconds"].is_f64() && record["fingerprint"].is_string(), "{record}");
    let expected = json!({
        "version": 1,
        "file": "set/a.smt2",
        "status": "verified",
        "answers": ["sat", "unsat"],
        "expected": ["sat", "unknown"],
        "seconds": record["seconds"],
        "message": "",
        "certificate": "kept/set/a.smt2.cert",
        "fingerprint": record["fingerprint"],
        "batch_size": 1,
    });
    assert_eq!(record, &expected);
}

#[test]
fn a_report_may_have_more_fields_but_not_another_version() {
    let scratch = problems(&[("a.smt2", SAT)]);
    let line = batch(&scratch, "set --report -").stdout;
    scratch.write("r.jsonl", line.replace('{', r#"{"later":[],"#));
    assert_eq!(batch(&scratch, "--merge r.jsonl").lines(), ["1 file: 1 verified"]);

    let later = line.replace(r#""version":1"#, r#""version":2"#);
    scratch.write("r.jsonl", &later);
    for arguments in ["--merge r.jsonl", "set --report r.jsonl --resume"] {
        let ran = batch(&scratch, arguments);
        assert!(ran.code == Some(2) && ran.stderr.contains("line 1 has version 2"), "{ran:?}");
    }
    assert_eq!(read(&scratch, "r.jsonl"), later);
}

#[test]
fn running_out_of_time_or_memory_fails_unless_it_is_allowed() {
    let scratch = problems(&[("hard.smt2", &pigeons(30))]);
    let ran = batch(&scratch, "set --timeout 0.1 --report -");
    assert_eq!((ran.code, statuses(&ran)), (Some(1), vec!["timeout".into()]));
    let ran = batch(&scratch, "set --memory 1 --report - --allow-unknown --junit junit.xml");
    let status = if cfg!(target_os = "linux") { "memory" } else { "unknown" };
    assert_eq!((ran.code, statuses(&ran)), (Some(0), vec![status.into()]));
    assert!(read(&scratch, "junit.xml").contains(&format!(r#"<skipped type="{status}""#)));
}

#[cfg(unix)]
#[test]
fn a_solver_that_dies_costs_one_result() {
    let scratch = problems(&[("a.smt2", &pigeons(30)), ("b.smt2", SAT)]);
    // The limit on CPU time kills the solver of the hard file with a signal.
    let script = "ulimit -c 0; ulimit -t 1; exec \"$0\" batch set --report -";
    let mut shell = Command::new("sh");
    let ran =
        run(shell.current_dir(scratch.folder()).args(["-c", script]).arg(program("sworn")), "");
    assert_eq!((ran.code, statuses(&ran)), (Some(1), vec!["crash".into(), "verified".into()]));
}

#[test]
fn stored_certificates_are_checked_against_the_files_as_they_are_now() {
    let scratch = problems(&[("a.smt2", SAT), ("deep/b.smt2", UNSAT)]);
    assert_eq!(batch(&scratch, "set --certificates kept").code, Some(0));
    assert!(scratch.path("kept/set/deep/b.smt2.cert").is_file());
    assert_eq!(batch(&scratch, "set --certificates kept --recheck").code, Some(0));

    scratch.write("set/deep/b.smt2", UNSAT.replace('>', "<"));
    scratch.write("set/new.smt2", SAT);
    let ran = batch(&scratch, "set --certificates kept --recheck --report -");
    assert_eq!(ran.code, Some(1));
    assert_eq!(statuses(&ran), ["verified", "rejected", "error"]);
}

#[test]
fn a_file_with_a_refused_command_fails_the_recheck_too() {
    let scratch = problems(&[("a.smt2", SAT), ("b.smt2", &format!("{SAT}(assert q)"))]);
    let ran = batch(&scratch, "set --certificates kept --report -");
    assert_eq!(statuses(&ran), ["verified", "error"]);

    scratch.write("set/a.smt2", format!("{SAT}(frobnicate)"));
    let ran = batch(&scratch, "set --certificates kept --recheck --report -");
    assert_eq!((ran.code, statuses(&ran)), (Some(1), vec!["error".into(); 2]));
}

#[test]
fn a_killed_batch_resumes() {
    let scratch = problems(&[("a.smt2", SAT), ("b.smt2", SAT), ("c.smt2", &pigeons(30))]);
    let arguments = "set --jobs 1 --report r.jsonl --resume";
    let mut command = sworn();
    command.current_dir(scratch.folder()).arg("batch").args(arguments.split(' '));
    let mut child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    let lines = || fs::read_to_string(scratch.path("r.jsonl")).unwrap_or_default().lines().count();
    while lines() < 2 {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    assert!(Command::new("kill").arg(child.id().to_string()).status().unwrap().success());
    assert_eq!(child.wait().unwrap().code(), Some(130));

    let before = read(&scratch, "r.jsonl");
    scratch.write("r.jsonl", format!("{before}{{\"file\":\"set/c.sm"));
    scratch.write("set/b.smt2", UNSAT);
    scratch.write("set/c.smt2", pigeons(2));
    assert_eq!(batch(&scratch, arguments).lines(), ["3 files: 3 verified"]);
    let added = records(read(&scratch, "r.jsonl").strip_prefix(&before).unwrap());
    assert_eq!(added.keys().collect::<Vec<_>>(), ["set/b.smt2", "set/c.smt2"]);
}

#[test]
fn shards_divide_the_files_and_a_lost_one_fails_the_merge() {
    let scratch = twelve_problems();
    let shard = |number| {
        batch(&scratch, &format!("set --shard {number}/3 --report {number}.jsonl"));
        records(&read(&scratch, &format!("{number}.jsonl"))).into_keys().collect::<Vec<_>>()
    };
    let shards = [1, 2, 3].map(shard);
    assert_eq!(shards.concat().len(), 12);
    // Machines with different releases must agree.
    assert_eq!(shards[0], ["set/4.smt2", "set/6.smt2", "set/8.smt2", "set/9.smt2"]);

    let merged = batch(&scratch, "--merge 1.jsonl 2.jsonl 3.jsonl");
    assert_eq!((merged.code, merged.lines()), (Some(0), vec!["12 files: 12 verified"]));
    let partial = batch(&scratch, "--merge 2.jsonl 3.jsonl --junit junit.xml");
    assert_eq!(partial.code, Some(1));
    let message = format!("{} files are in no report", shards[0].len());
    assert!(read(&scratch, "junit.xml").contains(&message));
}

#[cfg(target_os = "linux")]
#[test]
fn names_and_messages_stay_text() {
    use std::{ffi::OsStr, os::unix::ffi::OsStrExt};
    let scratch = problems(&[]);
    let name = OsStr::from_bytes(b"set/<a href=\"x\">&\x1b[2J\n\xff.smt2");
    fs::write(scratch.folder().join(name), "(assert |]]><b>\x07|)").unwrap();
    let ran = batch(&scratch, "set --report - --junit junit.xml");
    let shown = r#"set/<a href="x">&\x1b[2J\x0a\xff.smt2"#;
    assert_eq!(records(&ran.stdout).keys().collect::<Vec<_>>(), [shown]);
    assert!(ran.stderr.starts_with(shown));
    let xml = read(&scratch, "junit.xml");
    assert!(xml.contains(r#"name="set/&lt;a href=&quot;x&quot;&gt;&amp;\x1b[2J\x0a\xff.smt2""#));
    assert!(xml.contains("]]&gt;&lt;b&gt;") && !xml.contains(['\x07', '\x1b']), "{xml}");
}

#[test]
fn a_batch_that_cannot_run_says_so_and_harms_nothing() {
    let scratch = problems(&[("a.smt2", SAT)]);
    scratch.write("notes", "mine\n");
    for arguments in [
        "absent",
        "set/deep",
        "set --shard 0/2",
        "set --report set/a.smt2",
        "set --report notes --resume",
    ] {
        assert_eq!(batch(&scratch, arguments).code, Some(2), "{arguments}");
    }
    assert_eq!((&*read(&scratch, "set/a.smt2"), &*read(&scratch, "notes")), (SAT, "mine\n"));
}

#[test]
#[ignore = "needs GNU parallel"]
fn gnu_parallel_runs_the_shards() {
    let scratch = twelve_problems();
    let mut parallel = Command::new("parallel");
    parallel.current_dir(scratch.folder()).arg("--quote").arg(program("sworn"));
    let ran =
        run(parallel.args("batch set --jobs 1 --shard {}/4 --report - ::: 1 2 3 4".split(' ')), "");
    assert_eq!(ran.code, Some(0), "{ran:?}");
    scratch.write("all.jsonl", ran.stdout);
    assert_eq!(batch(&scratch, "--merge all.jsonl").lines(), ["12 files: 12 verified"]);
}
