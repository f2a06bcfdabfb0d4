//! Turns "is this a model?" into a problem of its own: the query's assertions, with each symbol
//! pinned to the value that the model gives it. If that is `unsat`, no way of filling the model's
//! gaps makes it right, and the certificate says so. If it is `sat`, so is the query.

use super::model::Model;
use super::scope::{Declaration, Scope, Sorts};
use crate::cli::jobs::Problem;
use crate::cli::sexp::head;
use sworn::unstable::Format;

pub struct Pinned {
    pub text: String,
    /// Some value was not understood, and its symbol is left free.
    pub is_partial: bool,
}

pub fn pin(problem: &Problem, query: usize, model: &[&str]) -> Option<Pinned> {
    match problem.format {
        _ if model.is_empty() => None,
        Format::SmtLib => pin_script(&Scope::at(problem, query), model),
        Format::Dimacs => pin_clauses(&problem.text, model),
        Format::InToHyLo => None,
    }
}

fn pin_script(scope: &Scope, lists: &[&str]) -> Option<Pinned> {
    let sorts = scope.sorts();
    let mut model = Model::read(lists, &sorts);
    let (mut text, mut body, mut is_partial) = (String::new(), String::new(), false);
    let (mut symbols, mut mentioned) = (0, 0);
    for command in scope.commands() {
        let declaration = Declaration::parse(command);
        symbols += usize::from(declaration.is_some());
        let pinned = declaration.filter(|symbol| model.mentions(symbol.name)).and_then(|symbol| {
            let pinned = pin_symbol(&symbol, &mut model, &sorts);
            mentioned += 1;
            is_partial |= pinned.is_none();
            pinned
        });
        // The elements are declared after every sort, and before any symbol.
        let is_sort = head(command).ends_with("-sort") || head(command).contains("-datatype");
        let part = if is_sort { &mut text } else { &mut body };
        part.extend([pinned.as_deref().unwrap_or(command), "\n"]);
    }
    if symbols > 0 && mentioned == 0 {
        return None;
    }
    for (sort, elements) in model.elements {
        text.extend(elements.iter().map(|name| format!("(declare-const {name} {sort})\n")));
        if elements.len() > 1 {
            text += &format!("(assert (distinct {}))\n", Vec::from_iter(elements).join(" "));
        }
    }
    body.extend(scope.assumptions.iter().map(|assumption| format!("(assert {assumption})\n")));
    Some(Pinned { text: text + &body + "(check-sat)\n", is_partial })
}

/// A constant is equated, not defined, so that a fraction for an integer is false, not ill-sorted.
fn pin_symbol(symbol: &Declaration, model: &mut Model, sorts: &Sorts) -> Option<String> {
    let (name, result) = (symbol.name, sorts.expand(symbol.result)?);
    if symbol.parameters.is_empty() {
        let value = model.constant(name, &result)?;
        return Some(format!("(declare-const {name} {result})\n(assert (= {name} {value}))"));
    }
    let domain: Vec<_> =
        symbol.parameters.iter().map(|sort| sorts.expand(sort)).collect::<Option<_>>()?;
    let (names, body) = model.function(name, &domain, &result)?;
    let list: Vec<_> =
        names.iter().zip(&domain).map(|(name, sort)| format!("({name} {sort})")).collect();
    Some(format!("(define-fun {name} ({}) {result} {body})", list.join(" ")))
}

/// The assignment becomes unit clauses, right after the header.
fn pin_clauses(text: &str, lines: &[&str]) -> Option<Pinned> {
    let literals = lines.iter().flat_map(|line| line.split_whitespace()).map(str::parse);
    let mut literals: Vec<i64> = literals.collect::<Result<_, _>>().ok()?;
    literals.retain(|&literal| literal != 0);
    let mut lines = text.lines().skip_while(|line| !line.trim_start().starts_with('p'));
    let [_, _, variables, clauses] = lines.next()?.split_whitespace().collect::<Vec<_>>()[..]
    else {
        return None;
    };
    let mut text =
        format!("p cnf {variables} {}\n", clauses.parse::<usize>().ok()? + literals.len());
    text.extend(literals.iter().map(|literal| format!("{literal} 0\n")));
    text.extend(lines.flat_map(|line| [line, "\n"]));
    Some(Pinned { text, is_partial: false })
}
