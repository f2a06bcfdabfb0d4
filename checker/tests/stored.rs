//! Certificates of released format versions. Every later release must verify them, so the files in
//! `stored/` are never changed or made again.

use std::collections::BTreeSet;
use std::fmt::Debug;
use std::path::Path;
use sworn_checker::{Verdict, check};
use sworn_format::{Reader, Record};

/// Each problem, with its verdicts. A core is the positions of its assertions and then its
/// assumptions.
const VERSION_1: [(&str, &str); 8] = [
    (
        "arithmetic.smt2",
        "unsat[][0, 1] unsat[][0, 1, 2] unsat[][0, 1] unsat[][0] unsat[][0] unsat[][0, 1] \
         unsat[][0, 1] unsat[][] sat",
    ),
    ("arrays.smt2", "unsat[][0, 1] unsat[][0, 1] unsat[][0, 1] unsat[][0] unsat[][0] sat sat"),
    (
        "booleans.smt2",
        "unsat[][0, 1] unsat[][0, 1, 2] unsat[][0, 1, 2] unsat[][0] unsat[9, 10][] sat unknown",
    ),
    ("kripke.intohylo", "sat"),
    ("necessitation.intohylo", "unsat[][]"),
    ("refuted.cnf", "unsat[][]"),
    ("satisfied.cnf", "sat"),
    ("symmetry.smt2", "unsat[][]"),
];

/// A problem and its certificate.
fn stored(name: &str) -> [Vec<u8>; 2] {
    let problem = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/stored/v1").join(name);
    [problem.clone(), problem.with_extension("cert")].map(|path| std::fs::read(path).unwrap())
}

#[test]
fn version_1_is_verified() {
    let show = |verdict: &Verdict| match verdict {
        Verdict::Unsat(core) => format!("unsat{:?}{:?}", core.tracked(), core.assumptions()),
        other => format!("{other:?}").to_lowercase(),
    };
    for (name, expected) in VERSION_1 {
        let [problem, certificate] = stored(name);
        let verdicts = check(&problem[..], &certificate[..]).unwrap().verdicts;
        assert_eq!(verdicts.iter().map(show).collect::<Vec<_>>().join(" "), expected, "{name}");
    }
}

#[test]
fn version_1_has_every_tag_stored() {
    let mut seen = BTreeSet::new();
    let mut note = |kind: &'static str, value: &dyn Debug| {
        let variant: String =
            format!("{value:?}").chars().take_while(char::is_ascii_alphabetic).collect();
        seen.insert((kind, variant));
    };
    for (name, _) in VERSION_1 {
        let [_, certificate] = stored(name);
        let mut reader = Reader::new(&certificate[..]).unwrap();
        while let Some((record, _)) = reader.next_record().unwrap() {
            note("record", &record);
            match record {
                Record::Sort { sort, .. } => note("sort", &sort),
                Record::Term { op, .. } => note("operator", &op),
                Record::Axiom { axiom, .. } => note("axiom", &axiom),
                Record::Sat { model, .. } => {
                    model.values.iter().for_each(|value| note("value", value));
                    model.interpretations.iter().for_each(|one| note("subject", &one.subject));
                }
                _ => {}
            }
        }
    }
    let tags = [
        ("record", 15),
        ("sort", 5),
        ("operator", 34),
        ("axiom", 15),
        ("value", 4),
        ("subject", 4),
    ];
    for (kind, count) in tags {
        let found: Vec<_> =
            seen.iter().filter(|(own, _)| *own == kind).map(|pair| &pair.1).collect();
        assert_eq!(found.len(), count, "{kind}: {found:?}");
    }
}

#[test]
fn an_unknown_version_is_named() {
    let [problem, mut certificate] = stored("refuted.cnf");
    certificate[6] = 200;
    let message = check(&problem[..], &certificate[..]).unwrap_err().to_string();
    assert!(message.contains("format version 200"), "{message}");
}
