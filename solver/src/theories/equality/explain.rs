//! Explanations from a proof forest (Nieuwenhuis and Oliveras, 2005).
//!
//! Each merge adds one edge to a forest, between the two nodes that caused it. The path between two
//! nodes of a class is unique and never changes, so an explanation can wait until it is needed.

use super::Equality;
use super::dynamic_ackermann::Habit;
use super::graph::{ByNode, Definition, Node};
use crate::sat::{Halt, Lemma, Lit, Sat};

/// Why the two ends of an edge are equal: a true literal, a branch that is taken, or congruence.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Reason(u32);

impl Reason {
    pub(super) const CONGRUENT: Reason = Reason(u32::MAX);
    const BRANCH: u32 = 1 << 31;

    #[inline]
    pub(super) fn branch(node: Node) -> Reason {
        Reason(Self::BRANCH | node.0)
    }

    #[inline]
    pub(super) fn literal(lit: Lit) -> Reason {
        Reason(lit.index() as u32)
    }

    #[inline]
    fn as_literal(self) -> Option<Lit> {
        (self.0 < Self::BRANCH).then_some(Lit::from_index(self.0 as usize))
    }
}

/// Why a node's literal has a value.
#[derive(Clone, Copy, Default)]
pub(super) enum Cause {
    /// The sides of the atom are equal.
    #[default]
    SameClass,
    /// The sides of the atom equal two members of the group with this bit.
    Group(u8),
    /// The sides of the atom equal, in either order, these applications of different constructors.
    Clash([Node; 2]),
    /// The sides of the atom equal those of one that is false, perhaps the other way round.
    Twin { twin: Node, crossed: bool },
    /// The node equals this truth value.
    Truth(bool),
}

#[derive(Clone, Copy)]
struct Edge {
    /// The node itself at the top of a tree.
    target: Node,
    reason: Reason,
    /// Later merges have larger times.
    time: u64,
}

#[derive(Default)]
pub(super) struct Forest {
    edges: ByNode<Edge>,
    /// The last search for a common ancestor that passed the node.
    passed: ByNode<u64>,
    /// The last explanation that used the node's edge.
    used: ByNode<u64>,
    clock: u64,
    path: Vec<Node>,
    /// The pairs that are still to be explained.
    pending: Vec<[Node; 2]>,
    /// The congruences of the explanation under way, with their times.
    congruences: Vec<(u64, [Node; 2])>,
}

impl Forest {
    pub(super) fn add(&mut self, node: Node) {
        self.edges.0.push(Edge { target: node, reason: Reason::CONGRUENT, time: 0 });
        self.passed.0.push(0);
        self.used.0.push(0);
    }

    pub(super) fn truncate(&mut self, count: usize) {
        self.edges.0.truncate(count);
        self.passed.0.truncate(count);
        self.used.0.truncate(count);
    }

    /// Turns the tree of `from` so that `from` is its top, and hangs it under `to`.
    #[inline]
    pub(super) fn connect(&mut self, from: Node, to: Node, reason: Reason, time: u64) {
        let (mut node, mut edge) = (from, Edge { target: to, reason, time });
        loop {
            let old = std::mem::replace(&mut self.edges[node], edge);
            if old.target == node {
                return;
            }
            (node, edge) = (old.target, Edge { target: node, ..old });
        }
    }

    #[inline]
    pub(super) fn disconnect(&mut self, a: Node, b: Node) {
        let lower = if self.edges[a].target == b { a } else { b };
        self.edges[lower].target = lower;
    }

    /// Fills `path` with the way from one node to another, and gives the place of its highest node.
    #[inline]
    fn trace(&mut self, ends: [Node; 2]) -> usize {
        let top = self.common_ancestor(ends);
        self.path.clear();
        let climb = |path: &mut Vec<Node>, mut node: Node| {
            while node != top {
                path.push(node);
                node = self.edges[node].target;
            }
        };
        climb(&mut self.path, ends[0]);
        let place = self.path.len();
        self.path.push(top);
        climb(&mut self.path, ends[1]);
        self.path[place + 1..].reverse();
        place
    }

    /// Climbs from both nodes in turn, so that the cost follows the length of the path.
    fn common_ancestor(&mut self, [mut a, mut b]: [Node; 2]) -> Node {
        self.clock += 1;
        self.passed[a] = self.clock;
        loop {
            if std::mem::replace(&mut self.passed[b], self.clock) == self.clock {
                return b;
            }
            if self.edges[a].target != a {
                (a, b) = (b, self.edges[a].target);
            } else {
                b = self.edges[b].target;
            }
        }
    }
}

impl Equality {
    /// The next node towards the top of the tree that spans the class.
    pub fn above(&self, node: Node) -> Option<Node> {
        Some(self.forest.edges[node].target).filter(|&target| target != node)
    }

    /// The conflict of two members of a group that the forest connects.
    pub(super) fn refute_pair(&mut self, group: u8, pair: [Node; 2], sat: &mut Sat) -> Halt {
        self.as_conflict(sat, |equality, sat, lemma| {
            equality.cite_group(group, lemma);
            equality.forest.pending.push(pair);
            equality.explain_pending(u32::MAX, sat, lemma);
        })
    }

    /// The conflict of a false literal that `cause` implies.
    pub(super) fn refute_literal(
        &mut self,
        lit: Lit,
        node: Node,
        cause: Cause,
        sat: &mut Sat,
    ) -> Halt {
        self.as_conflict(sat, |equality, sat, lemma| {
            equality.explain_cause(lit, node, cause, sat, lemma)
        })
    }

    fn as_conflict(
        &mut self,
        sat: &mut Sat,
        fill: impl FnOnce(&mut Self, &Sat, &mut Lemma),
    ) -> Halt {
        let mut lemma = std::mem::take(&mut sat.conflict);
        fill(self, sat, lemma.clear());
        sat.conflict = lemma;
        self.merges.clear();
        self.implied.clear();
        Halt::Conflict
    }

    fn cite_group(&self, group: u8, lemma: &mut Lemma) {
        lemma
            .lits
            .extend(group.checked_sub(1).map(|index| !self.distincts[usize::from(index)].lit));
    }

    pub(super) fn explain_cause(
        &mut self,
        lit: Lit,
        node: Node,
        cause: Cause,
        sat: &Sat,
        lemma: &mut Lemma,
    ) {
        lemma.lits.push(lit);
        let sides = self.nodes[node].args;
        match cause {
            Cause::SameClass => self.forest.pending.push(sides),
            Cause::Truth(true) => self.forest.pending.push([node, Node::TRUE]),
            Cause::Truth(false) => self.forest.pending.push([node, Node::FALSE]),
            Cause::Twin { twin, crossed } => {
                let Definition { lit, args, .. } = self.nodes[twin];
                lemma.lits.push(lit);
                let crossed = usize::from(crossed);
                self.forest
                    .pending
                    .extend([[sides[0], args[crossed]], [sides[1], args[1 - crossed]]]);
            }
            Cause::Clash(pair) => {
                let crossed = usize::from(self.roots[sides[0]] != self.roots[pair[0]]);
                self.forest
                    .pending
                    .extend([[sides[0], pair[crossed]], [sides[1], pair[1 - crossed]]]);
            }
            Cause::Group(group) => {
                self.cite_group(group, lemma);
                let pairs = sides.map(|side| [side, self.member(self.roots[side], group)]);
                self.forest.pending.extend(pairs);
            }
        }
        let limit = if sat.is_true(lit) { sat.position_of(lit.var()) } else { u32::MAX };
        self.explain_pending(limit, sat, lemma);
    }

    /// Cites only literals that are on the trail before `limit`.
    fn explain_pending(&mut self, limit: u32, sat: &Sat, lemma: &mut Lemma) {
        self.forest.clock += 1;
        let explanation = self.forest.clock;
        while let Some(pair) = self.forest.pending.pop() {
            if pair[0] == pair[1] {
                continue;
            }
            let top = self.forest.trace(pair);
            let length = self.forest.path.len();
            if length > 2 {
                self.shortcuts.survey(&self.forest.path, limit, sat);
            }
            let (mut place, mut before) = (0, None);
            while place + 1 < length {
                let (from, next) = (self.forest.path[place], place + 1);
                place = match self.shortcuts.jumps.get(place) {
                    Some(&(end, lit)) if length > 2 && end as usize > next => {
                        lemma.lits.push(!lit);
                        end as usize
                    }
                    _ => {
                        self.cross(
                            self.forest.path[if place < top { place } else { next }],
                            explanation,
                            lemma,
                        );
                        next
                    }
                };
                if let Some(before) = before.replace(from)
                    && self.habits.is_watched(Habit::Transitivity)
                    && !self.roots[from].is_truth_value()
                {
                    self.habits.note(Habit::Transitivity, [before, self.forest.path[place]]);
                }
            }
        }
        self.forest.congruences.sort_unstable_by_key(|&(time, _)| time);
        for (_, pair) in self.forest.congruences.drain(..) {
            if let [Some(a), Some(b)] = pair.map(|node| self.nodes[node].term) {
                lemma.congruent(a, b);
            }
        }
    }

    /// Explains the edge above a node, unless this explanation has done so.
    #[inline]
    fn cross(&mut self, node: Node, explanation: u64, lemma: &mut Lemma) {
        let Edge { target, reason, time } = self.forest.edges[node];
        if std::mem::replace(&mut self.forest.used[node], explanation) == explanation {
            return;
        }
        if let Some(lit) = reason.as_literal() {
            return lemma.lits.push(!lit);
        }
        if reason != Reason::CONGRUENT {
            let branch = Node(reason.0 ^ Reason::BRANCH);
            lemma.lits.push(!self.nodes[branch].lit);
            return lemma.suppose(self.term(branch).prop(), self.nodes[branch].axiom);
        }
        let (own, other) = (self.nodes[node].args, self.nodes[target].args);
        let pairs = [[own[0], other[0]], [own[1], other[1]]];
        self.forest.pending.extend(&pairs[..if pairs[0] == pairs[1] { 1 } else { 2 }]);
        self.forest.congruences.push((time, [node, target]));
        if self.habits.is_watched(Habit::Congruence) {
            self.habits.note(Habit::Congruence, [node, target]);
        }
    }
}
