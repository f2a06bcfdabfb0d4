//! The sorts of constructors that a model does not qualify. z3 prints `nil` for
//! `(as nil (List Int))` as long as the script has only that one instance of `List`.

use super::scope::{Declaration, Scope, Sorts, bare, sort_name};
use crate::cli::sexp::{elements, head};
use std::collections::{HashMap, HashSet};

/// A datatype as it is declared.
struct Datatype<'a> {
    parameters: Vec<&'a str>,
    /// Each is a name, or a list of a name and its fields.
    constructors: Vec<&'a str>,
}

/// The datatypes of a command, by name, in either form of the declaration.
fn datatypes(command: &str) -> Vec<(&str, Datatype<'_>)> {
    let standard = |body| {
        let (parameters, constructors) = match elements(body).collect::<Vec<_>>()[..] {
            ["par", parameters, constructors] => (parameters, constructors),
            _ => ("()", body),
        };
        let [parameters, constructors] = [parameters, constructors].map(|l| elements(l).collect());
        Datatype { parameters, constructors }
    };
    match elements(command).collect::<Vec<_>>()[..] {
        ["declare-datatype", name, body] => vec![(bare(name), standard(body))],
        ["declare-datatypes", names, bodies] if head(names).starts_with('(') => {
            elements(names).map(sort_name).zip(elements(bodies).map(standard)).collect()
        }
        ["declare-datatypes", parameters, bodies] => {
            let older = |body| Datatype {
                parameters: elements(parameters).collect(),
                constructors: elements(body).skip(1).collect(),
            };
            elements(bodies).map(|body| (sort_name(body), older(body))).collect()
        }
        _ => Vec::new(),
    }
}

/// For each constructor of a parametric datatype, its sort, if the values of the symbols in scope
/// can hold only one instance.
pub fn only_instances<'a>(scope: &Scope<'a>, sorts: &Sorts) -> HashMap<&'a str, String> {
    let datatypes: HashMap<_, _> = scope.commands().flat_map(datatypes).collect();
    let symbols = scope.commands().filter_map(Declaration::parse);
    let written = symbols.flat_map(|symbol| symbol.parameters.into_iter().chain([symbol.result]));
    let mut waiting: Vec<_> = written.filter_map(|sort| sorts.expand(sort)).collect();
    let (mut seen, mut instances) = (HashSet::new(), HashMap::<_, Vec<_>>::new());
    while let Some(sort) = waiting.pop() {
        if !seen.insert(sort.clone()) {
            continue;
        }
        let arguments: Vec<_> = elements(&sort).skip(1).map(String::from).collect();
        match datatypes.get(sort_name(&sort)) {
            Some(datatype) if datatype.parameters.len() == arguments.len() => {
                let bound = datatype.parameters.iter().map(|p| bare(p)).zip(arguments).collect();
                for constructor in &datatype.constructors {
                    let fields = elements(constructor).skip(1).filter_map(|f| elements(f).nth(1));
                    waiting.extend(fields.filter_map(|field| sorts.instantiate(field, &bound)));
                    if !datatype.parameters.is_empty() {
                        instances.entry(sort_name(constructor)).or_default().push(sort.clone());
                    }
                }
            }
            None if head(&sort) == "Array" => waiting.extend(arguments),
            _ => {}
        }
    }
    instances.retain(|_, sorts| sorts.len() == 1);
    instances.into_iter().map(|(name, mut sorts)| (name, sorts.remove(0))).collect()
}
