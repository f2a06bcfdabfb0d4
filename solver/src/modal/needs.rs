//! Relevancy, or the justification of a goal: finds the modal atoms that an assignment really needs to
//! make it true. Those are all members of a conjunction, but only one of a disjunction. The others are
//! dropped, which is sound because the goal holds whatever their values are.

use super::encode::Encoding;
use super::graph::{Formula, Graph, Node};

pub(super) struct Needs {
    /// By formula: an estimate of the successors' work that making it true brings.
    costs: Vec<u32>,
    /// By formula.
    needed: Vec<bool>,
    list: Vec<Formula>,
    /// Disjunctions wait until all that is forced is known, since that may satisfy them for free.
    choices: Vec<Formula>,
    pub(super) boxes: Vec<Formula>,
    pub(super) diamonds: Vec<Formula>,
}

impl Needs {
    pub(super) fn new(graph: &Graph) -> Needs {
        let mut costs: Vec<u32> = Vec::new();
        for node in &graph.nodes {
            costs.extend(match node {
                Node::True | Node::Proposition(_) => [0, 0],
                Node::Box(_) => [1, 2],
                Node::And(members) => [
                    members.iter().fold(0, |sum, member| costs[member.index()].saturating_add(sum)),
                    members.iter().map(|&member| costs[(!member).index()]).min().unwrap_or(0),
                ],
            });
        }
        let (list, choices, boxes, diamonds) = Default::default();
        Needs { needed: vec![false; costs.len()], costs, list, choices, boxes, diamonds }
    }

    /// Fills `boxes` and `diamonds`. Under a partial assignment, open disjunctions are left out.
    pub(super) fn collect(&mut self, goal: &[Formula], graph: &Graph, encoding: &Encoding) {
        self.list.drain(..).for_each(|formula| self.needed[formula.index()] = false);
        self.boxes.clear();
        self.diamonds.clear();
        goal.iter().for_each(|&formula| self.need(formula));
        let mut next = 0;
        loop {
            while let Some(&formula) = self.list.get(next) {
                next += 1;
                match (&graph.nodes[formula.node()], formula.is_negated()) {
                    (Node::And(members), false) => {
                        members.iter().for_each(|&member| self.need(member))
                    }
                    (Node::And(_), true) => self.choices.push(formula),
                    (Node::Box(_), false) => self.boxes.push(formula),
                    (Node::Box(_), true) => self.diamonds.push(formula),
                    _ => {}
                }
            }
            let Some(choice) = self.choices.pop() else { return };
            let options = graph.denied(choice).unwrap_or_default().iter().map(|&denied| !denied);
            let cost = |option: &Formula| {
                if self.needed[option.index()] { 0 } else { self.costs[option.index()] }
            };
            if let Some(option) =
                options.filter(|&option| encoding.is_true(option)).min_by_key(cost)
            {
                self.need(option);
            }
        }
    }

    #[inline]
    fn need(&mut self, formula: Formula) {
        if !std::mem::replace(&mut self.needed[formula.index()], true) {
            self.list.push(formula);
        }
    }
}
