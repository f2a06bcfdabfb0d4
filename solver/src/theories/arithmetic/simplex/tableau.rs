//! Each leaf as a sparse combination of the nonbasic columns, in integers.
//!
//! There are as many nonbasic columns as leaves, and each holds a *seat*. Rows refer to seats, so a
//! pivot only hands a seat over. A nonbasic leaf's row is its own seat. Each entry of a row and its
//! mention in the seat's list of users point to each other, so either is removed in one step.

use super::users::{HOLE, User, Users};
use crate::number::Int;
use crate::theories::arithmetic::{Column, Form};

pub type Seat = u32;

const BASIC: Seat = Seat::MAX;
const ABSENT: u32 = u32::MAX;
/// Spare room is released after this many removed entries for each column, which hides the cost.
const REMOVALS_PER_RELEASE: usize = 32;

#[derive(Clone)]
pub struct Entry {
    pub seat: Seat,
    /// Its place among the seat's users, if the row is in the tableau.
    place: u32,
    pub factor: Int,
}

/// `denominator * column = sum of factor * seat`, in lowest terms with a positive denominator.
#[derive(Clone, Default)]
pub struct Row {
    pub denominator: Int,
    pub entries: Vec<Entry>,
}

impl Row {
    #[inline]
    fn reduce(&mut self) {
        if self.denominator.is_one() {
            return;
        }
        let common = self.denominator.divide_out(&mut self.entries, |entry| &mut entry.factor);
        if !common.is_one() {
            self.denominator = self.denominator.div_exact(&common);
        }
    }
}

/// Moves to a new block, since the hole that shrinking in place leaves is too small for another row.
fn shrink_if_sparse<T>(list: &mut Vec<T>) {
    if list.capacity() > 16 + 3 * list.len() {
        let mut smaller = Vec::with_capacity(list.len().next_power_of_two());
        smaller.append(list);
        *list = smaller;
    }
}

#[derive(Default)]
pub(super) struct Tableau {
    /// By column; empty for a form.
    rows: Vec<Row>,
    /// By column.
    seats: Vec<Seat>,
    holders: Vec<Column>,
    users: Vec<Users>,
    vacant: Vec<Seat>,
    /// By seat: its index in the row being derived or pivoted on, and else `ABSENT`.
    indices: Vec<u32>,
    /// By index in the pivot row: where the row being changed has that seat, or `ABSENT`.
    matches: Vec<u32>,
    cancelled: Vec<u32>,
    entry_count: usize,
    /// Entries removed since spare room was last released.
    removed: usize,
}

impl Tableau {
    pub(super) fn add_column(&mut self, column: Column, is_leaf: bool) {
        self.rows.push(Row { denominator: Int::ONE, entries: Vec::new() });
        self.seats.push(BASIC);
        if is_leaf {
            let seat = self.vacant.pop().unwrap_or_else(|| {
                self.holders.push(column);
                self.users.push(Users::default());
                self.indices.push(ABSENT);
                self.holders.len() as Seat - 1
            });
            self.holders[seat as usize] = column;
            self.seats[column.index()] = seat;
            self.link(column, seat, Int::ONE);
        }
    }

    #[inline]
    fn link(&mut self, leaf: Column, seat: Seat, factor: Int) {
        let entries = &mut self.rows[leaf.index()].entries;
        let place = self.users[seat as usize].insert(User { leaf, entry: entries.len() as u32 });
        entries.push(Entry { seat, place, factor });
        self.entry_count += 1;
    }

    #[inline]
    fn unlink(&mut self, leaf: Column, entry: u32) {
        let entries = &mut self.rows[leaf.index()].entries;
        let Entry { seat, place, .. } = entries.swap_remove(entry as usize);
        if let Some(moved) = entries.get(entry as usize) {
            self.users[moved.seat as usize].places[moved.place as usize].entry = entry;
        }
        self.users[seat as usize].remove(place);
        self.entry_count -= 1;
    }

    /// Puts a new entry in the place of one that was cancelled.
    #[inline]
    fn relink(&mut self, leaf: Column, entry: u32, seat: Seat, factor: Int) {
        let old = &mut self.rows[leaf.index()].entries[entry as usize];
        self.users[old.seat as usize].remove(old.place);
        *old =
            Entry { seat, place: self.users[seat as usize].insert(User { leaf, entry }), factor };
    }

    /// Closes the holes among the users of a seat, if they are the most.
    #[inline]
    fn compact(&mut self, seat: Seat) {
        let users = &mut self.users[seat as usize];
        if users.places.len() > 4 + 2 * users.count as usize {
            users.places.retain(|user| user.leaf != HOLE);
            for (place, user) in (0..).zip(&users.places) {
                self.rows[user.leaf.index()].entries[user.entry as usize].place = place;
            }
        }
    }

    #[inline]
    pub(super) fn is_basic(&self, column: Column) -> bool {
        self.seats[column.index()] == BASIC
    }

    #[inline]
    pub(super) fn seat(&self, column: Column) -> Seat {
        self.seats[column.index()]
    }

    #[inline]
    pub(super) fn holder(&self, seat: Seat) -> Column {
        self.holders[seat as usize]
    }

    #[inline]
    pub(super) fn user_count(&self, seat: Seat) -> usize {
        self.users[seat as usize].count as usize
    }

    #[inline]
    pub(super) fn entry_count(&self) -> usize {
        self.entry_count
    }

    /// Each leaf that moves with a seat, with the numerator and denominator of its rate.
    #[inline]
    pub(super) fn rates(&self, seat: Seat) -> impl Iterator<Item = (Column, &Int, &Int)> {
        self.users[seat as usize].iter().map(|User { leaf, entry }| {
            let row = &self.rows[leaf.index()];
            (leaf, &row.entries[entry as usize].factor, &row.denominator)
        })
    }

    #[inline]
    pub(super) fn row(&self, leaf: Column) -> &Row {
        &self.rows[leaf.index()]
    }

    /// Computes the row of a sum of leaves.
    pub(super) fn derive_row(&mut self, form: &Form, row: &mut Row) {
        row.entries.clear();
        row.denominator = Int::ONE;
        for (leaf, _) in form {
            let denominator = &self.rows[leaf.index()].denominator;
            if !denominator.is_one() && *denominator != row.denominator {
                row.denominator = row.denominator.lcm(denominator);
            }
        }
        for (leaf, weight) in form {
            let source = &self.rows[leaf.index()];
            let scale = row.denominator.div_exact(&source.denominator) * weight;
            for entry in &source.entries {
                let (index, factor) =
                    (&mut self.indices[entry.seat as usize], &scale * &entry.factor);
                if let Some(sum) = row.entries.get_mut(*index as usize) {
                    sum.factor += &factor;
                } else {
                    *index = row.entries.len() as u32;
                    row.entries.push(Entry { seat: entry.seat, place: ABSENT, factor });
                }
            }
        }
        row.entries.retain(|entry| {
            self.indices[entry.seat as usize] = ABSENT;
            !entry.factor.is_zero()
        });
        row.reduce();
    }

    /// Gives the seat of `row.entries[entry]` to `column`, whose row this is. The row is used up.
    pub(super) fn pivot(&mut self, column: Column, row: &mut Row, entry: usize) {
        // Solve for the old holder: `denominator * holder = own * column + the other entries`.
        let Entry { seat, factor, .. } = row.entries.swap_remove(entry);
        let mut own = std::mem::replace(&mut row.denominator, factor.abs());
        if factor.is_negative() {
            own = -own;
        } else {
            row.entries.iter_mut().for_each(|entry| entry.factor = -&entry.factor);
        }
        (0..)
            .zip(&row.entries)
            .for_each(|(index, entry)| self.indices[entry.seat as usize] = index);
        self.matches.resize(row.entries.len(), ABSENT);
        for place in 0..self.users[seat as usize].places.len() {
            let user = self.users[seat as usize].places[place];
            if user.leaf != HOLE {
                self.substitute(user, &own, row);
            }
        }
        for entry in &row.entries {
            self.indices[entry.seat as usize] = ABSENT;
            self.compact(entry.seat);
        }
        let old = std::mem::replace(&mut self.holders[seat as usize], column);
        self.seats[old.index()] = BASIC;
        self.seats[column.index()] = seat;
        if self.removed > REMOVALS_PER_RELEASE * self.rows.len() {
            self.release_spare_room();
        }
    }

    /// Rows are dense at different times, so the sum of their peaks is far above the tableau's peak.
    #[cold]
    fn release_spare_room(&mut self) {
        self.removed = 0;
        self.rows.iter_mut().for_each(|row| shrink_if_sparse(&mut row.entries));
        self.users.iter_mut().for_each(|users| shrink_if_sparse(&mut users.places));
    }

    /// Replaces one entry of a leaf's row by `own` in its place and the row `solved`.
    #[inline]
    fn substitute(&mut self, User { leaf, entry }: User, own: &Int, solved: &Row) {
        self.find_matches(leaf, solved);
        let row = &mut self.rows[leaf.index()];
        let mut weight = std::mem::take(&mut row.entries[entry as usize].factor);
        if !solved.denominator.is_one() {
            let common = weight.gcd(&solved.denominator);
            let scale = solved.denominator.div_exact(&common);
            weight = weight.div_exact(&common);
            if !scale.is_one() {
                row.denominator *= &scale;
                row.entries.iter_mut().for_each(|entry| entry.factor *= &scale);
            }
        }
        row.entries[entry as usize].factor = &weight * own;
        let entries = &mut row.entries;
        for (&found, source) in self.matches.iter().zip(&solved.entries) {
            if let Some(entry) = entries.get_mut(found as usize) {
                entry.factor += &(&weight * &source.factor);
                if entry.factor.is_zero() {
                    self.cancelled.push(found);
                }
            }
        }
        for (index, source) in solved.entries.iter().enumerate() {
            if std::mem::replace(&mut self.matches[index], ABSENT) == ABSENT {
                let product = &weight * &source.factor;
                match self.cancelled.pop() {
                    Some(entry) => self.relink(leaf, entry, source.seat, product),
                    None => self.link(leaf, source.seat, product),
                }
            }
        }
        // Removing the last first leaves the other indices as they are.
        self.cancelled.sort_unstable();
        self.removed += self.cancelled.len();
        while let Some(entry) = self.cancelled.pop() {
            self.unlink(leaf, entry);
        }
        self.rows[leaf.index()].reduce();
    }

    /// A long row is searched through the users of the few seats that matter.
    #[inline]
    fn find_matches(&mut self, leaf: Column, solved: &Row) {
        let entries = &self.rows[leaf.index()].entries;
        let users = solved.entries.iter().map(|entry| &self.users[entry.seat as usize]);
        if entries.len() > 8 * solved.entries.len()
            && entries.len() > users.clone().map(|users| users.places.len()).sum()
        {
            for (found, users) in self.matches.iter_mut().zip(users) {
                *found =
                    users.iter().find(|user| user.leaf == leaf).map_or(ABSENT, |user| user.entry);
            }
            return;
        }
        for (index, entry) in (0..).zip(entries) {
            if let Some(found) = self.matches.get_mut(self.indices[entry.seat as usize] as usize) {
                *found = index;
            }
        }
    }

    /// Forgets the columns from `count` on, after giving their seats to older leaves that need them.
    pub(super) fn truncate(&mut self, count: usize) {
        let doomed = (count..self.rows.len()).map(Column::from_index);
        for leaf in doomed.clone() {
            (0..self.row(leaf).entries.len() as u32)
                .rev()
                .for_each(|entry| self.unlink(leaf, entry));
        }
        for column in doomed {
            let seat = self.seat(column);
            match self.users.get(seat as usize).map(|users| users.iter().next()) {
                Some(Some(User { leaf, entry })) => {
                    self.pivot(leaf, &mut self.row(leaf).clone(), entry as usize)
                }
                Some(None) => self.vacant.push(seat),
                None => {}
            }
        }
        self.rows.truncate(count);
        self.seats.truncate(count);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const LEAVES: usize = 200;

    fn give_seat(tableau: &mut Tableau, to: Column, form: &Form, from: Column) {
        let (seat, mut row) = (tableau.seat(from), Row::default());
        tableau.derive_row(form, &mut row);
        let entry = row.entries.iter().position(|entry| entry.seat == seat).unwrap();
        tableau.pivot(to, &mut row, entry);
    }

    #[test]
    fn a_tableau_that_was_dense_gives_its_room_back() {
        let leaf = Column::from_index;
        let difference = |index| Column::from_index(LEAVES + index);
        let mut tableau = Tableau::default();
        (0..2 * LEAVES).for_each(|index| tableau.add_column(leaf(index), index < LEAVES));
        let room = |tableau: &Tableau| {
            tableau.rows.iter().map(|row| row.entries.capacity()).sum::<usize>()
                + tableau.users.iter().map(|users| users.places.capacity()).sum::<usize>()
        };
        // With the differences of neighbours in the seats, each leaf is a sum of all before it.
        for index in 1..LEAVES {
            let form = [(leaf(index - 1), Int::MINUS_ONE), (leaf(index), Int::ONE)];
            give_seat(&mut tableau, difference(index), &form, leaf(index));
        }
        let dense = room(&tableau);
        for index in 1..LEAVES {
            give_seat(&mut tableau, leaf(index), &[(leaf(index), Int::ONE)], difference(index));
        }
        assert!(room(&tableau) < dense * 3 / 4);
        for column in (0..LEAVES).map(leaf) {
            let rates: Vec<_> = tableau.rates(tableau.seat(column)).collect();
            assert!(rates == [(column, &Int::ONE, &Int::ONE)]);
        }
    }
}
