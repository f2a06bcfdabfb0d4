//! Enumerative instantiation (Reynolds, Barbosa and Fontaine, 2018), for what patterns miss: tuples
//! of the terms at hand, oldest first. A variable begins with its *relevant domain* (Ge and de Moura,
//! 2009), the terms that stand where it stands in the body, and goes on to its whole sort.

use super::index::{Class, Function, Index, View, has_row};
use super::inference::{is_comparison, is_matchable};
use super::quantifier::{Quantifier, Tuple, open_subterms};
use crate::number::Rational;
use crate::terms::{Op, Sort, Term, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

/// Where a variable's relevant domain comes from.
#[derive(Default)]
pub(super) struct Domain {
    /// The closed terms that it is compared with, and their neighbours.
    bounds: Vec<Term>,
    /// The functions that it is an argument of, at this place, or else is equated with.
    places: Vec<(Function, Option<usize>)>,
}

pub(super) fn domains(
    quantifier: &Quantifier,
    terms: &mut Terms,
    index: &mut Index,
) -> Vec<Domain> {
    let mut domains: Vec<Domain> = quantifier.variables.iter().map(|_| Domain::default()).collect();
    let mut subterms: Vec<Term> = open_subterms(terms, quantifier.body).into_iter().collect();
    subterms.sort_unstable();
    for term in subterms {
        let args = Tuple::from_slice(terms.args(term));
        for (place, arg) in args.iter().enumerate() {
            let Some(variable) = quantifier.variables.iter().position(|it| it == arg) else {
                continue;
            };
            let domain = &mut domains[variable];
            if is_matchable(terms, term) {
                domain.places.push((index.function(terms, term), Some(place)));
            } else if is_comparison(terms, term) {
                let other = args[1 - place];
                if terms.is_closed(other) {
                    domain.bounds.push(other);
                    domain.bounds.extend(neighbours(other, terms));
                } else if has_row(terms, other) {
                    domain.places.push((index.function(terms, other), None));
                }
            }
        }
    }
    for domain in &mut domains {
        domain.places.sort_unstable();
        domain.places.dedup();
    }
    domains
}

fn neighbours(term: Term, terms: &mut Terms) -> Vec<Term> {
    let sort = terms.sort(term);
    if !sort.is_numeric() {
        return Vec::new();
    }
    let one = terms.number(Rational::ONE, sort);
    [Op::Sub, Op::Add].iter().map(|&op| terms.app(op, &[term, one])).collect()
}

/// The classes of each sort, oldest first.
pub(super) struct Universe {
    by_sort: FxHashMap<Sort, Vec<Class>>,
    horizon: u32,
}

impl Universe {
    /// Leaves out the generations from `horizon` on.
    pub(super) fn new(view: View, horizon: u32) -> Universe {
        let mut by_sort: FxHashMap<Sort, Vec<Class>> = FxHashMap::default();
        for (class, info) in (0..).zip(&view.index.classes) {
            if info.generation < horizon {
                by_sort.entry(view.terms.sort(info.leader)).or_default().push(class);
            }
        }
        Universe { by_sort, horizon }
    }

    /// At most `count` terms for a variable. `is_wide` adds the rest of its sort in any case.
    pub(super) fn terms(
        &self,
        domain: &Domain,
        sort: Sort,
        count: usize,
        is_wide: bool,
        view: View,
    ) -> Vec<Term> {
        let index = view.index;
        let mut classes: Vec<Class> = Vec::new();
        for &(function, place) in &domain.places {
            let rows = index.rows_of(function).iter().map(|&(_, row)| &index.rows[row as usize]);
            let rows = rows.take(4 * count);
            classes.extend(rows.map(|row| place.map_or(row.class, |place| index.args(row)[place])));
        }
        classes.retain(|&class| index.classes[class as usize].generation < self.horizon);
        classes.sort_unstable();
        if is_wide || classes.is_empty() {
            classes.extend(self.by_sort.get(&sort).into_iter().flatten().take(count));
        }
        let leaders = classes.iter().map(|&class| index.classes[class as usize].leader);
        let mut seen = FxHashSet::default();
        let terms = domain.bounds.iter().copied().chain(leaders);
        terms.filter(|&term| seen.insert(view.fingerprint(&[term]))).take(count).collect()
    }
}

/// The tuples of a product of lists, none empty. Those within the first `n` terms of each list
/// come before all others.
pub(super) struct Tuples<'a> {
    lists: &'a [Vec<Term>],
    /// The greatest index in the tuple, and the first list that has it.
    stage: usize,
    pivot: usize,
    /// `None` before the first tuple of a pivot.
    indices: Option<Vec<usize>>,
}

impl<'a> Tuples<'a> {
    pub(super) fn new(lists: &'a [Vec<Term>]) -> Tuples<'a> {
        Tuples { lists, stage: 0, pivot: 0, indices: None }
    }

    fn advance(&mut self) -> bool {
        let Tuples { lists, stage, pivot, .. } = *self;
        let Some(indices) = &mut self.indices else {
            let fits = stage < lists[pivot].len() && (stage > 0 || pivot == 0);
            let first = (0..lists.len()).map(|at| if at == pivot { stage } else { 0 });
            self.indices = fits.then(|| first.collect());
            return fits;
        };
        for at in (0..lists.len()).filter(|&at| at != pivot) {
            indices[at] += 1;
            if indices[at] < lists[at].len().min(stage + usize::from(at > pivot)) {
                return true;
            }
            indices[at] = 0;
        }
        self.indices = None;
        false
    }
}

impl Iterator for Tuples<'_> {
    type Item = Tuple;

    fn next(&mut self) -> Option<Tuple> {
        if self.lists.is_empty() {
            self.stage += 1;
            return (self.stage == 1).then(Tuple::new);
        }
        while !self.advance() {
            self.pivot = (self.pivot + 1) % self.lists.len();
            self.stage += usize::from(self.pivot == 0);
            if self.lists.iter().all(|list| list.len() <= self.stage) {
                return None;
            }
        }
        let indices = self.indices.iter().flatten();
        Some(self.lists.iter().zip(indices).map(|(list, &at)| list[at]).collect())
    }
}
