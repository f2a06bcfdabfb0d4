//! Lifts a comparison through a nest of `ite` terms. The comparison becomes the disjunction of the
//! cases that satisfy it, and the `ite` needs no column.

use super::Encoder;
use super::cases::{Case, Table};
use super::conjunction::Parts;
use crate::number::Rational;
use crate::proof::{Step, Witness};
use crate::terms::{Op, Prop, Term, Terms};
use std::cmp::Ordering;
use sworn_format::Axiom;

/// A comparison with an `ite` on one side.
#[derive(Clone, Copy)]
pub(super) struct Liftable {
    atom: Term,
    /// The argument that is the `ite`.
    side: usize,
}

/// A comparison's disjuncts, each with the step of `¬disjunct, atom`.
pub(super) struct Lifted {
    pub(super) disjuncts: Parts<Prop>,
    /// The clause of the negated atom and all the disjuncts.
    some_holds: Step,
}

impl Liftable {
    pub(super) fn ite(self, terms: &Terms) -> Term {
        terms.arg(self.atom, self.side)
    }

    /// Whether the atom holds when the `ite` compares with the constant in this way.
    fn holds(self, terms: &Terms, order: Ordering) -> bool {
        let order = if self.side == 0 { order } else { order.reverse() };
        match terms.op(self.atom) {
            Op::Le => order.is_le(),
            Op::Lt => order.is_lt(),
            Op::Ge => order.is_ge(),
            Op::Gt => order.is_gt(),
            _ => order.is_eq(),
        }
    }

    /// The coefficient of the `ite` in the atom as a Farkas hypothesis.
    fn sign(self, terms: &Terms) -> Rational {
        let reversed = matches!(terms.op(self.atom), Op::Ge | Op::Gt) != (self.side == 1);
        if reversed { Rational::MINUS_ONE } else { Rational::ONE }
    }
}

impl Encoder<'_, '_> {
    /// Lifting is linear if the `ite` has no other use, or if the results are shared because they
    /// all compare constants with choices of constants.
    #[inline]
    pub(super) fn liftable(&self, atom: Term) -> Option<Liftable> {
        let terms = &*self.env.terms;
        let (Op::Equal | Op::Le | Op::Lt | Op::Ge | Op::Gt, &[left, right]) =
            (terms.op(atom), terms.args(atom))
        else {
            return None;
        };
        let techniques = self.env.options.techniques;
        let fits = |ite, other| {
            techniques.lift_ite
                && terms.is_choice_of_constants(ite)
                && terms.constant(other).is_some()
                || techniques.lift_unshared_ite
                    && terms.op(ite) == Op::Ite
                    && terms.op(other) != Op::Ite
                    && terms.sort(ite).is_numeric()
                    && !self.encoding.sharing.is_shared(ite)
        };
        let side = if fits(left, right) { 0 } else { fits(right, left).then_some(1)? };
        Some(Liftable { atom, side })
    }

    /// The conditions of the `ite` must be mapped.
    pub(super) fn lift(&mut self, liftable: Liftable) -> Lifted {
        let table = self.table(liftable.ite(self.env.terms));
        let mut disjuncts = Parts::new();
        let other = self.env.terms.arg(liftable.atom, 1 - liftable.side);
        let (mut steps, open_constants) = match self.env.terms.constant(other) {
            Some(_) => (self.decide_constants(liftable, &table, &mut disjuncts), &[][..]),
            None => (Vec::new(), &table.constants[..]),
        };
        for case in open_constants.iter().chain(&table.others) {
            let (disjunct, to_atom, from_atom) = self.lift_into(liftable, case);
            disjuncts.push((disjunct, to_atom));
            steps.push(from_atom);
        }
        steps.push(table.cover);
        let clause = disjuncts.iter().map(|&(disjunct, _)| disjunct).chain([!liftable.atom.prop()]);
        Lifted { some_holds: self.env.log.resolve(clause, steps), disjuncts }
    }

    /// For an atom that compares with a constant: makes disjuncts of the constant cases that satisfy
    /// it, and gives the steps that refute the others.
    fn decide_constants(
        &mut self,
        liftable: Liftable,
        table: &Table,
        disjuncts: &mut Parts<Prop>,
    ) -> Vec<Step> {
        let (atom, terms) = (liftable.atom.prop(), &*self.env.terms);
        let constant = terms.constant(terms.arg(liftable.atom, 1 - liftable.side));
        let order = |case: &Case| terms.constant(case.value).cmp(&constant);
        let holds = |case: &Case| liftable.holds(terms, order(case));
        // The constants that satisfy the atom are one stretch of the table.
        let too_low = |case: &Case| {
            !holds(case) && (order(case).is_lt() || liftable.holds(terms, Ordering::Greater))
        };
        let start = table.constants.partition_point(too_low);
        let end = start + table.constants[start..].partition_point(holds);
        let sign = liftable.sign(terms);
        let multiplier = if terms.op(liftable.atom) == Op::Equal { -sign } else { sign };
        for case in &table.constants[start..end] {
            let lemma =
                self.env.log.farkas(&[(!case.equality, multiplier.clone()), (atom, Rational::ONE)]);
            disjuncts
                .push((case.guard, self.env.log.resolve([!case.guard, atom], [case.step, lemma])));
        }
        self.exclusions(liftable, table, [table.constants.len() - start, end])
    }

    /// Steps that, given the atom, refute the constant cases from these rungs of the ladders on.
    fn exclusions(&mut self, liftable: Liftable, table: &Table, rungs: [usize; 2]) -> Vec<Step> {
        let mut steps = Vec::new();
        for ((ladder, index), rung_sign) in
            table.ladders.iter().zip(rungs).zip([Rational::ONE, Rational::MINUS_ONE])
        {
            if let Some(&rung) = ladder.rungs.get(index).filter(|_| self.env.log.is_on()) {
                let multiplier = -(liftable.sign(self.env.terms) * rung_sign);
                steps.push(
                    self.env
                        .log
                        .farkas(&[(!liftable.atom.prop(), multiplier), (!rung, Rational::ONE)]),
                );
                steps.extend_from_slice(ladder.sweep(index));
            }
        }
        steps
    }

    /// The disjunct of a case: its guard, and the atom on its value. With it come
    /// the clauses `¬disjunct, atom` and `¬guard, ¬atom, disjunct`.
    fn lift_into(&mut self, Liftable { atom, side }: Liftable, case: &Case) -> (Prop, Step, Step) {
        let (terms, log) = (&mut *self.env.terms, &mut *self.env.log);
        let mut args = [terms.arg(atom, 0), terms.arg(atom, 1)];
        args[side] = case.value;
        let inner = terms.app(terms.op(atom), &args);
        let guard = terms.term_of(case.guard);
        let both = terms.app(Op::And, &[guard, inner]);
        let [outward, inward] = [false, true].map(|inward| {
            log.lemma(
                [!case.equality, atom.prop() ^ inward, inner.prop() ^ !inward],
                Witness::Congruence(&[atom, inner]),
            )
        });
        let [has_guard, has_inner, whole] =
            [Axiom::Part(0), Axiom::Part(1), Axiom::Whole].map(|axiom| log.axiom(both, axiom));
        let to_atom =
            log.resolve([!both.prop(), atom.prop()], [has_guard, has_inner, case.step, outward]);
        let from_atom =
            log.resolve([!case.guard, !atom.prop(), both.prop()], [case.step, inward, whole]);
        (both.prop(), to_atom, from_atom)
    }

    /// Maps a lifted comparison whose disjuncts are mapped.
    pub(super) fn map_lifted(&mut self, atom: Term, lifted: &Lifted) {
        let props: Vec<Prop> = lifted.disjuncts.iter().map(|&(disjunct, _)| disjunct).collect();
        let part = |&(disjunct, step): &(Prop, Step)| {
            (self.lit(!disjunct), self.cross(&[atom.prop()], &[!disjunct], step))
        };
        let parts = lifted.disjuncts.iter().map(part).collect();
        let assembled = self.cross(&[!atom.prop()], &props, lifted.some_holds);
        self.map_gate(!atom.prop(), parts, assembled);
    }
}
