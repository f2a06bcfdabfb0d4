//! Real clients of SMT solvers, pointed at `sworn` where they expect z3.

use crate::support::{Ran, Scratch, program, root, run, sworn};
use easy_smt::{ContextBuilder, Response};
use rsmt2::parse::{IdentParser, ModelParser};
use rsmt2::{SmtConf, SmtRes};
use std::fs;
use std::process::Command;

#[test]
#[ignore = "needs pySMT"]
fn pysmt() {
    let script = root().join("tests/data/clients/pysmt_client.py");
    let ran = run(Command::new("python3").arg(script).arg(program("sworn")), "");
    let expected = ["True", "False", "True -7", "True -1/3", "False", "True 183"];
    assert_eq!(ran.lines(), expected, "{}", ran.stderr);
}

/// A folder with a file of `tests/data/clients`, and a link to `sworn` under each solver's name.
#[cfg(unix)]
struct Job(Scratch);

#[cfg(unix)]
impl Job {
    fn new(file: &str) -> Job {
        let scratch = Scratch::new();
        fs::copy(root().join("tests/data/clients").join(file), scratch.path(file)).unwrap();
        for name in ["z3", "cvc5", "yices-smt2"] {
            std::os::unix::fs::symlink(program("sworn"), scratch.path(name)).unwrap();
        }
        Job(scratch)
    }

    /// The same, with `right` changed to `wrong` in the file.
    fn broken(file: &str, right: &str, wrong: &str) -> Job {
        let job = Job::new(file);
        let text = job.read(file);
        assert!(text.contains(right), "{file} has no {right}");
        job.0.write(file, text.replacen(right, wrong, 1));
        job
    }

    fn read(&self, file: &str) -> String {
        fs::read_to_string(self.0.path(file)).unwrap()
    }

    /// Runs a tool in the folder, with the links first on `PATH` and evidence kept.
    fn run(&self, tool: &str, arguments: &[&str]) -> Ran {
        let path = format!("{}:{}", self.0.folder().display(), std::env::var("PATH").unwrap());
        fs::create_dir_all(self.0.path("evidence")).unwrap();
        let mut command = Command::new(tool);
        command.args(arguments).current_dir(self.0.folder()).env("PATH", path);
        run(command.env("SWORN_EVIDENCE", self.0.path("evidence")), "")
    }

    /// Every answer in the evidence, which must pass a recheck.
    fn rechecked(&self) -> Vec<String> {
        let arguments = ["batch", "evidence", "--recheck", "--allow-unknown", "--report", "-"];
        let ran = run(sworn().args(arguments).current_dir(self.0.folder()), "");
        assert_eq!(ran.code, Some(0), "{ran:?}");
        let answers = |line| {
            let record: serde_json::Value = serde_json::from_str(line).unwrap();
            serde_json::from_value::<Vec<String>>(record["answers"].clone()).unwrap()
        };
        ran.stdout.lines().flat_map(answers).collect()
    }

    fn refutations(&self) -> usize {
        self.rechecked().iter().filter(|answer| *answer == "unsat").count()
    }

    fn yosys(&self, steps: &str) {
        let written = self.run("yosys", &["-p", steps]);
        assert_eq!(written.code, Some(0), "{written:?}");
    }

    /// Writes the design in Yosys's default mode, with words and memories.
    fn design(file: &str, defines: &str) -> Job {
        let job = Job::new(file);
        job.yosys(&format!(
            "read_verilog -formal {defines} {file}; prep -top top; async2sync; dffunmap; \
             write_smt2 -wires m.smt2"
        ));
        job
    }

    fn smtbmc(&self, flags: &str) -> Ran {
        self.run("yosys-smtbmc", &Vec::from_iter(flags.split(' ').chain(["m.smt2"])))
    }

    fn why3(&self, file: &str) -> Ran {
        let prover = "name = \"Z3\"\nversion = \"4.8.12\"\ndriver = \"z3_471\"";
        let command = format!("command = \"{} -smt2 -T:%t %f\"", program("sworn").display());
        self.0.write("why3.conf", format!("[main]\nmagic = 14\n[prover]\n{prover}\n{command}\n"));
        let arguments = "-C why3.conf prove -P Z3 -a split_vc -t 10";
        self.run("why3", &Vec::from_iter(arguments.split(' ').chain([file])))
    }

    fn boogie(&self, file: &str) -> Ran {
        let solver = format!("/z3exe:{}", program("sworn").display());
        let ran = self.run("boogie", &["/doNotUseLabels", &solver, file]);
        assert!(!ran.stdout.contains("Prover"), "{ran:?}");
        ran
    }
}

#[cfg(unix)]
#[track_caller]
fn assert_says(ran: &Ran, code: i32, words: &str) {
    assert!(ran.code == Some(code) && ran.stdout.contains(words), "{ran:#?}");
}

#[test]
#[cfg(unix)]
#[ignore = "needs yosys"]
fn yosys_smtbmc_on_a_design_flattened_to_bits() {
    let flattened = |last: u32| {
        let job = Job::new("flat.sv");
        job.yosys(&format!(
            "read_verilog -formal flat.sv; chparam -set LAST {last} top; prep -top top; \
             memory_map; async2sync; techmap; opt -fast; dffunmap; write_smt2 -nobv -nomem m.smt2"
        ));
        job
    };
    assert_says(&flattened(9).smtbmc("-s z3 -t 14"), 0, "Status: PASSED");
    let fails = flattened(10).smtbmc("-s z3 -t 14");
    assert_says(&fails, 1, "Assert failed in top: flat.sv:5");
    assert!(fails.stdout.contains("step 10") && !fails.stdout.contains("step 11"), "{fails:?}");
}

#[test]
#[cfg(unix)]
#[ignore = "needs yosys"]
fn yosys_smtbmc_checks_proves_and_covers() {
    let counter = Job::design("counter.sv", "");
    for solver in ["z3", "cvc5", "yices"] {
        assert_says(&counter.smtbmc(&format!("-s {solver} -t 20")), 0, "Status: PASSED");
    }
    assert_eq!(counter.refutations(), 3 * 20);
    assert_says(&counter.smtbmc("-s z3 -i -t 20"), 0, "Temporal induction successful");
    let covered = counter.smtbmc("-s z3 -c -t 20");
    assert_says(&covered, 0, "Reached cover statement");
    assert!(
        covered.stdout.contains("in step 7") && !covered.stdout.contains("step 8"),
        "{covered:?}"
    );

    for (file, flags) in [("alu.sv", "-s z3 -t 2"), ("memory.sv", "-s z3 -t 6")] {
        let job = Job::design(file, "");
        assert_says(&job.smtbmc(flags), 0, "Status: PASSED");
        assert_says(&job.smtbmc(&format!("-i {flags}")), 0, "Temporal induction successful");
        assert!(job.refutations() > 2, "{file}");
    }
}

#[test]
#[cfg(unix)]
#[ignore = "needs yosys"]
fn yosys_smtbmc_dumps_a_counterexample() {
    let counter = Job::design("counter.sv", "-DBUG");
    let fails = counter.smtbmc("-s z3 -t 20 --dump-vcd trace.vcd");
    assert_says(&fails, 1, "Assert failed in top: counter.sv:11");
    let trace = counter.read("trace.vcd");
    let declaration = trace.lines().find(|line| line.ends_with(" n $end")).unwrap();
    let code = format!(" {}", declaration.split(' ').nth(3).unwrap());
    let mut counts: Vec<_> = trace.lines().filter_map(|line| line.strip_suffix(&code)).collect();
    counts.dedup();
    assert_eq!(counts, Vec::from_iter((0..=10).map(|n| format!("b{n:04b}"))), "{trace}");

    let memory = Job::design("memory.sv", "-DBUG");
    assert_says(&memory.smtbmc("-s z3 -t 6 --dump-vcd trace.vcd"), 1, "Assert failed in top");
    assert!(memory.read("trace.vcd").contains("cells"));
}

#[test]
#[cfg(unix)]
#[ignore = "needs Why3"]
fn why3_proves_what_it_proves_with_z3_and_leaves_evidence() {
    // The axioms of lists never run out of instances, so there a limit ends the search, as in z3.
    for (file, goals, right, wrong, failures) in [
        ("list.mlw", 3, "length a + length b", "length a + length a", &["Timeout", "Unknown"][..]),
        ("arith.mlw", 6, "!s + 2", "!s + 3", &["Unknown"]),
    ] {
        let job = Job::new(file);
        let proved = job.why3(file);
        assert_eq!(
            (proved.code, proved.stdout.matches(": Valid").count()),
            (Some(0), goals),
            "{proved:?}"
        );
        assert_eq!(job.rechecked(), vec!["unsat"; goals]);

        let job = Job::broken(file, right, wrong);
        let fails = job.why3(file);
        let says = |result| fails.stdout.contains(&format!("Prover result is: {result}"));
        assert!(fails.code == Some(2) && failures.iter().any(says), "{fails:#?}");
        assert_eq!([fails.stdout.matches(": Valid").count(), job.refutations()], [goals - 1; 2]);
    }
}

#[test]
#[cfg(unix)]
#[ignore = "needs Boogie"]
fn boogie_proves_what_it_proves_with_z3_and_leaves_evidence() {
    let job = Job::new("loop.bpl");
    let ran = job.boogie("loop.bpl");
    assert_says(&ran, 0, "loop.bpl(5,42): Error BP5003");
    assert_says(&ran, 0, "anon3_Else\n\nBoogie program verifier finished with 1 verified, 1 error");
    // The last query asks for another way to fail.
    assert_eq!(job.rechecked(), ["unsat", "sat", "unsat"]);
    assert_says(
        &Job::broken("loop.bpl", "s + 2", "s + 3").boogie("loop.bpl"),
        0,
        "0 verified, 2 errors",
    );

    let job = Job::new("arrays.bpl");
    assert_says(&job.boogie("arrays.bpl"), 0, "1 verified, 0 errors");
    assert_eq!(job.rechecked(), ["unsat"]);
    let job = Job::broken("arrays.bpl", "a[i] := 0;", "a[i] := i;");
    assert_says(&job.boogie("arrays.bpl"), 0, "arrays.bpl(11,5): Error BP5005");
    assert_eq!(job.rechecked()[0], "unknown");
}

#[test]
fn easy_smt() -> std::io::Result<()> {
    let mut builder = ContextBuilder::new();
    let mut smt = builder.with_z3_defaults().solver(program("sworn")).build()?;
    smt.set_option(":produce-unsat-cores", smt.true_())?;
    let x = smt.declare_const("x", smt.int_sort())?;
    smt.assert(smt.and(smt.gt(x, smt.numeral(-3)), smt.lt(x, smt.numeral(3))))?;
    smt.push()?;
    smt.assert(smt.named("seven", smt.eq(smt.rem(x, smt.numeral(10)), smt.numeral(7))))?;
    assert_eq!(smt.check()?, Response::Unsat);
    let core = smt.get_unsat_core()?;
    assert_eq!(smt.display(core).to_string(), "(seven)");
    smt.pop()?;
    smt.assert(smt.eq(smt.rem(x, smt.numeral(10)), smt.numeral(8)))?;
    assert_eq!(smt.check()?, Response::Sat);
    let values = smt.get_value(vec![x])?;
    assert_eq!(smt.display(values[0].1).to_string(), "(- 2)");
    smt.exit()
}

#[derive(Clone, Copy)]
struct AsText;

impl IdentParser<String, String, &str> for AsText {
    fn parse_ident(self, text: &str) -> SmtRes<String> {
        Ok(text.into())
    }

    fn parse_type(self, text: &str) -> SmtRes<String> {
        Ok(text.into())
    }
}

impl ModelParser<String, String, String, &str> for AsText {
    fn parse_value(
        self,
        text: &str,
        _: &String,
        _: &[(String, String)],
        _: &String,
    ) -> SmtRes<String> {
        Ok(text.into())
    }
}

#[test]
fn rsmt2() -> SmtRes<()> {
    let mut conf = SmtConf::z3(program("sworn").to_str().unwrap());
    conf.models();
    let mut solver = conf.spawn(AsText)?;
    solver.declare_const("r", "Real")?;
    solver.declare_const("positive", "Bool")?;
    solver.define_const("triple", "Real", "(* 3 r)")?;
    solver.assert("(and (= triple (- 1)) (= positive (> r 0)))")?;
    assert!(!solver.check_sat_assuming(["positive"])?);
    assert!(solver.check_sat()?);
    let model: Vec<(String, String, String)> = solver.get_model_const()?;
    let entries: Vec<_> = model.iter().map(|(name, sort, value)| [name, sort, value]).collect();
    assert_eq!(entries, [["r", "Real", "(- (/ 1.0 3.0))"], ["positive", "Bool", "false"]]);
    solver.kill()
}
