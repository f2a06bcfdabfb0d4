//! The flag that ends a query early. Timers, the memory guard and other threads raise it, and
//! every long loop of the search polls it.

use std::sync::Arc;
use std::sync::atomic::{AtomicU8, AtomicU64, Ordering::Relaxed};

/// Why a query was ended early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stopped {
    Timeout = 1,
    Memory,
    Interrupted,
}

#[derive(Clone, Debug, Default)]
pub struct Stop(Arc<Shared>);

#[derive(Debug, Default)]
struct Shared {
    reason: AtomicU8,
    conflicts: AtomicU64,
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
        match self.0.reason.load(Relaxed) {
            0 => Ok(()),
            1 => Err(Stopped::Timeout),
            2 => Err(Stopped::Memory),
            _ => Err(Stopped::Interrupted),
        }
    }

    /// Publishes the search's count of conflicts, for a display of progress.
    pub fn report_conflicts(&self, conflicts: u64) {
        self.0.conflicts.store(conflicts, Relaxed);
    }

    pub fn conflicts(&self) -> u64 {
        self.0.conflicts.load(Relaxed)
    }
}
