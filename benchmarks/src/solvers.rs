//! The entrants of a race, and where their real programs are. A version manager's shim costs
//! more than most problems take to solve, so a name is never resolved to a script.

use crate::measure::{Measured, measure};
use crate::problems::{Problem, extension};
use crate::{Result, at};
use std::fs::File;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;
use std::{env, fs};

/// The peers that read only SMT-LIB, and that PyPI ships only as modules.
const MODULES: [&str; 2] = ["bitwuzla", "cvc5"];

/// The runs on an empty file whose median is a runner's start-up.
const START_UPS: usize = 9;

pub struct Solver {
    pub name: String,
    pub program: PathBuf,
    arguments: Vec<String>,
    /// Changes with the command and with the program's file, so that old results are not reused.
    pub build: String,
    /// What its runner takes on an empty file. It is nothing for a program of its own.
    pub start_up: Measured,
}

impl Solver {
    /// The program `sworn` is the one at `sworn`, or else the one beside this program.
    pub fn parse_all(
        texts: &[String],
        sworn: Option<&Path>,
        runner: Option<&str>,
    ) -> Result<Vec<Solver>> {
        let beside = env::current_exe()?.with_file_name("sworn");
        let (sworn, mut solvers) = (sworn.unwrap_or(&beside), Vec::<Solver>::new());
        for text in texts {
            let solver = match runner.filter(|_| MODULES.contains(&text.as_str())) {
                Some(runner) => {
                    Solver::parse(&format!("{text}={runner} {text}"), sworn)?.less_start_up()?
                }
                None => Solver::parse(text, sworn)?,
            };
            if solvers.iter().any(|other| other.name == solver.name) {
                return Err(format!("two solvers are named {}", solver.name).into());
            }
            eprintln!("{} is {}", solver.name, solver.program.display());
            solvers.push(solver);
        }
        Ok(solvers)
    }

    /// Reads `NAME` or `NAME=COMMAND`.
    fn parse(text: &str, sworn: &Path) -> Result<Solver> {
        let bare = (text, if text == "yices" { "yices-smt2" } else { text });
        let (name, command) = text.split_once('=').filter(|t| !t.0.contains(' ')).unwrap_or(bare);
        let mut arguments = shell_words::split(command)?;
        if arguments.is_empty() {
            return Err(format!("the solver {name} has no command").into());
        }
        let program = match arguments.remove(0).as_str() {
            "sworn" => sworn.to_owned(),
            path if path.contains('/') => path.into(),
            name => real_program(name)?,
        };
        let (file, mut hasher) = (at(&program, fs::metadata(&program))?, DefaultHasher::new());
        (&arguments, file.len(), file.modified()?).hash(&mut hasher);
        let build = format!("{:08x}", hasher.finish() as u32);
        Ok(Solver { name: name.into(), program, arguments, build, start_up: Measured::default() })
    }

    fn less_start_up(self) -> Result<Solver> {
        let empty = tempfile::Builder::new().suffix(".smt2").tempfile()?;
        let run = |_| measure(&mut self.on(empty.path()), Duration::from_secs(10));
        let mut runs: Vec<_> = (0..START_UPS).map(run).collect::<Result<_>>()?;
        if runs.iter().any(|run| run.code != Some(0)) {
            return Err(format!("the runner fails for {} on an empty file", self.name).into());
        }
        runs.sort_by(|a, b| a.wall.total_cmp(&b.wall));
        let start_up = runs.swap_remove(START_UPS / 2);
        eprintln!("{} starts in {:.3} s and {} KiB", self.name, start_up.wall, start_up.peak_kib);
        Ok(Solver { start_up, ..self })
    }

    fn is(&self, program: &str) -> bool {
        self.name == program || self.program.file_name().is_some_and(|name| name == program)
    }

    pub fn reads(&self, problem: &Problem) -> bool {
        let is_smt_only = self.is("yices-smt2") || MODULES.iter().any(|peer| self.is(peer));
        match extension(&problem.path) {
            "cnf" => !is_smt_only,
            "intohylo" => !(is_smt_only || self.is("z3") || self.is("cadical")),
            _ => !self.is("cadical"),
        }
    }

    pub fn command(&self, problem: &Problem) -> Command {
        let mut command = self.on(&problem.path);
        let is_incremental = problem.expected.len() > 1 || problem.group.ends_with("incremental");
        let needs_flag = ["yices-smt2", "cvc5"].iter().any(|peer| self.program.ends_with(peer));
        command.args((is_incremental && needs_flag).then_some("--incremental"));
        command
    }

    /// The command that holds a conversation on standard input.
    pub fn listener(&self) -> Command {
        let mut command = Command::new(&self.program);
        command.args(&self.arguments).args(self.is("z3").then_some("-in"));
        command.args((self.is("yices-smt2") || self.is("cvc5")).then_some("--incremental"));
        command
    }

    /// The file takes the place of `{}`, or comes last.
    fn on(&self, file: &Path) -> Command {
        let (mut command, path) = (Command::new(&self.program), file.as_os_str());
        command.args(self.arguments.iter().map(|a| if a == "{}" { path } else { a.as_ref() }));
        if !self.arguments.iter().any(|argument| argument == "{}") {
            command.arg(path);
        }
        command
    }
}

fn real_program(name: &str) -> Result<PathBuf> {
    let is_binary = |path: &PathBuf| {
        let mut start = [0; 2];
        File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok() && &start != b"#!"
    };
    let behind_shim = |path: PathBuf| {
        if !path.is_file() || !path.parent()?.ends_with("shims") {
            return Some(path);
        }
        ["pyenv", "asdf", "mise"].iter().find_map(|manager| {
            let output = Command::new(manager).args(["which", name]).output().ok()?;
            output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().into())
        })
    };
    let folders = env::var_os("PATH").unwrap_or_default();
    let found =
        env::split_paths(&folders).filter_map(|f| behind_shim(f.join(name))).find(is_binary);
    Ok(found.ok_or(format!("no binary named {name} is on PATH; give --solver NAME=PATH"))?)
}
