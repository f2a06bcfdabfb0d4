//! Bound propagation (Dutertre and de Moura, 2006), on the definitions of forms, which are short and
//! never change.
//!
//! A definition is `sum of factor * column = 0`, with the form itself at factor -1. If all columns
//! but one are bounded on the side that keeps the sum low, the last is bounded on the other. The
//! factors are the multipliers of the Farkas lemma that explains it.

use super::Simplex;
use crate::number::{DeltaRational, Int};
use crate::sat::{Lemma, Lit, Sat};
use crate::theories::arithmetic::backoff::Throttle;
use crate::theories::arithmetic::{Arithmetic, Atoms, Column};

/// Longer definitions seldom imply anything, and their explanations are weak.
pub const MAX_PROPAGATED: usize = 40;
/// In glances at a definition.
const WORK_PER_TERM: usize = 2;

struct Implication {
    form: Column,
    high: bool,
    /// How many bounds there were.
    bounds: usize,
}

#[derive(Default)]
pub(super) struct Propagation {
    /// By leaf: the short forms that hold it, and whether with a negative factor.
    forms: Vec<Vec<(Column, bool)>>,
    /// The bounds before this place are propagated.
    next: usize,
    implications: Vec<Implication>,
    /// Definitions to look at, each with the side on which its sum got a new bound.
    pending: Vec<(Column, bool)>,
    throttle: Throttle,
}

impl Propagation {
    pub(super) fn add_column(&mut self, column: Column, atoms: &Atoms) {
        self.forms.push(Vec::new());
        for (leaf, factor) in short_form(column, atoms) {
            self.forms[leaf.index()].push((column, factor.is_negative()));
        }
    }

    pub(super) fn truncate(&mut self, count: usize, atoms: &Atoms) {
        for column in (count..self.forms.len()).map(Column::from_index) {
            short_form(column, atoms)
                .iter()
                .for_each(|(leaf, _)| _ = self.forms[leaf.index()].pop());
        }
        self.forms.truncate(count);
    }

    /// An implication needs a new bound, so it is undone no sooner than that bound is.
    pub(super) fn retract(&mut self, bounds: usize) {
        self.next = self.next.min(bounds);
        while self.implications.pop_if(|implication| implication.bounds > bounds).is_some() {}
    }
}

fn short_form(column: Column, atoms: &Atoms) -> &[(Column, Int)] {
    atoms.form(column).filter(|form| form.len() <= MAX_PROPAGATED).unwrap_or(&[])
}

fn definition(form: Column, atoms: &Atoms) -> impl Iterator<Item = (Column, &Int)> + Clone {
    static MINUS_ONE: Int = Int::MINUS_ONE;
    let leaves = short_form(form, atoms).iter().map(|(leaf, factor)| (*leaf, factor));
    leaves.chain([(form, &MINUS_ONE)])
}

impl Simplex {
    /// Returns whether it implied a literal. Unless it is `needed`, it runs only while it pays, and
    /// not at all if clauses make it `needless`.
    pub fn propagate_bounds(
        &mut self,
        needed: bool,
        needless: bool,
        atoms: &Atoms,
        sat: &mut Sat,
    ) -> bool {
        self.propagation.throttle.note_bounds(self.bounds.count() - self.propagation.next);
        if needless || !needed && sat.level() > 0 && !self.propagation.throttle.is_open() {
            self.propagation.next = self.bounds.count();
            return false;
        }
        let mut pending = std::mem::take(&mut self.propagation.pending);
        for place in self.propagation.next..self.bounds.count() {
            let bound = self.bounds.at(place);
            if !short_form(bound.column, atoms).is_empty() {
                pending.push((bound.column, !bound.upper));
            }
            let forms = self.propagation.forms[bound.column.index()].iter();
            pending.extend(forms.map(|&(form, negative)| (form, bound.upper != negative)));
        }
        self.propagation.next = self.bounds.count();
        let before = self.propagation.implications.len();
        let mut work = pending.len();
        pending.retain(|&(form, high)| self.unbounded(form, high, atoms).nth(1).is_none());
        pending.sort_unstable();
        pending.dedup();
        work += pending
            .iter()
            .map(|&(form, _)| WORK_PER_TERM * short_form(form, atoms).len())
            .sum::<usize>();
        self.work += work as u64;
        if sat.level() > 0 {
            self.propagation.throttle.spend(work);
        }
        pending
            .drain(..)
            .for_each(|(form, high)| self.propagate_definition(form, high, atoms, sat));
        self.propagation.pending = pending;
        self.propagation.implications.len() > before
    }

    /// The columns that let the sum grow without limit, upwards if `high`.
    #[inline]
    fn unbounded<'a>(
        &'a self,
        form: Column,
        high: bool,
        atoms: &'a Atoms,
    ) -> impl Iterator<Item = Column> {
        let open = move |&(column, factor): &(Column, &Int)| {
            self.bounds.get(column, high != factor.is_negative()).is_none()
        };
        definition(form, atoms).filter(open).map(|(column, _)| column)
    }

    fn propagate_definition(&mut self, form: Column, high: bool, atoms: &Atoms, sat: &mut Sat) {
        let only = self.unbounded(form, high, atoms).next();
        let mut extreme = DeltaRational::ZERO;
        for (column, factor) in definition(form, atoms) {
            if let Some(bound) = self.bounds.get(column, high != factor.is_negative()) {
                extreme.add_times(&bound.value, factor);
            }
        }
        let hint = self.propagation.implications.len() as u32;
        let mut implied_any = false;
        for (column, factor) in definition(form, atoms) {
            if only.is_some_and(|only| only != column) || self.bounds.fixed(column).is_some() {
                continue;
            }
            let upper = high == factor.is_negative();
            let mut limit = extreme.over(&-factor);
            if let Some(own) = self.bounds.get(column, !upper) {
                limit += &own.value;
            }
            if self.bounds.get(column, upper).is_some_and(|bound| !bound.admits_strictly(&limit)) {
                continue;
            }
            let lit = atoms.strongest_implied(column, upper, &limit);
            if let Some(lit) = lit.filter(|&lit| sat.is_unassigned(lit)) {
                sat.imply(lit, Arithmetic::CHANNEL, hint);
                implied_any = true;
            }
        }
        if implied_any {
            self.propagation.implications.push(Implication {
                form,
                high,
                bounds: self.bounds.count(),
            });
        }
    }

    pub fn explain(&mut self, lit: Lit, hint: u32, atoms: &Atoms, lemma: &mut Lemma) {
        self.propagation.throttle.note_explanation();
        let Implication { form, high, bounds } = self.propagation.implications[hint as usize];
        let target = atoms.of_var(lit.var()).expect("only atoms are implied").column;
        for (column, factor) in definition(form, atoms) {
            let bound = || self.bounds.get_among(bounds, column, high != factor.is_negative());
            let lit = if column == target { lit } else { !bound().expect("it was used").lit };
            lemma.weigh(lit, &factor.abs());
        }
    }
}
