//! Modal formulas: the syntax, printed models, and answers against a naive tableau.

use crate::support::{Scratch, run, sworn, sworn_check};
use quickcheck::{Arbitrary, Gen};
use std::fmt;

#[derive(Clone, Debug, PartialEq)]
enum Formula {
    Constant(bool),
    Proposition(u8),
    Not(Box<Formula>),
    Infix(&'static str, Box<Formula>, Box<Formula>),
    Necessary(u8, Box<Formula>),
    Possible(u8, Box<Formula>),
}
use Formula::*;

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Constant(value) => write!(f, "{value}"),
            Proposition(number) => write!(f, "p{number}"),
            Not(inner) => write!(f, "~{inner}"),
            Infix(symbol, a, b) => write!(f, "({a} {symbol} {b})"),
            Necessary(relation, body) => write!(f, "[r{relation}]{body}"),
            Possible(relation, body) => write!(f, "<r{relation}>{body}"),
        }
    }
}

fn random_formula(g: &mut Gen, depth: u32) -> Formula {
    let (kind, small) = (u8::arbitrary(g) % 16, *g.choose(&[0, 0, 0, 1]).unwrap());
    let mut inner = || Box::new(random_formula(g, depth - 1));
    match kind {
        0 if depth == 0 => Constant(small == 0),
        _ if depth == 0 => Proposition(kind % 2),
        0..=2 => Not(inner()),
        3..=9 => {
            Infix(["&", "&", "&", "|", "|", "->", "<->"][usize::from(kind - 3)], inner(), inner())
        }
        10..=12 => Necessary(small, inner()),
        13..=14 => Possible(small, inner()),
        _ => *inner(),
    }
}

type Signed<'a> = (&'a Formula, bool);

/// Whether one world can give the formulas of `open` and the atoms of `atoms` their signs.
fn tableau<'a>(mut open: Vec<Signed<'a>>, mut atoms: Vec<Signed<'a>>) -> bool {
    let Some((formula, sign)) = open.pop() else { return has_successors(&atoms) };
    let branch = |signed: &[Signed<'a>]| tableau([&open, signed].concat(), atoms.clone());
    match formula {
        Constant(value) => *value == sign && branch(&[]),
        Not(inner) => branch(&[(inner, !sign)]),
        Infix(symbol, a, b) => [(false, false), (false, true), (true, false), (true, true)]
            .into_iter()
            .any(|(x, y)| {
                let value = match *symbol {
                    "&" => x && y,
                    "|" => x || y,
                    "->" => !x || y,
                    _ => x == y,
                };
                value == sign && branch(&[(a, x), (b, y)])
            }),
        _ => {
            atoms.push((formula, sign));
            !atoms.contains(&(formula, !sign)) && tableau(open, atoms)
        }
    }
}

fn has_successors(atoms: &[Signed]) -> bool {
    let demands = |universal: bool| {
        atoms.iter().filter_map(move |&(atom, sign)| match atom {
            Necessary(relation, body) if sign == universal => Some((relation, (&**body, sign))),
            Possible(relation, body) if sign != universal => Some((relation, (&**body, sign))),
            _ => None,
        })
    };
    demands(false).all(|(relation, body)| {
        let boxes = demands(true).filter(|&(other, _)| other == relation).map(|(_, body)| body);
        tableau(boxes.chain([body]).collect(), Vec::new())
    })
}

fn output(formula: &str, flags: &[&str]) -> String {
    let ran = run(sworn().args(flags), format!("begin\n{formula}\nend\n"));
    assert!(ran.code == Some(0) && ran.stderr.is_empty(), "{formula:.300}: {ran:?}");
    ran.stdout
}

#[test]
fn random_formulas_agree_with_a_naive_tableau() {
    let g = &mut Gen::from_size_and_seed(100, 1);
    let mut refuted = 0;
    for round in 0..600 {
        let parts: Vec<Formula> = (0..4).map(|part| random_formula(g, 2 + part / 2)).collect();
        let satisfiable = tableau(parts.iter().map(|part| (part, true)).collect(), Vec::new());
        let text = parts.iter().map(Formula::to_string).collect::<Vec<_>>().join(" & ");
        let reuse = if round % 4 == 0 { "reuse_worlds=off" } else { "reuse_worlds=on" };
        let expected = if satisfiable { "sat\n" } else { "unsat\n" };
        assert_eq!(output(&text, &[&format!("--technique={reuse}")]), expected, "{text}");
        refuted += u32::from(!satisfiable);
    }
    assert!((100..500).contains(&refuted), "{refuted}");
}

#[test]
fn the_theorems_of_k_hold_and_those_of_stronger_logics_do_not() {
    for (formula, valid) in [
        ("[r](p -> q) -> [r]p -> [r]q", true),
        ("[r](p & q) <-> [r]q & [r]p", true),
        ("<r>(p | q) <-> <r>p | <r>q", true),
        ("[r]p & [r]~p -> [r]false", true),
        ("[r](p | ~p) & [r]true", true),
        ("[r](p <-> q) -> [r](~q <-> ~p)", true),
        ("p | q & false <-> p", true),
        ("(p -> q -> s) <-> (p & q -> s)", true),
        ("[r]p -> p", false),
        ("[r]p -> <r>p", false),
        ("[r]p -> [r][r]p", false),
        ("[r]p -> [s]p", false),
        ("[r](p | q) -> [r]p | [r]q", false),
    ] {
        assert_eq!(
            output(&format!("~({formula})"), &[]),
            if valid { "unsat\n" } else { "sat\n" },
            "{formula}"
        );
    }
}

#[test]
fn a_model_shares_worlds_and_prints_as_text_or_graphviz() {
    let formula = "rich & <child>(happy & <child>happy) & <friend>(happy & <child>happy)";
    let text = "sat\nw0 {rich}; child -> w1; friend -> w1\nw1 {happy}; child -> w2\nw2 {happy}\n";
    assert_eq!(output(formula, &["--model"]), text);
    let graph = "sat\ndigraph kripke {\n  w0 [label=\"w0\\n{}\", peripheries=2];\n  \
                 w0 -> w1 [label=\"r\"];\n  w1 [label=\"w1\\n{p}\"];\n}\n";
    assert_eq!(output("<r>p", &["--model=dot"]), graph);
    assert_eq!(output("<r>false", &["--model"]), "unsat\n");
}

#[test]
fn a_tree_of_exponential_size_becomes_a_model_of_linear_size() {
    let formula = (0..40).fold("true".into(), |inner, _| format!("<r>p & <r>~p & [r]({inner})"));
    assert_eq!(output(&formula, &["--model"]).lines().count(), 1 + 1 + 2 * 40);
}

#[test]
fn depth_is_no_limit() {
    let depth = 20_000;
    let (boxes, diamonds) = ("[r]".repeat(depth), "<r>".repeat(depth));
    assert_eq!(output(&format!("{boxes}(p & q) & {diamonds}~p"), &[]), "unsat\n");
    assert_eq!(output(&format!("{boxes}p & {diamonds}q"), &[]), "sat\n");
    let nest: String = (0..depth).map(|n| format!("(p{n} & ~~")).collect();
    assert_eq!(output(&format!("{nest}~p0{}", ")".repeat(depth)), &[]), "unsat\n");
    assert_eq!(output(&format!("{}p", "p -> q <-> ".repeat(depth / 10)), &[]), "sat\n");
}

/// Twelve holes are far beyond resolution, so only the check of a partial assignment can answer.
#[test]
fn early_pruning_finds_a_modal_conflict_beside_a_hard_search() {
    let mut parts = vec!["[r](p & q) & <r>~p".to_owned()];
    for pigeon in 0..13 {
        let holes: Vec<_> = (0..12).map(|hole| format!("x{pigeon}_{hole}")).collect();
        parts.push(format!("({})", holes.join(" | ")));
        let pairs = (0..pigeon).flat_map(|other| (0..12).map(move |hole| (other, hole)));
        parts.extend(pairs.map(|(other, hole)| format!("~(x{pigeon}_{hole} & x{other}_{hole})")));
    }
    assert_eq!(output(&parts.join(" & "), &[]), "unsat\n");
    let unpruned = ["--technique=prune_early=off", "--timeout", "0.2"];
    assert_eq!(output(&parts.join(" & "), &unpruned), "unknown\n");
}

#[test]
fn a_stored_certificate_holds_for_its_own_formula_only() {
    let scratch = Scratch::new();
    let unsat = scratch.write("unsat.intohylo", "begin [r](p & q) & <r>~p end");
    let sat = scratch.write("sat.intohylo", "begin [r](p | q) & <r>~p end");
    for (own, other, verdict) in
        [(&unsat, &sat, "verified unsat\n"), (&sat, &unsat, "verified sat\n")]
    {
        run(sworn().arg("--no-check").arg("--proof").arg(scratch.path("cert")).arg(own), "");
        assert_eq!(run(sworn_check().arg(own).arg(scratch.path("cert")), "").stdout, verdict);
        assert_eq!(run(sworn_check().arg(other).arg(scratch.path("cert")), "").code, Some(1));
    }
}

#[test]
fn bad_formulas_are_refused_with_a_location() {
    for (file, message) in [
        ("blue p end", "line 1 column 1: expected begin"),
        ("begin end", "line 1 column 7: expected a formula"),
        ("begin\n(p & q end", "line 2 column 8: expected an operator or )"),
        ("begin p) end", "line 1 column 8: expected an operator or end"),
        ("begin [] p end", "line 1 column 8: expected the name of a relation"),
        ("begin <r p end", "line 1 column 10: expected >"),
        ("begin p end q", "line 1 column 13: expected nothing after end"),
    ] {
        let ran = run(&mut sworn(), file);
        assert!(
            ran.code == Some(1) && ran.stdout.is_empty() && ran.stderr.contains(message),
            "{ran:?}"
        );
    }
}
