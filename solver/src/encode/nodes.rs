//! Gives terms their nodes in the congruence closure, and adds the axioms that pin down the
//! interpreted ones.

use super::Encoder;
use super::offsets::as_offset;
use crate::options::Techniques;
use crate::search::equality::Node;
use crate::search::sat::Lit;
use crate::stop::Stopped;
use crate::terms::{Op, Sort, Term, Terms};
use smallvec::SmallVec;
use sworn_format::Axiom;

/// Whether the closure looks at a term's arguments.
fn is_application(terms: &Terms, term: Term, techniques: &Techniques) -> bool {
    match terms.op(term) {
        Op::Symbol(_) => !terms.args(term).is_empty(),
        Op::Select | Op::Store | Op::ConstArray(_) => true,
        Op::Add | Op::Sub => techniques.offsets && as_offset(terms, term).is_some(),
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
            let args = if is_application(terms, term, &self.env.options.techniques) {
                terms.args(term)
            } else {
                &[]
            };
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
        let needs_axioms = match op {
            Op::Ite | Op::Store => true,
            Op::Add | Op::Sub | Op::Mul => !args.is_empty() || self.env.options.techniques.synonyms,
            Op::Symbol(_) => !args.is_empty() && self.env.options.techniques.ackermann,
            _ => false,
        };
        if needs_axioms || sort == Sort::BOOL {
            self.encoding.undefined_nodes.push(node);
        }
        if op.is_arithmetic() {
            for (leaf, _) in self.reduce(term, None).polynomial.monomials {
                self.leaf_column(leaf);
            }
        }
    }

    pub(super) fn define_node(&mut self, node: Node) -> Result<(), Stopped> {
        let term = self.solvers.equality.term(node);
        let is_boolean = self.env.terms.sort(term) == Sort::BOOL;
        if is_boolean {
            self.attach(node)?;
        }
        let is_sum = matches!(self.env.terms.op(term), Op::Add | Op::Sub | Op::Mul);
        if is_sum && self.env.options.techniques.synonyms {
            self.equate_with_synonym(term)?;
        }
        let terms = &*self.env.terms;
        match terms.op(term) {
            Op::Ite if !is_boolean => self.define_choice(term),
            Op::Store => self.define_store(term),
            Op::Symbol(_)
                if self.env.options.techniques.ackermann && !terms.args(term).is_empty() =>
            {
                self.reduce_application(node, term)
            }
            _ if !self.env.options.techniques.offsets => Ok(()),
            _ => as_offset(terms, term).map_or(Ok(()), |parts| self.define_offset(term, parts)),
        }
    }

    fn define_store(&mut self, store: Term) -> Result<(), Stopped> {
        let [index, element] = [1, 2].map(|place| self.env.terms.arg(store, place));
        let read = self.env.terms.app(Op::Select, &[store, index]);
        let step = self.env.log.axiom(store, Axiom::ReadWritten);
        let written = self.equality([read, element])?;
        self.add_bridged_clause(&[written], step);
        Ok(())
    }

    /// Gives a Boolean node a literal that means its very term, as congruence lemmas need.
    fn attach(&mut self, node: Node) -> Result<Lit, Stopped> {
        let prop = self.env.terms.prop(self.solvers.equality.term(node));
        let mut lit = self.encode(prop)?;
        if let Some(lit) = self.solvers.equality.attachment(node) {
            return Ok(lit);
        }
        self.require_both(lit);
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
        Ok(lit)
    }

    /// The condition itself merges an `ite` with a branch, so their equality needs no variable.
    fn define_choice(&mut self, ite: Term) -> Result<(), Stopped> {
        let condition = self.env.terms.prop(self.env.terms.arg(ite, 0));
        let mut guard = self.encode(condition)?;
        let sides = |terms: &Terms, taken: bool| [ite, terms.arg(ite, if taken { 1 } else { 2 })];
        if !self.sat.is_unassigned(guard) {
            let taken = self.sat.is_true(guard);
            self.require(guard ^ !taken);
            let unless = (condition ^ taken, self.bridge(condition ^ taken));
            let equal = self.equality(sides(self.env.terms, taken))?;
            let step = self.env.log.axiom(ite, Axiom::IteBranch(taken));
            self.add_bridged_clause(&[unless, equal], step);
            return Ok(());
        }
        self.require_both(guard);
        if self.sat.prop(guard) != condition {
            let node = self.node(condition.term());
            guard = self.attach(node)? ^ condition.is_negated();
        }
        for taken in [true, false] {
            let sides = sides(self.env.terms, taken);
            let equality = self.env.terms.app(Op::Equal, &sides);
            let nodes = sides.map(|side| self.node(side));
            let axiom = self.env.log.axiom(ite, Axiom::IteBranch(taken));
            self.solvers.equality.add_branch(equality, nodes, guard ^ !taken, axiom, self.sat);
        }
        Ok(())
    }
}
