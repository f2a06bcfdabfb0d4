//! Takes a problem from its bytes to its replies.
//!
//! A `Run` is what every input language needs: the prover, the checker on a second thread, the
//! certificate's file and the limits. A `Script` carries out SMT-LIB commands on a `Run`.

mod ahead;
mod certificate;
mod checker;
mod dimacs;
mod evidence;
pub mod exit;
mod info;
mod modal;
mod pending;
pub mod pipe;
mod reply;
mod run;
mod script;
mod single;
#[cfg(test)]
mod tests;
mod values;
mod watchdog;

pub use info::{OUT_OF_RESOURCES, TAINTED};
pub use modal::ModelStyle;
pub use pending::PendingFile;
pub use reply::Reply;
pub use run::{Run, Settings};
pub use script::Script;
pub use watchdog::{Interrupter, Limits};

use crate::Error;
use crate::read::Format;
use crate::stats::Stats;
use std::io::{Read, Write};

/// How a run ended, if nothing failed.
pub struct Summary {
    pub exit_code: u8,
    pub stats: Stats,
}

/// Solves the problem in `source`, whatever its language, and writes the replies to `out`.
/// Without `Settings::frees_memory`, it may leave the solver's memory to the operating system.
pub fn solve(
    settings: &Settings,
    source: Box<dyn Read + Send>,
    out: &mut (dyn Write + Send),
) -> Result<Summary, Error> {
    let (run, mut input) = Run::start(settings, source)?;
    let format = input.format();
    if settings.lrat.is_some() && format != Format::Dimacs {
        return Err(Error::Unavailable("--lrat needs a DIMACS file".into()));
    }
    if settings.model.is_some() && format != Format::InToHyLo {
        let hint = "--model is for modal formulas; in SMT-LIB, use (get-model)";
        return Err(Error::Unavailable(hint.into()));
    }
    if format != Format::SmtLib && settings.evidence.is_some() {
        while input.refill() {}
        run.certificate.add_to_evidence(format, input.text())?;
    }
    match format {
        Format::Dimacs => dimacs::reply(run, input, settings.lrat.as_deref(), out),
        Format::InToHyLo => modal::reply(run, input, settings.model, out),
        Format::SmtLib => Script::new(run, input, settings).reply_to_all(out),
    }
}
