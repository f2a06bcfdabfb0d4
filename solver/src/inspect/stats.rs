//! Counts a certificate's records and bytes by rule.

use super::for_each_record;
use crate::Error;
use std::collections::BTreeMap;
use std::io::{Read, Write};

/// Writes a table with the rule that takes most bytes first. The total is the file's size.
pub fn stats(certificate: impl Read, out: &mut dyn Write) -> Result<(), Error> {
    let mut counts = BTreeMap::from([(
        "header",
        (0u64, sworn_format::header(sworn_format::VERSION).len() as u64),
    )]);
    for_each_record(certificate, |record, size| {
        let (records, bytes) = counts.entry(record.name()).or_default();
        *records += 1;
        *bytes += size as u64;
        Ok(())
    })?;
    let total = counts.values().fold((0, 0), |sum, row| (sum.0 + row.0, sum.1 + row.1));
    let mut rows: Vec<_> = counts.into_iter().collect();
    rows.sort_by_key(|&(_, (_, bytes))| std::cmp::Reverse(bytes));
    let mut table = format!("{:<14}{:>12}{:>14}{:>8}\n", "rule", "records", "bytes", "share");
    for (rule, (records, bytes)) in rows.into_iter().chain([("total", total)]) {
        let share = 100.0 * bytes as f64 / total.1 as f64;
        table += &format!("{rule:<14}{records:>12}{bytes:>14}{share:>7.1}%\n");
    }
    out.write_all(table.as_bytes()).map_err(Error::Output)
}
