//! The checker never verifies a wrong answer, whatever is done to a real certificate.
//!
//! Each generated problem is changed a token at a time until one of its answers flips. The
//! certificate of either twin is then a near miss for the other. A forger first changes each of
//! its terms in the same ways, to make it speak of the other twin with lemmas that no longer hold.
//! It then changes the record at which the checker stops, keeping what gets it no less far.

use crate::support::{Scratch, files_in, run, sworn};
use quickcheck::{Arbitrary, Gen};
use std::fs;
use std::io::Cursor;
use sworn::unstable::{Limits, Settings, solve};
use sworn_checker::{Event, Verdict, check_with};
use sworn_format::{Encoder, Ids, Integer, Integers, Op, Reader, Record, VERSION, header, pack_id};

const PROBLEMS: usize = 68;
const FLIP_ATTEMPTS: usize = 25;
const FORGERIES: usize = 40;
/// The most terms that are changed in one certificate.
const TERM_FORGERIES: usize = 150;
/// Ends a search with quantifiers.
const WORK: u64 = 20_000;

/// Tokens that can stand for each other, mostly without changing a sort.
const KIN: [&[&str]; 12] = [
    &["(<", "(<=", "(>", "(>=", "(="],
    &["(=", "(distinct"],
    &["(and", "(or", "(xor", "(=>"],
    &["(not", "(and"],
    &["(+", "(-"],
    &["(div", "(mod", "(rem"],
    &["(bvult", "(bvule", "(bvugt", "(bvslt", "(bvsle", "(bvsge"],
    &["(bvadd", "(bvsub", "(bvand", "(bvor", "(bvxor"],
    &["(bvshl", "(bvlshr", "(bvashr"],
    &["(bvnot", "(bvneg"],
    &["(forall", "(exists"],
    &["0", "1", "2", "3"],
];

fn below(bound: usize, g: &mut Gen) -> usize {
    u32::arbitrary(g) as usize % bound
}

/// For each query in turn, whether it is verified `sat` or `unsat`; and where the check stopped.
fn check(problem: &str, certificate: &[u8]) -> (Vec<Option<bool>>, Option<usize>) {
    let mut answers = Vec::new();
    let result = check_with(problem.as_bytes(), certificate, |event| {
        if let Event::Verdict { verdict, .. } = event {
            answers.push((verdict != Verdict::Unknown).then_some(verdict == Verdict::Sat));
        }
    });
    let number =
        |message: String| message.split(' ').nth(1).and_then(|n| n.parse().ok()).unwrap_or(1);
    (answers, result.err().map(|error| number(error.to_string())))
}

fn contradict(a: &[Option<bool>], b: &[Option<bool>]) -> bool {
    a.iter().zip(b).any(|pair| matches!(pair, (Some(a), Some(b)) if a != b))
}

#[derive(Clone)]
struct Solved {
    problem: String,
    /// The bytes of each record, without its length.
    records: Vec<Vec<u8>>,
    answers: Vec<Option<bool>>,
}

impl Solved {
    /// `None` if the problem is refused.
    fn new(problem: String, scratch: &Scratch) -> Option<Solved> {
        let path = scratch.path("certificate");
        let proof = Some(path.clone());
        let limits = Limits { budget: Some(WORK), ..Limits::default() };
        let settings =
            Settings { proof, limits, unchecked: true, frees_memory: true, ..Settings::default() };
        let summary = solve(&settings, Box::new(Cursor::new(problem.clone())), &mut Vec::new());
        (summary.unwrap().exit_code == 0).then_some(())?;
        let certificate = fs::read(path).unwrap();
        let (answers, rejected) = check(&problem, &certificate);
        assert_eq!(rejected, None, "{problem}");
        let (mut reader, mut records) = (Reader::new(&certificate[..]).unwrap(), Vec::new());
        while let Some((record, _)) = reader.next_record().unwrap() {
            records.push(body(record));
        }
        Some(Solved { problem, records, answers })
    }

    /// Two problems that differ in one place and in some answer.
    fn into_twins(mut self, scratch: &Scratch, g: &mut Gen) -> Option<[Solved; 2]> {
        for _ in 0..FLIP_ATTEMPTS {
            let Some(next) = Solved::new(mutate_problem(&self.problem, g), scratch) else {
                continue;
            };
            if contradict(&self.answers, &next.answers) {
                return Some([self, next]);
            }
            self = next;
        }
        None
    }
}

/// The bytes of a record that stands first in a certificate, without their length.
fn body(record: Record) -> Vec<u8> {
    let mut framed = Vec::new();
    Encoder::default().encode(record, &mut framed);
    let mut rest = Ids(&framed);
    rest.next();
    rest.0.to_vec()
}

/// Passes on the record that `body` holds, if it is one.
fn decode(body: &[u8], take: impl FnOnce(Record)) -> Option<()> {
    let mut certificate = header(VERSION);
    pack_id(&mut certificate, body.len() as u32);
    certificate.extend(body);
    Reader::new(&certificate[..]).unwrap().next_record().ok()?.map(|(record, _)| take(record))
}

fn encode(records: &[Vec<u8>]) -> Vec<u8> {
    let (mut bytes, mut encoder) = (header(VERSION), Encoder::default());
    for body in records {
        if decode(body, |record| encoder.encode(record, &mut bytes)).is_none() {
            pack_id(&mut bytes, body.len() as u32);
            bytes.extend(body);
        }
    }
    bytes
}

/// Changes one assertion, or a scope. Every command keeps its position.
fn mutate_problem(problem: &str, g: &mut Gen) -> String {
    let mut lines: Vec<String> = problem.lines().map(String::from).collect();
    let is_target = |line: &str| line.starts_with("(assert ") || line.starts_with("(pop ");
    let targets: Vec<_> = (0..lines.len()).filter(|&index| is_target(&lines[index])).collect();
    let line = &mut lines[targets[below(targets.len(), g)]];
    let mut words: Vec<_> = line.split(' ').collect();
    let kin = |word: &str| KIN.into_iter().rfind(|kin| kin.contains(&word));
    let places: Vec<_> = (0..words.len()).filter_map(|n| Some((n, kin(words[n])?))).collect();
    *line = match g.choose(&places).copied() {
        _ if words[0] == "(pop" => "(push 0)".into(),
        Some((place, kin)) if below(5, g) > 0 => {
            words[place] = kin[below(kin.len(), g)];
            words.join(" ")
        }
        _ if bool::arbitrary(g) => "(assert true)".into(),
        _ => format!("(assert (not {})", &line["(assert ".len()..]),
    };
    lines.join("\n")
}

/// The bytes of the records that `variants` makes from the one in `bytes`, if that is a record.
fn vary(bytes: &[u8], variants: impl Fn(Record, &mut dyn FnMut(Record))) -> Vec<Vec<u8>> {
    let mut results = Vec::new();
    decode(bytes, |record| variants(record, &mut |variant| results.push(body(variant))));
    results
}

/// A term with each operator or number that its own can be mistaken for.
fn kindred_terms(record: Record, emit: &mut dyn FnMut(Record)) {
    use {Integer::Small, Op::*};
    let Record::Term { slot, op, args } = record else { return };
    let kin = match op {
        Lt | Le | Gt | Ge | Equal | Distinct => vec![Lt, Le, Gt, Ge, Equal, Distinct],
        And | Or | Xor | Implies => vec![And, Or, Xor, Implies],
        Add | Sub => vec![Add, Sub],
        Div | Mod | Rem => vec![Div, Mod, Rem],
        BvUlt | BvSlt => vec![BvUlt, BvSlt],
        BvAdd | BvSub | BvAnd | BvOr | BvXor => vec![BvAdd, BvSub, BvAnd, BvOr, BvXor],
        BvShl | BvLshr | BvAshr => vec![BvShl, BvLshr, BvAshr],
        BvNot | BvNeg => vec![BvNot, BvNeg],
        Tester(_) => vec![Tester(0), Tester(1)],
        Int(_) => (0..4).map(|n| Int(Small(n))).collect(),
        Real(..) => (0..4).map(|n| Real(Small(n), Small(1))).collect(),
        _ => Vec::new(),
    };
    kin.into_iter()
        .filter(|other| *other != op)
        .for_each(|op| emit(Record::Term { slot, op, args }));
}

/// A derived clause, passed off as a lemma of each theory.
fn false_lemmas(record: Record, emit: &mut dyn FnMut(Record)) {
    if let Record::Resolve { slot, clause, .. } | Record::Farkas { slot, clause, .. } = record {
        let ones = vec![2; clause.0.count()];
        emit(Record::Farkas { slot, clause, multipliers: Integers(&ones) });
        emit(Record::Congruence { slot, clause, steps: Ids(&[]) });
        emit(Record::Ring { slot, clause, multipliers: Integers(&ones), leaves: Ids(&[]) });
        emit(Record::Blast { slot, clause, leaves: Ids(&[]) });
        emit(Record::Gate { slot, clause });
        emit(Record::Acyclic { slot, clause });
    }
}

/// Changes the record at `place`: a field, or the whole of it.
fn mutate_record(records: &mut Vec<Vec<u8>>, place: usize, donors: &[Vec<u8>], g: &mut Gen) {
    let (byte, other) = (below(records[place].len(), g), below(records.len(), g));
    let lemmas = vary(&records[place], false_lemmas);
    match below(14, g) {
        10.. if !lemmas.is_empty() => records[place] = lemmas[below(lemmas.len(), g)].clone(),
        0 if records.len() > 1 => drop(records.remove(place)),
        1 => records.swap(place, other),
        2 => records.insert(place, donors[below(donors.len(), g)].clone()),
        3 => records[place] = donors[place.min(donors.len() - 1)].clone(),
        4 => records[place][byte] = below(16, g) as u8,
        5 => records[place][byte] = records[place][byte].wrapping_add(2),
        6 => records[place][byte] = records[place][byte].wrapping_sub(2),
        7 => {
            let last = records[place].len() - 1;
            records[place].swap(byte, last);
        }
        _ => records[place][byte] ^= 1,
    }
}

/// Returns how many of the forgeries got further than the certificate that they came from.
fn forge(source: &Solved, target: &Solved, g: &mut Gen) -> usize {
    let attempt = |records: &[Vec<u8>]| {
        let (answers, rejected) = check(&target.problem, &encode(records));
        assert!(!contradict(&answers, &target.answers), "{}\n{records:?}", target.problem);
        rejected.map_or(0, |number| records.len().saturating_sub(number - 1))
    };
    let (mut best, mut advances) = (source.records.clone(), 0);
    let mut unchecked = attempt(&best);
    let terms = best.iter().map(|record| vary(record, kindred_terms)).enumerate();
    let terms = terms.flat_map(|(n, kin)| kin.into_iter().map(move |t| (n, t)));
    let terms: Vec<_> = terms.take(TERM_FORGERIES).collect();
    for round in 0..terms.len() + FORGERIES {
        let (mut records, stop) = (best.clone(), (best.len() - unchecked).min(best.len() - 1));
        match terms.get(round) {
            Some((place, _)) if *place > stop => continue,
            Some((place, term)) => records[*place] = term.clone(),
            None => {
                let place = if below(3, g) > 0 { stop } else { below(stop + 1, g) };
                mutate_record(&mut records, place, &target.records, g);
            }
        }
        let left = attempt(&records);
        // A forgery that is accepted whole has become honest, and is no use.
        if left > 0 && (left < unchecked || left == unchecked && round >= terms.len()) {
            advances += usize::from(left < unchecked);
            (best, unchecked) = (records, left);
        }
    }
    advances
}

#[test]
fn no_mutant_verifies_a_wrong_answer() {
    let (problems, scratch) = (Scratch::new(), Scratch::new());
    let emit = ["fuzz", "--emit", "--size", "tiny", "--count", &PROBLEMS.to_string(), "--out"];
    assert_eq!(run(sworn().args(emit).arg(problems.folder()), "").code, Some(0));
    let (mut pairs, mut advances) = (0, 0);
    for (seed, file) in (0..).zip(files_in(problems.folder())) {
        let g = &mut Gen::from_size_and_seed(100, seed);
        let solved = Solved::new(fs::read_to_string(file).unwrap(), &scratch).unwrap();
        if let Some([a, b]) = solved.into_twins(&scratch, g) {
            pairs += 1;
            advances += forge(&a, &b, g) + forge(&b, &a, g);
        }
    }
    assert!(pairs > PROBLEMS / 3 && advances > pairs, "{pairs} pairs, {advances} advances");
}
