//! What a parallel search needs of a prover, besides the stages of a query.

use super::Prover;
use crate::env::Env;
use crate::options::Options;
use crate::proof::Log;
use crate::sat::Sat;
use crate::stats::Stats;
use crate::stop::{Stop, Stopped};
use crate::terms::Prop;

impl Prover {
    /// A prover with the same assertions and a copy of the terms, which has encoded nothing.
    pub fn fork(&self, options: Options, log: Log, stop: Stop) -> Prover {
        let (terms, stack) = (self.terms.clone(), self.stack.fork());
        Prover { terms, stack, ..Prover::new(options, log, stop) }
    }

    /// The SAT core of the encoded query.
    pub fn core(&mut self) -> (&mut Sat, Env<'_>) {
        let Prover { terms, log, options, stop, context, .. } = self;
        let context = context.as_mut().expect("the query is encoded");
        (&mut context.sat, Env { terms, log, options, stop })
    }

    /// Breaks the symmetries of the encoded query now, if a search of the whole query would.
    pub fn break_symmetry(&mut self) -> Result<(), Stopped> {
        let Prover { terms, log, options, stop, context, .. } = self;
        let context = context.as_mut().expect("the query is encoded");
        if !options.techniques.symmetry
            || !self.hypotheses.is_empty()
            || context.solvers.equality.is_empty()
        {
            return Ok(());
        }
        let assertions: Vec<_> = self.stack.terms().collect();
        context.break_symmetry(&assertions, &mut Env { terms, log, options, stop })
    }

    pub fn has_broken_symmetry(&self) -> bool {
        self.context.as_ref().is_some_and(|context| context.is_spent())
    }

    /// Whether `prop` is a tracked assertion or an assumption of the encoded query.
    pub fn supposes(&self, prop: Prop) -> bool {
        self.hypotheses.iter().any(|hypothesis| hypothesis.prop == prop)
    }

    /// Counts of work that was not done in the current context.
    pub fn other_stats(&mut self) -> &mut Stats {
        &mut self.earlier_stats
    }
}
