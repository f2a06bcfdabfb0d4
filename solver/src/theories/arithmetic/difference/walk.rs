//! Local search for a point that satisfies the clauses (after Cai, Li and Zhang). It finds tight
//! packings and schedules that clause learning is slow to reach.
//!
//! A move shifts one node just far enough to make a literal of a false clause true, and is made if the
//! false clauses then weigh less. When no move does that, they gain weight. A Boolean variable is a node
//! too, which is true while it is above an anchor that never moves. The point only guides the
//! decisions of the SAT core, so it needs no proof.

use super::edges::{Edge, Node};
use super::{Difference, MAX_DRIFT};
use crate::sat::{Lit, Random, Sat, Var};
use crate::stop::Stop;
use crate::theories::arithmetic::Atoms;
use std::ops::Range;

/// The false clauses whose moves are compared in one step.
const SAMPLE: usize = 6;
/// The neighbours that are tried at a dead end.
const NEIGHBOURS: usize = 10;
/// How often a dead end lightens the true clauses, and not the reverse.
const SMOOTHING: f64 = 0.1;
/// A node does not move back for up to this many steps.
const TABU: usize = 3;
/// With less effort for each literal, it would not get far beyond reading them.
const LEAST_EFFORT: u64 = 50;

/// A literal, seen from one of its nodes. It holds if `sign * (node - other) + weight >= 0`.
#[derive(Clone, Copy)]
struct Occurrence {
    clause: u32,
    other: Node,
    sign: i32,
    /// Whether the node has no further literal in this clause.
    is_last: bool,
    weight: i64,
}

struct Clause {
    edges: Range<u32>,
    true_literals: i32,
    weight: u32,
    /// Its place among the false clauses, while it is one.
    place: u32,
}

#[derive(Clone, Copy)]
struct Move {
    node: usize,
    shift: i64,
    /// With a random fraction, which breaks ties.
    gain: f64,
}

struct Walk {
    potential: Vec<i64>,
    anchor: Node,
    edges: Vec<Edge>,
    clauses: Vec<Clause>,
    occurrences: Vec<Vec<Occurrence>>,
    false_clauses: Vec<u32>,
    /// The clauses that have gained weight.
    heavy: Vec<u32>,
    /// By node: the steps from which it may fall and rise again.
    free_from: Vec<[usize; 2]>,
    random: Random,
    /// The occurrences and clauses looked at.
    work: u64,
}

/// A model that local search has found.
pub struct Walked {
    potential: Vec<i64>,
    lits: Vec<Lit>,
}

impl Difference {
    /// A model of the clauses and assumptions, if this much effort finds one. It starts from the
    /// current point and assignment, and disturbs neither.
    pub fn walk(
        &self,
        assumptions: &[Lit],
        effort: u64,
        atoms: &Atoms,
        sat: &Sat,
        stop: &Stop,
    ) -> Option<Walked> {
        let anchor = self.edges.node_count() as Node;
        let edge =
            |lit: Lit| match (atoms.of_var(lit.var()), anchor + 1 + lit.var().index() as Node) {
                (Some(_), _) => self.edges.of(lit),
                (None, node) if lit.is_negated() => Edge { from: anchor, to: node, weight: 0 },
                (None, node) => Edge { from: node, to: anchor, weight: -1 },
            };
        let vars = (0..sat.var_count()).map(Var::from_index);
        let booleans = vars.clone().map(|var| i64::from(sat.is_true(var.lit(true))));
        let potential = self.graph.potential.iter().copied().chain([0]).chain(booleans);
        let mut walk = Walk::new(potential.collect(), anchor, effort);
        for lits in sat.open_clauses().chain(assumptions.chunks(1)) {
            walk.add(lits.iter().filter(|&&lit| !sat.is_fixed(!lit)).map(|&lit| edge(lit)));
            (walk.edges.len() as u64 * LEAST_EFFORT <= effort).then_some(())?;
        }
        walk.run(effort, stop)?;
        let lits = vars.map(|var| var.lit(walk.slack(edge(var.lit(true))) >= 0)).collect();
        walk.potential.truncate(anchor as usize);
        Some(Walked { potential: walk.potential, lits })
    }

    /// Makes the next decisions follow a model. The core is at the root.
    pub fn follow(&mut self, Walked { potential, lits }: Walked, sat: &mut Sat) {
        lits.into_iter().for_each(|lit| sat.prefer(lit));
        self.drift = potential.iter().map(|height| height.abs()).max().unwrap_or(0);
        self.graph.potential = potential;
    }
}

impl Walk {
    fn new(potential: Vec<i64>, anchor: Node, seed: u64) -> Walk {
        let (edges, clauses, false_clauses, heavy) = Default::default();
        Walk {
            occurrences: vec![Vec::new(); potential.len()],
            free_from: vec![[0; 2]; potential.len()],
            random: Random::new(seed),
            work: 0,
            potential,
            anchor,
            edges,
            clauses,
            false_clauses,
            heavy,
        }
    }

    #[inline]
    fn slack(&self, Edge { from, to, weight }: Edge) -> i64 {
        self.potential[from as usize] + weight - self.potential[to as usize]
    }

    fn add(&mut self, literals: impl Iterator<Item = Edge>) {
        let (start, clause) = (self.edges.len(), self.clauses.len() as u32);
        self.edges.extend(literals);
        if let [a, b] = self.edges[start..]
            && (a.from, a.to) == (b.to, b.from)
            && a.weight + b.weight >= -1
        {
            return self.edges.truncate(start);
        }
        let mut true_literals = 0;
        for &edge in &self.edges[start..] {
            true_literals += i32::from(self.slack(edge) >= 0);
            for (node, other, sign) in [(edge.from, edge.to, 1), (edge.to, edge.from, -1)] {
                let list = &mut self.occurrences[node as usize];
                list.last_mut().into_iter().for_each(|last| last.is_last = last.clause != clause);
                list.push(Occurrence { clause, other, sign, is_last: true, weight: edge.weight });
            }
        }
        let (edges, place) =
            (start as u32..self.edges.len() as u32, self.false_clauses.len() as u32);
        self.clauses.push(Clause { edges, true_literals, weight: 1, place });
        self.false_clauses.extend((true_literals == 0).then_some(clause));
    }

    /// `None` if some clause is still false when the effort is spent, or a sum could overflow.
    fn run(&mut self, effort: u64, stop: &Stop) -> Option<()> {
        let mut step = 0;
        while !self.false_clauses.is_empty() {
            (self.work < effort && stop.poll().is_ok()).then_some(())?;
            step += 1;
            let Some(Move { node, shift, .. }) = self.best_move(step) else {
                self.reweigh();
                continue;
            };
            self.shift(node, shift);
            (self.potential[node].abs() < MAX_DRIFT).then_some(())?;
            self.free_from[node][usize::from(shift < 0)] = step + 2 + self.random.below(TABU);
        }
        Some(())
    }

    /// A literal that is false is made true: one of a false clause if that gains, and else a neighbour
    /// of such a literal, to make room.
    fn best_move(&mut self, step: usize) -> Option<Move> {
        let (mut best, count) = (None, self.false_clauses.len());
        for index in 0..count.min(SAMPLE) {
            let index = if count > SAMPLE { self.random.below(count) } else { index };
            for edge in self.clauses[self.false_clauses[index] as usize].edges.clone() {
                self.consider(self.edges[edge as usize], step, &mut best);
            }
        }
        for _ in 0..if best.is_none() { NEIGHBOURS } else { 0 } {
            let edges = &self.clauses[*self.random.pick(&self.false_clauses)? as usize].edges;
            let edge = self.random.pick(&self.edges[edges.start as usize..edges.end as usize])?;
            let node = *self.random.pick(&[edge.from, edge.to])?;
            let &Occurrence { other, sign, weight, .. } =
                self.random.pick(&self.occurrences[node as usize])?;
            let (from, to) = if sign > 0 { (node, other) } else { (other, node) };
            self.consider(Edge { from, to, weight }, step, &mut best);
        }
        best
    }

    /// Tries both moves that make a literal true.
    fn consider(&mut self, edge: Edge, step: usize, best: &mut Option<Move>) {
        let slack = self.slack(edge);
        for (node, shift) in [(edge.from as usize, -slack), (edge.to as usize, slack)] {
            if slack < 0
                && node != self.anchor as usize
                && self.free_from[node][usize::from(shift > 0)] <= step
            {
                let gain = self.gain(node, shift) as f64 + self.random.fraction();
                if gain >= best.map_or(1.0, |best| best.gain) {
                    *best = Some(Move { node, shift, gain });
                }
            }
        }
    }

    /// 1 if a move makes the literal true, and -1 if it makes it false.
    #[inline]
    fn change(&self, node: usize, shift: i64, occurrence: &Occurrence) -> i32 {
        let sign = i64::from(occurrence.sign);
        let slack = sign * (self.potential[node] - self.potential[occurrence.other as usize])
            + occurrence.weight;
        i32::from(slack + sign * shift >= 0) - i32::from(slack >= 0)
    }

    /// By how much a move would lighten the false clauses.
    fn gain(&mut self, node: usize, shift: i64) -> i64 {
        self.work += self.occurrences[node].len() as u64;
        let (mut gain, mut change) = (0, 0);
        for occurrence in &self.occurrences[node] {
            change += self.change(node, shift, occurrence);
            if occurrence.is_last && change != 0 {
                let Clause { true_literals, weight, .. } = self.clauses[occurrence.clause as usize];
                let mended = i64::from(true_literals == 0) - i64::from(true_literals + change == 0);
                (gain, change) = (gain + mended * i64::from(weight), 0);
            }
        }
        gain
    }

    fn shift(&mut self, node: usize, shift: i64) {
        for occurrence in &self.occurrences[node] {
            let change = self.change(node, shift, occurrence);
            let clause = &mut self.clauses[occurrence.clause as usize];
            clause.true_literals += change;
            if change < 0 && clause.true_literals == 0 {
                clause.place = self.false_clauses.len() as u32;
                self.false_clauses.push(occurrence.clause);
            } else if change > 0 && clause.true_literals == 1 {
                let place = clause.place;
                self.false_clauses.swap_remove(place as usize);
                if let Some(&moved) = self.false_clauses.get(place as usize) {
                    self.clauses[moved as usize].place = place;
                }
            }
        }
        self.potential[node] += shift;
    }

    fn reweigh(&mut self) {
        if self.random.fraction() < SMOOTHING {
            self.work += self.heavy.len() as u64;
            return self.heavy.retain(|&clause| {
                let clause = &mut self.clauses[clause as usize];
                clause.weight -= u32::from(clause.true_literals > 0);
                clause.weight > 1
            });
        }
        self.work += self.false_clauses.len() as u64;
        for &clause in &self.false_clauses {
            let weight = &mut self.clauses[clause as usize].weight;
            self.heavy.extend((*weight == 1).then_some(clause));
            *weight = weight.saturating_add(1);
        }
    }
}
