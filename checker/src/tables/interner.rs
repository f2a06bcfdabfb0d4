//! Numbers each different pair of a head and a list of items, from 0 in order of arrival, so that
//! equal pairs have equal ids. Names, numbers, sorts, terms and array values are all kept this way.

use rustc_hash::FxBuildHasher;
use std::hash::{BuildHasher, Hash};

/// Callers keep the count of entries and of items below 2³².
pub struct Interner<H, T> {
    /// Each head, and where its items end. They start where those of the entry before end.
    entries: Vec<(H, u32)>,
    items: Vec<T>,
    /// A hash and an id, placed by linear probing. The length is a power of two.
    buckets: Vec<(u32, u32)>,
}

const EMPTY: (u32, u32) = (0, u32::MAX);

impl<H, T> Default for Interner<H, T> {
    fn default() -> Self {
        Interner { entries: Vec::new(), items: Vec::new(), buckets: vec![EMPTY; 64] }
    }
}

impl<H: Hash + Eq, T: Hash + Eq + Clone> Interner<H, T> {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn item_count(&self) -> usize {
        self.items.len()
    }

    pub fn head(&self, id: u32) -> &H {
        &self.entries[id as usize].0
    }

    pub fn items(&self, id: u32) -> &[T] {
        let start = id.checked_sub(1).map_or(0, |before| self.entries[before as usize].1);
        &self.items[start as usize..self.entries[id as usize].1 as usize]
    }

    pub fn find(&self, head: &H, items: &[T]) -> Option<u32> {
        let hash = hash(head, items);
        let run = self.probe(hash).map(|at| self.buckets[at]).take_while(|&found| found != EMPTY);
        let mut ids = run.filter(|found| found.0 == hash).map(|found| found.1);
        ids.find(|&id| self.head(id) == head && self.items(id) == items)
    }

    /// Adds a pair that `find` does not find.
    pub fn add(&mut self, head: H, items: &[T]) -> u32 {
        if 3 * self.entries.len() > 2 * self.buckets.len() {
            let doubled = vec![EMPTY; 2 * self.buckets.len()];
            let buckets = std::mem::replace(&mut self.buckets, doubled);
            buckets.into_iter().filter(|&old| old != EMPTY).for_each(|old| self.place(old));
        }
        let id = self.entries.len() as u32;
        self.place((hash(&head, items), id));
        self.items.extend_from_slice(items);
        self.entries.push((head, self.items.len() as u32));
        id
    }

    pub fn intern(&mut self, head: H, items: &[T]) -> u32 {
        self.find(&head, items).unwrap_or_else(|| self.add(head, items))
    }

    fn place(&mut self, bucket: (u32, u32)) {
        let free = self.probe(bucket.0).find(|&at| self.buckets[at] == EMPTY);
        self.buckets[free.expect("the probe has no end")] = bucket;
    }

    fn probe(&self, hash: u32) -> impl Iterator<Item = usize> {
        (hash as usize..).map(|at| at & (self.buckets.len() - 1))
    }
}

fn hash<H: Hash, T: Hash>(head: &H, items: &[T]) -> u32 {
    FxBuildHasher.hash_one((head, items)) as u32
}
