//! Incremental all-pairs shortest paths (Ausiello and others, 1991), for a small, dense graph. An atom
//! is implied when the distance between its nodes is within its weight, and that path explains it.
//!
//! One node, the *hub*, usually stands for time zero, and most paths pass through it. Those paths are
//! not stored: a distance is the lesser of its cell and the way through the hub. So a change of a
//! bound costs one cell, where it would cost a whole row.
//!
//! ```text
//! x - hub <= 5 and hub - y <= -2 give x - y <= 3, and the cell of x and y is not touched
//! ```

use super::edges::{Edge, Edges, Node};
use super::graph::{BACKWARD, FORWARD, Graph};
use crate::sat::{Lit, Sat};

/// The greatest weight of a simple path that the cells can hold.
pub const MAX_PATH: i64 = 1 << 27;
/// A cell from `FAR` up is no path. Two of `NO_PATH` can be added.
const FAR: i32 = 1 << 28;
const NO_PATH: i32 = 1 << 29;

#[derive(Clone, Copy)]
struct Candidate {
    lit: Lit,
    to: Node,
    weight: i32,
}

/// A node that a new edge brings closer: its distance by that edge, and to or from the hub.
#[derive(Clone, Copy)]
struct Closer {
    node: Node,
    by_edge: i32,
    hub: i32,
}

pub struct Matrix {
    size: usize,
    hub: Node,
    cells: Vec<i32>,
    /// Cells with their earlier values. Only the first `changes` count.
    undo: Vec<(u32, i32)>,
    changes: usize,
    /// By edge of the graph: the number of changes before it.
    marks: Vec<usize>,
    /// By node: the literals that leave it and have no value at the root.
    leaving: Vec<Vec<Candidate>>,
    /// By direction: the nodes after and before the newest edge.
    closer: [Vec<Closer>; 2],
    seen: Vec<u64>,
    stamp: u64,
    /// By direction: the nodes whose entering and leaving literals may have become implied.
    changed: [Vec<Node>; 2],
    is_changed: Vec<[bool; 2]>,
    /// Cells and literals looked at.
    pub work: usize,
}

impl Matrix {
    pub fn new(graph: &Graph, edges: &Edges, sat: &Sat) -> Matrix {
        let size = edges.node_count();
        let is_fixed = |lit: Lit| sat.is_fixed(lit) || sat.is_fixed(!lit);
        let fixed_degree =
            |node| edges.leaving(node).iter().filter(|out| is_fixed(out.lit)).count();
        let candidates = |node| {
            let open = edges.leaving(node).iter().filter(|out| !is_fixed(out.lit));
            open.map(|out| Candidate { lit: out.lit, to: out.to, weight: out.weight as i32 })
        };
        let mut matrix = Matrix {
            size,
            hub: (0..size as Node).max_by_key(|&node| fixed_degree(node)).unwrap_or(0),
            cells: vec![NO_PATH; size * size],
            undo: Vec::new(),
            changes: 0,
            marks: Vec::new(),
            leaving: (0..size as Node).map(|node| candidates(node).collect()).collect(),
            closer: Default::default(),
            seen: vec![0; size],
            stamp: 0,
            changed: Default::default(),
            is_changed: vec![[false; 2]; size],
            work: 0,
        };
        matrix.cells.iter_mut().step_by(size + 1).for_each(|cell| *cell = 0);
        for asserted in &graph.stack {
            matrix.add(asserted.edge, graph);
            if is_fixed(asserted.lit) {
                matrix.changes = 0;
            }
        }
        matrix
    }

    #[inline]
    fn cell(&self, from: Node, to: Node) -> i32 {
        self.cells[from as usize * self.size + to as usize]
    }

    /// The weight of a shortest path, or more than any path weighs.
    #[inline]
    pub fn distance(&self, from: Node, to: Node) -> i64 {
        self.cell(from, to).min(self.cell(from, self.hub) + self.cell(self.hub, to)).into()
    }

    /// `distance` for one end.
    #[inline]
    pub fn distances_to(&self, to: Node) -> impl Fn(Node) -> i64 + Copy {
        let (cells, size, hub, onward) =
            (&self.cells[..], self.size, self.hub, self.cell(self.hub, to));
        move |from| {
            let row = &cells[from as usize * size..];
            row[to as usize].min(row[hub as usize] + onward).into()
        }
    }

    /// Lowers the potential as far as `edge` demands, which closes no negative cycle.
    pub fn repair(&self, edge: Edge, potential: &mut [i64]) {
        let start = potential[edge.from as usize] + edge.weight;
        let row = |node: Node| &self.cells[node as usize * self.size..][..self.size];
        let to_hub = self.cell(edge.to, self.hub);
        for ((potential, &direct), &onward) in
            potential.iter_mut().zip(row(edge.to)).zip(row(self.hub))
        {
            let distance = direct.min(to_hub + onward);
            let limit = if distance < FAR { start + i64::from(distance) } else { i64::MAX };
            *potential = limit.min(*potential);
        }
    }

    /// Adds the graph's next edge, which closes no negative cycle.
    pub fn add(&mut self, edge: Edge, graph: &Graph) {
        self.marks.push(self.changes);
        if self.distance(edge.from, edge.to) <= edge.weight {
            return;
        }
        self.find_closer::<FORWARD>([edge.from, edge.to], edge.weight as i32, graph);
        self.find_closer::<BACKWARD>([edge.to, edge.from], edge.weight as i32, graph);
        let [targets, sources] = &self.closer;
        let pairs = targets.len() * sources.len();
        self.work += pairs;
        if self.undo.len() < self.changes + pairs {
            self.undo.resize(2 * (self.changes + pairs), (0, 0));
        }
        let (undo, mut changes) = (&mut self.undo[..], self.changes);
        for source in sources {
            let (first, lead) = (source.node as usize * self.size, source.by_edge);
            let (row, lead) = (&mut self.cells[first..][..self.size], lead - edge.weight as i32);
            for target in targets {
                let cell = &mut row[target.node as usize];
                let (old, new) = (*cell, lead + target.by_edge);
                let is_shorter = new < old.min(source.hub + target.hub);
                undo[changes] = (first as u32 + target.node, old);
                changes += usize::from(is_shorter);
                *cell = if is_shorter { new } else { old };
            }
        }
        self.changes = changes;

        // A shorter way to or from the hub shortens paths that the other side does not list.
        let [to_hub, from_hub] =
            [targets, sources].map(|side| side.iter().any(|closer| closer.node == self.hub));
        let by_sources = to_hub || !from_hub && sources.len() <= targets.len();
        for (direction, needed) in [(FORWARD, from_hub || !by_sources), (BACKWARD, by_sources)] {
            for closer in if needed { &self.closer[direction][..] } else { &[] } {
                let is_changed = &mut self.is_changed[closer.node as usize][direction];
                let is_covered = closer.node == self.hub && to_hub != from_hub;
                if !is_covered && !std::mem::replace(is_changed, true) {
                    self.changed[direction].push(closer.node);
                }
            }
        }
    }

    /// Lists the nodes that the edge from `start` to `next` brings closer to `start`. Apart from the
    /// hub, they are connected to `next` through each other.
    #[inline]
    fn find_closer<const DIRECTION: usize>(
        &mut self,
        [start, next]: [Node; 2],
        weight: i32,
        graph: &Graph,
    ) {
        let mut closer = std::mem::take(&mut self.closer[DIRECTION]);
        let (cells, size, hub) = (&self.cells[..], self.size, self.hub);
        let cell = |near: Node, far: Node| {
            let (from, to) = if DIRECTION == FORWARD { (near, far) } else { (far, near) };
            cells[from as usize * size + to as usize]
        };
        let start_to_hub = cell(start, hub);
        let test = |node: Node| {
            let (rest, hub) = (cell(next, node), cell(hub, node));
            (rest < FAR && weight + rest < cell(start, node).min(start_to_hub + hub))
                .then_some(Closer { node, by_edge: weight + rest, hub })
        };
        self.stamp += 1;
        self.seen[hub as usize] = self.stamp;
        self.seen[next as usize] = self.stamp;
        closer.clear();
        closer.extend(test(next).filter(|_| next != hub));
        let mut index = 0;
        while let Some(&Closer { node, .. }) = closer.get(index) {
            index += 1;
            self.work += 2 * graph.arcs(node, DIRECTION).len();
            for arc in graph.arcs(node, DIRECTION) {
                if std::mem::replace(&mut self.seen[arc.other as usize], self.stamp) != self.stamp
                    && let Some(found) = test(arc.other)
                {
                    closer.push(found);
                }
            }
        }
        closer.extend(test(hub));
        self.closer[DIRECTION] = closer;
    }

    /// Gives `imply` each unassigned literal that the edges added since the last call imply.
    #[inline]
    pub fn propagate(&mut self, sat: &mut Sat, mut imply: impl FnMut(Lit, &mut Sat)) {
        let row = |node: Node| &self.cells[node as usize * self.size..][..self.size];
        let from_hub = row(self.hub);
        for node in self.changed[BACKWARD].drain(..) {
            self.is_changed[node as usize][BACKWARD] = false;
            self.work += self.leaving[node as usize].len();
            let (row, to_hub) = (row(node), row(node)[self.hub as usize]);
            for &Candidate { lit, to, weight } in &self.leaving[node as usize] {
                let distance = row[to as usize].min(to_hub + from_hub[to as usize]);
                if (distance <= weight) & sat.is_unassigned(lit) {
                    imply(lit, sat);
                }
            }
        }
        for node in self.changed[FORWARD].drain(..) {
            self.is_changed[node as usize][FORWARD] = false;
            self.work += self.leaving[node as usize].len();
            let onward = from_hub[node as usize];
            for &Candidate { lit, to: from, weight } in &self.leaving[node as usize] {
                let distance = row(from)[node as usize].min(row(from)[self.hub as usize] + onward);
                if (distance <= !weight) & sat.is_unassigned(lit) {
                    imply(!lit, sat);
                }
            }
        }
    }

    /// Keeps the first `count` edges, which include all that held at the root when it was made.
    pub fn retract(&mut self, count: usize) {
        let Some(&mark) = self.marks.get(count) else { return };
        for &(cell, old) in self.undo[mark..self.changes].iter().rev() {
            self.cells[cell as usize] = old;
        }
        self.changes = mark;
        self.marks.truncate(count);
        for (direction, changed) in self.changed.iter_mut().enumerate() {
            changed.drain(..).for_each(|node| self.is_changed[node as usize][direction] = false);
        }
    }
}
