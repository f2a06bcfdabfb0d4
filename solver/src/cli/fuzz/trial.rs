//! One script, solved twice: with the checker, and with no logging. Both runs must do the same
//! work, and the oracle must not contradict them. With quantifiers or non-linear terms, giving
//! no answer is no fault, and neither is a time-out on words that are merely bit-blasted.

use super::oracle::Oracle;
use crate::cli::answer::Answer;
use crate::cli::generate::Script;
use std::io::Cursor;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;
use std::{fmt, panic, thread};
use sworn::unstable::{Engine, Options, Settings, exit, solve};

/// How long an interrupted solver may take to stop.
const GRACE: Duration = Duration::from_secs(10);

/// The first panic, on any thread, since the last trial began.
static PANIC: Mutex<Option<String>> = Mutex::new(None);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Panic,
    Rejection,
    Refusal,
    Unknown,
    Timeout,
    /// The solver ignored an interruption.
    Hang,
    /// Logging changed the search.
    Logging,
    Disagreement,
}

pub struct Fault {
    pub kind: Kind,
    detail: String,
}

impl Fault {
    fn new(kind: Kind, detail: impl fmt::Display) -> Fault {
        Fault { kind, detail: detail.to_string().replace('\n', " ") }
    }

    /// What stays the same while a script shrinks.
    pub fn signature(&self) -> String {
        self.to_string().replace(|c: char| c.is_ascii_digit(), "")
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:?}: {}", self.kind, self.detail)
    }
}

#[derive(Default)]
pub struct Solved {
    pub answers: Vec<Answer>,
    pub conflicts: u64,
    /// How many of the answers the oracle gave too.
    pub compared: u64,
}

pub fn catch_panics() {
    panic::set_hook(Box::new(|info| {
        PANIC
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .get_or_insert_with(|| info.to_string());
    }));
}

/// `text` is the script, or what is left of it while it shrinks.
pub fn run(
    script: &Script,
    text: &str,
    options: &Options,
    timeout: Duration,
    oracle: &mut Option<Oracle>,
) -> Result<Solved, Fault> {
    // The oracle works meanwhile.
    oracle.iter_mut().for_each(|oracle| oracle.ask(text));
    let solved = supervise(&script.name(), text, options, timeout);
    let theirs = oracle.as_mut().map(|oracle| oracle.answers(timeout)).unwrap_or_default();
    let is_decided = script.logic.is_decided();
    let mut solved = match solved {
        Err(Fault { kind: Kind::Timeout, .. }) if !is_decided || is_bare(text, options) => {
            Solved::default()
        }
        solved => solved?,
    };
    let may_decline = matches!(options.engine, Engine::Gdpll | Engine::Cells);
    if solved.answers.contains(&Answer::Unknown) && is_decided && !may_decline {
        return Err(Fault::new(Kind::Unknown, "a query has no answer"));
    }
    for (query, (&ours, theirs)) in (1..).zip(solved.answers.iter().zip(theirs)) {
        if ours.contradicts(theirs) {
            let detail = format!("query {query} is verified {ours}, but the oracle says {theirs}");
            return Err(Fault::new(Kind::Disagreement, detail));
        }
        solved.compared += u64::from(ours == theirs && ours != Answer::Unknown);
    }
    Ok(solved)
}

/// Whether words go to the SAT core without the reasoning that keeps an identity of wide products
/// from taking exponential time.
fn is_bare(text: &str, options: &Options) -> bool {
    let on = &options.techniques;
    text.contains("BitVec") && !(on.rewrite_words && on.polynomials && on.abstract_words)
}

/// The thread bears the script's name, so that even an overflow of its stack says where to look.
fn supervise(
    name: &str,
    text: &str,
    options: &Options,
    timeout: Duration,
) -> Result<Solved, Fault> {
    let settings = Settings { options: options.clone(), frees_memory: true, ..Settings::default() };
    let (interrupter, text) = (settings.interrupter.clone(), text.to_owned());
    let (sender, receiver) = mpsc::channel();
    let work = move || _ = sender.send(solve_twice(&text, settings));
    thread::Builder::new().name(name.into()).spawn(work).expect("a thread can be started");
    let result = receiver.recv_timeout(timeout).map_err(|_| {
        interrupter.interrupt();
        match receiver.recv_timeout(GRACE) {
            Err(RecvTimeoutError::Timeout) => Kind::Hang,
            _ => Kind::Timeout,
        }
    });
    if let Some(message) = PANIC.lock().unwrap_or_else(PoisonError::into_inner).take() {
        return Err(Fault::new(Kind::Panic, message));
    }
    result.map_err(|kind| Fault::new(kind, format_args!("no answer in {timeout:?}")))?
}

fn solve_twice(text: &str, mut settings: Settings) -> Result<Solved, Fault> {
    let checked = solve_once(text, &settings)?;
    settings.unchecked = true;
    let plain = solve_once(text, &settings)?;
    // Threads race, so only a search by one is the same on every run.
    if settings.options.jobs <= 1
        && (checked.conflicts, &checked.answers) != (plain.conflicts, &plain.answers)
    {
        let (on, off) = (checked.conflicts, plain.conflicts);
        let detail = format!("the search differs: {on} conflicts, but {off} with --no-check");
        return Err(Fault::new(Kind::Logging, detail));
    }
    Ok(checked)
}

fn solve_once(text: &str, settings: &Settings) -> Result<Solved, Fault> {
    let mut replies = Vec::new();
    let summary = solve(settings, Box::new(Cursor::new(text.to_owned())), &mut replies)
        .map_err(|error| Fault::new(Kind::Refusal, error))?;
    let replies = String::from_utf8_lossy(&replies);
    let error = replies.lines().rfind(|line| line.starts_with("(error")).unwrap_or_default();
    match summary.exit_code {
        exit::RAN => {}
        exit::REJECTED => {
            let reason = error.split_once("answer: ").map_or(error, |parts| parts.1);
            return Err(Fault::new(
                Kind::Rejection,
                reason.split(". This").next().unwrap_or(reason),
            ));
        }
        _ => return Err(Fault::new(Kind::Refusal, error)),
    }
    let conflicts = summary.stats.iter().filter(|(name, _)| name.ends_with("conflicts"));
    let conflicts = conflicts.map(|(_, count)| count).sum();
    Ok(Solved { answers: Answer::all_in(&replies), conflicts, compared: 0 })
}
