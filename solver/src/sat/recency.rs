//! The variables in the order of their last bump, as a linked list (variable move to front; Biere
//! and Fröhlich). Every operation takes constant time, amortised.

use super::Var;

const END: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Link {
    older: u32,
    newer: u32,
}

#[derive(Clone)]
pub(super) struct Recency {
    links: Vec<Link>,
    /// By variable: grows towards the newest.
    stamps: Vec<u64>,
    clock: u64,
    newest: u32,
    /// No variable newer than this one can be decided.
    cursor: u32,
    cursor_stamp: u64,
}

impl Default for Recency {
    fn default() -> Recency {
        let (links, stamps) = Default::default();
        Recency { links, stamps, clock: 0, newest: END, cursor: END, cursor_stamp: 0 }
    }
}

impl Recency {
    pub(super) fn add(&mut self, var: Var) {
        self.links.push(Link { older: END, newer: END });
        self.stamps.push(0);
        self.append(var);
        self.rewind();
    }

    #[inline]
    pub(super) fn stamp(&self, var: Var) -> u64 {
        self.stamps[var.index()]
    }

    /// Makes a variable the newest. If it can be decided, `offer` must follow.
    #[inline]
    pub(super) fn bump(&mut self, var: Var) {
        self.unlink(var);
        self.append(var);
        if self.cursor == var.index() as u32 {
            self.cursor_stamp = self.clock;
        }
    }

    /// Notes that a variable can be decided again.
    #[inline]
    pub(super) fn offer(&mut self, var: Var) {
        if self.stamp(var) > self.cursor_stamp {
            (self.cursor, self.cursor_stamp) = (var.index() as u32, self.stamp(var));
        }
    }

    /// Offers every variable.
    pub(super) fn rewind(&mut self) {
        (self.cursor, self.cursor_stamp) = (self.newest, self.clock);
    }

    /// The newest variable that can be decided.
    #[inline]
    pub(super) fn next(&mut self, is_open: impl Fn(Var) -> bool) -> Option<Var> {
        while self.cursor != END {
            let var = Var::from_index(self.cursor as usize);
            if is_open(var) {
                self.cursor_stamp = self.stamp(var);
                return Some(var);
            }
            self.cursor = self.links[var.index()].older;
        }
        self.cursor_stamp = 0;
        None
    }

    /// Forgets the variables from `count` on.
    pub(super) fn truncate(&mut self, count: usize) {
        (count..self.links.len()).for_each(|index| self.unlink(Var::from_index(index)));
        self.links.truncate(count);
        self.stamps.truncate(count);
        self.rewind();
    }

    #[inline]
    fn unlink(&mut self, var: Var) {
        let Link { older, newer } = self.links[var.index()];
        if let Some(link) = self.links.get_mut(older as usize) {
            link.newer = newer;
        }
        match self.links.get_mut(newer as usize) {
            Some(link) => link.older = older,
            None => self.newest = older,
        }
    }

    #[inline]
    fn append(&mut self, var: Var) {
        self.links[var.index()] = Link { older: self.newest, newer: END };
        if let Some(link) = self.links.get_mut(self.newest as usize) {
            link.newer = var.index() as u32;
        }
        self.newest = var.index() as u32;
        self.clock += 1;
        self.stamps[var.index()] = self.clock;
    }
}
