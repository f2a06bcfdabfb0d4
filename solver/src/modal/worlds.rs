//! The worlds that a layer has found, which are also its cache of satisfiable goals.
//!
//! A new world is evaluated on every formula of its layer, so it serves any later goal that happens
//! to be true in it. Truth values are kept 64 worlds to a word, and are searched that many at a time.

use super::graph::{Formula, Graph, Node};
use super::layer::Layer;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::BuildHasher;
use sworn_format::World;

/// Only this many words of the latest worlds are searched, so that a lookup has a bounded cost.
/// An older world is found by the very goal that it was made for.
const RECENT_BLOCKS: usize = 32;

pub(super) struct Worlds {
    nodes: usize,
    /// For each block of 64 worlds, a word for each node.
    truths: Vec<u64>,
    /// Pairs of a relation and a world of the next layer.
    edges: Vec<(u32, u32)>,
    /// Where each world's edges begin, and then the end of the last.
    bounds: Vec<usize>,
    by_goal: FxHashMap<u64, u32>,
}

impl Worlds {
    pub(super) fn new(graph: &Graph) -> Worlds {
        let (truths, edges, by_goal) = Default::default();
        Worlds { nodes: graph.nodes.len(), truths, edges, bounds: vec![0], by_goal }
    }

    pub(super) fn count(&self) -> usize {
        self.bounds.len() - 1
    }

    /// The worlds of a block in which a formula is true.
    #[inline]
    fn word(&self, block: usize, formula: Formula) -> u64 {
        self.truths[block * self.nodes + formula.node()]
            ^ u64::from(formula.is_negated()).wrapping_neg()
    }

    #[inline]
    fn holds(&self, world: u32, formula: Formula) -> bool {
        self.word(world as usize / 64, formula) >> (world % 64) & 1 != 0
    }

    /// A world in which all of `goal` is true.
    pub(super) fn find(&self, goal: &[Formula]) -> Option<u32> {
        let recent = (0..self.count().div_ceil(64)).rev().take(RECENT_BLOCKS).find_map(|block| {
            let narrow = |left: u64, &formula| {
                Some(left & self.word(block, formula)).filter(|&left| left != 0)
            };
            let left = goal.iter().rev().try_fold(self.word(block, Formula::TRUE), narrow)?;
            Some(64 * block as u32 + left.ilog2())
        });
        recent.or_else(|| {
            let world = *self.by_goal.get(&FxBuildHasher.hash_one(goal))?;
            goal.iter().all(|&formula| self.holds(world, formula)).then_some(world)
        })
    }

    /// Adds the world for `goal`, with edges into `next`. `valuation` takes a proposition's node.
    pub(super) fn add(
        &mut self,
        goal: &[Formula],
        graph: &Graph,
        valuation: impl Fn(usize) -> bool,
        edges: &[(u32, u32)],
        next: Option<&Worlds>,
    ) -> u32 {
        let world = self.count() as u32;
        let block = world as usize / 64;
        self.truths.resize((block + 1) * self.nodes, 0);
        for (index, node) in graph.nodes.iter().enumerate() {
            let value = match node {
                Node::True => true,
                Node::Proposition(_) => valuation(index),
                Node::And(members) => members.iter().all(|&member| self.holds(world, member)),
                Node::Box(modality) => edges.iter().all(|&(relation, successor)| {
                    relation != modality.relation
                        || next.is_some_and(|next| next.holds(successor, modality.body))
                }),
            };
            self.truths[block * self.nodes + index] |= u64::from(value) << (world % 64);
        }
        debug_assert!(goal.iter().all(|&formula| self.holds(world, formula)));
        self.edges.extend(edges);
        self.bounds.push(self.edges.len());
        self.by_goal.insert(FxBuildHasher.hash_one(goal), world);
        world
    }
}

/// The worlds that `root`, a world of the first layer, reaches, in breadth-first order.
pub(super) fn kripke_model(layers: &[Layer], root: u32) -> Vec<World> {
    let (mut model, mut reached) = (Vec::new(), vec![root]);
    for Layer { graph, worlds, .. } in layers {
        let propositions: Vec<(usize, u32)> = (graph.nodes.iter().enumerate())
            .filter_map(|(index, node)| match node {
                Node::Proposition(number) => Some((index, *number)),
                _ => None,
            })
            .collect();
        let first_successor = model.len() + reached.len();
        let mut numbers = FxHashMap::default();
        for world in std::mem::take(&mut reached).into_iter().map(|world| world as usize) {
            let truths = &worlds.truths[world / 64 * worlds.nodes..];
            let holds =
                propositions.iter().filter(|&&(node, _)| truths[node] >> (world % 64) & 1 != 0);
            let renumber = |&(relation, successor): &(u32, u32)| {
                let number = numbers.entry(successor).or_insert_with(|| {
                    reached.push(successor);
                    (first_successor + reached.len() - 1) as u32
                });
                (relation, *number)
            };
            let edges =
                worlds.edges[worlds.bounds[world]..worlds.bounds[world + 1]].iter().map(renumber);
            model.push(World {
                holds: holds.map(|&(_, number)| number).collect(),
                edges: edges.collect(),
            });
        }
    }
    model
}
