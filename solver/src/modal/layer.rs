//! The solver of one modal depth, and its work on the current goal.

use super::encode::Encoding;
use super::graph::{Formula, Graph, Node};
use super::needs::Needs;
use super::worlds::Worlds;
use crate::env::Env;
use crate::sat::{Answer, Lit, Refutation};
use crate::stats::Stats;
use crate::stop::Stopped;
use crate::terms::Prop;
use rustc_hash::FxHashSet;

/// Early pruning: after this many conflicts, and then twice as many each time, the atoms of the
/// partial assignment are checked, since the search may be hard for nothing.
const FIRST_BUDGET: u64 = 16;

pub(super) enum Progress {
    /// The next layer must answer the goal that was passed back.
    NeedsSuccessor,
    Satisfied,
    Refuted(Refutation),
}

/// What the core's assignment is worth.
#[derive(PartialEq, Eq)]
enum Assignment {
    Stale,
    Partial,
    Complete,
}

pub(super) struct Layer {
    pub(super) graph: Graph,
    pub(super) worlds: Worlds,
    encoding: Encoding,
    /// The last diamond is the one at work. Those that have a successor are popped.
    needs: Needs,
    /// By node: the count of lemmas when that diamond last failed. It is likely to fail again.
    failures: Vec<u64>,
    goal: Vec<Formula>,
    assumptions: Vec<Lit>,
    assignment: Assignment,
    budget: u64,
    edges: Vec<(u32, u32)>,
    lemmas: u64,
    recalled: u64,
}

impl Layer {
    /// A layer whose goals are made of `roots`, and their formulas in it.
    pub(super) fn new(roots: &[Prop], env: &mut Env) -> (Layer, Vec<Formula>) {
        let (graph, roots) = Graph::new(roots, env.terms);
        let layer = Layer {
            worlds: Worlds::new(&graph),
            encoding: Encoding::new(&graph, &roots, env),
            needs: Needs::new(&graph),
            failures: vec![0; graph.nodes.len()],
            graph,
            goal: Vec::new(),
            assumptions: Vec::new(),
            assignment: Assignment::Stale,
            budget: 0,
            edges: Vec::new(),
            lemmas: 0,
            recalled: 0,
        };
        (layer, roots)
    }

    /// The layer of this one's successors, unless it has no box.
    pub(super) fn make_next(&mut self, env: &mut Env) -> Option<Layer> {
        let atoms = Some(&self.encoding.atoms).filter(|atoms| !atoms.is_empty())?;
        let body = |atom: &Formula| {
            env.terms.prop(env.terms.arg(self.graph.terms[atom.node()], 0)) ^ atom.is_negated()
        };
        let (next, bodies) = Layer::new(&atoms.iter().map(body).collect::<Vec<_>>(), env);
        for (atom, body) in atoms.iter().zip(bodies) {
            if let Node::Box(modality) = &mut self.graph.nodes[atom.node()] {
                modality.body = body ^ atom.is_negated();
            }
        }
        Some(next)
    }

    /// A world that is known to satisfy `goal`.
    pub(super) fn recall(&mut self, goal: &[Formula], env: &Env) -> Option<u32> {
        let world = env.options.techniques.reuse_worlds.then(|| self.worlds.find(goal))??;
        self.recalled += 1;
        Some(world)
    }

    /// Starts on a goal. Siblings share their boxes, so the levels of those assumptions stay.
    pub(super) fn begin(&mut self, goal: &[Formula], env: &Env) {
        let shared = self.goal.iter().zip(goal).take_while(|(old, new)| old == new).count();
        self.encoding.sat.backtrack(shared as u32, &mut []);
        goal.clone_into(&mut self.goal);
        self.assumptions.truncate(shared);
        self.assumptions.extend(goal[shared..].iter().map(|&formula| self.encoding.lit(formula)));
        self.assignment = Assignment::Stale;
        self.budget = if env.options.techniques.prune_early { FIRST_BUDGET } else { u64::MAX };
    }

    /// Works until the goal is settled or a successor is needed, whose goal is left in `subgoal`.
    pub(super) fn advance(
        &mut self,
        subgoal: &mut Vec<Formula>,
        env: &mut Env,
    ) -> Result<Progress, Stopped> {
        while self.assignment == Assignment::Stale || self.needs.diamonds.is_empty() {
            if self.assignment == Assignment::Complete {
                return Ok(Progress::Satisfied);
            }
            self.assignment =
                match self.encoding.sat.solve(&self.assumptions, self.budget, &mut [], env)? {
                    Answer::Unsat(refutation) => return Ok(Progress::Refuted(refutation)),
                    Answer::Sat => Assignment::Complete,
                    Answer::Open => {
                        self.budget = self.budget.saturating_mul(2);
                        Assignment::Partial
                    }
                };
            self.needs.collect(&self.goal, &self.graph, &self.encoding);
            self.needs.boxes.sort_unstable();
            self.needs.diamonds.sort_by_key(|diamond| self.failures[diamond.node()]);
            self.edges.clear();
        }
        subgoal.clear();
        subgoal.extend(
            self.boxes_in_force().chain([self.diamond()]).map(|atom| self.graph.body(atom)),
        );
        Ok(Progress::NeedsSuccessor)
    }

    fn diamond(&self) -> Formula {
        *self.needs.diamonds.last().expect("a diamond is at work")
    }

    /// The needed boxes of the current diamond's relation.
    fn boxes_in_force(&self) -> impl Iterator<Item = Formula> {
        let relation = self.graph.modality(self.diamond()).relation;
        self.needs
            .boxes
            .iter()
            .copied()
            .filter(move |&atom| self.graph.modality(atom).relation == relation)
    }

    pub(super) fn take_successor(&mut self, world: u32) {
        self.edges.push((self.graph.modality(self.diamond()).relation, world));
        self.needs.diamonds.pop();
    }

    /// Lifts the next layer's refutation of the current subgoal to a clause that rules out this
    /// assignment. If the boxes failed on their own, they allow no successor at all.
    pub(super) fn learn(&mut self, refutation: &Refutation, next: &Layer, env: &mut Env) {
        let mut failed: FxHashSet<Lit> = refutation.failed.iter().copied().collect();
        let in_core = |&atom: &Formula| failed.remove(&next.encoding.lit(self.graph.body(atom)));
        let mut clause: Vec<Formula> =
            self.boxes_in_force().filter(in_core).map(|atom| !atom).collect();
        let diamond = self.diamond();
        clause.push(if failed.is_empty() {
            self.graph.modality(diamond).dead_end
        } else {
            !diamond
        });
        let step = env
            .log
            .necessitation(clause.iter().map(|&atom| self.graph.prop(atom)), refutation.step);
        let lits: Vec<Lit> = clause.iter().map(|&atom| self.encoding.lit(atom)).collect();
        self.encoding.sat.queue_clause(&lits, step, false);
        self.lemmas += 1;
        self.failures[diamond.node()] = self.lemmas;
        self.assignment = Assignment::Stale;
    }

    /// Makes a world of the assignment and its successors.
    pub(super) fn add_world(&mut self, next: Option<&Layer>) -> u32 {
        self.edges.sort_unstable();
        self.edges.dedup();
        let valuation = |node| self.encoding.node_is_true(node);
        self.worlds.add(
            &self.goal,
            &self.graph,
            valuation,
            &self.edges,
            next.map(|next| &next.worlds),
        )
    }

    pub(super) fn report(&self, stats: &mut Stats) {
        self.encoding.sat.report(stats);
        stats.add("modal-lemmas", self.lemmas);
        stats.add("worlds", self.worlds.count() as u64);
        stats.add("reused-worlds", self.recalled);
    }
}
