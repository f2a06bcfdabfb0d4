//! What another solver is asked, and how its replies are read. A solver that has refused a
//! command may go on with a different problem, so nothing after an error is held against it.

use crate::cli::answer::Answer;
use crate::cli::jobs::{Ended, Problem, Ran};
use crate::cli::sexp;
use sworn::unstable::Format;

const PRODUCE_MODELS: &str = "(set-option :produce-models true)\n";

#[derive(Clone)]
pub struct Reply<'a> {
    pub answer: Answer,
    /// What it printed after the answer: lists, or the lines of a DIMACS assignment.
    pub model: Vec<&'a str>,
}

pub struct Replies<'a> {
    pub replies: Vec<Reply<'a>>,
    /// The error at which reading stopped.
    pub error: Option<&'a str>,
}

/// The script with `get-model` after each query that `wants_model`, and with nothing else that
/// prints, redirects the replies or tells the solver the answer.
pub fn question(problem: &Problem, wants_model: &[bool]) -> String {
    let preamble = if wants_model.contains(&true) { PRODUCE_MODELS } else { "" };
    let (mut script, mut wants_model) = (preamble.to_owned(), wants_model.iter());
    for command in problem.commands() {
        let (name, option) = (sexp::head(command), || sexp::elements(command).nth(1));
        let is_dropped = name.starts_with("get-")
            || matches!(name, "echo" | "eval" | "set-info")
            || name == "set-option"
                && option()
                    .is_some_and(|key| key == ":produce-models" || key.ends_with("-channel"));
        if !is_dropped {
            script.extend([command, "\n"]);
        }
        if name == "reset" {
            script += preamble;
        } else if sexp::is_query(command) && wants_model.next() == Some(&true) {
            script += "(get-model)\n";
        }
    }
    script
}

pub fn read<'a>(ran: &'a Ran, format: Format, wants_model: &[bool]) -> Replies<'a> {
    let mut heard = parse(&ran.stdout, format, wants_model);
    // A solver that was killed may have printed half a number.
    if let Some(last) = heard.replies.last_mut().filter(|_| !matches!(ran.ended, Ended::Exit(_))) {
        last.model.clear();
    }
    heard
}

fn parse<'a>(output: &'a str, format: Format, wants_model: &[bool]) -> Replies<'a> {
    if format != Format::SmtLib {
        let model: Vec<_> = output.lines().filter_map(|line| line.strip_prefix("v ")).collect();
        let reply = output.lines().find_map(Answer::parse).map(|answer| Reply { answer, model });
        return Replies { replies: reply.into_iter().collect(), error: None };
    }
    let mut replies: Vec<Reply> = Vec::new();
    // Asking for a model after an answer other than `sat` earns an error that changes nothing.
    let mut is_excused = false;
    for item in sexp::items(output) {
        if let Some(answer) = Answer::parse(item) {
            is_excused = answer != Answer::Sat && wants_model.get(replies.len()) == Some(&true);
            replies.push(Reply { answer, model: Vec::new() });
        } else if (sexp::head(item) == "error" || item == "unsupported") && !is_excused {
            return Replies { replies, error: Some(item) };
        } else if item.starts_with('(') {
            is_excused = false;
            replies.last_mut().into_iter().for_each(|reply| reply.model.push(item));
        }
    }
    Replies { replies, error: None }
}
