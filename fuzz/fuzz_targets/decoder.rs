//! Any bytes after the header decode or fail cleanly, and what decodes survives a round trip.

#![no_main]

use sworn_format::{Encoder, Reader, Record, header};

fn certificate(record: &Record) -> Vec<u8> {
    let mut bytes = header();
    Encoder::default().encode(record.clone(), &mut bytes);
    bytes
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let bytes = [&header(), data].concat();
    let mut reader = Reader::new(&bytes[..]).unwrap();
    while let Ok(Some((record, _))) = reader.next_record() {
        // Bytes are compared, not records, since one integer can be held in two ways.
        let encoded = certificate(&record);
        let mut again = Reader::new(&encoded[..]).unwrap();
        assert_eq!(certificate(&again.next_record().unwrap().unwrap().0), encoded);
    }
});
