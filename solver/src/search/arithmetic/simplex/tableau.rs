//! Each leaf as a sparse combination of the nonbasic columns, in integers.
//!
//! There are as many nonbasic columns as leaves, and each holds a *seat*. Rows refer to seats, so a
//! pivot hands a seat over and keeps the rows sorted. A nonbasic leaf's row is its own seat.

use crate::number::Int;
use crate::search::arithmetic::{Column, Form};

pub type Seat = u32;

const BASIC: Seat = Seat::MAX;

/// `denominator * column = sum of factor * seat`, in lowest terms with a positive denominator.
#[derive(Clone, Default)]
pub struct Row {
    pub denominator: Int,
    /// By ascending seat.
    pub entries: Vec<(Seat, Int)>,
}

impl Row {
    #[inline]
    fn find(&self, seat: Seat) -> Option<usize> {
        self.entries.binary_search_by_key(&seat, |&(seat, _)| seat).ok()
    }

    #[inline]
    fn reduce(&mut self) {
        let mut common = self.denominator.clone();
        for (_, factor) in &self.entries {
            if common.is_one() {
                return;
            }
            common = common.gcd(factor);
        }
        self.denominator = self.denominator.div_exact(&common);
        self.entries.iter_mut().for_each(|(_, factor)| *factor = factor.div_exact(&common));
    }
}

/// The rows that use a seat.
#[derive(Default)]
struct Users {
    /// It may also list rows twice, or rows that have since lost the seat.
    leaves: Vec<Column>,
    count: u32,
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
    /// The rows that use the seat last gathered, each with the index of that entry.
    gathered: Vec<(Column, usize)>,
    is_gathered: Vec<bool>,
    /// By seat: zero outside `derive_row`.
    sums: Vec<Int>,
    summed: Vec<Seat>,
    merged: Vec<(Seat, Int)>,
}

impl Tableau {
    pub(super) fn add_column(&mut self, column: Column, is_leaf: bool) {
        self.is_gathered.push(false);
        if !is_leaf {
            self.rows.push(Row::default());
            self.seats.push(BASIC);
            return;
        }
        let seat = self.vacant.pop().unwrap_or_else(|| {
            self.holders.push(column);
            self.users.push(Users::default());
            self.sums.push(Int::ZERO);
            self.holders.len() as Seat - 1
        });
        self.holders[seat as usize] = column;
        self.users[seat as usize] = Users { leaves: vec![column], count: 1 };
        self.rows.push(Row { denominator: Int::ONE, entries: vec![(seat, Int::ONE)] });
        self.seats.push(seat);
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
    pub(super) fn user_count(&self, seat: Seat) -> u32 {
        self.users[seat as usize].count
    }

    #[inline]
    pub(super) fn row(&self, leaf: Column) -> &Row {
        &self.rows[leaf.index()]
    }

    /// Computes the row of a sum of leaves.
    pub(super) fn derive_row(&mut self, form: &Form, row: &mut Row) {
        row.denominator = Int::ONE;
        for (leaf, _) in form {
            let denominator = &self.rows[leaf.index()].denominator;
            if !denominator.is_one() && *denominator != row.denominator {
                row.denominator = row.denominator.lcm(denominator);
            }
        }
        for (leaf, factor) in form {
            let source = &self.rows[leaf.index()];
            let scale = row.denominator.div_exact(&source.denominator) * factor;
            for (seat, factor) in &source.entries {
                let sum = &mut self.sums[*seat as usize];
                if sum.is_zero() {
                    self.summed.push(*seat);
                }
                *sum += &(&scale * factor);
            }
        }
        self.summed.sort();
        row.entries.clear();
        for seat in self.summed.drain(..) {
            let sum = std::mem::take(&mut self.sums[seat as usize]);
            if !sum.is_zero() {
                row.entries.push((seat, sum));
            }
        }
        row.reduce();
    }

    /// Finds the rows that use `seat`, for `gathered` and `pivot`.
    pub(super) fn gather(&mut self, seat: Seat) {
        self.gathered.clear();
        self.users[seat as usize].leaves.retain(|&leaf| {
            let entry = self.rows.get(leaf.index()).and_then(|row| row.find(seat));
            let Some(entry) = entry.filter(|_| !self.is_gathered[leaf.index()]) else {
                return false;
            };
            self.is_gathered[leaf.index()] = true;
            self.gathered.push((leaf, entry));
            true
        });
        self.gathered.iter().for_each(|(leaf, _)| self.is_gathered[leaf.index()] = false);
    }

    /// Each gathered leaf, with the numerator and denominator of its rate of change.
    #[inline]
    pub(super) fn gathered(&self) -> impl Iterator<Item = (Column, &Int, &Int)> {
        self.gathered.iter().map(|&(leaf, entry)| {
            let row = &self.rows[leaf.index()];
            (leaf, &row.entries[entry].1, &row.denominator)
        })
    }

    /// Gives the seat of `row.entries[entry]`, which must be the gathered one, to `column`, whose
    /// row this is. The row is used up.
    pub(super) fn pivot(&mut self, column: Column, row: &mut Row, entry: usize) {
        let seat = row.entries[entry].0;
        // Solve the row for the old holder.
        row.denominator = -std::mem::replace(&mut row.entries[entry].1, -&row.denominator);
        if row.denominator.is_negative() {
            row.denominator = -&row.denominator;
            row.entries.iter_mut().for_each(|(_, factor)| *factor = -&*factor);
        }
        for index in 0..self.gathered.len() {
            let (leaf, entry) = self.gathered[index];
            self.substitute(leaf, entry, row);
        }
        let old = std::mem::replace(&mut self.holders[seat as usize], column);
        self.seats[old.index()] = BASIC;
        self.seats[column.index()] = seat;
        for &(seat, _) in &row.entries {
            let users = &self.users[seat as usize];
            if users.leaves.len() > 4 * users.count as usize + 32 {
                self.gather(seat);
            }
        }
    }

    /// Replaces one entry of a leaf's row by the row `solved`.
    fn substitute(&mut self, leaf: Column, entry: usize, solved: &Row) {
        let row = &mut self.rows[leaf.index()];
        let mut weight = std::mem::take(&mut row.entries[entry].1);
        if !solved.denominator.is_one() {
            let common = weight.gcd(&solved.denominator);
            let scale = solved.denominator.div_exact(&common);
            weight = weight.div_exact(&common);
            if !scale.is_one() {
                row.denominator *= &scale;
                row.entries.iter_mut().for_each(|(_, factor)| *factor *= &scale);
            }
        }
        let merged = &mut self.merged;
        merged.reserve(row.entries.len() + solved.entries.len());
        let mut own = row.entries.drain(..).peekable();
        for (seat, factor) in &solved.entries {
            while let Some(entry) = own.next_if(|(other, _)| other < seat) {
                merged.push(entry);
            }
            let mut sum = &weight * factor;
            if let Some((_, old)) = own.next_if(|(other, _)| other == seat) {
                sum += &old;
                if sum.is_zero() {
                    self.users[*seat as usize].count -= 1;
                    continue;
                }
            } else {
                let users = &mut self.users[*seat as usize];
                users.count += 1;
                users.leaves.push(leaf);
            }
            merged.push((*seat, sum));
        }
        merged.extend(own);
        row.entries.append(merged);
        row.reduce();
    }

    /// Forgets the columns from `count` on, after giving their seats to older leaves that need them.
    pub(super) fn truncate(&mut self, count: usize) {
        for column in (count..self.rows.len()).map(Column::from_index) {
            if self.is_basic(column) {
                continue;
            }
            let seat = self.seat(column);
            self.gather(seat);
            match self.gathered.iter().find(|(leaf, _)| leaf.index() < count) {
                Some(&(leaf, entry)) => self.pivot(leaf, &mut self.row(leaf).clone(), entry),
                None => self.vacant.push(seat),
            }
        }
        for row in self.rows.drain(count..) {
            row.entries.iter().for_each(|&(seat, _)| self.users[seat as usize].count -= 1);
        }
        self.seats.truncate(count);
        self.is_gathered.truncate(count);
    }
}
