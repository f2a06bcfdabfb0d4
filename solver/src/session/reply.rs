//! The replies to SMT-LIB commands, and the loop that writes them.

use super::Summary;
use super::script::Script;
use crate::Error;
use crate::terms::Text;
use std::io::Write;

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
}

/// Where `:regular-output-channel` sends replies.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Channel {
    #[default]
    Output,
    Error,
    Null,
}

impl Reply {
    fn text(self) -> Text {
        let mut text = Text::default();
        match self {
            Reply::Success => text.push("success"),
            Reply::Unsupported => text.push("unsupported"),
            Reply::Sat => text.push("sat"),
            Reply::Unsat => text.push("unsat"),
            Reply::Unknown => text.push("unknown"),
            Reply::List(items) => text.push("(").push(items.join(&b' ')).push(")"),
            Reply::Pairs(pairs) => {
                let pair = |(term, value): &(Vec<u8>, String)| {
                    [b"(", &term[..], b" ", value.as_bytes(), b")"].concat()
                };
                return Reply::List(pairs.iter().map(pair).collect()).text();
            }
            Reply::Text(text) => return text,
        };
        text
    }
}

/// `text` as an SMT-LIB string.
pub fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

impl Script {
    /// Carries out every command and writes each reply at once.
    pub fn reply_to_all(mut self, out: &mut dyn Write) -> Result<Summary, Error> {
        let mut exit_code = 0;
        while exit_code != 3 {
            // `(reset)` turns the option off, and its client still waits for `success`.
            let acknowledged = self.options.print_success;
            let mut text = match self.step() {
                None => break,
                Some(Ok(Reply::Success)) if !acknowledged && !self.options.print_success => {
                    continue;
                }
                Some(Ok(reply)) => reply.text(),
                Some(Err(error)) => {
                    exit_code = match error {
                        Error::Unavailable(_) => exit_code,
                        Error::Refused(_) => 1,
                        Error::Rejected(_) => 3,
                        _ => return Err(error),
                    };
                    Text(format!("(error {})", quoted(&error.to_string())).into())
                }
            };
            text.push("\n");
            let written = match self.options.channel {
                Channel::Output => out.write_all(&text.0).and_then(|()| out.flush()),
                Channel::Error => std::io::stderr().write_all(&text.0),
                Channel::Null => Ok(()),
            };
            written.map_err(Error::Output)?;
        }
        if exit_code == 3 {
            return Ok(Summary { exit_code, stats: self.run.prover.stats() });
        }
        let stats = self.run.finish(exit_code != 0)?;
        if !self.settings.frees_memory {
            std::mem::forget(self);
        }
        Ok(Summary { exit_code, stats })
    }
}
