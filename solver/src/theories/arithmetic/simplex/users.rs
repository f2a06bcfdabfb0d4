//! The columns of the sparse tableau: for each seat, the rows that use it.

use crate::theories::arithmetic::Column;

/// A row that uses a seat, and the index of that entry.
#[derive(Clone, Copy)]
pub(super) struct User {
    pub(super) leaf: Column,
    pub(super) entry: u32,
}

/// The users of a seat. One that leaves makes a hole for the next, so that no other row is touched.
#[derive(Default)]
pub(super) struct Users {
    /// A hole has no leaf, and its `entry` is the place of the next hole.
    pub(super) places: Vec<User>,
    first_hole: u32,
    pub(super) count: u32,
}

pub(super) const HOLE: Column = Column::NONE;

impl Users {
    #[inline]
    pub(super) fn iter(&self) -> impl Iterator<Item = User> {
        self.places.iter().copied().filter(|user| user.leaf != HOLE)
    }

    #[inline]
    pub(super) fn insert(&mut self, user: User) -> u32 {
        self.count += 1;
        if self.count as usize > self.places.len() {
            self.places.push(user);
            return self.count - 1;
        }
        let place = self.first_hole;
        self.first_hole = std::mem::replace(&mut self.places[place as usize], user).entry;
        place
    }

    #[inline]
    pub(super) fn remove(&mut self, place: u32) {
        self.count -= 1;
        self.places[place as usize] = User { leaf: HOLE, entry: self.first_hole };
        self.first_hole = place;
    }
}
