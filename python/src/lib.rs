//! The extension module `sworn._native`: a conversation in SMT-LIB, the checker, and the two ends
//! of a search on a cluster.
//!
//! Terms live in Python and arrive here as text, so the checker reads just what the solver does.

mod cluster;
mod errors;
mod files;
mod session;
mod waiting;

use pyo3::prelude::*;

#[pymodule]
fn _native(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<session::Session>()?;
    module.add_class::<cluster::Driver>()?;
    module.add_function(wrap_pyfunction!(cluster::work, module)?)?;
    module.add_function(wrap_pyfunction!(files::verify, module)?)
}
