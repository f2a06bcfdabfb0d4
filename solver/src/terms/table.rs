//! A dense map from terms that grows as terms appear.

use super::Term;

#[derive(Clone, Debug)]
pub struct TermTable<T>(Vec<Option<T>>);

impl<T> Default for TermTable<T> {
    fn default() -> Self {
        TermTable(Vec::new())
    }
}

impl<T: Copy> TermTable<T> {
    #[inline]
    pub fn get(&self, term: Term) -> Option<T> {
        self.0.get(term.index()).copied().flatten()
    }

    #[inline]
    pub fn contains(&self, term: Term) -> bool {
        self.get(term).is_some()
    }

    #[inline]
    pub fn insert(&mut self, term: Term, value: T) {
        if term.index() >= self.0.len() {
            self.0.resize(term.index() + 1 + term.index() / 4, None);
        }
        self.0[term.index()] = Some(value);
    }

    pub fn remove(&mut self, term: Term) {
        if let Some(entry) = self.0.get_mut(term.index()) {
            *entry = None;
        }
    }
}
