//! The multi-modal logic K(m), by KSAT (Giunchiglia and Sebastiani) in the manner of CEGARBox (Goré
//! and Kikkert).
//!
//! Each modal depth has a *layer*: an incremental SAT core for which boxes are atoms. A layer is
//! asked for a world that makes some formulas true. It finds an assignment, and asks the next layer
//! for one successor for each false box that the assignment needs. If there is none, the failed
//! assumptions become a clause over its own atoms, by necessitation, and it tries again.
//!
//! Every clause is valid, as necessitation demands: the formula itself is only an assumption of the
//! first layer, and enters the proof in its last step.

mod encode;
mod graph;
mod layer;
mod needs;
mod normal;
mod worlds;

use crate::env::Env;
use crate::proof::Step;
use crate::sat::Refutation;
use crate::stats::Stats;
use crate::stop::Stopped;
use crate::terms::Term;
use graph::Formula;
use layer::{Layer, Progress};
use normal::Normaliser;
use sworn_format::World;

/// A Kripke model whose first world satisfies `root`, or the step that derives the empty clause.
pub fn solve(
    root: Term,
    env: &mut Env,
    stats: &mut Stats,
) -> Result<Result<Vec<World>, Step>, Stopped> {
    let (normal, implication) = Normaliser::run(root, env)?;
    let (first, goal) = Layer::new(&[normal], env);
    let mut layers = vec![first];
    while let Some(next) = layers.last_mut().and_then(|layer| layer.make_next(env)) {
        env.stop.poll()?;
        layers.push(next);
    }
    let answer = search(&mut layers, goal, env);
    layers.iter().for_each(|layer| layer.report(stats));
    Ok(match answer? {
        Ok(world) => Ok(worlds::kripke_model(&layers, world)),
        Err(refutation) => {
            let formula = env.log.assume(0);
            Err(env.log.resolve([], [formula, implication, refutation.step]))
        }
    })
}

/// A layer works on one goal at a time, so the layers themselves are the stack of the search.
fn search(
    layers: &mut [Layer],
    mut goal: Vec<Formula>,
    env: &mut Env,
) -> Result<Result<u32, Refutation>, Stopped> {
    let mut depth = 0;
    layers[0].begin(&goal, env);
    loop {
        env.stop.poll()?;
        let (outer, rest) = layers.split_at_mut(depth);
        let (layer, inner) = rest.split_first_mut().expect("a layer with boxes has a next");
        let result = match layer.advance(&mut goal, env)? {
            Progress::NeedsSuccessor => {
                if let Some(world) = inner[0].recall(&goal, env) {
                    layer.take_successor(world);
                } else {
                    inner[0].begin(&goal, env);
                    depth += 1;
                }
                continue;
            }
            Progress::Satisfied => Ok(layer.add_world(inner.first())),
            Progress::Refuted(refutation) => Err(refutation),
        };
        let Some(parent) = outer.last_mut() else { return Ok(result) };
        match result {
            Ok(world) => parent.take_successor(world),
            Err(refutation) => parent.learn(&refutation, layer, env),
        }
        depth -= 1;
    }
}
