//! Merges classes, finds what follows, and undoes it.
//!
//! Each class lists its *parents*: for every signature that names the class, at least one node
//! that has it. The lighter class is absorbed, so only its members and parents are visited.

use super::Equality;
use super::explain::{Cause, Reason};
use super::graph::{CONSTRUCTED, Function, Groups, Node};
use super::signatures::Signature;
use crate::sat::{Halt, Lit, Sat};

/// An application with its definition at hand.
#[derive(Clone, Copy)]
pub(super) struct Parent {
    pub(super) node: Node,
    pub(super) function: Function,
    pub(super) args: [Node; 2],
}

#[derive(Clone, Copy)]
pub(super) enum Undo {
    /// `edge` joined the two classes, and the survivor had this many parents.
    Merge {
        absorbed: Node,
        edge: [Node; 2],
        parents: u32,
    },
    /// A ring of atoms was absorbed.
    Twins(Node),
    Groups(Node, Groups),
    Parent(Node),
    Link(Node),
}

impl Equality {
    /// The node that stands for the class.
    #[inline]
    pub fn root(&self, node: Node) -> Node {
        self.roots[node]
    }

    pub fn class_size(&self, node: Node) -> u32 {
        self.sizes[self.roots[node]]
    }

    /// Nothing that happens outside all scopes and decisions is ever undone.
    #[inline]
    pub(super) fn remember(&mut self, undo: Undo) {
        if !self.levels.is_empty() || !self.scopes.is_empty() {
            self.trail.push(undo);
        }
    }

    /// Lists a new application or atom as a parent of its arguments' classes.
    pub(super) fn list(&mut self, parent: Parent) {
        let [left, right] = parent.args.map(|arg| self.roots[arg]);
        for class in [left].into_iter().chain((left != right).then_some(right)) {
            self.parents[class].push(parent);
            self.remember(Undo::Parent(class));
        }
    }

    /// Looks for an application that is congruent to this one. Returns whether it is the first with
    /// its signature, and so has to be listed.
    #[inline(always)]
    pub(super) fn look_up(&mut self, Parent { node, function, args }: Parent) -> bool {
        let signature = Signature { function, args: [self.roots[args[0]], self.roots[args[1]]] };
        let Some(other) = self.signatures.find_or_insert(signature, node) else { return true };
        if self.roots[other] != self.roots[node] {
            self.merges.push((node, other, Reason::CONGRUENT));
        }
        false
    }

    /// Adds groups to a class, and refutes the atoms that this decides.
    fn join_groups(&mut self, class: Node, groups: Groups) {
        self.remember(Undo::Groups(class, self.groups[class]));
        self.groups[class] |= groups;
        for index in 0..self.parents[class].len() {
            let Parent { node, function, args } = self.parents[class][index];
            let classes = [self.roots[args[0]], self.roots[args[1]]];
            if function == Function::EQUAL && classes[0] != classes[1] {
                self.separate(node, classes);
            }
        }
    }

    pub(super) fn assert_distinct(&mut self, index: usize, sat: &mut Sat) -> Result<(), Halt> {
        let group = 2 << index;
        for place in 0..self.distincts[index].members.len() {
            let members = &self.distincts[index].members;
            let (member, class) = (members[place], self.roots[members[place]]);
            if self.groups[class] & group != 0 {
                let other = members.iter().find(|&&other| self.roots[other] == class);
                let pair = [member, *other.expect("a member brought the group")];
                return Err(self.refute_pair(index as u8 + 1, pair, sat));
            }
            self.join_groups(class, group);
        }
        Ok(())
    }

    /// Draws all consequences of the pending merges.
    pub(super) fn close(&mut self, sat: &mut Sat) -> Result<(), Halt> {
        let mut done = 0;
        loop {
            self.imply_all(sat)?;
            let Some(&(a, b, reason)) = self.merges.get(done) else { break };
            done += 1;
            self.merge(a, b, reason, sat)?;
        }
        self.merges.clear();
        Ok(())
    }

    #[inline]
    fn imply_all(&mut self, sat: &mut Sat) -> Result<(), Halt> {
        for index in 0..self.implied.len() {
            let (node, cause) = self.implied[index];
            let holds = matches!(cause, Cause::SameClass | Cause::Truth(true));
            let lit = self.nodes[node].lit ^ !holds;
            if sat.is_unassigned(lit) {
                self.causes[node] = cause;
                sat.imply(lit, Self::CHANNEL, node.0);
            } else if sat.is_false(lit) {
                return Err(self.refute_literal(lit, node, cause, sat));
            }
            if matches!(cause, Cause::SameClass) && self.takes_shortcuts {
                self.shortcuts.add(self.nodes[node].args, lit);
            }
        }
        self.implied.clear();
        Ok(())
    }

    /// Implies a node's literal if its class has a truth value.
    #[inline]
    pub(super) fn note_truth(&mut self, node: Node) {
        let class = self.roots[node];
        if class.is_truth_value() && self.nodes[node].lit != Lit::TRUE {
            self.implied.push((node, Cause::Truth(class == Node::TRUE)));
        }
    }

    #[inline]
    fn weight(&self, class: Node) -> usize {
        match class.is_truth_value() {
            true => usize::MAX,
            false => self.sizes[class] as usize + self.parents[class].len(),
        }
    }

    /// A member of each class such that the two differ, and the group that says so.
    #[inline]
    fn obstacle(&self, classes: [Node; 2]) -> Option<(u8, [Node; 2])> {
        match self.groups[classes[0]] & self.groups[classes[1]] {
            0 => None,
            // Like two values, they need no literal to keep them apart.
            CONSTRUCTED => self.clash(classes).map(|pair| (0, pair)),
            common => {
                let group = common.trailing_zeros() as u8;
                Some((group, classes.map(|class| self.member(class, group))))
            }
        }
    }

    fn merge(
        &mut self,
        mut a: Node,
        mut b: Node,
        reason: Reason,
        sat: &mut Sat,
    ) -> Result<(), Halt> {
        let (mut absorbed, mut survivor) = (self.roots[a], self.roots[b]);
        if absorbed == survivor {
            return Ok(());
        }
        if self.weight(absorbed) > self.weight(survivor) {
            (a, b, absorbed, survivor) = (b, a, survivor, absorbed);
        }
        self.merge_count += 1;
        self.forest.connect(a, b, reason, self.merge_count);
        if let Some((group, pair)) = self.obstacle([absorbed, survivor]) {
            let conflict = self.refute_pair(group, pair, sat);
            self.forest.disconnect(a, b);
            return Err(conflict);
        }
        let parents = self.parents[survivor].len() as u32;
        self.remember(Undo::Merge { absorbed, edge: [a, b], parents });
        self.unite(absorbed, survivor);
        let groups = self.groups[absorbed] & !self.groups[survivor];
        if groups != 0 {
            if groups & CONSTRUCTED != 0 {
                self.constructors[survivor] = self.constructors[absorbed];
            }
            self.join_groups(survivor, groups);
        }
        for index in 0..self.parents[absorbed].len() {
            let parent = self.parents[absorbed][index];
            let is_first = match parent.function {
                Function::EQUAL => self.look_up_atom(parent, sat),
                _ => self.look_up(parent),
            };
            if is_first {
                self.parents[survivor].push(parent);
            }
        }
        Ok(())
    }

    #[inline]
    pub(super) fn unite(&mut self, absorbed: Node, survivor: Node) {
        let mut member = absorbed;
        loop {
            self.roots[member] = survivor;
            self.note_truth(member);
            member = self.next[member];
            if member == absorbed {
                break;
            }
        }
        self.next.0.swap(absorbed.index(), survivor.index());
        self.sizes[survivor] += self.sizes[absorbed];
    }

    /// The one member of a group that a class holds.
    pub(super) fn member(&self, class: Node, group: u8) -> Node {
        let mut member = class;
        while self.memberships[member] >> group & 1 == 0 {
            member = self.next[member];
        }
        member
    }

    pub(super) fn undo_to(&mut self, length: usize) {
        while self.trail.len() > length {
            match self.trail.pop().expect("the trail is longer") {
                Undo::Merge { absorbed, edge: [a, b], parents } => {
                    self.forest.disconnect(a, b);
                    self.parents[self.roots[absorbed]].truncate(parents as usize);
                    self.split(absorbed);
                }
                Undo::Twins(absorbed) => self.split(absorbed),
                Undo::Groups(class, groups) => self.groups[class] = groups,
                Undo::Parent(class) => _ = self.parents[class].pop(),
                Undo::Link(node) => {
                    let definition = &mut self.nodes[node];
                    self.by_var[definition.lit.var().index()] = definition.sibling;
                    definition.lit = Lit::TRUE;
                }
            }
        }
    }

    #[inline]
    fn split(&mut self, absorbed: Node) {
        let survivor = self.roots[absorbed];
        self.sizes[survivor] -= self.sizes[absorbed];
        self.next.0.swap(absorbed.index(), survivor.index());
        let mut member = absorbed;
        loop {
            self.roots[member] = absorbed;
            member = self.next[member];
            if member == absorbed {
                break;
            }
        }
    }
}
