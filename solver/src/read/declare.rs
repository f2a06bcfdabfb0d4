//! The commands that declare or define a symbol or a sort.

use super::lexer::{Place, Token};
use super::names::{Meaning, Name, Names, SortMeaning};
use super::term::require_sort;
use super::{Command, Parse, Reader};
use crate::terms::{Op, Sort, SortKind, SymbolInfo, Terms};

/// A constant of a declared sort may take the name of one of another sort. It is kept under the name,
/// a bar and its sort, which no symbol can spell.
pub(super) fn overloaded(names: &mut Names, terms: &Terms, name: Name, sort: Sort) -> Name {
    match names.meaning(name) {
        Meaning::Term(earliest)
            if terms.sort(earliest) != sort
                && matches!(terms.sorts.kind(sort), SortKind::Declared { .. }) =>
        {
            let text = [names.text(name), b"|", sort.index().to_string().as_bytes()].concat();
            names.intern(&text)
        }
        _ => name,
    }
}

impl Reader {
    pub(super) fn declaration(&mut self, terms: &mut Terms, has_domain: bool) -> Parse<Command> {
        let (name, at) = (self.lexer.name()?, self.lexer.start);
        let mut domain = Vec::new();
        if has_domain {
            self.lexer.open()?;
            loop {
                match self.lexer.token() {
                    Token::Close => break,
                    token => domain.push(self.sort_from(&mut terms.sorts, token)?),
                }
            }
        }
        let range = self.sort(&mut terms.sorts)?;
        self.lexer.close()?;
        let (names, position) = (&self.lexer.names, self.position());
        let symbol = terms.declare(SymbolInfo {
            name: names.text(name).into(),
            position,
            domain: domain[..].into(),
            range,
        });
        let names = &mut self.lexer.names;
        if domain.is_empty() {
            let constant = self.builder.make(terms, Op::Symbol(symbol), &[], at)?;
            let name = overloaded(names, terms, name, range);
            self.scopes.define(names, (name, at), Meaning::Term(constant), Some(symbol))?;
        } else {
            self.scopes.define_function(names, (name, at), &domain, Meaning::Function(symbol))?;
        }
        Ok(Command::Declared)
    }

    pub(super) fn definition(&mut self, terms: &mut Terms, has_parameters: bool) -> Parse<Command> {
        let name = (self.lexer.name()?, self.lexer.start);
        let mut domain = Vec::new();
        if has_parameters {
            self.lexer.open()?;
            loop {
                match self.lexer.token() {
                    Token::Close => break,
                    Token::Open => {}
                    _ => return self.lexer.expected("a parameter and its sort"),
                }
                let (name, sort) = (self.lexer.name()?, self.sort(&mut terms.sorts)?);
                self.lexer.close()?;
                let parameter = self.builder.parameter(terms, domain.len() as u32, sort);
                self.shadow(name, parameter);
                domain.push(sort);
            }
        }
        self.require_distinct_since(0)?;
        self.owner = if domain.is_empty() { 0 } else { self.position() + 1 };
        let (range, at) = (self.sort(&mut terms.sorts)?, self.lexer.end);
        let mut body = self.term(terms)?;
        if range == Sort::REAL {
            body = self.builder.coerce_to_real(terms, body, at)?;
        }
        require_sort(terms, body, range, at)?;
        self.lexer.close()?;
        self.unshadow(0);
        let meaning = if domain.is_empty() {
            Meaning::Term(body)
        } else {
            self.definitions.push((domain.into(), body));
            Meaning::Definition(self.definitions.len() as u32 - 1)
        };
        self.scopes.define(&mut self.lexer.names, name, meaning, None)?;
        Ok(Command::Declared)
    }

    pub(super) fn sort_declaration(&mut self, terms: &mut Terms, has_body: bool) -> Parse<Command> {
        let name = (self.lexer.name()?, self.lexer.start);
        let meaning = if has_body {
            let meaning = self.sort_definition(&mut terms.sorts)?;
            self.lexer.close()?;
            meaning
        } else {
            SortMeaning::Declared { position: self.position(), arity: self.last_numeral(0)? }
        };
        self.scopes.define_sort(&mut self.lexer.names, name, meaning)?;
        Ok(Command::Declared)
    }

    /// Reads a refused command again from `start`, after its `(`. If it would have hidden names of
    /// a theory, they lose their meaning, so that no later command takes the theory's for its own.
    pub(super) fn hide_refused_names(&mut self, start: Place) {
        self.lexer.go_back(start);
        let Token::Name(command) = self.lexer.token() else { return };
        let command = self.lexer.names.text(command).to_vec();
        let is_group = command.ends_with(b"datatypes");
        let (mut is_first, mut is_head) = (true, false);
        while self.lexer.depth > 0 {
            let token = self.lexer.token();
            // The members of a group head the lists within the command's own lists.
            let is_member = is_head && self.lexer.depth == 3;
            let (is_term, is_sort) = match &command[..] {
                b"declare-sort" | b"define-sort" => (false, is_first),
                b"define-funs-rec" if token == Token::Close && self.lexer.depth == 1 => return,
                b"define-funs-rec" => (is_member, false),
                _ if is_group => (!is_member, is_member),
                _ if command.ends_with(b"datatype") => (!is_first, is_first),
                _ if command.starts_with(b"declare-") || command.starts_with(b"define-") => {
                    (is_first, false)
                }
                _ => return,
            };
            match token {
                Token::End => return,
                Token::Name(name) if is_term => self.scopes.hide(&mut self.lexer.names, name),
                Token::Name(name) if is_sort => self.scopes.hide_sort(&mut self.lexer.names, name),
                _ => {}
            }
            (is_first, is_head) = (false, token == Token::Open);
        }
    }
}
