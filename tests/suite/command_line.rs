//! Flags, exit codes, limits, signals, and the safety of the files that `sworn` writes.

use crate::problems::pigeons;
use crate::support::{Ran, Scratch, files_in, root, run, sworn};
use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

/// A running `sworn` whose replies are read one at a time.
struct Conversation(Child, BufReader<ChildStdout>);

impl Conversation {
    fn start(command: &mut Command) -> Conversation {
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let replies = BufReader::new(child.stdout.take().unwrap());
        Conversation(child, replies)
    }

    fn ask(&mut self, commands: &str) -> String {
        self.0.stdin.as_mut().unwrap().write_all(commands.as_bytes()).unwrap();
        let mut reply = String::new();
        self.1.read_line(&mut reply).unwrap();
        reply.trim_end().into()
    }
}

impl Drop for Conversation {
    fn drop(&mut self) {
        _ = (self.0.kill(), self.0.wait());
    }
}

#[test]
fn a_reply_comes_as_soon_as_its_command_closes() {
    let mut solver = Conversation::start(&mut sworn());
    assert_eq!(solver.ask("(declare-const p Bool)(assert p)(check-sat)"), "sat");
    assert_eq!(solver.ask("(get-value (p))"), "((p true))");
    assert_eq!(solver.ask("(echo \"\")"), "\"\"");
    assert!(solver.ask("(check-sat-assuming (q))").starts_with("(error"));
    assert_eq!(solver.ask("(check-sat-assuming ((not p)))"), "unsat");
    assert_eq!(solver.ask("(exit)"), "");
    assert_eq!(solver.0.wait().unwrap().code(), Some(1), "one command was refused");
}

#[test]
fn the_flags_of_other_solvers_are_taken() {
    for flags in [
        "-in -smt2 -nw -v:0 -T:600 -t:600000 model=true smt.core.minimize=true",
        "--incremental --lang smt2 --quiet --produce-models --no-interactive --tlimit=600000",
        "--lang=smt2 -q --smt2-model-format --timeout=0 -",
    ] {
        let ran = run(sworn().args(flags.split(' ')), "(check-sat)");
        assert_eq!((&*ran.stdout, &*ran.stderr, ran.code), ("sat\n", "", Some(0)), "{flags}");
    }
}

#[test]
fn bad_usage_exits_with_2_and_a_missing_file_with_1() {
    for flags in ["--frobnicate", "--timeout soon", "--engine steam", "--technique x=on", "a b"] {
        assert_eq!(run(sworn().args(flags.split(' ')), "").code, Some(2), "{flags}");
    }
    for missing in ["missing.smt2", "n=3.smt2", "n=3.intohylo", "n=3.DIMACS"] {
        let ran = run(sworn().arg(missing), "(check-sat)");
        assert!(ran.stderr.starts_with(&format!("sworn: cannot read {missing}")), "{ran:?}");
        assert_eq!((&*ran.stdout, ran.code), ("", Some(1)));
    }
}

#[test]
fn an_output_is_never_a_dash_and_never_another_output() {
    let scratch = Scratch::new();
    let problem = scratch.write("p.cnf", "p cnf 1 2\n1 0\n-1 0\n");
    for arguments in [
        "--proof - p.cnf",
        "--lrat - p.cnf",
        "--proof out --lrat ./out p.cnf",
        "proof trim p.cnf p.cert -",
        "batch p.cnf --junit -",
        "batch p.cnf --report out --junit ./out",
        "batch p.cnf --report - --resume",
    ] {
        let ran = run(sworn().args(arguments.split(' ')).current_dir(scratch.folder()), "");
        assert_eq!((ran.code, &*ran.stdout), (Some(2), ""), "{arguments}");
    }
    assert_eq!(files_in(scratch.folder()), [problem]);
}

#[test]
fn the_parameters_of_z3_that_verifiers_rely_on_set_their_options() {
    let script = "(get-option :rlimit)(get-option :smt.mbqi)(reset)(get-option :rlimit)";
    let ran = run(sworn().args(["rlimit=500", "smt.MBQI=false", "AUTO_CONFIG=false"]), script);
    assert_eq!(ran.lines(), ["500", "false", "500"]);
}

#[test]
fn a_flag_for_another_language_is_bad_input() {
    let (script, clauses, formula) = ("(check-sat)", "p cnf 0 0", "begin p end");
    for (flag, problem) in [("--model", script), ("--model", clauses), ("--lrat=out", formula)] {
        let ran = run(sworn().arg(flag).current_dir(Scratch::new().folder()), problem);
        assert_eq!((ran.code, &*ran.stdout), (Some(1), ""), "{flag} on {problem}");
    }
    assert_eq!(run(sworn().arg("--model=graphviz"), formula).code, Some(2));
}

#[test]
fn help_has_examples_and_completions_have_the_flags() {
    assert!(run(sworn().arg("--help"), "").stdout.contains("sworn check problem.smt2 p.cert"));
    for shell in ["bash", "zsh", "fish"] {
        assert!(run(sworn().args(["completions", shell]), "").stdout.contains("no-check"));
    }
}

#[test]
fn statistics_go_to_standard_error() {
    let ran = run(sworn().arg("--stats"), pigeons(3) + "(check-sat)");
    assert_eq!(ran.stdout, "unsat\n");
    assert!(ran.stderr.lines().any(|line| line.starts_with("conflicts ")), "{ran:?}");
}

#[test]
fn an_engine_that_cannot_take_a_file_says_why() {
    let ran = run(sworn().args(["--engine", "gdpll"]).arg(root().join("examples/core.smt2")), "");
    assert_eq!(ran.lines()[0], "unknown");
    assert!(ran.stderr.starts_with("sworn: ") && ran.stderr.contains("gdpll"), "{ran:?}");
}

#[test]
fn a_limit_ends_one_query_and_the_run_goes_on() {
    let hard = format!("(push) {} (check-sat) (get-info :reason-unknown) (pop)", pigeons(13));
    for (flags, prelude, reason) in [
        ("--timeout=0.1", "", "timeout"),
        ("--timeout=0.1", "(set-option :timeout 0)", "timeout"),
        ("-t:100", "", "timeout"),
        ("-in", "(set-option :timeout 100)", "timeout"),
        ("--total-timeout=0.1", "", "timeout"),
        ("--memory=1", "", "memout"),
    ] {
        let ran = run(sworn().arg(flags), format!("{prelude}{hard} (echo \"next\")"));
        assert_eq!(ran.lines(), ["unknown", &format!("(:reason-unknown {reason})"), "\"next\""]);
        assert_eq!(ran.code, Some(0));
    }
    let script = format!("(set-option :timeout 100) {hard} (set-option :timeout 0) (check-sat)");
    assert_eq!(run(&mut sworn(), script).lines()[2], "sat");
}

/// Sends commands that start a query too hard to end, and waits until it is writing its proof.
#[cfg(target_os = "linux")]
fn start_hard_query(solver: &mut Conversation) {
    let script = format!("(push) {} (echo \"go\") (check-sat)", pigeons(13));
    assert_eq!(solver.ask(&script), "\"go\"");
    let written = || -> u64 {
        let counts = fs::read_to_string(format!("/proc/{}/io", solver.0.id())).unwrap();
        counts.lines().find_map(|line| line.strip_prefix("wchar: ")).unwrap().parse().unwrap()
    };
    while written() < 1 << 16 {
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn ctrl_c_ends_the_query_and_with_none_running_the_program() {
    let mut solver = Conversation::start(sworn().args(["--proof", "/dev/null"]));
    let mut ctrl_c = Command::new("sh");
    ctrl_c.args(["-c", &format!("kill -INT {}", solver.0.id())]);
    start_hard_query(&mut solver);
    run(&mut ctrl_c, "");
    assert_eq!(solver.ask(""), "unknown");
    assert_eq!(solver.ask("(get-info :reason-unknown)"), "(:reason-unknown interrupted)");
    assert_eq!(solver.ask("(pop) (check-sat)"), "sat");
    run(&mut ctrl_c, "");
    assert_eq!(solver.ask(""), "");
    assert_eq!(solver.0.wait().unwrap().code(), None);
}

#[test]
#[cfg(target_os = "linux")]
fn a_killed_run_leaves_the_earlier_certificate() {
    let scratch = Scratch::new();
    let certificate = scratch.write("p.cert", "earlier");
    let mut solver = Conversation::start(sworn().arg("--proof").arg(&certificate));
    start_hard_query(&mut solver);
    drop(solver);
    assert_eq!(fs::read(&certificate).unwrap(), b"earlier");
}

#[test]
fn bad_input_leaves_the_earlier_certificate_and_nothing_else() {
    let scratch = Scratch::new();
    let certificate = scratch.write("p.cert", "earlier");
    assert_eq!(run(sworn().arg("--proof").arg(&certificate), "(assert p)").code, Some(1));
    assert_eq!(fs::read(&certificate).unwrap(), b"earlier");
    assert_eq!(files_in(scratch.folder()), [certificate]);
}

#[test]
#[cfg(unix)]
fn the_proof_never_overwrites_the_problem() {
    let scratch = Scratch::new();
    let problem = scratch.write("p.smt2", "(check-sat)");
    std::os::unix::fs::symlink(&problem, scratch.path("soft")).unwrap();
    fs::hard_link(&problem, scratch.path("hard")).unwrap();
    for name in ["p.smt2", "./p.smt2", "soft", "hard"] {
        let ran = run(sworn().args(["--proof", name, "p.smt2"]).current_dir(scratch.folder()), "");
        assert!(
            ran.stderr.contains("would overwrite the problem") && ran.code == Some(2),
            "{ran:?}"
        );
    }
    let redirected =
        sworn().arg("--proof").arg(&problem).stdin(fs::File::open(&problem).unwrap()).output();
    assert_eq!(redirected.unwrap().status.code(), Some(2));
    assert_eq!(fs::read(&problem).unwrap(), b"(check-sat)");
}

/// Each way of naming an output, with `OUT` for it.
const WRITERS: [&str; 5] = [
    "--proof OUT b.smt2",
    "--lrat OUT b.cnf",
    "batch --junit OUT b.smt2",
    "batch --report OUT b.smt2",
    "proof trim b.smt2 b.cert OUT",
];

fn folder_for_writers() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("b.smt2", "(check-sat)");
    scratch.write("b.cnf", "p cnf 1 2\n1 0\n-1 0\n");
    assert_eq!(write_to(&scratch, WRITERS[0], "b.cert").code, Some(0));
    scratch
}

fn write_to(scratch: &Scratch, writer: &str, output: &str) -> Ran {
    run(sworn().args(writer.replace("OUT", output).split(' ')).current_dir(scratch.folder()), "")
}

#[test]
fn no_output_replaces_another_problem() {
    let scratch = folder_for_writers();
    let utf16: Vec<_> = "\u{feff}(check-sat)".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let long_preface = "c words\n".repeat(10_000) + "p cnf 0 0\n";
    for (name, problem) in [
        ("a.smt2", &b"(check-sat)"[..]),
        ("malformed.SMT2", b"assert false)"),
        ("script", b"\n; a comment\n(check-sat)"),
        ("wide", &utf16),
        ("clauses", b"c a comment\n\np cnf 1 1\n1 0\n"),
        ("prefaced", long_preface.as_bytes()),
        ("formula", b"begin p1 end"),
    ] {
        let path = scratch.write(name, problem);
        for writer in WRITERS {
            let ran = write_to(&scratch, writer, name);
            assert_eq!((ran.code, &*ran.stdout), (Some(2), ""), "{writer} on {name}");
            assert!(ran.stderr.contains(&format!("{name}, which is a problem")), "{ran:?}");
            assert_eq!(fs::read(&path).unwrap(), problem);
        }
    }
    let in_the_way = scratch.write("b.smt2.cert", "(check-sat)");
    for folder in [".", "a.smt2"] {
        assert_eq!(write_to(&scratch, "batch --certificates OUT b.smt2", folder).code, Some(2));
    }
    assert_eq!(fs::read(in_the_way).unwrap(), b"(check-sat)");
}

#[test]
fn an_earlier_output_is_replaced_in_silence_whatever_its_name() {
    let scratch = folder_for_writers();
    for writer in WRITERS {
        for (name, earlier) in [("out.smt2", ""), ("out", "certificate to come")] {
            scratch.write(name, earlier);
            for _ in 0..2 {
                let ran = write_to(&scratch, writer, name);
                assert!(matches!(ran.code, Some(0 | 20)) && ran.stderr.is_empty(), "{ran:?}");
            }
        }
    }
}

#[test]
#[cfg(unix)]
fn the_proof_is_written_through_a_link() {
    let scratch = Scratch::new();
    let (target, link) = (scratch.write("p.cert", "earlier"), scratch.path("link"));
    std::os::unix::fs::symlink(&target, &link).unwrap();
    assert_eq!(run(sworn().arg("--proof").arg(&link), "(check-sat)").code, Some(0));
    assert!(link.is_symlink() && fs::read(&target).unwrap().starts_with(b"\x89sworn"));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_a_clear_error() {
    let proof = run(sworn().args(["--proof", "/dev/full"]), pigeons(13) + "(check-sat)");
    assert!(proof.stderr.starts_with("sworn: cannot write /dev/full: No space left"), "{proof:?}");
    assert_eq!((&*proof.stdout, proof.code), ("", Some(1)));

    let scratch = Scratch::new();
    let full = fs::File::options().write(true).open("/dev/full").unwrap();
    let reply = sworn().arg(scratch.write("p.smt2", "(check-sat)")).stdout(full).output().unwrap();
    assert!(reply.stderr.starts_with(b"sworn: cannot write the output: No space left"));
    assert_eq!(reply.status.code(), Some(1));
}

#[test]
fn a_closed_pipe_is_a_clear_error() {
    let scratch = Scratch::new();
    let problem = scratch.write("p.smt2", "(echo \"filler\")".repeat(100_000));
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let ran = sworn().arg(problem).stdout(writer).output().unwrap();
    assert!(ran.stderr.starts_with(b"sworn: cannot write the output"), "{ran:?}");
    assert_eq!(ran.status.code(), Some(1));
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "needs script, from util-linux"]
fn a_terminal_shows_progress_and_clears_it() {
    let scratch = Scratch::new();
    let problem = scratch.write("p.smt2", pigeons(13) + "(check-sat)");
    let line = format!("{:?} --timeout 3 {problem:?}", sworn().get_program());
    let ran = run(Command::new("script").args(["-qec", &line, "/dev/null"]), "");
    assert!(ran.stdout.contains("\rsolving: ") && ran.stdout.contains(" conflicts, "), "{ran:?}");
    assert!(ran.stdout.ends_with("\r\x1b[Kunknown\r\n"), "{ran:?}");
}
