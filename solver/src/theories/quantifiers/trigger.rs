//! A pattern of one quantifier, with the matches that wait to become instances.

use super::index::{Index, View};
use super::inference::offset_variable;
use super::matching::{Pattern, Window};
use super::quantifier::Tuple;
use crate::terms::{Op, Term, Terms};

/// Where a match has a variable's term.
struct Source {
    row: usize,
    arg: usize,
    /// If the pattern has `x + c` there: the inverse operator, and `c`.
    offset: Option<(Op, Term)>,
}

#[derive(Clone, Copy)]
pub(super) struct Match {
    found: u32,
    pub(super) state: State,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum State {
    Open,
    /// It was of no use when it was last looked at.
    Asleep,
    Done,
}

pub(super) struct Trigger {
    pub(super) head: Term,
    pub(super) pattern: Pattern,
    sources: Vec<Source>,
    /// The generations that it adds to the quantifier's weight.
    pub(super) penalty: u32,
    window: Window,
    context: u64,
    /// Some run was cut short, so matches are missing until the horizon moves.
    pub(super) is_truncated: bool,
    pub(super) matches: Vec<Match>,
    rows: Vec<Term>,
}

impl Trigger {
    /// `None` if the pattern cannot be matched, or misses a variable.
    pub(super) fn new(
        parts: &[Term],
        variables: &[Term],
        is_offset: impl Fn(Term) -> bool,
        penalty: u32,
        terms: &Terms,
        index: &mut Index,
    ) -> Option<Trigger> {
        let pattern = Pattern::compile(parts, is_offset, terms, index)?;
        let source = |&variable: &Term| {
            let direct = pattern.holes().find(|&(hole, ..)| hole == variable);
            let shifted = || {
                pattern.holes().find(|&(hole, ..)| offset_variable(terms, hole) == Some(variable))
            };
            let (hole, row, arg) = direct.or_else(shifted)?;
            let inverse = if terms.op(hole) == Op::Add { Op::Sub } else { Op::Add };
            let step = terms.args(hole).iter().find(|&&arg| arg != variable);
            Some(Source { row, arg, offset: step.map(|&step| (inverse, step)) })
        };
        Some(Trigger {
            head: parts[0],
            sources: variables.iter().map(source).collect::<Option<_>>()?,
            pattern,
            penalty,
            window: Window::default(),
            context: 0,
            is_truncated: false,
            matches: Vec::new(),
            rows: Vec::new(),
        })
    }

    /// Brings the matches among rows younger than `horizon` up to date, and gives the work done.
    pub(super) fn update(&mut self, view: View, horizon: u32, budget: i64) -> u64 {
        let context = self.pattern.context(view);
        if context != Some(self.context) || self.is_truncated && horizon > self.window.horizon {
            (self.window, self.is_truncated) = (Window::default(), false);
            self.matches.clear();
            self.rows.clear();
        }
        let Some(context) = context else { return 0 };
        self.drop_stale(view.index);
        let (mut left, round) = (budget, view.index.round);
        self.pattern.run(view, Window { horizon, ..self.window }, &mut left, &mut self.rows);
        let count = self.rows.len() / self.pattern.width();
        self.matches.resize(count, Match { found: round, state: State::Open });
        self.window = Window { seen_round: round, seen_horizon: horizon, horizon };
        self.context = context;
        self.is_truncated |= left < 0;
        budget.abs_diff(left)
    }

    fn drop_stale(&mut self, index: &Index) {
        let (width, mut kept) = (self.pattern.width(), 0);
        for at in 0..self.matches.len() {
            let Match { found, state } = self.matches[at];
            if state != State::Done && self.pattern.confirm(self.rows(at), found, index) {
                self.matches[kept] = self.matches[at];
                self.rows.copy_within(at * width..(at + 1) * width, kept * width);
                kept += 1;
            }
        }
        self.matches.truncate(kept);
        self.rows.truncate(kept * width);
    }

    #[inline]
    pub(super) fn rows(&self, at: usize) -> &[Term] {
        &self.rows[at * self.pattern.width()..][..self.pattern.width()]
    }

    /// The terms that a match gives the variables.
    #[inline]
    pub(super) fn tuple(&self, at: usize, terms: &mut Terms) -> Tuple {
        let rows = self.rows(at);
        let term = |source: &Source| {
            let term = terms.arg(rows[source.row], source.arg);
            source.offset.map_or(term, |(inverse, step)| shift(term, inverse, step, terms))
        };
        self.sources.iter().map(term).collect()
    }
}

/// `term + step` or `term - step`, as simple as one look can make it.
fn shift(term: Term, op: Op, step: Term, terms: &mut Terms) -> Term {
    match (op, terms.op(term), terms.args(term)) {
        (Op::Sub, Op::Add, &[base, other] | &[other, base]) if other == step => base,
        (Op::Add, Op::Sub, &[base, other]) if other == step => base,
        _ => {
            let shifted = terms.app(op, &[term, step]);
            let value = terms.constant(shifted).cloned();
            value.map_or(shifted, |value| terms.number(value, terms.sort(term)))
        }
    }
}
