//! `verified` is about the whole file: no program says so of one that was read only in part.

use crate::support::{Ran, Scratch, files_in, root, run, sworn, sworn_check};
use quickcheck::Gen;
use std::fs;
use std::io::Cursor;
use sworn::unstable::{Settings, solve};
use sworn_checker::{Verdict, check};

/// For a file of `tests/data/misread`: the checker's verdicts, and a part of its complaint.
const MISREAD: [(&str, &[&str], &str); 7] = [
    ("cut-short.cnf", &["verified sat"], "4 clauses"),
    ("global-rec.smt2", &["unknown"], "line 5"),
    ("misspelt-assert.smt2", &["verified sat"], "line 4"),
    ("optimise.smt2", &["unknown"], "line 8"),
    ("refused-rec-rem.smt2", &["unknown"], "line 3"),
    ("swallow-echo.smt2", &["verified sat"], "line 5"),
    ("swallow-get-model.smt2", &["verified sat"], "line 6"),
];

/// Solves a file of `tests/data/misread` as a conversation, which goes on after an error, and
/// checks the certificate with both programs.
fn solve_and_check(name: &str, scratch: &Scratch) -> Ran {
    let text = fs::read(root().join("tests/data/misread").join(name)).unwrap();
    let files = [scratch.write(name, &text), scratch.path(&format!("{name}.cert"))];
    run(sworn().arg("--proof").arg(&files[1]), text);
    let checked = run(sworn_check().args(&files), "");
    assert_eq!(run(sworn().arg("check").args(&files), ""), checked, "{name}");
    checked
}

#[test]
fn a_file_that_is_read_in_part_keeps_its_verdicts_and_gets_exit_code_4() {
    let scratch = Scratch::new();
    for (name, verdicts, complaint) in MISREAD {
        let checked = solve_and_check(name, &scratch);
        assert_eq!((checked.code, &checked.lines()[..]), (Some(4), verdicts), "{name}");
        assert!(checked.stderr.contains(complaint), "{name}: {checked:?}");
    }
}

#[test]
fn a_trailing_zero_is_no_clause() {
    let checked = solve_and_check("extra-zero.cnf", &Scratch::new());
    assert_eq!((checked.code, checked.lines()), (Some(0), vec!["verified sat"]));
}

#[test]
fn a_sort_alias_is_never_passed_over() {
    let checked = solve_and_check("refused-sort-alias.smt2", &Scratch::new());
    assert!(checked.code == Some(4) || checked.lines() == ["verified unsat"], "{checked:?}");
}

#[test]
fn batch_and_cross_fail_on_such_a_file() {
    let scratch = Scratch::new();
    MISREAD.iter().for_each(|(name, ..)| drop(solve_and_check(name, &scratch)));
    let tool = |arguments: &[&str]| run(sworn().args(arguments).current_dir(scratch.folder()), "");
    for arguments in [&["batch", ".", "--certificates", "kept"][..], &["batch", ".", "--recheck"]] {
        let ran = tool(&[arguments, &["--allow-unknown"]].concat());
        assert_eq!((ran.code, ran.lines().pop()), (Some(1), Some("7 files: 7 error")), "{ran:?}");
        assert!(ran.stdout.contains("4 clauses") && ran.stdout.contains("line 4"), "{ran:?}");
    }
    assert!(fs::read_dir(scratch.path("kept")).unwrap().next().is_none());
    let ran = tool(&["cross", "--with", "no-solver-is-started", "."]);
    assert_eq!((ran.code, ran.stdout.matches("not judged").count()), (Some(1), 7), "{ran:?}");
    assert_eq!(files_in(&root().join("tests/data/misread")).len(), MISREAD.len() + 2);
}

/// An S-expression. A quoted symbol has lost its bars, and a string its contents.
#[derive(Debug, PartialEq)]
enum Item {
    Word(String),
    Text,
    List(Vec<Item>),
}

/// The items of a file by the standard's lexical rules, if nothing is left open.
fn parse(text: &str) -> Option<Vec<Item>> {
    let (mut rest, mut open) = (text, vec![Vec::new()]);
    while let Some(first) = rest.chars().next() {
        let (after, mut item) = (&rest[1..], None);
        rest = match first {
            ' ' | '\n' => after,
            ';' => after.split_once('\n').map_or("", |parts| parts.1),
            '(' => {
                open.push(Vec::new());
                after
            }
            ')' => {
                item = Some(Item::List(open.pop()?));
                after
            }
            '"' => {
                let after = after.split_once('"')?.1;
                // At a doubled quote, the string goes on.
                item = (!after.starts_with('"')).then_some(Item::Text);
                after
            }
            '|' => {
                let (name, after) = after.split_once('|')?;
                item = Some(Item::Word(name.into()));
                after
            }
            _ => {
                let end = rest.find([' ', '\n', ';', '(', ')', '"', '|']).unwrap_or(rest.len());
                item = Some(Item::Word(rest[..end].into()));
                &rest[end..]
            }
        };
        open.last_mut()?.extend(item);
    }
    <[_; 1]>::try_from(open).ok().map(|[items]| items)
}

/// A formula's truth table, with a bit for each assignment of up to three constants.
fn truth_table(formula: &Item, names: &[&str]) -> Option<u8> {
    match formula {
        Item::Word(name) => Some([0xaa, 0xcc, 0xf0][names.iter().position(|own| own == name)?]),
        Item::Text => None,
        Item::List(items) => {
            let [Item::Word(operator), arguments @ ..] = &items[..] else { return None };
            let tables = arguments.iter().map(|argument| truth_table(argument, names));
            match (operator.as_str(), &tables.collect::<Option<Vec<_>>>()?[..]) {
                ("not", [a]) => Some(!a),
                ("and", [a, b]) => Some(a & b),
                ("or", [a, b]) => Some(a | b),
                _ => None,
            }
        }
    }
}

/// Whether each query is satisfiable, if every command is well formed. It knows the commands of
/// `script`, and shares no code with Sworn's readers.
fn strict_answers(text: &str) -> Option<Vec<bool>> {
    use Item::{List, Text, Word};
    let items = parse(text)?;
    let (mut names, mut scopes, mut answers) = (Vec::new(), vec![0xff], Vec::new());
    for item in &items {
        let List(command) = item else { return None };
        let [Word(name), arguments @ ..] = &command[..] else { return None };
        let asserted: u8 = *scopes.last()?;
        let all = |formulas: &[Item]| {
            formulas.iter().try_fold(asserted, |table, f| Some(table & truth_table(f, &names)?))
        };
        match (name.as_str(), arguments) {
            ("declare-const", [Word(name), Word(sort)]) if sort == "Bool" => names.push(name),
            ("assert", [_]) => *scopes.last_mut()? = all(arguments)?,
            ("push", [Word(count)]) if count == "1" => scopes.push(asserted),
            ("pop", [Word(count)]) if count == "1" && scopes.len() > 1 => _ = scopes.pop(),
            ("check-sat", []) => answers.push(asserted != 0),
            ("check-sat-assuming", [List(assumed)]) => answers.push(all(assumed)? != 0),
            ("get-value", [List(terms)]) if !terms.is_empty() => _ = all(terms)?,
            ("echo", [Text]) | ("get-model", []) => {}
            ("set-info", [Word(key), _]) | ("get-info", [Word(key)]) if key.starts_with(':') => {}
            _ => return None,
        }
    }
    Some(answers)
}

/// A good script. Its strings, symbols and comments hold what can close a damaged one.
fn script(g: &mut Gen) -> String {
    let mut text = String::from("(declare-const p Bool)\n(declare-const |q q| Bool)\n");
    for _ in 0..8 {
        let command = *g
            .choose(&[
                "(assert (or A B))",
                "(assert (and A (not B)))",
                "(assert A)",
                "(push 1)(assert A)(check-sat)(pop 1)",
                "(check-sat)",
                "(check-sat-assuming (A B))",
                "(get-value (A))",
                "(get-model)",
                "(get-info :name)",
                "(echo \"a step\")",
                "(echo \"b) ; \"\"c\"\"\")",
                "(set-info :source |d) ; e|)",
                "(set-info :note \"(f\")",
                "; 6\")",
                "; g|)",
            ])
            .unwrap();
        let mut literal = || *g.choose(&["p", "(not p)", "|q q|", "(not |q q|)"]).unwrap();
        text += &(command.replace('A', literal()).replace('B', literal()) + "\n");
    }
    text + "(check-sat)\n"
}

/// Drops a quote or a parenthesis, misspells a word, or cuts the script short.
fn damage(text: &str, g: &mut Gen) -> String {
    let kind = *g.choose(&["\"", "|", "(", ")", "acegst", "cut"]).unwrap();
    let places = text.char_indices().filter(|(_, character)| kind.contains(*character));
    let Some(&(at, _)) = g.choose(&Vec::from_iter(places)) else { return text.into() };
    format!("{}{}", &text[..at], if kind == "cut" { "" } else { &text[at + 1..] })
}

/// The certificate of a conversation, if it gets as far as a query.
fn certify(text: &str, scratch: &Scratch) -> Option<Vec<u8>> {
    let path = scratch.path("certificate");
    _ = fs::remove_file(&path);
    let (proof, quiet) = (Some(path.clone()), Settings::default());
    let settings =
        Settings { proof, conversation: true, unchecked: true, frees_memory: true, ..quiet };
    solve(&settings, Box::new(Cursor::new(text.to_owned())), &mut Vec::new()).ok()?;
    fs::read(path).ok()
}

#[test]
fn a_damaged_script_is_wholly_verified_only_with_the_answers_of_a_strict_reading() {
    let (scratch, g) = (Scratch::new(), &mut Gen::from_size_and_seed(100, 1));
    let (mut verified, mut withheld) = (0, 0);
    for _ in 0..60 {
        let good = script(g);
        let stored = certify(&good, &scratch).unwrap();
        assert!(check(good.as_bytes(), &stored[..]).unwrap().is_wholly_verified(), "{good}");
        for _ in 0..15 {
            let text = damage(&good, g);
            for certificate in certify(&text, &scratch).iter().chain([&stored]) {
                let Ok(report) = check(text.as_bytes(), &certificate[..]) else { continue };
                if report.is_wholly_verified() {
                    let answers = report.verdicts.iter().map(|verdict| *verdict == Verdict::Sat);
                    assert_eq!(Some(answers.collect()), strict_answers(&text), "{text}");
                    verified += 1;
                } else if report.verdicts.iter().any(|verdict| *verdict != Verdict::Unknown) {
                    withheld += 1;
                }
            }
        }
    }
    assert!(verified > 100 && withheld > 100, "{verified} verified, {withheld} withheld");
}
