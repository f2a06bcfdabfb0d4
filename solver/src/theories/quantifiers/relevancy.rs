//! Relevancy (de Moura and Bjørner, 2007): the terms that an assignment needs to satisfy the problem.
//!
//! A true disjunction needs one true disjunct, and an `ite` one branch. An instance is needed only
//! while the terms that triggered it are, so what was made for one case does not feed the next.
//! The walk is breadth first over instances, which gives each term its *generation*: the length of
//! the shortest chain of instances that leads to it. All this only steers the search.

use crate::terms::{Op, Prop, Sort, Term, Terms};
use crate::theories::Encoder;
use rustc_hash::FxHashMap;

/// Which disjuncts of a true disjunction are relevant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    OneTrue,
    AllTrue,
    All,
}

#[derive(Clone, Copy)]
enum Goal {
    /// A proposition that is true.
    Holds(Prop),
    /// A term, whatever its value.
    Term(Term),
    /// A term whose arguments are done.
    Leave(Term),
}

#[derive(Clone, Copy, Default)]
struct Mark {
    round: u32,
    generation: u32,
    truth: bool,
    /// The last choice of a disjunct that opened this term.
    opened: u32,
    /// One more than the index of its newest watch.
    watch: u32,
}

/// A goal that is relevant, `step` generations later, once `size` terms are.
struct Support {
    goal: Goal,
    step: u32,
    size: u32,
    round: u32,
    marked: u32,
}

#[derive(Default)]
pub(super) struct Relevancy {
    round: u32,
    choices: u32,
    marks: Vec<Mark>,
    supports: Vec<Support>,
    /// Each with a support, and the next watch of the same term.
    watches: Vec<(u32, u32)>,
    /// The body of a false quantifier, at its witnesses.
    pub(super) witnessed: FxHashMap<Term, Prop>,
    nodes_seen: usize,
    /// By generation.
    goals: Vec<Vec<Goal>>,
    stack: Vec<Goal>,
    disjuncts: Vec<Prop>,
    /// The relevant terms, by generation, and each after its arguments.
    pub(super) terms: Vec<Term>,
    /// The relevant quantifiers that are true, and those that are false and have no witnesses.
    pub(super) universals: Vec<Term>,
    pub(super) unwitnessed: Vec<Term>,
}

impl Relevancy {
    #[inline]
    pub(super) fn contains(&self, term: Term) -> bool {
        self.marks.get(term.index()).is_some_and(|mark| mark.round == self.round)
    }

    /// The generation of a relevant term.
    #[inline]
    pub(super) fn generation(&self, term: Term) -> u32 {
        self.marks[term.index()].generation
    }

    /// The value of a relevant Boolean term.
    #[inline]
    pub(super) fn truth(&self, term: Term) -> bool {
        self.marks[term.index()].truth
    }

    /// Makes an instance's body relevant whenever all of `triggers` are, and true if quantifiers.
    pub(super) fn support(&mut self, body: Prop, step: u32, triggers: &[Term]) {
        self.watch(Goal::Holds(body), step, triggers);
    }

    fn watch(&mut self, goal: Goal, step: u32, triggers: &[Term]) {
        let support = self.supports.len() as u32;
        let size = triggers.len() as u32;
        self.supports.push(Support { goal, step, size, round: 0, marked: 0 });
        for trigger in triggers {
            if trigger.index() >= self.marks.len() {
                self.marks.resize(trigger.index() + 1, Mark::default());
            }
            let mark = &mut self.marks[trigger.index()];
            self.watches.push((support, mark.watch));
            mark.watch = self.watches.len() as u32;
        }
    }

    /// Finds what `roots` need under the complete assignment.
    pub(super) fn mark(&mut self, encoder: &Encoder, roots: &[Prop], reach: Reach) {
        self.round += 1;
        self.marks.resize(encoder.env.terms.count(), Mark::default());
        self.watch_theory_terms(encoder);
        self.terms.clear();
        self.universals.clear();
        self.unwitnessed.clear();
        roots.iter().for_each(|&root| self.schedule(Goal::Holds(root), 0));
        let mut generation = 0;
        while generation < self.goals.len() {
            let mut done = 0;
            while let Some(&goal) = self.goals[generation].get(done) {
                done += 1;
                self.stack.push(goal);
                while let Some(goal) = self.stack.pop() {
                    self.pursue(goal, generation as u32, encoder, reach);
                }
            }
            self.goals[generation].clear();
            generation += 1;
        }
    }

    /// The lemmas of theories bring terms of their own, such as the read below a `store`. These
    /// are relevant when their arguments are.
    fn watch_theory_terms(&mut self, encoder: &Encoder) {
        let (graph, terms) = (&encoder.solvers.equality, &*encoder.env.terms);
        for (_, term) in graph.terms_from(self.nodes_seen) {
            if is_made_by_lemmas(terms.op(term)) && !terms.args(term).is_empty() {
                self.watch(Goal::Term(term), 0, terms.args(term));
            }
            for &arg in terms.args(term).iter().filter(|&&arg| terms.op(arg) == Op::Diff) {
                self.watch(Goal::Term(arg), 0, terms.args(arg));
            }
        }
        self.nodes_seen = graph.node_count();
    }

    fn schedule(&mut self, goal: Goal, generation: u32) {
        if generation as usize >= self.goals.len() {
            self.goals.resize(generation as usize + 1, Vec::new());
        }
        self.goals[generation as usize].push(goal);
    }

    /// Returns whether the term was not marked yet.
    #[inline]
    fn enter(&mut self, term: Term, generation: u32, truth: bool) -> bool {
        let mark = &mut self.marks[term.index()];
        if mark.round == self.round {
            return false;
        }
        (mark.round, mark.generation, mark.truth) = (self.round, generation, truth);
        self.stack.push(Goal::Leave(term));
        true
    }

    #[inline]
    fn pursue(&mut self, goal: Goal, generation: u32, encoder: &Encoder, reach: Reach) {
        let terms = &*encoder.env.terms;
        match goal {
            Goal::Leave(term) => self.leave(term, generation, terms),
            Goal::Term(term) if self.contains(term) => {}
            Goal::Term(term) if terms.sort(term) == Sort::BOOL => {
                let prop = terms.prop(term);
                let truth = value(encoder, prop) == Some(true);
                if prop.term() != term {
                    self.enter(term, generation, truth);
                }
                self.stack.push(Goal::Holds(prop ^ !truth));
            }
            Goal::Term(term) => {
                self.enter(term, generation, false);
                self.open(term, encoder, reach);
            }
            Goal::Holds(prop) => {
                if self.enter(prop.term(), generation, !prop.is_negated()) {
                    self.justify(prop, encoder, reach);
                }
            }
        }
    }

    fn open(&mut self, term: Term, encoder: &Encoder, reach: Reach) {
        let terms = &*encoder.env.terms;
        let args = terms.args(term);
        let taken = match terms.op(term) {
            Op::Witness(_) => return,
            Op::Ite if reach != Reach::All => value(encoder, terms.prop(args[0])),
            _ => None,
        };
        match taken {
            Some(taken) => {
                self.stack.extend([args[2 - usize::from(taken)], args[0]].map(Goal::Term))
            }
            None => {
                for &arg in args.iter().rev() {
                    if !self.contains(arg) {
                        self.stack.push(Goal::Term(arg));
                    }
                }
            }
        }
    }

    fn justify(&mut self, prop: Prop, encoder: &Encoder, reach: Reach) {
        let (terms, term) = (&*encoder.env.terms, prop.term());
        match terms.op(term) {
            Op::Forall if !prop.is_negated() => self.universals.push(term),
            Op::Forall => match self.witnessed.get(&term) {
                Some(&body) => self.stack.push(Goal::Holds(!body)),
                None => self.unwitnessed.push(term),
            },
            _ if is_disjunction(terms, prop) => self.choose(prop, encoder, reach),
            _ if is_disjunction(terms, !prop) => {
                self.stack.extend(disjuncts(terms, !prop).rev().map(|part| Goal::Holds(!part)));
            }
            _ => self.open(term, encoder, reach),
        }
    }

    /// Prefers a disjunct that is relevant anyway, and then the one that became true first.
    fn choose(&mut self, disjunction: Prop, encoder: &Encoder, reach: Reach) {
        let terms = &*encoder.env.terms;
        self.choices += 1;
        let mut best: Option<(u32, Prop)> = None;
        self.disjuncts.extend(disjuncts(terms, disjunction));
        while let Some(part) = self.disjuncts.pop() {
            let truth = value(encoder, part);
            // A nested disjunction may have been flattened before it got a literal of its own.
            if truth != Some(true) && is_disjunction(terms, part) {
                let opened = &mut self.marks[part.term().index()].opened;
                if std::mem::replace(opened, self.choices) != self.choices {
                    self.disjuncts.extend(disjuncts(terms, part));
                }
            } else if reach == Reach::All || reach == Reach::AllTrue && truth == Some(true) {
                self.stack.push(Goal::Holds(part ^ (truth != Some(true))));
            } else if truth == Some(true) {
                let is_free = part == Prop::TRUE || self.contains(part.term());
                let rank =
                    if is_free { 0 } else { encoder.sat.position_of(encoder.lit(part).var()) + 1 };
                best = best.into_iter().chain([(rank, part)]).min();
            }
        }
        self.stack.extend(best.map(|(_, part)| Goal::Holds(part)));
    }

    #[inline]
    fn leave(&mut self, term: Term, generation: u32, terms: &Terms) {
        self.terms.push(term);
        let Mark { mut watch, truth, .. } = self.marks[term.index()];
        if watch != 0 && !truth && terms.op(term) == Op::Forall {
            return;
        }
        while watch != 0 {
            let (support, next) = self.watches[watch as usize - 1];
            let support = &mut self.supports[support as usize];
            if support.round != self.round {
                (support.round, support.marked) = (self.round, 0);
            }
            support.marked += 1;
            if support.marked == support.size {
                let (goal, step) = (support.goal, support.step);
                self.schedule(goal, generation + step);
            }
            watch = next;
        }
    }
}

fn is_made_by_lemmas(op: Op) -> bool {
    matches!(op, Op::Select | Op::Constructor(..) | Op::Selector(..) | Op::Tester(_))
}

/// The value of a proposition's literal, if it has one.
#[inline]
fn value(encoder: &Encoder, prop: Prop) -> Option<bool> {
    if prop.term() == Term::TRUE {
        return Some(prop == Prop::TRUE);
    }
    encoder.is_mapped(prop).then(|| encoder.sat.is_true(encoder.lit(prop)))
}

/// Whether a proposition is an `or`, an `=>` or a negated `and`.
#[inline]
pub(super) fn is_disjunction(terms: &Terms, prop: Prop) -> bool {
    match terms.op(prop.term()) {
        Op::Or | Op::Implies => !prop.is_negated(),
        Op::And => prop.is_negated(),
        _ => false,
    }
}

#[inline]
pub(super) fn disjuncts(terms: &Terms, prop: Prop) -> impl DoubleEndedIterator<Item = Prop> {
    let (op, args) = (terms.op(prop.term()), terms.args(prop.term()));
    args.iter().enumerate().map(move |(index, &arg)| {
        terms.prop(arg) ^ (op == Op::And || op == Op::Implies && index + 1 < args.len())
    })
}
