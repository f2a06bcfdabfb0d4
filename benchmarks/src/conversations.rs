//! Long conversations over a pipe, each at two sizes ten times apart. A conversation's cost should
//! follow what changed, so ten times the length should take ten times as long, in the same memory.

use crate::Result;
use crate::measure::{Measured, converse, pass_on_signals};
use crate::solvers::Solver;
use crate::table::table;
use std::collections::HashSet;
use std::io::{self, BufRead, Write};
use std::path::PathBuf;
use std::time::Duration;

const BOOLEANS: usize = 16;
const ATOMS: usize = 10;

#[derive(clap::Args)]
pub struct Conversations {
    /// A solver that reads standard input: sworn, yices, z3, or NAME=COMMAND. Repeat it
    #[arg(long, value_name = "NAME[=COMMAND]")]
    #[arg(default_values = ["sworn", "unchecked=sworn --no-check", "z3"])]
    solver: Vec<String>,
    /// The program that `sworn` means [default: the one beside this program]
    #[arg(long, value_name = "PATH")]
    sworn: Option<PathBuf>,
    /// How many models the longer enumeration lists
    #[arg(long, value_name = "N", default_value_t = 6000)]
    #[arg(value_parser = clap::value_parser!(u32).range(10..=1 << BOOLEANS))]
    models: u32,
    /// How many queries the longer run of scopes asks
    #[arg(long, value_name = "N", default_value_t = 40_000)]
    #[arg(value_parser = clap::value_parser!(u32).range(10..))]
    queries: u32,
    /// The time for each conversation
    #[arg(long, value_name = "SECONDS", default_value_t = 120.0)]
    limit: f64,
}

struct Client<'a> {
    commands: &'a mut dyn Write,
    replies: &'a mut dyn BufRead,
}

type Script = fn(&mut Client, u32) -> io::Result<()>;

impl Conversations {
    /// Prints a table, and returns whether every solver held every conversation to its end.
    pub fn run(self) -> Result<bool> {
        let solvers = Solver::parse_all(&self.solver, self.sworn.as_deref(), None)?;
        let limit = Duration::try_from_secs_f64(self.limit)?;
        let scripts =
            [("enumeration", enumerate as Script, self.models), ("scopes", scopes, self.queries)];
        let (mut lines, mut is_whole) = (Vec::new(), true);
        pass_on_signals();
        for (name, script, length) in scripts {
            for solver in &solvers {
                let mut shorter: Option<Measured> = None;
                for length in [length / 10, length] {
                    let (measured, outcome) =
                        converse(&mut solver.listener(), limit, |commands, replies| {
                            script(&mut Client { commands, replies }, length)
                        })?;
                    let figures = match &outcome {
                        Ok(()) => figures(&measured, shorter.as_ref()),
                        Err(_) if measured.timed_out => "timeout | - | - | - | -".into(),
                        Err(error) => format!("{error} | - | - | - | -"),
                    };
                    lines.push(format!("{name} | {} | {length} | {figures}", solver.name));
                    is_whole &= outcome.is_ok();
                    shorter = outcome.is_ok().then_some(measured);
                }
            }
        }
        let header = "conversation | solver | queries | wall s | CPU s | peak MiB | \
                      growth of time | growth of memory";
        print!("{}", table("Conversations", header, lines));
        Ok(is_whole)
    }
}

fn figures(run: &Measured, shorter: Option<&Measured>) -> String {
    let growth = shorter.map_or("- | -".into(), |shorter| {
        let memory = run.peak_kib as f64 / shorter.peak_kib as f64;
        format!("{:.1} | {memory:.1}", run.wall / shorter.wall)
    });
    format!("{:.3} | {:.3} | {:.0} | {growth}", run.wall, run.cpu, run.peak_kib as f64 / 1024.0)
}

impl Client<'_> {
    /// Sends the commands, of which only the last may have a reply, and reads that.
    fn ask(&mut self, commands: &str) -> io::Result<String> {
        self.commands.write_all(format!("{commands}\n").as_bytes())?;
        let mut reply = String::new();
        while reply.is_empty() || reply.matches('(').count() > reply.matches(')').count() {
            if self.replies.read_line(&mut reply)? == 0 {
                return Err(io::Error::other("no reply"));
            }
        }
        Ok(reply)
    }

    fn expect_sat(&mut self, commands: &str) -> io::Result<()> {
        match self.ask(&format!("{commands}(check-sat)"))?.trim() {
            "sat" => Ok(()),
            _ => Err(io::Error::other("a reply is not sat")),
        }
    }
}

/// Lists models: `check-sat`, `get-value`, and a clause that blocks the model.
fn enumerate(client: &mut Client, models: u32) -> io::Result<()> {
    let names: Vec<_> = (0..BOOLEANS).map(|n| format!("p{n}")).collect();
    let mut commands = String::from("(set-option :produce-models true)(set-logic QF_UF)");
    commands.extend(names.iter().map(|name| format!("(declare-fun {name} () Bool)")));
    let (question, mut seen) = (format!("(get-value ({}))", names.join(" ")), HashSet::new());
    for _ in 0..models {
        client.expect_sat(&commands)?;
        let reply = client.ask(&question)?;
        let words = reply.split(|c: char| !c.is_ascii_alphanumeric());
        let values: Vec<bool> = words.filter_map(|word| word.parse().ok()).collect();
        let block = |(name, &value): (&String, &bool)| {
            if value { format!(" (not {name})") } else { format!(" {name}") }
        };
        commands =
            format!("(assert (or{}))", String::from_iter(names.iter().zip(&values).map(block)));
        if values.len() != BOOLEANS || !seen.insert(values) {
            return Err(io::Error::other("a model is not new"));
        }
    }
    Ok(())
}

/// As a symbolic executor does: each query has new atoms, in a scope that is then popped.
fn scopes(client: &mut Client, queries: u32) -> io::Result<()> {
    let mut commands = String::from("(set-logic QF_LIA)");
    commands.extend((0..ATOMS).map(|n| format!("(declare-fun x{n} () Int)")));
    for query in 0..queries as usize {
        let atom = |n: usize| {
            let (relation, bound) = (["<=", ">="][n % 2], query * ATOMS + n);
            format!("({relation} (+ x{n} (* 2 x{})) {bound})", (n + 1) % ATOMS)
        };
        commands += "(push 1)";
        for n in (0..ATOMS).step_by(2) {
            commands += &format!("(assert (or {} {}))", atom(n), atom(n + 1));
        }
        client.expect_sat(&commands)?;
        commands = "(pop 1)".into();
    }
    Ok(())
}
