//! `sworn fuzz`, for Sworn's developers: solves generated scripts in this process under random
//! options, and saves a shrunken script for each kind of fault.

mod oracle;
mod shrink;
mod trial;
mod variation;

use super::answer::Answer;
use super::arguments::seconds;
use super::fail;
use super::generate::{Script, Scripts};
use oracle::Oracle;
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::{Duration, Instant};
use std::{fs, io};
use sworn::unstable::{Options, exit};
use trial::{Fault, Kind, Solved};

/// Faults with the same message, numbers aside, are saved this many times and then only counted.
const SAVED_OF_A_KIND: u64 = 2;

const PROGRESS_INTERVAL: Duration = Duration::from_secs(30);

#[derive(clap::Args)]
pub struct Fuzz {
    #[command(flatten)]
    scripts: Scripts,
    /// Compare each answer with that of a solver that reads standard input, such as 'z3 -in'
    #[arg(long, value_name = "COMMAND")]
    oracle: Option<String>,
    /// Where to save the scripts that show faults
    #[arg(long, value_name = "DIR", default_value = "fuzz-findings")]
    out: PathBuf,
    /// The time for each script
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "3")]
    timeout: Duration,
    /// Stop after this many faults
    #[arg(long, value_name = "N", default_value_t = 25)]
    max_faults: u64,
    /// Solve with the default options instead of random ones
    #[arg(long)]
    defaults: bool,
    /// Only write the scripts, to --out
    #[arg(long)]
    emit: bool,
}

#[derive(Default)]
struct Tally {
    scripts: u64,
    /// Indexed by `Answer`.
    answers: [u64; 3],
    compared: u64,
    conflicts: u64,
    most_conflicts: u64,
    faults: BTreeMap<String, u64>,
}

impl Fuzz {
    pub fn run(self) -> ExitCode {
        let result = if self.emit { self.emit().map(|()| 0) } else { self.fuzz() };
        result.map_or_else(
            |error| fail(exit::BAD_USAGE, error),
            |faults| ExitCode::from(u8::from(faults > 0)),
        )
    }

    fn emit(&self) -> io::Result<()> {
        (0..self.scripts.count).try_for_each(|index| {
            let script = self.scripts.get(index);
            fs::write(self.path(&script)?, script.text())
        })
    }

    fn path(&self, script: &Script) -> io::Result<PathBuf> {
        fs::create_dir_all(&self.out)?;
        Ok(self.out.join(script.name() + ".smt2"))
    }

    /// Returns the number of faults.
    fn fuzz(&self) -> io::Result<u64> {
        let mut oracle = self.oracle.as_deref().map(Oracle::start).transpose()?;
        let (mut tally, mut shown) = (Tally::default(), Instant::now());
        trial::catch_panics();
        for index in 0..self.scripts.count {
            let script = self.scripts.get(index);
            let (text, varied) = variation::vary(&script);
            let options = if self.defaults { Options::default() } else { varied };
            let mut attempt =
                |text: &str| trial::run(&script, text, &options, self.timeout, &mut oracle);
            tally.scripts += 1;
            match attempt(&text) {
                Ok(solved) => tally.add(&solved),
                Err(fault) => {
                    let count = tally.faults.entry(fault.signature()).or_default();
                    *count += 1;
                    let is_stuck = fault.kind == Kind::Hang;
                    if *count <= SAVED_OF_A_KIND {
                        self.save(&script, text, &options, fault, attempt)?;
                    }
                    // A thread that hangs cannot be stopped, and would slow all that follows.
                    if is_stuck || tally.fault_count() >= self.max_faults {
                        break;
                    }
                }
            }
            if shown.elapsed() >= PROGRESS_INTERVAL {
                shown = Instant::now();
                eprintln!("{}", tally.line());
            }
        }
        for (signature, count) in &tally.faults {
            println!("{count} times: {signature}");
        }
        println!("{}", tally.line());
        Ok(tally.fault_count())
    }

    fn save(
        &self,
        script: &Script,
        mut text: String,
        options: &Options,
        mut fault: Fault,
        mut attempt: impl FnMut(&str) -> Result<Solved, Fault>,
    ) -> io::Result<()> {
        if !matches!(fault.kind, Kind::Timeout | Kind::Hang) {
            text = shrink::shrink(text, |candidate| match attempt(candidate) {
                Err(found) if found.signature() == fault.signature() => {
                    fault = found;
                    true
                }
                _ => false,
            });
        }
        let path = self.path(script)?;
        let command = format!("sworn {} {}", variation::flags(options), path.display());
        println!("{}: {fault}\n  {command}", script.name());
        fs::write(path, format!("; {fault}\n; {command}\n{text}"))
    }
}

impl Tally {
    fn add(&mut self, solved: &Solved) {
        solved.answers.iter().for_each(|&answer| self.answers[answer as usize] += 1);
        self.compared += solved.compared;
        self.conflicts += solved.conflicts;
        self.most_conflicts = self.most_conflicts.max(solved.conflicts);
    }

    fn fault_count(&self) -> u64 {
        self.faults.values().sum()
    }

    fn line(&self) -> String {
        let Tally { scripts, compared, conflicts, most_conflicts, .. } = self;
        let [sat, unsat, unknown] = [Answer::Sat, Answer::Unsat, Answer::Unknown]
            .map(|answer| self.answers[answer as usize]);
        format!(
            "{scripts} scripts, {} faults; {sat} sat, {unsat} unsat, {unknown} unknown; {compared} \
             confirmed by the oracle; {conflicts} conflicts, at most {most_conflicts} in a script",
            self.fault_count()
        )
    }
}
