//! Short seeded runs of `sworn fuzz`: generated scripts of every logic, under random engines and
//! techniques, each answer certified and solved again with logging off.

use crate::support::{Ran, Scratch, files_in, run, sworn};
use std::fs;

fn fuzz(scratch: &Scratch, arguments: &[&str]) -> Ran {
    run(sworn().args(["fuzz", "--out"]).arg(scratch.folder()).args(arguments), "")
}

/// The number before `label` in the last line.
fn count(ran: &Ran, label: &str) -> u64 {
    let (before, _) = ran.lines().last().unwrap().split_once(&format!(" {label}")).unwrap();
    before.rsplit(' ').next().unwrap().parse().unwrap()
}

#[test]
fn generated_scripts_get_certified_answers_of_both_kinds() {
    let ran = fuzz(&Scratch::new(), &["--count", "340", "--size", "tiny", "--timeout", "120"]);
    assert_eq!(ran.code, Some(0), "{}", ran.stdout);
    let (sat, unsat) = (count(&ran, "sat"), count(&ran, "unsat"));
    assert!(sat > 200 && unsat > 200, "{}", ran.stdout);
}

#[test]
#[ignore = "needs z3"]
fn z3_agrees() {
    let scripts = ["--seed", "1000", "--count", "3400", "--timeout", "30"];
    let ran = fuzz(&Scratch::new(), &[&scripts[..], &["--oracle", "z3 -in -t:1000"]].concat());
    assert_eq!(ran.code, Some(0), "{}", ran.stdout);
    let answers = count(&ran, "sat") + count(&ran, "unsat");
    assert!(count(&ran, "confirmed") * 100 > answers * 95, "{}", ran.stdout);
}

#[cfg(unix)]
#[test]
fn a_disagreement_is_saved_and_shrunk() {
    let scratch = Scratch::new();
    let scripts = ["--logic", "QF_BOOL", "--max-faults", "1", "--timeout", "120"];
    let oracle = "sh -c 'while read line; do echo unsat; echo end of script; done'";
    let ran = fuzz(&scratch, &[&scripts[..], &["--oracle", oracle]].concat());
    assert_eq!(ran.code, Some(1), "{ran:?}");
    let saved = fs::read_to_string(&files_in(scratch.folder())[0]).unwrap();
    let lines: Vec<_> = saved.lines().collect();
    assert_eq!(lines[0], "; Disagreement: query 1 is verified sat, but the oracle says unsat");
    assert_eq!(lines[2..], ["(check-sat)"]);
}

#[test]
fn the_generator_uses_every_operator_and_command() {
    let scratch = Scratch::new();
    assert_eq!(fuzz(&scratch, &["--emit", "--count", "2040"]).code, Some(0));
    let all: String =
        files_in(scratch.folder()).iter().map(|f| fs::read_to_string(f).unwrap()).collect();
    let names = "not and or => xor = distinct ite + - * / div mod rem abs <= < >= > to_real to_int \
                 is_int select store let ! define-fun define-sort push pop check-sat-assuming \
                 if implies iff concat bvnot bvneg bvand bvor bvxor bvnand bvnor bvxnor bvcomp bvadd \
                 bvsub bvmul bvudiv bvurem bvsdiv bvsrem bvsmod bvshl bvlshr bvashr bvult bvule bvugt \
                 bvuge bvslt bvsle bvsgt bvsge bvnego bvuaddo bvsaddo bvusubo bvssubo bvumulo bvsmulo \
                 bvsdivo bvumul_noovfl bvsmul_noovfl bvsmul_noudfl bvredand bvredor ext_rotate_left \
                 ext_rotate_right ubv_to_int sbv_to_int bv2nat bv2int declare-datatype \
                 declare-datatypes par match forall exists";
    let indexed = "divisible at-most at-least pble pbge pbeq extract repeat zero_extend sign_extend \
                   rotate_left rotate_right int_to_bv int2bv is";
    let others = [
        "(_ BitVec 128)",
        "(Array (_ BitVec 1) ",
        "(declare-datatypes () ",
        "(is-",
        ":pattern",
        ":no-pattern",
        ":qid",
        "(as const ",
        "(Array Bool ",
        "(Array (Array ",
        "(reset)",
        ":global-declarations",
        "(reset-assertions)",
    ];
    let names = names.split(' ').map(|name| format!("({name} "));
    let indexed = indexed.split(' ').map(|name| format!("(_ {name} "));
    for part in names.chain(indexed).chain(others.map(String::from)) {
        assert!(all.contains(&part), "{part}");
    }
}
