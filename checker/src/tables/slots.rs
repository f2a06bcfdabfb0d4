//! A table of slots that a certificate fills, empties and refills.

use crate::prelude::*;

/// How far a slot may run ahead of the fills, so that a small certificate means a small table.
const HEADROOM: usize = 1024;

pub struct Slots<T> {
    entries: Vec<Option<T>>,
    fills: usize,
}

impl<T> Default for Slots<T> {
    fn default() -> Self {
        Slots { entries: Vec::new(), fills: 0 }
    }
}

impl<T: Copy> Slots<T> {
    pub fn get(&self, slot: u32) -> Option<T> {
        *self.entries.get(slot as usize)?
    }

    pub fn get_mut(&mut self, slot: u32) -> Option<&mut T> {
        self.entries.get_mut(slot as usize)?.as_mut()
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.entries.iter_mut().flatten()
    }

    /// One more than the highest slot ever filled.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn fill(&mut self, slot: u32, value: T) -> Result<()> {
        let slot = slot as usize;
        require(slot < HEADROOM + self.fills, "the slot is too far beyond those filled so far")?;
        self.entries.resize(self.entries.len().max(slot + 1), None);
        self.entries[slot] = Some(value);
        self.fills += 1;
        Ok(())
    }

    pub fn take(&mut self, slot: u32) -> Option<T> {
        self.entries.get_mut(slot as usize)?.take()
    }
}
