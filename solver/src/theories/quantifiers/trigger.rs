//! A pattern of one quantifier, with the matches that wait to become instances.

use super::index::{Index, View};
use super::inference::offset_variable;
use super::matching::{MATCH_STEPS, Pattern, Window};
use super::quantifier::Tuple;
use crate::terms::{Op, Prop, Term, Terms};

/// The most matches of one run.
const MAX_MATCHES: i64 = 1 << 18;
/// The first ration of an inferred multi-pattern.
const RATION: i64 = 16;

/// Where a match has a variable's term.
enum Source {
    /// An argument of a row. If the pattern has `x + c` there, also the inverse operator and `c`.
    Row { row: usize, arg: usize, offset: Option<(Op, Term)> },
    /// A term over the variables that come from rows.
    Filler(Term),
}

/// What a trigger is made from.
pub(super) struct Recipe<'a> {
    pub(super) parts: &'a [Term],
    /// The variables that the pattern lacks, each with its term.
    pub(super) fillers: &'a [(Term, Term)],
    /// `None` for a pattern of the user's.
    pub(super) penalty: Option<u32>,
    /// Whether it looks only for conflicting instances.
    pub(super) is_strict: bool,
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
    sources: Vec<(Term, Source)>,
    pub(super) is_inferred: bool,
    /// An inferred multi-pattern may match far more than is of use. It gets this many matches, doubled
    /// with each generation of its horizon.
    ration: Option<i64>,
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
        Recipe { parts, fillers, penalty, is_strict }: Recipe,
        variables: &[Term],
        literals: &[Prop],
        terms: &Terms,
        index: &mut Index,
    ) -> Option<Trigger> {
        let is_offset = |term| penalty.is_some() && offset_variable(terms, term).is_some();
        let pattern = Pattern::compile(parts, is_offset, literals, is_strict, terms, index)?;
        let source = |&variable: &Term| {
            if let Some(&(_, filler)) = fillers.iter().find(|(filled, _)| *filled == variable) {
                return Some((variable, Source::Filler(filler)));
            }
            let direct = pattern.holes().find(|&(hole, ..)| hole == variable);
            let is_shifted =
                |&(hole, ..): &(Term, usize, usize)| offset_variable(terms, hole) == Some(variable);
            let (hole, row, arg) = direct.or_else(|| pattern.holes().find(is_shifted))?;
            let inverse = if terms.op(hole) == Op::Add { Op::Sub } else { Op::Add };
            let step = terms.args(hole).iter().find(|&&arg| arg != variable);
            Some((variable, Source::Row { row, arg, offset: step.map(|&step| (inverse, step)) }))
        };
        Some(Trigger {
            head: parts[0],
            sources: variables.iter().map(source).collect::<Option<_>>()?,
            pattern,
            is_inferred: penalty.is_some(),
            ration: match penalty {
                Some(_) if is_strict => Some(8 * RATION),
                Some(_) if parts.len() > 1 => Some(RATION),
                _ => None,
            },
            penalty: penalty.unwrap_or(0),
            window: Window::default(),
            context: 0,
            is_truncated: false,
            matches: Vec::new(),
            rows: Vec::new(),
        })
    }

    /// Brings the matches among rows younger than `horizon` up to date, and gives the steps taken.
    pub(super) fn update(&mut self, view: View, horizon: u32) -> u64 {
        let context = self.pattern.context(view);
        let horizon = horizon.max(self.window.horizon);
        if context != Some(self.context) || self.is_truncated && horizon > self.window.horizon {
            (self.window, self.is_truncated) = (Window::default(), false);
            self.matches.clear();
            self.rows.clear();
        }
        let Some(context) = context else { return 0 };
        self.drop_stale(view.index);
        let budget = MATCH_STEPS
            * self.ration.map_or(MAX_MATCHES, |ration| {
                let allowed = (ration << horizon.min(MAX_MATCHES.ilog2())).min(MAX_MATCHES);
                (allowed - self.matches.len() as i64).max(allowed / 8)
            });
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
        let term = |(_, source): &(Term, Source)| match *source {
            Source::Filler(filler) => filler,
            Source::Row { row, arg, offset } => {
                let term = terms.arg(rows[row], arg);
                offset.map_or(term, |(inverse, step)| shift(term, inverse, step, terms))
            }
        };
        let mut tuple: Tuple = self.sources.iter().map(term).collect();
        for (place, (_, source)) in self.sources.iter().enumerate() {
            if let &Source::Filler(filler) = source {
                let variables = self.sources.iter().map(|&(variable, _)| variable);
                tuple[place] = terms.substitute(filler, variables.zip(tuple.clone()).collect());
            }
        }
        tuple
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
