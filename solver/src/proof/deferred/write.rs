//! Writes a deferred step, after the steps that it rests on.

use super::{Arenas, Deferred, Inlines, Node, Span, Witness};
use crate::proof::{Log, Step};
use crate::terms::{Prop, Term, Terms};
use sworn_format::{self as format, Axiom, Ids, Integers, Record, pack_id};

impl Deferred {
    /// Appends `antecedents` to `steps` again, with all inlined that can be.
    fn inline(&mut self, antecedents: Span, steps: &mut Vec<Step>) -> Span {
        let start = steps.len() as u32;
        self.unopened.extend(antecedents.of(steps).iter().rev());
        while let Some(step) = self.unopened.pop() {
            if !step.is_written()
                && let Node::Resolve { antecedents, inlines, .. } =
                    &mut self.nodes[step.index() as usize]
                && antecedents.length > 0
                && (*inlines == Inlines::Anywhere
                    || *inlines == Inlines::Last && self.unopened.is_empty())
            {
                *inlines = Inlines::Nowhere;
                self.unopened.extend(antecedents.of(steps).iter().rev());
            } else {
                steps.push(step);
            }
        }
        Span { start, length: steps.len() as u32 - start }
    }
}

impl Log {
    /// Writes `step` if it is not written yet, and gives its slot. The log must be on.
    #[inline]
    pub fn slot(&mut self, terms: &Terms, step: Step) -> u32 {
        self.deferred.slot(step).unwrap_or_else(|| self.write_with_antecedents(terms, step))
    }

    /// Takes a deferred unit out of its scope: writes it, and gives a step that lasts.
    pub fn persist_unit(&mut self, terms: &Terms, step: Step) -> Step {
        if self.is_on() { Step::written(self.slot(terms, step)) } else { Step::NONE }
    }

    fn write_with_antecedents(&mut self, terms: &Terms, root: Step) -> u32 {
        let mut pending = std::mem::take(&mut self.deferred.pending);
        let mut arenas = std::mem::take(&mut self.deferred.arenas);
        let kept_steps = arenas.steps.len();
        pending.push((root, false));
        while let Some((step, is_ready)) = pending.pop() {
            let index = step.index() as usize;
            let mut node = self.deferred.nodes[index];
            let antecedents = match &mut node {
                Node::Written { .. } => continue,
                _ if is_ready => &[],
                Node::Resolve { antecedents, inlines, .. } => {
                    *antecedents = self.deferred.inline(*antecedents, &mut arenas.steps);
                    *inlines = Inlines::Nowhere;
                    antecedents.of(&arenas.steps)
                }
                Node::Necessitation { premise, .. } => std::slice::from_ref(premise),
                Node::Inference(index) => {
                    arenas.inferences[*index as usize].premises.of(&arenas.steps)
                }
                _ => &[],
            };
            let is_unwritten = |step: &&Step| self.deferred.slot(**step).is_none();
            let mut unwritten = antecedents.iter().filter(is_unwritten).peekable();
            self.deferred.nodes[index] = if unwritten.peek().is_some() {
                pending.push((step, true));
                pending.extend(unwritten.map(|&step| (step, false)));
                node
            } else {
                self.write_node(terms, &arenas, node)
            };
        }
        arenas.steps.truncate(kept_steps);
        (self.deferred.pending, self.deferred.arenas) = (pending, arenas);
        self.deferred.written_slot(root)
    }

    fn write_node(&mut self, terms: &Terms, arenas: &Arenas, node: Node) -> Node {
        let (slot, _) = self.new_slot();
        let props = |clause: Span| clause.of(&arenas.props).iter().copied();
        match node {
            Node::Written { .. } => unreachable!("a step is written once"),
            Node::Assume { position } => self.output.write(Record::Assume { slot, position }),
            Node::Axiom { term, axiom } => {
                let term = self.term_slot(terms, term);
                self.output.write(Record::Axiom { slot, term, axiom });
            }
            Node::Resolve { clause, antecedents, .. } => {
                self.name_clause(terms, props(clause));
                self.write_resolve(slot, antecedents.of(&arenas.steps).iter().copied());
            }
            Node::Farkas { clause, multipliers } => {
                let witness = Witness::Farkas(multipliers.of(&arenas.bytes));
                self.write_lemma(terms, slot, props(clause), witness);
            }
            Node::Congruence { clause, steps } => {
                let witness = Witness::Congruence(steps.of(&arenas.terms));
                self.write_lemma(terms, slot, props(clause), witness);
            }
            Node::Necessitation { clause, premise } => {
                self.name_clause(terms, props(clause));
                let premise = self.deferred.written_slot(premise);
                self.write_clause(|clause| Record::Necessitation { slot, clause, premise });
            }
            Node::Antisymmetry { equality, at_most, at_least } => {
                self.write_antisymmetry(terms, slot, equality, at_most, at_least);
            }
            Node::Inference(index) => {
                self.write_inference(terms, arenas, slot, arenas.inferences[index as usize]);
            }
            Node::Gate { gate, clause } => {
                let inputs = terms.args(gate).iter().enumerate();
                let inputs = inputs.filter(|(place, _)| clause.occurs >> place & 1 != 0);
                let inputs =
                    inputs.map(|(place, input)| input.prop() ^ (clause.negated >> place & 1 != 0));
                let output = gate.prop() ^ clause.is_output_negated;
                self.name_clause(terms, [output].into_iter().chain(inputs));
                self.write_clause(|clause| Record::Gate { slot, clause });
            }
            Node::Acyclic { clause } => {
                self.name_clause(terms, props(clause));
                self.write_clause(|clause| Record::Acyclic { slot, clause });
            }
            Node::Instance { quantifier, terms: values } => {
                let quantifier = self.term_slot(terms, quantifier);
                self.list_bytes.clear();
                for &value in values.of(&arenas.terms) {
                    let value = self.term_slot(terms, value);
                    pack_id(&mut self.list_bytes, value);
                }
                let terms = Ids(&self.list_bytes);
                self.output.write(Record::Instance { slot, quantifier, terms });
            }
        }
        Node::Written { slot, may_be_unit: may_be_unit(terms, arenas, node) }
    }

    /// Trichotomy, with each strict case refuted by one of the bounds. The strict comparisons are
    /// terms of the certificate alone.
    fn write_antisymmetry(
        &mut self,
        terms: &Terms,
        slot: u32,
        equality: Term,
        at_most: Prop,
        at_least: Prop,
    ) {
        const ONE_AND_ONE: Integers = Integers(&[2, 2]);
        let term = self.term_slot(terms, equality);
        let cases = [(format::Op::Lt, at_least), (format::Op::Gt, at_most)].map(|(op, bound)| {
            let strict = self.names.write_over(&mut self.output, op, terms.args(equality));
            self.name_clause(terms, [!bound]);
            self.clause.push(strict << 1 | 1);
            let (slot, step) = self.new_slot();
            self.write_clause(|clause| Record::Farkas { slot, clause, multipliers: ONE_AND_ONE });
            self.release(step);
            step
        });
        self.output.write(Record::Axiom { slot, term, axiom: Axiom::Trichotomy });
        self.name_clause(terms, [equality.prop(), !at_most, !at_least]);
        self.write_resolve(slot, cases.into_iter().chain([Step::written(slot)]));
    }
}

fn may_be_unit(terms: &Terms, arenas: &Arenas, node: Node) -> bool {
    use Axiom::*;
    match node {
        Node::Resolve { clause, .. }
        | Node::Farkas { clause, .. }
        | Node::Necessitation { clause, .. }
        | Node::Acyclic { clause }
        | Node::Congruence { clause, .. } => clause.length == 1,
        Node::Inference(index) => arenas.inferences[index as usize].is_unit(),
        Node::Axiom { term, axiom: Whole } => terms.args(term).is_empty(),
        Node::Axiom { axiom, .. } => {
            matches!(axiom, Truth | Definition | Lower | Upper | ReadWritten | ReadConstant)
                || matches!(axiom, Evaluate | Field(_) | Test(_) | Exhaustion)
        }
        Node::Antisymmetry { .. } | Node::Gate { .. } | Node::Instance { .. } => false,
        Node::Assume { .. } | Node::Written { .. } => true,
    }
}
