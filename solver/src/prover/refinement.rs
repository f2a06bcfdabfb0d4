//! The loop for quantifiers and products: search, look at the assignment, add the lemmas that it
//! lacks, and search again. The lemmas live in a scope of their own, which ends with the query.

use super::context::{Context, LEMMA_DEPTH, Solution};
use crate::env::Env;
use crate::model::{Evaluator, Model};
use crate::sat::{Answer, Lit};
use crate::stop::Stopped;
use crate::terms::{Op, Prop, Symbol, Term};
use crate::theories::quantifiers::{Instantiation, tune};
use crate::theories::{Repair, combination, nonlinear};

/// The instances of one query, unless `:smt.qi.max_instances` says otherwise.
const MAX_INSTANCES: u64 = 1_000_000;

/// The rounds of lemmas about products in one query, without and with quantifiers.
const MAX_PRODUCT_ROUNDS: u64 = 400;
const MAX_QUANTIFIED_PRODUCT_ROUNDS: u64 = 60;

/// The rounds that the theories may take to agree on a model before the level rises anyway.
const PATIENCE: u32 = 8;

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
}

impl Context {
    /// Whether the ground search alone can decide the problem.
    pub(super) fn is_decidable(&self) -> bool {
        self.solvers.quantifiers.is_empty() && self.solvers.nonlinear.is_empty()
    }

    /// Solves with at most `limit` instances, if that is less than the options allow.
    pub(super) fn refine(
        &mut self,
        assumptions: &[Lit],
        goal: &Goal,
        limit: u64,
        env: &mut Env,
    ) -> Result<Solution, Stopped> {
        self.sat.backtrack(0, &mut self.solvers.all());
        self.enter(LEMMA_DEPTH, env)?;
        let roots: Vec<Prop> = goal.formulas.iter().map(|&term| env.terms.prop(term)).collect();
        let instantiation = Instantiation::new(roots, &self.encoder(env));
        let mut refinement = Refinement { goal, instantiation, product_rounds: 0, objected: 0 };
        let limit = limit.min(env.options.max_instances.unwrap_or(MAX_INSTANCES));
        let solution = self.run_rounds(assumptions, &mut refinement, limit, env);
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
        limit: u64,
        env: &mut Env,
    ) -> Result<Solution, Stopped> {
        let mut objections = Objections::default();
        let start = std::time::Instant::now();
        loop {
            self.sat.backtrack(0, &mut self.solvers.all());
            let (stop, instantiation) = (env.stop, &mut refinement.instantiation);
            if !objections.repairs.is_empty() {
                self.repair(objections.repairs, env);
            }
            self.uninterrupted(env, |encoder| {
                objections.products.into_iter().try_for_each(|lemma| lemma.add(encoder))?;
                Ok(instantiation.add_lemmas(encoder, stop))
            })?;
            let t0 = start.elapsed();
            match self.sat.solve(assumptions, u64::MAX, &mut self.solvers.all(), env)? {
                Answer::Unsat(refutation) => return Ok(Solution::Unsat(refutation)),
                Answer::Sat | Answer::Open => {}
            }
            let t1 = start.elapsed();
            let may_add = instantiation.instance_count() < limit;
            objections = Objections::default();
            let selected = may_add && instantiation.select(&mut self.encoder(env))?;
            if tune("DEBUG", 0) > 0 {
                eprintln!(
                    "{:?} sat {:?} select {:?} {selected} level {} inst {} vars {} confl {} {}",
                    t0,
                    t1 - t0,
                    start.elapsed() - t1,
                    instantiation.level(),
                    instantiation.instance_count(),
                    self.sat.var_count(),
                    self.sat.conflicts(),
                    instantiation.debug()
                );
            }
            if !selected {
                match self.examine(refinement, may_add, env)? {
                    Ok(solution) => return Ok(solution),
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
        let Refinement { goal, instantiation, product_rounds, objected } = refinement;
        let mut objections = Objections::default();
        let mut candidate = None;
        match combination::model(&mut self.encoder(env)) {
            Err(repairs) => objections.repairs = repairs,
            Ok(mut model) => {
                if goal.accepts(&mut model, env) {
                    return Ok(Ok(Solution::Sat(model)));
                }
                let is_ground = self.solvers.quantifiers.is_empty();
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
        if tune("DEBUG", 0) > 0 {
            eprintln!(
                "  repairs {} products {}",
                objections.repairs.len(),
                objections.products.len()
            );
        }
        *objected += 1;
        if candidate.is_some() || *objected > tune("PATIENCE", PATIENCE) {
            *objected = 0;
            let has_lemmas = may_add && instantiation.deepen(&mut self.encoder(env))?;
            if let Some(model) = candidate.filter(|_| !has_lemmas) {
                return Ok(Ok(Solution::Incomplete(model)));
            }
        }
        Ok(Err(objections))
    }
}
