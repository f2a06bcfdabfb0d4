//! The clauses of one layer. A formula gets only those that make it hold when its literal is true
//! (Plaisted and Greenbaum). A disjunction inside a conjunction becomes one clause with no variable
//! of its own, so a formula in clause form keeps its shape.

use super::graph::{Formula, Graph, Node};
use crate::env::Env;
use crate::proof::Step;
use crate::sat::{Lit, Sat};
use crate::terms::Term;
use sworn_format::Axiom;

pub(super) struct Encoding {
    pub(super) sat: Sat,
    /// By node.
    lits: Vec<Option<Lit>>,
    /// The signed boxes that some clause can demand.
    pub(super) atoms: Vec<Formula>,
}

impl Encoding {
    pub(super) fn new(graph: &Graph, roots: &[Formula], env: &mut Env) -> Encoding {
        let (sat, lits) = (Sat::new(env), vec![None; graph.nodes.len()]);
        let mut encoding = Encoding { sat, lits, atoms: Vec::new() };
        encoding.lits[Formula::TRUE.node()] = Some(Lit::TRUE);
        let (mut pending, mut done) = (roots.to_vec(), vec![false; 2 * graph.nodes.len()]);
        while let Some(formula) = pending.pop() {
            if !std::mem::replace(&mut done[formula.index()], true) {
                encoding.define(formula, graph, &mut pending, env);
            }
        }
        encoding
    }

    /// The literal of a formula that is a root or occurs in a clause.
    #[inline]
    pub(super) fn lit(&self, formula: Formula) -> Lit {
        self.lits[formula.node()].expect("the formula is encoded") ^ formula.is_negated()
    }

    #[inline]
    pub(super) fn is_true(&self, formula: Formula) -> bool {
        self.sat.is_true(self.lit(formula))
    }

    pub(super) fn node_is_true(&self, node: usize) -> bool {
        self.lits[node].is_some_and(|lit| self.sat.is_true(lit))
    }

    fn make_lit(&mut self, formula: Formula, graph: &Graph) -> Lit {
        let meaning = graph.terms[formula.node()].prop();
        *self.lits[formula.node()].get_or_insert_with(|| self.sat.new_var(meaning))
            ^ formula.is_negated()
    }

    fn define(
        &mut self,
        formula: Formula,
        graph: &Graph,
        pending: &mut Vec<Formula>,
        env: &mut Env,
    ) {
        let (lit, term) = (self.make_lit(formula, graph), graph.terms[formula.node()]);
        match &graph.nodes[formula.node()] {
            Node::True => {}
            Node::Proposition(_) => self.sat.prefer(lit),
            Node::And(members) => {
                self.sat.prefer(!lit);
                if formula.is_negated() {
                    let step = env.log.axiom(term, Axiom::Whole);
                    return self.imply(
                        formula,
                        members.iter().map(|&member| !member),
                        step,
                        graph,
                        pending,
                        env,
                    );
                }
                for (index, &member) in (0..).zip(members) {
                    let part = env.log.axiom(term, Axiom::Part(index));
                    let Some(denied) = graph.denied(member) else {
                        self.imply(formula, [member], part, graph, pending, env);
                        continue;
                    };
                    let options = denied.iter().map(|&denied| !denied);
                    let whole = env.log.axiom(graph.terms[member.node()], Axiom::Whole);
                    let clause =
                        options.clone().chain([!formula]).map(|formula| graph.prop(formula));
                    let step = env.log.resolve(clause, [part, whole]);
                    self.imply(formula, options, step, graph, pending, env);
                }
            }
            Node::Box(modality) => {
                self.sat.prefer(!lit);
                self.atoms.push(formula);
                // A diamond rules out a dead end, so that one lemma can refute all diamonds.
                if formula.is_negated() && formula != !modality.dead_end {
                    let truth = env.log.axiom(Term::TRUE, Axiom::Truth);
                    let clause = [!formula, !modality.dead_end];
                    let step = env.log.necessitation(clause.map(|atom| graph.prop(atom)), truth);
                    let lits = clause.map(|atom| self.make_lit(atom, graph));
                    self.sat.add_clause(&lits, step, env);
                }
            }
        }
    }

    /// Adds the clause that `formula` implies one of `options`.
    fn imply(
        &mut self,
        formula: Formula,
        options: impl IntoIterator<Item = Formula>,
        step: Step,
        graph: &Graph,
        pending: &mut Vec<Formula>,
        env: &mut Env,
    ) {
        let mut lits = vec![!self.lit(formula)];
        for option in options {
            pending.push(option);
            lits.push(self.make_lit(option, graph));
        }
        self.sat.add_clause(&lits, step, env);
    }
}
