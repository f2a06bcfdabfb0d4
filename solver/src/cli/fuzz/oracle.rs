//! Another solver, kept running from script to script. Each script runs in a scope of its own,
//! because z3 takes twenty times as long over `(reset)` as over `push` and `pop`, and does not
//! follow the standard on `reset-assertions`.

use crate::cli::answer::Answer;
use crate::cli::sexp;
use std::io::{self, BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

const END_MARKER: &str = "end of script";

/// What the oracle keeps from closed scopes slows it, so it is reset after this many scripts.
const SCRIPTS_BETWEEN_RESETS: u64 = 100;

pub struct Oracle {
    command: String,
    child: Child,
    /// All the replies to each script.
    replies: Receiver<Vec<String>>,
    scripts: u64,
}

impl Oracle {
    pub fn start(command: &str) -> io::Result<Oracle> {
        let words = shell_words::split(command).map_err(io::Error::other)?;
        let (program, arguments) = words.split_first().ok_or(io::ErrorKind::InvalidInput)?;
        let mut child = (Command::new(program).args(arguments))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .map_err(|error| io::Error::other(format!("cannot run {program}: {error}")))?;
        let output = BufReader::new(child.stdout.take().expect("it is piped"));
        let (sender, replies) = mpsc::channel();
        thread::spawn(move || {
            let mut lines = Vec::new();
            for line in output.lines().map_while(Result::ok) {
                if line.contains(END_MARKER) {
                    _ = sender.send(std::mem::take(&mut lines));
                } else {
                    lines.push(line);
                }
            }
        });
        Ok(Oracle { command: command.into(), child, replies, scripts: 0 })
    }

    pub fn ask(&mut self, script: &str) {
        let mut text = String::new();
        // z3 remembers a datatype's name past `pop`.
        if self.scripts.is_multiple_of(SCRIPTS_BETWEEN_RESETS)
            || script.contains("(declare-datatype")
        {
            text += "(reset)(set-logic ALL)";
        }
        self.scripts += 1;
        text += &format!("{}(echo \"{END_MARKER}\")\n", scoped(script));
        // If it has died, `answers` notices.
        _ = self.child.stdin.as_mut().expect("it is piped").write_all(text.as_bytes());
    }

    /// The answers before the first error, after which the oracle has another problem than ours.
    pub fn answers(&mut self, timeout: Duration) -> Vec<Answer> {
        let Ok(lines) = self.replies.recv_timeout(timeout) else {
            if let Ok(restarted) = Oracle::start(&self.command) {
                *self = restarted;
            }
            return Vec::new();
        };
        lines.iter().map_while(|line| Answer::parse(line)).collect()
    }
}

impl Drop for Oracle {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

/// The script's declarations, assertions and queries, between a `push` and its `pop`.
fn scoped(script: &str) -> String {
    let (mut text, mut depth) = (String::from("(push 1)"), 1usize);
    let mut commands: Vec<_> = sexp::items(script).collect();
    if script.contains(":global-declarations true") {
        // Such a script never reuses a name, so its declarations can go in a scope around it.
        let declarations = commands.extract_if(.., |command| command.starts_with("(de"));
        let declarations: String = declarations.map(without_divisible).collect();
        commands.retain(|command| !command.starts_with("(set-"));
        return format!("(push 1){declarations}{}(pop 1)", scoped(&commands.concat()));
    }
    for command in commands {
        let count = || sexp::elements(command).nth(1).and_then(|n| n.parse().ok()).unwrap_or(1);
        match sexp::head(command) {
            "reset" | "reset-assertions" => {
                text += &format!("(pop {depth})(push 1)");
                depth = 1;
                continue;
            }
            "push" => depth += count(),
            "pop" if count() < depth => depth -= count(),
            name if name == "pop" || name.starts_with("set-") || name.starts_with("get-") => {
                continue;
            }
            _ => {}
        }
        text += &without_divisible(command);
    }
    text + &format!("(pop {depth})")
}

/// z3 has no `divisible`.
fn without_divisible(command: &str) -> String {
    let mut text = command.to_owned();
    while let Some(start) = text.rfind("((_ divisible ") {
        let call = sexp::items(&text[start..]).next().unwrap_or_default();
        let [operator, dividend] = [0, 1].map(|n| sexp::elements(call).nth(n).unwrap_or_default());
        let divisor = sexp::elements(operator).nth(2).unwrap_or_default();
        let (end, test) = (start + call.len(), format!("(= (mod {dividend} {divisor}) 0)"));
        text.replace_range(start..end, &test);
    }
    text
}
