//! Any bytes after the header decode or fail cleanly, and what decodes survives a round trip.

#![no_main]

use sworn_format::{Encoder, Reader, VERSION, header};

/// Encodes again the records of `certificate`, up to the first that does not decode, and counts
/// them.
fn copy(certificate: &[u8]) -> (Vec<u8>, usize) {
    let mut reader = Reader::new(certificate).unwrap();
    let (mut bytes, mut encoder, mut count) = (header(VERSION), Encoder::default(), 0);
    while let Ok(Some((record, _))) = reader.next_record() {
        encoder.encode(record, &mut bytes);
        count += 1;
    }
    (bytes, count)
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    // Bytes are compared, not records, since one integer can be held in two ways.
    let first = copy(&[&header(VERSION), data].concat());
    assert_eq!(copy(&first.0), first);
});
