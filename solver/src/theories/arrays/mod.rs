//! Extensional arrays, by lemmas on demand.
//!
//! The classes of one array sort form a graph, with an edge from each `store` to the array that it
//! changes. Arrays that are connected by edges whose indices all differ from `i` agree at `i` (weak
//! equivalence, after Christ and Hoenicke). So each read spreads its value along such edges. Where
//! two values meet, the path between them needs its read-over-write lemmas, and no other store does.
//! If none meet, the spread values are the model.

mod axioms;
mod constant_arrays;
mod indices;
mod sweeping;
mod tables;
mod values;
mod weak_equivalence;

pub use sweeping::{compare, twins};

use crate::model::ValueId;
use crate::options::Options;
use crate::stop::Stopped;
use crate::terms::{Op, Sort, Term};
use crate::theories::combination::Candidate;
use crate::theories::equality::{Node, Shape};
use crate::theories::{Encoder, Plugin, Repair};
use axioms::{add_extensionality, add_read, define_store};
use std::collections::BTreeMap;

/// The theory has no state: all that it knows is in the closure.
pub struct Arrays;

impl Plugin for Arrays {
    fn new(_: &Options) -> Arrays {
        Arrays
    }

    #[inline]
    fn shape(encoder: &mut Encoder, term: Term) -> Option<Shape> {
        let op = encoder.env.terms.op(term);
        matches!(op, Op::Select | Op::Store | Op::ConstArray(_)).then_some(Shape::Application)
    }

    #[inline]
    fn note_node(encoder: &mut Encoder, term: Term) -> bool {
        encoder.env.terms.op(term) == Op::Store
    }

    fn define_node(encoder: &mut Encoder, _: Node, term: Term) -> Result<(), Stopped> {
        if encoder.env.terms.op(term) == Op::Store {
            define_store(encoder, term)?;
        }
        Ok(())
    }

    fn value_classes(candidate: &mut Candidate, nodes: &[(Node, Term)]) {
        candidate.value_arrays(nodes);
    }

    fn repair(encoder: &mut Encoder, repair: &Repair) -> Result<bool, Stopped> {
        match *repair {
            Repair::Read { array, index } => add_read(encoder, array, index)?,
            Repair::Interface(nodes) => {
                let sides = nodes.map(|node| encoder.solvers.equality.term(node));
                if encoder.env.terms.sorts.array(encoder.env.terms.sort(sides[0])).is_none() {
                    return Ok(false);
                }
                add_extensionality(encoder, sides)?;
            }
            _ => return Ok(false),
        }
        Ok(true)
    }
}

/// One direction of a `store`, or of the tie between a constant array and its class.
#[derive(Clone, Copy)]
struct Edge {
    target: usize,
    array: Term,
    /// The one index at which the two ends may differ.
    index: Option<ValueId>,
}

/// A class of arrays, or one constant array.
struct Vertex {
    root: Node,
    edges: Vec<Edge>,
    /// The constant array and its element.
    constant: Option<(Term, ValueId)>,
}

#[derive(Clone, Copy)]
struct Read {
    index: ValueId,
    element: ValueId,
    vertex: usize,
    index_node: Node,
}

struct StoreGraph {
    sort: Sort,
    vertices: Vec<Vertex>,
    /// Sorted by the value of the index.
    reads: Vec<Read>,
}

impl Candidate<'_> {
    /// Gives each class of arrays a value, until a repair turns up.
    fn value_arrays(&mut self, nodes: &[(Node, Term)]) {
        let mut by_sort: BTreeMap<Sort, Vec<(Node, Term)>> = BTreeMap::new();
        for &(node, term) in nodes {
            let sort = self.terms.sort(term);
            if self.terms.sorts.array(sort).is_some() {
                by_sort.entry(sort).or_default().push((node, term));
            }
        }
        for (sort, arrays) in by_sort {
            self.model.give_sizes(&self.terms.sorts, sort);
            let Some(graph) = self.store_graph(sort, &arrays) else { continue };
            let components = graph.components();
            let first = self.repairs.len();
            self.check_reads(&graph);
            self.look_ahead(&graph, first);
            components.iter().for_each(|component| self.check_constants(&graph, component));
            if self.repairs.is_empty() {
                self.spread_values(&graph, &components);
            }
        }
    }

    /// `None` if the indices or elements are arrays that have no values.
    fn store_graph(&self, sort: Sort, arrays: &[(Node, Term)]) -> Option<StoreGraph> {
        let (mut vertices, mut vertex_of) = (Vec::new(), vec![0; self.values.len()]);
        for &(node, _) in arrays.iter().filter(|&&(node, _)| self.graph.root(node) == node) {
            vertex_of[node.index()] = vertices.len();
            vertices.push(Vertex { root: node, edges: Vec::new(), constant: None });
        }
        let vertex = |node: Node| vertex_of[self.graph.root(node).index()];
        for &(node, array) in arrays {
            let (other, index) = match self.terms.op(array) {
                Op::Store => (vertex(self.arg(array, 0)), Some(self.value(self.arg(array, 1))?)),
                Op::ConstArray(_) => {
                    let constant = Some((array, self.value(self.arg(array, 0))?));
                    vertices.push(Vertex {
                        root: self.graph.root(node),
                        edges: Vec::new(),
                        constant,
                    });
                    (vertices.len() - 1, None)
                }
                _ => continue,
            };
            vertices[vertex(node)].edges.push(Edge { target: other, array, index });
            vertices[other].edges.push(Edge { target: vertex(node), array, index });
        }
        let mut reads = Vec::new();
        for &(node, term) in &self.nodes {
            if self.terms.op(term) == Op::Select && self.terms.sort(self.terms.arg(term, 0)) == sort
            {
                let (index_node, vertex) = (self.arg(term, 1), vertex(self.arg(term, 0)));
                reads.push(Read {
                    index: self.value(index_node)?,
                    element: self.value(node)?,
                    vertex,
                    index_node,
                });
            }
        }
        reads.sort_by_key(|read| read.index);
        Some(StoreGraph { sort, vertices, reads })
    }
}

impl StoreGraph {
    /// The vertices of each connected part.
    fn components(&self) -> Vec<Vec<usize>> {
        let mut seen = vec![false; self.vertices.len()];
        let mut components = Vec::new();
        for start in 0..seen.len() {
            if std::mem::replace(&mut seen[start], true) {
                continue;
            }
            let (mut component, mut done) = (vec![start], 0);
            while let Some(&vertex) = component.get(done) {
                done += 1;
                let targets = self.vertices[vertex].edges.iter().map(|edge| edge.target);
                component
                    .extend(targets.filter(|&target| !std::mem::replace(&mut seen[target], true)));
            }
            components.push(component);
        }
        components
    }
}
