//! One run of the solver on one problem, in any language. An outcome leaves `Run::answer` only
//! after the checker has reached the same verdict.

use super::certificate::{Certificate, Outputs, PendingFile};
use super::checker::Checker;
use super::watchdog::{Interrupter, Limits, Watchdog};
use crate::Error;
use crate::options::Options;
use crate::proof::Log;
use crate::prover::{Core, Outcome, Prover};
use crate::read::Input;
use crate::stats::Stats;
use std::io::Read;
use std::path::PathBuf;
use sworn_checker::{Event, Verdict};

#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub options: Options,
    pub limits: Limits,
    pub interrupter: Interrupter,
    /// Skip the checker.
    pub unchecked: bool,
    /// Where to write the certificate.
    pub proof: Option<PathBuf>,
    /// The input is a client's commands, not a file: a refused assertion does not end the run.
    pub conversation: bool,
    /// The process goes on after this run, so its memory cannot be left to the operating system.
    pub frees_memory: bool,
}

pub struct Run {
    pub prover: Prover,
    pub(super) checker: Option<Checker>,
    pub(super) certificate: Certificate,
    pub(super) watchdog: Watchdog,
    /// Whether any query has been put. Until then there is nothing worth replacing a file with.
    queried: bool,
}

impl Run {
    /// Starts the checker, and returns the input from which the problem must be read.
    pub fn start(
        settings: &Settings,
        mut source: Box<dyn Read + Send>,
    ) -> Result<(Run, Input), Error> {
        let (mut checker, mut outputs) = (None, Outputs::default());
        if !settings.unchecked {
            let (started, tee, pipe) = Checker::start(source)?;
            (checker, source, outputs.checker) = (Some(started), tee, Some(pipe));
        }
        outputs.file = settings.proof.as_deref().map(PendingFile::create).transpose()?;
        let logging = outputs.checker.is_some() || outputs.file.is_some();
        let certificate = Certificate::new(outputs);
        let mut log = if logging { Log::to(Box::new(certificate.clone())) } else { Log::default() };
        // The checker may want the header before it starts on the problem.
        log.flush();
        let interrupter = settings.interrupter.clone();
        let watchdog = Watchdog::new(settings.limits, interrupter, !settings.conversation);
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
        self.certificate.outputs().answering = true;
        let outcome = self.watchdog.watch(|| search(&mut self.prover));
        let mut outputs = self.certificate.outputs();
        outputs.answering = false;
        outputs.file.as_ref().map_or(Ok(()), PendingFile::status)?;
        drop(outputs);
        let checker = self.checker.as_mut().filter(|_| !matches!(outcome, Outcome::Unknown(_)));
        let Some(checker) = checker else { return Ok(outcome) };
        let verdict = checker.wait_for(|event| match event {
            Event::Verdict { position: at, verdict } if at == position => Some(verdict),
            _ => None,
        })?;
        match (verdict, outcome) {
            (Verdict::Sat, outcome @ Outcome::Sat(_)) => Ok(outcome),
            (Verdict::Unsat(core), Outcome::Unsat(_)) => {
                let (tracked, assumptions) = (core.tracked().into(), core.assumptions().into());
                Ok(Outcome::Unsat(Core { tracked, assumptions }))
            }
            _ => Err(Error::Rejected("the certificate gives a different answer".into())),
        }
    }

    /// Ends the certificate and puts its file in place. After bad input with no query, an earlier
    /// file stays.
    pub fn finish(&mut self, bad_input: bool) -> Result<Stats, Error> {
        self.prover.finish();
        let file = self.certificate.outputs().file.take();
        file.filter(|_| self.queried || !bad_input).map_or(Ok(()), PendingFile::commit)?;
        Ok(self.prover.stats())
    }
}
