//! Term-`ite` lifting (Kim, Somenzi and Jin, SAT 2009). A comparison becomes the disjunction of the
//! cases that satisfy it, and the `ite` needs no column. Each case's equality proves its disjunct.
//!
//! ```text
//! (<= (ite a 1 (ite b x 7)) 3)   maps to   a ∨ (¬a ∧ b ∧ x <= 3)
//! ```

use super::ite_cases::{Case, Table, table_of};
use crate::number::Rational;
use crate::proof::{Step, Witness};
use crate::terms::{Op, Prop, Term, Terms};
use crate::theories::Encoder;
use smallvec::SmallVec;
use std::cmp::Ordering;
use std::ops::Range;
use std::sync::Arc;
use sworn_format::Axiom;

/// A comparison with an `ite` on one side.
#[derive(Clone, Copy)]
pub(super) struct Liftable {
    atom: Term,
    /// The argument that is the `ite`.
    side: usize,
}

/// A comparison, or its negation, as a conjunction. Most parts turn out constant, so their steps are
/// described only once they are mapped.
pub(super) struct Lifted {
    liftable: Liftable,
    table: Arc<Table>,
    /// The constant cases that may satisfy the comparison.
    window: Range<usize>,
    /// How many of them, all or none, are known to.
    settled: usize,
    /// The negated disjunct of each case, or else the two conjuncts of the only one.
    pub(super) parts: SmallVec<[Prop; 8]>,
}

impl Lifted {
    fn cases(&self) -> impl Iterator<Item = &Case> {
        self.table.constants[self.window.clone()].iter().chain(&self.table.others)
    }

    /// With one case left, the atom is the conjunction of its guard and of the atom on its value.
    fn only_case(&self) -> Option<&Case> {
        self.table.others.first().filter(|_| self.window.is_empty() && self.table.others.len() == 1)
    }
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

    /// The atom with a case's value in place of the `ite`.
    fn on_value(self, terms: &mut Terms, case: &Case) -> Term {
        let mut args = [terms.arg(self.atom, 0), terms.arg(self.atom, 1)];
        args[self.side] = case.value;
        terms.app(terms.op(self.atom), &args)
    }

    /// The coefficient of the `ite` in the atom as a Farkas hypothesis.
    fn sign(self, terms: &Terms) -> Rational {
        let reversed = matches!(terms.op(self.atom), Op::Ge | Op::Gt) != (self.side == 1);
        if reversed { Rational::MINUS_ONE } else { Rational::ONE }
    }
}

/// Lifting is linear if the `ite` has no other use, or if the results are shared because they
/// all compare constants with choices of constants.
#[inline]
pub(super) fn as_liftable(encoder: &Encoder, atom: Term) -> Option<Liftable> {
    let terms = &*encoder.env.terms;
    let (Op::Equal | Op::Le | Op::Lt | Op::Ge | Op::Gt, &[left, right]) =
        (terms.op(atom), terms.args(atom))
    else {
        return None;
    };
    let techniques = encoder.env.options.techniques;
    let fits = |ite, other| {
        techniques.lift_ite && terms.is_choice_of_constants(ite) && terms.constant(other).is_some()
            || techniques.lift_unshared_ite
                && terms.op(ite) == Op::Ite
                && terms.op(other) != Op::Ite
                && terms.sort(ite).is_numeric()
                && !encoder.is_shared(ite)
    };
    let side = if fits(left, right) { 0 } else { fits(right, left).then_some(1)? };
    Some(Liftable { atom, side })
}

/// The conditions of the `ite` must be mapped.
pub(super) fn lift(encoder: &mut Encoder, liftable: Liftable) -> Lifted {
    let table = table_of(encoder, liftable.ite(encoder.env.terms));
    let terms = &mut *encoder.env.terms;
    let is_decided = terms.constant(terms.arg(liftable.atom, 1 - liftable.side)).is_some();
    let window =
        if is_decided { liftable.satisfying(terms, &table) } else { 0..table.constants.len() };
    let settled = if is_decided { window.len() } else { 0 };
    let lifted = Lifted { liftable, table, window, settled, parts: SmallVec::new() };
    if let Some(case) = lifted.only_case() {
        let parts = SmallVec::from_slice(&[case.guard, liftable.on_value(terms, case).prop()]);
        return Lifted { parts, ..lifted };
    }
    let part = |(index, case): (usize, &Case)| {
        if index < settled {
            return !case.guard;
        }
        let inner = liftable.on_value(terms, case);
        let guard = terms.term_of(case.guard);
        !terms.app(Op::And, &[guard, inner]).prop()
    };
    let parts = lifted.cases().enumerate().map(part).collect();
    Lifted { parts, ..lifted }
}

/// Maps a lifted comparison whose parts are mapped.
pub(super) fn map_lifted(encoder: &mut Encoder, lifted: &Lifted) {
    let whole = lifted.liftable.atom.prop() ^ lifted.only_case().is_none();
    let mut parts = encoder.unproved(&lifted.parts);
    let mut assembled = Step::NONE;
    if encoder.env.log.is_on() {
        let refuted = encoder.refuted_part(&parts);
        for (index, (lit, step)) in parts.iter_mut().enumerate() {
            if encoder.needs_part(*lit, refuted) {
                *step = derive_lifted_part(encoder, lifted, index);
                *step = encoder.cross(&[!whole], &[lifted.parts[index]], *step);
            }
        }
        if refuted.is_none() {
            let negations: SmallVec<[_; 8]> = lifted.parts.iter().map(|&part| !part).collect();
            assembled = assemble_lifted(encoder, lifted);
            assembled = encoder.cross(&[whole], &negations, assembled);
        }
    }
    encoder.map_gate(whole, parts, assembled);
}

/// The clause of one part and the negated whole.
fn derive_lifted_part(encoder: &mut Encoder, lifted: &Lifted, index: usize) -> Step {
    let (atom, part) = (lifted.liftable.atom.prop(), lifted.parts[index]);
    if let Some(case) = lifted.only_case() {
        let mut steps = exclusions(encoder, lifted);
        if index == 1 {
            let has_guard = encoder.env.log.resolve([!atom, case.guard], steps);
            let inward = substitute(encoder, lifted.liftable, case, part.term(), true);
            steps = Steps::from_slice(&[has_guard, case.step, inward]);
        }
        return encoder.env.log.resolve([!atom, part], steps);
    }
    let case = lifted.cases().nth(index).expect("each part has a case");
    if index < lifted.settled {
        return satisfy(encoder, lifted.liftable, case);
    }
    let inner = encoder.env.terms.arg(part.term(), 1);
    let outward = substitute(encoder, lifted.liftable, case, inner, false);
    let log = &mut encoder.env.log;
    let [has_guard, has_inner] = [0, 1].map(|at| log.axiom(part.term(), Axiom::Part(at)));
    log.resolve([part, atom], [has_guard, has_inner, case.step, outward])
}

/// The clause of the whole and all the parts negated.
fn assemble_lifted(encoder: &mut Encoder, lifted: &Lifted) -> Step {
    let (liftable, atom) = (lifted.liftable, lifted.liftable.atom.prop());
    let negations = lifted.parts.iter().map(|&part| !part);
    if let Some(case) = lifted.only_case() {
        let outward = substitute(encoder, liftable, case, lifted.parts[1].term(), false);
        return encoder.env.log.resolve(negations.chain([atom]), [case.step, outward]);
    }
    let mut steps = Steps::new();
    for (case, both) in lifted.cases().zip(negations.clone()).skip(lifted.settled) {
        let inward =
            substitute(encoder, liftable, case, encoder.env.terms.arg(both.term(), 1), true);
        let log = &mut encoder.env.log;
        let whole = log.axiom(both.term(), Axiom::Whole);
        steps.push(log.resolve([!case.guard, !atom, both], [case.step, inward, whole]));
    }
    steps.extend(exclusions(encoder, lifted));
    encoder.env.log.resolve(negations.chain([!atom]), steps)
}

/// The clause `¬guard, atom` for a constant case that satisfies the atom.
fn satisfy(encoder: &mut Encoder, liftable: Liftable, case: &Case) -> Step {
    let (atom, sign) = (liftable.atom.prop(), liftable.sign(encoder.env.terms));
    let multiplier = if encoder.env.terms.op(liftable.atom) == Op::Equal { -sign } else { sign };
    let lemma = encoder.env.log.farkas(&[(!case.equality, multiplier), (atom, Rational::ONE)]);
    encoder.env.log.resolve([!case.guard, atom], [case.step, lemma])
}

/// Steps that find a conflict if the atom holds, and no guard of the window or of a case that is
/// not constant does.
fn exclusions(encoder: &mut Encoder, Lifted { liftable, table, window, .. }: &Lifted) -> Steps {
    let (mut steps, sign) = (Steps::new(), liftable.sign(encoder.env.terms));
    for (end, multiplier) in table.ladders.ends(window).into_iter().zip([-&sign, sign]) {
        let clause = |end: Prop| [(!liftable.atom.prop(), multiplier), (!end, Rational::ONE)];
        steps.extend(end.map(|end| encoder.env.log.farkas(&clause(end))));
    }
    steps.extend(table.ladders.confine(window));
    steps
}

/// Given a case's equality, the step from the atom to `inner`, the atom on its value, or back.
fn substitute(
    encoder: &mut Encoder,
    liftable: Liftable,
    case: &Case,
    inner: Term,
    inward: bool,
) -> Step {
    let clause = [!case.equality, liftable.atom.prop() ^ inward, inner.prop() ^ !inward];
    encoder.env.log.lemma(clause, Witness::Congruence(&[liftable.atom, inner]))
}
