//! `--trace`: one line on standard error for each event of a search, over the user's own terms.

use crate::env::Env;
use crate::number::Rational;
use crate::terms::{Prop, Term, Text};
use std::io::Write;

/// An event about a clause, or about one literal.
#[inline]
pub fn clause(env: &Env, level: u32, event: &str, props: impl FnOnce() -> Vec<Prop>) {
    if env.options.trace {
        write_clause(env, level, event, &props());
    }
}

#[cold]
fn write_clause(env: &Env, level: u32, event: &str, props: &[Prop]) {
    let mut text = Text::default();
    match props {
        [] => text.push("false"),
        [prop] => text.push(env.terms.show_prop(*prop).0),
        _ => {
            text.push("(or");
            props.iter().for_each(|&prop| _ = text.push(" ").push(env.terms.show_prop(prop).0));
            text.push(")")
        }
    };
    write(level, event, &text);
}

/// A decision that gives a numeric term a value.
pub fn value(env: &Env, level: u32, term: Term, value: &Rational) {
    if env.options.trace {
        let mut text = Text::default();
        text.push("(= ").term(env.terms, term).push(" ").number(value, env.terms.sort(term));
        write(level, "decide", text.push(")"));
    }
}

/// A trace that cannot be written must not change the answer.
fn write(level: u32, event: &str, subject: &Text) {
    _ = std::io::stderr().write_all(format!("{level} {event} {subject}\n").as_bytes());
}
