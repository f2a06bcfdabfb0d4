//! `sworn proof`: tools for stored certificates.

use super::outputs::{output_file, spare};
use super::{fail, fail_with};
use clap::Subcommand;
use std::fs::File;
use std::io::{self, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use sworn::Error;
use sworn::unstable::{PendingFile, Problem, exit, show, stats, trim};

pub const EXAMPLES: &str = "\
Examples:
  sworn proof show problem.smt2 p.cert | less
  sworn proof stats p.cert
  sworn proof trim problem.smt2 p.cert small.cert

Exit codes: 0 done, 1 bad input, 2 bad usage, 3 the checker rejected a trimmed certificate.";

#[derive(Subcommand)]
pub enum Proof {
    /// Print a certificate as text, with the problem's own names
    Show {
        /// The problem, as it was given to the solver
        #[arg(value_name = "FILE")]
        problem: PathBuf,
        /// The certificate that --proof wrote
        #[arg(value_name = "CERT")]
        certificate: PathBuf,
    },
    /// Count a certificate's records and bytes by rule
    Stats {
        /// The certificate that --proof wrote
        #[arg(value_name = "CERT")]
        certificate: PathBuf,
    },
    /// Keep only what the answers need, and check the result
    Trim {
        /// The problem, as it was given to the solver
        #[arg(value_name = "FILE")]
        problem: PathBuf,
        /// The certificate that --proof wrote
        #[arg(value_name = "CERT")]
        certificate: PathBuf,
        /// Where to write the result. It may be the certificate itself
        #[arg(value_parser = output_file())]
        out: PathBuf,
    },
}

impl Proof {
    pub fn run(self) -> ExitCode {
        if let Proof::Trim { problem, out, .. } = &self
            && let Err(refusal) = spare("the result", out, Some(problem))
        {
            return fail(exit::BAD_USAGE, refusal);
        }
        let mut out = BufWriter::new(io::stdout().lock());
        let result = self.execute(&mut out);
        match result.and(out.flush().map_err(Error::Output)) {
            // A pager or `head` has seen enough.
            Err(Error::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
                ExitCode::SUCCESS
            }
            Err(error) => fail_with(error),
            Ok(()) => ExitCode::SUCCESS,
        }
    }

    fn execute(&self, out: &mut dyn Write) -> Result<(), Error> {
        match self {
            Proof::Show { problem, certificate } => show(read(problem)?, open(certificate)?, out),
            Proof::Stats { certificate } => stats(open(certificate)?, out),
            Proof::Trim { problem, certificate, out: path } => {
                let before =
                    sworn_checker::check(open(problem)?, open(certificate)?).map_err(|error| {
                        Error::Refused(format!("{}: {error}", certificate.display()))
                    })?;
                let (mut source, mut result) = (open(certificate)?, PendingFile::create(path)?);
                let unwritable = |error| Error::File(path.clone(), error);
                let mut trimmed = tempfile::tempfile().map_err(unwritable)?;
                trim(read(problem)?, &mut source, &mut trimmed)?;
                trimmed.rewind().map_err(unwritable)?;
                let after = sworn_checker::check(open(problem)?, &trimmed);
                if after.map_err(|error| Error::Rejected(error.to_string()))? != before {
                    return Err(Error::Rejected("trimming changed a verdict".into()));
                }
                trimmed.rewind().map_err(unwritable)?;
                let size = result.copy_from(&mut trimmed)?;
                let old_size = source.metadata().map_err(Error::Input)?.len();
                result.commit()?;
                writeln!(out, "trimmed {old_size} bytes to {size}").map_err(Error::Output)
            }
        }
    }
}

fn open(path: &Path) -> Result<File, Error> {
    File::open(path).map_err(|e| Error::Refused(format!("cannot read {}: {e}", path.display())))
}

fn read(path: &Path) -> Result<Problem, Error> {
    Problem::read(Box::new(open(path)?))
}
