//! Gives terms their nodes in the congruence closure, and adds the axioms that pin down the
//! interpreted ones.

use super::Encoder;
use crate::search::equality::Node;
use crate::stop::Stopped;
use crate::terms::{Op, Sort, Term, Terms};
use smallvec::SmallVec;
use sworn_format::Axiom;

/// Whether the closure looks at a term's arguments.
fn is_application(terms: &Terms, term: Term) -> bool {
    match terms.op(term) {
        Op::Symbol(_) => !terms.args(term).is_empty(),
        Op::Select | Op::Store | Op::ConstArray(_) => true,
        _ => terms.divides_by_zero(term),
    }
}

impl Encoder<'_, '_> {
    /// The node of a term. It and the nodes below it may still need `define_leaves`.
    pub(super) fn node(&mut self, root: Term) -> Node {
        let mut pending: SmallVec<[Term; 8]> = SmallVec::new();
        let mut term = root;
        loop {
            let (graph, terms) = (&self.solvers.equality, &*self.env.terms);
            if let Some(node) = graph.find(term) {
                let Some(next) = pending.pop() else { return node };
                term = next;
                continue;
            }
            let args = if is_application(terms, term) { terms.args(term) } else { &[] };
            let nodes: Option<SmallVec<[Node; 4]>> =
                args.iter().map(|&arg| graph.find(arg)).collect();
            match nodes {
                Some(nodes) => self.add_node(term, &nodes),
                None => {
                    pending.push(term);
                    pending.extend(args[1..].iter().rev().copied());
                    term = args[0];
                }
            }
        }
    }

    fn add_node(&mut self, term: Term, args: &[Node]) {
        let (graph, terms) = (&mut self.solvers.equality, &*self.env.terms);
        let (op, sort) = (terms.op(term), terms.sort(term));
        if let Some(value) = terms.constant(term) {
            let first = *self.encoding.values.entry((value.clone(), sort)).or_insert(term);
            _ = if first == term { graph.add_value(term) } else { graph.add_leaf(term) };
            return;
        }
        let node = if args.is_empty() {
            graph.add_leaf(term)
        } else {
            graph.add_application(term, op, args)
        };
        match op {
            _ if sort == Sort::BOOL => self.encoding.undefined_nodes.push(node),
            Op::Ite | Op::Store => self.encoding.undefined_nodes.push(node),
            _ if op.is_arithmetic() => {
                for (leaf, _) in self.reduce(term, None).polynomial.monomials {
                    self.leaf_column(leaf);
                }
            }
            _ => {}
        }
    }

    pub(super) fn define_node(&mut self, node: Node) -> Result<(), Stopped> {
        let term = self.solvers.equality.term(node);
        match self.env.terms.op(term) {
            _ if self.env.terms.sort(term) == Sort::BOOL => self.attach(node, term),
            Op::Ite => self.define_choice(term),
            _ => {
                let [index, element] = [1, 2].map(|place| self.env.terms.arg(term, place));
                let read = self.env.terms.app(Op::Select, &[term, index]);
                let step = self.env.log.axiom(term, Axiom::ReadWritten);
                let written = self.equality([read, element])?;
                self.add_bridged_clause(&[written], step);
                Ok(())
            }
        }
    }

    /// Gives a Boolean node a literal that means its very term, as congruence lemmas need.
    fn attach(&mut self, node: Node, term: Term) -> Result<(), Stopped> {
        let prop = self.env.terms.prop(term);
        let mut lit = self.encode(prop)?;
        if self.solvers.equality.is_attached(node) {
            return Ok(());
        }
        self.require(lit);
        self.require(!lit);
        let is_exact = self.sat.prop(lit) == prop;
        if lit.is_constant() || !is_exact {
            let (bridge, own) = (self.bridge(prop), self.sat.new_var(prop));
            let steps = if is_exact {
                [self.env.log.resolve([prop, !prop], []); 2]
            } else {
                [bridge.to_lit, bridge.to_prop]
            };
            self.sat.add_clause(&[!own, lit], steps[0], self.env);
            self.sat.add_clause(&[own, !lit], steps[1], self.env);
            lit = own;
        }
        self.solvers.equality.attach(node, lit, self.sat);
        Ok(())
    }

    fn define_choice(&mut self, ite: Term) -> Result<(), Stopped> {
        let condition = self.env.terms.prop(self.env.terms.arg(ite, 0));
        let lit = self.encode(condition)?;
        for (taken, branch) in [(true, 1), (false, 2)] {
            if self.sat.is_true(lit ^ taken) {
                self.require(lit ^ taken);
                continue;
            }
            let unless = (condition ^ taken, self.bridge(condition ^ taken));
            let equal = self.equality([ite, self.env.terms.arg(ite, branch)])?;
            let step = self.env.log.axiom(ite, Axiom::IteBranch(taken));
            self.add_bridged_clause(&[unless, equal], step);
        }
        Ok(())
    }
}
