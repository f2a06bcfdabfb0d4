//! Runs one solver in a process group of its own, and kills the group when it passes a limit, so
//! that a crash, a loop or a leak costs one result.

use super::{at, printable};
use crate::cli::arguments::seconds;
use crate::cli::sexp;
use crate::cli::solve::EVIDENCE;
use std::fs::{self, File};
use std::io::{self, Read, Seek};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};
use std::{env, thread};
use sworn::unstable::exit;

/// Sworn stops by itself at the limit, and then needs a moment to end its certificate.
const GRACE: Duration = Duration::from_secs(2);
const LONGEST_PAUSE: Duration = Duration::from_millis(10);
const MOST_OUTPUT_BYTES: u64 = 1 << 28;

static SIGNALLED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// From now on Ctrl-C or a request to terminate kills the running solvers, and `run` fails.
pub fn stop_on_signals() -> io::Result<()> {
    use signal_hook::consts::{SIGINT, SIGTERM};
    [SIGINT, SIGTERM]
        .into_iter()
        .try_for_each(|signal| signal_hook::flag::register(signal, SIGNALLED.clone()).map(drop))
}

#[derive(Clone, Copy, Debug, clap::Args)]
#[group(skip)]
pub struct Limits {
    /// The time for each run on a file (0 is no limit)
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "60")]
    timeout: Duration,
    /// The resident memory for each run on a file (0 is no limit)
    #[arg(long, value_name = "MIB", default_value_t = 4096)]
    memory: u64,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ended {
    Exit(u8),
    /// By a signal that it was not sent from here, or with a status that is no exit code.
    Crash(String),
    OutOfTime,
    OutOfMemory,
}

pub struct Ran {
    pub ended: Ended,
    /// It lasted to the time limit, whether or not it had to be killed.
    pub is_late: bool,
    pub seconds: f64,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    /// Whether `sworn` ran through its problem and refused nothing, whatever the answers.
    pub fn is_clean(&self) -> bool {
        matches!(self.ended, Ended::Exit(exit::RAN | exit::SATISFIABLE | exit::UNSATISFIABLE))
            && self.warning().is_none()
    }

    /// A DIMACS file that does not fit its header gets an answer, after this line.
    pub fn warning(&self) -> Option<&str> {
        self.stdout.lines().next()?.strip_prefix("c warning: ")
    }

    /// The cause that the solver gave for failing, on one line.
    pub fn complaint(&self) -> String {
        let errors = sexp::items(&self.stdout).filter(|item| sexp::head(item) == "error");
        let mut messages = errors.filter_map(|error| sexp::elements(error).nth(1));
        // A rejection ends the run, whereas a refusal leads to more.
        let message = if self.ended == Ended::Exit(exit::REJECTED) {
            messages.last()
        } else {
            messages.next()
        };
        let message = message.map(|text| text.trim_matches('"').replace("\"\"", "\""));
        let stderr = self.stderr.trim_start_matches("sworn: ").trim_start_matches("error: ");
        let stderr = self.warning().filter(|_| stderr.is_empty()).unwrap_or(stderr);
        let words: Vec<_> = message.as_deref().unwrap_or(stderr).split_whitespace().collect();
        printable(words.join(" ").chars().take(1000).collect::<String>())
    }
}

impl Limits {
    /// The flags that repeat these limits.
    pub fn flags(&self) -> String {
        format!("--timeout {} --memory {}", self.timeout.as_secs_f64(), self.memory)
    }

    /// Solves and checks with this program.
    pub fn solve(&self, problem: &Path, certificate: Option<&Path>) -> io::Result<Ran> {
        let mut command = Command::new(env::current_exe()?);
        command.arg(format!("--total-timeout={}", self.timeout.as_secs_f64()));
        // A batch over a folder of evidence must not add to it.
        command.env_remove(EVIDENCE);
        if !cfg!(target_os = "linux") {
            command.arg(format!("--memory={}", self.memory));
        }
        if let Some(certificate) = certificate {
            command.arg("--proof").arg(std::path::absolute(certificate)?);
        }
        // An absolute path is never taken for a flag or a subcommand.
        self.supervise(command.arg(std::path::absolute(problem)?), GRACE)
    }

    pub fn run(&self, command: &mut Command) -> io::Result<Ran> {
        self.supervise(command, Duration::ZERO)
    }

    fn supervise(&self, command: &mut Command, grace: Duration) -> io::Result<Ran> {
        let (stdout, stderr) = (tempfile::tempfile()?, tempfile::tempfile()?);
        command.stdin(Stdio::null()).stdout(stdout.try_clone()?).stderr(stderr.try_clone()?);
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(command, 0);
        let (started, spawned) = (Instant::now(), command.spawn());
        let mut child = Running(at(command.get_program().as_ref(), spawned)?);
        let is_past = |limit| !self.timeout.is_zero() && started.elapsed() >= limit;
        let ended = loop {
            let printed = stdout.metadata()?.len() + stderr.metadata()?.len();
            if SIGNALLED.load(Relaxed) {
                return Err(io::ErrorKind::Interrupted.into());
            } else if let Some(status) = child.0.try_wait()? {
                let code = status.code().and_then(|code| code.try_into().ok());
                break code.map_or(Ended::Crash(status.to_string()), Ended::Exit);
            } else if is_past(self.timeout.saturating_add(grace)) {
                break Ended::OutOfTime;
            } else if self.memory > 0 && resident_kib(child.0.id()) / 1024 >= self.memory
                || printed > MOST_OUTPUT_BYTES
            {
                break Ended::OutOfMemory;
            }
            thread::sleep((started.elapsed() / 8).min(LONGEST_PAUSE));
        };
        let (seconds, is_late) = (started.elapsed().as_secs_f64(), is_past(self.timeout));
        drop(child);
        Ok(Ran { ended, is_late, seconds, stdout: contents(stdout)?, stderr: contents(stderr)? })
    }
}

/// A child that is killed, with all that it started, when this is dropped.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        // SAFETY: `kill` takes no pointer. A group's id is not reused while it has a member.
        #[cfg(unix)]
        unsafe {
            libc::kill(-(self.0.id() as i32), libc::SIGKILL)
        };
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

/// Zero where there is no `/proc`.
fn resident_kib(process: u32) -> u64 {
    let status = fs::read_to_string(format!("/proc/{process}/status")).unwrap_or_default();
    let size = status.split_once("VmRSS:").and_then(|(_, rest)| rest.split_whitespace().next());
    size.and_then(|size| size.parse().ok()).unwrap_or(0)
}

fn contents(mut file: File) -> io::Result<String> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut bytes)?;
    Ok(super::problem::text_of(bytes))
}
