//! Reads the models of z3, cvc5, Bitwuzla and Yices, and rewrites their values as terms that Sworn reads.
//!
//! | | elements of declared sorts | functions | arrays |
//! |---|---|---|---|
//! | z3 | `U!val!0` | `define-fun` | `store`, `(_ as-array f)`, `lambda` |
//! | cvc5, Bitwuzla | `(as @U_0 U)` | `define-fun` | `store` |
//! | Sworn | `@U_0` | `define-fun` | `store` |
//! | Yices | `@const_0` | `(= f @fun_0)`, `(function @fun_0 ...)` | the same |
//! | Yices, `--smt2-model-format` | `(as @const_0 U)` | `define-fun` | `define-fun` with the index as parameter |
//!
//! Words and the values of datatypes are terms as they stand, but for the sorts of constructors.
//!
//! Whatever is not understood is `None`, and leaves its symbol free: that can excuse a wrong model,
//! but never condemns a right one.

use super::scope::{DEEPEST, Sorts, array_parts, bare};
use crate::cli::sexp::{self, elements, head};
use std::collections::{BTreeMap, BTreeSet, HashMap};

#[derive(Clone)]
enum Entry<'a> {
    /// `define-fun`, with the name and sort of each parameter.
    Definition { parameters: Vec<(&'a str, &'a str)>, result: &'a str, body: &'a str },
    /// Yices's `(= name value)`.
    Value(&'a str),
    /// Yices's `function`: the arguments and result of each row, and the default.
    Table { rows: Vec<(Vec<&'a str>, &'a str)>, default: Option<&'a str> },
}

pub struct Model<'a> {
    entries: HashMap<&'a str, Entry<'a>>,
    /// The elements that the model declares, with their sorts.
    declared: HashMap<&'a str, &'a str>,
    sorts: &'a Sorts<'a>,
    /// The elements of each sort that the rewritten values name.
    pub elements: BTreeMap<String, BTreeSet<String>>,
}

fn parameters(list: &str) -> Option<Vec<(&str, &str)>> {
    elements(list).map(|pair| Some((elements(pair).next()?, elements(pair).nth(1)?))).collect()
}

fn table<'a>(parts: &[&'a str]) -> Entry<'a> {
    let (mut rows, mut default) = (Vec::new(), None);
    for part in parts {
        match elements(part).collect::<Vec<_>>()[..] {
            ["=", call, result] => rows.push((elements(call).skip(1).collect(), result)),
            ["default", value] => default = Some(value),
            _ => {}
        }
    }
    Entry::Table { rows, default }
}

impl<'a> Model<'a> {
    pub fn read(lists: &[&'a str], sorts: &'a Sorts<'a>) -> Model<'a> {
        let (mut entries, mut declared) = (HashMap::new(), HashMap::new());
        let is_wrapper = |list| head(list) == "model" || head(list).starts_with('(');
        let unwrapped =
            |&list: &&'a str| if is_wrapper(list) { elements(list).collect() } else { vec![list] };
        for item in lists.iter().flat_map(unwrapped) {
            let (name, entry) = match elements(item).collect::<Vec<_>>()[..] {
                ["define-fun", name, list, result, body] => {
                    let Some(parameters) = parameters(list) else { continue };
                    (name, Entry::Definition { parameters, result, body })
                }
                ["=", name, value] => (name, Entry::Value(value)),
                ["function", name, ref parts @ ..] => (name, table(parts)),
                ["declare-fun", name, _, sort] => {
                    declared.insert(bare(name), sort);
                    continue;
                }
                _ => continue,
            };
            entries.insert(bare(name), entry);
        }
        Model { entries, declared, sorts, elements: BTreeMap::new() }
    }

    pub fn mentions(&self, name: &str) -> bool {
        self.entries.contains_key(bare(name))
    }

    /// The value of a constant of this expanded sort.
    pub fn constant(&mut self, name: &str, sort: &str) -> Option<String> {
        self.named(name, sort, DEEPEST)
    }

    /// The names of a function's parameters, and its body.
    pub fn function(
        &mut self,
        name: &str,
        domain: &[String],
        result: &str,
    ) -> Option<(Vec<String>, String)> {
        let mut entry = self.entries.get(bare(name))?;
        if let Entry::Value(other) = entry {
            entry = self.entries.get(bare(other))?;
        }
        match entry.clone() {
            Entry::Definition { parameters, body, .. } if parameters.len() == domain.len() => {
                let names = parameters.iter().map(|&(name, _)| name.to_owned()).collect();
                Some((names, self.term(body, Some(result), DEEPEST)?))
            }
            Entry::Table { rows, default } => {
                let names: Vec<_> = (0..domain.len()).map(|index| format!("x!{index}")).collect();
                let mut body = String::new();
                for (arguments, value) in &rows {
                    (arguments.len() == domain.len()).then_some(())?;
                    body += "(ite (and";
                    for ((name, argument), sort) in names.iter().zip(arguments).zip(domain) {
                        body += &format!(" (= {name} {})", self.value(argument, sort, DEEPEST)?);
                    }
                    body += &format!(") {} ", self.value(value, result, DEEPEST)?);
                }
                body += &self.value(default?, result, DEEPEST)?;
                Some((names, body + &")".repeat(rows.len())))
            }
            _ => None,
        }
    }

    fn named(&mut self, name: &str, sort: &str, depth: usize) -> Option<String> {
        let depth = depth.checked_sub(1)?;
        match self.entries.get(bare(name))?.clone() {
            Entry::Value(value) => self.value(value, sort, depth),
            Entry::Definition { parameters, body, .. } => match parameters[..] {
                [] => self.term(body, Some(sort), depth),
                [(index, _)] => self.tabulate(index, body, sort, depth),
                _ => None,
            },
            Entry::Table { rows, default } => {
                let (index, element) = array_parts(sort)?;
                let entry = |(arguments, value): &(Vec<&str>, &str)| {
                    let [at] = arguments[..] else { return None };
                    Some((self.value(at, index, depth)?, self.value(value, element, depth)?))
                };
                let entries: Vec<_> = rows.iter().map(entry).collect::<Option<_>>()?;
                Some(array(sort, &self.value(default?, element, depth)?, &entries))
            }
        }
    }

    /// A value of Yices, which only its place gives a sort.
    fn value(&mut self, value: &str, sort: &str, depth: usize) -> Option<String> {
        if array_parts(sort).is_some() {
            self.named(value, sort, depth)
        } else if bare(value).starts_with('@') {
            self.element(value, sort)
        } else if let Some((above, below)) =
            value.split_once('/').filter(|_| head(value).is_empty())
        {
            Some(format!("(/ {above} {below})"))
        } else {
            self.term(value, Some(sort), depth)
        }
    }

    fn element(&mut self, name: &str, sort: &str) -> Option<String> {
        let sort = self.sorts.expand(sort)?;
        // Solvers reuse an element's name in several sorts, so the sort is part of ours.
        let name = format!("|{} of {}|", bare(name), sort.replace('|', ""));
        self.elements.entry(sort).or_default().insert(name.clone());
        Some(name)
    }

    /// The sort that the model declares for this name, or that the name itself spells.
    fn sort_of_element(&self, name: &str) -> Option<String> {
        if let Some(&sort) = self.declared.get(name) {
            return Some(sort.to_owned());
        }
        if let Some((sort, _)) = name.rsplit_once("!val!") {
            return Some(format!("|{sort}|"));
        }
        let (sort, _) = name.strip_prefix('@')?.rsplit_once('_')?;
        let sort = sort.replace('\'', "|").replace("%27", "'").replace("%25", "%");
        // Bitwuzla's parameters look like Sworn's elements.
        self.sorts.is_declared(&sort).then_some(sort)
    }

    /// Copies a term, with Sworn's spelling for its elements and arrays.
    fn term(&mut self, text: &str, sort: Option<&str>, depth: usize) -> Option<String> {
        let depth = depth.checked_sub(1)?;
        rewrite(text, |token, rest| {
            if let Some(sort) = self.sorts.constructors.get(bare(token)) {
                return Some(Some(format!("(as {token} {sort})")));
            }
            if token != "(" {
                return self.sort_of_element(bare(token)).map(|sort| self.element(token, &sort));
            }
            let first = sexp::tokens(rest).nth(1).map(|place| &rest[place]);
            first.filter(|first| matches!(*first, "as" | "_" | "lambda" | "root-obj"))?;
            match elements(rest).collect::<Vec<_>>()[..] {
                ["as", name, sort] if self.sorts.is_declared(sort) => {
                    Some(self.element(name, sort))
                }
                ["as", _, _] | ["_", "is", _] => Some(sexp::items(rest).next().map(String::from)),
                ["root-obj", ..] | ["_", "real_algebraic_number", ..] => Some(None),
                ["_", "as-array", name] => Some(self.as_array(name, depth)),
                ["lambda", list, body] => Some((|| {
                    // Only a whole value's sort is known.
                    let sort = sort.filter(|_| rest.len() == text.len())?;
                    let [(index, _)] = parameters(list)?[..] else { return None };
                    self.tabulate(index, body, sort, depth)
                })()),
                _ => None,
            }
        })
    }

    fn as_array(&mut self, name: &str, depth: usize) -> Option<String> {
        let Entry::Definition { parameters, result, .. } = self.entries.get(bare(name))? else {
            return None;
        };
        let sort = self.sorts.expand(&format!("(Array {} {result})", parameters.first()?.1))?;
        self.named(name, &sort, depth)
    }

    /// The array whose element at `index` is `body`. That must use the index only to compare it
    /// with values, so that it is constant everywhere else.
    fn tabulate(&mut self, index: &str, body: &str, sort: &str, depth: usize) -> Option<String> {
        let (index_sort, element) = array_parts(sort)?;
        let body = self.term(body, Some(element), depth)?;
        let at = |point: &str| format!("(let (({index} {point})) {body})");
        if index_sort == "Bool" {
            return Some(array(sort, &at("false"), &[("true".into(), at("true"))]));
        }
        // The usual form, a chain of `ite`, needs no copy of the body for each point.
        let is_index = |token: &str| bare(token) == bare(index);
        let holds_index = |text: &str| sexp::tokens(text).any(|place| is_index(&text[place]));
        let point = |test| match elements(test).collect::<Vec<_>>()[..] {
            ["=", a, b] if is_index(a) && !holds_index(b) => Some(b.to_owned()),
            ["=", a, b] if is_index(b) && !holds_index(a) => Some(a.to_owned()),
            _ => None,
        };
        let (mut entries, mut rest) = (Vec::new(), body.as_str());
        while let Some((test, value, tail)) = link(rest)
            && let Some(point) = point(test).filter(|_| !holds_index(value))
        {
            entries.push((point, value.to_owned()));
            rest = tail;
        }
        let default = rewrite(sexp::items(rest).next()?, |token, rest| match token {
            "(" if head(rest) == "=" => point(rest).map(|point| {
                entries.push((point.clone(), at(&point)));
                Some("false".into())
            }),
            _ => is_index(token).then_some(None),
        })?;
        Some(array(sort, &default, &entries))
    }
}

/// The condition and first branch of the `ite` that `text` starts with, and the text after them.
fn link(text: &str) -> Option<(&str, &str, &str)> {
    let inner = text.trim_start().strip_prefix('(')?;
    let mut places = sexp::places(inner);
    places.next().filter(|place| &inner[place.clone()] == "ite")?;
    let (test, value) = (places.next()?, places.next()?);
    Some((&inner[test], &inner[value.clone()], &inner[value.end..]))
}

/// Where two entries have one index, the earlier holds.
fn array(sort: &str, default: &str, entries: &[(String, String)]) -> String {
    let stores = entries.iter().rev().map(|(index, element)| format!(" {index} {element})"));
    let opening = "(store ".repeat(entries.len());
    format!("{opening}((as const {sort}) {default}){}", stores.collect::<String>())
}

/// Copies `text`, and offers `replace` each token with the text from there on. It returns `None`
/// to keep the token, or what becomes of the atom or list that starts there, which may be failure.
fn rewrite<'t>(
    text: &'t str,
    mut replace: impl FnMut(&'t str, &'t str) -> Option<Option<String>>,
) -> Option<String> {
    let (mut result, mut copied) = (String::new(), 0);
    for place in sexp::tokens(text) {
        let rest = &text[place.start..];
        if place.start >= copied
            && let Some(replacement) = replace(&text[place.clone()], rest)
        {
            result.extend([&text[copied..place.start], &replacement?]);
            copied = place.start + sexp::items(rest).next()?.len();
        }
    }
    Some(result + &text[copied..])
}
