//! The problems of a race, from folders, lists and indexes, and the filters on them.

use crate::{Result, at};
use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};

const EXTENSIONS: [&str; 3] = ["smt2", "cnf", "intohylo"];

pub struct Problem {
    pub path: PathBuf,
    /// The path that reports show. Its folder is the problem's family.
    pub name: String,
    pub group: String,
    /// `sat`, `unsat` or `unknown` for each query.
    pub expected: Vec<String>,
}

#[derive(clap::Args)]
pub struct Selection {
    /// Problems, folders of them, lists of paths (*.txt) or indexes (*.tsv)
    #[arg(required = true, value_name = "PATH")]
    inputs: Vec<PathBuf>,
    /// Keep only these groups, separated by commas
    #[arg(long, value_delimiter = ',')]
    group: Vec<String>,
    /// Keep only the problems whose path holds one of these
    #[arg(long, value_name = "TEXT", value_delimiter = ',')]
    path: Vec<String>,
    /// Keep only the problems whose number in this column of the index is lower, as in yices=1
    #[arg(long, value_name = "COLUMN=NUMBER", value_parser = threshold)]
    under: Vec<(String, f64)>,
}

fn threshold(text: &str) -> std::result::Result<(String, f64), &'static str> {
    let parsed =
        text.split_once('=').and_then(|(column, n)| Some((column.into(), n.parse().ok()?)));
    parsed.ok_or("expected COLUMN=NUMBER")
}

pub fn extension(path: &Path) -> &str {
    path.extension().and_then(|extension| extension.to_str()).unwrap_or_default()
}

impl Selection {
    pub fn problems(&self) -> Result<Vec<Problem>> {
        let mut problems = Vec::new();
        for input in &self.inputs {
            if extension(input) == "tsv" {
                problems.extend(self.indexed(input)?);
            } else if !self.under.is_empty() {
                return Err(format!("--under needs an index, not {}", input.display()).into());
            } else {
                problems.extend(unindexed(input)?);
            }
        }
        problems.retain(|problem| {
            (self.group.is_empty() || self.group.contains(&problem.group))
                && (self.path.is_empty()
                    || self.path.iter().any(|part| problem.name.contains(part)))
        });
        if problems.is_empty() { Err("no problem is selected".into()) } else { Ok(problems) }
    }

    fn indexed(&self, index: &Path) -> Result<Vec<Problem>> {
        let text = at(index, fs::read_to_string(index))?;
        let mut rows = text.lines().map(|line| line.split('\t').collect::<Vec<_>>());
        let header = rows.next().unwrap_or_default();
        let mut problems = Vec::new();
        for row in rows.filter(|row| row != &[""]) {
            let cell = |name: &str| {
                let cell = header.iter().position(|&title| title == name).and_then(|n| row.get(n));
                cell.copied().ok_or(format!("{}: {} has no column {name}", index.display(), row[0]))
            };
            let mut is_kept = true;
            for (column, bound) in &self.under {
                is_kept &= cell(column)?.parse().is_ok_and(|number: f64| number < *bound);
            }
            problems.extend(is_kept.then_some(Problem {
                path: index.with_file_name(cell("file")?),
                name: cell("file")?.into(),
                group: cell("group")?.into(),
                expected: cell("expect")?.split(',').map(String::from).collect(),
            }));
        }
        Ok(problems)
    }
}

/// With no index, the group is the folder or list, and the file itself states its answers.
fn unindexed(input: &Path) -> Result<Vec<Problem>> {
    let (mut paths, mut group) = (Vec::new(), input.file_stem().unwrap_or("all".as_ref()));
    if extension(input) == "txt" {
        let list = at(input, fs::read_to_string(input))?;
        paths.extend(list.lines().filter(|line| !line.is_empty()).map(|l| input.with_file_name(l)));
    } else if input.is_dir() {
        let mut folders = vec![input.to_owned()];
        while let Some(folder) = folders.pop() {
            for entry in at(&folder, fs::read_dir(&folder))? {
                let entry = entry?;
                if entry.file_type()?.is_dir() {
                    folders.push(entry.path());
                } else if EXTENSIONS.contains(&extension(&entry.path())) {
                    paths.push(entry.path());
                }
            }
        }
        paths.sort();
    } else {
        paths.push(input.to_owned());
        group = "all".as_ref();
    }
    let problem = |path: PathBuf| {
        let (name, group) = (path.display().to_string(), group.display().to_string());
        Ok(Problem { expected: statuses(&path)?, path, name, group })
    };
    paths.into_iter().map(problem).collect()
}

/// The `:status` before each query. The file is never held whole, because the peak memory of this
/// process is the least that the kernel reports for its children.
fn statuses(path: &Path) -> Result<Vec<String>> {
    let file = BufReader::new(at(path, File::open(path))?);
    if extension(path) != "smt2" {
        return Ok(vec!["unknown".into()]);
    }
    let (mut statuses, mut status, mut closer) = (Vec::new(), None, None);
    let (mut word, mut previous) = (Vec::new(), Vec::new());
    for chunk in file.split(b')') {
        for byte in chunk?.into_iter().chain([b')']) {
            match (closer, byte) {
                (Some(end), _) => closer = Some(end).filter(|&end| end != byte),
                (_, b';') => closer = Some(b'\n'),
                (_, b'|' | b'"') => closer = Some(byte),
                (_, b'(' | b')' | ..=b' ') if !word.is_empty() => {
                    if previous == b":status" {
                        status = Some(String::from_utf8_lossy(&word).into_owned());
                    } else if word == b"check-sat" || word == b"check-sat-assuming" {
                        statuses.push(status.take().unwrap_or("unknown".into()));
                    }
                    std::mem::swap(&mut word, &mut previous);
                    word.clear();
                }
                (_, b'(' | b')' | ..=b' ') => {}
                _ => word.push(byte),
            }
        }
    }
    Ok(statuses)
}
