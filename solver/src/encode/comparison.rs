//! Maps `<=`, `<`, `>=` and `>` to the normal atoms of arithmetic.

use super::Encoder;
use super::elimination::Reduced;
use super::mapping::Bridge;
use super::polarity::Role;
use crate::number::{Int, Rational};
use crate::proof::Step;
use crate::search::arithmetic::{Arithmetic, Column};
use crate::terms::{Op, Prop, Term};
use smallvec::SmallVec;

impl Encoder<'_, '_> {
    pub(super) fn map_comparison(&mut self, term: Term) {
        let bridge = self.comparison_bridge(term);
        self.map(term.prop(), bridge);
    }

    pub(super) fn comparison_bridge(&mut self, term: Term) -> Bridge {
        let op = self.env.terms.op(term);
        let (mut low, mut high) = (self.env.terms.arg(term, 0), self.env.terms.arg(term, 1));
        if matches!(op, Op::Ge | Op::Gt) {
            (low, high) = (high, low);
        }
        let (prop, strict) = (term.prop(), matches!(op, Op::Lt | Op::Gt));
        let reduced = self.reduce(low, Some(high));
        let polynomial = &reduced.polynomial;
        if polynomial.monomials.is_empty() {
            let holds =
                polynomial.constant.is_negative() || !strict && polynomial.constant.is_zero();
            let unit = self.refute(&reduced, prop, !holds, None);
            return self.constant_bridge(holds, unit);
        }
        let monomials = polynomial.monomials.iter();
        let mut sum: SmallVec<[(Column, Int); 8]> = monomials
            .map(|(leaf, factor)| (self.leaf_column(*leaf), factor.numer().clone()))
            .collect();
        let atoms = &mut self.solvers.arithmetic.atoms;
        let (column, negated) = atoms.column(&mut sum);
        let bound = if negated { polynomial.constant.clone() } else { -&polynomial.constant };
        let meaning = reduced.uses.is_empty().then_some(prop ^ negated);
        let lit =
            atoms.at_most(column, bound, strict != negated, meaning, self.sat, self.env) ^ negated;
        self.encoding.polarity.set_role(lit.var(), Role::Atom(Arithmetic::CHANNEL));
        let meaning = self.sat.prop(lit);
        if meaning == prop {
            return Bridge::exact(lit);
        }
        let to_lit = self.refute(&reduced, prop, true, Some(meaning));
        let to_prop = self.refute(&reduced, prop, false, Some(!meaning));
        Bridge { lit, to_lit, to_prop }
    }

    /// The clause that holds `other`, a bound on the reduced polynomial, and says that the
    /// comparison `prop` does not have `value`.
    fn refute(&mut self, reduced: &Reduced, prop: Prop, value: bool, other: Option<Prop>) -> Step {
        let weight = if value { Rational::ONE } else { Rational::MINUS_ONE };
        let other = other.map(|other| (other, reduced.scale.recip()));
        self.combine(reduced, [(prop ^ value, Rational::ONE)].into_iter().chain(other), &weight)
    }
}
