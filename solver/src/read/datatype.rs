//! Reads `declare-datatype` and `declare-datatypes`, in the standard's form and in z3's older one.

use super::lexer::Token;
use super::names::{Meaning, Name, SortMeaning};
use super::sort_builder::{parameter, parameter_index};
use super::{Command, MAX_SORT_SIZE, Parse, Reader, fault};
use crate::terms::{Constructor, Field, Sort, SortKind, Sorts};

/// A datatype that is being declared.
#[derive(Clone, Copy)]
struct Member {
    name: Name,
    /// The datatype on its own parameters.
    sort: Sort,
    arity: u32,
    index: u32,
    at: usize,
}

impl Reader {
    pub(super) fn datatype(&mut self, sorts: &mut Sorts) -> Parse<Command> {
        let name = (self.lexer.name()?, self.lexer.start);
        let parameters = self.open_constructors()?;
        let member = self.member(sorts, name, 0, parameters.as_ref().map_or(0, Vec::len) as u32)?;
        self.close_constructors(sorts, member, parameters)?;
        self.close_group(sorts, &[member])
    }

    pub(super) fn datatypes(&mut self, sorts: &mut Sorts) -> Parse<Command> {
        let mut group = Vec::new();
        self.lexer.open()?;
        let mut token = self.lexer.token();
        if token != Token::Open {
            return self.older_datatypes(sorts, token);
        }
        while token == Token::Open {
            let (name, arity) = ((self.lexer.name()?, self.lexer.start), self.lexer.numeral()?);
            group.push(self.member(sorts, name, group.len(), arity)?);
            self.lexer.close()?;
            token = self.lexer.token();
        }
        if token != Token::Close {
            return self.lexer.expected("a datatype and its arity");
        }
        self.lexer.open()?;
        for &member in &group {
            let parameters = self.open_constructors()?;
            if parameters.as_ref().map_or(0, Vec::len) != member.arity as usize {
                let name = self.lexer.names.show(member.name);
                return fault(
                    self.lexer.start,
                    format!("{name} needs {} parameters", member.arity),
                );
            }
            self.close_constructors(sorts, member, parameters)?;
        }
        self.lexer.close()?;
        self.close_group(sorts, &group)
    }

    /// Reads `(T ...) ((Name constructor ...) ...)` from `token`, the first after the `(`.
    fn older_datatypes(&mut self, sorts: &mut Sorts, token: Token) -> Parse<Command> {
        let parameters = self.sort_parameters(token)?;
        self.lexer.open()?;
        // A field may name a later member, so the names are read first.
        let (start, mut group) = (self.lexer.place(), Vec::new());
        while self.lexer.token() == Token::Open {
            let name = (self.lexer.name()?, self.lexer.start);
            group.push(self.member(sorts, name, group.len(), parameters.len() as u32)?);
            self.lexer.skip_to_depth(start.depth);
        }
        self.lexer.go_back(start);
        for &Member { name, sort: body, arity, .. } in &group {
            self.lexer.names.bind_sort(name, SortMeaning::Recursive { body, arity });
        }
        self.with_parameters(sorts, &parameters, |reader, sorts| {
            group.iter().try_for_each(|&member| {
                reader.lexer.open()?;
                reader.lexer.name()?;
                reader.constructors(sorts, member)
            })
        })?;
        for &Member { name, sort: body, arity, .. } in &group {
            self.lexer.names.bind_sort(name, SortMeaning::Defined { body, arity });
        }
        self.lexer.close()?;
        self.close_group(sorts, &group)
    }

    fn member(
        &mut self,
        sorts: &mut Sorts,
        (name, at): (Name, usize),
        index: usize,
        arity: u32,
    ) -> Parse<Member> {
        if arity >= MAX_SORT_SIZE {
            return fault(at, "the sort has too many parameters");
        }
        let args = (0..arity as usize).map(|index| parameter(sorts, index)).collect();
        let (position, index, text) = (self.position(), index as u32, self.lexer.names.text(name));
        let kind = SortKind::Datatype { position, index, name: text.into(), args };
        let sort = self.sort_builder.make(sorts, kind, at)?;
        let meaning = SortMeaning::Defined { body: sort, arity };
        self.scopes.define_sort(&mut self.lexer.names, (name, at), meaning)?;
        Ok(Member { name, sort, arity, index, at })
    }

    /// Reads up to a datatype's first constructor, and gives the parameters of its `par`, if any.
    fn open_constructors(&mut self) -> Parse<Option<Vec<Name>>> {
        self.lexer.open()?;
        let start = self.lexer.place();
        if self.lexer.token() != Token::Name(Name::PAR) {
            self.lexer.go_back(start);
            return Ok(None);
        }
        self.lexer.open()?;
        let token = self.lexer.token();
        let parameters = self.sort_parameters(token)?;
        self.lexer.open()?;
        Ok(Some(parameters))
    }

    fn close_constructors(
        &mut self,
        sorts: &mut Sorts,
        member: Member,
        parameters: Option<Vec<Name>>,
    ) -> Parse<()> {
        let Some(parameters) = parameters else { return self.constructors(sorts, member) };
        self.with_parameters(sorts, &parameters, |reader, sorts| {
            reader.constructors(sorts, member)
        })?;
        self.lexer.close()
    }

    /// Reads constructors and the `)` after them, and defines their names and their selectors'.
    fn constructors(&mut self, sorts: &mut Sorts, member: Member) -> Parse<()> {
        let mut constructors = Vec::new();
        loop {
            let (name, is_list) = match self.lexer.token() {
                Token::Close => break,
                Token::Name(name) => (name, false),
                Token::Open => (self.lexer.name()?, true),
                _ => return self.lexer.expected("a constructor"),
            };
            let index = constructors.len() as u32;
            let (names, at) = (&mut self.lexer.names, self.lexer.start);
            self.scopes.define(
                names,
                (name, at),
                Meaning::Constructor(member.sort, index),
                None,
            )?;
            let name = names.text(name).into();
            let fields = if is_list { self.fields(sorts, member, index)? } else { Vec::new() };
            let is_fixed = |&parameter: &Sort| {
                fields.iter().any(|field| mentions(sorts, field.sort, &|sort| sort == parameter))
            };
            let needs_sort = !sorts.arguments(member.sort).iter().all(is_fixed);
            constructors.push(Constructor { name, fields, needs_sort });
        }
        self.sort_builder.declarations.insert((self.position(), member.index), constructors);
        Ok(())
    }

    fn fields(&mut self, sorts: &mut Sorts, member: Member, constructor: u32) -> Parse<Vec<Field>> {
        let mut fields = Vec::new();
        loop {
            let name = match self.lexer.token() {
                Token::Close => return Ok(fields),
                Token::Open => self.lexer.name()?,
                _ => return self.lexer.expected("a selector and its sort"),
            };
            let meaning = Meaning::Selector(member.sort, constructor, fields.len() as u32);
            let (names, at) = (&mut self.lexer.names, self.lexer.start);
            self.scopes.define_function(names, (name, at), &[member.sort], meaning)?;
            let name = names.text(name).into();
            let (token, at) = (self.lexer.token(), self.lexer.start);
            let sort = self.written_sort(sorts, token, 0)?;
            if has_endless_instances(sorts, self.position(), sort) {
                return fault(
                    at,
                    "datatypes that recur at ever larger arguments are not supported",
                );
            }
            self.lexer.close()?;
            fields.push(Field { name, sort });
        }
    }

    fn close_group(&mut self, sorts: &mut Sorts, group: &[Member]) -> Parse<Command> {
        self.lexer.close()?;
        for member in group {
            self.sort_builder.complete(sorts, member.sort, member.at)?;
        }
        Ok(Command::Declared)
    }
}

/// Whether `sort` or a sort among its arguments, at any depth, passes the test.
fn mentions(sorts: &Sorts, sort: Sort, test: &dyn Fn(Sort) -> bool) -> bool {
    test(sort) || sorts.arguments(sort).iter().any(|&part| mentions(sorts, part, test))
}

/// Whether a field applies a member of the group at `group` to a sort that grows with each instance.
fn has_endless_instances(sorts: &Sorts, group: u32, field: Sort) -> bool {
    let is_parameter = |sort| parameter_index(sorts, sort).is_some();
    let is_member = |sort| matches!(*sorts.kind(sort), SortKind::Datatype { position, .. } if position == group);
    let grows = |&arg: &Sort| {
        !is_parameter(arg) && mentions(sorts, arg, &|part| is_parameter(part) || is_member(part))
    };
    mentions(sorts, field, &|sort| is_member(sort) && sorts.arguments(sort).iter().any(grows))
}
