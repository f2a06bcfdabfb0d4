//! Gives each numeric leaf a column, and adds the axioms that pin down an interpreted one.

use super::{Encoder, Fact};
use crate::number::Rational;
use crate::proof::Step;
use crate::search::arithmetic::Column;
use crate::stop::Stopped;
use crate::terms::{Op, Prop, Term};
use sworn_format::Axiom;

impl Encoder<'_, '_> {
    #[inline]
    pub(super) fn leaf_column(&mut self, leaf: Term) -> Column {
        let atoms = &mut self.solvers.arithmetic.atoms;
        atoms.find_leaf(leaf).unwrap_or_else(|| {
            if !self.env.terms.args(leaf).is_empty() {
                self.encoding.undefined.push(leaf);
            }
            atoms.add_leaf(self.env.terms, leaf)
        })
    }

    /// Defines the terms that were met inside atoms, and those that their definitions meet.
    pub(super) fn define_leaves(&mut self) -> Result<(), Stopped> {
        self.define_columns()?;
        while let Some(node) = self.encoding.undefined_nodes.pop() {
            self.env.stop.poll()?;
            self.define_node(node)?;
            self.define_columns()?;
        }
        Ok(())
    }

    fn define_columns(&mut self) -> Result<(), Stopped> {
        while let Some(leaf) = self.encoding.undefined.pop() {
            let terms = &self.env.terms;
            match terms.op(leaf) {
                Op::Ite => self.define_ite(leaf)?,
                Op::Div if !terms.divides_by_zero(leaf) => self.define_quotient(leaf),
                Op::Mod if !terms.divides_by_zero(leaf) => self.define_modulus(leaf)?,
                Op::Abs | Op::Rem => self.define_by_sign(leaf)?,
                Op::ToInt => self.define_floor(leaf)?,
                _ => _ = self.node(leaf),
            }
        }
        Ok(())
    }

    /// The unit `(= term body)`, where `body` is the one that the definition axiom states.
    pub(super) fn definition_axiom(&mut self, term: Term, body: Term) -> Fact {
        let prop = self.env.terms.app(Op::Equal, &[term, body]).prop();
        Fact { prop, step: self.env.log.axiom(term, Axiom::Definition) }
    }

    fn define_ite(&mut self, ite: Term) -> Result<(), Stopped> {
        self.conditions(ite)
            .into_iter()
            .try_for_each(|condition| self.encode(condition).map(drop))?;
        let table = self.table(ite);
        // These comparisons give the column its value, so they must not be lifted.
        for case in table.constants.iter().chain(&table.others) {
            for (bound, part) in self.parts(case.equality) {
                let step = self.env.log.resolve([!case.guard, bound], [case.step, part]);
                self.add_column_bound(Some(case.guard), bound, step)?;
            }
        }
        let count = table.constants.len();
        // No guard is left in the empty window at either end, so the term is beyond that window.
        for empty in [count..count, 0..0].iter().filter(|_| table.others.is_empty()) {
            for bound in table.ladders.ends(empty).into_iter().flatten() {
                let step = self.env.log.resolve([bound], table.ladders.confine(empty));
                self.add_column_bound(None, bound, step)?;
            }
        }
        Ok(())
    }

    /// Adds the clause `¬guard, bound`, with the bound as an atom of arithmetic even if it is mapped
    /// to something else.
    fn add_column_bound(
        &mut self,
        guard: Option<Prop>,
        bound: Prop,
        step: Step,
    ) -> Result<(), Stopped> {
        let unless = !guard.unwrap_or(Prop::TRUE);
        let bridge = self.comparison_bridge(bound.term());
        let lits = [self.encode(unless)?, bridge.lit];
        let meanings = lits.map(|lit| self.sat.prop(lit));
        let bridges = self
            .step_to_lit(unless)
            .into_iter()
            .chain((meanings[1] != bound).then_some(bridge.to_lit));
        let step = self.env.log.resolve(meanings, bridges.chain([step]));
        lits.into_iter().for_each(|lit| self.require(lit));
        self.sat.add_clause(&lits, step, self.env);
        Ok(())
    }

    /// A quotient is pinned down by the axioms of its remainder.
    fn define_quotient(&mut self, quotient: Term) {
        let args = [0, 1].map(|index| self.env.terms.arg(quotient, index));
        let modulus = self.env.terms.app(Op::Mod, &args);
        self.leaf_column(modulus);
    }

    fn define_modulus(&mut self, modulus: Term) -> Result<(), Stopped> {
        let terms = &mut self.env.terms;
        let [dividend, divisor] = [0, 1].map(|index| terms.arg(modulus, index));
        let quotient = terms.app(Op::Div, &[dividend, divisor]);
        let multiple = terms.app(Op::Mul, &[divisor, quotient]);
        let body = terms.app(Op::Sub, &[dividend, multiple]);
        let magnitude = terms.app(Op::Abs, &[divisor]);
        let range = [
            terms.compare(Op::Ge, modulus, Rational::ZERO),
            terms.app(Op::Lt, &[modulus, magnitude]),
        ];
        let definition = self.definition_axiom(modulus, body);
        self.assert_equation(definition)?;
        self.add_range(modulus, range)
    }

    /// `abs` and `rem` are a value or its negation, by the sign of their last argument.
    fn define_by_sign(&mut self, term: Term) -> Result<(), Stopped> {
        let terms = &mut self.env.terms;
        let args = terms.args(term).to_vec();
        let value = if terms.op(term) == Op::Abs { args[0] } else { terms.app(Op::Mod, &args) };
        let condition = terms.compare(Op::Ge, args[args.len() - 1], Rational::ZERO);
        let negation = terms.app(Op::Sub, &[value]);
        let body = terms.app(Op::Ite, &[condition, value, negation]);
        let definition = self.definition_axiom(term, body);
        self.assert_equation(definition)
    }

    fn define_floor(&mut self, floor: Term) -> Result<(), Stopped> {
        let terms = &mut self.env.terms;
        let (real, arg) = (terms.app(Op::ToReal, &[floor]), terms.arg(floor, 0));
        let one = terms.number(Rational::ONE, terms.sort(real));
        let next = terms.app(Op::Add, &[real, one]);
        let range = [terms.app(Op::Gt, &[next, arg]), terms.app(Op::Le, &[real, arg])];
        self.add_range(floor, range)
    }

    fn add_range(&mut self, term: Term, [lower, upper]: [Term; 2]) -> Result<(), Stopped> {
        for (bound, axiom) in [(lower, Axiom::Lower), (upper, Axiom::Upper)] {
            let step = self.env.log.axiom(term, axiom);
            self.add_clause(&[bound.prop()], step)?;
        }
        Ok(())
    }
}
