//! Lifts a comparison through a nest of `ite` terms. The comparison becomes the disjunction of the
//! cases that satisfy it, and the `ite` needs no column.

use super::Encoder;
use super::cases::{Case, Table};
use super::conjunction::Parts;
use crate::number::Rational;
use crate::proof::{Step, Witness};
use crate::terms::{Op, Prop, Term, Terms};
use smallvec::SmallVec;
use std::cmp::Ordering;
use std::ops::Range;
use sworn_format::Axiom;

/// A comparison with an `ite` on one side.
#[derive(Clone, Copy)]
pub(super) struct Liftable {
    atom: Term,
    /// The argument that is the `ite`.
    side: usize,
}

/// A comparison, or its negation, as a conjunction.
pub(super) struct Lifted {
    whole: Prop,
    pub(super) parts: Parts<Prop>,
    /// The clause of the whole and all the parts negated.
    assembled: Step,
}

type Steps = SmallVec<[Step; 16]>;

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

    /// The constants that satisfy a comparison with a constant, which are one stretch of the table.
    fn satisfying(self, terms: &Terms, table: &Table) -> Range<usize> {
        let constant = terms.constant(terms.arg(self.atom, 1 - self.side));
        let order = |case: &Case| terms.constant(case.value).cmp(&constant);
        let holds = |case: &Case| self.holds(terms, order(case));
        let too_low = |case: &Case| {
            !holds(case) && (order(case).is_lt() || self.holds(terms, Ordering::Greater))
        };
        let start = table.constants.partition_point(too_low);
        start..start + table.constants[start..].partition_point(holds)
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
        let (table, atom) = (self.table(liftable.ite(self.env.terms)), liftable.atom.prop());
        let other = self.env.terms.arg(liftable.atom, 1 - liftable.side);
        let (window, decided) = match self.env.terms.constant(other) {
            Some(_) => (liftable.satisfying(self.env.terms, &table), true),
            None => (0..table.constants.len(), false),
        };
        let exclusions = self.exclusions(liftable, &table, &window);
        let constants = &table.constants[window];
        if let ([], [only]) = (constants, &table.others[..]) {
            return self.lift_only(liftable, only, exclusions);
        }
        let (mut parts, mut steps) = (Parts::new(), Steps::new());
        let (settled, open) = constants.split_at(if decided { constants.len() } else { 0 });
        parts.extend(settled.iter().map(|case| (!case.guard, self.satisfy(liftable, case))));
        for case in open.iter().chain(&table.others) {
            let (disjunct, to_atom, from_atom) = self.lift_into(liftable, case);
            parts.push((!disjunct, to_atom));
            steps.push(from_atom);
        }
        let clause = parts.iter().map(|&(part, _)| !part).chain([!atom]);
        let assembled = self.env.log.resolve(clause, steps.into_iter().chain(exclusions));
        Lifted { whole: !atom, parts, assembled }
    }

    /// The clause `¬guard, atom` for a constant case that satisfies the atom.
    fn satisfy(&mut self, liftable: Liftable, case: &Case) -> Step {
        let (atom, sign) = (liftable.atom.prop(), liftable.sign(self.env.terms));
        let multiplier = if self.env.terms.op(liftable.atom) == Op::Equal { -sign } else { sign };
        let lemma = self.env.log.farkas(&[(!case.equality, multiplier), (atom, Rational::ONE)]);
        self.env.log.resolve([!case.guard, atom], [case.step, lemma])
    }

    /// Steps that find a conflict if the atom holds, and no guard of the window or of a case that is
    /// not constant does.
    fn exclusions(&mut self, liftable: Liftable, table: &Table, window: &Range<usize>) -> Steps {
        let mut steps = Steps::new();
        if self.env.log.is_on() {
            let sign = liftable.sign(self.env.terms);
            for (end, multiplier) in table.ladders.ends(window).into_iter().zip([-&sign, sign]) {
                let clause =
                    |end: Prop| [(!liftable.atom.prop(), multiplier), (!end, Rational::ONE)];
                steps.extend(end.map(|end| self.env.log.farkas(&clause(end))));
            }
            steps.extend(table.ladders.confine(window));
        }
        steps
    }

    /// The atom on a case's value. Given the case's equality, the two steps lead from there to the
    /// atom, and back.
    fn substitute(&mut self, Liftable { atom, side }: Liftable, case: &Case) -> (Prop, [Step; 2]) {
        let terms = &mut *self.env.terms;
        let mut args = [terms.arg(atom, 0), terms.arg(atom, 1)];
        args[side] = case.value;
        let inner = terms.app(terms.op(atom), &args);
        let step = |inward: bool| {
            let clause = [!case.equality, atom.prop() ^ inward, inner.prop() ^ !inward];
            self.env.log.lemma(clause, Witness::Congruence(&[atom, inner]))
        };
        (inner.prop(), [false, true].map(step))
    }

    /// With one case left, the atom is the conjunction of its guard and of the atom on its value.
    fn lift_only(&mut self, liftable: Liftable, case: &Case, exclusions: Steps) -> Lifted {
        let (inner, [outward, inward]) = self.substitute(liftable, case);
        let (atom, log) = (liftable.atom.prop(), &mut self.env.log);
        let has_guard = log.resolve([!atom, case.guard], exclusions);
        let has_inner = log.resolve([!atom, inner], [has_guard, case.step, inward]);
        let assembled = log.resolve([atom, !case.guard, !inner], [case.step, outward]);
        let parts = Parts::from_slice(&[(case.guard, has_guard), (inner, has_inner)]);
        Lifted { whole: atom, parts, assembled }
    }

    /// The disjunct of a case: its guard, and the atom on its value. With it come
    /// the clauses `¬disjunct, atom` and `¬guard, ¬atom, disjunct`.
    fn lift_into(&mut self, liftable: Liftable, case: &Case) -> (Prop, Step, Step) {
        let (inner, [outward, inward]) = self.substitute(liftable, case);
        let (atom, terms, log) = (liftable.atom.prop(), &mut *self.env.terms, &mut *self.env.log);
        let guard = terms.term_of(case.guard);
        let both = terms.app(Op::And, &[guard, inner.term()]);
        let [has_guard, has_inner, whole] =
            [Axiom::Part(0), Axiom::Part(1), Axiom::Whole].map(|axiom| log.axiom(both, axiom));
        let to_atom = log.resolve([!both.prop(), atom], [has_guard, has_inner, case.step, outward]);
        let from_atom = log.resolve([!case.guard, !atom, both.prop()], [case.step, inward, whole]);
        (both.prop(), to_atom, from_atom)
    }

    /// Maps a lifted comparison whose parts are mapped.
    pub(super) fn map_lifted(&mut self, &Lifted { whole, ref parts, assembled }: &Lifted) {
        let negations: SmallVec<[Prop; 8]> = parts.iter().map(|&(part, _)| !part).collect();
        let cross =
            |&(part, step): &(Prop, Step)| (self.lit(part), self.cross(&[!whole], &[part], step));
        let parts = parts.iter().map(cross).collect();
        let assembled = self.cross(&[whole], &negations, assembled);
        self.map_gate(whole, parts, assembled);
    }
}
