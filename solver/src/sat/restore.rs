//! The clauses of eliminated variables, kept to extend a model and to undo an elimination.
//!
//! Only variables of the innermost scope are ever eliminated: opening a scope restores them all.
//! So does any new mention of one, in a clause, a subscription, an implication or an assumption.

use super::arena::ClauseRef;
use super::{Lit, Sat, Theories, Var};
use crate::env::Env;
use crate::proof::Step;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Free,
    /// It was assumed or restored, and likely will be again.
    Frozen,
    /// Holds an index into `entries`.
    Eliminated(u32),
}

/// A variable and the clauses that held it. They hold no variable that was eliminated earlier.
struct Entry {
    var: Var,
    lits: Vec<Lit>,
    /// Each clause's length and step.
    clauses: Vec<(u32, Step)>,
}

impl Entry {
    fn clauses(&self) -> impl Iterator<Item = (&[Lit], Step)> {
        self.clauses.iter().scan(&self.lits[..], |rest, &(length, step)| {
            Some((rest.split_off(..length as usize)?, step))
        })
    }
}

#[derive(Default)]
pub(super) struct Eliminated {
    statuses: Vec<Status>,
    /// In the order of elimination, with a gap for each variable that was restored.
    entries: Vec<Option<Entry>>,
    count: usize,
    /// Where the values of eliminated variables begin on the trail, if any are there.
    extension: Option<usize>,
}

impl Eliminated {
    pub(super) fn resize(&mut self, count: usize) {
        self.statuses.resize(count, Status::Free);
    }

    #[inline]
    pub(super) fn holds(&self, var: Var) -> bool {
        self.count > 0 && matches!(self.statuses[var.index()], Status::Eliminated(_))
    }

    pub(super) fn is_free(&self, var: Var) -> bool {
        self.statuses[var.index()] == Status::Free
    }

    /// A lower bound on the eliminated variables that have no value.
    #[inline]
    pub(super) fn surely_unassigned(&self) -> usize {
        if self.is_extended() { 0 } else { self.count }
    }

    #[inline]
    pub(super) fn is_extended(&self) -> bool {
        self.extension.is_some()
    }

    #[inline]
    pub(super) fn note_backtrack(&mut self, trail_length: usize) {
        self.extension = self.extension.filter(|&start| start < trail_length);
    }

    /// Forgets every elimination, when the scope of the variables closes.
    pub(super) fn discard(&mut self, env: &mut Env) {
        for entry in self.entries.drain(..).flatten() {
            entry.clauses().for_each(|(_, step)| env.log.release(step));
        }
        self.count = 0;
    }
}

impl Sat {
    /// Takes a variable and all its clauses out of the search.
    pub(super) fn set_aside(&mut self, var: Var, clauses: impl Iterator<Item = ClauseRef> + Clone) {
        let lits =
            Vec::with_capacity(clauses.clone().map(|clause| self.arena.lits(clause).len()).sum());
        let mut entry = Entry { var, lits, clauses: Vec::with_capacity(clauses.size_hint().0) };
        for clause in clauses {
            let lits = self.arena.lits(clause);
            entry.lits.extend_from_slice(lits);
            entry.clauses.push((lits.len() as u32, self.arena.step(clause)));
            self.arena.set(clause, super::arena::Flag::Garbage, true);
        }
        let eliminated = &mut self.eliminated;
        eliminated.statuses[var.index()] = Status::Eliminated(eliminated.entries.len() as u32);
        eliminated.entries.push(Some(entry));
        eliminated.count += 1;
        self.counts.eliminated += 1;
    }

    /// Keeps a variable in the search from now on.
    pub(super) fn freeze(&mut self, var: Var) {
        self.mention(var);
        self.eliminated.statuses[var.index()] = Status::Frozen;
    }

    /// Brings a variable back if it was eliminated. Its clauses wait in the queue.
    #[inline]
    pub(super) fn mention(&mut self, var: Var) {
        if self.eliminated.holds(var) {
            self.restore(vec![var]);
        }
    }

    pub(super) fn restore_all(&mut self) {
        self.restore(self.eliminated.entries.iter().flatten().map(|entry| entry.var).collect());
        self.eliminated.entries.clear();
    }

    #[cold]
    fn restore(&mut self, mut pending: Vec<Var>) {
        while let Some(var) = pending.pop() {
            let Status::Eliminated(index) = self.eliminated.statuses[var.index()] else { continue };
            let entry = self.eliminated.entries[index as usize].take().expect("it is eliminated");
            self.eliminated.statuses[var.index()] = Status::Frozen;
            self.eliminated.count -= 1;
            self.counts.restored += 1;
            self.order.offer(var);
            pending.extend(entry.lits.iter().map(|lit| lit.var()));
            entry.clauses().for_each(|(lits, step)| self.queue.push(lits, step, false));
        }
    }

    /// Decides the eliminated variables, the latest first, once all others have values. One value
    /// always fits, because the resolvents are true.
    pub(super) fn extend_model(&mut self, theories: &mut Theories) {
        self.eliminated.extension.get_or_insert(self.trail.len());
        let entries = std::mem::take(&mut self.eliminated.entries);
        for entry in entries.iter().rev().flatten() {
            let lit = entry.var.lit(true);
            if self.is_unassigned(lit) {
                let needed = entry.clauses().any(|(lits, _)| {
                    lits.iter().all(|&other| other == lit || self.is_false(other))
                });
                self.open_level(theories);
                self.assign(lit ^ !needed, super::Reason::NONE);
            }
        }
        self.eliminated.entries = entries;
    }
}
