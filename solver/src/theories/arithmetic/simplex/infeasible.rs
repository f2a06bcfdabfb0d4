//! The basic columns that may be infeasible: a bit set that gives up its least member first, as
//! Bland's rule needs.

use crate::theories::arithmetic::Column;

#[derive(Default)]
pub(super) struct Suspects {
    words: Vec<u64>,
    /// One bit for each word that is not zero.
    summary: Vec<u64>,
}

impl Suspects {
    pub(super) fn grow(&mut self, columns: usize) {
        self.words.resize(columns.div_ceil(64), 0);
        self.summary.resize(self.words.len().div_ceil(64), 0);
    }

    #[inline]
    pub(super) fn insert(&mut self, column: Column) {
        let word = column.index() / 64;
        self.words[word] |= 1 << (column.index() % 64);
        self.summary[word / 64] |= 1 << (word % 64);
    }

    #[inline]
    pub(super) fn pop_least(&mut self) -> Option<Column> {
        let group = self.summary.iter().position(|&bits| bits != 0)?;
        let word = group * 64 + self.summary[group].trailing_zeros() as usize;
        let bit = self.words[word].trailing_zeros() as usize;
        self.words[word] &= self.words[word] - 1;
        if self.words[word] == 0 {
            self.summary[group] &= self.summary[group] - 1;
        }
        Some(Column::from_index(word * 64 + bit))
    }

    pub(super) fn clear(&mut self) {
        while self.pop_least().is_some() {}
    }
}
