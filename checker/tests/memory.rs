//! What the checker allocates, counted exactly: memory follows what is live, a record allocates
//! nothing, and a query costs what has changed.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use sworn_format::{Chain, Encoder, Ids, Integer, Integers, Interpretation, Model, Op, Record};
use sworn_format::{Subject, VERSION, Value, header};

/// The bytes allocated on this thread.
#[derive(Clone, Copy, Debug)]
struct Usage {
    live: isize,
    peak: isize,
    total: isize,
}

const NONE: Usage = Usage { live: 0, peak: 0, total: 0 };

thread_local!(static USAGE: Cell<Usage> = const { Cell::new(NONE) });

fn count(change: isize) {
    let Usage { live, peak, total } = USAGE.get();
    USAGE.set(Usage {
        live: live + change,
        peak: peak.max(live + change),
        total: total + change.max(0),
    });
}

struct Counting;

// SAFETY: each call is passed on unchanged to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn usage(problem: &str, records: impl IntoIterator<Item = Record<'static>>) -> Usage {
    let (mut certificate, mut encoder) = (header(VERSION), Encoder::default());
    for record in records.into_iter().chain([Record::End]) {
        encoder.encode(record, &mut certificate);
    }
    USAGE.set(NONE);
    sworn_checker::check_with(problem.as_bytes(), &certificate[..], drop).unwrap();
    USAGE.get()
}

#[test]
fn memory_follows_the_live_clauses() {
    let repeated = Chain::pack(Box::leak(Box::default()), 0, [2; 20].into_iter());
    let with_rounds = |rounds| {
        let terms = [
            Record::Term { slot: 0, op: Op::Symbol(0), args: Ids(&[]) },
            Record::Term { slot: 1, op: Op::Le, args: Ids(&[0, 0]) },
            Record::Resolve {
                slot: 1000,
                clause: Chain(Ids(&[4, 2])),
                antecedents: Chain::default(),
            },
        ];
        let round = [
            Record::Farkas { slot: 0, clause: Chain(Ids(&[4])), multipliers: Integers(&[2]) },
            Record::Congruence { slot: 1, clause: Chain(Ids(&[4, 2])), steps: Ids(&[1, 1]) },
            Record::Resolve { slot: 2, clause: repeated, antecedents: Chain(Ids(&[3])) },
            Record::Delete { clauses: Ids(&[0, 1]), terms: Ids(&[]) },
        ];
        let rounds = std::iter::repeat_n(round, rounds).flatten();
        usage("(declare-const i Int) (check-sat)", terms.into_iter().chain(rounds))
    };
    let (short, long) = (with_rounds(500), with_rounds(5000));
    assert_eq!(long.peak, short.peak);
    // Only compaction allocates: a little more than the 92 bytes of a round's literals.
    assert!(long.total - short.total < 4500 * 300, "{short:?} {long:?}");
}

/// The usage of a conversation in which `i` changes at each of `queries` queries, while `unchanged`
/// other assertions stay in scope.
fn conversation(unchanged: u32, queries: u32) -> Usage {
    let base: String = (0..unchanged).map(|n| format!("(assert (< 0 (+ j {n})))")).collect();
    let round = "(push) (assert (= i (select (store ((as const (Array Int Int)) 0) j i) j))) (check-sat) (pop)";
    let script = format!(
        "(declare-const i Int) (declare-const j Int) {base} {}",
        round.repeat(queries as usize)
    );
    let answer = |index: u32| {
        let values = [index, 1].map(|n| Value::Number(Integer::Small(n.into()), Integer::Small(1)));
        let constant =
            |n| Interpretation { subject: Subject::Symbol(n), table: vec![], default: n };
        let model = Model {
            sizes: vec![],
            values: values.into(),
            interpretations: [0, 1].map(constant).into(),
        };
        Record::Sat { query: unchanged + 4 * index + 4, model }
    };
    usage(&script, (0..queries).map(answer))
}

#[test]
fn old_values_are_freed() {
    assert_eq!(conversation(10, 2000).peak, conversation(10, 200).peak);
}

#[test]
fn a_query_does_not_pay_for_unchanged_assertions() {
    let later_queries =
        |unchanged| conversation(unchanged, 400).total - conversation(unchanged, 200).total;
    assert!(later_queries(2000) < 2 * later_queries(20));
}

#[test]
fn the_text_of_a_script_is_not_kept() {
    let peak = |commands| usage(&"(echo \"some text\") ".repeat(commands), []).peak;
    assert_eq!(peak(10_000), peak(10));
}

#[test]
fn memory_follows_the_live_terms() {
    let peak = |count| {
        let number = |n| Record::Term { slot: 0, op: Op::Int(Integer::Small(n)), args: Ids(&[]) };
        usage("(check-sat)", (0..count).map(number)).peak
    };
    let (short, long) = (peak(70_000), peak(140_000));
    assert!(long <= short * 11 / 10, "{short} {long}");
}

#[test]
fn what_a_closed_scope_made_is_freed() {
    let peak = |scopes| {
        let scope = |n| {
            format!("(push) (assert (let ((k{n} {n})) (< (+ i k{n}) (* i {n}) (- {n})))) (pop)")
        };
        usage(&format!("(declare-const i Int) {}", (0..scopes).map(scope).collect::<String>()), [])
            .peak
    };
    assert!(peak(30_000) <= peak(10_000) * 11 / 10);
}

/// Each model of ten Booleans in turn is verified and then blocked by a clause.
#[test]
fn a_model_does_not_pay_for_the_clauses_that_stay_true() {
    let total = |models: u32| {
        let mut script =
            (0..10).map(|bit| format!("(declare-const p{bit} Bool)")).collect::<String>();
        let mut answers = Vec::new();
        for n in 0..models {
            let literal = |bit: u32| format!("(xor p{bit} {})", n >> bit & 1 == 1);
            script +=
                &format!("(check-sat) (assert (or {}))", (0..10).map(literal).collect::<String>());
            let constant = |bit| Interpretation {
                subject: Subject::Symbol(bit),
                table: vec![],
                default: n >> bit & 1,
            };
            let values = vec![Value::Bool(false), Value::Bool(true)];
            let model =
                Model { sizes: vec![], values, interpretations: (0..10).map(constant).collect() };
            answers.push(Record::Sat { query: 10 + 2 * n, model });
        }
        usage(&script, answers).total
    };
    let (short, long) = (total(100), total(1000));
    assert!(long < 20 * short, "{short} {long}");
}

/// A record may still name a symbol that is out of scope, so its signature stays.
#[test]
fn a_constant_of_a_closed_scope_leaves_only_its_signature() {
    let peak = |scopes: u32| {
        let scope = |n| {
            format!(
                "(push) (declare-const p{n} Bool) (assert (=> p{n} (not (not p{n})))) (check-sat) (pop)"
            )
        };
        let answer = |n| {
            let p =
                Interpretation { subject: Subject::Symbol(5 * n + 1), table: vec![], default: 0 };
            let model =
                Model { sizes: vec![], values: vec![Value::Bool(true)], interpretations: vec![p] };
            Record::Sat { query: 5 * n + 3, model }
        };
        usage(&(0..scopes).map(scope).collect::<String>(), (0..scopes).map(answer)).peak
    };
    let (short, long) = (peak(17_000), peak(34_000));
    assert!(long - short < 17_000 * 100, "{short} {long}");
}
