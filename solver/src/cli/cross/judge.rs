//! Judges the other solvers on one problem. A query is settled by Sworn's verified answer or,
//! where Sworn has none, by another solver's model that Sworn verifies.

use super::dialogue::{self, Replies};
use super::evidence::{Finding, Workspace};
use super::{REJECTED, SHOWN_WRONG, UNJUDGED, pinned};
use crate::cli::answer::Answer;
use crate::cli::jobs::{Ended, Limits, Problem, Ran};
use std::ffi::OsStr;
use std::path::Path;
use std::process::Command;
use std::str::FromStr;
use std::{fmt, io};
use sworn::unstable::{Format, exit};

/// The command line of another solver.
#[derive(Clone)]
pub struct Rival(Vec<String>);

impl FromStr for Rival {
    type Err = String;

    fn from_str(text: &str) -> Result<Rival, String> {
        let words = shell_words::split(text).map_err(|error| error.to_string())?;
        if words.is_empty() { Err("the command is empty".into()) } else { Ok(Rival(words)) }
    }
}

impl fmt::Display for Rival {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&shell_words::join(&self.0))
    }
}

impl Rival {
    pub fn program(&self) -> &str {
        &self.0[0]
    }

    fn command(&self, file: &Path) -> Command {
        let mut command = Command::new(self.program());
        let arguments = &self.0[1..];
        for word in arguments {
            let parts: Vec<&OsStr> = word.split("{}").map(OsStr::new).collect();
            command.arg(parts.join(file.as_os_str()));
        }
        command.args((!arguments.iter().any(|word| word.contains("{}"))).then_some(file));
        command
    }
}

#[derive(Clone, Copy)]
enum Count {
    Confirmed,
    Wrong,
    Unsettled,
    Unanswered,
    ValidModel,
    InvalidModel,
    UncheckedModel,
}

/// Indexed by `Count`.
#[derive(Clone, Default)]
pub struct Score([u64; 7]);

impl Score {
    pub fn add(&mut self, other: &Score) {
        self.0.iter_mut().zip(other.0).for_each(|(total, count)| *total += count);
    }

    fn count(&mut self, count: Count) {
        self.0[count as usize] += 1;
    }
}

impl fmt::Display for Score {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let [confirmed, wrong, unsettled, unanswered, valid, invalid, unchecked] = self.0;
        write!(
            f,
            "answers: {confirmed} confirmed, {wrong} wrong, {unsettled} unsettled, {unanswered} not \
             given; models: {valid} valid, {invalid} invalid, {unchecked} unchecked"
        )
    }
}

#[derive(Default)]
pub struct Judgement {
    /// The exit code that this problem calls for.
    pub code: u8,
    /// One for each rival.
    pub scores: Vec<Score>,
    pub remarks: Vec<String>,
}

impl Judgement {
    pub fn failed(code: u8, cause: impl fmt::Display) -> Judgement {
        Judgement { code, scores: Vec::new(), remarks: vec![format!("not judged: {cause}")] }
    }

    fn remark(&mut self, code: u8, remark: String) {
        self.code = self.code.max(code);
        self.remarks.push(remark);
    }
}

pub struct Judge<'a> {
    pub rivals: &'a [Rival],
    pub limits: Limits,
    pub models: bool,
    /// Generated scripts use more than most solvers read, so errors on them are no news.
    pub mentions_errors: bool,
    pub out: Option<&'a Path>,
}

/// A query's answer, and the stem of the problem and certificate in the workspace that prove it.
#[derive(Clone)]
struct Settled(Answer, String);

/// What is known about one problem so far.
struct Case<'a> {
    problem: &'a Problem,
    workspace: Workspace,
    settled: Vec<Settled>,
    judgement: Judgement,
}

impl Judge<'_> {
    pub fn judge(&self, name: &str, bytes: &[u8]) -> io::Result<Judgement> {
        let problem = Problem::new(bytes);
        let workspace = Workspace::new(problem.format)?;
        let ours = self.solve(&workspace, Workspace::PROBLEM, bytes)?;
        let mut answers = match &ours.ended {
            _ if ours.is_clean() => problem.answers(&ours.stdout),
            // With no certificate, what it printed before the kill proves nothing to others.
            Ended::OutOfTime | Ended::OutOfMemory => Vec::new(),
            Ended::Exit(exit::REJECTED) => {
                return Ok(Judgement::failed(REJECTED, ours.complaint()));
            }
            Ended::Exit(_) => return Ok(Judgement::failed(UNJUDGED, ours.complaint())),
            Ended::Crash(signal) => return Ok(Judgement::failed(UNJUDGED, signal)),
        };
        let queries = problem.statuses().len();
        if answers.len() != queries {
            answers = vec![Answer::Unknown; queries];
        }
        let wants_model: Vec<_> =
            answers.iter().map(|&a| self.models && a != Answer::Unsat).collect();
        let question = match problem.format {
            Format::SmtLib => dialogue::question(&problem, &wants_model),
            _ => problem.text.clone(),
        };
        let sent = workspace.write(Workspace::SENT, question.as_bytes())?;
        let run = |rival: &Rival| self.limits.run(&mut rival.command(&sent));
        let runs: Vec<_> = self.rivals.iter().map(run).collect::<io::Result<_>>()?;
        let read = |ran| dialogue::read(ran, problem.format, &wants_model);
        let heard: Vec<_> = runs.iter().map(read).collect();

        let settled = answers.into_iter().map(|a| Settled(a, Workspace::PROBLEM.into())).collect();
        let mut case =
            Case { problem: &problem, workspace, settled, judgement: Judgement::default() };
        case.judgement.scores = vec![Score::default(); self.rivals.len()];
        // All the models come first, since one of them may settle a query for another solver.
        let validate = |(rival, replies)| self.validate_models(&mut case, rival, replies);
        let invalid: Vec<_> = heard.iter().enumerate().map(validate).collect::<io::Result<_>>()?;
        for (index, invalid) in invalid.into_iter().enumerate() {
            let (rival, theirs) = (&self.rivals[index], &runs[index]);
            if let Some((claim, stem)) = case.compare_answers(index, &heard[index]).or(invalid) {
                let finding =
                    Finding { name, rival, claim: &claim, stem: &stem, ours: &ours, theirs };
                let kept =
                    self.out.map(|out| case.workspace.keep(&finding, self, out)).transpose()?;
                let evidence = kept.map(|folder| format!("; see {}", folder.display()));
                let remark = format!("{rival} is wrong: {claim}{}", evidence.unwrap_or_default());
                case.judgement.remark(SHOWN_WRONG, remark);
            } else if let Ended::Crash(signal) = &theirs.ended {
                case.judgement.remark(0, format!("{rival} crashed with {signal}"));
            } else if let Some(error) = heard[index].error.filter(|_| self.mentions_errors) {
                case.judgement.remark(0, format!("{rival} is not judged after {error}"));
            } else if let Ended::Exit(code @ 1..) = theirs.ended
                && theirs.stdout.is_empty()
            {
                // Most often the command is wrong, which would pass for finding no fault.
                let remark =
                    format!("{rival} exited with {code} and no reply. {}", theirs.complaint());
                case.judgement.remark(0, remark.trim_end().into());
            }
        }
        case.note_disputes(&heard);
        Ok(case.judgement)
    }

    fn solve(&self, workspace: &Workspace, stem: &str, bytes: &[u8]) -> io::Result<Ran> {
        self.limits.solve(&workspace.write(stem, bytes)?, Some(&workspace.certificate(stem)))
    }

    /// Returns the claim against the first invalid model, and the stem of its proof.
    fn validate_models(
        &self,
        case: &mut Case,
        rival: usize,
        heard: &Replies,
    ) -> io::Result<Option<(String, String)>> {
        let mut first_invalid = None;
        for (query, (reply, settled)) in heard.replies.iter().zip(&mut case.settled).enumerate() {
            if !self.models || reply.answer != Answer::Sat || settled.0 == Answer::Unsat {
                continue;
            }
            let stem = format!("model-{}-of-solver-{}", query + 1, rival + 1);
            let (mut answers, mut is_partial) = (Vec::new(), false);
            if let Some(pinned) = pinned::pin(case.problem, query, &reply.model) {
                let ran = self.solve(&case.workspace, &stem, pinned.text.as_bytes())?;
                if ran.is_clean() {
                    (answers, is_partial) = (case.problem.answers(&ran.stdout), pinned.is_partial);
                }
            }
            case.judgement.scores[rival].count(match answers[..] {
                [Answer::Unsat] => {
                    let claim =
                        format!("its model for query {} falsifies the assertions", query + 1);
                    first_invalid.get_or_insert((claim, stem));
                    Count::InvalidModel
                }
                [Answer::Sat] => {
                    if settled.0 == Answer::Unknown {
                        *settled = Settled(Answer::Sat, stem);
                    }
                    if is_partial { Count::UncheckedModel } else { Count::ValidModel }
                }
                _ => Count::UncheckedModel,
            });
        }
        Ok(first_invalid)
    }
}

impl Case<'_> {
    /// Returns the claim against the first wrong answer, and the stem of its proof.
    fn compare_answers(&mut self, rival: usize, heard: &Replies) -> Option<(String, String)> {
        let mut first_wrong = None;
        for (query, Settled(truth, stem)) in self.settled.iter().enumerate() {
            let answer = heard.replies.get(query).map_or(Answer::Unknown, |reply| reply.answer);
            self.judgement.scores[rival].count(match (answer, *truth) {
                (Answer::Unknown, _) => Count::Unanswered,
                (_, Answer::Unknown) => Count::Unsettled,
                _ if answer == *truth => Count::Confirmed,
                _ => {
                    let claim = format!(
                        "it says {answer} to query {}, which is verified {truth}",
                        query + 1
                    );
                    first_wrong.get_or_insert((claim, stem.clone()));
                    Count::Wrong
                }
            });
        }
        first_wrong
    }

    fn note_disputes(&mut self, heard: &[Replies]) {
        for (query, Settled(truth, _)) in self.settled.iter().enumerate() {
            let is_said = |answer| {
                heard.iter().any(|h| h.replies.get(query).is_some_and(|r| r.answer == answer))
            };
            if *truth == Answer::Unknown && is_said(Answer::Sat) && is_said(Answer::Unsat) {
                let remark =
                    format!("the solvers disagree on query {}, and nothing settles it", query + 1);
                self.judgement.remark(UNJUDGED, remark);
            }
        }
    }
}
