//! Maps a Boolean term after those that it needs, on an explicit stack.

use super::conjunction::{Flat, as_conjunction};
use super::mapping::Bridge;
use super::{Atoms, Encoder, Fact};
use crate::proof::Step;
use crate::sat::Lit;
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

type Resume<T> = Box<dyn FnOnce(&mut Encoder<T>, &mut Walk<T>)>;

enum Task<T> {
    Visit,
    Conjunction(Flat),
    Selection,
    Definition(Definition),
    Atom(Resume<T>),
}

/// The terms that wait to be mapped, each above those that need it.
pub struct Walk<T>(Vec<(Term, Task<T>)>);

impl<T: Atoms> Encoder<'_, '_, T> {
    /// Maps a proposition, and all that is inside it, and gives its literal. Terms inside atoms may
    /// still need `define_leaves`.
    #[inline]
    pub fn encode(&mut self, prop: Prop) -> Result<Lit, Stopped> {
        if !self.is_mapped(prop) {
            self.walk(prop.term())?;
        }
        Ok(self.lit(prop))
    }

    fn walk(&mut self, root: Term) -> Result<(), Stopped> {
        let mut walk = Walk(Vec::new());
        self.visit(root, &mut walk);
        while let Some((term, task)) = walk.0.pop() {
            self.env.stop.poll()?;
            // A cycle of definitions can lead back into a term that is waiting for its parts.
            if self.is_mapped(term.prop()) {
                continue;
            }
            match task {
                Task::Visit => self.visit(term, &mut walk),
                Task::Conjunction(flat) => self.map_conjunction(&flat),
                Task::Selection => self.map_selection(term),
                Task::Definition(definition) => self.map_definition(definition),
                Task::Atom(resume) => resume(self, &mut walk),
            }
        }
        Ok(())
    }

    fn visit(&mut self, term: Term, walk: &mut Walk<T>) {
        if T::map_atom(self, term, walk) {
            return;
        }
        if let Some(whole) = as_conjunction(self.env.terms, term) {
            let flat = self.flatten(whole);
            let conjuncts = flat.conjuncts.clone();
            return self.schedule(term, Task::Conjunction(flat), &conjuncts, walk);
        }
        let terms = &self.env.terms;
        match terms.op(term) {
            Op::True => self.map(Prop::TRUE, Bridge::exact(Lit::TRUE)),
            Op::Ite | Op::Xor | Op::Equal if terms.sort(terms.arg(term, 1)) == Sort::BOOL => {
                let selection = self.selection(term);
                let [no, yes] = selection.branches;
                self.schedule(term, Task::Selection, &[selection.condition, yes, no], walk);
            }
            // Taking the definition out breaks cycles: met again, the symbol is a plain variable.
            Op::Symbol(_) if terms.args(term).is_empty() => {
                match self.encoding.definitions.remove(&term) {
                    Some(definition) => self.schedule_definition(term, definition, walk),
                    None => _ = self.map_to_new_var(term.prop()),
                }
            }
            _ => T::map_predicate(self, term),
        }
    }

    /// Has `resume` map an atom, or call this again, once `needs` are mapped.
    pub fn map_after(
        &self,
        atom: Term,
        needs: &[Prop],
        walk: &mut Walk<T>,
        resume: impl FnOnce(&mut Encoder<T>, &mut Walk<T>) + 'static,
    ) {
        self.schedule(atom, Task::Atom(Box::new(resume)), needs, walk);
    }

    /// Has an atom mapped to the literal of its body, given the fact `(= atom body)`.
    pub fn map_by_definition(&self, atom: Term, fact: Fact, walk: &mut Walk<T>) {
        self.schedule_definition(atom, Definition { fact, side: 0 }, walk);
    }

    fn schedule(&self, term: Term, task: Task<T>, needs: &[Prop], walk: &mut Walk<T>) {
        walk.0.push((term, task));
        let unmapped = needs.iter().rev().filter(|&&prop| !self.is_mapped(prop));
        walk.0.extend(unmapped.map(|prop| (prop.term(), Task::Visit)));
    }

    fn schedule_definition(&self, term: Term, definition: Definition, walk: &mut Walk<T>) {
        let [_, body] = self.sides(definition);
        self.schedule(term, Task::Definition(definition), &[body], walk);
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
}
