//! Derivations that are described now and written only if they are ever used.
//!
//! A description may rest on other deferred steps, and on written ones that are never released
//! while it lasts.

use super::log::{Log, Step};
use crate::number::Rational;
use crate::terms::{Prop, Term, Terms};
use sworn_format::{self as format, Axiom, Integers, Record};

/// Why a theory lemma holds.
#[derive(Clone, Copy, Debug)]
pub enum Witness<'a> {
    /// One multiplier for each literal, as `Int::pack` writes them.
    Farkas(&'a [u8]),
    /// Pairs of congruent terms, each after the pairs that it needs.
    Congruence(&'a [Term]),
    /// The same with more equalities, each implied by its step when the lemma's literals are false.
    CongruenceFrom { steps: &'a [Term], premises: &'a [(Prop, Step)] },
}

impl Witness<'_> {
    /// Two hypotheses whose sum is a contradiction.
    pub const BOTH_ONE: Witness<'static> = Witness::Farkas(&[2, 2]);
    /// An equality and a bound whose difference is a contradiction.
    pub const MINUS_ONE_AND_ONE: Witness<'static> = Witness::Farkas(&[1, 2]);
}

/// A stretch of one of the arenas.
#[derive(Clone, Copy)]
struct Span {
    start: u32,
    length: u32,
}

impl Span {
    fn append<T>(arena: &mut Vec<T>, items: impl IntoIterator<Item = T>) -> Span {
        let start = arena.len();
        arena.extend(items);
        Span { start: start as u32, length: (arena.len() - start) as u32 }
    }

    fn of<T>(self, arena: &[T]) -> &[T] {
        &arena[self.start as usize..][..self.length as usize]
    }
}

/// Where, among the antecedents of another resolution, a resolution's own may stand in for it. That
/// saves a record, and is done for its first use only, so nothing is written more than twice.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Inlines {
    Nowhere,
    /// There its clause is false, which is all that its antecedents need.
    Last,
    /// Units and then one clause propagate whatever the resolved clause would.
    Anywhere,
}

#[derive(Clone, Copy)]
enum Node {
    Written { slot: u32, may_be_unit: bool },
    Assume { position: u32 },
    Axiom { term: Term, axiom: Axiom },
    Resolve { clause: Span, antecedents: Span, inlines: Inlines },
    Farkas { clause: Span, multipliers: Span },
    Congruence { clause: Span, steps: Span },
    Antisymmetry { equality: Term, at_most: Prop, at_least: Prop },
    Necessitation { clause: Span, premise: Step },
}

#[derive(Default)]
struct Arenas {
    props: Vec<Prop>,
    steps: Vec<Step>,
    terms: Vec<Term>,
    bytes: Vec<u8>,
}

#[derive(Default)]
pub(super) struct Deferred {
    nodes: Vec<Node>,
    arenas: Arenas,
    /// The lengths of the nodes and arenas at each open scope.
    scopes: Vec<[usize; 5]>,
    /// The steps to write, and whether their antecedents are written by now.
    pending: Vec<(Step, bool)>,
    unopened: Vec<Step>,
}

impl Deferred {
    #[inline]
    fn slot(&self, step: Step) -> Option<u32> {
        if step.is_written() {
            return Some(step.index());
        }
        match self.nodes[step.index() as usize] {
            Node::Written { slot, .. } => Some(slot),
            _ => None,
        }
    }

    #[inline]
    pub(super) fn written_slot(&self, step: Step) -> u32 {
        self.slot(step).expect("an antecedent is written before its use")
    }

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
    #[inline]
    fn defer(&mut self, describe: impl FnOnce(&mut Arenas) -> Node) -> Step {
        if !self.is_on() {
            return Step::NONE;
        }
        self.deferred.nodes.push(describe(&mut self.deferred.arenas));
        Step::deferred(self.deferred.nodes.len() - 1)
    }

    pub fn assume(&mut self, position: u32) -> Step {
        self.defer(|_| Node::Assume { position })
    }

    #[inline]
    pub fn axiom(&mut self, term: Term, axiom: Axiom) -> Step {
        self.defer(|_| Node::Axiom { term, axiom })
    }

    /// A clause that follows from `antecedents` by unit propagation in that order. They must
    /// include the units that are needed. An order that works while all the literals differ also
    /// works when some coincide, so callers need no special cases.
    #[inline]
    pub fn resolve(
        &mut self,
        clause: impl IntoIterator<Item = Prop>,
        antecedents: impl IntoIterator<Item = Step>,
    ) -> Step {
        self.defer(|arenas| Node::Resolve {
            clause: Span::append(&mut arenas.props, clause),
            antecedents: Span::append(&mut arenas.steps, antecedents),
            inlines: Inlines::Last,
        })
    }

    /// The clause of `step` without the literals that `units` refute.
    #[inline]
    pub fn strengthen(
        &mut self,
        clause: impl IntoIterator<Item = Prop>,
        units: impl IntoIterator<Item = Step>,
        step: Step,
    ) -> Step {
        self.defer(|arenas| Node::Resolve {
            clause: Span::append(&mut arenas.props, clause),
            antecedents: Span::append(&mut arenas.steps, units.into_iter().chain([step])),
            inlines: Inlines::Anywhere,
        })
    }

    pub fn lemma(&mut self, clause: impl IntoIterator<Item = Prop>, witness: Witness) -> Step {
        match witness {
            Witness::Farkas(bytes) => self.defer(|arenas| Node::Farkas {
                clause: Span::append(&mut arenas.props, clause),
                multipliers: Span::append(&mut arenas.bytes, bytes.iter().copied()),
            }),
            Witness::Congruence(steps) => self.congruence(clause, steps),
            Witness::CongruenceFrom { steps, premises } => {
                let clause: Vec<Prop> = clause.into_iter().collect();
                let lemma = self.congruence(
                    clause.iter().copied().chain(premises.iter().map(|&(premise, _)| !premise)),
                    steps,
                );
                self.resolve(clause, premises.iter().map(|&(_, step)| step).chain([lemma]))
            }
        }
    }

    fn congruence(&mut self, clause: impl IntoIterator<Item = Prop>, steps: &[Term]) -> Step {
        self.defer(|arenas| Node::Congruence {
            clause: Span::append(&mut arenas.props, clause),
            steps: Span::append(&mut arenas.terms, steps.iter().copied()),
        })
    }

    /// A Farkas lemma whose multipliers need not be whole.
    pub fn farkas(&mut self, clause: &[(Prop, Rational)]) -> Step {
        self.defer(|arenas| {
            let scale = Rational::primitive_scale(clause.iter().map(|(_, multiplier)| multiplier));
            let start = arenas.bytes.len() as u32;
            clause
                .iter()
                .for_each(|(_, multiplier)| (multiplier * &scale).numer().pack(&mut arenas.bytes));
            Node::Farkas {
                clause: Span::append(&mut arenas.props, clause.iter().map(|&(prop, _)| prop)),
                multipliers: Span { start, length: arenas.bytes.len() as u32 - start },
            }
        })
    }

    /// The clause `equality, ¬at_most, ¬at_least`, where `equality` is `(= a b)` and the other two
    /// are bounds that say `a <= b` and `a >= b`, up to scaling and rounding.
    pub fn antisymmetry(&mut self, equality: Term, at_most: Prop, at_least: Prop) -> Step {
        self.defer(|_| Node::Antisymmetry { equality, at_most, at_least })
    }

    /// The clause `¬[r]a1 ... ¬[r]an, [r]b`, from a valid `premise` within `¬a1 ... ¬an, b`.
    pub fn necessitation(&mut self, clause: impl IntoIterator<Item = Prop>, premise: Step) -> Step {
        self.defer(|arenas| Node::Necessitation {
            clause: Span::append(&mut arenas.props, clause),
            premise,
        })
    }

    /// Writes `step` if it is not written yet, and gives its slot. The log must be on.
    #[inline]
    pub fn slot(&mut self, terms: &Terms, step: Step) -> u32 {
        self.deferred.slot(step).unwrap_or_else(|| self.write_with_antecedents(terms, step))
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
        }
        Node::Written { slot, may_be_unit: may_be_unit(terms, node) }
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

    pub fn push_scope(&mut self) {
        let Deferred { nodes, arenas: Arenas { props, steps, terms, bytes }, scopes, .. } =
            &mut self.deferred;
        scopes.push([nodes.len(), props.len(), steps.len(), terms.len(), bytes.len()]);
    }

    /// Forgets the steps that were deferred in the innermost scope.
    pub fn pop_scope(&mut self) {
        let lengths = self.deferred.scopes.pop().expect("a scope is open");
        self.truncate(lengths);
    }

    /// Forgets every deferred step.
    pub fn reset(&mut self) {
        self.deferred.scopes.clear();
        self.truncate([0; 5]);
    }

    fn truncate(&mut self, [nodes, props, steps, terms, bytes]: [usize; 5]) {
        for node in self.deferred.nodes.split_off(nodes) {
            if let Node::Written { slot, may_be_unit: false } = node {
                self.release(Step::written(slot));
            }
        }
        let arenas = &mut self.deferred.arenas;
        arenas.props.truncate(props);
        arenas.steps.truncate(steps);
        arenas.terms.truncate(terms);
        arenas.bytes.truncate(bytes);
    }

    /// Takes a deferred unit out of its scope: writes it, and gives a step that lasts.
    pub fn persist_unit(&mut self, terms: &Terms, step: Step) -> Step {
        if self.is_on() { Step::written(self.slot(terms, step)) } else { Step::NONE }
    }
}

fn may_be_unit(terms: &Terms, node: Node) -> bool {
    use Axiom::*;
    match node {
        Node::Resolve { clause, .. }
        | Node::Farkas { clause, .. }
        | Node::Necessitation { clause, .. }
        | Node::Congruence { clause, .. } => clause.length == 1,
        Node::Axiom { term, axiom: Whole } => terms.args(term).is_empty(),
        Node::Axiom { axiom, .. } => {
            matches!(axiom, Truth | Definition | Lower | Upper | ReadWritten | ReadConstant)
        }
        Node::Antisymmetry { .. } => false,
        Node::Assume { .. } | Node::Written { .. } => true,
    }
}
