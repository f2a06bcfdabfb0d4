//! One run of the solver on one problem, in any language. An outcome leaves `Run::answer` only
//! after the checker has reached the same verdict, unless `ahead` has taken over that duty.

use super::certificate::Certificate;
use super::checker::Checker;
use super::evidence::Evidence;
use super::watchdog::{Interrupter, Limits, Watchdog};
use super::{ModelStyle, PendingFile};
use crate::Error;
use crate::options::Options;
use crate::proof::Log;
use crate::prover::{Outcome, Prover};
use crate::read::Input;
use crate::stats::Stats;
use std::io::Read;
use std::path::PathBuf;

#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub options: Options,
    pub limits: Limits,
    pub interrupter: Interrupter,
    /// Skip the checker.
    pub unchecked: bool,
    /// Where to write the certificate.
    pub proof: Option<PathBuf>,
    /// The folder in which to keep the problem's text and the certificate.
    pub evidence: Option<PathBuf>,
    /// Where to write an LRAT refutation of a DIMACS file.
    pub lrat: Option<PathBuf>,
    /// How to print the model of a modal formula, if at all.
    pub model: Option<ModelStyle>,
    /// The input is a client's commands, not a file: a refused assertion does not end the run.
    pub conversation: bool,
    /// Say on standard error why the chosen engine cannot take a problem.
    pub explains_unsuited: bool,
    /// The process goes on after this run, so its memory cannot be left to the operating system.
    pub frees_memory: bool,
}

pub struct Run {
    pub prover: Prover,
    pub(super) checker: Option<Checker>,
    pub(super) certificate: Certificate,
    pub(super) watchdog: Watchdog,
    /// Whether any query has been put. Until then there is nothing worth replacing a file with.
    pub(super) queried: bool,
}

impl Run {
    /// Starts the checker, and returns the input from which the problem must be read.
    pub fn start(
        settings: &Settings,
        mut source: Box<dyn Read + Send>,
    ) -> Result<(Run, Input), Error> {
        let (mut checker, mut pipe) = (None, None);
        if !settings.unchecked {
            let (started, tee, sink) = Checker::start(source)?;
            (checker, source, pipe) = (Some(started), tee, Some(sink));
        }
        let file = settings.proof.as_deref().map(PendingFile::create).transpose()?;
        let evidence = settings.evidence.as_deref().map(Evidence::open).transpose()?;
        let logging =
            pipe.is_some() || file.is_some() || evidence.is_some() || settings.lrat.is_some();
        let interrupter = settings.interrupter.clone();
        let watchdog = Watchdog::new(settings.limits, interrupter, !settings.conversation);
        let certificate = Certificate::new(pipe, file, watchdog.stop());
        let mut log = if logging { Log::to(Box::new(certificate.clone())) } else { Log::default() };
        // The checker may want the header before it starts on the problem.
        log.flush();
        certificate.start_evidence(evidence);
        let prover = Prover::new(settings.options.clone(), log, watchdog.stop());
        Ok((Run { prover, checker, certificate, watchdog, queried: false }, Input::new(source)))
    }

    /// Runs `search` under the limits. It must write and flush the answer to the query at
    /// `position`, and the input must have been read to the end of that query.
    pub fn answer(
        &mut self,
        position: u32,
        search: impl FnOnce(&mut Prover) -> Outcome,
    ) -> Result<Outcome, Error> {
        self.queried = true;
        self.watchdog.watch(|| {
            let outcome = self.certificate.answer(|| search(&mut self.prover))?;
            let Some(checker) = &mut self.checker else { return Ok(outcome) };
            match outcome {
                Outcome::Unknown(_) if self.certificate.checker_ended() => Err(checker.failure()),
                Outcome::Unknown(_) => Ok(outcome),
                _ => {
                    let core = checker.confirm(position, matches!(outcome, Outcome::Sat(_)))?;
                    Ok(core.map_or(outcome, Outcome::Unsat))
                }
            }
        })
    }

    /// Leaves the refused query at `position` without an answer.
    pub fn skip(&mut self, position: u32) -> Result<(), Error> {
        self.certificate.answer(|| self.prover.skip(position))
    }

    /// Ends the certificate and puts its file in place. After bad input with no query, an earlier
    /// file stays.
    pub fn finish(&mut self, bad_input: bool) -> Result<Stats, Error> {
        self.prover.finish();
        let file = self.certificate.take_file();
        file.filter(|_| self.queried || !bad_input).map_or(Ok(()), PendingFile::commit)?;
        Ok(self.prover.stats())
    }
}
