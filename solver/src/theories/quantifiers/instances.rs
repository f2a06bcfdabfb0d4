//! The instances that a query has made, found by their terms modulo the present equalities.

use super::index::{View, mix};
use super::relevancy::Relevancy;
use crate::terms::{Prop, Term};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
struct Family {
    /// Each with the start of its tuple.
    bodies: Vec<(Prop, u32)>,
    /// The round in which it was last put in the table, and how many were relevant then.
    round: u32,
    relevant: u32,
}

/// An instance that says the same as some tuple would.
#[derive(Clone, Copy)]
pub(super) struct Twin {
    pub(super) body: Prop,
    /// It has the very terms, so it will under any assignment.
    pub(super) is_exact: bool,
}

#[derive(Default)]
pub(super) struct Instances {
    /// By the number of the quantifier.
    families: Vec<Family>,
    tuples: Vec<Term>,
    count: u64,
    /// By the fingerprint of the quantifier and the tuple, for the families of this round.
    table: FxHashMap<u64, (Prop, u32)>,
    round: u32,
    supports: FxHashSet<u64>,
}

impl Instances {
    pub(super) fn count(&self) -> u64 {
        self.count
    }

    /// Each quantifier that has instances, and their number.
    pub(super) fn counts(&self) -> impl Iterator<Item = (usize, u64)> {
        let counts = self.families.iter().map(|family| family.bodies.len() as u64);
        counts.enumerate().filter(|&(_, count)| count > 0)
    }

    /// What `prepare` gave.
    pub(super) fn relevant(&self, quantifier: usize) -> u32 {
        self.families[quantifier].relevant
    }

    pub(super) fn insert(&mut self, quantifier: usize, tuple: &[Term], body: Prop) {
        self.families[quantifier].bodies.push((body, self.tuples.len() as u32));
        self.tuples.extend_from_slice(tuple);
        self.count += 1;
    }

    /// Readies `find` for a quantifier's tuples of `width` terms, and gives the number of its
    /// instances that are relevant.
    pub(super) fn prepare(
        &mut self,
        quantifier: usize,
        width: usize,
        view: View,
        relevancy: &Relevancy,
    ) -> u32 {
        if std::mem::replace(&mut self.round, view.index.round) != self.round {
            self.table.clear();
        }
        if quantifier >= self.families.len() {
            self.families.resize_with(quantifier + 1, Family::default);
        }
        let family = &mut self.families[quantifier];
        if std::mem::replace(&mut family.round, self.round) != self.round {
            family.relevant = 0;
            for &(body, start) in &family.bodies {
                let key = key(quantifier, &self.tuples[start as usize..][..width], view);
                let entry = self.table.entry(key).or_insert((body, start));
                if relevancy.contains(body.term()) {
                    *entry = (body, start);
                    family.relevant += 1;
                }
            }
        }
        family.relevant
    }

    #[inline]
    pub(super) fn find(&self, key: u64, tuple: &[Term]) -> Option<Twin> {
        let &(body, start) = self.table.get(&key)?;
        Some(Twin { body, is_exact: self.tuples[start as usize..].starts_with(tuple) })
    }

    /// Makes an instance relevant whenever `triggers` are, and says whether that is news.
    pub(super) fn support(
        &mut self,
        body: Prop,
        step: u32,
        triggers: &[Term],
        relevancy: &mut Relevancy,
    ) -> bool {
        let words = triggers.iter().copied().chain([body.term()]).map(|term| term.index() as u32);
        let is_new = self.supports.insert(words.fold(u64::from(step) << 32, mix));
        if is_new {
            relevancy.support(body, step, triggers);
        }
        is_new
    }
}

#[inline]
pub(super) fn key(quantifier: usize, tuple: &[Term], view: View) -> u64 {
    mix(view.fingerprint(tuple), quantifier as u32)
}
