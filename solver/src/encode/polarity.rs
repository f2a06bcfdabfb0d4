//! The polarity-based encoding of Plaisted and Greenbaum (1986), extended to theory atoms.
//!
//! A literal is *required* if some clause of the problem may be satisfied by it, directly or through
//! gates. Only a required literal is tied to its meaning, by gate clauses or by a theory: if an atom is
//! false and its negation is not required, then nothing breaks when the model makes it true after all.

use super::mapping::Bridge;
use super::{Atoms, Encoder};
use crate::sat::{Channel, Lit, Var};

/// What it takes for a variable's value to be true to its meaning.
#[derive(Clone, Copy, Default)]
pub enum Role {
    #[default]
    Free,
    Atom(Channel),
    /// An atom of one theory that is also the conjunction of two bounds of another.
    Equation(Channel, [Lit; 2]),
    /// An output of a circuit whose clauses a theory adds.
    Circuit,
    /// The conjunction of the gate with this index.
    Conjunction(u32),
    /// The condition, and the bridges that hold if it is false and if it is true.
    Selection(Lit, [Bridge; 2]),
}

#[derive(Default)]
pub(super) struct Polarity {
    /// By variable: its role, and whether each of its literals is required.
    vars: Vec<(Role, [bool; 2])>,
    pending: Vec<Lit>,
    required_in_scopes: Vec<Lit>,
    scopes: Vec<usize>,
}

impl Polarity {
    #[inline]
    fn entry(&mut self, var: Var) -> &mut (Role, [bool; 2]) {
        if var.index() >= self.vars.len() {
            self.vars.resize(var.index() + 1, Default::default());
        }
        &mut self.vars[var.index()]
    }

    pub(super) fn push_scope(&mut self) {
        self.scopes.push(self.required_in_scopes.len());
    }

    pub(super) fn pop_scope(&mut self, vars: usize) {
        let count = self.scopes.pop().expect("a scope is open");
        for lit in self.required_in_scopes.drain(count..) {
            self.vars[lit.var().index()].1[usize::from(lit.is_negated())] = false;
        }
        self.vars.truncate(vars);
    }
}

impl<T: Atoms> Encoder<'_, '_, T> {
    /// Makes sure that whenever `lit` is true, its meaning is true in the model.
    pub fn require(&mut self, lit: Lit) {
        self.encoding.polarity.pending.push(lit);
        if !self.env.options.techniques.polarity {
            self.encoding.polarity.pending.push(!lit);
        }
        while let Some(lit) = self.encoding.polarity.pending.pop() {
            let polarity = &mut self.encoding.polarity;
            let (role, required) = polarity.entry(lit.var());
            if !std::mem::replace(&mut required[usize::from(lit.is_negated())], true) {
                let role = *role;
                if !polarity.scopes.is_empty() {
                    polarity.required_in_scopes.push(lit);
                }
                self.tie_to_meaning(lit, role);
            }
        }
    }

    /// Requires the negation of every required literal. That costs clauses, but then a false atom
    /// bounds simplex too, so the cases of a split do not overlap and hard searches are shorter.
    pub fn require_negations(&mut self) {
        for index in 0..self.encoding.polarity.vars.len() {
            let [positive, negative] = self.encoding.polarity.vars[index].1;
            // A circuit has a polarity of its own, and simplex gains nothing from the other.
            if positive != negative
                && !matches!(self.encoding.polarity.vars[index].0, Role::Circuit)
            {
                self.require(Var::from_index(index).lit(negative));
            }
        }
    }

    fn tie_to_meaning(&mut self, lit: Lit, role: Role) {
        let (pending, negated) = (&mut self.encoding.polarity.pending, lit.is_negated());
        match role {
            Role::Free => {}
            Role::Circuit => T::require_output(self, lit),
            Role::Atom(channel) => self.sat.subscribe(lit, channel),
            Role::Equation(channel, bounds) => {
                self.sat.subscribe(lit, channel);
                pending.extend(bounds.map(|bound| bound ^ negated));
            }
            Role::Conjunction(gate) => {
                pending
                    .extend(self.encoding.gates.inputs(gate).iter().map(|&input| input ^ negated));
                self.add_gate_clauses(gate, negated);
            }
            Role::Selection(condition, [no, yes]) => {
                for (unless, side) in [(condition, no), (!condition, yes)] {
                    let side = side.negated_if(negated);
                    pending.extend([unless, side.lit]);
                    self.sat.add_clause(&[unless, !lit, side.lit], side.to_lit, self.env);
                }
            }
        }
    }

    pub fn require_both(&mut self, lit: Lit) {
        self.require(lit);
        self.require(!lit);
    }

    pub fn is_required(&self, lit: Lit) -> bool {
        let entry = self.encoding.polarity.vars.get(lit.var().index());
        entry.is_some_and(|(_, required)| required[usize::from(lit.is_negated())])
    }

    pub fn role(&mut self, var: Var) -> Role {
        self.encoding.polarity.entry(var).0
    }

    /// Says what a variable stands for, before either of its literals is required.
    pub fn set_role(&mut self, var: Var, role: Role) {
        self.encoding.polarity.entry(var).0 = role;
    }
}
