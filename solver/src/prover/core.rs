//! Unsat cores: which tracked assertions and assumptions a refutation needs.

use super::Core;
use super::context::{Context, Solution};
use super::refinement::Goal;
use crate::env::Env;
use crate::sat::{Lit, Refutation};
use crate::terms::Prop;
use rustc_hash::FxHashSet;
use sworn_format::{Ids, Record, pack_id};

const SPARE_INSTANCES: u64 = 1000;

/// Something that a query supposes, and that a core can name.
#[derive(Clone, Copy)]
pub(super) struct Hypothesis {
    pub(super) prop: Prop,
    pub(super) lit: Lit,
    pub(super) source: Source,
}

#[derive(Clone, Copy)]
pub(super) enum Source {
    Tracked { position: u32 },
    Assumption { index: u32 },
}

/// Drops each failed literal that the others can do without. If it is stopped, the core so far
/// still holds.
pub(super) fn minimise(
    context: &mut Context,
    mut refutation: Refutation,
    goal: Option<&Goal>,
    env: &mut Env,
) -> Refutation {
    let mut needed = FxHashSet::default();
    // A literal without which the refutation would take far more instances counts as needed.
    let limit = 2 * context.instances_used + SPARE_INSTANCES;
    while let Some(&candidate) = refutation.failed.iter().find(|lit| !needed.contains(*lit)) {
        let rest: Vec<Lit> =
            refutation.failed.iter().copied().filter(|&lit| lit != candidate).collect();
        let solution = match goal.filter(|_| !context.is_decidable()) {
            Some(goal) => context.refine(&rest, goal, limit, env),
            None => context.solve(&rest, env),
        };
        match solution {
            Ok(Solution::Unsat(smaller)) => refutation = smaller,
            Ok(Solution::Sat(_) | Solution::Incomplete(_)) => _ = needed.insert(candidate),
            Err(_) => break,
        }
    }
    refutation
}

/// Writes the answer `unsat`, and gives its core.
pub(super) fn conclude(
    context: &mut Context,
    query: u32,
    hypotheses: &[Hypothesis],
    refutation: Refutation,
    env: &mut Env,
) -> Core {
    let mut failed: FxHashSet<Lit> = refutation.failed.into_iter().collect();
    let members: Vec<&Hypothesis> =
        hypotheses.iter().filter(|member| failed.remove(&member.lit)).collect();
    let mut core = Core::default();
    for member in &members {
        match member.source {
            Source::Tracked { position } => core.tracked.push(position),
            Source::Assumption { index } => core.assumptions.push(index),
        }
    }
    if env.log.is_on() {
        let encoder = context.encoder(env);
        let bridges = members.iter().filter_map(|member| encoder.step_to_lit(member.prop));
        let steps: Vec<_> = bridges.chain([refutation.step]).collect();
        let step =
            env.log.resolve_now(env.terms, members.iter().map(|member| !member.prop), &steps);
        let clause = env.log.slot(env.terms, step);
        let [tracked, assumptions] = [&core.tracked, &core.assumptions].map(|ids| {
            let mut list = Vec::new();
            ids.iter().for_each(|&id| pack_id(&mut list, id));
            list
        });
        env.log.write(Record::Unsat {
            query,
            clause,
            tracked: Ids(&tracked),
            assumptions: Ids(&assumptions),
        });
    }
    core
}
