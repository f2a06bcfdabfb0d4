//! GDPLL (McMillan, Kuehlmann and Sagiv): a search in the space of numbers.
//!
//! The leaves get values in a fixed order. A clause belongs to its last leaf and, given the values
//! before it, forbids that leaf one interval. If the intervals leave no value, their *shadow* is a
//! false clause over earlier leaves and new atoms, and the search learns from it.
//!
//! Boolean structure is handled as in MCSAT (de Moura and Jovanović): one trail holds values,
//! Boolean decisions and propagated literals, and an atom gets its truth from the values of its
//! leaves unless propagation came first. A fixed order allows only finitely many shadows, the order
//! changes only finitely often, and the runs between restarts grow, so the search ends.

mod clauses;
mod learn;
mod order;
mod restart;
mod shadow;
mod trail;
mod values;
mod variables;

pub(super) use order::is_narrow;

use super::{Counts, Search};
use crate::env::Env;
use crate::number::Rational;
use crate::proof::Step;
use crate::sat::{Answer, Heap, Lit, Refutation, Sat, Var};
use crate::stop::Stopped;
use crate::theories::arithmetic::{Arithmetic, Atoms};
use clauses::{Clause, Clauses};
use trail::{Reason, Trail};
use variables::Variables;

/// Level 0 holds the units, and this one all the assumptions.
const ASSUMPTION_LEVEL: u32 = 1;

struct Gdpll<'a, 'e> {
    variables: Variables,
    clauses: Clauses,
    trail: Trail,
    /// By column: a leaf's value, or else the one that it had last.
    values: Vec<Rational>,
    /// The variables that are not atoms, which alone are decided.
    booleans: Heap,
    /// By column.
    activities: Vec<f64>,
    increment: f64,
    restarts: restart::Schedule,
    /// Steps of the proof that only the next learned clause needs.
    temporaries: Vec<Step>,
    /// Atoms, clauses and literals looked at.
    steps: u64,
    counts: &'a mut Counts,
    env: &'a mut Env<'e>,
}

/// Searches for about `steps` steps. The answer is `Open` if they run out, or if the SAT core
/// cannot confirm a model, which only another theory can cause.
pub(super) fn solve(
    search: &mut Search,
    steps: u64,
    counts: &mut Counts,
) -> Result<Answer, Stopped> {
    search.propagate_root()?;
    if search.sat.is_refuted() {
        return search.dpllt(u64::MAX);
    }
    let Search { sat, solvers, assumptions, env } = search;
    let mut gdpll = Gdpll::new(sat, &solvers.arithmetic.atoms, counts, env);
    let answer = gdpll.search(assumptions, steps);
    gdpll.forget(|_| true);
    if !matches!(answer, Ok(Answer::Sat)) {
        return answer;
    }

    // The core and the theory retrace the assignment, since the model is read from them.
    let mut hyperplanes = assumptions.to_vec();
    for var in (0..sat.var_count()).map(Var::from_index) {
        let lit = var.lit(gdpll.trail.is_true(var.lit(true)));
        sat.prefer(lit);
        hyperplanes.extend(sat.is_subscribed(lit, Arithmetic::CHANNEL).then_some(lit));
    }
    if let Answer::Sat = sat.solve(&hyperplanes, u64::MAX, &mut solvers.all(), env)? {
        return Ok(Answer::Sat);
    }
    search.propagate_root().map(|()| Answer::Open)
}

impl<'a, 'e> Gdpll<'a, 'e> {
    fn new(sat: &Sat, atoms: &Atoms, counts: &'a mut Counts, env: &'a mut Env<'e>) -> Self {
        let mut gdpll = Gdpll {
            variables: Variables::new(sat, atoms, env.terms),
            clauses: Clauses::default(),
            trail: Trail::default(),
            values: Vec::new(),
            booleans: Heap::default(),
            activities: Vec::new(),
            increment: 1.0,
            restarts: restart::Schedule::new(atoms.leaves().len()),
            temporaries: Vec::new(),
            steps: 0,
            counts,
            env,
        };
        gdpll.values.resize(atoms.leaves().len(), Rational::ZERO);
        gdpll.activities.resize(atoms.leaves().len(), 0.0);
        gdpll.trail.grow(sat.var_count());
        (0..sat.var_count()).for_each(|index| gdpll.booleans.add(Var::from_index(index), 0.0));
        for (lits, step) in sat.problem() {
            match *lits {
                [unit] => gdpll.assign(unit, Reason::Unit(step)),
                _ => gdpll.clauses.list.push(Clause::given(lits, step)),
            }
        }
        gdpll.index_clauses();
        gdpll
    }

    fn search(&mut self, assumptions: &[Lit], steps: u64) -> Result<Answer, Stopped> {
        while self.steps < steps {
            self.env.stop.poll()?;
            let conflict = if let Some(clause) = self.propagate() {
                Some(self.clauses.list[clause].derived())
            } else if self.restarting() {
                self.restart();
                None
            } else if self.trail.level() < ASSUMPTION_LEVEL {
                if let Some(refutation) = self.assume(assumptions) {
                    return Ok(Answer::Unsat(refutation));
                }
                None
            } else if let Some(lit) = self.next_boolean() {
                self.trail.open_level(false);
                self.assign(lit, Reason::Decided);
                None
            } else if let Some(leaf) = self.variables.leaf_at(self.trail.valued()) {
                self.move_leaf(leaf)?
            } else {
                return Ok(Answer::Sat);
            };
            if let Some(refutation) = conflict.and_then(|conflict| self.learn(conflict)) {
                return Ok(Answer::Unsat(refutation));
            }
        }
        Ok(Answer::Open)
    }

    /// Makes all the assumptions true, unless one is false already.
    fn assume(&mut self, assumptions: &[Lit]) -> Option<Refutation> {
        self.trail.open_level(false);
        for &lit in assumptions {
            if self.trail.is_unassigned(lit) {
                self.assign(lit, Reason::Decided);
            } else if let (false, Reason::Unit(step)) =
                (self.trail.is_true(lit), self.trail.reason(lit.var()))
            {
                return Some(Refutation { failed: vec![lit], step });
            } else if !self.trail.is_true(lit) {
                let clause = [lit, !lit].map(|lit| self.variables.prop(lit));
                return Some(Refutation {
                    failed: vec![lit, !lit],
                    step: self.env.log.resolve(clause, []),
                });
            }
        }
        None
    }

    /// The most active Boolean variable, unless the next leaf goes first. It does if it is as active,
    /// and until the order of the leaves follows their activity.
    fn next_boolean(&mut self) -> Option<Lit> {
        while let Some(var) = self.booleans.top() {
            if self.trail.is_unassigned(var.lit(true)) && self.variables.atom(var).is_none() {
                let leaf = self.variables.leaf_at(self.trail.valued());
                let activity = self.booleans.activity(var);
                let is_first = leaf.is_none_or(|leaf| {
                    self.restarts.count > 0 && activity > self.activities[leaf.index()]
                });
                return is_first.then(|| self.trail.saved(var));
            }
            self.booleans.remove(var);
        }
        None
    }
}
