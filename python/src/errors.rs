//! The library's errors and panics, as the exceptions of `sworn._errors`.

use pyo3::{PyErr, PyResult, import_exception};
use std::panic::{AssertUnwindSafe, catch_unwind};

import_exception!(sworn._errors, Error);
import_exception!(sworn._errors, Rejected);

pub fn raised(error: sworn::Error) -> PyErr {
    match error {
        sworn::Error::Rejected(_) => Rejected::new_err(error.to_string()),
        _ => Error::new_err(error.to_string()),
    }
}

/// Runs `work`. PyO3's own exception for a panic would pass through `except Exception`.
pub fn contained<T>(work: impl FnOnce() -> PyResult<T>) -> PyResult<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let owned = panic.downcast_ref::<String>().map(String::as_str);
        let message = owned.or(panic.downcast_ref::<&str>().copied()).unwrap_or("a panic");
        Err(Error::new_err(format!("this is a bug in Sworn: {message}")))
    })
}
