//! Numbers each different pair of a head and a list of items, from 0 in order of arrival, so that
//! equal pairs have equal ids. Names, numbers, sorts, terms and array values are all kept this way.

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use std::hash::{BuildHasher, Hash};

/// Callers keep the count of entries and of items below 2³².
pub struct Interner<H, T> {
    /// Each head, and where its items end. They start where those of the entry before end.
    entries: Vec<(H, u32)>,
    items: Vec<T>,
    /// The hash and the id of each entry.
    index: HashTable<(u32, u32)>,
}

impl<H, T> Default for Interner<H, T> {
    fn default() -> Self {
        Interner { entries: Vec::new(), items: Vec::new(), index: HashTable::new() }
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
        let is_equal = |id| self.head(id) == head && self.items(id) == items;
        Some(self.index.find(widen(hash), |&(own, id)| own == hash && is_equal(id))?.1)
    }

    /// Adds a pair that `find` does not find.
    pub fn add(&mut self, head: H, items: &[T]) -> u32 {
        let (hash, id) = (hash(&head, items), self.entries.len() as u32);
        self.index.insert_unique(widen(hash), (hash, id), |&(hash, _)| widen(hash));
        self.items.extend_from_slice(items);
        self.entries.push((head, self.items.len() as u32));
        id
    }

    /// Removes the last pair.
    pub fn pop(&mut self) {
        let id = self.len() as u32 - 1;
        let (hash, count) = (hash(self.head(id), self.items(id)), self.items(id).len());
        self.index.find_entry(widen(hash), |entry| entry.1 == id).expect("it is listed").remove();
        self.items.truncate(self.items.len() - count);
        self.entries.pop();
    }

    pub fn intern(&mut self, head: H, items: &[T]) -> u32 {
        self.find(&head, items).unwrap_or_else(|| self.add(head, items))
    }
}

/// The table looks at both ends of a 64-bit hash.
fn widen(hash: u32) -> u64 {
    u64::from(hash) * 0x1_0000_0001
}

fn hash<H: Hash, T: Hash>(head: &H, items: &[T]) -> u32 {
    FxBuildHasher.hash_one((head, items)) as u32
}
