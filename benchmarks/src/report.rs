//! The tables of a race, in Markdown. `benchmarks/README.md` defines each figure.

use crate::race::contradict;
use crate::results::{CHECK, LOGGED, RACE, Row, UNCHECKED};
use crate::table::{distinct, figure, geometric_mean, table};
use crate::{Result, at, cactus};
use std::collections::HashMap;
use std::fs;
use std::path::Path;

/// Added to both times of a ratio, so that runs of a few milliseconds do not decide it.
const SMOOTHING: f64 = 0.02;
/// A file is a cliff if it takes this many times as long as with the fastest peer, or if it is
/// unsolved and that peer is quick.
const CLIFF: f64 = 5.0;
const QUICK_SECONDS: f64 = 1.0;
/// Checking is compared with solving only where that takes longer than this.
const LONG_SECONDS: f64 = 0.5;
const LOSSES_SHOWN: usize = 40;

#[derive(clap::Args)]
pub struct Style {
    /// The solver that the others are compared with [default: yices, or else the last]
    #[arg(long, value_name = "NAME")]
    baseline: Option<String>,
    /// The solvers of which the fastest on each file is the rival [default: all but the first]
    #[arg(long, value_name = "NAME,...", value_delimiter = ',')]
    peers: Vec<String>,
    /// Compare memory only where a peer needs more than this
    #[arg(long, value_name = "MB", default_value_t = 20)]
    memory_over: u64,
    /// Compute ratios and the plot from CPU time, which a busy machine disturbs less
    #[arg(long)]
    cpu: bool,
}

struct Report<'a> {
    rows: &'a [Row],
    by_run: HashMap<(&'a str, &'a str, &'a str), &'a Row>,
    solvers: Vec<&'a str>,
    baseline: &'a str,
    peers: Vec<&'a str>,
    cpu: bool,
}

/// Writes the report and the plot, prints the report without its table of families, and returns
/// whether no answer is at fault.
pub fn publish(rows: &[Row], style: &Style, folder: &Path) -> Result<bool> {
    let solvers = distinct(rows.iter().map(|row| row.solver.as_str()));
    let named = |name: &str| {
        let found = solvers.iter().copied().find(|&solver| solver == name);
        found.ok_or(format!("{name} is not in the race"))
    };
    let last = *solvers.last().ok_or("there are no results")?;
    let baseline = style.baseline.as_deref().map_or(named("yices").or(Ok(last)), named)?;
    let peers = match &style.peers[..] {
        [] => solvers[1..].to_vec(),
        names => names.iter().map(|name| Ok(named(name)?)).collect::<Result<_>>()?,
    };
    let by_run = rows.iter().map(|row| ((&*row.file, &*row.solver, &*row.stage), row)).collect();
    let report = Report { rows, by_run, solvers, baseline, peers, cpu: style.cpu };

    let faults = report.faults();
    let summary = [
        report.times("group", |row| &row.group),
        report.against_fastest("group", |row| &row.group),
        report.memory(style.memory_over),
        report.certificates("group", |row| &row.group),
        report.notes(),
        table("Faults", "file | solver | fault", faults.clone()),
    ];
    let details = [
        report.times("family", Row::family),
        report.against_fastest("family", Row::family),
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

    /// The peer's run that scores best on the file of this row.
    fn fastest_peer(&self, row: &'a Row) -> Option<&'a Row> {
        let runs = self.peers.iter().filter_map(|peer| self.beside(row, peer, RACE));
        runs.min_by(|a, b| self.ratio(a, b).total_cmp(&1.0))
    }

    fn against_fastest(&self, title: &str, key: fn(&Row) -> &str) -> String {
        let ours = self.solvers[0];
        let line = |part: &str| {
            let runs = self.runs(ours).filter(|row| key(row) == part);
            let pairs: Vec<_> =
                runs.filter_map(|row| Some((row, self.fastest_peer(row)?))).collect();
            let count =
                |test: &dyn Fn(&Row, &Row) -> bool| pairs.iter().filter(|p| test(p.0, p.1)).count();
            let is_quick = |row: &Row| row.is_solved() && self.time(row) < QUICK_SECONDS;
            (!pairs.is_empty()).then(|| {
                format!(
                    "{part} | {} | {} | {} | {:.2} | {} | {}",
                    pairs.len(),
                    count(&|row, _| row.is_solved()),
                    count(&|_, peer| peer.is_solved()),
                    geometric_mean(pairs.iter().map(|(row, peer)| self.ratio(row, peer))),
                    count(&|row, peer| self.ratio(row, peer) > CLIFF),
                    count(&|row, peer| !row.is_solved() && is_quick(peer)),
                )
            })
        };
        let header = format!(
            "{title} | files | {ours} solves | a peer solves | ratio | over {CLIFF} times | \
             unsolved, though a peer takes under {QUICK_SECONDS} s"
        );
        let lines = distinct(self.rows.iter().map(key)).into_iter().filter_map(line).collect();
        table(&format!("Against the fastest peer on each file, by {title}"), &header, lines)
    }

    fn memory(&self, least_megabytes: u64) -> String {
        let (ours, mut lines) = (self.solvers[0], Vec::new());
        for group in distinct(self.rows.iter().map(|row| row.group.as_str())) {
            for &peer in &self.peers {
                let ratios: Vec<_> = (self.runs(ours).filter(|row| row.group == group))
                    .filter_map(|row| Some((row, self.beside(row, peer, RACE)?)))
                    .filter(|(row, theirs)| row.is_solved() && theirs.is_solved())
                    .filter(|(_, theirs)| theirs.peak_kib * 1024 / 1_000_000 >= least_megabytes)
                    .map(|(row, theirs)| row.peak_kib as f64 / theirs.peak_kib as f64)
                    .collect();
                let Some(worst) = ratios.iter().copied().reduce(f64::max) else { continue };
                let (files, over) = (ratios.len(), ratios.iter().filter(|&&r| r > 2.0).count());
                let mean = geometric_mean(ratios.into_iter());
                lines.push(format!("{group} | {peer} | {files} | {mean:.2} | {worst:.2} | {over}"));
            }
        }
        let title = format!("Peak memory of {ours}, where a peer's is over {least_megabytes} MB");
        table(&title, "group | peer | files | ratio | worst | over twice", lines)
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
        let ours = self.solvers[0];
        let mut losses: Vec<_> = (self.runs(ours))
            .filter_map(|row| self.fastest_peer(row).map(|b| (self.ratio(row, b), row, b)))
            .filter(|loss| loss.0 > 1.0)
            .collect();
        losses.sort_by(|a, b| b.0.total_cmp(&a.0));
        let shown = |row: &Row| {
            if row.is_solved() { format!("{:.3}", self.time(row)) } else { row.status.clone() }
        };
        let lines = losses.iter().take(LOSSES_SHOWN).map(|(ratio, row, theirs)| {
            format!(
                "{} | {} | {} | {} | {ratio:.1}",
                row.file,
                shown(row),
                theirs.solver,
                shown(theirs)
            )
        });
        table(
            "Worst losses",
            &format!("file | {ours} s | fastest peer | its s | ratio"),
            lines.collect(),
        )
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
