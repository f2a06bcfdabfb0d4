//! `results.tsv`: a row for each run, appended as it ends. A later row replaces an earlier one
//! for the same run, and a row that a kill cut short is ignored.

use crate::{Result, at};
use std::collections::HashMap;
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

const HEADER: &str = "file\tgroup\tsolver\tstage\tbuild\tlimit\tstatus\twall\tcpu\tpeak_kib\t\
                      certificate_bytes\tresolve_bytes\tresolve_ids\tanswers\n";

/// The race itself, then the runs that measure certificates: `--no-check`, the same with
/// `--proof`, and `sworn check`.
pub const RACE: &str = "race";
pub const UNCHECKED: &str = "unchecked";
pub const LOGGED: &str = "logged";
pub const CHECK: &str = "check";

#[derive(Clone, Default)]
pub struct Row {
    pub file: String,
    pub group: String,
    pub solver: String,
    pub stage: String,
    pub build: String,
    pub limit: f64,
    /// `solved`, `wrong`, `timeout`, `unknown` or `error`.
    pub status: String,
    pub wall: f64,
    pub cpu: f64,
    pub peak_kib: u64,
    pub certificate_bytes: u64,
    /// The size of the resolution records, and how many antecedents and literals they hold.
    pub resolve_bytes: u64,
    pub resolve_ids: u64,
    /// Separated by commas.
    pub answers: String,
}

impl Row {
    pub fn is_solved(&self) -> bool {
        self.status == "solved"
    }

    pub fn family(&self) -> &str {
        self.file.rsplit_once('/').map_or(".", |(folder, _)| folder)
    }

    fn line(&self) -> String {
        let Row { file, group, solver, stage, build, limit, status, wall, cpu, .. } = self;
        let Row { peak_kib, certificate_bytes, resolve_bytes, resolve_ids, answers, .. } = self;
        format!(
            "{file}\t{group}\t{solver}\t{stage}\t{build}\t{limit}\t{status}\t{wall:.5}\t{cpu:.5}\t\
             {peak_kib}\t{certificate_bytes}\t{resolve_bytes}\t{resolve_ids}\t{answers}\n"
        )
    }

    fn parse(line: &str) -> Option<Row> {
        let mut cells = line.strip_suffix('\n')?.split('\t').map(String::from);
        Some(Row {
            file: cells.next()?,
            group: cells.next()?,
            solver: cells.next()?,
            stage: cells.next()?,
            build: cells.next()?,
            limit: cells.next()?.parse().ok()?,
            status: cells.next()?,
            wall: cells.next()?.parse().ok()?,
            cpu: cells.next()?.parse().ok()?,
            peak_kib: cells.next()?.parse().ok()?,
            certificate_bytes: cells.next()?.parse().ok()?,
            resolve_bytes: cells.next()?.parse().ok()?,
            resolve_ids: cells.next()?.parse().ok()?,
            answers: cells.next()?,
        })
    }
}

pub fn path(folder: &Path) -> PathBuf {
    folder.join("results.tsv")
}

/// The last row of each run, in the order of the first.
pub fn read(path: &Path) -> Result<Vec<Row>> {
    let (mut rows, mut places) = (Vec::new(), HashMap::new());
    for row in at(path, fs::read_to_string(path))?.split_inclusive('\n').filter_map(Row::parse) {
        let run = [&row.file, &row.solver, &row.stage].map(String::clone);
        let place = *places.entry(run).or_insert(rows.len());
        match rows.get_mut(place) {
            Some(earlier) => *earlier = row,
            None => rows.push(row),
        }
    }
    Ok(rows)
}

pub struct Log(File);

impl Log {
    pub fn open(folder: &Path) -> Result<Log> {
        let path = path(folder);
        at(folder, fs::create_dir_all(folder))?;
        let mut file = at(&path, File::options().create(true).append(true).open(&path))?;
        let whole_lines = fs::read(&path)?.iter().rposition(|&byte| byte == b'\n');
        file.set_len(whole_lines.map_or(0, |last| last as u64 + 1))?;
        if whole_lines.is_none() {
            file.write_all(HEADER.as_bytes())?;
        }
        Ok(Log(file))
    }

    pub fn append(&mut self, row: &Row) -> Result<()> {
        Ok(self.0.write_all(row.line().as_bytes())?)
    }
}
