//! A map from small numbers that is emptied in constant time: an entry counts only while it bears
//! the current stamp.

pub struct Marks<T = ()> {
    entries: Vec<(u32, T)>,
    /// Never 0, which is the stamp of an entry that was never set.
    stamp: u32,
}

impl<T> Default for Marks<T> {
    fn default() -> Self {
        Marks { entries: Vec::new(), stamp: 1 }
    }
}

impl<T: Copy> Marks<T> {
    pub fn clear(&mut self) {
        match self.stamp.checked_add(1) {
            Some(stamp) => self.stamp = stamp,
            None => *self = Marks::default(),
        }
    }

    pub fn get(&self, key: impl Into<usize>) -> Option<T> {
        self.entries.get(key.into()).filter(|entry| entry.0 == self.stamp).map(|entry| entry.1)
    }

    pub fn has(&self, key: impl Into<usize>) -> bool {
        self.get(key).is_some()
    }

    pub fn set(&mut self, key: impl Into<usize>, value: T) {
        let key = key.into();
        if key >= self.entries.len() {
            self.entries.resize(key + 1, (0, value));
        }
        self.entries[key] = (self.stamp, value);
    }
}
