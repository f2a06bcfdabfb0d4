//! Any bytes are read as SMT-LIB, DIMACS or InToHyLo without a panic. Each query is then answered
//! with the empty model, so that the evaluator and the printer of values run too.

#![no_main]

use sworn_checker::{Event, check_with};
use sworn_format::{Encoder, Model, Record, VERSION, World, header};

/// The positions of the queries that are reached with these answers.
fn queries(problem: &[u8], answers: impl IntoIterator<Item = Record<'static>>) -> Vec<u32> {
    let (mut certificate, mut encoder, mut positions) =
        (header(VERSION), Encoder::default(), Vec::new());
    for record in answers.into_iter().chain([Record::End]) {
        encoder.encode(record, &mut certificate);
    }
    let _ = check_with(problem, &certificate[..], |event| {
        if let Event::Verdict { position, .. } = event {
            positions.push(position);
        }
    });
    positions
}

libfuzzer_sys::fuzz_target!(|problem: &[u8]| {
    let all = queries(problem, []);
    let sat = |&query| Record::Sat { query, model: Model::default() };
    assert!(all.starts_with(&queries(problem, all.iter().map(sat))));
    let worlds = vec![World { holds: vec![0], edges: vec![(0, 0), (0, 1)] }, World::default()];
    queries(problem, [Record::Kripke { worlds }]);
});
