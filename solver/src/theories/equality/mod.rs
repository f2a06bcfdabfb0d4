//! Equality and uninterpreted functions, by backtrackable congruence closure with explanations
//! (Nieuwenhuis and Oliveras, 2007). Each explanation is one `congruence` record.

mod atoms;
mod classes;
mod constructors;
mod dynamic_ackermann;
mod encode;
mod explain;
mod graph;
mod shortcuts;
mod signatures;

pub use encode::{Shape, equality_bridge, equality_of, map_equality, map_predicate, node_of};
pub use graph::Node;

use crate::env::Env;
use crate::sat::{Channel, Halt, Lemma, Lit, Sat, Theory};
use crate::terms::{Op, TermTable};
use classes::{Parent, Undo};
use dynamic_ackermann::Habits;
use explain::{Cause, Forest, Reason};
use graph::{ByNode, Definition, Distinct, Function, Groups};
use rustc_hash::FxHashMap;
use shortcuts::Shortcuts;
use signatures::Signatures;

/// The lengths to go back to.
#[derive(Clone, Copy)]
struct Mark {
    trail: usize,
    signatures: usize,
    shortcuts: usize,
}

#[derive(Default)]
pub struct Equality {
    nodes: ByNode<Definition>,
    by_term: TermTable<Node>,
    /// The newest node on each variable, or else `Node::TRUE`.
    by_var: Vec<Node>,
    atoms: FxHashMap<[Node; 2], Node>,
    functions: FxHashMap<Op, Function>,
    distincts: Vec<Distinct>,
    /// The groups that list the node, in force or not.
    memberships: ByNode<Groups>,

    roots: ByNode<Node>,
    /// The members of a class form a ring.
    next: ByNode<Node>,
    /// These three are up to date for roots.
    sizes: ByNode<u32>,
    parents: ByNode<Vec<Parent>>,
    groups: ByNode<Groups>,
    /// For a root that is `CONSTRUCTED`: one application in the class, and its constructor's index.
    constructors: ByNode<(Node, u32)>,
    signatures: Signatures,
    forest: Forest,
    shortcuts: Shortcuts,
    takes_shortcuts: bool,
    habits: Habits,
    /// Why the node's literal was implied.
    causes: ByNode<Cause>,

    merges: Vec<(Node, Node, Reason)>,
    implied: Vec<(Node, Cause)>,
    trail: Vec<Undo>,
    levels: Vec<Mark>,
    /// Each with the number of nodes.
    scopes: Vec<(Mark, usize)>,
    merge_count: u64,
    /// The nodes whose axioms are still to be added.
    undefined: Vec<Node>,
}

impl Equality {
    pub const CHANNEL: Channel = Channel(1);

    /// Whether the problem has no term for this theory.
    pub fn is_empty(&self) -> bool {
        self.node_count() == 2
    }

    fn mark(&self) -> Mark {
        Mark {
            trail: self.trail.len(),
            signatures: self.signatures.count(),
            shortcuts: self.shortcuts.count(),
        }
    }

    fn return_to(&mut self, mark: Mark) {
        self.undo_to(mark.trail);
        self.signatures.truncate(mark.signatures);
        self.shortcuts.truncate(mark.shortcuts);
        self.merges.clear();
        self.implied.clear();
    }
}

impl Theory for Equality {
    fn assign(&mut self, lit: Lit, sat: &mut Sat) -> Result<(), Halt> {
        let mut node = self.by_var[lit.var().index()];
        while node != Node::TRUE {
            let Definition { function, args: [a, b], lit: own, sibling, .. } = self.nodes[node];
            let reason = Reason::literal(lit);
            match (function, lit == own) {
                (Function::EQUAL, true) if self.roots[a] == self.roots[b] => {}
                (Function::EQUAL, true) => self.merges.push((a, b, reason)),
                (Function::EQUAL, false) => self.deny(node, sat),
                (Function::BRANCH, true) => self.merges.push((a, b, Reason::branch(node))),
                (Function::DISTINCT, true) => self.assert_distinct(a.index(), sat)?,
                (Function::DISTINCT | Function::BRANCH, false) => {}
                (_, true) => self.merges.push((node, Node::TRUE, reason)),
                (_, false) => self.merges.push((node, Node::FALSE, reason)),
            }
            node = sibling;
        }
        Ok(())
    }

    fn propagate(&mut self, sat: &mut Sat, _env: &mut Env) -> Result<(), Halt> {
        self.close(sat)
    }

    fn explain(&mut self, lit: Lit, hint: u32, sat: &Sat, lemma: &mut Lemma) {
        self.explain_cause(lit, Node(hint), self.causes[Node(hint)], sat, lemma);
    }

    fn has_work_at_root(&self) -> bool {
        self.habits.has_ripe()
    }

    fn work_at_root(&mut self, sat: &mut Sat, env: &mut Env) {
        self.add_ripe_lemmas(sat, env);
    }

    fn push_level(&mut self) {
        self.levels.push(self.mark());
    }

    fn backtrack(&mut self, level: u32) {
        self.return_to(self.levels[level as usize]);
        self.levels.truncate(level as usize);
    }

    fn push_scope(&mut self) {
        self.scopes.push((self.mark(), self.node_count()));
    }

    fn pop_scope(&mut self) {
        let (mark, nodes) = self.scopes.pop().expect("a scope is open");
        self.return_to(mark);
        self.truncate(nodes);
        self.habits.forget();
    }
}
