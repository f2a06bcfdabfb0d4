//! The replies to SMT-LIB commands, and the loop that writes them.

use super::script::{Next, Script};
use super::{Summary, exit};
use crate::Error;
use crate::inspect::show;
use crate::prover::Unknown;
use crate::read::Command;
use crate::terms::Text;
use std::io::{self, BufWriter, Write};

pub enum Reply {
    Success,
    Unsupported,
    Sat,
    Unsat,
    Unknown,
    /// Items on one line, in parentheses.
    List(Vec<Vec<u8>>),
    /// Terms with their values.
    Pairs(Vec<(Vec<u8>, String)>),
    Text(Text),
    /// The certificate so far, which may be too long to hold.
    Proof,
}

/// Where `:regular-output-channel` sends replies.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Channel {
    #[default]
    Output,
    Error,
    Null,
}

/// `text` as an SMT-LIB string.
pub fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

impl Script {
    /// Carries out every command and writes each reply at once.
    pub fn reply_to_all(mut self, out: &mut (dyn Write + Send)) -> Result<Summary, Error> {
        let (mut exit_code, mut follows_answer) = (exit::RAN, false);
        while exit_code != exit::REJECTED {
            let next = self.read();
            // `(reset)` turns the option off, and its client still waits for `success`.
            let acknowledged =
                self.options.print_success && matches!(next, Next::Command(Command::Reset));
            // Running ahead pays only where one answer follows another.
            let step = match follows_answer && self.can_run_ahead(&next) {
                true => self.run_ahead(next, out),
                false => self.carry_out(next),
            };
            let reply = match step {
                None => break,
                Some(Ok(Reply::Success)) if !acknowledged && !self.options.print_success => {
                    continue;
                }
                Some(Ok(reply)) => reply,
                Some(Err(error)) => {
                    exit_code = match error {
                        Error::Unavailable(_) => exit_code,
                        Error::Refused(_) => exit::BAD_INPUT,
                        Error::Rejected(_) => exit::REJECTED,
                        _ => return Err(error),
                    };
                    Reply::Text(Text(format!("(error {})", quoted(&error.to_string())).into()))
                }
            };
            follows_answer = matches!(reply, Reply::Sat | Reply::Unsat);
            if let (Reply::Unknown, true) = (&reply, self.settings.explains_unsuited)
                && let Ok(Unknown::Unsuited(reason)) = self.reason_unknown()
            {
                _ = writeln!(io::stderr(), "sworn: {reason}");
            }
            match self.options.channel {
                Channel::Output => self.write(reply, out)?,
                Channel::Error => self.write(reply, &mut io::stderr())?,
                Channel::Null => {}
            }
        }
        if exit_code == exit::REJECTED {
            return Ok(Summary { exit_code, stats: self.run.prover.stats() });
        }
        if self.run.queried {
            self.keep_evidence()?;
        }
        let stats = self.run.finish(exit_code == exit::BAD_INPUT)?;
        if !self.settings.frees_memory {
            std::mem::forget(self);
        }
        Ok(Summary { exit_code, stats })
    }

    /// Writes a reply and ends its line.
    pub fn write(&self, reply: Reply, out: &mut dyn Write) -> Result<(), Error> {
        let list = |items: &[Vec<u8>]| [b"(", &items.join(&b' ')[..], b")"].concat();
        let mut text = match reply {
            Reply::Success => b"success".into(),
            Reply::Unsupported => b"unsupported".into(),
            Reply::Sat => b"sat".into(),
            Reply::Unsat => b"unsat".into(),
            Reply::Unknown => b"unknown".into(),
            Reply::List(items) => list(&items),
            Reply::Pairs(pairs) => {
                let pair = |(term, value): (Vec<u8>, String)| list(&[term, value.into()]);
                list(&pairs.into_iter().map(pair).collect::<Vec<_>>())
            }
            Reply::Text(text) => text.0,
            Reply::Proof => {
                // A copy of the terms, so that those of the proof do not disturb the search.
                let problem =
                    self.noted.clone().unwrap_or_default().over(self.run.prover.terms.clone());
                let mut out = BufWriter::new(&mut *out);
                out.write_all(b"(\n").map_err(Error::Output)?;
                self.with_certificate(|certificate| show(problem, certificate, &mut out))
                    .transpose()?;
                out.flush().map_err(Error::Output)?;
                b")".into()
            }
        };
        text.push(b'\n');
        out.write_all(&text).and_then(|()| out.flush()).map_err(Error::Output)
    }
}
