//! The commands in force at a query, and the sorts and symbols that they declare.

use super::constructors::only_instances;
use crate::cli::jobs::Problem;
use crate::cli::sexp::{self, elements, head};
use std::collections::{HashMap, HashSet};

/// Sorts and values are followed no deeper than this.
pub const DEEPEST: usize = 16;

#[derive(Default)]
pub struct Scope<'a> {
    /// Declarations, definitions and assertions, each with the depth at which it was made. A
    /// global one has none.
    commands: Vec<(Option<u64>, &'a str)>,
    pub assumptions: Vec<&'a str>,
}

pub struct Declaration<'a> {
    pub name: &'a str,
    pub parameters: Vec<&'a str>,
    pub result: &'a str,
}

/// `|x|` and `x` are one name.
pub fn bare(name: &str) -> &str {
    name.trim_matches('|')
}

impl<'a> Declaration<'a> {
    pub fn parse(command: &'a str) -> Option<Declaration<'a>> {
        if !head(command).starts_with("declare-") {
            return None;
        }
        match elements(command).collect::<Vec<_>>()[..] {
            ["declare-const", name, result] => {
                Some(Declaration { name, parameters: Vec::new(), result })
            }
            ["declare-fun", name, parameters, result] => {
                Some(Declaration { name, parameters: elements(parameters).collect(), result })
            }
            _ => None,
        }
    }
}

impl<'a> Scope<'a> {
    /// The scope of the query with this index, in a script of which Sworn refused nothing.
    pub fn at(problem: &'a Problem, query: usize) -> Scope<'a> {
        let (mut scope, mut depth, mut are_global, mut queries) =
            (Scope::default(), 0u64, false, 0);
        for command in problem.commands() {
            let argument = |index| elements(command).nth(index).unwrap_or_default();
            let count = || argument(1).parse().unwrap_or(1);
            match head(command) {
                "push" => depth = depth.saturating_add(count()),
                "pop" => {
                    depth = depth.saturating_sub(count());
                    scope.commands.retain(|&(made, _)| made <= Some(depth));
                }
                "reset-assertions" => {
                    depth = 0;
                    scope.commands.retain(|(made, _)| made.is_none());
                }
                "reset" => (scope.commands, depth, are_global) = (Vec::new(), 0, false),
                "set-option" if matches!(argument(1), ":global-declarations" | ":global-decls") => {
                    are_global = argument(2) == "true"
                }
                "assert" => scope.commands.push((Some(depth), command)),
                name if name.starts_with("declare-") || name.starts_with("define-") => {
                    scope.commands.push(((!are_global).then_some(depth), command));
                }
                _ if sexp::is_query(command) && queries == query => {
                    scope.assumptions = elements(argument(1)).collect();
                    break;
                }
                _ => queries += usize::from(sexp::is_query(command)),
            }
        }
        scope
    }

    pub fn commands(&self) -> impl Iterator<Item = &'a str> {
        self.commands.iter().map(|&(_, command)| command)
    }

    pub fn sorts(&self) -> Sorts<'a> {
        let definition = |command| match elements(command).collect::<Vec<_>>()[..] {
            [_, name, parameters, body] => {
                Some((bare(name), (elements(parameters).collect(), body)))
            }
            _ => None,
        };
        let all = |name| self.commands().filter(move |command| head(command) == name);
        let mut sorts = Sorts {
            defined: all("define-sort").filter_map(definition).collect(),
            declared: all("declare-sort").filter_map(|c| elements(c).nth(1).map(bare)).collect(),
            constructors: HashMap::new(),
        };
        sorts.constructors = only_instances(self, &sorts);
        sorts
    }
}

pub struct Sorts<'a> {
    /// The parameters and body of each `define-sort`.
    defined: HashMap<&'a str, (Vec<&'a str>, &'a str)>,
    declared: HashSet<&'a str>,
    /// The sort of each constructor of a parametric datatype that has only one instance.
    pub constructors: HashMap<&'a str, String>,
}

impl Sorts<'_> {
    /// Whether the sort comes from `declare-sort`, so that its values are elements with no structure.
    pub fn is_declared(&self, sort: &str) -> bool {
        self.expand(sort).is_some_and(|sort| self.declared.contains(sort_name(&sort)))
    }

    /// The sort without abbreviations, in one spelling.
    pub fn expand(&self, sort: &str) -> Option<String> {
        self.instantiate(sort, &HashMap::new())
    }

    /// The same, with expanded sorts in place of some parameters.
    pub fn instantiate(&self, sort: &str, bound: &HashMap<&str, String>) -> Option<String> {
        self.expand_within(sort, bound, DEEPEST)
    }

    fn expand_within(
        &self,
        sort: &str,
        bound: &HashMap<&str, String>,
        depth: usize,
    ) -> Option<String> {
        let depth = depth.checked_sub(1)?;
        if head(sort) == "_" {
            return Some(format!("({})", Vec::from_iter(elements(sort)).join(" ")));
        }
        let name = sort_name(sort);
        let arguments = elements(sort).skip(1).map(|part| self.expand_within(part, bound, depth));
        let arguments: Vec<_> = arguments.collect::<Option<_>>()?;
        if let Some(argument) = bound.get(name) {
            return Some(argument.clone());
        }
        if let Some((parameters, body)) = self.defined.get(name) {
            let bound = parameters.iter().map(|name| bare(name)).zip(arguments).collect();
            return self.expand_within(body, &bound, depth);
        }
        let is_simple = name.starts_with(char::is_alphabetic)
            && name.bytes().all(|b| b.is_ascii_alphanumeric());
        let name = if is_simple { name.to_owned() } else { format!("|{name}|") };
        Some(if arguments.is_empty() { name } else { format!("({name} {})", arguments.join(" ")) })
    }
}

/// The name of a sort or of a constructor, whether or not it has arguments.
pub fn sort_name(sort: &str) -> &str {
    bare(if sort.starts_with('(') { head(sort) } else { sort })
}

/// The index and element of an expanded array sort.
pub fn array_parts(sort: &str) -> Option<(&str, &str)> {
    match elements(sort).collect::<Vec<_>>()[..] {
        ["Array", index, element] => Some((index, element)),
        _ => None,
    }
}
