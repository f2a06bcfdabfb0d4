//! The race: every solver on one problem, then the next problem, so that a slow spell of the
//! machine falls on all of them alike.

use crate::measure::{Measured, measure, pass_on_signals};
use crate::problems::{Problem, Selection};
use crate::results::{self, CHECK, LOGGED, Log, RACE, Row, UNCHECKED};
use crate::solvers::Solver;
use crate::{Result, at, report};
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;
use sworn_format::{Reader, Record};

/// The runs that measure a certificate get this many times the limit, so that few are lost.
const PATIENCE: f64 = 3.0;

#[derive(clap::Args)]
pub struct Race {
    #[command(flatten)]
    selection: Selection,
    /// An entrant: sworn, yices, z3, bitwuzla, cvc5, cadical, or NAME=COMMAND. Repeat it; the first is ours
    #[arg(long, value_name = "NAME[=COMMAND]", default_values = ["sworn", "yices", "z3"])]
    solver: Vec<String>,
    /// Run a solver only on these groups, as in bitwuzla=bv,abv. Repeat it
    #[arg(long, value_name = "NAME=GROUP,...", value_parser = restriction)]
    only: Vec<(String, String)>,
    /// Run bitwuzla and cvc5 as COMMAND NAME FILE, less what that takes on an empty file
    #[arg(long, value_name = "COMMAND")]
    runner: Option<String>,
    /// Take the other solvers' rows from this results.tsv, whatever their builds. Repeat it
    #[arg(long, value_name = "FILE")]
    reuse: Vec<PathBuf>,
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

fn restriction(text: &str) -> std::result::Result<(String, String), &'static str> {
    let (name, groups) = text.split_once('=').ok_or("expected NAME=GROUP,...")?;
    Ok((name.into(), groups.into()))
}

struct Runner {
    limit: f64,
    log: Log,
    earlier: Vec<Row>,
    /// The rows of other races that may stand for a run.
    borrowed: Vec<Row>,
    rows: Vec<Row>,
}

impl Race {
    pub fn run(self) -> Result<bool> {
        let solvers =
            Solver::parse_all(&self.solver, self.sworn.as_deref(), self.runner.as_deref())?;
        if let Some((name, _)) =
            self.only.iter().find(|(name, _)| solvers.iter().all(|s| s.name != *name))
        {
            return Err(format!("--only names {name}, which is not in the race").into());
        }
        let problems = self.selection.problems()?;
        let mut borrowed = Vec::new();
        for path in &self.reuse {
            borrowed.extend(results::read(path)?);
        }
        borrowed.retain(|row| row.stage == RACE && row.solver != solvers[0].name);
        let (log, earlier) = (Log::open(&self.out)?, results::read(&results::path(&self.out))?);
        let mut runner = Runner { limit: self.limit, log, earlier, borrowed, rows: Vec::new() };
        let certificate = self.out.join("current.cert");
        pass_on_signals();
        for (number, problem) in (1..).zip(&problems) {
            // Otherwise the first solver would pay for reading the disk.
            io::copy(&mut at(&problem.path, File::open(&problem.path))?, &mut io::sink())?;
            eprint!("[{number}/{}] {}", problems.len(), problem.name);
            for (index, solver) in
                solvers.iter().enumerate().filter(|(_, s)| self.enters(s, problem))
            {
                let row = runner.race(problem, solver)?;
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

    fn enters(&self, solver: &Solver, problem: &Problem) -> bool {
        let own = self.only.iter().filter(|(name, _)| *name == solver.name);
        let mut groups = own.flat_map(|(_, groups)| groups.split(',')).peekable();
        solver.reads(problem) && (groups.peek().is_none() || groups.any(|g| g == problem.group))
    }
}

impl Runner {
    fn race(&mut self, problem: &Problem, solver: &Solver) -> Result<Row> {
        if let Some(row) = self.recall(problem, solver, RACE) {
            return Ok(row);
        }
        let run = (&problem.name, &solver.name, self.limit);
        match self.borrowed.iter().rfind(|row| (&row.file, &row.solver, row.limit) == run) {
            Some(row) => self.log.append(row).map(|()| row.clone()),
            None => self.run(problem, solver, RACE, &mut solver.command(problem)),
        }
    }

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
        let start_up = &solver.start_up;
        let limit = if stage == RACE { self.limit } else { self.limit * PATIENCE };
        let measured = measure(command, Duration::try_from_secs_f64(limit + start_up.wall)?)?;
        let answers: Vec<_> = measured.output.lines().filter_map(answer).collect();
        Ok(Row {
            file: problem.name.clone(),
            group: problem.group.clone(),
            solver: solver.name.clone(),
            stage: stage.into(),
            build: solver.build.clone(),
            limit: self.limit,
            status: status(&measured, &answers, &problem.expected).into(),
            wall: (measured.wall - start_up.wall).max(0.0),
            cpu: (measured.cpu - start_up.cpu).max(0.0),
            peak_kib: measured.peak_kib.saturating_sub(start_up.peak_kib),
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
    // A verifier's file holds goals that fail, to which nobody has an answer.
    let is_excused = |query: usize| {
        expected.get(query).is_some_and(|e| e == "unknown")
            && expected.iter().any(|e| e != "unknown")
    };
    if answers.iter().zip(expected).any(|(answer, expected)| contradict(answer, expected)) {
        "wrong"
    } else if measured.timed_out {
        "timeout"
    } else if (0..answers.len()).any(|query| answers[query] == "unknown" && !is_excused(query)) {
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
