//! Answers a script's queries: keeps its stack of assertions, runs the search, and writes each
//! answer to the certificate.

mod circuit;
mod context;
mod core;
mod garbage;
mod refinement;
mod stack;
mod symmetry;
mod workers;

pub use core::Denial;

use crate::env::Env;
use crate::model::{Model, ModelRecorder};
use crate::options::Options;
use crate::proof::Log;
use crate::sat::{Lit, Refutation};
use crate::stats::Stats;
use crate::stop::{Stop, Stopped};
use crate::terms::{Holds, Symbol, Term, Terms};
use context::{Context, Solution};
use refinement::Goal;
use stack::Stack;
use sworn_format::Record;

#[derive(Clone, Copy, Debug)]
pub struct Assertion {
    pub term: Term,
    pub position: u32,
    /// Whether it can appear in a core.
    pub tracked: bool,
}

pub struct Query<'a> {
    pub position: u32,
    pub assumptions: &'a [Term],
    /// The declared symbols in scope, all of which a model interprets.
    pub symbols: &'a [Symbol],
    pub minimal_core: bool,
    /// An assertion in scope was refused, so a model proves nothing.
    pub tainted: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Core {
    /// The positions of tracked assertions.
    pub tracked: Vec<u32>,
    /// Indices into the query's assumptions.
    pub assumptions: Vec<u32>,
}

pub enum Outcome {
    Sat(Model),
    Unsat(Core),
    Unknown(Unknown),
}

/// Why a query has no answer.
#[derive(Clone, Debug)]
pub enum Unknown {
    Stopped(Stopped),
    Tainted,
    /// The chosen engine cannot take the problem, for this reason.
    Unsuited(String),
    /// No lemma about quantifiers or products is left to try. The candidate model is not verified.
    Incomplete(Option<Box<Model>>),
}

impl From<Stopped> for Unknown {
    fn from(reason: Stopped) -> Unknown {
        Unknown::Stopped(reason)
    }
}

pub struct Prover {
    pub terms: Terms,
    pub options: Options,
    log: Log,
    stop: Stop,
    stack: Stack,
    /// `None` until the first query, and after an encoding was cut short.
    context: Option<Context>,
    /// Those of the query that was encoded last.
    hypotheses: Vec<core::Hypothesis>,
    recorder: ModelRecorder,
    /// The work of the contexts that are gone.
    earlier_stats: Stats,
    baseline: Option<garbage::Baseline>,
    /// The terms that the last collection kept.
    terms_kept: usize,
}

impl Prover {
    pub fn new(options: Options, log: Log, stop: Stop) -> Prover {
        Prover {
            terms: Terms::default(),
            options,
            log,
            stop,
            stack: Stack::default(),
            context: None,
            hypotheses: Vec::new(),
            recorder: ModelRecorder::default(),
            earlier_stats: Stats::default(),
            baseline: None,
            terms_kept: 0,
        }
    }

    /// For the searches that take a whole file and need no stack of assertions.
    pub fn env(&mut self) -> Env<'_> {
        Env { terms: &mut self.terms, log: &mut self.log, options: &self.options, stop: &self.stop }
    }

    pub fn assert(&mut self, assertion: Assertion) {
        self.stack.assert(assertion);
    }

    pub fn push(&mut self, count: u32) {
        self.stack.push(count);
    }

    pub fn pop(&mut self, count: u32) {
        self.stack.pop(count);
    }

    /// Drops all scopes and assertions, for both `reset` and `reset-assertions`.
    pub fn reset(&mut self) {
        self.drop_context();
        self.stack = Stack::default();
        self.baseline = None;
        self.recorder = ModelRecorder::default();
    }

    /// `reset`, and forgets the terms too, so that what follows costs what it would in a new run.
    /// No later record refers to an earlier one.
    pub fn restart(&mut self) {
        self.reset();
        self.terms = Terms::default();
        self.log.forget_terms();
        self.log.flush();
    }

    pub fn drop_context(&mut self) {
        if let Some(context) = self.context.take() {
            context.report(&mut self.earlier_stats);
        }
        self.stack.forget_encoding();
        self.log.reset();
    }

    /// Answers a query. The answer's record has reached the sink when this returns.
    pub fn check(&mut self, query: &Query) -> Outcome {
        let finding = self.encode(query).and_then(|()| Ok(self.search(query, &[])?));
        let finding = finding.unwrap_or_else(|reason| Ok(Outcome::Unknown(reason)));
        let finding = finding.map_err(|refutation| self.deny(query, refutation));
        self.conclude(query, finding)
    }

    /// The first stage of a query: brings the context up to date.
    pub fn encode(&mut self, query: &Query) -> Result<(), Unknown> {
        if self.context.as_ref().is_some_and(Context::is_spent) {
            self.drop_context();
        }
        let Prover { terms, log, options, stop, .. } = self;
        let env = &mut Env { terms, log, options, stop };
        let context = self.context.get_or_insert_with(|| Context::new(env));
        self.hypotheses = match self.stack.encode(query.assumptions, context, env) {
            Ok(hypotheses) => hypotheses,
            Err(reason) => {
                self.drop_context();
                return Err(reason.into());
            }
        };
        context.objection(env).map_or(Ok(()), |reason| Err(Unknown::Unsuited(reason)))
    }

    /// Searches the encoded query with the literals of `cube` assumed too. It may be called again.
    pub fn search(
        &mut self,
        query: &Query,
        cube: &[Lit],
    ) -> Result<Result<Outcome, Refutation>, Stopped> {
        let Prover { terms, log, options, stop, .. } = self;
        let env = &mut Env { terms, log, options, stop };
        let context = self.context.as_mut().expect("the query is encoded");
        let lits = self.hypotheses.iter().map(|hypothesis| hypothesis.lit);
        let lits: Vec<Lit> = lits.chain(cube.iter().copied()).collect();
        let goal = goal_of(query, &self.stack, env.terms);
        let solution = match &goal {
            Some(goal) if !context.is_decidable() => context.refine(&lits, goal, env)?,
            _ => {
                let solution = match lits.is_empty() && !context.is_spent() {
                    true => context.solve_whole(self.stack.terms(), env)?,
                    false => context.solve(&lits, env)?,
                };
                goal.iter().fold(solution, |solution, goal| goal.review(solution, env))
            }
        };
        Ok(Ok(match solution {
            Solution::Incomplete(mut model) => {
                context.assume_quantifiers(&mut model, env);
                Outcome::Unknown(Unknown::Incomplete(Some(Box::new(model))))
            }
            Solution::Sat(_) if query.tainted => Outcome::Unknown(Unknown::Tainted),
            Solution::Sat(mut model) => {
                model.complete(env.terms, query.symbols);
                Outcome::Sat(model)
            }
            Solution::Unsat(refutation) => return Ok(Err(refutation)),
        }))
    }

    /// Shrinks a refutation if the query asks for that, and writes its clause.
    pub fn deny(&mut self, query: &Query, mut refutation: Refutation) -> Denial {
        let Prover { terms, log, options, stop, .. } = self;
        let env = &mut Env { terms, log, options, stop };
        let context = self.context.as_mut().expect("the query is encoded");
        if query.minimal_core {
            let goal = goal_of(query, &self.stack, env.terms);
            refutation = core::minimise(context, refutation, goal.as_ref(), env);
        }
        core::deny(context, &self.hypotheses, refutation, env)
    }

    /// The last stage: writes the answer. A denial must be of the query's hypotheses alone.
    pub fn conclude(&mut self, query: &Query, finding: Result<Outcome, Denial>) -> Outcome {
        let Prover { terms, log, hypotheses, .. } = self;
        let outcome = finding.unwrap_or_else(|denial| {
            Outcome::Unsat(core::conclude(query.position, hypotheses, denial, terms, log))
        });
        match &outcome {
            Outcome::Sat(model) if log.is_on() => {
                self.recorder.record(log, terms, query.position, model);
            }
            Outcome::Unknown(_) => self.skip(query.position),
            _ => {}
        }
        self.log.flush();
        outcome
    }

    /// Leaves a query without an answer.
    pub fn skip(&mut self, position: u32) {
        self.log.write(Record::Unknown { query: position });
        self.log.flush();
    }

    /// Ends the certificate.
    pub fn finish(&mut self) {
        self.log.finish();
    }

    pub fn stats(&self) -> Stats {
        let mut stats = self.earlier_stats.clone();
        self.context.iter().for_each(|context| context.report(&mut stats));
        stats
    }
}

/// What a model must be tested against, unless the problem is linear and ground.
fn goal_of<'a>(query: &Query<'a>, stack: &Stack, terms: &Terms) -> Option<Goal<'a>> {
    (terms.any_holds(Holds::QUANTIFIER) || terms.any_holds(Holds::NONLINEAR)).then(|| Goal {
        formulas: stack.terms().chain(query.assumptions.iter().copied()).collect(),
        symbols: query.symbols,
    })
}
