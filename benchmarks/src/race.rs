//! The race: every solver on one problem, then the next problem, so that a slow spell of the
//! machine falls on all of them alike.

use crate::measure::{Measured, measure, pass_on_signals};
use crate::problems::{Problem, Selection};
use crate::results::{self, CHECK, LOGGED, Log, RACE, Row, UNCHECKED};
use crate::solvers::Solver;
use crate::{Result, at, report};
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;
use std::{env, io};
use sworn_format::{Reader, Record};

/// The runs that measure a certificate get this many times the limit, so that few are lost.
const PATIENCE: f64 = 3.0;

#[derive(clap::Args)]
pub struct Race {
    #[command(flatten)]
    selection: Selection,
    /// An entrant: sworn, yices, z3, cadical, or NAME=COMMAND. Repeat it; the first is ours
    #[arg(long, value_name = "NAME[=COMMAND]", default_values = ["sworn", "yices", "z3"])]
    solver: Vec<String>,
    /// The program that `sworn` means [default: the one beside this program]
    #[arg(long, value_name = "PATH")]
    sworn: Option<PathBuf>,
    /// The time for each run
    #[arg(long, value_name = "SECONDS", default_value_t = 10.0)]
    limit: f64,
    /// Also measure logging, certificate size and checking, on the files that ours solves
    #[arg(long)]
    certificates: bool,
    /// Where results.tsv, report.md and cactus.svg go. Runs that are already there are not repeated
    #[arg(long, value_name = "DIR", default_value = "target/race")]
    out: PathBuf,
    #[command(flatten)]
    style: report::Style,
}

struct Runner {
    limit: f64,
    log: Log,
    earlier: Vec<Row>,
    rows: Vec<Row>,
}

impl Race {
    pub fn run(self) -> Result<bool> {
        let sworn = self.sworn.unwrap_or(env::current_exe()?.with_file_name("sworn"));
        let solvers: Vec<_> =
            self.solver.iter().map(|text| Solver::parse(text, &sworn)).collect::<Result<_>>()?;
        for (index, solver) in solvers.iter().enumerate() {
            if solvers[..index].iter().any(|other| other.name == solver.name) {
                return Err(format!("two solvers are named {}", solver.name).into());
            }
            eprintln!("{} is {}", solver.name, solver.program.display());
        }
        let problems = self.selection.problems()?;
        let (log, earlier) = (Log::open(&self.out)?, results::read(&self.out)?);
        let mut runner = Runner { limit: self.limit, log, earlier, rows: Vec::new() };
        let certificate = self.out.join("current.cert");
        pass_on_signals();
        for (number, problem) in (1..).zip(&problems) {
            // Otherwise the first solver would pay for reading the disk.
            io::copy(&mut at(&problem.path, File::open(&problem.path))?, &mut io::sink())?;
            eprint!("[{number}/{}] {}", problems.len(), problem.name);
            for (index, solver) in solvers.iter().enumerate().filter(|(_, s)| s.reads(problem)) {
                let row = match runner.recall(problem, solver, RACE) {
                    Some(row) => row,
                    None => runner.run(problem, solver, RACE, &mut solver.command(problem))?,
                };
                let outcome =
                    if row.is_solved() { format!("{:.3}", row.wall) } else { row.status.clone() };
                eprint!("  {} {outcome}", solver.name);
                let has_certificate = self.certificates && index == 0 && row.is_solved();
                runner.rows.push(row);
                if has_certificate {
                    runner.measure_certificate(problem, solver, &certificate)?;
                }
            }
            eprintln!();
        }
        report::publish(&runner.rows, &self.style, &self.out)
    }
}

impl Runner {
    fn recall(&self, problem: &Problem, solver: &Solver, stage: &str) -> Option<Row> {
        let run = (&problem.name, &solver.name, &solver.build, stage, self.limit);
        self.earlier
            .iter()
            .find(|r| (&r.file, &r.solver, &r.build, &*r.stage, r.limit) == run)
            .cloned()
    }

    fn run(
        &mut self,
        problem: &Problem,
        solver: &Solver,
        stage: &str,
        command: &mut Command,
    ) -> Result<Row> {
        let row = self.time(problem, solver, stage, command)?;
        self.log.append(&row)?;
        Ok(row)
    }

    fn time(
        &self,
        problem: &Problem,
        solver: &Solver,
        stage: &str,
        command: &mut Command,
    ) -> Result<Row> {
        let limit = if stage == RACE { self.limit } else { self.limit * PATIENCE };
        let measured = measure(command, Duration::try_from_secs_f64(limit)?)?;
        let answers: Vec<_> = measured.output.lines().filter_map(answer).collect();
        Ok(Row {
            file: problem.name.clone(),
            group: problem.group.clone(),
            solver: solver.name.clone(),
            stage: stage.into(),
            build: solver.build.clone(),
            limit: self.limit,
            status: status(&measured, &answers, &problem.expected).into(),
            wall: measured.wall,
            cpu: measured.cpu,
            peak_kib: measured.peak_kib,
            answers: answers.join(","),
            ..Row::default()
        })
    }

    fn measure_certificate(
        &mut self,
        problem: &Problem,
        solver: &Solver,
        path: &Path,
    ) -> Result<()> {
        let stages = [UNCHECKED, LOGGED, CHECK].map(|stage| self.recall(problem, solver, stage));
        if stages.iter().all(Option::is_some) {
            self.rows.extend(stages.into_iter().flatten());
            return Ok(());
        }
        let mut command = solver.command(problem);
        let unchecked = self.run(problem, solver, UNCHECKED, command.arg("--no-check"))?;
        let mut logged = self.time(problem, solver, LOGGED, command.arg("--proof").arg(path))?;
        let mut check = Command::new(&solver.program);
        let check =
            self.run(problem, solver, CHECK, check.arg("check").arg(&problem.path).arg(path))?;
        if check.is_solved() {
            count_bytes(path, &mut logged)?;
        }
        _ = fs::remove_file(path);
        self.log.append(&logged)?;
        self.rows.extend([unchecked, logged, check]);
        Ok(())
    }
}

fn answer(line: &str) -> Option<&'static str> {
    match line.trim() {
        "sat" | "verified sat" | "s SATISFIABLE" | "Satisfiable" => Some("sat"),
        "unsat" | "verified unsat" | "s UNSATISFIABLE" | "Unsatisfiable" => Some("unsat"),
        "unknown" | "s UNKNOWN" => Some("unknown"),
        _ => None,
    }
}

pub fn contradict(a: &str, b: &str) -> bool {
    matches!((a, b), ("sat", "unsat") | ("unsat", "sat"))
}

fn status(measured: &Measured, answers: &[&str], expected: &[String]) -> &'static str {
    if answers.iter().zip(expected).any(|(answer, expected)| contradict(answer, expected)) {
        "wrong"
    } else if measured.timed_out {
        "timeout"
    } else if answers.contains(&"unknown") {
        "unknown"
    } else if measured.code.is_none() || answers.len() != expected.len().max(1) {
        "error"
    } else {
        "solved"
    }
}

fn count_bytes(certificate: &Path, row: &mut Row) -> Result<()> {
    let file = at(certificate, File::open(certificate))?;
    row.certificate_bytes = file.metadata()?.len();
    let mut reader = Reader::new(file)?;
    while let Some((record, size)) = reader.next_record()? {
        if let Record::Resolve { clause, antecedents, .. } = record {
            row.resolve_bytes += size as u64;
            row.resolve_ids += (clause.0.count() + antecedents.0.count()) as u64;
        }
    }
    Ok(())
}
