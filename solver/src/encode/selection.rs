//! Multiplexer gates, under which fall Boolean `ite`, `xor` and `=`. Each is a *selection*: for each
//! value of a condition, the term is equivalent to one proposition, by its own axioms.

use super::gates::Parts;
use super::mapping::Bridge;
use super::polarity::Role;
use super::{Atoms, Encoder};
use crate::proof::Step;
use crate::sat::Lit;
use crate::terms::{Op, Prop, Term};
use sworn_format::Axiom;

/// A selection's condition, and the propositions that it equals if that is false and true.
#[derive(Clone, Copy)]
pub(super) struct Selection {
    pub(super) condition: Prop,
    pub(super) branches: [Prop; 2],
}

impl<T: Atoms> Encoder<'_, '_, T> {
    pub(super) fn selection(&self, term: Term) -> Selection {
        let arg = |index| self.env.terms.prop(self.env.terms.arg(term, index));
        let branches = match self.env.terms.op(term) {
            Op::Ite => [arg(2), arg(1)],
            Op::Xor => [arg(1), !arg(1)],
            _ => [!arg(1), arg(1)],
        };
        Selection { condition: arg(0), branches }
    }

    /// The bridge to a branch, which holds if the condition has the value `taken`.
    fn side(&mut self, term: Term, selection: Selection, taken: bool) -> Bridge {
        let branch = selection.branches[usize::from(taken)];
        let [to_lit, to_prop] = [false, true].map(|value| {
            let axiom = match self.env.terms.op(term) {
                Op::Ite => Axiom::IteValue(taken, value),
                op => Axiom::Parity(taken, value == (taken == (op == Op::Equal))),
            };
            let step = self.env.log.axiom(term, axiom);
            self.cross(
                &[term.prop() ^ !value],
                &[selection.condition ^ taken, branch ^ value],
                step,
            )
        });
        Bridge { lit: self.lit(branch), to_lit, to_prop }
    }

    /// Maps a Boolean `ite`, `xor` or `=` whose arguments are mapped.
    pub(super) fn map_selection(&mut self, term: Term) {
        let (whole, selection) = (term.prop(), self.selection(term));
        let condition = self.lit(selection.condition);
        if !self.sat.is_unassigned(condition) {
            let taken = self.sat.is_true(condition);
            let (unit, side) =
                (self.rely_on(condition ^ !taken), self.side(term, selection, taken));
            return self.map_to_branch(whole, side, [unit; 2]);
        }
        let sides = [false, true].map(|taken| self.side(term, selection, taken));
        if sides[0].lit == sides[1].lit {
            return self.map_to_branch(whole, sides[1], [sides[0].to_lit, sides[0].to_prop]);
        }
        for taken in [true, false] {
            let (guard, side) = (condition ^ !taken, sides[usize::from(taken)]);
            if side.lit.var() == guard.var() || !self.sat.is_unassigned(side.lit) {
                return self.map_half_constant(whole, guard, side, sides[usize::from(!taken)]);
            }
        }
        let lit = self.map_to_new_var(whole);
        self.set_role(lit.var(), Role::Selection(condition, sides));
    }

    /// Maps `whole` to one side's literal. `guards` make that side's condition true, in each
    /// direction of the bridge.
    fn map_to_branch(&mut self, whole: Prop, side: Bridge, guards: [Step; 2]) {
        let meaning = self.sat.prop(side.lit);
        let to_lit = self.env.log.resolve([!whole, meaning], [guards[0], side.to_lit]);
        let to_prop = self.env.log.resolve([whole, !meaning], [guards[1], side.to_prop]);
        self.map(whole, Bridge { lit: side.lit, to_lit, to_prop });
    }

    /// Under `guard` the branch is constant. Then `whole`, or its negation, is the conjunction of
    /// `¬guard` and the other branch.
    fn map_half_constant(&mut self, whole: Prop, guard: Lit, constant: Bridge, other: Bridge) {
        let value = constant.lit == guard || self.sat.is_true(constant.lit);
        let (whole, constant, other) =
            (whole ^ value, constant.negated_if(value), other.negated_if(value));
        let unit = self.sat.is_false(constant.lit).then(|| self.rely_on(!constant.lit));
        let log = &mut self.env.log;
        let unguarded =
            log.resolve([!whole, self.sat.prop(!guard)], unit.into_iter().chain([constant.to_lit]));
        let implied = log.resolve([!whole, self.sat.prop(other.lit)], [unguarded, other.to_lit]);
        self.map_gate(
            whole,
            Parts::from_slice(&[(!guard, unguarded), (other.lit, implied)]),
            other.to_prop,
        );
    }
}
