//! The order encoding (Tamura and others, 2009) of a table's constants, in the proof alone: it refutes
//! the cases that lie outside some bounds in few steps.
//!
//! A *window* is a stretch of the constants. Its clause says that one of its guards holds, or the
//! guard of a case that is not constant, or else the whole term is beyond one of its ends. The cover
//! of the table is the widest window, and a long one is halved again and again, so that each of the
//! many comparisons with a large table starts from a short one.
//!
//! ```text
//! t is 1, 3, 5 or 7: the window of 3 and 5 has the clause   t <= 1 ∨ guard(3) ∨ guard(5) ∨ t >= 7
//! ```

use super::ite_cases::Case;
use crate::proof::{Log, Step, Witness};
use crate::terms::{Op, Prop, Term, Terms};
use std::ops::Range;

/// A window is halved if it has more constants than this, and than the table has other cases.
const SHORT: usize = 4;

/// The bounds in one direction.
#[derive(Default)]
struct Ladder {
    /// For each constant, in the ladder's direction: the whole is at it or beyond.
    rungs: Vec<Prop>,
    /// Two steps for each rung: it implies the one before, and its case's guard implies it.
    steps: Vec<Step>,
}

impl Ladder {
    fn new<'c>(
        whole: Term,
        op: Op,
        cases: impl Iterator<Item = &'c Case>,
        terms: &mut Terms,
        log: &mut Log,
    ) -> Ladder {
        let mut ladder = Ladder::default();
        for case in cases {
            let rung = terms.app(op, &[whole, case.value]).prop();
            let reaches = if op == Op::Le { Witness::BOTH_ONE } else { Witness::MINUS_ONE_AND_ONE };
            let reaches = log.lemma([!case.equality, rung], reaches);
            let passes =
                ladder.rungs.last().map(|&last| log.lemma([!rung, last], Witness::BOTH_ONE));
            let reaches = log.resolve([!case.guard, rung], [case.step, reaches]);
            ladder.steps.extend([passes.unwrap_or(Step::NONE), reaches]);
            ladder.rungs.push(rung);
        }
        ladder
    }

    /// Once the first of `rungs` is false, these steps make their guards and the next rung false.
    fn sweep(&self, rungs: Range<usize>) -> &[Step] {
        let [start, end] = [rungs.start, rungs.end].map(|rung| self.steps.len().min(2 * rung + 1));
        &self.steps[start..end]
    }
}

struct Window {
    cases: Range<usize>,
    step: Step,
    /// The index of the first of its halves, if it has them.
    halves: Option<usize>,
}

pub(super) struct Ladders {
    down: Ladder,
    up: Ladder,
    /// The widest comes first.
    windows: Vec<Window>,
}

impl Ladders {
    /// `cover` is the clause of all the guards. `constants` are in ascending order.
    pub(super) fn new(
        whole: Term,
        [constants, others]: [&[Case]; 2],
        cover: Step,
        terms: &mut Terms,
        log: &mut Log,
    ) -> Ladders {
        let mut ladders = Ladders {
            down: Ladder::new(whole, Op::Le, constants.iter().rev(), terms, log),
            up: Ladder::new(whole, Op::Ge, constants.iter(), terms, log),
            windows: vec![Window { cases: 0..constants.len(), step: cover, halves: None }],
        };
        let mut index = 0;
        while let Some(window) = ladders.windows.get(index).filter(|_| log.is_on()) {
            let Range { start, end } = window.cases;
            if end - start > SHORT.max(others.len()) {
                let halves = [start..start.midpoint(end), start.midpoint(end)..end].map(|cases| {
                    let guards = constants[cases.clone()].iter().chain(others);
                    let ends = ladders.ends(&cases).into_iter().flatten();
                    let clause = guards.map(|case| case.guard).chain(ends);
                    let step = log.resolve(clause, ladders.narrow(window, &cases));
                    Window { cases, step, halves: None }
                });
                ladders.windows[index].halves = Some(ladders.windows.len());
                ladders.windows.extend(halves);
            }
            index += 1;
        }
        ladders
    }

    /// The bounds that put the whole term below and above `cases`, where there are such constants.
    pub(super) fn ends(&self, cases: &Range<usize>) -> [Option<Prop>; 2] {
        let below = self.down.rungs.get(self.down.rungs.len() - cases.start);
        [below.copied(), self.up.rungs.get(cases.end).copied()]
    }

    /// The steps that derive the clause of the window `cases`.
    pub(super) fn confine(&self, cases: &Range<usize>) -> impl Iterator<Item = Step> {
        let holds = |half: &&Window| half.cases.start <= cases.start && cases.end <= half.cases.end;
        let mut window = &self.windows[0];
        while let Some(half) =
            window.halves.and_then(|at| self.windows[at..][..2].iter().find(holds))
        {
            window = half;
        }
        self.narrow(window, cases)
    }

    fn narrow<'a>(
        &'a self,
        wider: &Window,
        cases: &Range<usize>,
    ) -> impl Iterator<Item = Step> + use<'a> {
        let count = self.down.rungs.len();
        let below = self.down.sweep(count - cases.start..count - wider.cases.start);
        below.iter().chain(self.up.sweep(cases.end..wider.cases.end)).copied().chain([wider.step])
    }
}
