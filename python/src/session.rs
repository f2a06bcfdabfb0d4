//! One solver of the Rust API, driven by the text of its commands.

use crate::errors::{Error, contained, raised};
use crate::files::certificate_file;
use crate::waiting::interruptibly;
use pyo3::prelude::*;
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard};
use sworn::unstable::PendingFile;
use sworn::{Config, Interrupter, Solver};

#[pyclass(frozen, module = "sworn._native")]
pub struct Session {
    /// `None` only while it is dropped.
    solver: Option<Mutex<Solver>>,
    interrupter: Interrupter,
    process: u32,
}

#[pymethods]
impl Session {
    #[new]
    #[pyo3(signature = (keep_certificate = false, jobs = 1, memory = None))]
    fn new(keep_certificate: bool, jobs: usize, memory: Option<u64>) -> PyResult<Session> {
        let mut config = Config::default();
        (config.keep_certificate, config.memory_bytes) = (keep_certificate, memory);
        config.jobs = jobs;
        let solver = Solver::with_config(&config).map_err(raised)?;
        let (interrupter, process) = (solver.interrupter(), std::process::id());
        Ok(Session { solver: Some(Mutex::new(solver)), interrupter, process })
    }

    /// Carries out whole commands up to the first error, and gives the last reply.
    fn send(&self, py: Python, commands: Vec<String>) -> PyResult<String> {
        let send = || {
            let mut solver = self.solver()?;
            commands.iter().try_fold(String::new(), |_, text| solver.command(text)).map_err(raised)
        };
        py.detach(|| contained(send))
    }

    /// Carries out a command that may take long.
    fn query(&self, py: Python, command: &str) -> PyResult<String> {
        interruptibly(
            py,
            None,
            || self.solver()?.command(command).map_err(raised),
            || self.interrupt(),
        )
    }

    fn interrupt(&self) {
        self.interrupter.interrupt();
    }

    /// A child of `fork` has a copy of the solver, but not its checker's thread.
    fn is_forked(&self) -> bool {
        self.process != std::process::id()
    }

    /// Writes every command so far, and their certificate.
    fn save(&self, py: Python, problem: PathBuf, certificate: PathBuf) -> PyResult<()> {
        if std::path::absolute(&problem)? == std::path::absolute(&certificate)? {
            return Err(Error::new_err("the problem and the certificate need a file each"));
        }
        let save = || {
            let mut solver = self.solver()?;
            let mut proof = certificate_file(&certificate)?;
            let mut script = PendingFile::create(&problem).map_err(raised)?;
            script.write(solver.problem().as_bytes());
            proof.write_with(|file| solver.write_certificate(file).map_err(std::io::Error::other));
            proof
                .status()
                .and_then(|()| script.commit())
                .and_then(|()| proof.commit())
                .map_err(raised)
        };
        py.detach(|| contained(save))
    }
}

impl Session {
    fn solver(&self) -> PyResult<MutexGuard<'_, Solver>> {
        if self.is_forked() {
            return Err(Error::new_err("this answer belongs to the parent process"));
        }
        let solver = self.solver.as_ref().and_then(|solver| solver.try_lock().ok());
        solver
            .ok_or_else(|| Error::new_err("the solver is in use by another thread, or has failed"))
    }
}

impl Drop for Session {
    /// After `fork`, a lock may be held by a thread that is not there.
    fn drop(&mut self) {
        if self.is_forked() {
            std::mem::forget(self.solver.take());
        }
    }
}
