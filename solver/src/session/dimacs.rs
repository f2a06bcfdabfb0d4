//! Solves a DIMACS file, and replies as SAT solvers do: an `s` line, `v` lines and an exit code.

use super::pipe;
use super::single::Decision;
use super::{PendingFile, Run, Summary, exit};
use crate::Error;
use crate::engines::cnf::model_record;
use crate::parallel::solve_cnf;
use crate::proof::lrat;
use crate::read::{Cnf, Input};
use crate::stats::Stats;
use std::fmt::Write as _;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::thread;

const LINE_WIDTH: usize = 78;

pub fn reply(
    mut run: Run,
    mut input: Input,
    lrat: Option<&Path>,
    out: &mut dyn Write,
) -> Result<Summary, Error> {
    let cnf = Cnf::read(&mut input)?;
    drop(input);
    let (stated, found) = (cnf.stated_clauses, cnf.clause_count());
    if stated != found {
        writeln!(out, "c warning: the header states {stated} clauses, but the file has {found}")
            .map_err(Error::Output)?;
    }
    let lrat = lrat.map(PendingFile::create).transpose()?;
    let mut stats = Stats::default();
    let decision = thread::scope(|scope| {
        let translator = lrat.map(|file| {
            let certificate = run.certificate.follow();
            scope.spawn(|| write_lrat(&cnf, certificate, file))
        });
        let decision =
            run.decide(|env| solve_cnf(&cnf, env, &mut stats), |values| model_record(values));
        // Closing the certificate's pipe ends the translator even if the run failed.
        drop(run);
        let file = translator.map(|thread| thread.join().expect("the translator does not panic"));
        if let (Ok(Decision::Unsat), Some(file)) = (&decision, file) {
            file.commit()?;
        }
        decision
    })?;
    let (exit_code, status) = match decision {
        Decision::Sat(_) => (exit::SATISFIABLE, "SATISFIABLE"),
        Decision::Unsat => (exit::UNSATISFIABLE, "UNSATISFIABLE"),
        Decision::Unknown => (exit::RAN, "UNKNOWN"),
    };
    let mut out = BufWriter::new(out);
    writeln!(out, "s {status}").map_err(Error::Output)?;
    if let Decision::Sat(values) = decision {
        write_values(&values, cnf.variables, &mut out).map_err(Error::Output)?;
    }
    out.flush().map_err(Error::Output)?;
    Ok(Summary { exit_code, stats })
}

fn write_lrat(cnf: &Cnf, certificate: pipe::Reader, mut file: PendingFile) -> PendingFile {
    file.write_with(|file| {
        lrat::translate(cnf, certificate, BufWriter::with_capacity(1 << 16, file))
    });
    file
}

/// A variable that no clause holds is false.
fn write_values(values: &[bool], variables: u32, out: &mut impl Write) -> io::Result<()> {
    let values = values.iter().chain(std::iter::repeat(&false));
    let literals = (1..=variables as i32).zip(values).map(|(n, &value)| if value { n } else { -n });
    let mut line = String::new();
    for literal in literals.chain([0]) {
        let before = line.len();
        _ = write!(line, " {literal}");
        if line.len() >= LINE_WIDTH {
            writeln!(out, "v{}", line.drain(..before).as_str())?;
        }
    }
    writeln!(out, "v{line}")
}
