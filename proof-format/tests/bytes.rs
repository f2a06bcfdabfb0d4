//! The bytes of each record are those of `docs/proof-format.md`, whatever library writes them.

use num_bigint::BigInt;
use sworn_format::{Chain, Integer::Small, *};

fn encode(record: &Record) -> Vec<u8> {
    let mut bytes = Vec::new();
    Encoder::default().encode(record.clone(), &mut bytes);
    bytes
}

#[track_caller]
fn has_body(record: Record, body: &[u8]) {
    let framed = [&[body.len() as u8], body].concat();
    assert_eq!(encode(&record), framed);
    let certificate = [header(VERSION), framed].concat();
    let mut reader = Reader::new(&certificate[..]).unwrap();
    assert_eq!(reader.next_record().unwrap(), Some((record, body.len() + 1)));
    assert_eq!(reader.next_record().unwrap(), None);
}

/// The message of the first error in reading `certificate`.
fn failure(certificate: &[u8]) -> String {
    let read = |mut reader: Reader<_>| reader.next_record().map(drop);
    Reader::new(certificate).and_then(read).unwrap_err().to_string()
}

#[test]
fn records() {
    let (a, b) = (Ids(&[8, 9]), Ids(&[7]));
    has_body(Record::End, &[0]);
    has_body(Record::Assume { slot: 250, position: 251 }, &[3, 250, 251, 251, 0]);
    has_body(
        Record::Resolve { slot: 1, clause: Chain(a), antecedents: Chain(b) },
        &[5, 1, 2, 8, 9, 1, 7],
    );
    has_body(
        Record::Farkas { slot: 1, clause: Chain(a), multipliers: Integers(&[7]) },
        &[6, 1, 2, 8, 9, 1, 7],
    );
    has_body(Record::Congruence { slot: 1, clause: Chain(a), steps: b }, &[7, 1, 2, 8, 9, 1, 7]);
    has_body(Record::Delete { clauses: a, terms: b }, &[8, 2, 8, 9, 1, 7]);
    has_body(
        Record::Unsat { query: 3, clause: 4, tracked: a, assumptions: b },
        &[9, 3, 4, 2, 8, 9, 1, 7],
    );
    has_body(Record::Unknown { query: 0x0102_0304 }, &[11, 252, 4, 3, 2, 1]);
    has_body(
        Record::Symmetry { slots: a, member: 3, others: b, term: 4 },
        &[12, 2, 8, 9, 3, 1, 7, 4],
    );
    has_body(Record::Necessitation { slot: 1, clause: Chain(a), premise: 4 }, &[13, 1, 2, 8, 9, 4]);
    let (clause, multipliers) = (Chain(a), Integers(&[6]));
    has_body(Record::Blast { slot: 1, clause, leaves: b }, &[15, 1, 2, 8, 9, 1, 7]);
    has_body(Record::Gate { slot: 1, clause }, &[16, 1, 2, 8, 9]);
    has_body(
        Record::Ring { slot: 1, clause, multipliers, leaves: b },
        &[17, 1, 2, 8, 9, 1, 6, 1, 7],
    );
    has_body(Record::Acyclic { slot: 1, clause }, &[18, 1, 2, 8, 9]);
    has_body(Record::Instance { slot: 1, quantifier: 4, terms: b }, &[19, 1, 4, 1, 7]);
    let worlds = vec![World { holds: vec![5], edges: vec![(6, 7)] }];
    has_body(Record::Kripke { worlds }, &[14, 1, 1, 5, 1, 6, 7]);
}

#[test]
fn sorts() {
    let sorts = [
        (Sort::Bool, &[0][..]),
        (Sort::Int, &[1]),
        (Sort::Real, &[2]),
        (Sort::Array { index: 5, element: 6 }, &[3, 5, 6]),
        (Sort::Declared { position: 5, args: vec![6] }, &[4, 5, 1, 6]),
        (Sort::BitVec(5), &[5, 5]),
        (Sort::Datatype { position: 5, index: 4, args: vec![6] }, &[6, 5, 4, 1, 6]),
    ];
    for (sort, bytes) in sorts {
        has_body(Record::Sort { slot: 9, sort }, &[&[1, 9], bytes].concat());
    }
}

#[test]
fn operators() {
    use Op::*;
    let plain = [
        True, False, Not, And, Or, Implies, Xor, Equal, Distinct, Ite, Add, Sub, Mul, Divide, Div,
        Mod, Rem, Abs, Le, Lt, Ge, Gt, ToReal, ToInt, IsInt,
    ];
    let others = [
        (Symbol(5), vec![0, 5]),
        (Int(Small(-65)), vec![1, 2, 0x81, 1]),
        (Real(Small(1), Small(2)), vec![2, 1, 2, 1, 4]),
        (Divisible(Small(3)), vec![28, 1, 6]),
        (Select, vec![29]),
        (Store, vec![30]),
        (ConstArray(5), vec![31, 5]),
        (Diff, vec![32]),
        (Box(5), vec![33, 5]),
        (Word { width: 5, value: Small(3) }, vec![34, 5, 1, 6]),
        (Concat, vec![35]),
        (Extract { high: 5, low: 4 }, vec![36, 5, 4]),
        (Repeat(5), vec![37, 5]),
        (IntToBv(5), vec![54, 5]),
        (Bit(5), vec![55, 5]),
        (Opaque, vec![56]),
        (Gate(254), vec![57, 254]),
        (Constructor { sort: 5, index: 4 }, vec![58, 5, 4]),
        (Selector { constructor: 5, field: 4 }, vec![59, 5, 4]),
        (Tester(5), vec![60, 5]),
        (Variable { owner: 5, level: 4, sort: 3 }, vec![61, 5, 4, 3]),
        (Forall, vec![62]),
        (Witness(5), vec![63, 5]),
    ];
    let words = [
        BvNot, BvNeg, BvAnd, BvOr, BvXor, BvAdd, BvSub, BvMul, BvUdiv, BvUrem, BvShl, BvLshr,
        BvAshr, BvUlt, BvSlt, UbvToInt,
    ];
    let tagged = plain.into_iter().zip(3..).chain(words.into_iter().zip(38..));
    for (op, bytes) in tagged.map(|(op, tag)| (op, vec![tag])).chain(others) {
        has_body(
            Record::Term { slot: 9, op, args: Ids(&[7]) },
            &[&[2, 9], &bytes[..], &[1, 7]].concat(),
        );
    }
}

#[test]
fn axioms() {
    use Axiom::*;
    let axioms: [(Axiom, &[u8]); 22] = [
        (Truth, &[]),
        (Part(5), &[5]),
        (Whole, &[]),
        (DistinctPair(5, 6), &[5, 6]),
        (Parity(true, false), &[1, 0]),
        (IteValue(false, true), &[0, 1]),
        (IteBranch(true), &[1]),
        (Trichotomy, &[]),
        (Definition, &[]),
        (Lower, &[]),
        (Upper, &[]),
        (ReadWritten, &[]),
        (ReadOther, &[]),
        (ReadConstant, &[]),
        (Extensionality, &[]),
        (Evaluate, &[]),
        (Field(5), &[5]),
        (Test(5), &[5]),
        (Rebuild, &[]),
        (Exhaustion, &[]),
        (Witness, &[]),
        (Sign(true, false), &[1, 0]),
    ];
    for ((axiom, fields), tag) in axioms.into_iter().zip(0..) {
        has_body(Record::Axiom { slot: 8, term: 9, axiom }, &[&[4, 8, 9, tag], fields].concat());
    }
}

#[test]
fn models() {
    let array = Value::Array { entries: vec![(1, 2)], default: 0 };
    let values =
        vec![Value::Bool(true), Value::Number(Small(-1), Small(2)), Value::Element(5), array];
    let subjects =
        [Subject::Symbol(7), Subject::DivideByZero, Subject::DivByZero, Subject::ModByZero];
    let interpretations =
        subjects.map(|subject| Interpretation { subject, table: vec![8], default: 9 }).into();
    let body: [&[u8]; 3] = [
        &[10, 6, 1, 2, 3],
        &[4, 0, 1, 1, 1, 1, 1, 4, 2, 5, 3, 1, 1, 2, 0],
        &[4, 0, 7, 1, 8, 9, 1, 1, 8, 9, 2, 1, 8, 9, 3, 1, 8, 9],
    ];
    has_body(
        Record::Sat { query: 6, model: Model { sizes: vec![(2, 3)], values, interpretations } },
        &body.concat(),
    );
}

#[test]
fn models_of_words_and_datatypes() {
    let values =
        vec![Value::Word(Small(3)), Value::Constructed { constructor: 7, fields: vec![0] }];
    let subject = Subject::Selector { sort: 5, constructor: 6, field: 7 };
    let interpretations = vec![Interpretation { subject, table: vec![], default: 9 }];
    has_body(
        Record::Sat { query: 6, model: Model { sizes: vec![], values, interpretations } },
        &[10, 6, 0, 2, 4, 1, 6, 5, 7, 1, 0, 1, 4, 5, 6, 7, 0, 9],
    );
}

#[test]
fn ids() {
    let (ids, mut bytes) = ([0, 127, 128, 300, u32::MAX - 1], Vec::new());
    ids.iter().for_each(|&id| pack_id(&mut bytes, id));
    assert_eq!(bytes, [0, 127, 0x80, 1, 0xac, 2, 0xfe, 0xff, 0xff, 0xff, 0x0f]);
    assert!(Ids(&bytes).eq(ids));
    // Cut short, over 32 bits, and over five bytes: none may wrap round to a small id.
    for bad in [&[0x81][..], &[0x81, 0x80, 0x80, 0x80, 0x10], &[0x81, 0x80, 0x80, 0x80, 0x80, 0]] {
        assert!(Ids(bad).eq([u32::MAX]));
    }
}

#[test]
fn integers_round_trip_at_every_width() {
    for bits in 0..140 {
        let power = BigInt::from(1) << bits;
        for n in [&power - 1, -&power - 1, -&power, power] {
            let (mut big, mut small) = (Vec::new(), Vec::new());
            pack_big(&mut big, &n);
            if let Ok(n) = i64::try_from(&n) {
                pack_small(&mut small, n);
                assert_eq!(small, big);
            }
            let read = Integers(&big).map(|read| match read {
                Small(read) => read.into(),
                Integer::Big(read) => read,
            });
            assert_eq!(Vec::from_iter(read), [n]);
            assert_eq!(Integers(&big[..big.len() - 1]).count(), 0);
        }
    }
}

#[test]
fn the_header() {
    assert_eq!(header(VERSION), [0x89, 0x73, 0x77, 0x6f, 0x72, 0x6e, 2, 0]);
    assert_eq!([1, 2].map(|n| Reader::new(&header(n)[..]).unwrap().version()), [1, 2]);
    assert!(failure(&header(0)).contains("format version 0"));
    assert_eq!(failure(b"\x89sworn\x01"), "not a Sworn certificate");
    assert_eq!(failure(b"(check-sat)"), "not a Sworn certificate");
    assert!(failure(b"\x89sworn\x01\x01").contains("format version 257"));
}

#[test]
fn no_number_has_to_be_in_its_shortest_form() {
    let body = [251, 8, 0, 253, 1, 0, 0, 0, 0, 0, 0, 0, 7, 252, 0, 0, 0, 0];
    let certificate = [&header(VERSION)[..], &[0x80 | 18, 0x80, 0x80, 0x80, 0], &body].concat();
    let record = Record::Delete { clauses: Ids(&[7]), terms: Ids(&[]) };
    assert_eq!(Reader::new(&certificate[..]).unwrap().next_record().unwrap(), Some((record, 23)));
}

#[test]
fn malformed_records() {
    let table: [(&[u8], &str); 13] = [
        (&[0], "not a record"),
        (&[1, 99], "not a record"),
        (&[2, 0, 0], "not a record"),
        (&[2, 3, 0], "not a record"),
        (&[5, 4, 0, 0, 6, 2], "not a record"),
        (&[5, 2, 0, 1, 0, 0], "not a record"),
        (&[7, 2, 0, 1, 2, 0, 0, 0], "not a record"),
        (&[6, 14, 252, 255, 255, 255, 255], "not a record"),
        (&[2, 0], "cut short"),
        (&[0x80], "cut short"),
        (&[0x80, 0x80, 0x80, 0x40], "cut short"),
        (&[0x81, 0x80, 0x80, 0x40], "longer than"),
        (&[0x80; 5], "longer than"),
    ];
    for (bytes, message) in table {
        assert!(failure(&[&header(VERSION), bytes].concat()).contains(message), "{bytes:?}");
    }
}

#[test]
fn records_may_straddle_and_outgrow_the_buffer() {
    let lists = [100, 70_000, 3, 200_000, 60_000].map(|length| vec![1; length]);
    let records =
        lists.each_ref().map(|list| Record::Delete { clauses: Ids(list), terms: Ids(&[]) });
    let certificate = [header(VERSION), records.iter().flat_map(encode).collect()].concat();
    let mut reader = Reader::new(&certificate[..]).unwrap();
    for record in &records {
        assert_eq!(reader.next_record().unwrap(), Some((record.clone(), encode(record).len())));
    }
}

#[test]
fn a_chain_holds_the_distances_between_its_slots() {
    let (slots, mut list) = ([299, 301, 301, 0, u32::MAX], vec![9]);
    let chain = Chain::pack(&mut list, 300, slots.into_iter());
    assert_eq!(chain.0.0, [1, 4, 0, 0xd9, 4, 1]);
    assert!(chain.after(300).eq(slots));
}

#[test]
fn a_slot_is_written_against_the_last_of_its_kind() {
    let (clause, none) = (Chain::default(), Ids(&[]));
    let table = [
        (Record::Sort { slot: 1, sort: Sort::Int }, 1),
        (Record::Assume { slot: 0x102, position: 0 }, 251),
        (Record::Farkas { slot: 4, clause, multipliers: Integers(&[]) }, 4),
        (Record::Term { slot: 9, op: Op::True, args: none }, 8),
        (Record::Axiom { slot: 0x103, term: 0, axiom: Axiom::Truth }, 1),
        (Record::Congruence { slot: 6, clause, steps: none }, 2),
        (Record::Resolve { slot: 0x106, clause, antecedents: clause }, 5),
        (Record::Necessitation { slot: 7, clause, premise: 0 }, 7),
        (Record::Term { slot: 10, op: Op::True, args: none }, 10),
        (Record::Assume { slot: 11, position: 0 }, 11),
        (Record::Congruence { slot: 12, clause, steps: none }, 12),
    ];
    let (mut certificate, mut encoder) = (header(VERSION), Encoder::default());
    for (record, written) in &table {
        let start = certificate.len();
        encoder.encode(record.clone(), &mut certificate);
        assert_eq!(certificate[start + 2], *written, "{record:?}");
    }
    let mut reader = Reader::new(&certificate[..]).unwrap();
    for (record, _) in table {
        assert_eq!(reader.next_record().unwrap().unwrap().0, record);
    }
}

#[test]
fn every_record_of_no_kind_resets_the_last_slots() {
    let (clause, none) = (Chain::default(), Ids(&[]));
    let kinds = [
        Record::Sort { slot: 5, sort: Sort::Int },
        Record::Assume { slot: 5, position: 0 },
        Record::Congruence { slot: 5, clause, steps: none },
    ];
    let others = [
        Record::End,
        Record::Delete { clauses: none, terms: none },
        Record::Unsat { query: 0, clause: 0, tracked: none, assumptions: none },
        Record::Sat { query: 0, model: Model::default() },
        Record::Unknown { query: 0 },
        Record::Symmetry { slots: Ids(&[3]), member: 0, others: none, term: 0 },
        Record::Necessitation { slot: 3, clause, premise: 0 },
        Record::Kripke { worlds: vec![] },
    ];
    let records = Vec::from_iter(others.iter().flat_map(|other| kinds.iter().chain([other])));
    let (mut certificate, mut encoder) = (header(VERSION), Encoder::default());
    records.iter().for_each(|&record| encoder.encode(record.clone(), &mut certificate));
    let one_by_one = records.iter().flat_map(|record| encode(record));
    assert_eq!(certificate, [header(VERSION), one_by_one.collect()].concat());
    let mut reader = Reader::new(&certificate[..]).unwrap();
    for record in records {
        assert_eq!(reader.next_record().unwrap().unwrap().0, *record);
    }
}

#[test]
fn a_broken_distance_is_half_way_round() {
    let too_large = [2, 0xff, 0xff, 0xff, 0xff, 0x10, 2];
    assert!(Chain(Ids(&too_large)).after(6).eq([7, 0x8000_0007, 0x8000_0008]));
    assert!(Chain(Ids(&[0x80])).after(6).eq([0x8000_0006]));
}

#[test]
#[ignore = "slow"]
fn a_record_may_decode_to_more_than_its_greatest_length() {
    let holds = vec![0; MAX_RECORD_BYTES / 2];
    let record = Record::Kripke { worlds: vec![World { holds, edges: vec![] }] };
    let certificate = [header(VERSION), encode(&record)].concat();
    assert!(Reader::new(&certificate[..]).unwrap().next_record().unwrap().unwrap().0 == record);
}
