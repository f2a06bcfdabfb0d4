//! Answers a script's queries: keeps its stack of assertions, runs the search, and writes each
//! answer to the certificate.

mod context;
mod core;
mod refinement;
mod stack;
mod symmetry;

use crate::env::Env;
use crate::model::{Model, ModelRecorder};
use crate::options::Options;
use crate::proof::Log;
use crate::sat::Lit;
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
    Incomplete(Option<Model>),
}

pub struct Prover {
    pub terms: Terms,
    pub options: Options,
    log: Log,
    stop: Stop,
    stack: Stack,
    /// `None` until the first query, and after an encoding was cut short.
    context: Option<Context>,
    recorder: ModelRecorder,
    /// The work of the contexts that are gone.
    earlier_stats: Stats,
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
            recorder: ModelRecorder::default(),
            earlier_stats: Stats::default(),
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

    fn drop_context(&mut self) {
        if let Some(context) = self.context.take() {
            context.report(&mut self.earlier_stats);
        }
        self.stack.forget_encoding();
        self.log.reset();
    }

    /// Answers a query. The answer's record has reached the sink when this returns.
    pub fn check(&mut self, query: &Query) -> Outcome {
        let outcome =
            self.answer(query).unwrap_or_else(|reason| Outcome::Unknown(Unknown::Stopped(reason)));
        match outcome {
            Outcome::Unknown(_) => self.skip(query.position),
            _ => self.log.flush(),
        }
        outcome
    }

    fn answer(&mut self, query: &Query) -> Result<Outcome, Stopped> {
        if self.context.as_ref().is_some_and(Context::is_spent) {
            self.drop_context();
        }
        let Prover { terms, log, options, stop, .. } = self;
        let env = &mut Env { terms, log, options, stop };
        let context = self.context.get_or_insert_with(|| Context::new(env));
        let hypotheses = match self.stack.encode(query.assumptions, context, env) {
            Ok(hypotheses) => hypotheses,
            Err(reason) => {
                self.drop_context();
                return Err(reason);
            }
        };
        if let Some(reason) = context.objection(env) {
            return Ok(Outcome::Unknown(Unknown::Unsuited(reason)));
        }
        let lits: Vec<Lit> = hypotheses.iter().map(|hypothesis| hypothesis.lit).collect();
        let is_linear_and_ground =
            !env.terms.any_holds(Holds::QUANTIFIER) && !env.terms.any_holds(Holds::NONLINEAR);
        let goal = (!is_linear_and_ground).then(|| Goal {
            formulas: self.stack.terms().chain(query.assumptions.iter().copied()).collect(),
            symbols: query.symbols,
        });
        let solution = match &goal {
            Some(goal) if !context.is_decidable() => context.refine(&lits, goal, u64::MAX, env)?,
            _ => {
                let solution = match lits.is_empty() {
                    true => context.solve_whole(self.stack.terms(), env)?,
                    false => context.solve(&lits, env)?,
                };
                goal.iter().fold(solution, |solution, goal| goal.review(solution, env))
            }
        };
        Ok(match solution {
            Solution::Incomplete(mut model) => {
                context.assume_quantifiers(&mut model, env);
                Outcome::Unknown(Unknown::Incomplete(Some(model)))
            }
            Solution::Sat(_) if query.tainted => Outcome::Unknown(Unknown::Tainted),
            Solution::Sat(mut model) => {
                model.complete(env.terms, query.symbols);
                if env.log.is_on() {
                    self.recorder.record(env.log, env.terms, query.position, &model);
                }
                Outcome::Sat(model)
            }
            Solution::Unsat(mut refutation) => {
                if query.minimal_core {
                    refutation = core::minimise(context, refutation, goal.as_ref(), env);
                }
                Outcome::Unsat(core::conclude(
                    context,
                    query.position,
                    &hypotheses,
                    refutation,
                    env,
                ))
            }
        })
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
