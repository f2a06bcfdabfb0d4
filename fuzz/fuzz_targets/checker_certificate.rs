//! No records, however forged, make the checker panic or verify a wrong answer. The problem's first
//! query is satisfiable and its second is not. The input is record bodies with 0xff between them.

#![no_main]

use sworn_checker::{Event, Verdict, check_with};
use sworn_format::{Encoder, Ids, Op, Record, Sort, VERSION, header, pack_id};

const PROBLEM: &str = "(declare-sort U) (declare-const a U) (declare-const b U) (declare-const c U)
    (declare-const p Bool) (declare-const i Int) (declare-const x Real)
    (declare-const m (Array U Int)) (declare-fun f (U) U)
    (declare-datatype L ((nil) (cons (head (_ BitVec 2)) (tail L))))
    (declare-const l L) (declare-const s (_ BitVec 2))
    (assert (forall ((u U)) (bvult s (head (tail (cons s l))))))
    (assert p) (assert (distinct a b)) (assert (< i x))
    (push) (assert (= (select m (f c)) i)) (check-sat-assuming (p)) (get-value (m f l (div i 0)))
    (pop) (assert (not p)) (check-sat)";
const SATISFIABLE: u32 = 18;

/// Names the sorts and constants, so that short inputs reach the rules.
fn opening() -> Vec<u8> {
    let declared = Sort::Declared { position: 0, args: Vec::new() };
    let list = Sort::Datatype { position: 9, index: 0, args: Vec::new() };
    let sorts = [
        declared,
        Sort::Int,
        Sort::Bool,
        Sort::Array { index: 0, element: 1 },
        Sort::BitVec(2),
        list,
    ];
    let sorts = sorts.into_iter().zip(0..).map(|(sort, slot)| Record::Sort { slot, sort });
    let constants = (1..8).chain([10, 11]).map(|slot| Record::Term {
        slot,
        op: Op::Symbol(slot),
        args: Ids(&[]),
    });
    let (mut bytes, mut encoder) = (header(VERSION), Encoder::default());
    sorts.chain(constants).for_each(|record| encoder.encode(record, &mut bytes));
    bytes
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut certificate = opening();
    for body in data.split(|&byte| byte == 0xff) {
        pack_id(&mut certificate, body.len() as u32);
        certificate.extend(body);
    }
    let _ = check_with(PROBLEM.as_bytes(), &certificate[..], |event| match event {
        Event::Verdict { position, verdict: Verdict::Sat, .. } => assert_eq!(position, SATISFIABLE),
        Event::Verdict { position, verdict: Verdict::Unsat(_), .. } => {
            assert!(position > SATISFIABLE)
        }
        _ => {}
    });
});
