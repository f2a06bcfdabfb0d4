//! Maps a Boolean term after those that it needs, on an explicit stack.

use super::conjunction::{Flat, as_conjunction};
use super::equality::Audience;
use super::lifting::{Liftable, Lifted};
use super::mapping::Bridge;
use super::{Encoder, Fact};
use crate::number::Rational;
use crate::proof::Step;
use crate::search::sat::Lit;
use crate::stop::Stopped;
use crate::terms::{Op, Prop, Sort, Term};
use rustc_hash::FxHashMap;
use sworn_format::Axiom;

/// A term that is to be mapped to the literal of another.
#[derive(Clone, Copy)]
pub(super) struct Definition {
    /// A Boolean `=` or `xor` of the two.
    pub(super) fact: Fact,
    /// Which of its arguments holds the defined term.
    pub(super) side: usize,
}

/// The definitions of Boolean symbols that no walk has met yet.
pub(super) type Definitions = FxHashMap<Term, Definition>;

enum Task {
    Visit(Term),
    Conjunction(Term, Flat),
    Selection(Term),
    Equality(Term),
    Definition(Term, Definition),
    Lift(Term, Liftable),
    Lifted(Term, Box<Lifted>),
}

impl Encoder<'_, '_> {
    /// Maps a proposition, and all that is inside it, and gives its literal. Terms inside atoms may
    /// still need `define_leaves`.
    #[inline]
    pub(super) fn encode(&mut self, prop: Prop) -> Result<Lit, Stopped> {
        if !self.is_mapped(prop) {
            self.walk(prop.term())?;
        }
        Ok(self.lit(prop))
    }

    fn walk(&mut self, root: Term) -> Result<(), Stopped> {
        let mut tasks = Vec::new();
        self.visit(root, &mut tasks);
        while let Some(task) = tasks.pop() {
            self.env.stop.poll()?;
            let (Task::Visit(term)
            | Task::Conjunction(term, _)
            | Task::Selection(term)
            | Task::Equality(term)
            | Task::Definition(term, _)
            | Task::Lift(term, _)
            | Task::Lifted(term, _)) = task;
            // A cycle of definitions can lead back into a term that is waiting for its parts.
            if self.is_mapped(term.prop()) {
                continue;
            }
            match task {
                Task::Visit(_) => self.visit(term, &mut tasks),
                Task::Conjunction(_, flat) => self.map_conjunction(&flat),
                Task::Selection(_) => self.map_selection(term),
                Task::Equality(_) => self.map_shared_equality(term),
                Task::Definition(_, definition) => self.map_definition(definition),
                Task::Lift(_, liftable) => {
                    let lifted = Box::new(self.lift(liftable));
                    let needs = lifted.parts.clone();
                    self.schedule(Task::Lifted(term, lifted), &needs, &mut tasks);
                }
                Task::Lifted(_, lifted) => self.map_lifted(&lifted),
            }
        }
        Ok(())
    }

    fn visit(&mut self, term: Term, tasks: &mut Vec<Task>) {
        match self.audience(term) {
            Some(Audience::Equality) => return self.map_equality(term),
            Some(Audience::Both) => {
                let bounds = self.bounds(term);
                return self.schedule(Task::Equality(term), &bounds, tasks);
            }
            None => {}
        }
        if let Some(liftable) = self.liftable(term) {
            let ite = liftable.ite(self.env.terms);
            let needs = if self.encoding.tables.get(ite).is_some() {
                Vec::new()
            } else {
                self.conditions(ite)
            };
            return self.schedule(Task::Lift(term, liftable), &needs, tasks);
        }
        if let Some(whole) = as_conjunction(self.env.terms, term) {
            let flat = self.flatten(whole);
            let conjuncts = flat.conjuncts.clone();
            return self.schedule(Task::Conjunction(term, flat), &conjuncts, tasks);
        }
        let terms = &self.env.terms;
        match terms.op(term) {
            Op::True => self.map(Prop::TRUE, Bridge::exact(Lit::TRUE)),
            Op::Le | Op::Lt | Op::Ge | Op::Gt => self.map_comparison(term),
            Op::Ite | Op::Xor | Op::Equal if terms.sort(terms.arg(term, 1)) == Sort::BOOL => {
                let selection = self.selection(term);
                let [no, yes] = selection.branches;
                self.schedule(Task::Selection(term), &[selection.condition, yes, no], tasks);
            }
            Op::IsInt | Op::Divisible(_) => {
                let definition = Definition { fact: self.define_predicate(term), side: 0 };
                self.schedule_definition(term, definition, tasks);
            }
            // Taking the definition out breaks cycles: met again, the symbol is a plain variable.
            Op::Symbol(_) if terms.args(term).is_empty() => {
                match self.encoding.definitions.remove(&term) {
                    Some(definition) => self.schedule_definition(term, definition, tasks),
                    None => _ = self.map_to_new_var(term.prop()),
                }
            }
            _ => self.map_predicate(term),
        }
    }

    fn schedule(&self, task: Task, needs: &[Prop], tasks: &mut Vec<Task>) {
        tasks.push(task);
        let unmapped = needs.iter().rev().filter(|&&prop| !self.is_mapped(prop));
        tasks.extend(unmapped.map(|prop| Task::Visit(prop.term())));
    }

    fn schedule_definition(&self, term: Term, definition: Definition, tasks: &mut Vec<Task>) {
        let [_, body] = self.sides(definition);
        self.schedule(Task::Definition(term, definition), &[body], tasks);
    }

    /// The arguments of a definition's fact, the defined one first.
    pub(super) fn sides(&self, Definition { fact, side }: Definition) -> [Prop; 2] {
        [side, 1 - side]
            .map(|index| self.env.terms.prop(self.env.terms.arg(fact.prop.term(), index)))
    }

    fn map_definition(&mut self, definition: Definition) {
        let Definition { fact, side } = definition;
        let [defined, body] = self.sides(definition);
        let opposite = fact.prop.is_negated() == (self.env.terms.op(fact.prop.term()) == Op::Equal);
        let body = body ^ opposite;
        let [to_lit, to_prop]: [Step; 2] = [true, false].map(|value| {
            let mut values = [value == opposite; 2];
            values[side] = value;
            let parity = self.env.log.axiom(fact.prop.term(), Axiom::Parity(values[0], values[1]));
            let step =
                self.env.log.strengthen([defined ^ value, body ^ !value], [fact.step], parity);
            self.cross(&[defined ^ value], &[body ^ !value], step)
        });
        let lit = self.lit(body);
        // The model reads the symbol's value from this literal, whichever it is.
        self.require(lit);
        self.require(!lit);
        self.map(defined, Bridge { lit, to_lit, to_prop });
    }

    /// The definition axiom of `is_int` or `divisible`.
    fn define_predicate(&mut self, term: Term) -> Fact {
        let terms = &mut self.env.terms;
        let arg = terms.arg(term, 0);
        let sides = if let Op::Divisible(divisor) = terms.op(term) {
            [terms.app(Op::Mod, &[arg, divisor]), terms.number(Rational::ZERO, Sort::INT)]
        } else {
            let floor = terms.app(Op::ToInt, &[arg]);
            [terms.app(Op::ToReal, &[floor]), arg]
        };
        let body = terms.app(Op::Equal, &sides);
        self.definition_axiom(term, body)
    }
}
