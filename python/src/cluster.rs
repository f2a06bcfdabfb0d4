//! The two ends of a search on a cluster. `sworn.cluster` carries their messages.

use crate::errors::{Error, Rejected, contained, raised};
use crate::files::{Stoppable, certificate_file, word};
use crate::waiting::interruptibly;
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};
use sworn::unstable::PendingFile;
use sworn::unstable::remote::{self, Canceller, Certificate, Fault, Order, Report};
use sworn_checker::{Event, Verdict, check_with};

/// A task's number, its cube, and its budget in seconds.
type PlainOrder = (usize, Vec<u32>, Option<f64>);

/// Carries out an order. Gives the kind of its report, the literals of that, and the part.
#[pyfunction]
pub fn work<'py>(
    py: Python<'py>,
    problem: &[u8],
    order: PlainOrder,
    watch: Py<PyAny>,
) -> PyResult<(String, Vec<u32>, Bound<'py, PyBytes>)> {
    let ((id, cube, budget), canceller, mut part) = (order, Canceller::default(), Vec::new());
    let order = Order { id, cube, budget };
    let work = || remote::work(problem.into(), &order, &canceller, &mut part).map_err(raised);
    let (kind, literals) = match interruptibly(py, Some(&watch), work, || canceller.cancel())? {
        Report::Sat => ("sat".into(), Vec::new()),
        Report::Refuted(clause) => ("refuted".into(), clause),
        Report::Split(atoms) => ("split".into(), atoms),
        Report::Unknown(reason) => (reason, Vec::new()),
    };
    Ok((kind, literals, PyBytes::new(py, &part)))
}

/// The tree and the parts of one search. `watch` is called during its long calls.
#[pyclass(frozen, module = "sworn._native")]
pub struct Driver {
    /// With the file for the certificate. `None` once it is closed.
    state: Mutex<Option<(remote::Driver, Option<PendingFile>)>>,
    problem: Arc<[u8]>,
    canceller: Canceller,
    watch: Py<PyAny>,
}

#[pymethods]
impl Driver {
    #[new]
    fn new(
        py: Python,
        problem: &[u8],
        workers: usize,
        budget: f64,
        proof: Option<PathBuf>,
        watch: Py<PyAny>,
    ) -> PyResult<Driver> {
        let (problem, canceller) = (Arc::<[u8]>::from(problem), Canceller::default());
        let file = proof.as_deref().map(certificate_file).transpose()?;
        let start = || {
            remote::Driver::new(problem.clone(), workers, budget, canceller.clone()).map_err(raised)
        };
        let driver = interruptibly(py, Some(&watch), start, || canceller.cancel())?;
        Ok(Driver { state: Mutex::new(Some((driver, file))), problem, canceller, watch })
    }

    fn next_order(&self) -> PyResult<Option<PlainOrder>> {
        self.with(|driver| {
            Ok(driver.next_order().map(|order| (order.id, order.cube, order.budget)))
        })
    }

    fn is_wanted(&self, task: usize) -> PyResult<bool> {
        self.with(|driver| Ok(driver.is_wanted(task)))
    }

    fn is_decided(&self) -> PyResult<bool> {
        self.with(|driver| Ok(driver.is_decided()))
    }

    fn progress(&self) -> PyResult<f64> {
        self.with(|driver| Ok(driver.progress()))
    }

    fn begin_part(&self) -> PyResult<()> {
        self.with(remote::Driver::begin_part)
    }

    fn extend_part(&self, bytes: &[u8]) -> PyResult<()> {
        self.with(|driver| driver.extend_part(bytes))
    }

    fn report(&self, task: usize, kind: String, literals: Vec<u32>) -> PyResult<()> {
        let report = match &*kind {
            "sat" => Report::Sat,
            "refuted" => Report::Refuted(literals),
            "split" => Report::Split(literals),
            _ => Report::Unknown(kind),
        };
        self.with(|driver| driver.report(task, report))
    }

    /// Joins the parts and checks them. Gives the verified answer, and the replies to `get-value`.
    fn finish(&self, py: Python) -> PyResult<(&'static str, Vec<Vec<String>>)> {
        let (driver, file) = self.take().ok_or_else(closed)?;
        let finish = || {
            let certificate = driver.join().map_err(faulted)?;
            let checked = self.check(&certificate)?;
            if let Some(mut file) = file {
                let mut source = Stoppable(certificate.open().map_err(raised)?, &self.canceller);
                file.copy_from(&mut source).and_then(|_| file.commit()).map_err(raised)?;
            }
            Ok(checked)
        };
        interruptibly(py, Some(&self.watch), finish, || self.canceller.cancel())
    }

    /// Frees the temporary files now.
    fn close(&self) {
        self.take();
    }
}

impl Driver {
    fn take(&self) -> Option<(remote::Driver, Option<PendingFile>)> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner).take()
    }

    fn with<T>(&self, call: impl FnOnce(&mut remote::Driver) -> Result<T, Fault>) -> PyResult<T> {
        let mut state = self.state.lock().map_err(|_| closed())?;
        contained(|| call(&mut state.as_mut().ok_or_else(closed)?.0).map_err(faulted))
    }

    fn check(&self, certificate: &Certificate) -> PyResult<(&'static str, Vec<Vec<String>>)> {
        let (mut answer, mut replies, mut is_whole) = (Verdict::Unknown, Vec::new(), true);
        let source = Stoppable(certificate.open().map_err(raised)?, &self.canceller);
        let checked = check_with(&self.problem[..], source, |event| match event {
            Event::Verdict { verdict, .. } => answer = verdict,
            Event::Values { values, .. } => replies.extend(values),
            Event::Refused { .. } => is_whole = false,
            _ => {}
        });
        // The message of a rejection starts with the number of its record.
        let (record, why) = match checked {
            Ok(()) if !is_whole => {
                return Err(Error::new_err("the checker refuses a command of the file"));
            }
            Ok(()) if answer != Verdict::Unknown => return Ok((word(&answer), replies)),
            Ok(()) => (None, "it gives no answer".into()),
            Err(error) if !error.is_rejection() => return Err(Error::new_err(error.to_string())),
            Err(error) => {
                let why = error.to_string();
                (why.split(' ').nth(1).and_then(|number| number.parse().ok()), why)
            }
        };
        Err(match certificate.author(record) {
            Some(task) => faulted(Fault::BadPart(task, why)),
            None => raised(sworn::Error::Rejected(why)),
        })
    }
}

fn closed() -> PyErr {
    Error::new_err("the search is over")
}

/// `sworn.cluster` puts the worker's name in the message.
fn faulted(fault: Fault) -> PyErr {
    match fault {
        Fault::BadPart(task, why) => Rejected::new_err((task, why)),
        Fault::Other(error) => raised(error),
    }
}
