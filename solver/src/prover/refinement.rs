//! The loop for quantifiers and products: search, look at the assignment, add the lemmas that it
//! lacks, and search again. The lemmas live in a scope of their own, which ends with the query.

use super::context::{Context, LEMMA_DEPTH, QUERY_DEPTH, Solution};
use crate::env::Env;
use crate::model::{Evaluator, Model};
use crate::sat::{Answer, Lit};
use crate::stop::Stopped;
use crate::terms::{Op, Prop, Symbol, Term};
use crate::theories::quantifiers::{Allowance, Instantiation, Strategy};
use crate::theories::{Repair, combination, nonlinear};

/// The instances of one query, unless `:smt.qi.max_instances` says otherwise.
const MAX_INSTANCES: u64 = 1_000_000;

/// The terms that the lemmas of one query may make. It bounds the memory where instances are large.
const MAX_NEW_TERMS: usize = 1 << 22;

/// The work of each strategy's first attempt. Each later one gets four times that of the one before.
const FIRST_WORK: u64 = 60_000;

/// Evaluating quantifiers is dear. Beyond this many candidate models, ever fewer are tried.
const EAGER_EVALUATIONS: u32 = 8;

/// The rounds of lemmas about products in one query, without and with quantifiers.
const MAX_PRODUCT_ROUNDS: u64 = 400;
const MAX_QUANTIFIED_PRODUCT_ROUNDS: u64 = 60;

/// The rounds that the theories may take to agree on a model before the level rises anyway.
const PATIENCE: u32 = 8;

/// The instances that a search for a smaller core may make beyond twice those of the refutation.
const SPARE_INSTANCES: u64 = 1000;

/// What a conflict counts as work.
const CONFLICT_UNITS: u64 = 100;

/// The first strategy gets this many times the work if the user has written the patterns.
const GUIDED_FACTOR: u64 = 64;

/// What one attempt may use.
#[derive(Clone, Copy)]
struct Limits {
    allowance: Allowance,
    work: u64,
}

fn allowance(instances: u64, env: &Env) -> Allowance {
    Allowance { instances, terms: env.terms.count() + MAX_NEW_TERMS }
}

/// What a model has to satisfy.
pub(super) struct Goal<'a> {
    pub(super) formulas: Vec<Term>,
    pub(super) symbols: &'a [Symbol],
}

impl Goal<'_> {
    /// Completes the model, and evaluates the formulas exactly.
    fn accepts(&self, model: &mut Model, env: &Env) -> bool {
        model.complete(env.terms, self.symbols);
        let mut evaluator = Evaluator::new(env.terms, model);
        self.formulas.iter().all(|&formula| evaluator.truth(formula) == Some(true))
    }

    /// The encoding may have dropped a quantifier that the checker cannot evaluate.
    pub(super) fn review(&self, solution: Solution, env: &Env) -> Solution {
        let Solution::Sat(mut model) = solution else { return solution };
        if self.accepts(&mut model, env) {
            Solution::Sat(model)
        } else {
            Solution::Incomplete(model)
        }
    }
}

/// What the theories say of a complete assignment.
#[derive(Default)]
struct Objections {
    repairs: Vec<Repair>,
    products: Vec<nonlinear::Lemma>,
}

struct Refinement<'a> {
    goal: &'a Goal<'a>,
    instantiation: Instantiation,
    product_rounds: u64,
    /// The rounds since the level rose that ended in objections.
    objected: u32,
    /// The candidate models on which the theories agreed.
    candidates: u32,
}

impl Context {
    /// Whether the ground search alone can decide the problem.
    pub(super) fn is_decidable(&self) -> bool {
        self.solvers.quantifiers.is_empty() && self.solvers.nonlinear.is_empty()
    }

    /// Tries the strategies in turn, until one answers or has no lemma left.
    pub(super) fn refine(
        &mut self,
        assumptions: &[Lit],
        goal: &Goal,
        env: &mut Env,
    ) -> Result<Solution, Stopped> {
        let is_alone = env.options.patterns_only || self.solvers.quantifiers.is_empty();
        let mut limits = Limits {
            allowance: allowance(env.options.max_instances.unwrap_or(MAX_INSTANCES), env),
            work: u64::MAX,
        };
        // A cube of a parallel search may name atoms of the last search's lemmas, which go now.
        self.leave_to(QUERY_DEPTH, env);
        let lasts = |lit: &Lit| lit.var().index() < self.sat.var_count();
        let assumptions = &Vec::from_iter(assumptions.iter().copied().filter(lasts));
        self.attempt = 0;
        loop {
            if !is_alone {
                limits.work = FIRST_WORK << (2 * (self.attempt / Strategy::COUNT)).min(24);
            }
            if let Some(solution) = self.attempt(assumptions, goal, limits, env)? {
                return Ok(solution);
            }
            limits.allowance.instances -= self.instances_used;
            self.attempt += 1;
            self.leave_to(QUERY_DEPTH, env);
        }
    }

    /// Solves under fewer assumptions than the last search refuted, with its strategy and not many
    /// more instances. The steps of that refutation stay. `None` is no answer.
    pub(super) fn refine_again(
        &mut self,
        assumptions: &[Lit],
        goal: &Goal,
        env: &mut Env,
    ) -> Result<Option<Solution>, Stopped> {
        let used = self.instances_used;
        let limits =
            Limits { allowance: allowance(2 * used + SPARE_INSTANCES, env), work: u64::MAX };
        let solution = self.attempt(assumptions, goal, limits, env);
        self.instances_used = used;
        solution
    }

    /// `None` if the work runs out.
    fn attempt(
        &mut self,
        assumptions: &[Lit],
        goal: &Goal,
        limits: Limits,
        env: &mut Env,
    ) -> Result<Option<Solution>, Stopped> {
        self.sat.backtrack(0, &mut self.solvers.all());
        self.enter(LEMMA_DEPTH, env)?;
        let roots: Vec<Prop> = goal.formulas.iter().map(|&term| env.terms.prop(term)).collect();
        let strategy = Strategy::of_attempt(self.attempt);
        let instantiation =
            Instantiation::new(roots, strategy, limits.allowance, &self.encoder(env));
        let mut refinement =
            Refinement { goal, instantiation, product_rounds: 0, objected: 0, candidates: 0 };
        let solution = self.run_rounds(assumptions, &mut refinement, limits.work, env);
        self.instances_used = refinement.instantiation.instance_count();
        refinement.instantiation.finish(&mut self.encoder(env));
        solution
    }

    /// Gives a candidate the values that the last assignment has for the quantifiers.
    pub(super) fn assume_quantifiers(&mut self, model: &mut Model, env: &mut Env) {
        let encoder = self.encoder(env);
        for &term in encoder.mapped_terms() {
            if encoder.env.terms.op(term) == Op::Forall {
                model.assume(term, encoder.sat.is_true(encoder.lit(term.prop())));
            }
        }
    }

    fn run_rounds(
        &mut self,
        assumptions: &[Lit],
        refinement: &mut Refinement,
        most_work: u64,
        env: &mut Env,
    ) -> Result<Option<Solution>, Stopped> {
        let mut objections = Objections::default();
        let (propagations, conflicts) = (self.sat.propagations(), self.sat.conflicts());
        loop {
            let (stop, instantiation) = (env.stop, &mut refinement.instantiation);
            let work = instantiation.work()
                + (self.sat.propagations() - propagations) / 2
                + (self.sat.conflicts() - conflicts) * CONFLICT_UNITS;
            let is_favoured =
                self.attempt.is_multiple_of(Strategy::COUNT) && instantiation.is_guided();
            let left = most_work
                .saturating_mul(if is_favoured { GUIDED_FACTOR } else { 1 })
                .saturating_sub(work);
            if left == 0 {
                return Ok(None);
            }
            self.sat.backtrack(0, &mut self.solvers.all());
            if !objections.repairs.is_empty() {
                self.repair(objections.repairs, env);
            }
            self.uninterrupted(env, |encoder| {
                objections.products.into_iter().try_for_each(|lemma| lemma.add(encoder))?;
                Ok(instantiation.add_lemmas(encoder, stop))
            })?;
            let budget = left / CONFLICT_UNITS + 1;
            match self.sat.solve(assumptions, budget, &mut self.solvers.all(), env)? {
                Answer::Unsat(refutation) => return Ok(Some(Solution::Unsat(refutation))),
                Answer::Open => return Ok(None),
                Answer::Sat => {}
            }
            let may_add = instantiation.may_add(env.terms);
            objections = Objections::default();
            if !may_add || !instantiation.select(&mut self.encoder(env))? {
                match self.examine(refinement, may_add, env)? {
                    Ok(solution) => return Ok(Some(solution)),
                    Err(found) => objections = found,
                }
            }
        }
    }

    /// Asks the theories about an assignment that has no lemma at this level. Unless that ends the
    /// query, there is something to add afterwards.
    fn examine(
        &mut self,
        refinement: &mut Refinement,
        may_add: bool,
        env: &mut Env,
    ) -> Result<Result<Solution, Objections>, Stopped> {
        let Refinement { goal, instantiation, product_rounds, objected, candidates } = refinement;
        let mut objections = Objections::default();
        let mut candidate = None;
        match combination::model(&mut self.encoder(env)) {
            Err(repairs) => objections.repairs = repairs,
            Ok(mut model) => {
                let is_ground = self.solvers.quantifiers.is_empty();
                *candidates += 1;
                let is_due =
                    is_ground || *candidates < EAGER_EVALUATIONS || candidates.is_power_of_two();
                if is_due && goal.accepts(&mut model, env) {
                    return Ok(Ok(Solution::Sat(model)));
                }
                let limit =
                    if is_ground { MAX_PRODUCT_ROUNDS } else { MAX_QUANTIFIED_PRODUCT_ROUNDS };
                if *product_rounds < limit {
                    let is_relevant = |term| is_ground || instantiation.is_relevant(term);
                    objections.products =
                        nonlinear::violated_lemmas(&self.encoder(env), is_relevant);
                    *product_rounds += u64::from(!objections.products.is_empty());
                }
                candidate = objections.products.is_empty().then_some(model);
            }
        }
        *objected += 1;
        if candidate.is_some() || *objected > PATIENCE {
            *objected = 0;
            let has_lemmas = may_add && instantiation.deepen(&mut self.encoder(env))?;
            if let Some(model) = candidate.filter(|_| !has_lemmas) {
                return Ok(Ok(goal.review(Solution::Sat(model), env)));
            }
        }
        Ok(Err(objections))
    }
}
