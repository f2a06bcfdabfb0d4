//! Reads atoms as weighted edges between leaves, with machine integers for weights.
//!
//! The edge `from -> to` says `from - to <= weight`. A bound on one leaf is an edge to or from the
//! node `ZERO`. Reals are scaled to integers so widely that a strict bound can be one unit less:
//! a simple cycle has too few edges for those units to outweigh any true difference.

use crate::number::{Int, Rational};
use crate::sat::Lit;
use crate::theories::arithmetic::{Atom, Atoms, Column};

pub type Node = u32;
pub const ZERO: Node = 0;

/// No simple path may weigh more than this, which leaves room for sums of paths and potentials.
const MAX_PATH: i64 = 1 << 56;

#[derive(Clone, Copy, Default)]
pub struct Edge {
    pub from: Node,
    pub to: Node,
    pub weight: i64,
}

/// A literal, seen from the node that its edge leaves.
#[derive(Clone, Copy)]
pub struct Candidate {
    pub lit: Lit,
    pub to: Node,
    pub weight: i64,
}

pub struct Edges {
    by_lit: Vec<Edge>,
    /// By node, oldest first. The negations are the literals that enter the node.
    leaving: Vec<Vec<Candidate>>,
    /// By column: `ZERO` unless it is a leaf of some atom.
    nodes: Vec<Node>,
    /// The leaf of each node after `ZERO`.
    leaves: Vec<Column>,
    /// For each atom taken in, the number of nodes before it.
    nodes_before: Vec<usize>,
    /// A common denominator of the bounds.
    denominator: i64,
    /// The units between two neighbouring bounds: one for integers, else no fewer than the nodes.
    spread: i64,
    heaviest: i64,
}

pub enum Intake {
    Added,
    /// All weights changed.
    Rescaled,
    /// The next atom is no difference, mixes integers with reals, or has too long a constant.
    Misfit,
}

impl Default for Edges {
    fn default() -> Edges {
        Edges {
            by_lit: Vec::new(),
            leaving: vec![Vec::new()],
            nodes: Vec::new(),
            leaves: Vec::new(),
            nodes_before: Vec::new(),
            denominator: 1,
            spread: 1,
            heaviest: 0,
        }
    }
}

impl Edges {
    #[inline]
    pub fn of(&self, lit: Lit) -> Edge {
        self.by_lit[lit.index()]
    }

    #[inline]
    pub fn leaving(&self, node: Node) -> &[Candidate] {
        &self.leaving[node as usize]
    }

    #[inline]
    pub fn node_count(&self) -> usize {
        self.leaving.len()
    }

    #[inline]
    pub fn atom_count(&self) -> usize {
        self.nodes_before.len()
    }

    pub fn node(&self, leaf: Column) -> Node {
        self.nodes.get(leaf.index()).copied().unwrap_or(ZERO)
    }

    /// No simple path weighs more than this, or less than its negation.
    pub fn path_limit(&self) -> i64 {
        (self.heaviest + 1).saturating_mul(self.node_count() as i64)
    }

    /// The number that a weight stands for.
    pub fn unscale(&self, weight: i64) -> Rational {
        Rational::new(weight.into(), (self.denominator * self.spread).into())
    }

    /// Takes in all the atoms that it does not have yet, or else none of them.
    pub fn extend(&mut self, atoms: &Atoms) -> Intake {
        let known = self.atom_count();
        let Some((denominator, spread, heaviest)) = self.survey(atoms) else {
            self.drop_nodes(known);
            return Intake::Misfit;
        };
        let rescaled = known > 0 && (denominator, spread) != (self.denominator, self.spread);
        (self.denominator, self.spread, self.heaviest) = (denominator, spread, heaviest);
        if rescaled {
            self.leaving.iter_mut().for_each(Vec::clear);
        }
        atoms.all()[if rescaled { 0 } else { known }..]
            .iter()
            .for_each(|atom| self.add(atom, atoms));
        if rescaled { Intake::Rescaled } else { Intake::Added }
    }

    /// Gives nodes to the new atoms, and finds the denominator, spread and heaviest weight.
    fn survey(&mut self, atoms: &Atoms) -> Option<(i64, i64, i64)> {
        self.nodes.resize(atoms.column_count(), ZERO);
        let is_int = atoms.is_int(atoms.all()[0].column);
        let mut denominator = Int::from(self.denominator);
        let mut largest = self.unscale(self.heaviest);
        for atom in &atoms.all()[self.atom_count()..] {
            self.nodes_before.push(self.node_count());
            let (from, to) = atoms.difference(atom.column)?;
            for leaf in [from].into_iter().chain(to) {
                (atoms.is_int(leaf) == is_int).then_some(())?;
                if self.node(leaf) == ZERO {
                    self.nodes[leaf.index()] = self.node_count() as Node;
                    self.leaves.push(leaf);
                    self.leaving.push(Vec::new());
                }
            }
            let bound = &atom.at_most.real;
            if !bound.is_integer() {
                denominator = denominator.lcm(bound.denom()).small()?.into();
            }
            largest = largest.max(bound.abs());
        }
        let nodes = self.node_count() as i64;
        let spread = if is_int { 1 } else { (nodes as u64).next_power_of_two() as i64 };
        let spread = spread.max(self.spread);
        let denominator = denominator.small()?;
        let scale = denominator.checked_mul(spread)?;
        let heaviest = largest.times(&scale.into()).ceil().small()?;
        (heaviest < MAX_PATH / nodes).then_some((denominator, spread, heaviest))
    }

    fn add(&mut self, atom: &Atom, atoms: &Atoms) {
        let (from, to) = atoms.difference(atom.column).expect("the survey accepted it");
        let (from, to) = (self.node(from), to.map_or(ZERO, |leaf| self.node(leaf)));
        let scaled = atom.at_most.real.times(&(self.denominator * self.spread).into());
        let weight = scaled.numer().small().expect("the survey bounded it")
            - i64::from(atom.at_most.delta.is_negative());
        if self.by_lit.len() <= atom.lit.index() {
            self.by_lit.resize(atom.lit.index() + 2, Edge::default());
        }
        for (lit, from, to, weight) in
            [(atom.lit, from, to, weight), (!atom.lit, to, from, !weight)]
        {
            self.by_lit[lit.index()] = Edge { from, to, weight };
            self.leaving[from as usize].push(Candidate { lit, to, weight });
        }
    }

    /// Keeps the first `count` atoms. `atoms` still holds the others.
    pub fn truncate(&mut self, count: usize, atoms: &Atoms) {
        for atom in atoms.all().iter().take(self.atom_count()).skip(count) {
            let Edge { from, to, .. } = self.of(atom.lit);
            self.leaving[from as usize].pop();
            self.leaving[to as usize].pop();
        }
        self.drop_nodes(count);
    }

    /// Forgets the nodes that came with the atoms from `count` on.
    fn drop_nodes(&mut self, count: usize) {
        let Some(&nodes) = self.nodes_before.get(count) else { return };
        self.nodes_before.truncate(count);
        self.leaving.truncate(nodes);
        self.leaves.drain(nodes - 1..).for_each(|leaf| self.nodes[leaf.index()] = ZERO);
        if count == 0 {
            (self.denominator, self.spread, self.heaviest) = (1, 1, 0);
        }
    }
}
