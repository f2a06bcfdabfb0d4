//! Unsat cores: which tracked assertions and assumptions a refutation needs.

use super::Core;
use super::context::{Context, Solution};
use super::refinement::Goal;
use crate::env::Env;
use crate::proof::{Log, Step};
use crate::sat::{Lit, Refutation};
use crate::terms::{Prop, Terms};
use rustc_hash::FxHashSet;
use sworn_format::{Ids, Record, pack_id};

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
    while let Some(&candidate) = refutation.failed.iter().find(|lit| !needed.contains(*lit)) {
        let rest: Vec<Lit> =
            refutation.failed.iter().copied().filter(|&lit| lit != candidate).collect();
        let solution = match goal.filter(|_| !context.is_decidable()) {
            Some(goal) => context.refine_again(&rest, goal, env),
            None => context.solve(&rest, env).map(Some),
        };
        match solution {
            Ok(Some(Solution::Unsat(smaller))) => refutation = smaller,
            Ok(_) => _ = needed.insert(candidate),
            Err(_) => break,
        }
    }
    refutation
}

/// A clause that the assertions imply. Its literals negate hypotheses, and literals of a cube.
pub struct Denial {
    pub clause: Vec<Prop>,
    pub step: Step,
}

/// Writes the clause of a refutation, with each hypothesis in place of its literal's meaning.
pub(super) fn deny(
    context: &mut Context,
    hypotheses: &[Hypothesis],
    refutation: Refutation,
    env: &mut Env,
) -> Denial {
    let mut failed: FxHashSet<Lit> = refutation.failed.iter().copied().collect();
    let members = hypotheses.iter().filter(|member| failed.remove(&member.lit));
    let mut clause: Vec<Prop> = members.map(|member| !member.prop).collect();
    let encoder = context.encoder(env);
    let bridges = clause.iter().filter_map(|&negation| encoder.step_to_lit(!negation));
    let steps: Vec<_> = bridges.chain([refutation.step]).collect();
    let cube = refutation.failed.iter().filter(|lit| failed.remove(lit));
    clause.extend(cube.map(|&lit| !encoder.sat.prop(lit)));
    Denial { step: env.log.resolve_now(env.terms, clause.iter().copied(), &steps), clause }
}

/// Writes the answer `unsat`, and gives its core.
pub(super) fn conclude(
    query: u32,
    hypotheses: &[Hypothesis],
    denial: Denial,
    terms: &Terms,
    log: &mut Log,
) -> Core {
    let mut denied: FxHashSet<Prop> = denial.clause.into_iter().collect();
    let mut core = Core::default();
    for member in hypotheses.iter().filter(|member| denied.remove(&!member.prop)) {
        match member.source {
            Source::Tracked { position } => core.tracked.push(position),
            Source::Assumption { index } => core.assumptions.push(index),
        }
    }
    if log.is_on() {
        let clause = log.slot(terms, denial.step);
        let [tracked, assumptions] = [&core.tracked, &core.assumptions].map(|ids| {
            let mut list = Vec::new();
            ids.iter().for_each(|&id| pack_id(&mut list, id));
            list
        });
        log.write(Record::Unsat {
            query,
            clause,
            tracked: Ids(&tracked),
            assumptions: Ids(&assumptions),
        });
    }
    core
}
