//! Derivations that are described now and written only if they are ever used.
//!
//! A description may rest on other deferred steps, and on written ones that are never released
//! while it lasts.

mod claims;
mod write;

pub use claims::{Claim, Rule};

use super::log::{Log, Step};
use crate::number::Rational;
use crate::terms::{Prop, Term};
use rustc_hash::FxHashMap;
use sworn_format::Axiom;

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
    Inference(u32),
    Gate { gate: Term, clause: GateClause },
    Acyclic { clause: Span },
    Instance { quantifier: Term, terms: Span },
}

/// A clause over a gate term and its arguments.
#[derive(Clone, Copy, Debug, Default)]
pub struct GateClause {
    /// One bit for each argument that occurs.
    pub occurs: u8,
    /// One bit for each of those that is negated.
    pub negated: u8,
    pub is_output_negated: bool,
}

#[derive(Default)]
struct Arenas {
    props: Vec<Prop>,
    steps: Vec<Step>,
    terms: Vec<Term>,
    bytes: Vec<u8>,
    claims: Vec<Claim>,
    inferences: Vec<claims::Inference>,
}

#[derive(Default)]
pub(super) struct Deferred {
    nodes: Vec<Node>,
    arenas: Arenas,
    /// The lengths of the nodes and arenas at each open scope.
    scopes: Vec<[usize; 7]>,
    /// The slots of the equalities that claims have named.
    equality_slots: FxHashMap<[Term; 2], u32>,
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

    /// A clause that the truth table of a gate term implies.
    #[inline]
    pub fn gate(&mut self, gate: Term, clause: GateClause) -> Step {
        self.defer(|_| Node::Gate { gate, clause })
    }

    /// The clause `¬(= x1 k1) ... ¬(= xn kn)`, where each constructor `k` holds the next `x`.
    pub fn acyclic(&mut self, clause: impl IntoIterator<Item = Prop>) -> Step {
        self.defer(|arenas| Node::Acyclic { clause: Span::append(&mut arenas.props, clause) })
    }

    /// The clause by which a quantifier implies its body at `terms`.
    pub fn instance(&mut self, quantifier: Term, terms: &[Term]) -> Step {
        self.defer(|arenas| Node::Instance {
            quantifier,
            terms: Span::append(&mut arenas.terms, terms.iter().copied()),
        })
    }

    pub fn push_scope(&mut self) {
        let Deferred { nodes, arenas, scopes, .. } = &mut self.deferred;
        scopes.push([
            nodes.len(),
            arenas.props.len(),
            arenas.steps.len(),
            arenas.terms.len(),
            arenas.bytes.len(),
            arenas.claims.len(),
            arenas.inferences.len(),
        ]);
    }

    /// Forgets the steps that were deferred in the innermost scope.
    pub fn pop_scope(&mut self) {
        let lengths = self.deferred.scopes.pop().expect("a scope is open");
        self.truncate(lengths);
    }

    /// Forgets every deferred step.
    pub fn reset(&mut self) {
        self.symmetries.clear();
        self.deferred.scopes.clear();
        self.truncate([0; 7]);
    }

    fn truncate(&mut self, [nodes, props, steps, terms, bytes, claims, inferences]: [usize; 7]) {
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
        arenas.claims.truncate(claims);
        arenas.inferences.truncate(inferences);
        self.deferred.equality_slots = FxHashMap::default();
    }
}
