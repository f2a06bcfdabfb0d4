//! What `batch` and `cross` share: finding problems, running a solver on one in a process of its
//! own, and doing so on several at once.

mod problem;
mod process;

pub use problem::{Problem, find, is_named_as_problem, printable};
pub use process::{Ended, Limits, Ran, stop_on_signals};

use std::io::{self, IsTerminal, Write};
use std::num::NonZero;
use std::process::ExitCode;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc;
use std::thread;
use sworn::unstable::exit::BAD_USAGE;

/// What a shell reports for a program that Ctrl-C ended.
const INTERRUPTED: u8 = 130;

/// Runs `work` on each index below `count`, on `threads` threads, and hands the results to `take`
/// as they come. The first error ends it, once the jobs that are running have ended.
pub fn in_parallel<T: Send>(
    threads: Option<NonZero<usize>>,
    count: usize,
    work: impl Fn(usize) -> io::Result<T> + Sync,
    mut take: impl FnMut(T) -> io::Result<()>,
) -> io::Result<()> {
    let threads = threads.or(thread::available_parallelism().ok()).map_or(1, NonZero::get);
    let (next, work) = (&AtomicUsize::new(0), &work);
    thread::scope(|scope| {
        let (sender, results) = mpsc::channel();
        for sender in vec![sender; threads.min(count)] {
            scope.spawn(move || {
                let indices = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
                indices.take_while(|&index| index < count).all(|i| sender.send(work(i)).is_ok())
            });
        }
        results.into_iter().try_for_each(|result| take(result?))
    })
}

/// A count of finished jobs, on standard error if that is a terminal.
pub struct Progress {
    done: usize,
    count: usize,
}

impl Progress {
    pub fn new(count: usize) -> Progress {
        let progress = Progress { done: 0, count };
        progress.show();
        progress
    }

    /// Counts a job. `print` writes what there is to say about it, clear of the count.
    pub fn advance(&mut self, print: impl FnOnce() -> io::Result<()>) -> io::Result<()> {
        self.done += 1;
        Progress::replace_line("");
        print()?;
        self.show();
        Ok(())
    }

    fn show(&self) {
        if self.done < self.count {
            Progress::replace_line(&format!("{} of {} done", self.done, self.count));
        }
    }

    fn replace_line(text: &str) {
        if io::stderr().is_terminal() {
            _ = write!(io::stderr(), "\r\x1b[K{text}");
        }
    }
}

/// Names the file in the error of an operation on it.
pub fn at<T>(path: &std::path::Path, result: io::Result<T>) -> io::Result<T> {
    result.map_err(|error| io::Error::other(format!("{}: {error}", printable(path))))
}

/// The exit of a tool that gives this code, or that could not do its job.
pub fn exit(result: io::Result<u8>) -> ExitCode {
    match result {
        Ok(code) => ExitCode::from(code),
        Err(error) if error.kind() == io::ErrorKind::Interrupted => {
            super::fail(INTERRUPTED, "interrupted")
        }
        Err(error) => super::fail(BAD_USAGE, error),
    }
}
