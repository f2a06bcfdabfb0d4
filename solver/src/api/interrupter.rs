//! The handle that ends a query. It wraps the session's, which only a solver may make.

use crate::session;

/// Ends a query from another thread. It comes from
/// [`Solver::interrupter`](crate::Solver::interrupter).
///
/// ```compile_fail
/// let attached_to_nothing = sworn::Interrupter::default();
/// ```
#[derive(Clone, Debug)]
pub struct Interrupter(pub(super) session::Interrupter);

impl Interrupter {
    /// Makes the running query, or the next one if none is running, end with
    /// [`Reason::Interrupted`](crate::Reason::Interrupted). A query that is about to end may still
    /// give its answer. This does not wait, and is safe to call from a signal handler.
    pub fn interrupt(&self) {
        self.0.interrupt();
    }
}
