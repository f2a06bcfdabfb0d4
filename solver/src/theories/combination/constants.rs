//! Interface equalities in batches, for a term that runs through a long list of constants.
//!
//! A candidate model shows one constant at a time, so each would cost a round. An interface equality
//! constrains nothing, so any number may be added early.
//!
//! ```text
//! the closure has k = 0, .., k = 999, and a candidate asks to share k = 5: all are shared
//! it has r = 3, .., r = 18, and a candidate asks for a new r = 40: 16 more are made
//! a table has f(0), .., f(999), and a candidate puts the argument of f(i) on 52: those nearby follow
//! ```

use super::Candidate;
use crate::model::ValueId;
use crate::number::{Int, Rational};
use crate::terms::Sort;
use crate::theories::Repair;
use crate::theories::equality::Node;
use rustc_hash::FxHashMap;

/// Fewer constants than this cost few rounds.
const LONG_LIST: usize = 16;

#[derive(Default)]
struct List {
    /// The constants with which the term has an equality atom.
    constants: Vec<Node>,
    /// Another that a repair asks for.
    newcomer: Option<Node>,
}

impl Candidate<'_> {
    /// `own` has a value for the nodes that a theory's solution covers.
    pub(super) fn share_more_constants(&mut self, own: &[Option<ValueId>]) {
        let graph = self.graph;
        let variable_first = |[a, b]: [Node; 2]| match [a, b].map(|side| graph.is_value(side)) {
            [true, false] => Some([b, a]),
            [false, true] => Some([a, b]),
            _ => None,
        };
        let mut lists: FxHashMap<Node, List> = FxHashMap::default();
        for repair in &self.repairs {
            if let Repair::Interface(sides) = *repair
                && let Some([variable, constant]) = variable_first(sides)
                && own[variable.index()].is_some()
            {
                let list = lists.entry(variable).or_default();
                list.newcomer =
                    list.newcomer.or(graph.find_atom(sides).is_none().then_some(constant));
            }
        }
        if lists.is_empty() {
            return;
        }
        for [variable, constant] in graph.atoms().filter_map(|(_, sides)| variable_first(sides)) {
            lists.entry(variable).and_modify(|list| list.constants.push(constant));
        }
        lists.retain(|_, list| list.constants.len() >= LONG_LIST);
        for (variable, List { mut constants, newcomer }) in lists {
            if let Some(newcomer) = newcomer {
                let count = constants.len();
                constants.extend(self.likely_constants(variable, newcomer, count).take(count));
            }
            let share = |other: Node| Repair::Interface([other.min(variable), other.max(variable)]);
            self.repairs.extend(constants.into_iter().map(share));
        }
    }

    /// The constants with which `variable` has no atom yet, and that some term equals or that are
    /// integers within `reach` of `newcomer`.
    fn likely_constants(
        &self,
        variable: Node,
        newcomer: Node,
        reach: usize,
    ) -> impl Iterator<Item = Node> {
        let (graph, sort) = (self.graph, self.terms.sort(self.graph.term(variable)));
        let centre = self.terms.constant(graph.term(newcomer)).filter(|_| sort == Sort::INT);
        let reach = Rational::from(Int::from(reach as i64));
        let is_near = move |term| {
            centre.zip(self.terms.constant(term)).is_some_and(|(a, b)| (a - b).abs() <= reach)
        };
        let likely = self.nodes.iter().filter(move |&&(node, term)| {
            graph.is_value(node)
                && self.terms.sort(term) == sort
                && (graph.class_size(node) > 1 || is_near(term))
                && graph.find_atom([variable, node]).is_none()
        });
        likely.map(|&(node, _)| node)
    }
}
