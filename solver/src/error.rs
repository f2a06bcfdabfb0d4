//! The one error type of the library.

use std::path::PathBuf;
use std::{fmt, io};

/// Why a call did not do what it was asked. The messages are for people, and may change.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// The input is malformed, ill-sorted, unsupported or over a limit.
    Refused(String),
    /// The call needs something that is not there, such as a certificate that was not kept.
    Unavailable(String),
    /// The checker did not accept the solver's certificate. This is a bug in the solver.
    Rejected(String),
    /// The caller's writer failed.
    Output(io::Error),
    /// The problem could not be read. Only the program meets this, so it is not part of the API.
    #[doc(hidden)]
    Input(io::Error),
    /// The file at this path could not be written. It is not part of the API either.
    #[doc(hidden)]
    File(PathBuf, io::Error),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Error::Refused(message) | Error::Unavailable(message) => f.write_str(message),
            Error::Rejected(reason) => write!(
                f,
                "the checker rejected the answer: {reason}. This is a bug in Sworn {}, not in \
                 the input. To reproduce it, keep the input and the command line",
                env!("CARGO_PKG_VERSION")
            ),
            Error::Input(error) => write!(f, "cannot read the problem: {error}"),
            Error::Output(error) => write!(f, "cannot write the output: {error}"),
            Error::File(path, error) => write!(f, "cannot write {}: {error}", path.display()),
        }
    }
}

impl std::error::Error for Error {}
