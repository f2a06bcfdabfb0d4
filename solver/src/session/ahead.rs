//! Lets the solver go on through a file while the checker is still at an earlier query.
//!
//! Meanwhile a third thread has the checker's verdicts and the output, and prints each answer as
//! soon as it is confirmed. The first command that may reply anything else waits for all of them.

use super::checker::Checker;
use super::reply::{Channel, Reply};
use super::script::{Next, Script};
use crate::Error;
use crate::prover::{Core, Outcome};
use crate::read::Command;
use std::io::Write;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;

/// The solver's answer to the query at a position.
struct Claim {
    position: u32,
    is_sat: bool,
}

/// What ended the run ahead.
enum Barrier {
    Unstarted(Next),
    Finished(Result<Reply, Error>),
}

impl Script {
    pub(super) fn can_run_ahead(&self, next: &Next) -> bool {
        matches!(next, Next::Command(Command::Check(_)))
            && self.run.checker.is_some()
            && !self.settings.conversation
            && !self.options.print_success
            && self.options.channel == Channel::Output
    }

    /// Carries out `first` and the commands after it, and gives the first reply that is not written.
    pub(super) fn run_ahead(
        &mut self,
        first: Next,
        out: &mut (dyn Write + Send),
    ) -> Option<Result<Reply, Error>> {
        let mut checker = self.run.checker.take().expect("the script can run ahead");
        let (sender, claims) = mpsc::channel();
        let (barrier, printed) = thread::scope(|scope| {
            let printer = scope.spawn(|| print_confirmed(claims, &mut checker, out));
            (self.make_claims(first, sender), printer.join().expect("the printer does not panic"))
        });
        let rejection = self.run.certificate.checker_ended().then(|| checker.failure());
        self.run.checker = Some(checker);
        match (printed, rejection) {
            (Err(error), _) | (_, Some(error)) => return Some(Err(error)),
            (Ok(Some(confirmed)), None) => {
                if let Some((Outcome::Unsat(core), _)) = &mut self.last {
                    *core = confirmed;
                }
            }
            (Ok(None), None) => {}
        }
        match barrier {
            Barrier::Unstarted(next) => self.carry_out(next),
            Barrier::Finished(reply) => Some(reply),
        }
    }

    fn make_claims(&mut self, mut next: Next, claims: Sender<Claim>) -> Barrier {
        use Command::*;
        loop {
            let Next::Command(
                command @ (Declared | SetInfo | Assert { .. } | Push(_) | Pop(_) | Check(_)),
            ) = next
            else {
                return Barrier::Unstarted(next);
            };
            match self.execute(command) {
                Ok(Reply::Success) => {}
                Ok(reply @ (Reply::Sat | Reply::Unsat)) => {
                    let is_sat = matches!(reply, Reply::Sat);
                    if claims.send(Claim { position: self.reader.position(), is_sat }).is_err() {
                        return Barrier::Unstarted(Next::End);
                    }
                }
                reply => return Barrier::Finished(reply),
            }
            next = self.read();
        }
    }
}

/// Returns the checker's core for the last claim, if that is `unsat`.
fn print_confirmed(
    claims: Receiver<Claim>,
    checker: &mut Checker,
    out: &mut dyn Write,
) -> Result<Option<Core>, Error> {
    let mut core = None;
    for Claim { position, is_sat } in claims {
        core = checker.confirm(position, is_sat)?;
        let line = if is_sat { "sat\n" } else { "unsat\n" };
        out.write_all(line.as_bytes()).and_then(|()| out.flush()).map_err(Error::Output)?;
    }
    Ok(core)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::session::{Run, Settings};
    use sworn_format::Record;

    #[test]
    fn a_claim_is_printed_only_if_the_checker_agrees() {
        for (is_sat, printed) in [(true, "sat\n"), (false, "")] {
            let script = Box::new("(check-sat)".as_bytes());
            let (mut run, mut input) = Run::start(&Settings::default(), script).unwrap();
            while input.refill() {}
            let log = &mut run.prover.env().log;
            log.write(Record::Sat { query: 0, model: Default::default() });
            log.flush();
            let ((sender, claims), mut out) = (mpsc::channel(), Vec::new());
            sender.send(Claim { position: 0, is_sat }).unwrap();
            drop(sender);
            let result = print_confirmed(claims, run.checker.as_mut().unwrap(), &mut out);
            assert_eq!((result.is_ok(), &out[..]), (is_sat, printed.as_bytes()));
        }
    }
}
