//! The script's stack of assertions. It reaches the context only when a query comes, so that all
//! the assertions of a scope are simplified together, and scopes without a query cost nothing.

use super::Assertion;
use super::context::{Context, QUERY_DEPTH};
use super::core::{Hypothesis, Source};
use crate::encode::Fact;
use crate::env::Env;
use crate::stop::Stopped;
use crate::terms::{Collector, Term};

#[derive(Default)]
pub(super) struct Stack {
    /// Each with the depth of its scope.
    assertions: Vec<(Assertion, u32)>,
    depth: u32,
    /// The least depth since the last query: deeper scopes of the context are stale.
    least_depth: u32,
    /// How many of the assertions the context has.
    encoded: usize,
    /// The encoded assertions that are tracked, each with its depth.
    tracked: Vec<(Hypothesis, u32)>,
}

impl Stack {
    pub(super) fn assert(&mut self, assertion: Assertion) {
        self.assertions.push((assertion, self.depth));
    }

    pub(super) fn push(&mut self, count: u32) {
        self.depth += count;
    }

    pub(super) fn pop(&mut self, count: u32) {
        self.depth -= count;
        self.least_depth = self.least_depth.min(self.depth);
        while self.assertions.pop_if(|(_, depth)| *depth > self.depth).is_some() {}
        while self.tracked.pop_if(|(_, depth)| *depth > self.depth).is_some() {}
        self.encoded = self.encoded.min(self.assertions.len());
    }

    pub(super) fn terms(&self) -> impl Iterator<Item = Term> {
        self.assertions.iter().map(|(assertion, _)| assertion.term)
    }

    /// The same assertions, none of them encoded.
    pub(super) fn fork(&self) -> Stack {
        Stack { assertions: self.assertions.clone(), depth: self.depth, ..Stack::default() }
    }

    pub(super) fn len(&self) -> usize {
        self.assertions.len()
    }

    pub(super) fn collect(&mut self, collector: &mut Collector) {
        self.assertions.iter_mut().for_each(|(assertion, _)| collector.keep(&mut assertion.term));
    }

    pub(super) fn forget_encoding(&mut self) {
        self.encoded = 0;
        self.tracked.clear();
    }

    /// Brings the context up to date, and gives the query's tracked assertions and assumptions.
    pub(super) fn encode(
        &mut self,
        assumptions: &[Term],
        context: &mut Context,
        env: &mut Env,
    ) -> Result<Vec<Hypothesis>, Stopped> {
        context.leave_to(std::mem::replace(&mut self.least_depth, self.depth), env);
        for scope in self.assertions[self.encoded..].chunk_by(|(_, one), (_, other)| one == other) {
            let depth = scope[0].1;
            context.enter(depth, env)?;
            let assertions = scope.iter().map(|(assertion, _)| assertion);
            let facts =
                assertions.clone().filter(|assertion| !assertion.tracked).map(|assertion| Fact {
                    prop: env.terms.prop(assertion.term),
                    step: env.log.assume(assertion.position),
                });
            let facts = facts.collect();
            context.encoder(env).assert(facts)?;
            for &Assertion { term, position, .. } in
                assertions.filter(|assertion| assertion.tracked)
            {
                self.tracked
                    .push((suppose(term, Source::Tracked { position }, context, env)?, depth));
            }
        }
        self.encoded = self.assertions.len();

        // What a new assumption brings along must not burden the queries that follow.
        let props: Vec<_> = assumptions.iter().map(|&term| env.terms.prop(term)).collect();
        if !props.iter().all(|&prop| context.encoder(env).is_mapped(prop)) {
            context.enter(QUERY_DEPTH, env)?;
        }
        let mut hypotheses: Vec<Hypothesis> =
            self.tracked.iter().map(|&(hypothesis, _)| hypothesis).collect();
        for (index, &term) in (0..).zip(assumptions) {
            hypotheses.push(suppose(term, Source::Assumption { index }, context, env)?);
        }
        Ok(hypotheses)
    }
}

fn suppose(
    term: Term,
    source: Source,
    context: &mut Context,
    env: &mut Env,
) -> Result<Hypothesis, Stopped> {
    let prop = env.terms.prop(term);
    Ok(Hypothesis { prop, lit: context.encoder(env).assumable(prop)?, source })
}
