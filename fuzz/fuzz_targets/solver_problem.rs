//! Any bytes are read by the solver without a panic, and the checker accepts every answer. An
//! input on which the two readers disagree shows up as a rejection.

#![no_main]

use std::io::Cursor;
use std::time::Duration;
use sworn::Error;
use sworn::unstable::{Limits, Settings, solve};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let limits = Limits { timeout: Some(Duration::from_millis(200)), ..Limits::default() };
    let settings =
        Settings { limits, conversation: true, frees_memory: true, ..Settings::default() };
    let mut replies = Vec::new();
    let result = solve(&settings, Box::new(Cursor::new(data.to_vec())), &mut replies);
    match result {
        Ok(summary) => assert_ne!(summary.exit_code, 3, "{}", String::from_utf8_lossy(&replies)),
        Err(error) => assert!(!matches!(error, Error::Rejected(_)), "{error}"),
    }
});
