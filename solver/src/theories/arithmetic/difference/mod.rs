//! Difference logic: every atom bounds one leaf or the difference of two, and the leaves are all
//! integers or all reals. The bounds are the edges of a graph, and they contradict each other just
//! when it has a negative cycle, which is a Farkas lemma whose multipliers are all one.
//!
//! A search starts on the sparse graph, which costs nothing to set up. If the problem is small and
//! dense and turns out to be hard, a matrix of all shortest paths takes over.

mod edges;
mod frontier;
mod graph;
mod implied;
mod matrix;
mod path;
mod potential;
mod sparse;
mod walk;

pub use walk::Walked;

use super::backoff::Throttle;
use super::{Arithmetic, Atoms};
use crate::env::Env;
use crate::number::{Int, Rational};
use crate::sat::{Halt, Lemma, Lit, Sat, Var};
use crate::stats::Stats;
use edges::{Edge, Edges, Intake, ZERO};
use frontier::Frontier;
use graph::{Asserted, Graph};
use implied::Implied;
use matrix::Matrix;
use path::{Path, Paths};
use sparse::Sparse;

const MAX_MATRIX_NODES: usize = 1000;
/// A matrix needs an atom for every so many of its cells.
const CELLS_PER_ATOM: usize = 100;
/// A matrix is made after one conflict for every so many of its cells.
const CELLS_PER_CONFLICT: usize = 1000;
/// A potential that drifts beyond this is tightened, long before a sum could overflow.
const MAX_DRIFT: i64 = 1 << 58;

#[derive(Default)]
pub(super) struct Difference {
    edges: Edges,
    /// Set while some atom does not fit: the number of atoms when that was found.
    misfit: Option<usize>,
    /// The true literals. While an atom does not fit, only those of the root.
    heard: Vec<Lit>,
    /// How many of them the graph has taken in.
    next: usize,
    /// The number of literals heard before each decision.
    levels: Vec<usize>,
    /// The number of edges before the first decision.
    root_edges: usize,
    /// The numbers of literals and of atoms at each open scope.
    scopes: Vec<(usize, usize)>,
    graph: Graph,
    /// The sum of the repairs since the potential was tight, which bounds how far it has moved.
    drift: i64,
    implied: Implied,
    matrix: Option<Matrix>,
    /// The conflicts since the atoms changed or a matrix was given up.
    conflicts: usize,
    asserted: u64,
    matrices: u64,
    sparse: Sparse,
    throttle: Throttle,
    frontier: Frontier,
    paths: Paths,
}

impl Difference {
    /// Unless it is `enabled`, it leaves every problem to simplex.
    pub(super) fn new(enabled: bool) -> Difference {
        Difference { misfit: (!enabled).then_some(0), ..Difference::default() }
    }

    #[inline]
    pub(super) fn is_in_charge(&self) -> bool {
        self.misfit.is_none()
    }

    /// Takes in new atoms, which come only at the root, and tells whether all atoms fit.
    #[inline]
    pub(super) fn admit(&mut self, atoms: &Atoms) -> bool {
        if self.is_in_charge() && self.edges.atom_count() < atoms.all().len() {
            self.take_new_atoms(atoms);
        }
        self.is_in_charge()
    }

    fn take_new_atoms(&mut self, atoms: &Atoms) {
        assert!(self.levels.is_empty(), "atoms are made at the root");
        self.drop_matrix();
        match self.edges.extend(atoms) {
            Intake::Added => {}
            Intake::Rescaled => self.clear_graph(0),
            Intake::Misfit => self.misfit = Some(atoms.all().len()),
        }
        self.graph.resize(self.edges.node_count());
        let newest = atoms.all().last().map_or(0, |atom| atom.lit.index());
        self.implied.grow(newest + 2);
    }

    fn drop_matrix(&mut self) {
        (self.matrix, self.conflicts) = (None, 0);
    }

    #[inline]
    pub(super) fn hear(&mut self, lit: Lit) {
        self.heard.push(lit);
    }

    pub(super) fn heard(&self) -> &[Lit] {
        &self.heard
    }

    pub(super) fn propagate(&mut self, sat: &mut Sat, env: &Env) -> Result<(), Halt> {
        let techniques = &env.options.techniques;
        while let Some(&lit) = self.heard.get(self.next) {
            if !self.implied.holds(lit) {
                env.stop.poll()?;
                self.assert(lit, techniques.difference_propagation, sat)?;
            }
            self.next += 1;
        }
        if self.matrix.is_none() && techniques.difference_propagation && techniques.distance_matrix
        {
            self.consider_matrix(sat);
        }
        if let Some(matrix) = &mut self.matrix {
            matrix.propagate(sat, |lit, sat| self.implied.imply(lit, self.graph.stack.len(), sat));
            self.throttle.spend(std::mem::take(&mut matrix.work) / 4);
            if self.throttle.is_bankrupt() {
                self.drop_matrix();
            }
        }
        Ok(())
    }

    #[inline]
    fn consider_matrix(&mut self, sat: &Sat) {
        let nodes = self.edges.node_count();
        if nodes <= MAX_MATRIX_NODES
            && self.conflicts * CELLS_PER_CONFLICT > nodes * nodes
            && self.edges.atom_count() * CELLS_PER_ATOM >= nodes * nodes
            && self.edges.path_limit() <= matrix::MAX_PATH
            && self.throttle.is_open()
        {
            self.matrix = Some(Matrix::new(&self.graph, &self.edges, sat));
            self.matrices += 1;
        }
    }

    #[inline]
    fn assert(&mut self, lit: Lit, propagates: bool, sat: &mut Sat) -> Result<(), Halt> {
        let edge = self.edges.of(lit);
        let slack = self.graph.slack(edge);
        self.throttle.note_bounds(1);
        self.asserted += 1;
        if let Some(matrix) = &mut self.matrix {
            if matrix.distance(edge.from, edge.to) <= edge.weight {
                return Ok(());
            } else if slack < 0 {
                if matrix.distance(edge.to, edge.from) + edge.weight < 0 {
                    return Err(self.refute(lit, sat));
                }
                matrix.repair(edge, &mut self.graph.potential);
            }
            matrix.add(edge, &self.graph);
        } else if !self.graph.repair(edge, &mut self.frontier) {
            return Err(self.refute(lit, sat));
        } else if propagates && self.conflicts > 0 && self.throttle.is_open() {
            let work = self.sparse.propagate(edge, &self.graph, &self.edges, |implied| {
                if sat.is_unassigned(implied) {
                    self.implied.imply(implied, self.graph.stack.len() + 1, sat);
                }
            });
            self.throttle.spend(work);
        }
        self.graph.push(Asserted { edge, lit, time: self.next as u32 });
        self.drift -= slack.min(0);
        if self.drift > MAX_DRIFT {
            self.tighten();
        }
        Ok(())
    }

    /// Moves the point to the least solution.
    pub(super) fn tighten(&mut self) {
        self.graph.tighten(&mut self.frontier);
        self.drift = 0;
    }

    fn refute(&mut self, lit: Lit, sat: &mut Sat) -> Halt {
        let path = self.find_path(!lit, self.graph.stack.len() as u32);
        write_lemma(!lit, &path, sat.conflict.clear());
        Halt::Conflict
    }

    pub(super) fn explain(&mut self, lit: Lit, hint: u32, lemma: &mut Lemma) {
        if !self.levels.is_empty() {
            self.throttle.note_explanation();
        }
        if self.implied.at(hint).path.is_empty() {
            let usable = self.implied.at(hint).edges;
            self.implied.at(hint).path = self.find_path(lit, usable);
        }
        write_lemma(lit, &self.implied.at(hint).path, lemma);
    }

    /// Some of the first `usable` edges, which imply `lit`.
    fn find_path(&mut self, lit: Lit, usable: u32) -> Path {
        let (goal, graph) = (self.edges.of(lit), &self.graph);
        let free = if self.levels.is_empty() { usable } else { self.root_edges as u32 };
        if let Some(matrix) = &self.matrix {
            self.paths.find(graph, goal, [free, usable], matrix.distances_to(goal.to))
        } else {
            let rest = |from| -graph.slack(Edge { from, to: goal.to, weight: 0 });
            self.paths.find(graph, goal, [free, usable], rest)
        }
    }

    /// An atom's value at the point. With a matrix, whatever fits is still open on both sides, so a
    /// side that would assert nothing is no better than the saved one.
    pub(super) fn phase(&self, var: Var, sat: &Sat) -> Option<bool> {
        let holds = self.graph.slack(self.edges.of(var.lit(true))) >= 0;
        (self.matrix.is_none() || sat.is_subscribed(var.lit(holds), Arithmetic::CHANNEL))
            .then_some(holds)
    }

    /// Each leaf's value, by column.
    pub(super) fn solution(&self, atoms: &Atoms) -> Vec<Rational> {
        let potential = |node| self.graph.potential.get(node as usize).copied().unwrap_or(0);
        let value = |leaf| self.edges.unscale(potential(ZERO) - potential(self.edges.node(leaf)));
        atoms.columns().map(value).collect()
    }

    pub(super) fn push_level(&mut self) {
        if self.levels.is_empty() {
            self.root_edges = self.graph.stack.len();
        }
        self.levels.push(self.heard.len());
    }

    pub(super) fn backtrack(&mut self, level: u32) {
        self.conflicts += 1;
        self.retract(self.levels[level as usize]);
        self.levels.truncate(level as usize);
    }

    /// Keeps the first `count` literals.
    fn retract(&mut self, count: usize) {
        self.heard.truncate(count);
        self.clear_graph(count);
    }

    /// Takes the literals from `count` on out of the graph.
    fn clear_graph(&mut self, count: usize) {
        self.next = self.next.min(count);
        self.graph.retract(count);
        self.implied.retract(self.graph.stack.len());
        if let Some(matrix) = &mut self.matrix {
            matrix.retract(self.graph.stack.len());
        }
    }

    pub(super) fn push_scope(&mut self, atoms: &Atoms) {
        self.admit(atoms);
        self.scopes.push((self.heard.len(), atoms.all().len()));
    }

    /// `atoms` still holds the scope's atoms.
    pub(super) fn pop_scope(&mut self, atoms: &Atoms) {
        let (heard, outer_atoms) = self.scopes.pop().expect("a scope is open");
        self.drop_matrix();
        self.retract(heard);
        // The scope's variables are reused, so what was implied of them must go.
        self.implied.retract(0);
        self.edges.truncate(outer_atoms, atoms);
        self.graph.resize(self.edges.node_count());
        self.misfit = self.misfit.filter(|&count| count <= outer_atoms);
    }

    pub(super) fn report(&self, stats: &mut Stats) {
        stats.add("edges", self.asserted);
        stats.add("distance-matrices", self.matrices);
    }
}

fn write_lemma(implied: Lit, path: &[Lit], lemma: &mut Lemma) {
    lemma.weigh(implied, &Int::ONE);
    path.iter().for_each(|&lit| lemma.weigh(!lit, &Int::ONE));
}
