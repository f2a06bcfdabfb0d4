//! The shadow of two clauses: from `C or l_i < x` and `D or x < u_j`, `C or D or` each `l_i < u_j`.
//!
//! Each new literal follows from its two bounds by a Farkas lemma. One resolution step refutes each
//! lower bound with the second clause, and a last one puts those into the first.

use super::Gdpll;
use super::clauses::Derived;
use crate::number::{DeltaRational, Int, Rational};
use crate::proof::Step;
use crate::sat::{Lemma, Lit};
use crate::stop::Stopped;
use crate::theories::arithmetic::Column;
use rustc_hash::FxHashMap;

impl Gdpll<'_, '_> {
    /// Joins the interval that `low` forbids `leaf`, which has no lower end, with that of `high`.
    pub(super) fn shadow(
        &mut self,
        leaf: Column,
        low: &Derived,
        high: &Derived,
    ) -> Result<Derived, Stopped> {
        self.counts.gdpll_shadows += 1;
        let (lowers, mut lits) = self.split(low, leaf, false);
        let (uppers, high_rest) = self.split(high, leaf, true);
        let mut antecedents = Vec::new();
        for lower in lowers {
            self.env.stop.poll()?;
            let (mut rest, mut steps) = (high_rest.clone(), Vec::new());
            for &upper in &uppers {
                let (lemma, new) = self.eliminate(lower, upper);
                steps.push(self.write_lemma(&lemma));
                rest.extend(new);
            }
            lits.extend(&rest);
            if let Some(step) = high.step {
                rest.push(!lower);
                steps.push(step);
                steps = vec![self.write_resolvent(&rest, &steps)];
            }
            antecedents.append(&mut steps);
        }
        lits.sort_unstable();
        lits.dedup();
        let weakenings = self.drop_stronger(&mut lits);
        let antecedents: Vec<Step> =
            weakenings.into_iter().chain(antecedents).chain(low.step).collect();
        self.narrate("lemma", &lits);
        Ok(Derived { step: Some(self.write_resolvent(&lits, &antecedents)), lits })
    }

    /// The literals that are not false and bound `leaf` on one side, and the others.
    fn split(&self, clause: &Derived, leaf: Column, upper: bool) -> (Vec<Lit>, Vec<Lit>) {
        clause.lits.iter().partition(|&&lit| {
            self.variables.atom(lit.var()).map(|atom| atom.last()).is_some_and(|(last, factor)| {
                *last == leaf
                    && !self.trail.is_true(!lit)
                    && (lit.is_negated() == factor.is_negative()) == upper
            })
        })
    }

    /// The lemma that two bounds on a leaf imply a literal without it, and that literal, which is
    /// false now. There is none if the bounds just contradict each other.
    fn eliminate(&mut self, lower: Lit, upper: Lit) -> (Lemma, Option<Lit>) {
        let mut lemma = Lemma::new(self.env.log.is_on());
        let (mut sum, mut bound) = (Vec::<(Column, Int)>::new(), DeltaRational::ZERO);
        let atom = |lit: Lit| self.variables.atom(lit.var()).expect("a bound is an atom");
        for (lit, other) in [(lower, upper), (upper, lower)] {
            let (atom, weight) = (atom(lit), atom(other).last().1.abs());
            lemma.weigh(!lit, &weight);
            let (limit, weight) =
                if lit.is_negated() { (&atom.at_least, -weight) } else { (&atom.at_most, weight) };
            bound.add_times(limit, &weight);
            sum.extend(atom.form.iter().map(|(leaf, factor)| (*leaf, factor * &weight)));
        }
        self.steps += 8 * sum.len() as u64;
        sum.sort_by_key(|&(leaf, _)| leaf);
        sum.dedup_by(|(leaf, factor), (kept, total)| {
            (leaf == kept).then(|| *total += &*factor).is_some()
        });
        sum.retain(|(_, factor)| !factor.is_zero());
        if sum.is_empty() {
            return (lemma, None);
        }
        let divisor = sum.iter().fold(Int::ZERO, |divisor, (_, factor)| divisor.gcd(factor));
        sum.iter_mut().for_each(|(_, factor)| *factor = factor.div_exact(&divisor));
        let delta = if bound.delta.is_zero() { Rational::ZERO } else { Rational::MINUS_ONE };
        let bound = DeltaRational { real: bound.real.over(&divisor), delta };
        let lit = self.variables.at_most(&mut sum, bound, self.env.terms);
        self.trail.grow(self.variables.count());
        if self.trail.is_unassigned(lit) {
            self.variables.revive(lit.var());
            let owner = self.variables.owner(lit.var()).expect("it is an atom");
            self.trail.assign_late(!lit, self.variables.rank(owner));
        }
        lemma.weigh(lit, &divisor);
        (lemma, Some(lit))
    }

    /// Of the false literals that bound one column on one side, keeps the weakest. Gives the lemmas
    /// that the others imply it.
    fn drop_stronger(&mut self, lits: &mut Vec<Lit>) -> Vec<Step> {
        let bound = |gdpll: &Self, lit: Lit| {
            let atom = gdpll.variables.atom(lit.var()).filter(|_| gdpll.trail.is_true(!lit))?;
            let slack = if lit.is_negated() { -&atom.at_least } else { atom.at_most.clone() };
            Some(((atom.column, lit.is_negated()), (slack, lit)))
        };
        let mut weakest = FxHashMap::default();
        for (side, bound) in lits.iter().filter_map(|&lit| bound(self, lit)) {
            let known = weakest.entry(side).or_insert_with(|| bound.clone());
            *known = bound.max(known.clone());
        }
        let mut steps = Vec::new();
        lits.retain(|&lit| {
            let kept = bound(self, lit).map_or(lit, |(side, _)| weakest[&side].1);
            if kept != lit {
                let mut lemma = Lemma::new(self.env.log.is_on());
                [!lit, kept].into_iter().for_each(|lit| lemma.weigh(lit, &Int::ONE));
                steps.push(self.write_lemma(&lemma));
            }
            kept == lit
        });
        steps
    }

    fn write_lemma(&mut self, lemma: &Lemma) -> Step {
        let props = lemma.lits.iter().map(|&lit| self.variables.prop(lit));
        let step = self.env.log.lemma_now(self.env.terms, props, lemma.witness());
        self.temporaries.push(step);
        step
    }

    fn write_resolvent(&mut self, lits: &[Lit], antecedents: &[Step]) -> Step {
        let props = lits.iter().map(|&lit| self.variables.prop(lit));
        let step = self.env.log.resolve_now(self.env.terms, props, antecedents);
        self.temporaries.extend((lits.len() > 1).then_some(step));
        self.steps += lits.len() as u64;
        step
    }
}
