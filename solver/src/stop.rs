//! The flag that ends a query early. Timers, the memory guard and other threads raise it, and
//! every long loop of the search polls it. The polls are also the clock of a budget that does not
//! depend on the machine.

use std::sync::Arc;
use std::sync::atomic::{AtomicU8, AtomicU64, Ordering::Relaxed};

/// Why a query was ended early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stopped {
    Timeout = 1,
    Memory,
    Interrupted,
    /// It has spent its budget of work.
    Resources,
}

/// What a poll costs. It puts the units on about the scale of z3's `rlimit`.
const UNITS_PER_POLL: u64 = 5;

#[derive(Clone, Debug, Default)]
pub struct Stop(Arc<Shared>);

#[derive(Debug, Default)]
struct Shared {
    reason: AtomicU8,
    conflicts: AtomicU64,
    spent: AtomicU64,
    /// The value of `spent` at which polls fail, or 0 if there is none.
    budget_end: AtomicU64,
}

impl Stop {
    pub fn raise(&self, reason: Stopped) {
        self.0.reason.store(reason as u8, Relaxed);
    }

    pub fn clear(&self) {
        self.0.reason.store(0, Relaxed);
    }

    #[inline]
    pub fn poll(&self) -> Result<(), Stopped> {
        self.spend(UNITS_PER_POLL);
        let spent = self.spent();
        match self.0.reason.load(Relaxed) {
            0 if (1..spent).contains(&self.0.budget_end.load(Relaxed)) => Err(Stopped::Resources),
            0 => Ok(()),
            1 => Err(Stopped::Timeout),
            2 => Err(Stopped::Memory),
            3 => Err(Stopped::Interrupted),
            _ => Err(Stopped::Resources),
        }
    }

    /// Counts work that the polls do not.
    #[inline]
    pub fn spend(&self, units: u64) {
        // One search counts here, so a plain store serves, and costs less than an atomic addition.
        self.0.spent.store(self.spent() + units, Relaxed);
    }

    /// The units of work of all queries so far.
    #[inline]
    pub fn spent(&self) -> u64 {
        self.0.spent.load(Relaxed)
    }

    /// Allows this much more work, or any amount.
    pub fn set_budget(&self, units: Option<u64>) {
        let end = units.map_or(0, |units| self.spent().saturating_add(units));
        self.0.budget_end.store(end, Relaxed);
    }

    /// Publishes the search's count of conflicts, for a display of progress.
    pub fn report_conflicts(&self, conflicts: u64) {
        self.0.conflicts.store(conflicts, Relaxed);
    }

    pub fn conflicts(&self) -> u64 {
        self.0.conflicts.load(Relaxed)
    }
}
