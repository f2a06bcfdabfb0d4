//! Tools for stored certificates: show one as text, count its records, trim it. None is trusted.

mod axiom;
mod gate;
mod model;
mod problem;
mod replay;
mod show;
mod stats;
mod trim;

pub use problem::Problem;
pub use show::show;
pub use stats::stats;
pub use trim::trim;

use crate::Error;
use std::io::Read;
use sworn_format::{ReadError, Reader, Record};

fn unreadable(error: ReadError) -> Error {
    Error::Refused(format!("cannot read the certificate: {error}"))
}

/// Passes each record and its size in bytes to `visit`, up to and including the last.
fn for_each_record(
    certificate: impl Read,
    mut visit: impl FnMut(Record, usize) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut reader = Reader::new(certificate).map_err(unreadable)?;
    loop {
        let next = reader.next_record().and_then(|next| next.ok_or(ReadError::Truncated));
        let (record, size) = next.map_err(unreadable)?;
        let last = record == Record::End;
        visit(record, size)?;
        if last {
            return Ok(());
        }
    }
}
