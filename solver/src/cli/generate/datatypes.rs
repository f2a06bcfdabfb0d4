//! Algebraic datatypes: their declarations in each spelling, their terms, and problems about
//! cycles and about how many values there are.

use super::{Generator, Sort, apply, combine};

#[derive(Clone)]
pub struct Constructor {
    name: String,
    /// Each selector, and its sort.
    fields: Vec<(String, Sort)>,
}

#[derive(Clone)]
pub struct Datatype {
    /// The sort, as a script writes it.
    pub name: String,
    constructors: Vec<Constructor>,
    /// An instance of a parametric datatype, whose constructors may need `as`.
    is_instance: bool,
}

impl Datatype {
    fn build(&self, constructor: &Constructor, arguments: &[String]) -> String {
        let name = &constructor.name;
        let head =
            if self.is_instance { format!("(as {name} {})", self.name) } else { name.clone() };
        if arguments.is_empty() { head } else { apply(&head, arguments) }
    }

    /// The selectors whose result has this sort.
    pub fn selectors(&self, result: Sort) -> impl Iterator<Item = &String> {
        let fields = self.constructors.iter().flat_map(|constructor| &constructor.fields);
        fields.filter(move |field| field.1 == result).map(|field| &field.0)
    }
}

impl Generator {
    /// Declares one datatype, two that refer to each other, or a parametric one.
    pub(super) fn declare_datatypes(&mut self) {
        let first = self.signature.datatypes.len();
        if self.random.one_in(5) {
            return self.declare_parametric(first);
        }
        let count = self.random.pick(&[1, 1, 1, 2]);
        let group: Vec<_> = (first..first + count).map(Sort::Datatype).collect();
        let is_recursive = count > 1 || self.random.one_in(2);
        for index in first..first + count {
            // The first constructor uses only earlier sorts, so there is a ground value.
            let earlier = &group[..index - first];
            let name = format!("D{}", self.signature.first_name + index);
            let widest = if is_recursive { 2 } else { self.random.below(3) };
            let constructors = (0..self.random.between(1 + usize::from(is_recursive), 3))
                .map(|n| {
                    let own = if n == 0 || !is_recursive { earlier } else { &group };
                    self.constructor(format!("c{n}{name}"), own, widest)
                })
                .collect();
            self.signature.datatypes.push(Datatype { name, constructors, is_instance: false });
        }
        self.signature.sorts.extend(group);
        let command = self.declaration(first);
        self.commands.push(command);
    }

    fn constructor(&mut self, name: String, own: &[Sort], widest: usize) -> Constructor {
        let sorts = self.several(usize::from(!own.is_empty()), widest, |g| {
            if !own.is_empty() && !g.random.one_in(3) { g.random.pick(own) } else { g.field_sort() }
        });
        let fields = sorts.into_iter().enumerate().map(|(n, sort)| (format!("s{n}{name}"), sort));
        Constructor { fields: fields.collect(), name }
    }

    fn field_sort(&mut self) -> Sort {
        if self.signature.sorts.is_empty() { Sort::Bool } else { self.any_sort() }
    }

    /// The command for the datatypes from `first` on.
    fn declaration(&mut self, first: usize) -> String {
        let signature = &self.signature;
        let field =
            |(name, sort): &(String, Sort)| format!(" ({name} {})", signature.sort_name(*sort));
        let constructor = |c: &Constructor| {
            format!("({}{})", c.name, String::from_iter(c.fields.iter().map(field)))
        };
        let body = |d: &Datatype| Vec::from_iter(d.constructors.iter().map(constructor)).join(" ");
        let group = &signature.datatypes[first..];
        let each =
            |part: &dyn Fn(&Datatype) -> String| Vec::from_iter(group.iter().map(part)).join(" ");
        match (group, self.random.below(3)) {
            ([only], 0) => format!("(declare-datatype {} ({}))", only.name, body(only)),
            (_, 1) if self.style.extensions => {
                format!(
                    "(declare-datatypes () ({}))",
                    each(&|d| format!("({} {})", d.name, body(d)))
                )
            }
            _ => format!(
                "(declare-datatypes ({}) ({}))",
                each(&|d| format!("({} 0)", d.name)),
                each(&|d| format!("({})", body(d)))
            ),
        }
    }

    /// A list or an option, at one or two sorts.
    fn declare_parametric(&mut self, first: usize) {
        let name = format!("D{}", self.signature.first_name + first);
        let is_list = self.random.one_in(2);
        let tail = if is_list { format!(" (tail{name} ({name} T))") } else { String::new() };
        self.commands.push(format!(
            "(declare-datatypes (({name} 1)) ((par (T) ((nil{name}) (cons{name} (head{name} T){tail})))))"
        ));
        for _ in 0..self.random.between(1, 2) {
            let (element, own) =
                (self.field_sort(), Sort::Datatype(self.signature.datatypes.len()));
            let instance = format!("({name} {})", self.signature.sort_name(element));
            if self.signature.datatypes.iter().any(|datatype| datatype.name == instance) {
                continue;
            }
            let mut fields = vec![(format!("head{name}"), element)];
            fields.extend(is_list.then(|| (format!("tail{name}"), own)));
            let constructors = vec![
                Constructor { name: format!("nil{name}"), fields: Vec::new() },
                Constructor { name: format!("cons{name}"), fields },
            ];
            self.signature.datatypes.push(Datatype {
                name: instance,
                constructors,
                is_instance: true,
            });
            self.signature.sorts.push(own);
        }
    }

    /// A datatype in an inner scope, whose name may come back with other constructors.
    pub(super) fn declare_local_datatypes(&mut self) -> String {
        let first = self.signature.datatypes.len();
        self.declare_datatypes();
        for index in first..self.signature.datatypes.len() {
            self.several(2, 2, |g| g.declare(Vec::new(), Sort::Datatype(index)));
        }
        self.crowd(Sort::Datatype(first))
    }

    fn any_datatype(&mut self) -> usize {
        self.random.below(self.signature.datatypes.len())
    }

    pub(super) fn construction(&mut self, index: usize, depth: usize) -> String {
        let datatype = self.signature.datatypes[index].clone();
        let constructor = self.random.pick(&datatype.constructors);
        let arguments: Vec<_> = constructor.fields.iter().map(|f| self.term(f.1, depth)).collect();
        datatype.build(&constructor, &arguments)
    }

    pub(super) fn test(&mut self, index: usize, depth: usize) -> String {
        let constructor = self.random.pick(&self.signature.datatypes[index].constructors);
        let term = self.term(Sort::Datatype(index), depth);
        self.tester(index, &constructor, &term)
    }

    fn tester(&mut self, index: usize, constructor: &Constructor, term: &str) -> String {
        let name = &constructor.name;
        // z3 cannot tell which instance a tester is meant for.
        if self.signature.datatypes[index].is_instance && !self.random.one_in(16) {
            let blanks = Vec::from_iter((0..constructor.fields.len()).map(|n| format!("?f{n}")));
            let pattern = if blanks.is_empty() { name.clone() } else { apply(name, &blanks) };
            return format!("(match {term} (({pattern} true) (?other false)))");
        }
        if self.style.extensions && self.random.one_in(3) {
            return format!("(is-{name} {term})");
        }
        format!("((_ is {name}) {term})")
    }

    /// Cases in any order, of which the last may catch the rest.
    pub(super) fn match_term(&mut self, sort: Sort, depth: usize) -> String {
        let index = self.any_datatype();
        let subject = self.term(Sort::Datatype(index), depth.min(1));
        let mut constructors = self.signature.datatypes[index].constructors.clone();
        self.random.shuffle(&mut constructors);
        let has_rest = self.random.one_in(3);
        if has_rest {
            constructors.truncate(self.random.below(constructors.len()).max(1));
        }
        let mut cases = Vec::new();
        for Constructor { name, fields } in constructors {
            let variables = self.variables(&Vec::from_iter(fields.iter().map(|field| field.1)));
            let names = Vec::from_iter(variables.iter().map(|variable| variable.0.clone()));
            let pattern = if names.is_empty() { name } else { apply(&name, &names) };
            cases.push(format!("({pattern} {})", self.within(variables, sort, depth)));
        }
        if has_rest {
            let rest = (format!("?v{}", self.signature.locals.len()), Sort::Datatype(index));
            cases.push(format!("({} {})", rest.0.clone(), self.within(vec![rest], sort, depth)));
        }
        format!("(match {subject} ({}))", cases.join(" "))
    }

    /// Each value is a part of the one before, by a constructor or by a selector, and the last is
    /// the first again. A selector without its tester, or a way out, breaks the cycle.
    pub(super) fn cycles(&mut self) -> Vec<String> {
        let start = self.any_datatype();
        let first = self.constant(Sort::Datatype(start));
        let (mut index, mut whole, mut assertions) = (start, first.clone(), Vec::new());
        let length = self.random.between(1, self.scale.min(6));
        for link in 1..length + 4 {
            let datatype = self.signature.datatypes[index].clone();
            let inner = datatype.constructors.iter().flat_map(|constructor| {
                constructor.fields.iter().enumerate().filter_map(move |(n, field)| match field.1 {
                    Sort::Datatype(next) if next >= start => Some((constructor, n, next)),
                    _ => None,
                })
            });
            let inner: Vec<_> = inner.collect();
            if inner.is_empty() {
                return self.few_values();
            }
            let (constructor, place, next) = self.random.pick(&inner);
            let is_last = link >= length && next == start;
            let part = if is_last {
                first.clone()
            } else {
                self.declare(Vec::new(), Sort::Datatype(next))
            };
            let selected = format!("(= {part} ({} {whole}))", constructor.fields[place].0);
            let step = match self.random.below(8) {
                0 => selected,
                1..=3 => format!("(and {} {selected})", self.tester(index, constructor, &whole)),
                _ => {
                    let mut arguments =
                        Vec::from_iter(constructor.fields.iter().map(|f| self.constant(f.1)));
                    arguments[place] = part.clone();
                    format!("(= {whole} {})", datatype.build(constructor, &arguments))
                }
            };
            assertions.push(if self.random.one_in(6) {
                format!("(or {step} {})", self.literal(1))
            } else {
                step
            });
            (index, whole) = (next, part);
            if is_last {
                break;
            }
        }
        self.random.shuffle(&mut assertions);
        assertions
    }

    /// More values of a sort than it may have, which for an array is counted through its parts.
    pub(super) fn few_values(&mut self) -> Vec<String> {
        let mut sorts = self.signature.sorts.clone();
        sorts.retain(|sort| matches!(sort, Sort::Datatype(_) | Sort::Array(_) | Sort::Word(..3)));
        let sort = if sorts.is_empty() { Sort::Bool } else { self.random.pick(&sorts) };
        let mut assertions = self.several(0, 3, |g| g.literal(1));
        assertions.push(self.crowd(sort));
        assertions
    }

    fn crowd(&mut self, sort: Sort) -> String {
        let values = self.several(2, 6, |g| g.declare(Vec::new(), sort));
        let mut parts = vec![apply("distinct", &values)];
        if let Sort::Datatype(index) = sort
            && self.random.one_in(2)
        {
            let constructor = self.random.pick(&self.signature.datatypes[index].constructors);
            for value in &values {
                let test = self.tester(index, &constructor, value);
                parts.push(if constructor.fields.len() == 1 {
                    test
                } else {
                    format!("(not {test})")
                });
            }
        }
        combine("and", &parts)
    }
}
