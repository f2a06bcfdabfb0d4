//! The values of the classes of datatypes, once they have no cycle.
//!
//! A class with a constructor application gets its value as soon as the arguments have theirs. When
//! none is ready, one *free* class gets a value that the model does not hold yet, even as a part.
//! Every value that is built later contains such a one, so it is new too. Hence two classes have the
//! same value only where their fields of other sorts coincide, which the combination looks into.

use super::Instance;
use super::axioms::constructor_of;
use super::fresh::Fresh;
use crate::model::{Value, ValueId};
use crate::terms::Term;
use crate::theories::Repair;
use crate::theories::combination::Candidate;
use crate::theories::equality::Node;
use rustc_hash::{FxHashMap, FxHashSet};

/// The classes with a constructor application that have no value yet.
#[derive(Default)]
struct Agenda {
    /// Each with the number of its first arguments that are known to have a value.
    ready: Vec<(Node, usize)>,
    /// By the class that they wait for.
    waiting: FxHashMap<Node, Vec<(Node, usize)>>,
}

impl Agenda {
    fn settle(&mut self, candidate: &mut Candidate, class: Node, value: ValueId) {
        candidate.values[class.index()] = Some(value);
        self.ready.extend(self.waiting.remove(&class).unwrap_or_default());
    }

    fn run(&mut self, candidate: &mut Candidate) {
        let graph = candidate.graph;
        while let Some((class, known)) = self.ready.pop() {
            let term = graph.term(graph.constructor(class).expect("the class is not free"));
            let arity = candidate.terms.args(term).len();
            let value = |place| candidate.value(candidate.arg(term, place));
            if let Some(place) = (known..arity).find(|&place| value(place).is_none()) {
                let missing = graph.root(candidate.arg(term, place));
                self.waiting.entry(missing).or_default().push((class, place));
                continue;
            }
            let constructor = constructor_of(candidate.terms, term).expect("it applies one");
            let fields = (0..arity).filter_map(value).collect();
            let value = candidate.model.intern(Value::Constructed { constructor, fields });
            self.settle(candidate, class, value);
        }
    }
}

/// Gives values to the classes of datatypes among `nodes`. Where a sort has no new value at hand,
/// its free classes are split, which ends because such a sort does not recur.
pub(super) fn value_classes(candidate: &mut Candidate, nodes: &[(Node, Term)]) {
    let (mut agenda, mut free) = (Agenda::default(), Vec::new());
    for &(node, term) in nodes {
        let sort = candidate.terms.sort(term);
        if candidate.graph.root(node) == node && candidate.terms.sorts.is_datatype(sort) {
            match candidate.graph.constructor(node) {
                Some(_) => agenda.ready.push((node, 0)),
                None => free.push((node, term, sort)),
            }
        }
    }
    agenda.run(candidate);
    let (mut fresh, mut crowded) = (Fresh::default(), FxHashSet::default());
    for &(class, _, sort) in &free {
        match fresh.value(candidate, sort) {
            Some(value) => agenda.settle(candidate, class, value),
            None => _ = crowded.insert(sort),
        }
        agenda.run(candidate);
    }
    let splits = free.iter().filter(|(_, _, sort)| crowded.contains(sort));
    candidate.repairs.extend(splits.map(|&(_, term, _)| Repair::Datatype(Instance::Split(term))));
}
