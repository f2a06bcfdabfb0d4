//! The nodes of the congruence closure, and how they are added.
//!
//! A node is a term of the problem, so a lemma about nodes is a lemma about the user's own terms.
//! An application has two arguments: a single one is repeated, and longer lists are chained through
//! *partial* nodes, which have no term. Equality atoms, `distinct` and the branches of an `ite`
//! have nodes too, which are never arguments. Nodes are added only at the root.

use super::Equality;
use super::classes::{Parent, Undo};
use super::explain::Reason;
use crate::env::Env;
use crate::proof::Step;
use crate::sat::{Lit, Sat};
use crate::terms::{Op, Term};
use std::ops::{Index, IndexMut};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Node(pub(super) u32);

impl Node {
    pub const TRUE: Node = Node(0);
    pub const FALSE: Node = Node(1);

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub(super) fn is_truth_value(self) -> bool {
        self.0 < 2
    }
}

/// One item for each node.
pub(super) struct ByNode<T>(pub(super) Vec<T>);

impl<T> Default for ByNode<T> {
    fn default() -> Self {
        ByNode(Vec::new())
    }
}

impl<T> Index<Node> for ByNode<T> {
    type Output = T;
    #[inline]
    fn index(&self, node: Node) -> &T {
        &self.0[node.index()]
    }
}

impl<T> IndexMut<Node> for ByNode<T> {
    #[inline]
    fn index_mut(&mut self, node: Node) -> &mut T {
        &mut self.0[node.index()]
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Function(pub(super) u32);

impl Function {
    pub(super) const NONE: Function = Function(0);
    pub(super) const EQUAL: Function = Function(1);
    pub(super) const DISTINCT: Function = Function(2);
    pub(super) const BRANCH: Function = Function(3);
    const FIRST_FREE: u32 = 4;
}

/// A set of groups, one bit each. The members of a group differ from each other.
pub(super) type Groups = u64;

/// The group of `true`, `false` and the numbers.
pub(super) const VALUES: Groups = 1;

/// Not a group: it marks the classes that hold a constructor application, so that a class with none
/// costs no second test.
pub(super) const CONSTRUCTED: Groups = 1 << 63;

/// A `distinct` that is kept whole. The one at index `i` has the bit `i + 1`.
pub struct Distinct {
    pub lit: Lit,
    pub members: Vec<Node>,
}

#[derive(Clone, Copy)]
pub(super) struct Definition {
    /// `None` for a partial node.
    pub(super) term: Option<Term>,
    pub(super) function: Function,
    pub(super) args: [Node; 2],
    /// The literal that means a Boolean node's term, or else `Lit::TRUE`.
    pub(super) lit: Lit,
    /// The next node on the same variable, or else `Node::TRUE`.
    pub(super) sibling: Node,
    /// For a branch, the axiom that justifies its merge.
    pub(super) axiom: Step,
}

impl Equality {
    #[inline]
    pub fn find(&self, term: Term) -> Option<Node> {
        self.by_term.get(term)
    }

    pub fn node_count(&self) -> usize {
        self.nodes.0.len()
    }

    /// The nodes that `find` gives, each after its arguments.
    pub fn terms(&self) -> impl Iterator<Item = (Node, Term)> {
        self.terms_from(0)
    }

    /// Those of `terms` whose index is at least `first`.
    pub fn terms_from(&self, first: usize) -> impl Iterator<Item = (Node, Term)> {
        (first as u32..).zip(&self.nodes.0[first..]).filter_map(|(index, definition)| {
            match definition.function {
                Function::EQUAL | Function::DISTINCT | Function::BRANCH => None,
                _ => Some((Node(index), definition.term?)),
            }
        })
    }

    /// The equality atoms, each with its sides.
    pub fn atoms(&self) -> impl Iterator<Item = (Lit, [Node; 2])> {
        let atoms = self.nodes.0.iter().filter(|node| node.function == Function::EQUAL);
        atoms.map(|atom| (atom.lit, atom.args))
    }

    pub fn distincts(&self) -> &[Distinct] {
        &self.distincts
    }

    #[inline]
    pub fn term(&self, node: Node) -> Term {
        self.nodes[node].term.expect("the node is not partial")
    }

    /// Adds a term whose arguments, if any, the closure ignores.
    pub fn add_leaf(&mut self, term: Term) -> Node {
        let node = self.add_node(Some(term), Function::NONE, [Node::TRUE; 2]);
        self.by_term.insert(term, node);
        node
    }

    /// Adds a constant term. No other that is added this way may have its value.
    pub fn add_value(&mut self, term: Term) -> Node {
        let node = self.add_leaf(term);
        (self.memberships[node], self.groups[node]) = (VALUES, VALUES);
        node
    }

    /// Whether a node came from `add_value`.
    pub fn is_value(&self, node: Node) -> bool {
        self.memberships[node] & VALUES != 0
    }

    pub fn add_application(&mut self, term: Term, op: Op, args: &[Node]) -> Node {
        let fresh = Function(Function::FIRST_FREE + self.functions.len() as u32);
        let function = *self.functions.entry(op).or_insert(fresh);
        let mut left = args[0];
        for &middle in args.get(1..args.len() - 1).unwrap_or(&[]) {
            left = self.apply(None, function, [left, middle]);
        }
        let node = self.apply(Some(term), function, [left, args[args.len() - 1]]);
        self.by_term.insert(term, node);
        node
    }

    fn apply(&mut self, term: Option<Term>, function: Function, args: [Node; 2]) -> Node {
        let parent = Parent { node: self.add_node(term, function, args), function, args };
        if self.look_up(parent) {
            self.list(parent);
        }
        parent.node
    }

    /// The literal of the equality of two different nodes, whichever way round it is written.
    pub fn atom(&mut self, sides: [Node; 2], sat: &mut Sat, env: &mut Env) -> Lit {
        self.find_atom(sides).unwrap_or_else(|| {
            let term = env.terms.app(Op::Equal, &sides.map(|side| self.term(side)));
            let node = self.add_node(Some(term), Function::EQUAL, sides);
            self.atoms.insert(ordered(sides), node);
            let lit = sat.new_var(term.prop());
            self.link(node, lit);
            let parent = Parent { node, function: Function::EQUAL, args: sides };
            if self.look_up_atom(parent, sat) {
                self.list(parent);
            }
            lit
        })
    }

    #[inline]
    pub fn find_atom(&self, sides: [Node; 2]) -> Option<Lit> {
        self.atoms.get(&ordered(sides)).map(|&atom| self.nodes[atom].lit)
    }

    /// Whether `add_distinct` can take one more.
    pub fn has_room_for_distinct(&self) -> bool {
        self.distincts.len() + 1 < CONSTRUCTED.ilog2() as usize
    }

    /// Keeps `members` apart while `lit` is true. Nothing follows from its negation.
    pub fn add_distinct(&mut self, term: Term, members: Vec<Node>, lit: Lit) {
        let index = self.distincts.len() as u32;
        members.iter().for_each(|&member| self.memberships[member] |= 2 << index);
        self.distincts.push(Distinct { lit, members });
        let node = self.add_node(Some(term), Function::DISTINCT, [Node(index); 2]);
        self.link(node, lit);
    }

    /// Merges an `ite` and a branch while `guard` is true. `axiom` derives the clause of their
    /// equality and the negated meaning of `guard`, and rests on nothing.
    pub fn add_branch(
        &mut self,
        equality: Term,
        sides: [Node; 2],
        guard: Lit,
        axiom: Step,
        sat: &mut Sat,
    ) {
        let node = self.add_node(Some(equality), Function::BRANCH, sides);
        self.nodes[node].axiom = axiom;
        self.link(node, guard);
        sat.subscribe(guard, Self::CHANNEL);
        if sat.is_true(guard) {
            self.merges.push((sides[0], sides[1], Reason::branch(node)));
        }
    }

    /// The literal that a Boolean node is tied to.
    pub fn attachment(&self, node: Node) -> Option<Lit> {
        Some(self.nodes[node].lit).filter(|&lit| lit != Lit::TRUE)
    }

    /// Ties a Boolean node to a literal that means its term.
    pub fn attach(&mut self, node: Node, lit: Lit, sat: &mut Sat) {
        self.link(node, lit);
        sat.subscribe(lit, Self::CHANNEL);
        sat.subscribe(!lit, Self::CHANNEL);
        if !sat.is_unassigned(lit) {
            let value = if sat.is_true(lit) { Node::TRUE } else { Node::FALSE };
            self.merges.push((node, value, Reason::literal(lit ^ sat.is_false(lit))));
        }
        self.note_truth(node);
    }

    fn link(&mut self, node: Node, lit: Lit) {
        let var = lit.var().index();
        if var >= self.by_var.len() {
            self.by_var.resize(var + 1, Node::TRUE);
        }
        self.nodes[node].lit = lit;
        self.nodes[node].sibling = std::mem::replace(&mut self.by_var[var], node);
        self.remember(Undo::Link(node));
    }

    fn add_node(&mut self, term: Option<Term>, function: Function, args: [Node; 2]) -> Node {
        let node = Node(self.nodes.0.len() as u32);
        self.nodes.0.push(Definition {
            term,
            function,
            args,
            lit: Lit::TRUE,
            sibling: Node::TRUE,
            axiom: Step::NONE,
        });
        self.roots.0.push(node);
        self.next.0.push(node);
        self.sizes.0.push(1);
        self.parents.0.push(Vec::new());
        self.groups.0.push(0);
        self.memberships.0.push(0);
        self.constructors.0.push((node, 0));
        self.causes.0.push(Default::default());
        self.forest.add(node);
        self.shortcuts.resize(self.nodes.0.len());
        node
    }

    /// Drops the newer nodes, once all that they took part in is undone.
    pub(super) fn truncate(&mut self, count: usize) {
        for node in self.nodes.0.split_off(count).into_iter().rev() {
            match (node.function, node.term) {
                (Function::EQUAL, _) => _ = self.atoms.remove(&ordered(node.args)),
                (Function::DISTINCT, _) => {
                    let members = self.distincts.pop().expect("it is listed").members;
                    let group = 2 << self.distincts.len();
                    members.into_iter().for_each(|member| self.memberships[member] &= !group);
                }
                (Function::BRANCH, _) | (_, None) => {}
                (_, Some(term)) => self.by_term.remove(term),
            }
        }
        self.roots.0.truncate(count);
        self.next.0.truncate(count);
        self.sizes.0.truncate(count);
        self.parents.0.truncate(count);
        self.groups.0.truncate(count);
        self.memberships.0.truncate(count);
        self.constructors.0.truncate(count);
        self.causes.0.truncate(count);
        self.forest.truncate(count);
        self.shortcuts.resize(count);
    }
}

#[inline]
pub(super) fn ordered([a, b]: [Node; 2]) -> [Node; 2] {
    [a.min(b), a.max(b)]
}
