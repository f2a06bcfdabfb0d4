//! The subformulas at one modal depth, numbered densely with arguments first.

use crate::terms::{Op, Prop, Term, Terms};
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::{BitXor, Not};

/// A node of a graph, with a sign.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Formula(u32);

impl Formula {
    pub(super) const TRUE: Formula = Formula(0);

    #[inline]
    pub(super) fn node(self) -> usize {
        self.0 as usize >> 1
    }

    #[inline]
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub(super) fn is_negated(self) -> bool {
        self.0 & 1 != 0
    }
}

impl Not for Formula {
    type Output = Formula;
    #[inline]
    fn not(self) -> Formula {
        self ^ true
    }
}

/// Negates if the flag is set.
impl BitXor<bool> for Formula {
    type Output = Formula;
    #[inline]
    fn bitxor(self, negate: bool) -> Formula {
        Formula(self.0 ^ u32::from(negate))
    }
}

pub(super) enum Node {
    True,
    /// Holds the proposition's number.
    Proposition(u32),
    And(Box<[Formula]>),
    Box(Modality),
}

#[derive(Clone, Copy)]
pub(super) struct Modality {
    pub(super) relation: u32,
    /// A formula of the next layer's graph.
    pub(super) body: Formula,
    /// The box of `false` for this relation, which says that there is no successor.
    pub(super) dead_end: Formula,
}

pub(super) struct Graph {
    pub(super) nodes: Vec<Node>,
    /// By node.
    pub(super) terms: Vec<Term>,
}

impl Graph {
    /// The graph under some normal forms, down to their boxes, and their formulas in it. Each box
    /// has `false` as its body until the next layer is linked.
    pub(super) fn new(roots: &[Prop], terms: &mut Terms) -> (Graph, Vec<Formula>) {
        let mut pending: Vec<Term> =
            roots.iter().map(|root| root.term()).chain([Term::TRUE]).collect();
        let (mut seen, falsity) = (FxHashSet::default(), terms.term_of(Prop::FALSE));
        while let Some(term) = pending.pop() {
            match terms.op(term) {
                _ if !seen.insert(term) => {}
                Op::Box(relation) => pending.push(terms.app(Op::Box(relation), &[falsity])),
                _ => pending.extend(terms.args(term).iter().map(|&arg| terms.prop(arg).term())),
            }
        }
        let mut order: Vec<Term> = seen.into_iter().collect();
        order.sort_unstable();
        let numbers: FxHashMap<Term, u32> = order.iter().copied().zip(0..).collect();
        let formula = |prop: Prop| Formula(numbers[&prop.term()] << 1) ^ prop.is_negated();
        let node = |&term: &Term| match terms.op(term) {
            Op::True => Node::True,
            Op::Symbol(symbol) => Node::Proposition(terms.symbol(symbol).position),
            Op::Box(relation) => {
                let dead_end = formula(terms.app(Op::Box(relation), &[falsity]).prop());
                Node::Box(Modality { relation, body: !Formula::TRUE, dead_end })
            }
            _ => Node::And(terms.args(term).iter().map(|&arg| formula(terms.prop(arg))).collect()),
        };
        let nodes = order.iter().map(node).collect();
        (Graph { nodes, terms: order }, roots.iter().map(|&root| formula(root)).collect())
    }

    pub(super) fn prop(&self, formula: Formula) -> Prop {
        self.terms[formula.node()].prop() ^ formula.is_negated()
    }

    /// The box of a modal atom of either sign.
    #[inline]
    pub(super) fn modality(&self, atom: Formula) -> Modality {
        match self.nodes[atom.node()] {
            Node::Box(modality) => modality,
            _ => unreachable!("the formula is a modal atom"),
        }
    }

    /// What a modal atom says of successors: of all if it is a box, and else of some.
    #[inline]
    pub(super) fn body(&self, atom: Formula) -> Formula {
        self.modality(atom).body ^ atom.is_negated()
    }

    /// The formulas of which a disjunction denies at least one.
    #[inline]
    pub(super) fn denied(&self, formula: Formula) -> Option<&[Formula]> {
        match &self.nodes[formula.node()] {
            Node::And(members) if formula.is_negated() => Some(members),
            _ => None,
        }
    }
}
