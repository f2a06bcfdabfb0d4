//! The sorts and symbols that a script has in scope, and the commands that declare them.

use super::Generator;
use super::datatypes::Datatype;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Bool,
    Int,
    Real,
    /// An index into the signature's declared sorts.
    Declared(usize),
    /// An index into the signature's array sorts.
    Array(usize),
    /// Bit-vectors of this width.
    Word(usize),
    /// An index into the signature's datatypes.
    Datatype(usize),
}

impl Sort {
    pub fn is_numeric(self) -> bool {
        matches!(self, Sort::Int | Sort::Real)
    }
}

#[derive(Clone)]
pub struct Symbol {
    pub name: String,
    pub parameters: Vec<Sort>,
    pub result: Sort,
    pub is_defined: bool,
}

#[derive(Clone, Default)]
pub struct Signature {
    /// The sorts in use, without `Bool` unless there is no other.
    pub sorts: Vec<Sort>,
    /// The index and element of each array sort.
    pub arrays: Vec<(Sort, Sort)>,
    declared: Vec<String>,
    pub datatypes: Vec<Datatype>,
    /// Declared and defined symbols, oldest first.
    pub symbols: Vec<Symbol>,
    /// The variables of the enclosing `let`s and definition, which hide earlier names.
    pub locals: Vec<(String, Sort)>,
    /// Names start at this number. Some solvers keep them after `reset-assertions`.
    pub first_name: usize,
    /// The highest number of any name so far.
    last_name: usize,
}

impl Signature {
    pub fn sort_name(&self, sort: Sort) -> String {
        match sort {
            Sort::Declared(index) => self.declared[index].clone(),
            Sort::Array(array) => {
                let (index, element) = self.arrays[array];
                format!("(Array {} {})", self.sort_name(index), self.sort_name(element))
            }
            Sort::Word(width) => format!("(_ BitVec {width})"),
            Sort::Datatype(index) => self.datatypes[index].name.clone(),
            basic => format!("{basic:?}"),
        }
    }

    /// Every name that is a term of this sort here.
    pub fn constants(&self, sort: Sort) -> Vec<&str> {
        let is_free = |name: &str, from: usize| self.locals[from..].iter().all(|l| l.0 != name);
        let symbols = self.symbols.iter().filter(|s| s.result == sort && s.parameters.is_empty());
        let locals = self.locals.iter().enumerate().filter(|(_, local)| local.1 == sort);
        (symbols.map(|symbol| (symbol.name.as_str(), 0)))
            .chain(locals.map(|(index, local)| (local.0.as_str(), index + 1)))
            .filter_map(|(name, from)| is_free(name, from).then_some(name))
            .collect()
    }

    pub fn functions(&self, result: Sort) -> Vec<&Symbol> {
        self.symbols.iter().filter(|s| s.result == result && !s.parameters.is_empty()).collect()
    }

    /// Adds a symbol. A name that `pop` has freed comes back, often with another meaning.
    fn add(&mut self, parameters: Vec<Sort>, result: Sort, is_defined: bool) -> String {
        let number = self.first_name + self.symbols.len();
        self.last_name = self.last_name.max(number);
        let name = format!("{}{number}", if parameters.is_empty() { "x" } else { "f" });
        self.symbols.push(Symbol { name: name.clone(), parameters, result, is_defined });
        name
    }

    /// Forgets what was declared since this was `outer`.
    pub fn return_to(&mut self, outer: Signature) {
        *self = Signature { last_name: self.last_name, ..outer };
    }

    pub fn clear(&mut self) {
        let first_name = self.last_name + 1;
        *self = Signature { first_name, last_name: first_name, ..Signature::default() };
    }
}

impl Generator {
    /// Declares sorts, and constants and functions for each.
    pub(super) fn declare_signature(&mut self) {
        self.choose_sorts();
        let sorts = self.signature.sorts.clone();
        for &sort in &sorts {
            let share = if matches!(sort, Sort::Array(_)) { 3 } else { sorts.len().min(2) };
            for _ in 0..self.scale.div_ceil(share).max(2) {
                self.declare(Vec::new(), sort);
            }
        }
        self.several(1, self.scale.div_ceil(2), |g| g.declare(Vec::new(), Sort::Bool));
        if self.logic.has_functions() {
            self.several(1, 2 + self.scale / 4, Generator::declare_function);
        }
        if self.style.definitions {
            self.several(1, 3, Generator::define);
        }
    }

    fn choose_sorts(&mut self) {
        let logic = self.logic;
        self.signature.sorts.extend(logic.has_integers().then_some(Sort::Int));
        self.signature.sorts.extend(logic.has_reals().then_some(Sort::Real));
        if logic.has_words() {
            self.choose_widths();
        }
        if logic.needs_declared_sorts() {
            self.several(1, 2, Generator::declare_sort);
        } else if logic.has_functions() && !logic.has_arrays() && self.random.one_in(3) {
            self.declare_sort();
        }
        if logic.has_datatypes() {
            // An array that comes first can be a field.
            if logic.has_arrays() && self.random.one_in(3) {
                self.add_array_sort();
            }
            self.several(1, 2, Generator::declare_datatypes);
        }
        if logic.has_arrays() {
            self.several(1, if self.style.extensions { 3 } else { 1 }, Generator::add_array_sort);
        }
        if self.signature.sorts.is_empty() {
            self.signature.sorts.push(Sort::Bool);
        }
    }

    fn declare_sort(&mut self) {
        let index = self.signature.declared.len();
        let mut name = format!("S{}", self.signature.first_name + index);
        if self.style.extensions && self.random.one_in(4) {
            self.commands.push(format!("(declare-sort P{name} 1)"));
            self.commands.push(format!("(define-sort D{name} (T) (P{name} T))"));
            name = format!("(D{name} Bool)");
        } else {
            self.commands.push(format!("(declare-sort {name} 0)"));
        }
        self.signature.declared.push(name);
        self.signature.sorts.push(Sort::Declared(index));
    }

    fn add_array_sort(&mut self) {
        let signature = &self.signature;
        let parts = if self.logic.has_words() && !self.style.extensions {
            (self.random.pick(&signature.sorts), self.random.pick(&signature.sorts))
        } else if self.style.extensions {
            let sorts = [&signature.sorts[..], &[Sort::Bool]].concat();
            (self.random.pick(&sorts), self.random.pick(&sorts))
        } else {
            (signature.sorts[0], signature.sorts[signature.sorts.len() - 1])
        };
        if !self.signature.arrays.contains(&parts) {
            self.signature.sorts.push(Sort::Array(self.signature.arrays.len()));
            self.signature.arrays.push(parts);
        }
    }

    pub(super) fn declare(&mut self, parameters: Vec<Sort>, result: Sort) -> String {
        let domain: Vec<_> = parameters.iter().map(|&p| self.signature.sort_name(p)).collect();
        let sort = self.signature.sort_name(result);
        let name = self.signature.add(parameters, result, false);
        self.commands.push(if domain.is_empty() && self.random.one_in(2) {
            format!("(declare-const {name} {sort})")
        } else {
            format!("(declare-fun {name} ({}) {sort})", domain.join(" "))
        });
        name
    }

    pub(super) fn declare_function(&mut self) {
        let arity = self.random.pick(&[1, 1, 1, 2, 2, 3]);
        let parameters = self.several(arity, arity, Generator::any_sort);
        let result = self.any_sort();
        self.declare(parameters, result);
    }

    pub(super) fn define(&mut self) {
        let parameters = self.several(0, 3, Generator::any_sort);
        let variables = self.variables(&parameters);
        let result = if self.random.one_in(3) { Sort::Bool } else { self.any_sort() };
        let body = self.within(variables.clone(), result, 2);
        self.define_as(&variables, result, &body);
    }

    pub(super) fn define_as(
        &mut self,
        bound: &[(String, Sort)],
        result: Sort,
        body: &str,
    ) -> String {
        let list: Vec<_> = (bound.iter())
            .map(|(name, sort)| format!("({name} {})", self.signature.sort_name(*sort)))
            .collect();
        let sort = self.signature.sort_name(result);
        let name =
            self.signature.add(bound.iter().map(|variable| variable.1).collect(), result, true);
        self.commands.push(format!("(define-fun {name} ({}) {sort} {body})", list.join(" ")));
        name
    }

    /// A sort of the script's theories.
    pub(super) fn theory_sort(&mut self) -> Sort {
        self.random.pick(&self.signature.sorts)
    }

    pub(super) fn any_sort(&mut self) -> Sort {
        if self.random.one_in(5) { Sort::Bool } else { self.theory_sort() }
    }

    /// Names for bound variables of these sorts. Half of them hide a name in scope, as the
    /// output of real tools does, but never the last term of another sort.
    pub(super) fn variables(&mut self, sorts: &[Sort]) -> Vec<(String, Sort)> {
        let mut variables: Vec<(String, Sort)> = Vec::new();
        for &sort in sorts {
            let other = self.any_sort();
            let candidates = match self.random.below(8) {
                0..=2 => self.signature.constants(sort),
                3 => self.signature.constants(other).split_off(1),
                _ => Vec::new(),
            };
            let hidden = (!candidates.is_empty()).then(|| self.random.pick(&candidates));
            let name = match hidden.filter(|name| variables.iter().all(|v| v.0 != *name)) {
                Some(name) => name.to_owned(),
                None => format!("?v{}", self.signature.locals.len() + variables.len()),
            };
            variables.push((name, sort));
        }
        variables
    }
}
