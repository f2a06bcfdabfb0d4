//! `sworn batch`: solves and certifies many files, or checks their stored certificates.

mod certify;
mod junit;
mod record;
mod shard;

use super::jobs::{self, Limits, Progress, in_parallel, printable};
use super::outputs::{collide, expect_folder, output_file, overwrites, spare_problems};
use certify::{Certifier, certificate_path};
use record::{Record, Report, Status};
use shard::Shard;
use std::collections::BTreeMap;
use std::io::{self, Write};
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

const EXAMPLES: &str = "\
Examples:
  sworn batch problems/ --junit results.xml
  sworn batch problems/ --report results.jsonl --resume
  sworn batch problems/ --certificates proofs/
  sworn batch problems/ --certificates proofs/ --recheck
  sworn batch evidence/ --recheck
  sworn batch problems/ --shard 2/4 --report shard-2.jsonl
  sworn batch --merge shard-*.jsonl --junit results.xml

Exit codes: 0 every file is verified, 1 some file is not, 2 the batch could not run,
130 interrupted.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Batch {
    /// Problems and folders of them, or with --merge, reports
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// How many files to solve at once [default: the number of cores]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZero<usize>>,
    #[command(flatten)]
    limits: Limits,
    /// Write a line of JSON for each file as it ends; `-` is standard output
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
    /// Keep the results in --report of files that have not changed
    #[arg(long, requires = "report")]
    resume: bool,
    /// Write JUnit XML at the end
    #[arg(long, value_name = "FILE", value_parser = output_file())]
    junit: Option<PathBuf>,
    /// Keep each file's certificate under DIR
    #[arg(long, value_name = "DIR")]
    certificates: Option<PathBuf>,
    /// Check the certificates under --certificates, or else each FILE.cert, and solve nothing
    #[arg(long)]
    recheck: bool,
    /// Take only the Kth of N parts of the files, counted from 1
    #[arg(long, value_name = "K/N", default_value = "1/1")]
    shard: Shard,
    /// Read the PATHs as reports, and report on them as one batch
    #[arg(long, conflicts_with_all = ["resume", "certificates", "recheck", "shard"])]
    merge: bool,
    /// Do not fail for `unknown`, or for running out of time or memory
    #[arg(long)]
    allow_unknown: bool,
}

impl Batch {
    pub fn run(self) -> ExitCode {
        jobs::exit(self.batch())
    }

    fn batch(&self) -> io::Result<u8> {
        let inputs = if self.merge { self.paths.clone() } else { jobs::find(&self.paths)? };
        self.check_outputs(&inputs).map_err(io::Error::other)?;
        let mut records = if self.merge { self.merge()? } else { self.certify(&inputs)? };
        records.sort_by(|a, b| a.file.cmp(&b.file));
        // A shard that was lost must not make the build pass.
        let whole = records.iter().map(|record| record.batch_size).max().unwrap_or(1);
        let missing = if self.merge { whole.saturating_sub(records.len()) } else { 0 };
        if let Some(path) = &self.junit {
            junit::write(path, &records, missing, self.allow_unknown)?;
        }
        let mut counts = BTreeMap::<Status, usize>::new();
        records.iter().for_each(|record| *counts.entry(record.status).or_default() += 1);
        let mut parts: Vec<_> = counts.iter().map(|(status, n)| format!("{n} {status}")).collect();
        parts.extend((missing > 0).then(|| format!("{missing} missing from the reports")));
        self.say(&match records.len() + missing {
            0 => "no file is in this shard".into(),
            1 => format!("1 file: {}", parts.join(", ")),
            count => format!("{count} files: {}", parts.join(", ")),
        })?;
        Ok(u8::from(missing > 0 || counts.keys().any(|status| status.fails(self.allow_unknown))))
    }

    /// The report, unless there is none or it goes to standard output.
    fn report_file(&self) -> Option<&Path> {
        self.report.as_deref().filter(|&path| path != Path::new("-"))
    }

    fn check_outputs(&self, inputs: &[PathBuf]) -> Result<(), String> {
        let (report, junit) = (self.report_file(), self.junit.as_deref());
        if self.resume && report.is_none() {
            return Err("--resume needs a --report that is a file".into());
        }
        if collide(report, junit) {
            return Err("--report and --junit need different files".into());
        }
        for (flag, output) in [("--report", report), ("--junit", junit)] {
            let Some(output) = output.filter(|output| output.exists()) else { continue };
            if inputs.iter().any(|input| overwrites(output, Some(input))) {
                return Err(format!("{} is an input", printable(output)));
            }
            spare_problems(flag, output)?;
        }
        let Some(folder) = self.certificates.as_deref().filter(|_| !self.recheck) else {
            return Ok(());
        };
        expect_folder("--certificates", folder)?;
        let spare =
            |input: &PathBuf| spare_problems("a certificate", &certificate_path(folder, input));
        inputs.iter().try_for_each(spare)
    }

    fn certify(&self, all: &[PathBuf]) -> io::Result<Vec<Record>> {
        let files: Vec<_> = all.iter().filter(|file| self.shard.holds(file)).collect();
        let (mut report, earlier) = Report::open(self.report.as_deref(), self.resume)?;
        let Batch { limits, recheck, .. } = *self;
        let certificates = self.certificates.as_deref();
        let certifier = Certifier { limits, certificates, recheck, earlier, batch_size: all.len() };
        let (mut records, mut progress) = (Vec::new(), Progress::new(files.len()));
        jobs::stop_on_signals()?;
        let take = |record: Record| {
            progress.advance(|| {
                if certifier.earlier.get(&record.file) != Some(&record) {
                    report.append(&record)?;
                }
                self.mention(&record)
            })?;
            records.push(record);
            Ok(())
        };
        in_parallel(self.jobs, files.len(), |index| certifier.certify(files[index]), take)?;
        Ok(records)
    }

    fn merge(&self) -> io::Result<Vec<Record>> {
        let mut records = BTreeMap::new();
        for path in &self.paths {
            records.extend(record::read(path)?);
        }
        let (mut report, _) = Report::open(self.report.as_deref(), false)?;
        for record in records.values() {
            report.append(record)?;
            self.mention(record)?;
        }
        Ok(records.into_values().collect())
    }

    fn mention(&self, Record { file, status, message, .. }: &Record) -> io::Result<()> {
        if *status == Status::Verified {
            return Ok(());
        }
        self.say(&format!("{file}: {status}: {message}"))
    }

    /// Lines for people go to standard error when the report has standard output.
    fn say(&self, line: &str) -> io::Result<()> {
        if self.report.as_deref() == Some(Path::new("-")) {
            writeln!(io::stderr(), "{line}")
        } else {
            writeln!(io::stdout(), "{line}")
        }
    }
}
