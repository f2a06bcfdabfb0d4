//! `sworn FILE`: solves a problem, or holds a conversation on standard input.

use super::arguments::seconds;
use super::outputs::{collide, output_file, spare};
use super::{fail, fail_with, print};
use clap::{Args, ValueHint};
use std::env;
use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::{Duration, Instant};
use sworn::unstable::{
    Engine, Limits, ModelStyle, Options, Phase, Settings, Techniques, exit, solve,
};

/// The variable that names a folder in which each run stores its problem and its certificate.
pub const EVIDENCE: &str = "SWORN_EVIDENCE";

#[derive(Args, Debug, Default, PartialEq)]
pub struct Solve {
    /// The problem. Without it, or with `-`, commands come from standard input
    #[arg(value_hint = ValueHint::FilePath)]
    file: Option<PathBuf>,
    /// Also write the certificate, for every query, to OUT
    #[arg(long, value_name = "OUT", value_parser = output_file())]
    proof: Option<PathBuf>,
    /// For a DIMACS file that is unsatisfiable, also write an LRAT proof to OUT
    #[arg(long, value_name = "OUT", value_parser = output_file())]
    lrat: Option<PathBuf>,
    /// For a modal formula that is satisfiable, also print a Kripke model
    #[arg(long, value_name = "STYLE", value_enum)]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "text")]
    model: Option<ModelStyle>,
    /// Print answers without checking them
    #[arg(long)]
    no_check: bool,
    /// Answer `unknown` when a query has run this long (0 is no limit)
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// Answer `unknown` once the whole run has lasted this long (0 is no limit)
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    total_timeout: Option<Duration>,
    /// Answer `unknown` when the process holds this much memory (0 is no limit)
    #[arg(long, value_name = "MIB")]
    memory: Option<u64>,
    /// Print counts of the work done to standard error
    #[arg(long)]
    stats: bool,
    /// Search each hard query on N threads
    #[arg(long, short, value_name = "N", help_heading = "Search")]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,
    /// The procedure that searches
    #[arg(long, value_enum, default_value_t, help_heading = "Search")]
    engine: Engine,
    /// The value that a decision gives an arithmetic atom
    #[arg(long, value_enum, default_value_t, help_heading = "Search")]
    phase: Phase,
    /// Pivot at most K times before a decision, and defer the full simplex check
    #[arg(long, value_name = "K", help_heading = "Search")]
    pivots: Option<u32>,
    /// The seed of the search's random choices
    #[arg(long, value_name = "N", default_value_t, help_heading = "Search")]
    seed: u64,
    /// Print decisions, propagations, conflicts and lemmas to standard error
    #[arg(long, help_heading = "Search")]
    trace: bool,
    /// What z3's `rlimit=N` becomes
    #[arg(long, hide = true)]
    rlimit: Option<u64>,
    /// What z3's `smt.mbqi=false` becomes
    #[arg(long, hide = true)]
    patterns_only: bool,
    #[arg(long, value_name = "NAME=on|off", value_parser = technique, hide = true)]
    technique: Vec<(String, bool)>,
    #[arg(long, hide = true)]
    list_techniques: bool,
}

fn technique(text: &str) -> Result<(String, bool), String> {
    match text.split_once('=') {
        Some((name, _)) if Techniques::default().switch(name).is_none() => {
            Err("no such technique; see --list-techniques".into())
        }
        Some((name, value @ ("on" | "off"))) => Ok((name.into(), value == "on")),
        _ => Err("expected NAME=on or NAME=off".into()),
    }
}

impl Solve {
    /// A call with no flags.
    pub fn of(file: PathBuf) -> Solve {
        Solve { file: Some(file), ..Solve::default() }
    }

    pub fn run(self) -> ExitCode {
        // Search threads that shared one heap would wait for each other.
        if self.jobs.is_none_or(|jobs| jobs == 1) {
            super::heap::prepare();
        }
        if self.list_techniques {
            let line = |&(name, on, _): &(&str, bool, &str)| {
                format!("{name} {}\n", if on { "on" } else { "off" })
            };
            return print(Techniques::TABLE.iter().map(line).collect::<String>().as_bytes());
        }
        let file = self.file.as_deref().filter(|&path| path != Path::new("-"));
        for (flag, output) in [("--proof", &self.proof), ("--lrat", &self.lrat)] {
            if let Some(Err(refusal)) = output.as_deref().map(|output| spare(flag, output, file)) {
                return fail(exit::BAD_USAGE, refusal);
            }
        }
        if collide(self.proof.as_deref(), self.lrat.as_deref()) {
            return fail(exit::BAD_USAGE, "--proof and --lrat need different files");
        }
        let source: Box<dyn Read + Send> = match file.map(|path| (path, File::open(path))) {
            None => Box::new(io::stdin()),
            Some((_, Ok(opened))) => Box::new(opened),
            Some((path, Err(e))) => {
                return fail(exit::BAD_INPUT, format_args!("cannot read {}: {e}", path.display()));
            }
        };
        let settings = self.settings(file.is_none());
        stop_query_on_ctrl_c(&settings);
        match solve(&settings, source, &mut io::stdout()) {
            Ok(summary) => {
                for (name, count) in summary.stats.iter().filter(|_| self.stats) {
                    _ = writeln!(io::stderr(), "{name} {count}");
                }
                ExitCode::from(summary.exit_code)
            }
            Err(error) => fail_with(error),
        }
    }

    fn settings(&self, conversation: bool) -> Settings {
        let mut techniques = Techniques::default();
        for (name, on) in &self.technique {
            *techniques.switch(name).expect("the name was checked") = *on;
        }
        let Solve { engine, phase, pivots, seed, trace, .. } = *self;
        let limit = |time: Option<Duration>| time.filter(|time| !time.is_zero());
        Settings {
            options: Options {
                engine,
                phase,
                pivots,
                seed,
                jobs: self.jobs.unwrap_or(1).into(),
                trace,
                techniques,
                patterns_only: self.patterns_only,
                ..Options::default()
            },
            limits: Limits {
                timeout: limit(self.timeout),
                deadline: limit(self.total_timeout)
                    .and_then(|time| Instant::now().checked_add(time)),
                memory: self.memory.filter(|&mib| mib > 0).map(|mib| mib.saturating_mul(1 << 20)),
                progress: !trace && io::stderr().is_terminal(),
                budget: self.rlimit.filter(|&units| units > 0),
            },
            unchecked: self.no_check,
            proof: self.proof.clone(),
            lrat: self.lrat.clone(),
            evidence: env::var_os(EVIDENCE).filter(|dir| !dir.is_empty()).map(PathBuf::from),
            model: self.model,
            conversation,
            explains_unsuited: !conversation || io::stderr().is_terminal(),
            ..Settings::default()
        }
    }
}

/// Ctrl-C ends the running query. With none running, or a second time, it ends the program.
fn stop_query_on_ctrl_c(settings: &Settings) {
    use signal_hook::{consts::SIGINT, low_level};
    let interrupter = settings.interrupter.clone();
    let handler = move || {
        if !interrupter.interrupt() {
            _ = low_level::emulate_default_handler(SIGINT);
        }
    };
    // SAFETY: the handler only touches atomics and calls a function that is async-signal-safe.
    _ = unsafe { low_level::register(SIGINT, handler) };
}
