//! A byte pipe between two threads. Dropping either end wakes the other, so nothing hangs when a
//! thread fails.

use std::io::{self, Read};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

#[derive(Default)]
struct State {
    bytes: Vec<u8>,
    closed: bool,
    /// A wake-up is a system call, so it is sent only to an end that waits.
    reader_waits: bool,
    writer_waits: bool,
}

#[derive(Default)]
struct Shared {
    state: Mutex<State>,
    changed: Condvar,
}

impl Shared {
    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn wait<'a>(&self, state: MutexGuard<'a, State>) -> MutexGuard<'a, State> {
        self.changed.wait(state).unwrap_or_else(PoisonError::into_inner)
    }

    fn close(&self) {
        self.lock().closed = true;
        self.changed.notify_all();
    }
}

pub struct Writer(Arc<Shared>);

pub struct Reader {
    shared: Arc<Shared>,
    taken: io::Cursor<Vec<u8>>,
}

pub fn pipe() -> (Writer, Reader) {
    let shared = Arc::<Shared>::default();
    (Writer(shared.clone()), Reader { shared, taken: io::Cursor::default() })
}

impl Writer {
    /// Sends `bytes` once at most `backlog` bytes wait. False if the reader is gone.
    pub fn send(&self, bytes: &[u8], backlog: usize) -> bool {
        let mut state = self.0.lock();
        while state.bytes.len() > backlog && !state.closed {
            state.writer_waits = true;
            state = self.0.wait(state);
        }
        if state.closed {
            return false;
        }
        state.bytes.extend_from_slice(bytes);
        let wake = std::mem::take(&mut state.reader_waits);
        drop(state);
        if wake {
            self.0.changed.notify_all();
        }
        true
    }
}

impl Read for Reader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.taken.position() == self.taken.get_ref().len() as u64 {
            self.taken.get_mut().clear();
            self.taken.set_position(0);
            let mut state = self.shared.lock();
            while state.bytes.is_empty() && !state.closed {
                state.reader_waits = true;
                state = self.shared.wait(state);
            }
            std::mem::swap(&mut state.bytes, self.taken.get_mut());
            if std::mem::take(&mut state.writer_waits) {
                self.shared.changed.notify_all();
            }
        }
        self.taken.read(buffer)
    }
}

impl Drop for Writer {
    fn drop(&mut self) {
        self.0.close();
    }
}

impl Drop for Reader {
    fn drop(&mut self) {
        self.shared.close();
    }
}
