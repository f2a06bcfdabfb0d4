//! Read over weak equivalence (Christ and Hoenicke, 2015): spreads each read through the graph of
//! stores, and asks for the read-over-write axioms of the path where two values meet.

use super::{Read, StoreGraph};
use crate::model::ValueId;
use crate::terms::Term;
use crate::theories::Repair;
use crate::theories::combination::Candidate;

/// How a vertex was last reached.
#[derive(Clone, Copy)]
struct Arrival {
    read: Read,
    /// The vertex before and the array of the edge, until the lemma for that edge is asked for.
    way: Option<(usize, Term)>,
}

/// A breadth-first search, so that the paths are shortest.
pub(super) struct Flood<'a> {
    graph: &'a StoreGraph,
    arrivals: Vec<Option<Arrival>>,
    reached: Vec<usize>,
}

impl<'a> Flood<'a> {
    pub(super) fn new(graph: &'a StoreGraph) -> Flood<'a> {
        Flood { graph, arrivals: vec![None; graph.vertices.len()], reached: Vec::new() }
    }

    /// The read at `index` that has reached a vertex.
    #[inline]
    fn source(&self, vertex: usize, index: ValueId) -> Option<Read> {
        self.arrivals[vertex].map(|arrival| arrival.read).filter(|read| read.index == index)
    }

    /// The vertices that `read` is the first to reach. Reads must come in the order of their indices.
    pub(super) fn spread(&mut self, read: Read) -> &[usize] {
        self.reached.clear();
        if self.source(read.vertex, read.index).is_none() {
            self.arrivals[read.vertex] = Some(Arrival { read, way: None });
            self.reached.push(read.vertex);
        }
        let mut done = 0;
        while let Some(&vertex) = self.reached.get(done) {
            done += 1;
            for edge in &self.graph.vertices[vertex].edges {
                if edge.index != Some(read.index) && self.source(edge.target, read.index).is_none()
                {
                    self.arrivals[edge.target] =
                        Some(Arrival { read, way: Some((vertex, edge.array)) });
                    self.reached.push(edge.target);
                }
            }
        }
        &self.reached
    }

    /// Asks for the lemmas that carry a read at `index` to a vertex that it has reached.
    fn retrace(&mut self, mut vertex: usize, index: Term, repairs: &mut Vec<Repair>) {
        while let Some((before, array)) =
            self.arrivals[vertex].as_mut().and_then(|arrival| arrival.way.take())
        {
            repairs.push(Repair::Read { array, index });
            vertex = before;
        }
    }
}

impl Candidate<'_> {
    pub(super) fn check_reads(&mut self, graph: &StoreGraph) {
        let mut flood = Flood::new(graph);
        let constants = graph.vertices.iter().enumerate();
        let constants: Vec<_> =
            constants.filter_map(|(place, vertex)| Some((place, vertex.constant?.1))).collect();
        for reads in graph.reads.chunk_by(|one, other| one.index == other.index) {
            let mut elements = reads
                .iter()
                .map(|read| read.element)
                .chain(constants.iter().map(|&(_, element)| element));
            if elements.all(|element| element == reads[0].element) {
                continue;
            }
            for &read in reads {
                match flood.source(read.vertex, read.index) {
                    None => _ = flood.spread(read),
                    Some(source) if source.element == read.element => {}
                    Some(source)
                        if self.graph.root(source.index_node)
                            != self.graph.root(read.index_node) =>
                    {
                        self.share(source.index_node, read.index_node);
                    }
                    Some(source) => flood.retrace(
                        read.vertex,
                        self.graph.term(source.index_node),
                        &mut self.repairs,
                    ),
                }
            }
            for &(vertex, element) in &constants {
                if let Some(source) =
                    flood.source(vertex, reads[0].index).filter(|source| source.element != element)
                {
                    flood.retrace(vertex, self.graph.term(source.index_node), &mut self.repairs);
                }
            }
        }
    }
}
