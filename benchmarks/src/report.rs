//! The tables of a race, in Markdown. `benchmarks/README.md` defines each figure.

use crate::race::contradict;
use crate::results::{CHECK, LOGGED, RACE, Row, UNCHECKED};
use crate::{Result, at, cactus};
use std::collections::HashMap;
use std::fs;
use std::path::Path;

/// Added to both times of a ratio, so that runs of a few milliseconds do not decide it.
const SMOOTHING: f64 = 0.02;
/// Memory is compared only where the baseline needs more than 20 MB.
const LARGE_KIB: u64 = 20_000_000 / 1024;
/// Checking is compared with solving only where that takes longer than this.
const LONG_SECONDS: f64 = 0.5;
const LOSSES_SHOWN: usize = 20;

#[derive(clap::Args)]
pub struct Style {
    /// The solver that the others are compared with [default: yices, or else the last]
    #[arg(long, value_name = "NAME")]
    baseline: Option<String>,
    /// Compute ratios and the plot from CPU time, which a busy machine disturbs less
    #[arg(long)]
    cpu: bool,
}

struct Report<'a> {
    rows: &'a [Row],
    by_run: HashMap<(&'a str, &'a str, &'a str), &'a Row>,
    solvers: Vec<&'a str>,
    baseline: &'a str,
    cpu: bool,
}

/// Writes the report and the plot, prints the report without its table of families, and returns
/// whether no answer is at fault.
pub fn publish(rows: &[Row], style: &Style, folder: &Path) -> Result<bool> {
    let solvers = distinct(rows.iter().map(|row| row.solver.as_str()));
    let named = |name: &str| solvers.iter().find(|&&solver| solver == name);
    let baseline = *match &style.baseline {
        Some(name) => named(name).ok_or(format!("{name} is not in the race"))?,
        None => named("yices").or(solvers.last()).ok_or("there are no results")?,
    };
    let by_run = rows.iter().map(|row| ((&*row.file, &*row.solver, &*row.stage), row)).collect();
    let report = Report { rows, by_run, solvers, baseline, cpu: style.cpu };

    let faults = report.faults();
    let summary = [
        report.times("group", |row| &row.group),
        report.memory(),
        report.certificates("group", |row| &row.group),
        report.notes(),
        table("Faults", "file | solver | fault", faults.clone()),
    ];
    let details = [
        report.times("family", Row::family),
        report.certificates("family", Row::family),
        report.losses(),
    ];
    let path = folder.join("report.md");
    at(&path, fs::write(&path, summary.concat() + &details.concat()))?;
    let curve = |&solver| {
        let solved = report.runs(solver).filter(|row| row.is_solved());
        (solver, solved.map(|row| report.time(row)).collect())
    };
    cactus::draw(&folder.join("cactus.svg"), report.solvers.iter().map(curve).collect())?;
    println!("{}Families and the worst losses are in {}.", summary.concat(), path.display());
    Ok(faults.is_empty())
}

impl<'a> Report<'a> {
    fn runs(&self, solver: &'a str) -> impl Iterator<Item = &'a Row> + use<'a> {
        self.rows.iter().filter(move |row| row.solver == solver && row.stage == RACE)
    }

    fn beside(&self, row: &'a Row, solver: &'a str, stage: &'a str) -> Option<&'a Row> {
        self.by_run.get(&(row.file.as_str(), solver, stage)).copied()
    }

    fn time(&self, row: &Row) -> f64 {
        if self.cpu { row.cpu } else { row.wall }
    }

    fn ratio(&self, ours: &Row, theirs: &Row) -> f64 {
        let score = |row: &Row| if row.is_solved() { self.time(row) } else { 2.0 * row.limit };
        (score(ours) + SMOOTHING) / (score(theirs) + SMOOTHING)
    }

    fn times(&self, title: &str, key: fn(&Row) -> &str) -> String {
        let (ours, baseline, mut lines) = (self.solvers[0], self.baseline, Vec::new());
        for part in distinct(self.rows.iter().map(key)) {
            for &solver in &self.solvers {
                let runs: Vec<_> = self.runs(solver).filter(|row| key(row) == part).collect();
                let Some(peak) = runs.iter().map(|row| row.peak_kib).max() else { continue };
                let count = |status: &str| runs.iter().filter(|row| row.status == status).count();
                let ratio_to = |other| {
                    let pairs =
                        runs.iter().filter_map(|&r| Some((r, self.beside(r, other, RACE)?)));
                    geometric_mean(pairs.map(|(this, other)| self.ratio(this, other)))
                };
                lines.push(format!(
                    "{part} | {solver} | {} | {} | {} | {} | {} | {:.2} | {:.2} | {:.0}",
                    runs.len(),
                    count("solved"),
                    count("wrong"),
                    figure(ratio_to(baseline)),
                    figure(ratio_to(ours).recip()),
                    runs.iter().map(|row| row.wall).sum::<f64>(),
                    runs.iter().map(|row| row.cpu).sum::<f64>(),
                    peak as f64 / 1024.0,
                ));
            }
        }
        let header = format!(
            "{title} | solver | files | solved | wrong | ratio to {baseline} | ratio of {ours} to it \
             | wall s | CPU s | peak MiB"
        );
        table(&format!("Time by {title}"), &header, lines)
    }

    fn memory(&self) -> String {
        let (ours, baseline) = (self.solvers[0], self.baseline);
        let line = |group: &str| {
            let ratios: Vec<_> = (self.runs(ours).filter(|row| row.group == group))
                .filter_map(|row| Some((row, self.beside(row, baseline, RACE)?)))
                .filter(|(row, theirs)| row.is_solved() && theirs.is_solved())
                .filter(|(_, theirs)| theirs.peak_kib > LARGE_KIB && ours != baseline)
                .map(|(row, theirs)| row.peak_kib as f64 / theirs.peak_kib as f64)
                .collect();
            let (files, worst) = (ratios.len(), ratios.iter().copied().reduce(f64::max)?);
            Some(format!(
                "{group} | {files} | {:.2} | {worst:.2}",
                geometric_mean(ratios.into_iter())
            ))
        };
        let groups = distinct(self.rows.iter().map(|row| row.group.as_str()));
        let title = format!("Peak memory of {ours} against {baseline}, where that is over 20 MB");
        table(
            &title,
            "group | files | ratio | worst",
            groups.into_iter().filter_map(line).collect(),
        )
    }

    fn certificates(&self, title: &str, key: fn(&Row) -> &str) -> String {
        let ours = self.solvers[0];
        let line = |part: &str| {
            let stages = |row| {
                let [plain, logged, check] =
                    [UNCHECKED, LOGGED, CHECK].map(|s| self.beside(row, ours, s));
                Some([plain?, logged?, check?])
            };
            let mut files: Vec<_> =
                self.runs(ours).filter(|row| key(row) == part).filter_map(stages).collect();
            let tried = Some(files.len()).filter(|&count| count > 0)?;
            files.retain(|stages| stages.iter().all(|row| row.is_solved()));
            let long: Vec<_> = (files.iter().copied())
                .filter(|[plain, ..]| plain.answers == "unsat" && self.time(plain) > LONG_SECONDS)
                .collect();
            let seconds = |files: &[[&Row; 3]], stage: usize| -> f64 {
                files.iter().map(|stages| self.time(stages[stage])).sum()
            };
            let total = |field: fn(&Row) -> u64| {
                files.iter().map(|[_, logged, _]| field(logged)).sum::<u64>() as f64
            };
            let (bytes, ids) = (total(|row| row.certificate_bytes), total(|row| row.resolve_ids));
            let checking = long.iter().map(|[plain, _, check]| self.time(check) / self.time(plain));
            Some(format!(
                "{part} | {} of {tried} | {} | {} | {:.2} | {} | {} | {} | {:.2} | {} | {}",
                files.len(),
                figure(geometric_mean(
                    files.iter().map(|[plain, logged, _]| self.ratio(logged, plain))
                )),
                figure(seconds(&files, 1) / seconds(&files, 0)),
                seconds(&files, 2),
                long.len(),
                figure(seconds(&long, 2) / seconds(&long, 0)),
                figure(checking.fold(f64::NAN, f64::max)),
                bytes / f64::from(1 << 20),
                figure(total(|row| row.resolve_bytes) / ids),
                figure(bytes / ids),
            ))
        };
        let header = format!(
            "{title} | verified | logging, ratio | logging, of total | check s | long unsat files | \
             check / solve | worst | MiB | resolution bytes an id | all bytes an id"
        );
        let lines = distinct(self.rows.iter().map(key)).into_iter().filter_map(line).collect();
        table(&format!("Certificates by {title}"), &header, lines)
    }

    fn losses(&self) -> String {
        let (ours, baseline) = (self.solvers[0], self.baseline);
        let mut losses: Vec<_> = (self.runs(ours))
            .filter_map(|row| {
                self.beside(row, baseline, RACE).map(|b| (self.ratio(row, b), row, b))
            })
            .filter(|loss| loss.0 > 1.0)
            .collect();
        losses.sort_by(|a, b| b.0.total_cmp(&a.0));
        let shown = |row: &Row| {
            if row.is_solved() { format!("{:.3}", self.time(row)) } else { row.status.clone() }
        };
        let lines = losses.iter().take(LOSSES_SHOWN).map(|(ratio, row, theirs)| {
            format!("{} | {} | {} | {ratio:.1}", row.file, shown(row), shown(theirs))
        });
        table("Worst losses", &format!("file | {ours} s | {baseline} s | ratio"), lines.collect())
    }

    /// Wrong answers, disagreements that no expected answer settles, and unverified certificates.
    fn faults(&self) -> Vec<String> {
        let ours = self.solvers[0];
        let fault = |row: &'a Row| {
            let differs = |our: &Row| {
                let mut pairs = our.answers.split(',').zip(row.answers.split(','));
                our.status != "wrong" && pairs.any(|(a, b)| contradict(a, b))
            };
            let fault = match (row.status.as_str(), row.stage.as_str()) {
                ("wrong", _) => "wrong".into(),
                ("error", CHECK) => "its certificate is not verified".into(),
                _ if self.beside(row, ours, RACE).is_some_and(differs) => {
                    format!("contradicts {ours}")
                }
                _ => return None,
            };
            Some(format!("{} | {} | {fault}", row.file, row.solver))
        };
        self.rows.iter().filter_map(fault).collect()
    }

    fn notes(&self) -> String {
        let mut notes = Vec::new();
        for &solver in &self.solvers {
            let builds = distinct(self.runs(solver).map(|row| row.build.as_str())).len();
            notes.extend(
                (builds > 1).then(|| format!("{solver} | its rows come from {builds} builds")),
            );
            let errors = self.runs(solver).filter(|row| row.status == "error");
            notes.extend(errors.map(|row| format!("{solver} | failed on {}", row.file)));
        }
        table("Notes", "solver | note", notes)
    }
}

/// The different items, in the order of their first appearance.
fn distinct<'a>(items: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let mut seen = std::collections::HashSet::new();
    items.filter(|&item| seen.insert(item)).collect()
}

fn geometric_mean(ratios: impl Iterator<Item = f64>) -> f64 {
    let (sum, count) = ratios.fold((0.0, 0.0), |(sum, count), r: f64| (sum + r.ln(), count + 1.0));
    (sum / count).exp()
}

/// A figure over no files is a dash.
fn figure(value: f64) -> String {
    if value.is_finite() { format!("{value:.2}") } else { "-".into() }
}

/// A table with no lines is left out.
fn table(title: &str, header: &str, lines: Vec<String>) -> String {
    if lines.is_empty() {
        return String::new();
    }
    let rule = "|---".repeat(header.split('|').count());
    format!("## {title}\n\n| {header} |\n{rule}|\n| {} |\n\n", lines.join(" |\n| "))
}
