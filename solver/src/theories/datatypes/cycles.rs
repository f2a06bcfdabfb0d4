//! The occurs check: no term is its own proper part.
//!
//! A depth-first search goes from each class through the arguments of its constructor application.
//! The lemma of a cycle has an equality atom for each class on the way, so it holds however those
//! came to be true.

use super::Instance;
use crate::stop::Stopped;
use crate::terms::{Term, Terms};
use crate::theories::Encoder;
use crate::theories::equality::{Equality, equality_of};

#[derive(Clone, Copy)]
enum Mark {
    New,
    /// At this place on the path.
    Open(usize),
    Done,
}

/// A class on the path.
struct Visit {
    class: usize,
    /// The member by which it was entered, and its constructor application.
    link: [Term; 2],
    next_arg: usize,
}

/// Some cycles, at least one if there is any.
pub(super) fn cycles(graph: &Equality, terms: &Terms) -> Vec<Instance> {
    let mut marks = vec![Mark::New; graph.node_count()];
    let (mut path, mut found): (Vec<Visit>, _) = (Vec::new(), Vec::new());
    // Cycles can overlap, so their total length needs a bound.
    let mut room = graph.node_count();
    let mut starts = graph.terms().map(|(_, term)| term);
    loop {
        let term = match path.last_mut() {
            None => starts.next(),
            Some(visit) => {
                visit.next_arg += 1;
                terms.args(visit.link[1]).get(visit.next_arg - 1).copied()
            }
        };
        let Some(term) = term else {
            let Some(visit) = path.pop() else { return found };
            marks[visit.class] = Mark::Done;
            continue;
        };
        let node = graph.find(term).expect("an argument has a node");
        let (class, Some(built)) = (graph.root(node).index(), graph.constructor(node)) else {
            continue;
        };
        let link = [term, graph.term(built)];
        match marks[class] {
            Mark::New => {
                marks[class] = Mark::Open(path.len());
                path.push(Visit { class, link, next_arg: 0 });
            }
            Mark::Open(place) if path.len() - place <= room => {
                room -= path.len() - place;
                let rest = path[place + 1..].iter().map(|visit| visit.link);
                found.push(Instance::Cycle([link].into_iter().chain(rest).collect()));
            }
            Mark::Open(_) | Mark::Done => {}
        }
    }
}

pub(super) fn add_lemma(encoder: &mut Encoder, links: &[[Term; 2]]) -> Result<(), Stopped> {
    let mut clause = Vec::new();
    for &link in links {
        let (prop, bridge) = equality_of(encoder, link)?;
        clause.push((!prop, bridge.negated_if(true)));
    }
    let step = encoder.env.log.acyclic(clause.iter().map(|&(prop, _)| prop));
    encoder.add_bridged_clause(&clause, step);
    encoder.solvers.datatypes.cycle_count += 1;
    Ok(())
}
