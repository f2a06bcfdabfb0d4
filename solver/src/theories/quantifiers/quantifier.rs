//! A true quantifier as the search sees it: its triggers, and the variables that need none.
//!
//! In `∀x y. y ≠ f(x) ∨ P(y)` only `y = f(x)` gives a useful instance (destructive equality
//! resolution). So `y` is *solved*, and the patterns come from `P(f(x))`. Nothing is rewritten: the
//! lemma is still an instance of the user's quantifier.

use super::enumeration::Domain;
use super::evaluation::Program;
use super::fillers::fillings;
use super::index::Index;
use super::inference::{Inferred, infer};
use super::relevancy::{disjuncts, is_disjunction};
use super::trigger::{Recipe, Trigger};
use crate::number::Rational;
use crate::terms::{Hints, Op, Prop, Sort, Term, Terms};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

pub(super) type Tuple = SmallVec<[Term; 6]>;

pub(super) struct Quantifier {
    pub(super) term: Term,
    /// The variables that are not solved. A tuple has a term for each.
    pub(super) variables: Vec<Term>,
    /// For each variable of the binder, its term over `variables`. Empty if none is solved.
    solutions: Vec<Term>,
    /// The body with the solutions in place.
    pub(super) body: Term,
    /// The generations that an instance adds.
    pub(super) weight: u32,
    /// Whether the user's patterns are among the triggers, and whether inferred ones are.
    pub(super) is_guided: bool,
    pub(super) is_inferred: bool,
    pub(super) triggers: Vec<Trigger>,
    program: Option<Program>,
    pub(super) domains: Option<Vec<Domain>>,
}

/// A weight beyond every level.
const MAX_WEIGHT: u32 = 1 << 10;

impl Quantifier {
    pub(super) fn new(term: Term, terms: &mut Terms, index: &mut Index) -> Quantifier {
        let (variables, body) = terms.binder(term);
        let hints = terms.hints(term);
        let literals = literals(terms, body);
        let patterns = hints.iter().flat_map(|hints| &hints.patterns);
        let triggers: Vec<Trigger> = patterns
            .map(|parts| Recipe { parts, fillers: &[], penalty: None, is_strict: false })
            .filter_map(|recipe| Trigger::new(recipe, variables, &literals, terms, index))
            .collect();
        let mut quantifier = Quantifier {
            term,
            variables: variables.to_vec(),
            solutions: Vec::new(),
            body,
            weight: hints.and_then(|hints| hints.weight).unwrap_or(1).clamp(1, MAX_WEIGHT),
            is_guided: !triggers.is_empty(),
            is_inferred: false,
            triggers,
            program: None,
            domains: None,
        };
        if !quantifier.is_guided {
            quantifier.solve(terms);
        }
        quantifier
    }

    /// Adds the inferred triggers. `penalty` changes the penalty of each, or leaves it out.
    pub(super) fn infer_triggers(
        &mut self,
        penalty: impl Fn(u32) -> Option<u32>,
        terms: &mut Terms,
        index: &mut Index,
    ) {
        self.is_inferred = true;
        let Hints { patterns, no_patterns, .. } =
            terms.hints(self.term).cloned().unwrap_or_default();
        let literals = literals(terms, self.body);
        let (inferred, unmatched) =
            infer(terms, &self.variables, self.body, &literals, &no_patterns);
        for (choice, fillers) in (0..).zip(fillings(&unmatched, &self.variables, terms)) {
            for &Inferred { ref parts, penalty: own, is_strict } in &inferred {
                let penalty = penalty(own + u32::from(choice > 1));
                if penalty.is_some()
                    && !(self.is_guided && patterns.iter().any(|it| **it == **parts))
                {
                    let recipe = Recipe { parts, fillers: &fillers, penalty, is_strict };
                    self.triggers.extend(Trigger::new(
                        recipe,
                        &self.variables,
                        &literals,
                        terms,
                        index,
                    ));
                }
            }
        }
    }

    pub(super) fn compile(&mut self, terms: &Terms, index: &mut Index) {
        if self.program.is_none() {
            self.program = Some(Program::compile(self.body, &self.variables, terms, index));
        }
    }

    pub(super) fn program(&self) -> &Program {
        self.program.as_ref().expect("it is compiled before its instances are judged")
    }

    /// A term for each variable of the binder.
    pub(super) fn complete(&self, tuple: &[Term], terms: &mut Terms) -> Tuple {
        if self.solutions.is_empty() {
            return tuple.into();
        }
        let images = || self.variables.iter().copied().zip(tuple.iter().copied()).collect();
        self.solutions.iter().map(|&solution| terms.substitute(solution, images())).collect()
    }

    /// Its `:qid`, or else the function at the head of its first pattern.
    pub(super) fn name(&self, terms: &Terms) -> String {
        let head = self.triggers.first().map(|trigger| terms.op(trigger.head));
        match (terms.hints(self.term).and_then(|hints| hints.qid.as_ref()), head) {
            (Some(qid), _) => String::from_utf8_lossy(qid).into_owned(),
            (_, Some(Op::Symbol(head))) => {
                format!("({})", String::from_utf8_lossy(&terms.symbol(head).name))
            }
            (_, Some(op)) => format!("({})", op.name()),
            (_, None) => "()".into(),
        }
    }

    fn solve(&mut self, terms: &mut Terms) {
        let mut solutions = self.variables.clone();
        let used = open_subterms(terms, self.body);
        for (place, solution) in solutions.iter_mut().enumerate() {
            if !used.contains(solution) {
                *solution = any_term(terms, self.term, place);
            }
        }
        // The subterms of the solutions so far. Their variables must stay.
        let mut kept: FxHashSet<Term> = FxHashSet::default();
        let premises =
            literals(terms, self.body).into_iter().filter(|literal| literal.is_negated());
        let equations = premises.filter_map(|premise| match terms.args(premise.term()) {
            &[a, b] if terms.op(premise.term()) == Op::Equal => Some([[a, b], [b, a]]),
            _ => None,
        });
        for [variable, value] in equations.flatten() {
            let Some(place) = self.variables.iter().position(|&it| it == variable) else {
                continue;
            };
            if solutions[place] != variable || kept.contains(&variable) {
                continue;
            }
            let inside = open_subterms(terms, value);
            let is_unsolved = |term: &Term| match terms.op(*term) {
                Op::Variable { .. } => *term != variable && solutions.contains(term),
                op => op != Op::Forall,
            };
            if inside.iter().all(is_unsolved) {
                solutions[place] = value;
                kept.extend(inside);
            }
        }
        if solutions != self.variables {
            self.body = terms.instantiate(self.term, &solutions);
            let mut solution = solutions.iter();
            self.variables.retain(|variable| solution.next() == Some(variable));
            self.solutions = solutions;
        }
    }
}

/// Some closed term of the sort of a quantifier's variable.
pub(super) fn any_term(terms: &mut Terms, quantifier: Term, place: usize) -> Term {
    match terms.sort(terms.arg(quantifier, place)) {
        Sort::BOOL => Term::TRUE,
        sort if sort.is_numeric() => terms.number(Rational::ZERO, sort),
        _ => terms.app(Op::Witness(place as u32), &[quantifier]),
    }
}

/// The disjuncts of a body. Any one that is true makes it true.
fn literals(terms: &Terms, body: Term) -> Vec<Prop> {
    let (mut found, mut opened) = (Vec::new(), FxHashSet::default());
    let mut pending = vec![terms.prop(body)];
    while let Some(prop) = pending.pop() {
        if !is_disjunction(terms, prop) {
            found.push(prop);
        } else if opened.insert(prop) {
            pending.extend(disjuncts(terms, prop).rev());
        }
    }
    found
}

pub(super) fn open_subterms(terms: &Terms, root: Term) -> FxHashSet<Term> {
    let (mut found, mut pending) = (FxHashSet::default(), vec![root]);
    while let Some(term) = pending.pop() {
        if !terms.is_closed(term) && found.insert(term) {
            pending.extend(terms.args(term));
        }
    }
    found
}
