//! The DIMACS reader.

use crate::forge::Forge;
use sworn_checker::Verdict;

#[test]
fn clauses_are_read_in_every_layout() {
    let files = [
        "p cnf 3 2\n1 -2 0\n-3 0\n",
        "\n c one\nc\np  cnf\t3 2\nc 1 0\n1\n-2 0 -3",
        "c x\r\np cnf 3 2\r\n1 -2 0\r\nc y\r\n-3 0\r\n%\r\n0\r\n",
        "p cnf 3 2\n1 -2 0\n-3\n%\n0\n",
    ];
    for file in files {
        let mut forge = Forge::raw(file, &[0]);
        let slot = forge.assume(0);
        forge.has_clause(slot, &["#1", "~#2"]);
        assert_eq!(forge.clone().sat("(#1 true) (#2 true) (#3 false)").accepted(), [Verdict::Sat]);
        forge.sat("(#1 true) (#2 true) (#3 true)").rejected("the assertion at position 1 is false");
    }
}

#[test]
fn the_clauses_in_the_file_are_the_problem_whatever_the_header_states() {
    for count in [0, 1, 2, 3] {
        let mut forge = Forge::raw(format!("p cnf 2 {count}\n1 0 -2 0\n"), &[0]);
        assert_eq!(forge.clone().sat("(#1 true) (#2 false)").accepted(), [Verdict::Sat]);
        forge.clone().sat("(#1 true) (#2 true)").rejected("the assertion at position 1 is false");
        forge.assume(2);
        forge.rejected("no assertion in scope has that position");
    }
}

#[test]
fn a_lone_zero_is_an_empty_clause() {
    for (file, position) in
        [("p cnf 1 1\n0\n", 0), ("p cnf 1 2\n1 0\n0\n", 1), ("p cnf 1 1\n1 0\n0\n1 0", 1)]
    {
        let mut forge = Forge::raw(file, &[0]);
        forge.clone().sat("(#1 true)").rejected(&format!("position {position} is false"));
        let slot = forge.assume(position);
        assert!(matches!(forge.unsat(slot, &[], &[]).accepted()[..], [Verdict::Unsat(_)]));
    }
}

#[test]
fn only_the_stated_variables_exist() {
    let mut forge = Forge::raw("p cnf 2147483647 0", &[0]);
    forge.terms("#1 #2147483647");
    for symbol in ["#0", "#2147483648"] {
        let mut forge = forge.clone();
        forge.term(symbol);
        forge.rejected("no symbol is declared at that position");
    }
}

#[test]
fn malformed_files_are_unreadable() {
    let table = [
        ("c only", "is missing"),
        ("p dnf 1 0", "is missing"),
        ("px cnf 1 0", "is missing"),
        ("p cnf 1", "expected a number"),
        ("p cnf 2147483648 0", "expected a number"),
        ("p cnf 1 1\n4294967297 0", "expected a number"),
        ("p cnf 1 1\n1x 0", "expected a number"),
        ("p cnf 1 1\n- 1 0", "expected a number"),
        ("p cnf 1 2\n1 0 % -1 0", "expected a number"),
        ("p cnf 1 2\n1 c 0\n-1 0", "expected a number"),
        ("p cnf 1 1\n-2 0", "above the stated count"),
    ];
    for (file, reason) in table {
        let error = Forge::raw(file, &[]).check().expect_err(file);
        assert!(!error.is_rejection() && error.to_string().contains(reason), "{file}: {error}");
    }
}
