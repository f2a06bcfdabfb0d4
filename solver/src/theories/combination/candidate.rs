//! Joins the classes of the congruence closure and the point of arithmetic into one model.
//!
//! Each class gets a value: a number that arithmetic gave one of its members, or else one that
//! nothing else has. Two classes may share a number as long as no function, array or disequality
//! can tell. Where the theories disagree in a way that matters, a *repair* names the lemma or the
//! interface equality that the SAT core needs to settle it.

use super::strata::strata;
use crate::model::{Model, Subject, Value, ValueId};
use crate::number::Rational;
use crate::sat::Sat;
use crate::terms::{Op, Sort, SortKind, Term, Terms};
use crate::theories::equality::{Equality, Node};
use crate::theories::{Repair, Solvers};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

/// A model under construction. It is one of the problem if no repair turns up.
pub struct Candidate<'a> {
    pub graph: &'a Equality,
    pub terms: &'a mut Terms,
    pub model: &'a mut Model,
    /// The nodes that stand for terms.
    pub nodes: Vec<(Node, Term)>,
    /// By root.
    pub values: Vec<Option<ValueId>>,
    /// By node: itself if arithmetic gives it a number, else a member of its class that has one.
    spokesmen: Vec<Option<Node>>,
    pub repairs: Vec<Repair>,
    /// The pairs of constructor applications whose fields `share` has compared.
    opened: FxHashSet<[Node; 2]>,
    /// An integer that no number in the model exceeds.
    greatest: Rational,
}

impl<'a> Candidate<'a> {
    pub(super) fn new(
        graph: &'a Equality,
        terms: &'a mut Terms,
        model: &'a mut Model,
    ) -> Candidate<'a> {
        let (nodes, values) = (graph.terms().collect(), vec![None; graph.node_count()]);
        Candidate {
            graph,
            terms,
            model,
            nodes,
            values,
            spokesmen: Vec::new(),
            repairs: Vec::new(),
            opened: FxHashSet::default(),
            greatest: Rational::ZERO,
        }
    }

    /// Completes the model, or gives the repairs that it needs. `own` has the value of each node on
    /// which some theory's solution has a say.
    pub(super) fn check(mut self, sat: &Sat, own: &[Option<ValueId>]) -> Vec<Repair> {
        self.adopt(own);
        self.value_other_scalars();
        let mut compound = self.nodes.clone();
        compound.retain(|&(node, _)| self.value(node).is_none());
        for nodes in strata(self.terms, &compound) {
            Solvers::value_classes(&mut self, &nodes);
        }
        self.check_disequalities(sat);
        self.check_functions();
        if self.repairs.is_empty() {
            self.define_symbols();
        } else {
            self.share_more_constants(own);
        }
        self.repairs
    }

    #[inline]
    pub fn value(&self, node: Node) -> Option<ValueId> {
        self.values[self.graph.root(node).index()]
    }

    #[inline]
    pub fn arg(&self, term: Term, index: usize) -> Node {
        self.graph.find(self.terms.arg(term, index)).expect("an argument has a node")
    }

    pub fn fresh_number(&mut self) -> ValueId {
        self.greatest += &Rational::ONE;
        self.model.intern(Value::Number(self.greatest.clone()))
    }

    /// Asks for the interface equalities that settle whether two nodes are equal. For constructor
    /// applications with the same value, those are the equalities of their fields.
    pub fn share(&mut self, a: Node, b: Node) {
        let graph = self.graph;
        let mut pending: SmallVec<[_; 4]> = smallvec![[a, b]];
        while let Some(pair) = pending.pop() {
            let [Some(a), Some(b)] = pair.map(|node| graph.constructor(node)) else {
                self.ask_for_equality(pair);
                continue;
            };
            if a != b && self.opened.insert([a, b]) {
                let sides = [a, b].map(|node| graph.term(node));
                let places = 0..self.terms.args(sides[0]).len();
                let fields = places.map(|place| sides.map(|side| self.arg(side, place)));
                pending.extend(fields.filter(|&[a, b]| graph.root(a) != graph.root(b)));
            }
        }
    }

    /// Prefers terms on which a theory's solution has a say already.
    fn ask_for_equality(&mut self, [a, b]: [Node; 2]) {
        let spokesman = |node: Node| {
            self.spokesmen[node.index()]
                .or(self.spokesmen[self.graph.root(node).index()])
                .unwrap_or(node)
        };
        let (a, b) = (spokesman(a), spokesman(b));
        self.repairs.push(Repair::Interface([a.min(b), a.max(b)]));
    }

    /// Within a class, each number is compared with the nearest one above it in the proof forest,
    /// so that a new equality stands for few merges.
    fn adopt(&mut self, own: &[Option<ValueId>]) {
        for &value in own.iter().flatten() {
            if let Value::Number(number) = self.model.value(value)
                && *number > self.greatest
            {
                self.greatest = number.ceil().into();
            }
        }
        self.spokesmen = vec![None; own.len()];
        self.nodes
            .iter()
            .for_each(|&(node, _)| self.spokesmen[node.index()] = own[node.index()].map(|_| node));
        let (mut links, mut path) = (Vec::new(), Vec::new());
        for &(node, _) in self.nodes.iter().filter(|(node, _)| own[node.index()].is_some()) {
            let mut above = self.graph.above(node);
            let spokesman = loop {
                let Some(next) = above else { break node };
                if let Some(spokesman) = self.spokesmen[next.index()] {
                    break spokesman;
                }
                path.push(next);
                above = self.graph.above(next);
            };
            path.drain(..).for_each(|passed| self.spokesmen[passed.index()] = Some(spokesman));
            links.push([node, spokesman]);
        }
        let mut is_torn = vec![false; own.len()];
        for &[node, spokesman] in &links {
            let root = self.graph.root(node).index();
            is_torn[root] |= own[node.index()] != own[spokesman.index()];
            self.values[root] = own[self.spokesmen[root].get_or_insert(node).index()];
        }
        for [node, spokesman] in links {
            if node != spokesman && is_torn[self.graph.root(node).index()] {
                self.share(node, spokesman);
            }
        }
    }

    fn value_other_scalars(&mut self) {
        let mut sizes: FxHashMap<Sort, u32> = FxHashMap::default();
        for index in 0..self.nodes.len() {
            let (node, term) = self.nodes[index];
            let (root, sort) = (self.graph.root(node), self.terms.sort(term));
            if self.values[root.index()].is_some() {
                continue;
            }
            self.values[root.index()] = Some(match self.terms.sorts.kind(sort) {
                SortKind::Bool => self.model.intern(Value::Bool(root == Node::TRUE)),
                SortKind::Int | SortKind::Real => self.fresh_number(),
                SortKind::Declared { .. } => {
                    let size = sizes.entry(sort).or_default();
                    *size += 1;
                    self.model.intern(Value::Element(*size - 1))
                }
                _ => continue,
            });
        }
        sizes.into_iter().for_each(|(sort, size)| self.model.set_size(sort, size));
    }

    fn check_disequalities(&mut self, sat: &Sat) {
        let graph = self.graph;
        let binds = |lit| sat.is_true(lit) && sat.is_subscribed(lit, Equality::CHANNEL);
        for (lit, [a, b]) in graph.atoms() {
            if binds(!lit) && self.value(a).is_some() && self.value(a) == self.value(b) {
                self.share(a, b);
            }
        }
        for distinct in graph.distincts() {
            let mut holders = FxHashMap::default();
            for &member in &distinct.members {
                let Some(value) = self.value(member) else { continue };
                if let Some(other) = holders.insert(value, member)
                    && binds(distinct.lit)
                {
                    self.share(member, other);
                }
            }
            if binds(!distinct.lit) && holders.len() == distinct.members.len() {
                self.repairs.push(Repair::Collision(sat.prop(distinct.lit).term()));
            }
        }
    }

    fn has_zero_divisor(&self, division: Term) -> bool {
        let divisor =
            self.graph.find(self.terms.arg(division, 1)).and_then(|node| self.value(node));
        divisor.is_some_and(|id| matches!(self.model.value(id), Value::Number(n) if n.is_zero()))
    }

    /// The function that a term applies and the values of its arguments, if all have one.
    fn row(&self, term: Term) -> Option<(Subject, SmallVec<[ValueId; 4]>)> {
        let (subject, arity) = match self.terms.op(term) {
            Op::Symbol(symbol) => (Subject::Symbol(symbol), self.terms.args(term).len()),
            Op::Selector(constructor, field) => {
                let whole = self.graph.term(self.graph.constructor(self.arg(term, 0))?);
                match self.terms.op(whole) {
                    Op::Constructor(sort, index) if index != constructor => {
                        (Subject::Selector { sort, constructor, field }, 1)
                    }
                    _ => return None,
                }
            }
            Op::Divide | Op::Div | Op::Mod if !self.has_zero_divisor(term) => return None,
            Op::Divide => (Subject::DivideByZero, 1),
            Op::Div => (Subject::DivByZero, 1),
            Op::Mod => (Subject::ModByZero, 1),
            _ => return None,
        };
        let args = (0..arity).map(|index| self.value(self.arg(term, index)));
        Some((subject, args.collect::<Option<_>>()?))
    }

    /// Applications that differ must not have the same values as arguments.
    fn check_functions(&mut self) {
        let mut table = FxHashMap::default();
        for index in 0..self.nodes.len() {
            let (node, term) = self.nodes[index];
            let Some(row) = self.row(term).filter(|(_, args)| !args.is_empty()) else { continue };
            let (other, other_term) = *table.entry(row).or_insert((node, term));
            if self.value(other) != self.value(node) {
                for place in 0..self.terms.args(term).len() {
                    let (a, b) = (self.arg(term, place), self.arg(other_term, place));
                    if self.graph.root(a) != self.graph.root(b) {
                        self.share(a, b);
                    }
                }
            }
        }
    }

    fn define_symbols(&mut self) {
        for &(node, term) in &self.nodes {
            if let Some(((subject, args), value)) = self.row(term).zip(self.value(node)) {
                self.model.define(subject, &args, value);
            }
        }
    }
}
