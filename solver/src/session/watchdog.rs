//! Ends a query that runs out of time or memory or is interrupted, and shows its progress. The
//! thread that does so starts with the first query that needs it.

use crate::stop::{Stop, Stopped};
use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::thread::{self, Thread};
use std::time::{Duration, Instant};

const TICK: Duration = Duration::from_millis(5);

/// Progress is shown after this long, and refreshed four times as often.
const PATIENCE: Duration = Duration::from_secs(1);

#[derive(Clone, Copy, Debug, Default)]
pub struct Limits {
    /// The time for each query.
    pub timeout: Option<Duration>,
    /// The units of work for each query, as `:rlimit` counts them.
    pub budget: Option<u64>,
    /// When all queries must have ended.
    pub deadline: Option<Instant>,
    /// The resident memory of the whole process, in bytes.
    pub memory: Option<u64>,
    /// Show the progress of a long query on standard error.
    pub progress: bool,
}

/// Ends a query from another thread, or from a signal handler.
#[derive(Clone, Debug, Default)]
pub struct Interrupter {
    stop: Stop,
    flags: Arc<Flags>,
}

#[derive(Debug, Default)]
struct Flags {
    running: AtomicBool,
    requested: AtomicBool,
}

impl Interrupter {
    /// Makes the running query answer `unknown`, or the next one if none is running. Returns
    /// whether this call stopped a running query. It must touch only atomics.
    pub fn interrupt(&self) -> bool {
        let repeated = self.flags.requested.swap(true, SeqCst);
        self.stop.raise(Stopped::Interrupted);
        self.flags.running.load(SeqCst) && !repeated
    }
}

struct Watched {
    limits: Limits,
    started: Instant,
    /// When progress was last shown.
    shown: Option<Instant>,
}

type Current = Mutex<Option<Watched>>;

pub struct Watchdog {
    pub limits: Limits,
    interrupter: Interrupter,
    /// Whether an interruption ends the later queries too.
    lasting: bool,
    current: Arc<Current>,
    thread: Option<Thread>,
}

impl Watchdog {
    pub fn new(limits: Limits, interrupter: Interrupter, lasting: bool) -> Watchdog {
        Watchdog { limits, interrupter, lasting, current: Arc::default(), thread: None }
    }

    pub fn stop(&self) -> Stop {
        self.interrupter.stop.clone()
    }

    /// Runs one query under the limits.
    pub fn watch<T>(&mut self, query: impl FnOnce() -> T) -> T {
        let Interrupter { stop, flags } = self.interrupter.clone();
        stop.clear();
        stop.set_budget(self.limits.budget);
        flags.running.store(true, SeqCst);
        if flags.requested.load(SeqCst) {
            stop.raise(Stopped::Interrupted);
        }
        let Limits { timeout, deadline, memory, progress, .. } = self.limits;
        if timeout.is_some() || deadline.is_some() || memory.is_some() || progress {
            let watched = Watched { limits: self.limits, started: Instant::now(), shown: None };
            watched.enforce(&stop);
            *lock(&self.current) = Some(watched);
            let current = Arc::downgrade(&self.current);
            let stop = stop.clone();
            let spawn = || thread::spawn(move || patrol(&current, &stop)).thread().clone();
            self.thread.get_or_insert_with(spawn).unpark();
        }
        let result = query();
        if lock(&self.current).take().is_some_and(|watched| watched.shown.is_some()) {
            _ = write!(std::io::stderr(), "\r\x1b[K");
        }
        flags.running.store(false, SeqCst);
        stop.clear();
        if !self.lasting {
            flags.requested.store(false, SeqCst);
        }
        result
    }
}

impl Drop for Watchdog {
    fn drop(&mut self) {
        self.current = Arc::default();
        self.thread.iter().for_each(Thread::unpark);
    }
}

fn lock(current: &Current) -> MutexGuard<'_, Option<Watched>> {
    current.lock().unwrap_or_else(PoisonError::into_inner)
}

fn patrol(current: &Weak<Current>, stop: &Stop) {
    loop {
        thread::sleep(TICK);
        let Some(current) = current.upgrade() else { return };
        let running = lock(&current).as_mut().map(|watched| {
            watched.enforce(stop);
            watched.show_progress(stop);
        });
        drop(current);
        if running.is_none() {
            thread::park();
        }
    }
}

impl Watched {
    fn enforce(&self, stop: &Stop) {
        let Limits { timeout, deadline, memory, .. } = self.limits;
        if timeout.is_some_and(|timeout| self.started.elapsed() >= timeout)
            || deadline.is_some_and(|deadline| Instant::now() >= deadline)
        {
            stop.raise(Stopped::Timeout);
        } else if memory.is_some_and(|memory| resident_bytes() > memory) {
            stop.raise(Stopped::Memory);
        }
    }

    fn show_progress(&mut self, stop: &Stop) {
        let due = self.shown.map_or(self.started + PATIENCE, |shown| shown + PATIENCE / 4);
        if self.limits.progress && Instant::now() >= due {
            self.shown = Some(Instant::now());
            let (seconds, mebibytes) = (self.started.elapsed().as_secs(), resident_bytes() >> 20);
            let line =
                format!("solving: {seconds} s, {} conflicts, {mebibytes} MiB", stop.conflicts());
            _ = write!(std::io::stderr(), "\r{line}\x1b[K");
        }
    }
}

fn resident_bytes() -> u64 {
    memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem as u64)
}
