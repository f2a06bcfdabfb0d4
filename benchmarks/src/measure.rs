//! Runs one command and measures it with `wait4`. The command gets a process group of its own,
//! so that nothing that it starts outlives it and slows the next run.

use crate::Result;
use std::io::{BufRead, BufReader, Read, Seek, Write};
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicI32, Ordering::SeqCst};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{io, mem, thread};

/// The process group that is running, or 0.
static RUNNING: AtomicI32 = AtomicI32::new(0);

#[derive(Default)]
pub struct Measured {
    pub wall: f64,
    pub cpu: f64,
    pub peak_kib: u64,
    pub timed_out: bool,
    /// `None` if a signal ended it.
    pub code: Option<i32>,
    pub output: String,
}

fn kill_running() {
    let group = RUNNING.load(SeqCst);
    if group != 0 {
        // SAFETY: `kill` takes no pointer. The leader is not yet reaped, so the id is still its own.
        unsafe { libc::kill(-group, libc::SIGKILL) };
    }
}

/// A signal to this process does not reach the other group unless it is passed on.
pub fn pass_on_signals() {
    extern "C" fn handler(signal: libc::c_int) {
        kill_running();
        // SAFETY: `_exit` may be called in a signal handler.
        unsafe { libc::_exit(128 + signal) }
    }
    for signal in [libc::SIGINT, libc::SIGTERM] {
        // SAFETY: the handler only reads an atomic and calls async-signal-safe functions.
        unsafe { libc::signal(signal, handler as *const () as libc::sighandler_t) };
    }
}

pub fn measure(command: &mut Command, limit: Duration) -> Result<Measured> {
    let mut file = tempfile::tempfile()?;
    command.stdin(Stdio::null()).stdout(file.try_clone()?);
    let (measured, ()) = supervise(command, limit, drop)?;
    let mut output = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut output)?;
    Ok(Measured { output: String::from_utf8_lossy(&output).into_owned(), ..measured })
}

/// Lets `talk` write to the command and read from it, and then closes both pipes.
pub fn converse<T>(
    command: &mut Command,
    limit: Duration,
    talk: impl FnOnce(&mut dyn Write, &mut dyn BufRead) -> T,
) -> Result<(Measured, T)> {
    supervise(command.stdin(Stdio::piped()).stdout(Stdio::piped()), limit, |child| {
        let mut replies = BufReader::new(child.stdout.expect("it is piped"));
        talk(&mut child.stdin.expect("it is piped"), &mut replies)
    })
}

fn supervise<T>(
    command: &mut Command,
    limit: Duration,
    meanwhile: impl FnOnce(Child) -> T,
) -> Result<(Measured, T)> {
    command.stderr(Stdio::null()).process_group(0);
    let (ended, ending) = mpsc::channel::<()>();
    let timer = thread::spawn(move || {
        if ending.recv_timeout(limit) == Err(RecvTimeoutError::Timeout) {
            kill_running();
        }
    });
    let started = Instant::now();
    let child = command.spawn().map_err(|error| format!("cannot run {command:?}: {error}"))?;
    let id = child.id();
    RUNNING.store(id as i32, SeqCst);
    let outcome = meanwhile(child);
    // SAFETY: these structures are plain data, for which zeros are valid.
    let (mut info, mut usage, mut status) = unsafe { (mem::zeroed(), mem::zeroed(), 0) };
    // SAFETY: the pointer is to a live local. `WNOWAIT` leaves the process to be reaped below.
    unsafe { libc::waitid(libc::P_PID, id, &mut info, libc::WEXITED | libc::WNOWAIT) };
    let wall = started.elapsed();
    drop(ended);
    timer.join().expect("the timer does not panic");
    kill_running();
    RUNNING.store(0, SeqCst);
    // SAFETY: the pointers are to live locals.
    if unsafe { libc::wait4(id as i32, &mut status, 0, &mut usage) } < 0 {
        return Err(io::Error::last_os_error().into());
    }
    let code = libc::WIFEXITED(status).then(|| libc::WEXITSTATUS(status));
    let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 * 1e-6;
    let measured = Measured {
        wall: wall.as_secs_f64(),
        cpu: seconds(usage.ru_utime) + seconds(usage.ru_stime),
        peak_kib: usage.ru_maxrss as u64 / if cfg!(target_os = "macos") { 1024 } else { 1 },
        timed_out: wall > limit || (code.is_none() && wall > limit.mul_f64(0.99)),
        code,
        output: String::new(),
    };
    Ok((measured, outcome))
}
