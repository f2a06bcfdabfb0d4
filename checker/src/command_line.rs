//! The output and exit codes of `sworn-check`.

use crate::{Verdict, check};
use std::fs::File;
use std::io::{Write, stderr, stdout};
use std::path::Path;
use std::process::ExitCode;

const REJECTED: u8 = 1;
const UNREADABLE: u8 = 2;
const UNANSWERED: u8 = 3;
const REFUSED: u8 = 4;

/// Does all that `sworn-check FILE CERT` does. It serves Sworn's two programs, and is not stable.
pub fn run(problem: &Path, certificate: &Path) -> ExitCode {
    check_files(problem, certificate).unwrap_or_else(|(code, message)| {
        // If standard error is closed too, the exit code is all that is left to say it.
        let _ = writeln!(stderr(), "error: {message}");
        ExitCode::from(code)
    })
}

fn check_files(problem: &Path, certificate: &Path) -> Result<ExitCode, (u8, String)> {
    let open = |path: &Path| {
        File::open(path).map_err(|e| (UNREADABLE, format!("cannot read {}: {e}", path.display())))
    };
    let report = check(open(problem)?, open(certificate)?)
        .map_err(|e| (if e.is_rejection() { REJECTED } else { UNREADABLE }, e.to_string()))?;
    for refusal in &report.refusals {
        let _ = writeln!(stderr(), "error: {}: {refusal}", problem.display());
    }
    let code = match (report.is_wholly_verified(), report.refusals.is_empty()) {
        (true, _) => 0,
        (false, true) => UNANSWERED,
        (false, false) => REFUSED,
    };
    if report.verdicts.is_empty() {
        return Err((code, format!("{} has no query", problem.display())));
    }
    let lines = report.verdicts.iter().map(|verdict| match verdict {
        Verdict::Sat => "verified sat\n",
        Verdict::Unsat(_) => "verified unsat\n",
        Verdict::Unknown => "unknown\n",
    });
    stdout()
        .write_all(lines.collect::<String>().as_bytes())
        .map_err(|e| (UNREADABLE, format!("cannot write the verdicts: {e}")))?;
    Ok(ExitCode::from(code))
}
