//! Long work, during which other Python threads run and Ctrl-C is heard.

use crate::errors::contained;
use pyo3::prelude::*;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread;
use std::time::Duration;

const TICK: Duration = Duration::from_millis(20);

/// Runs `work` on a thread of its own, because Python runs signal handlers only on this one. At each
/// tick it runs those, and calls `watch`. If either raises an exception, it calls `stop`, waits for
/// the work, and passes the exception on.
pub fn interruptibly<T: Send>(
    py: Python,
    watch: Option<&Py<PyAny>>,
    work: impl FnOnce() -> PyResult<T> + Send,
    stop: impl FnOnce() + Send,
) -> PyResult<T> {
    let tick = |py: Python| {
        py.check_signals()?;
        watch.map_or(Ok(()), |watch| watch.call0(py).map(drop))
    };
    let wait = || {
        thread::scope(|scope| {
            let (sender, result) = channel();
            thread::Builder::new().spawn_scoped(scope, move || _ = sender.send(contained(work)))?;
            loop {
                match result.recv_timeout(TICK) {
                    Err(RecvTimeoutError::Timeout) => {}
                    done => return done.expect("the work sends its result"),
                }
                if let Some(Err(exception)) = Python::try_attach(tick) {
                    stop();
                    return Err(exception);
                }
            }
        })
    };
    py.detach(wait)
}
