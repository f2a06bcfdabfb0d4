//! Unit propagation with two watched literals, and its hand-over to the theories.
//!
//! A clause watches its first two literals. If one of them is false and has been visited, then the
//! other, or the watch's blocker, is true.

use super::arena::ClauseRef;
use super::{Halt, Lit, Reason, Sat, Theories};
use crate::env::Env;
use crate::stop::Stopped;

#[derive(Clone, Copy)]
pub(super) struct Watch {
    /// Another literal of the clause: while it is true, the clause need not be opened.
    pub(super) blocker: Lit,
    /// The clause, with `BINARY` set if the blocker is its only other literal.
    tagged: u32,
}

const BINARY: u32 = 1 << 31;

impl Watch {
    #[inline]
    pub(super) fn clause(self) -> ClauseRef {
        ClauseRef(self.tagged & !BINARY)
    }

    pub(super) fn relocate(&mut self, clause: ClauseRef) {
        self.tagged = clause.0 | self.tagged & BINARY;
    }

    #[inline]
    pub(super) fn is_binary(self) -> bool {
        self.tagged & BINARY != 0
    }
}

#[derive(Clone, Copy)]
pub(super) enum Conflict {
    Clause(ClauseRef),
    /// The clause is in `Sat::conflict`.
    Theory,
}

impl Sat {
    #[inline]
    pub(super) fn watch(&mut self, clause: ClauseRef) {
        let lits = self.arena.lits(clause);
        let tagged = clause.0 | if lits.len() == 2 { BINARY } else { 0 };
        self.watches[lits[0].index()].push(Watch { blocker: lits[1], tagged });
        self.watches[lits[1].index()].push(Watch { blocker: lits[0], tagged });
    }

    /// Propagates clauses and theories, and takes in queued lemmas, until all are at rest.
    pub(super) fn propagate(
        &mut self,
        theories: &mut Theories,
        env: &mut Env,
    ) -> Result<Option<Conflict>, Stopped> {
        loop {
            if let Some(clause) = self.take_queued(theories, env) {
                return Ok(Some(Conflict::Clause(clause)));
            }
            if self.is_refuted() {
                return Ok(None);
            }
            if let Some(clause) = self.propagate_clauses(None) {
                return Ok(Some(Conflict::Clause(clause)));
            }
            match self.propagate_theories(theories, env) {
                Err(Halt::Conflict) => return Ok(Some(Conflict::Theory)),
                Err(Halt::Stopped(reason)) => return Err(reason),
                Ok(()) if self.is_at_rest() => return Ok(None),
                Ok(()) => {}
            }
        }
    }

    pub fn is_at_rest(&self) -> bool {
        self.propagated == self.trail.len() && self.queue.is_empty() && self.late.is_empty()
    }

    /// Returns as soon as there is something new for the clauses, which are the cheapest.
    fn propagate_theories(&mut self, theories: &mut Theories, env: &mut Env) -> Result<(), Halt> {
        if theories.is_empty() {
            self.told_theories = self.trail.len();
            return Ok(());
        }
        while let Some((lit, channel)) = self.late.pop() {
            theories[usize::from(channel.0)].assign(lit, self)?;
        }
        while self.told_theories < self.propagated {
            let lit = self.trail[self.told_theories];
            self.told_theories += 1;
            let mut channels = self.subscribers[lit.index()];
            while channels != 0 {
                theories[channels.trailing_zeros() as usize].assign(lit, self)?;
                channels &= channels - 1;
            }
        }
        for theory in theories {
            if !self.is_at_rest() {
                break;
            }
            theory.propagate(self, env)?;
        }
        Ok(())
    }

    /// Propagates the clauses alone, and gives one that is false, if any. `ignored` takes no part.
    pub(super) fn propagate_clauses(&mut self, ignored: Option<ClauseRef>) -> Option<ClauseRef> {
        let start = self.propagated;
        let mut conflict = None;
        while conflict.is_none() && self.propagated < self.trail.len() {
            let falsified = !self.trail[self.propagated];
            self.propagated += 1;
            conflict = self.visit_watches(falsified, ignored);
        }
        self.counts.propagations += (self.propagated - start) as u64;
        conflict
    }

    #[inline]
    fn visit_watches(&mut self, falsified: Lit, ignored: Option<ClauseRef>) -> Option<ClauseRef> {
        let values = self.values.as_mut_ptr();
        // SAFETY: every literal in a clause or a watch has a value, and `values` does not grow here.
        let value = |lit: Lit| unsafe { *values.add(lit.index()) };
        let mut watches = std::mem::take(&mut self.watches[falsified.index()]);
        let (mut read, mut kept) = (0, 0);
        let mut conflict = None;
        while read < watches.len() {
            let watch = watches[read];
            read += 1;
            // SAFETY: `kept < read`.
            let slot = unsafe { watches.get_unchecked_mut(kept) };
            *slot = watch;
            kept += 1;
            let mut implied = watch.blocker;
            if value(implied) > 0 {
                continue;
            }
            if !watch.is_binary() {
                // SAFETY: a watch names a clause of the arena.
                let (mut cursor, lits) = unsafe { self.arena.open(watch.clause()) };
                // SAFETY: a clause that is not binary has three literals or more.
                unsafe {
                    std::hint::assert_unchecked(lits.len() > 2 && cursor.get() <= lits.len())
                };
                implied = Lit(lits[0].0 ^ lits[1].0 ^ falsified.0);
                slot.blocker = implied;
                if value(implied) > 0 {
                    continue;
                }
                let middle = cursor.get();
                let mut index = middle;
                while index < lits.len() && value(lits[index]) < 0 {
                    index += 1;
                }
                let mut end = lits.len();
                if index == end {
                    (index, end) = (2, middle);
                    while index < end && value(lits[index]) < 0 {
                        index += 1;
                    }
                }
                if index < end {
                    cursor.set(index);
                    let replacement = lits[index];
                    if value(replacement) > 0 {
                        slot.blocker = replacement;
                    } else {
                        (lits[0], lits[1], lits[index]) = (implied, replacement, falsified);
                        self.watches[replacement.index()].push(*slot);
                        kept -= 1;
                    }
                    continue;
                }
                if ignored == Some(watch.clause()) {
                    continue;
                }
            }
            if value(implied) < 0 {
                conflict = Some(watch.clause());
                break;
            }
            self.assign(implied, Reason::clause(watch.clause()));
            prefetch(self.watches[(!implied).index()].as_ptr());
        }
        if read < watches.len() {
            watches.copy_within(read.., kept);
        }
        watches.truncate(watches.len() - (read - kept));
        // What is replaced is the empty vector that `take` left.
        std::mem::forget(std::mem::replace(&mut self.watches[falsified.index()], watches));
        conflict
    }
}

/// Starts loading a watch list that will be visited soon.
#[inline]
fn prefetch(_watches: *const Watch) {
    // SAFETY: a prefetch is a hint, and is harmless at any address.
    #[cfg(target_arch = "x86_64")]
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(_watches.cast());
    }
}
