//! `sworn cross`: runs other solvers on the same problems, and proves which of their answers and
//! models are wrong. None of this is trusted: each finding rests on a certificate that the
//! checker accepts for a file in the finding's folder.

mod constructors;
mod dialogue;
mod evidence;
mod judge;
mod model;
mod pinned;
mod scope;

use super::generate::Scripts;
use super::jobs::{self, Limits, Progress, in_parallel, printable};
use super::outputs::expect_folder;
use judge::{Judge, Judgement, Rival, Score};
use std::fs;
use std::io::{self, Write};
use std::num::NonZero;
use std::path::PathBuf;
use std::process::ExitCode;

const EXAMPLES: &str = "\
Examples:
  sworn cross --with z3 --with 'yices-smt2 --incremental' problems/
  sworn cross --with 'cvc5 --incremental {}' --fuzz --logic QF_LIA --seed 7 --count 5000

Exit codes: 0 nothing is wrong, 1 a file could not be judged, 2 the comparison could not run,
3 the checker rejected one of Sworn's answers, 4 another solver is shown wrong, 130 interrupted.";

const UNJUDGED: u8 = 1;
const REJECTED: u8 = 3;
const SHOWN_WRONG: u8 = 4;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Cross {
    /// Problems and folders of them
    #[arg(value_name = "PATH", required_unless_present = "fuzz")]
    #[arg(conflicts_with_all = ["fuzz", "logic", "seed", "count", "size"])]
    paths: Vec<PathBuf>,
    /// Another solver; the problem's path replaces {}, or comes last. Repeat it for several
    #[arg(long, required = true, value_name = "COMMAND")]
    with: Vec<Rival>,
    /// Keep the evidence of each finding in a folder under DIR
    #[arg(long, value_name = "DIR", default_value = "findings")]
    out: PathBuf,
    /// Keep no evidence, as when a reducer calls this many times
    #[arg(long, conflicts_with = "out")]
    no_evidence: bool,
    /// Compare only answers, and do not ask for models
    #[arg(long)]
    no_models: bool,
    /// How many problems to work on at once [default: the number of cores]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZero<usize>>,
    #[command(flatten)]
    limits: Limits,
    /// Compare on generated scripts
    #[arg(long, help_heading = "Generated scripts")]
    fuzz: bool,
    #[command(flatten, next_help_heading = "Generated scripts")]
    scripts: Scripts,
}

impl Cross {
    pub fn run(self) -> ExitCode {
        jobs::exit(self.cross())
    }

    fn cross(&self) -> io::Result<u8> {
        let files = if self.fuzz { Vec::new() } else { jobs::find(&self.paths)? };
        let count = if self.fuzz { self.scripts.count as usize } else { files.len() };
        let out = (!self.no_evidence).then_some(self.out.as_path());
        out.map_or(Ok(()), |out| expect_folder("--out", out)).map_err(io::Error::other)?;
        let (models, mentions_errors) = (!self.no_models, !self.fuzz);
        let judge = Judge { rivals: &self.with, limits: self.limits, models, mentions_errors, out };
        let work = |index: usize| {
            let (name, bytes) = if self.fuzz {
                let script = self.scripts.get(index as u64);
                (script.name(), Ok(script.text().into_bytes()))
            } else {
                (printable(&files[index]), fs::read(&files[index]))
            };
            let judgement = match bytes {
                Ok(bytes) => judge.judge(&name, &bytes)?,
                Err(error) => Judgement::failed(UNJUDGED, error),
            };
            Ok((name, judgement))
        };

        let (mut code, mut progress) = (0, Progress::new(count));
        let mut scores = vec![Score::default(); self.with.len()];
        jobs::stop_on_signals()?;
        in_parallel(self.jobs, count, work, |(name, judgement)| {
            code = code.max(judgement.code);
            scores.iter_mut().zip(&judgement.scores).for_each(|(total, score)| total.add(score));
            let print = |remark| writeln!(io::stdout(), "{name}: {}", printable(remark));
            progress.advance(|| judgement.remarks.iter().try_for_each(print))
        })?;
        for (rival, score) in self.with.iter().zip(scores) {
            writeln!(io::stdout(), "{rival}: {score}")?;
        }
        Ok(code)
    }
}
