//! Reads the terms of datatypes: constructors, selectors, testers and `match`.

use super::apply::{Application, Misuse};
use super::lexer::Token;
use super::names::{Meaning, Name};
use super::sort_builder::{SortBuilder, parameter_index};
use super::term::{Frame, require_sort};
use super::{Parse, Reader, fault};
use crate::terms::{Op, Sort, SortKind, Sorts, Term, Terms};

/// Whether `sort` is the datatype `declared` at some arguments.
fn is_instance(sorts: &Sorts, declared: Sort, sort: Sort) -> bool {
    let declaration = |sort| match *sorts.kind(sort) {
        SortKind::Datatype { position, index, .. } => Some((position, index)),
        _ => None,
    };
    declaration(sort) == declaration(declared)
}

/// Gives the parameters in `pattern` that have no value yet the parts of `sort` in their places.
fn infer(sorts: &Sorts, pattern: Sort, sort: Sort, values: &mut [Option<Sort>]) {
    if let Some(index) = parameter_index(sorts, pattern) {
        values[index].get_or_insert(sort);
    }
    for (pattern, sort) in sorts.arguments(pattern).into_iter().zip(sorts.arguments(sort)) {
        infer(sorts, pattern, sort, values);
    }
}

impl Application<'_> {
    /// Applies a constructor of `declared`, at the instance that the arguments fix.
    pub fn constructor(
        &mut self,
        builder: &mut SortBuilder,
        declared: Sort,
        index: u32,
    ) -> Result<Term, Misuse> {
        let sorts = &self.terms.sorts;
        let mut values = vec![None; sorts.arguments(declared).len()];
        if values.is_empty() {
            return self.operator(Op::Constructor(declared, index));
        }
        let fields = sorts.fields(declared, index);
        self.count(fields.len(), fields.len())?;
        // An `Int` argument may be coerced, so it has the last word on no parameter.
        for is_int in [false, true] {
            for (field, &arg) in fields.iter().zip(&*self.args) {
                if (self.terms.sort(arg) == Sort::INT) == is_int {
                    infer(sorts, field.sort, self.terms.sort(arg), &mut values);
                }
            }
        }
        let values: Option<Vec<Sort>> = values.into_iter().collect();
        let values = values.ok_or_else(|| Misuse::Other("needs `as` to fix its sort".into()))?;
        let sort = builder.substitute(&mut self.terms.sorts, declared, &values, self.at)?;
        builder.complete(&mut self.terms.sorts, sort, self.at)?;
        self.operator(Op::Constructor(sort, index))
    }

    /// Applies a selector or a tester of `declared`.
    pub fn destructor(&mut self, declared: Sort, op: Op) -> Result<Term, Misuse> {
        self.count(1, 1)?;
        if !is_instance(&self.terms.sorts, declared, self.sort(0)) {
            let expected = self.terms.show_sort(declared).to_string();
            return Err(Misuse::Sort { index: 0, expected });
        }
        self.operator(op)
    }
}

impl Reader {
    pub(super) fn require_instance(
        &self,
        terms: &Terms,
        constructor: Name,
        declared: Sort,
        sort: Sort,
        at: usize,
    ) -> Parse<()> {
        if is_instance(&terms.sorts, declared, sort) {
            return Ok(());
        }
        let (name, sort) = (self.lexer.names.show(constructor), terms.show_sort(sort));
        fault(at, format!("{name} is not a constructor of {sort}"))
    }

    /// Reads `(_ is C)` from after its `is`.
    pub(super) fn tester(&mut self) -> Parse<(Name, Meaning)> {
        let name = self.lexer.name()?;
        let Meaning::Constructor(declared, index) = self.lexer.names.meaning(name) else {
            return self.lexer.expected("a constructor");
        };
        self.lexer.close()?;
        Ok((Name::IS, Meaning::Tester(declared, index)))
    }

    /// The tester that an unbound name `is-C` stands for.
    pub(super) fn prefixed_tester(&mut self, name: Name) -> Option<Meaning> {
        let constructor = self.lexer.names.text(name).strip_prefix(b"is-")?.to_vec();
        let constructor = self.lexer.names.intern(&constructor);
        match self.lexer.names.meaning(constructor) {
            Meaning::Constructor(declared, index) => Some(Meaning::Tester(declared, index)),
            _ => None,
        }
    }

    /// Starts the cases of a `match`. The stack of arguments holds the subject, and then the test
    /// and the result of each case. The test of a variable is `true`.
    pub(super) fn open_cases(&mut self, terms: &mut Terms, subject: Term, at: usize) -> Parse<()> {
        if !terms.sorts.is_datatype(terms.sort(subject)) {
            let sort = terms.show_sort(terms.sort(subject));
            return fault(at, format!("`match` needs a term of a datatype, not of {sort}"));
        }
        self.stacks.args.push(subject);
        self.lexer.open()?;
        self.lexer.open()?;
        self.open_case(terms, self.stacks.args.len() - 1, at)
    }

    /// Reads a pattern, and binds its variables for the result that follows.
    fn open_case(&mut self, terms: &mut Terms, first: usize, at: usize) -> Parse<()> {
        let (subject, shadowed) = (self.stacks.args[first], self.stacks.shadowed.len());
        let sort = terms.sort(subject);
        let constructor = match self.lexer.token() {
            Token::Reserved(Name::INDEXED) => None,
            Token::Name(name) => {
                let is_nullary = |&index: &u32| terms.sorts.fields(sort, index).is_empty();
                let constructor = self.constructor_of(terms, sort, name).filter(is_nullary);
                if constructor.is_none() {
                    self.shadow(name, subject);
                }
                constructor
            }
            Token::Open => Some(self.constructor_pattern(terms, subject, at)?),
            _ => return self.lexer.expected("a pattern"),
        };
        self.require_distinct_since(shadowed)?;
        self.stacks.args.push(match constructor {
            Some(index) => self.builder.make(terms, Op::Tester(index), &[subject], at)?,
            None => Term::TRUE,
        });
        self.stacks.frames.push(Frame::Case { first, shadowed, at });
        Ok(())
    }

    /// The constructor of `sort` with this name, even if a variable shadows the name.
    fn constructor_of(&self, terms: &Terms, sort: Sort, name: Name) -> Option<u32> {
        let (constructors, name) = (terms.sorts.constructors(sort), self.lexer.names.text(name));
        constructors.iter().position(|it| *it.name == *name).map(|index| index as u32)
    }

    fn constructor_pattern(&mut self, terms: &mut Terms, subject: Term, at: usize) -> Parse<u32> {
        let (name, sort) = (self.lexer.name()?, terms.sort(subject));
        let Some(index) = self.constructor_of(terms, sort, name) else {
            return self.lexer.expected(&format!("a constructor of {}", terms.show_sort(sort)));
        };
        for field in 0..terms.sorts.fields(sort, index).len() as u32 {
            match self.lexer.token() {
                Token::Reserved(Name::INDEXED) => {}
                Token::Name(name) => {
                    let part =
                        self.builder.make(terms, Op::Selector(index, field), &[subject], at)?;
                    self.shadow(name, part);
                }
                _ => return self.lexer.expected("a variable for each field"),
            }
        }
        self.lexer.close()?;
        Ok(index)
    }

    /// Takes the result of a case. Gives the whole `match` after the last.
    pub(super) fn close_case(
        &mut self,
        terms: &mut Terms,
        (first, shadowed, at): (usize, usize, usize),
        result: Term,
    ) -> Parse<Option<Term>> {
        self.unshadow(shadowed);
        self.stacks.args.push(result);
        self.lexer.close()?;
        match self.lexer.token() {
            Token::Open => return self.open_case(terms, first, at).map(|()| None),
            Token::Close => self.lexer.close()?,
            _ => return self.lexer.expected("a case"),
        }
        let items = self.stacks.args.split_off(first);
        let cases: Vec<(Term, Term)> = items[1..].chunks(2).map(|it| (it[0], it[1])).collect();
        let last = last_needed(terms, terms.sort(items[0]), &cases, at)?;
        let sort = terms.sort(cases[last].1);
        for &(_, result) in &cases {
            if !sort.is_numeric() || !terms.sort(result).is_numeric() {
                require_sort(terms, result, sort, at)?;
            }
        }
        let mut chain = cases[last].1;
        for &(test, result) in cases[..last].iter().rev() {
            let args = &mut [test, result, chain];
            let mut ite = Application { builder: &mut self.builder, terms, args, at };
            chain = ite.operator(Op::Ite).or_else(|misuse| ite.refuse("`match`", misuse))?;
        }
        Ok(Some(chain))
    }
}

/// The case that needs no test, if the cases cover the sort.
fn last_needed(terms: &Terms, sort: Sort, cases: &[(Term, Term)], at: usize) -> Parse<usize> {
    let constructors = terms.sorts.constructors(sort);
    let mut is_covered = vec![false; constructors.len()];
    for (index, &(test, _)) in cases.iter().enumerate() {
        let Op::Tester(constructor) = terms.op(test) else { return Ok(index) };
        is_covered[constructor as usize] = true;
    }
    match is_covered.iter().position(|&is_covered| !is_covered) {
        Some(missing) => {
            let name = super::lexer::excerpt(&constructors[missing].name);
            fault(at, format!("`match` has no case for {name}"))
        }
        None => Ok(cases.len() - 1),
    }
}
