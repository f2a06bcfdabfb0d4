//! Why a check failed. Any error ends the check, so no rule has to tidy up after one.

use std::fmt::{self, Display};

/// A result whose error is the reason for refusing a command or rejecting a record.
pub type Result<T, E = &'static str> = std::result::Result<T, E>;

/// States a side condition.
pub fn require(condition: bool, reason: &'static str) -> Result<()> {
    if condition { Ok(()) } else { Err(reason) }
}

/// A rejected certificate, or a file that cannot be read.
#[derive(Clone, Debug)]
pub struct Error {
    message: String,
    is_rejection: bool,
}

impl Error {
    /// Whether a record was rejected, as opposed to a file being unreadable.
    pub fn is_rejection(&self) -> bool {
        self.is_rejection
    }

    pub(crate) fn rejection(number: u64, kind: &str, reason: impl Display) -> Error {
        let message = format!("record {number} ({kind}) is rejected: {reason}");
        Error { message, is_rejection: true }
    }

    pub(crate) fn unreadable(file: &str, cause: impl Display) -> Error {
        Error { message: format!("cannot read the {file}: {cause}"), is_rejection: false }
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
