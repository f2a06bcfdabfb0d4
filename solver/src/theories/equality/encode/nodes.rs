//! Gives terms their nodes in the congruence closure, and adds the axioms that pin down the
//! interpreted ones.

use super::atoms::equality_of;
use crate::sat::Lit;
use crate::stop::Stopped;
use crate::terms::{Op, Term, Terms};
use crate::theories::equality::Node;
use crate::theories::{Encoder, Solvers};
use smallvec::SmallVec;
use sworn_format::Axiom;

/// What the closure makes of a term. Of any other it ignores the arguments.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    /// A function of its arguments, which get nodes too.
    Application,
    /// A constant that differs from every other one of this shape.
    Value,
    /// An application, or a constant, that differs from those with another index.
    Constructor(u32),
}

/// The node of a term. It and the nodes below it may still need `define_leaves`.
pub fn node_of(encoder: &mut Encoder, root: Term) -> Node {
    let mut pending: SmallVec<[Term; 8]> = SmallVec::new();
    let mut term = root;
    loop {
        if let Some(node) = encoder.solvers.equality.find(term) {
            let Some(next) = pending.pop() else { return node };
            term = next;
            continue;
        }
        let shape = Solvers::shape(encoder, term);
        let (graph, terms) = (&encoder.solvers.equality, &*encoder.env.terms);
        let args = if matches!(shape, Some(Shape::Application | Shape::Constructor(_))) {
            terms.args(term)
        } else {
            &[]
        };
        let nodes: Option<SmallVec<[Node; 4]>> = args.iter().map(|&arg| graph.find(arg)).collect();
        match nodes {
            Some(nodes) => add_node(encoder, term, shape, &nodes),
            None => {
                pending.push(term);
                pending.extend(args[1..].iter().rev().copied());
                term = args[0];
            }
        }
    }
}

fn add_node(encoder: &mut Encoder, term: Term, shape: Option<Shape>, args: &[Node]) {
    let graph = &mut encoder.solvers.equality;
    let node = match shape {
        Some(Shape::Value) => graph.add_value(term),
        _ if args.is_empty() => graph.add_leaf(term),
        _ => graph.add_application(term, encoder.env.terms.op(term), args),
    };
    if let Some(Shape::Constructor(index)) = shape {
        graph.mark_constructor(node, index);
    }
    if Solvers::note_node(encoder, term) {
        encoder.solvers.equality.undefined.push(node);
    }
}

/// Gives a Boolean node a literal that means its very term, as congruence lemmas need.
pub(super) fn attach(encoder: &mut Encoder, node: Node) -> Result<Lit, Stopped> {
    let prop = encoder.env.terms.prop(encoder.solvers.equality.term(node));
    let mut lit = encoder.encode(prop)?;
    if let Some(lit) = encoder.solvers.equality.attachment(node) {
        return Ok(lit);
    }
    encoder.require_both(lit);
    let is_exact = encoder.sat.prop(lit) == prop;
    if lit.is_constant() || !is_exact {
        let (bridge, own) = (encoder.bridge(prop), encoder.sat.new_var(prop));
        let steps = if is_exact {
            [encoder.env.log.resolve([prop, !prop], []); 2]
        } else {
            [bridge.to_lit, bridge.to_prop]
        };
        encoder.sat.add_clause(&[!own, lit], steps[0], encoder.env);
        encoder.sat.add_clause(&[own, !lit], steps[1], encoder.env);
        lit = own;
    }
    encoder.solvers.equality.attach(node, lit, encoder.sat);
    Ok(lit)
}

/// The condition itself merges an `ite` with a branch, so their equality needs no variable.
pub(super) fn define_choice(encoder: &mut Encoder, ite: Term) -> Result<(), Stopped> {
    let condition = encoder.env.terms.prop(encoder.env.terms.arg(ite, 0));
    let mut guard = encoder.encode(condition)?;
    let sides = |terms: &Terms, taken: bool| [ite, terms.arg(ite, if taken { 1 } else { 2 })];
    if !encoder.sat.is_unassigned(guard) {
        let taken = encoder.sat.is_true(guard);
        encoder.require(guard ^ !taken);
        let unless = (condition ^ taken, encoder.bridge(condition ^ taken));
        let equal = equality_of(encoder, sides(encoder.env.terms, taken))?;
        let step = encoder.env.log.axiom(ite, Axiom::IteBranch(taken));
        encoder.add_bridged_clause(&[unless, equal], step);
        return Ok(());
    }
    encoder.require_both(guard);
    if encoder.sat.prop(guard) != condition {
        let node = node_of(encoder, condition.term());
        guard = attach(encoder, node)? ^ condition.is_negated();
    }
    for taken in [true, false] {
        let sides = sides(encoder.env.terms, taken);
        let equality = encoder.env.terms.app(Op::Equal, &sides);
        let nodes = sides.map(|side| node_of(encoder, side));
        let axiom = encoder.env.log.axiom(ite, Axiom::IteBranch(taken));
        encoder.solvers.equality.add_branch(equality, nodes, guard ^ !taken, axiom, encoder.sat);
    }
    Ok(())
}
