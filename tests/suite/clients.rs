//! Real clients of SMT solvers, pointed at `sworn` where they expect z3.

use crate::support::{Scratch, program, root, run};
use easy_smt::{ContextBuilder, Response};
use rsmt2::parse::{IdentParser, ModelParser};
use rsmt2::{SmtConf, SmtRes};
use std::process::Command;

#[test]
#[ignore = "needs pySMT"]
fn pysmt() {
    let script = root().join("tests/data/clients/pysmt_client.py");
    let ran = run(Command::new("python3").arg(script).arg(program("sworn")), "");
    assert_eq!(ran.lines(), ["True", "False", "True -7", "True -1/3"], "{}", ran.stderr);
}

/// What `yosys-smtbmc` prints about the counter that wraps after `last`.
#[cfg(unix)]
fn model_check(last: u32, solver: &str) -> crate::support::Ran {
    let scratch = Scratch::new();
    std::fs::copy(root().join("tests/data/clients/counter.sv"), scratch.path("d.sv")).unwrap();
    let steps = format!(
        "read_verilog -formal d.sv; chparam -set LAST {last} top; prep -top top; memory_map; \
         async2sync; techmap; opt -fast; dffunmap; write_smt2 -nobv -nomem m.smt2"
    );
    let written = run(Command::new("yosys").args(["-p", &steps]).current_dir(scratch.folder()), "");
    assert_eq!(written.code, Some(0), "{written:?}");
    let link = if solver == "yices" { "yices-smt2" } else { solver };
    std::os::unix::fs::symlink(program("sworn"), scratch.path(link)).unwrap();
    let path = format!("{}:{}", scratch.folder().display(), std::env::var("PATH").unwrap());
    let mut smtbmc = Command::new("yosys-smtbmc");
    smtbmc.args(["-s", solver, "-t", "14", "m.smt2"]).env("PATH", path);
    run(smtbmc.current_dir(scratch.folder()), "")
}

#[test]
#[cfg(unix)]
#[ignore = "needs yosys"]
fn yosys_smtbmc() {
    for solver in ["z3", "cvc5", "yices"] {
        let passes = model_check(9, solver);
        assert!(passes.stdout.contains("Status: PASSED") && passes.code == Some(0), "{passes:?}");
        let fails = model_check(10, solver);
        assert!(fails.stdout.contains("Assert failed in top: d.sv:5"), "{fails:?}");
        assert!(fails.stdout.contains("step 10") && !fails.stdout.contains("step 11"), "{fails:?}");
        assert_eq!(fails.code, Some(1));
    }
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
