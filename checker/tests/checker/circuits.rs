//! Gates, and the `gate` and `blast` rules.

use crate::words::with_words;

/// The tables of the gates that circuits are made of.
fn with_tables(text: &str) -> String {
    let tables = [("AND", 0x88), ("OR", 0xee), ("SUM", 0x96), ("MAJ", 0xe8), ("ITE", 0xd8)];
    tables
        .iter()
        .fold(text.into(), |all, (name, table)| all.replace(name, &format!("gate {table}")))
}

/// The table over `p`, `q` and `r` of each input that the test tries.
const INPUTS: [(&str, u8); 6] =
    [("p", 0xaa), ("(not p)", 0x55), ("(not q)", 0x33), ("r", 0xf0), ("true", 0xff), ("false", 0)];

#[test]
fn one_function_is_one_literal() {
    let mut forge = with_words();
    for (table, choice) in (0..=255u8).cycle().step_by(7).zip(0..6 * 6 * 6 * 8) {
        let inputs = [choice % 6, choice / 6 % 6, choice / 36 % 6].map(|index| INPUTS[index]);
        let row = |at: u8| (0..3).map(|place| (inputs[place].1 >> at & 1) << place).sum::<u8>();
        let composed: u8 = (0..8).map(|at| (table >> row(at) & 1) << at).sum();
        let written = inputs.map(|input| input.0).join(" ");
        forge.resolve(&format!("(gate {table} {written}) ~(gate {composed} p q r)"), &[]);
    }
    for (gate, literal) in [
        ("170 p q r", "p"),
        ("51 p q r", "(not q)"),
        ("255 p q r", "true"),
        ("254 false", "false"),
        ("2 p", "p"),
    ] {
        forge.resolve(&format!("(gate {gate}) ~{literal}"), &[]);
    }
    forge.accepted();
}

#[test]
fn a_gate_clause_is_accepted_exactly_if_it_is_true() {
    for table in [0x96u8, 0xe8, 0xd8, 0x7f, 0x01, 0x2b] {
        for (row, value) in (0..8).flat_map(|row| [(row, false), (row, true)]) {
            let sign = |is_negated: bool| if is_negated { "~" } else { "" };
            let [p, q, r] = [1, 2, 4].map(|bit| sign(row & bit != 0));
            let mut forge = with_words();
            forge.gate(&format!("{}(gate {table} p q r) {r}r {p}p {q}q (bit 0 s)", sign(!value)));
            assert_eq!(forge.check().is_ok(), (table >> row & 1 == 1) == value, "{table} {row}");
        }
    }
}

#[test]
fn forged_gate_clauses() {
    let mut forge = with_words();
    forge.gate(&with_tables("~(AND p q) q"));
    forge.gate(&with_tables("(MAJ p q r) ~p ~r"));
    forge.accepted();
    let table = [
        ("", "the clause is empty"),
        ("q ~(AND p q)", "the first atom is no gate"),
        ("~(and p q) q", "the first atom is no gate"),
        ("(AND p q) ~q", "makes the clause false"),
        ("~(AND p q) r", "makes the clause false"),
        ("(AND p q) ~(AND p r)", "makes the clause false"),
    ];
    for (clause, reason) in table {
        let mut forge = with_words();
        forge.gate(&with_tables(clause));
        forge.rejected(reason);
    }
}

#[test]
fn circuits_have_the_documented_shape() {
    // A letter and a digit stand for that bit of `s` or `t`.
    let table = [
        ("(bit 1 (bvadd s t))", "(SUM S1 T1 (AND S0 T0))"),
        ("(bit 1 (bvsub s t))", "(SUM S1 (not T1) (OR S0 (not T0)))"),
        ("(bit 1 (bvneg s))", "(SUM S1 S0)"),
        ("(bit 1 (bvmul s t))", "(SUM (AND S1 T0) (AND S0 T1))"),
        ("(bvult s t)", "(MAJ (not S1) T1 (AND (not S0) T0))"),
        ("(bvslt s t)", "(MAJ S1 (not T1) (AND (not S0) T0))"),
        ("(= s t)", "(AND (not (SUM S0 T0)) (not (SUM S1 T1)))"),
        ("(bit 0 (bvashr s t))", "(ITE T1 S1 (ITE T0 S1 S0))"),
        ("(bit 1 (bvshl s t))", "(AND (not T1) (ITE T0 S0 S1))"),
        ("(bit 1 (bvudiv s t))", "(AND (OR S1 (not T0)) (not T1))"),
        ("(bit 1 (extract 2 1 (concat s t)))", "S0"),
        ("(=> p q (ite p q r))", "(OR (OR (not p) (not q)) (ITE p q r))"),
        ("(and (xor p q) (= p r) (or))", "false"),
        ("(or (< i j) (distinct s t) (= s t u))", "(OR (OR (< i j) (distinct s t)) (= s t u))"),
        ("(bit 0 (opaque (bvnot s)))", "(bit 0 (bvnot s))"),
        ("(or (opaque (and p q)) (bit 0 (bvnot s)))", "(OR (and p q) (bit 0 (bvnot s)))"),
        ("(bit 0 (bvnot (int_to_bv 2 i)))", "(not (bit 0 (int_to_bv 2 i)))"),
    ];
    let bits = [("S0", "0 s"), ("S1", "1 s"), ("T0", "0 t"), ("T1", "1 t")];
    for (atom, circuit) in table {
        println!("{atom}");
        let circuit = bits.iter().fold(with_tables(circuit), |all, (name, bit)| {
            all.replace(name, &format!("(bit {bit})"))
        });
        let mut forge = with_words();
        forge.blast(&format!("~{atom} {circuit}"), "");
        forge.blast(&format!("{atom} p ~{circuit}"), "");
        forge.accepted();
        forge.blast(&format!("{atom} {circuit}"), "");
        forge.rejected("lacks the negation");
    }
}

#[test]
fn a_circuit_stops_at_the_leaves_of_its_own_record() {
    let (opened, stopped) =
        ("(bit 0 (bvnot (bvneg s))) (bit 0 s)", "(bit 0 (bvnot (bvneg s))) (bit 0 (bvneg s))");
    let mut forge = with_words();
    for _ in 0..2 {
        forge.blast(opened, "");
        forge.blast(stopped, "(bvneg s)");
    }
    forge.blast("(= (bvand s #b11) s)", "#b11");
    forge.blast("(xor p (not p))", "(not p)");
    forge.accepted();
    for (clause, leaves) in
        [(opened, "(bvneg s)"), (stopped, ""), ("(= s t)", "s t"), ("p (= s s)", "")]
    {
        let mut forge = forge.clone();
        forge.blast(clause, leaves);
        forge.rejected("lacks the negation");
    }
    forge.blast("", "");
    forge.rejected("the clause is empty");
}

#[test]
#[ignore = "slow"]
fn circuits_are_refused_past_their_total() {
    let mut forge = with_words();
    let negations = "(bvnot ".repeat(140) + "(word 1000000 0)" + &")".repeat(140);
    forge.blast(&format!("~(bit 0 {negations})"), "");
    forge.rejected("the circuits are over the limit");
}
