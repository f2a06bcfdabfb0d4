//! Certificates of released format versions. Every later release must verify them, so the files in
//! `stored/` are never changed or made again.

use std::collections::{BTreeSet, HashMap};
use std::fmt::Debug;
use std::path::Path;
use sworn_checker::{Verdict, check};
use sworn_format::{Reader, Record, header};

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

const VERSION_2: [(&str, &str); 7] = [
    (
        "datatypes.smt2",
        "unsat[][0] unsat[][0, 1] unsat[][0, 1] unsat[][0] unsat[][0, 1] unsat[][0] sat",
    ),
    ("dialect.smt2", "unsat[][0, 1] unsat[][0, 1] unsat[][0, 1, 2] sat"),
    (
        "polynomials.smt2",
        "unsat[][0] unsat[][0] unsat[][0, 1] unsat[][0, 1] unsat[][0, 1, 2] unsat[][0, 1]",
    ),
    ("products.smt2", "unsat[][0, 1, 2] unsat[][0] unsat[][0, 1] unsat[][0, 1] unsat[][0, 1] sat"),
    ("quantifiers.smt2", "unsat[][0, 1] unsat[][0, 1] unsat[][0, 1] unsat[][0] sat"),
    ("trailer.cnf", "sat"),
    (
        "words.smt2",
        "unsat[][0] unsat[][0] unsat[][0] unsat[][0] unsat[][0, 1] unsat[][0, 1] unsat[][0] \
         unsat[][0, 1, 2] unsat[][0] unsat[][0, 1] unsat[][0, 1] unsat[][0] unsat[][0, 1] sat",
    ),
];

const VERSIONS: [(u16, &[(&str, &str)]); 2] = [(1, &VERSION_1), (2, &VERSION_2)];

/// How many tags of each kind each version has, with those of the versions before it.
const TAGS: [(&str, [usize; 2]); 6] = [
    ("record", [15, 20]),
    ("sort", [5, 7]),
    ("operator", [34, 64]),
    ("axiom", [15, 22]),
    ("value", [4, 6]),
    ("subject", [4, 5]),
];

/// A problem and its certificate.
fn stored(version: u16, name: &str) -> [Vec<u8>; 2] {
    let problem =
        Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/stored/v{version}/{name}"));
    [problem.clone(), problem.with_extension("cert")].map(|path| std::fs::read(path).unwrap())
}

#[test]
fn each_version_is_verified() {
    let show = |verdict: &Verdict| match verdict {
        Verdict::Unsat(core) => format!("unsat{:?}{:?}", core.tracked(), core.assumptions()),
        other => format!("{other:?}").to_lowercase(),
    };
    for (version, problems) in VERSIONS {
        for &(name, expected) in problems {
            let [problem, certificate] = stored(version, name);
            assert!(certificate.starts_with(&header(version)), "{name}");
            let report = check(&problem[..], &certificate[..]).unwrap();
            let verdicts = report.verdicts.iter().map(show).collect::<Vec<_>>().join(" ");
            assert_eq!(verdicts, expected, "{name}");
            assert!(version == 1 || report.is_wholly_verified(), "{name}");
        }
    }
}

/// The name of an enum's variant.
fn variant(value: &dyn Debug) -> String {
    format!("{value:?}").chars().take_while(char::is_ascii_alphabetic).collect()
}

/// The variants that some certificates use, by kind. A `use` is an axiom with its term's operator.
fn variants(version: u16, problems: &[(&str, &str)]) -> BTreeSet<(&'static str, String)> {
    let (mut seen, mut operators) = (BTreeSet::new(), HashMap::new());
    let mut note = |kind, name| _ = seen.insert((kind, name));
    for (name, _) in problems {
        let [_, certificate] = stored(version, name);
        let mut reader = Reader::new(&certificate[..]).unwrap();
        while let Some((record, _)) = reader.next_record().unwrap() {
            note("record", variant(&record));
            match record {
                Record::Sort { sort, .. } => note("sort", variant(&sort)),
                Record::Term { slot, op, .. } => {
                    note("operator", variant(&op));
                    operators.insert(slot, variant(&op));
                }
                Record::Axiom { axiom, term, .. } => {
                    note("axiom", variant(&axiom));
                    note("use", format!("{} {}", variant(&axiom), operators[&term]));
                }
                Record::Sat { model, .. } => {
                    model.values.iter().for_each(|value| note("value", variant(value)));
                    for interpretation in &model.interpretations {
                        note("subject", variant(&interpretation.subject));
                    }
                }
                _ => {}
            }
        }
    }
    seen
}

#[test]
fn each_version_has_every_tag_stored() {
    let mut seen = BTreeSet::new();
    for (index, (version, problems)) in VERSIONS.into_iter().enumerate() {
        seen.extend(variants(version, problems));
        for (kind, counts) in TAGS {
            let found: Vec<_> =
                seen.iter().filter(|(own, _)| *own == kind).map(|pair| &pair.1).collect();
            assert_eq!(found.len(), counts[index], "version {version}, {kind}: {found:?}");
        }
    }
}

#[test]
fn version_2_has_the_older_axioms_stored_on_its_operators() {
    let seen = variants(2, &VERSION_2);
    let uses = "Definition Opaque, Definition UbvToInt, Definition IntToBv, Definition Divide, \
                Lower BvUdiv, Lower BvUrem, Lower Mod, Upper BvUdiv, Upper BvUrem, Upper Mod";
    let missing = uses.split(", ").filter(|&one| !seen.contains(&("use", one.into())));
    assert_eq!(missing.collect::<Vec<_>>(), [""; 0], "{seen:?}");
}

#[test]
fn an_unknown_version_is_named() {
    let [problem, mut certificate] = stored(1, "refuted.cnf");
    certificate[6] = 200;
    let message = check(&problem[..], &certificate[..]).unwrap_err().to_string();
    assert!(message.contains("format version 200"), "{message}");
}
