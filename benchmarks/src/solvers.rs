//! The entrants of a race, and where their real programs are. A version manager's shim costs
//! more than most problems take to solve, so a name is never resolved to a script.

use crate::problems::{Problem, extension};
use crate::{Result, at};
use std::fs::File;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

pub struct Solver {
    pub name: String,
    pub program: PathBuf,
    arguments: Vec<String>,
    /// Changes with the command and with the program's file, so that old results are not reused.
    pub build: String,
}

impl Solver {
    /// Reads `NAME` or `NAME=COMMAND`. The program `sworn` is the one at `sworn`.
    pub fn parse(text: &str, sworn: &Path) -> Result<Solver> {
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
        Ok(Solver { name: name.into(), program, arguments, build })
    }

    fn is(&self, program: &str) -> bool {
        self.program.file_name().is_some_and(|name| name == program)
    }

    pub fn reads(&self, problem: &Problem) -> bool {
        match extension(&problem.path) {
            "cnf" => !self.is("yices-smt2"),
            "intohylo" => !["yices-smt2", "z3", "cadical"].iter().any(|peer| self.is(peer)),
            _ => !self.is("cadical"),
        }
    }

    /// The problem takes the place of `{}`, or comes last.
    pub fn command(&self, problem: &Problem) -> Command {
        let mut command = Command::new(&self.program);
        if self.is("yices-smt2") && (problem.expected.len() > 1 || problem.group == "incremental") {
            command.arg("--incremental");
        }
        let path = problem.path.as_os_str();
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
