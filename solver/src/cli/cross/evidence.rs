//! The files made while one problem is judged, and the folder that keeps those of a finding.

use super::judge::{Judge, Rival};
use crate::cli::jobs::{Ran, at};
use std::path::{Path, PathBuf};
use std::{fs, io};
use sworn::unstable::Format;
use tempfile::TempDir;

pub struct Finding<'a> {
    /// The problem's name.
    pub name: &'a str,
    pub rival: &'a Rival,
    pub claim: &'a str,
    /// Names the problem and the certificate that prove the claim.
    pub stem: &'a str,
    pub ours: &'a Ran,
    pub theirs: &'a Ran,
}

pub struct Workspace {
    folder: TempDir,
    /// That of the problems in it.
    extension: &'static str,
}

impl Workspace {
    pub const PROBLEM: &str = "problem";
    pub const SENT: &str = "sent";

    pub fn new(format: Format) -> io::Result<Workspace> {
        let extension = match format {
            Format::SmtLib => "smt2",
            Format::Dimacs => "cnf",
            Format::InToHyLo => "intohylo",
        };
        Ok(Workspace { folder: TempDir::with_prefix("sworn-cross-")?, extension })
    }

    fn problem(&self, stem: &str) -> PathBuf {
        self.folder.path().join(stem).with_extension(self.extension)
    }

    pub fn certificate(&self, stem: &str) -> PathBuf {
        self.folder.path().join(stem).with_extension("cert")
    }

    pub fn write(&self, stem: &str, bytes: &[u8]) -> io::Result<PathBuf> {
        let path = self.problem(stem);
        at(&path, fs::write(&path, bytes))?;
        Ok(path)
    }

    /// Makes a new folder under `out` that stands on its own.
    pub fn keep(&self, finding: &Finding, judge: &Judge, out: &Path) -> io::Result<PathBuf> {
        let Finding { name, rival, claim, stem, .. } = *finding;
        let folder =
            new_folder(out, &format!("{}-{}", plain_stem(name), plain_stem(rival.program())))?;
        let problems = [Self::PROBLEM, Self::SENT, stem].map(|stem| self.problem(stem));
        for file in problems.iter().chain([&self.certificate(stem)]) {
            let copy = folder.join(file.file_name().expect("it is named above"));
            at(&copy, fs::copy(file, &copy))?;
        }

        let extension = self.extension;
        let mut rivals = vec![rival];
        if stem != Self::PROBLEM {
            // Another solver's model may be what settles the query.
            rivals = judge.rivals.iter().collect();
        }
        let with = |rival: &&Rival| format!(" --with {}", shell_words::quote(&rival.to_string()));
        let with: String = rivals.iter().map(with).collect();
        let (limits, models) =
            (judge.limits.flags(), if judge.models { "" } else { " --no-models" });
        let reproduce = format!(
            "#!/bin/sh\n\
             # Exits 4 while the solver is shown wrong on the problem, or on the file given instead.\n\
             exec \"${{SWORN:-sworn}}\" cross{with} {limits}{models} --no-evidence \
             -- \"${{1:-$(dirname \"$0\")/problem.{extension}}}\"\n"
        );
        let summary = format!(
            "{rival} is wrong on {name}: {claim}.\n\n\
             The solver ran on sent.{extension}, and its replies are in solver.txt.\n\
             Sworn ran on problem.{extension}, and its replies are in sworn.txt.\n\n\
             Check the proof:  sworn-check {stem}.{extension} {stem}.cert\n\
             Run it all again: ./reproduce.sh\n"
        );
        let replies = |ran: &Ran| ran.stdout.clone() + &ran.stderr;
        for (name, text) in [
            ("README.txt", summary),
            ("reproduce.sh", reproduce),
            ("sworn.txt", replies(finding.ours)),
            ("solver.txt", replies(finding.theirs)),
        ] {
            at(&folder, fs::write(folder.join(name), text))?;
        }
        #[cfg(unix)]
        fs::set_permissions(
            folder.join("reproduce.sh"),
            std::os::unix::fs::PermissionsExt::from_mode(0o755),
        )?;
        Ok(folder)
    }
}

/// A file's name without its extension, in characters that no shell minds.
fn plain_stem(path: &str) -> String {
    let stem = Path::new(path).file_stem().unwrap_or_default().to_string_lossy();
    let plain = |c: char| if c.is_ascii_alphanumeric() || c == '-' { c } else { '_' };
    stem.chars().take(100).map(plain).collect()
}

/// Earlier evidence is never replaced: a name that is taken gets a number.
fn new_folder(out: &Path, name: &str) -> io::Result<PathBuf> {
    at(out, fs::create_dir_all(out))?;
    let (mut folder, mut number) = (out.join(name), 1);
    loop {
        match fs::create_dir(&folder) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => number += 1,
            made => return at(&folder, made).map(|()| folder),
        }
        folder = out.join(format!("{name}-{number}"));
    }
}
