//! Reads sorts and sort definitions. Their depth is capped, so this recurses.

use super::lexer::Token;
use super::names::{Name, SortMeaning};
use super::sort_builder::{parameter, too_deep};
use super::{MAX_SORT_DEPTH, MAX_SORT_SIZE, Parse, Reader, fault};
use crate::terms::{Sort, SortKind, Sorts};

impl Reader {
    pub(super) fn sort(&mut self, sorts: &mut Sorts) -> Parse<Sort> {
        let token = self.lexer.token();
        self.sort_from(sorts, token)
    }

    pub(super) fn sort_from(&mut self, sorts: &mut Sorts, token: Token) -> Parse<Sort> {
        let at = self.lexer.start;
        let sort = self.written_sort(sorts, token, 0)?;
        self.sort_builder.complete(sorts, sort, at)?;
        Ok(sort)
    }

    /// Reads a sort, in which a datatype may be without its constructors.
    pub(super) fn written_sort(
        &mut self,
        sorts: &mut Sorts,
        token: Token,
        depth: u32,
    ) -> Parse<Sort> {
        let at = self.lexer.start;
        let mut args = Vec::new();
        let name = match token {
            Token::Name(name) => name,
            Token::Open => {
                let name = match self.lexer.token() {
                    Token::Reserved(Name::INDEXED) => return self.indexed_sort(sorts, at),
                    _ if depth >= MAX_SORT_DEPTH => return too_deep(at),
                    Token::Name(name) => name,
                    _ => return self.lexer.expected("a sort"),
                };
                loop {
                    match self.lexer.token() {
                        Token::Close if !args.is_empty() => break name,
                        token => args.push(self.written_sort(sorts, token, depth + 1)?),
                    }
                }
            }
            _ => return self.lexer.expected("a sort"),
        };
        let meaning = self.lexer.names.sort_meaning(name);
        let arity = match meaning {
            SortMeaning::Unbound => return self.unknown("sort", name, at),
            SortMeaning::Recursive { body, .. } if args.is_empty() => return Ok(body),
            SortMeaning::Array => 2,
            SortMeaning::Declared { arity, .. }
            | SortMeaning::Defined { arity, .. }
            | SortMeaning::Recursive { arity, .. } => arity,
        };
        if args.len() != arity as usize {
            let name = self.lexer.names.show(name);
            return fault(
                at,
                format!("the sort {name} takes {arity} arguments, not {}", args.len()),
            );
        }
        let kind = match meaning {
            SortMeaning::Defined { body, arity: 0 } => return Ok(body),
            SortMeaning::Defined { body, .. } | SortMeaning::Recursive { body, .. } => {
                return self.sort_builder.substitute(sorts, body, &args, at);
            }
            SortMeaning::Declared { position, .. } => {
                let name = self.lexer.names.text(name).into();
                SortKind::Declared { position, name, args: args.into() }
            }
            _ => SortKind::Array { index: args[0], element: args[1] },
        };
        self.sort_builder.make(sorts, kind, at)
    }

    fn indexed_sort(&mut self, sorts: &mut Sorts, at: usize) -> Parse<Sort> {
        let name = self.lexer.name()?;
        if name != Name::BIT_VEC {
            return self.unknown("sort", name, at);
        }
        let width = self.width()?;
        self.lexer.close()?;
        Ok(sorts.bit_vec(width))
    }

    /// Reads the parameters and the body of `define-sort`.
    pub(super) fn sort_definition(&mut self, sorts: &mut Sorts) -> Parse<SortMeaning> {
        self.lexer.open()?;
        let token = self.lexer.token();
        let parameters = self.sort_parameters(token)?;
        let body = self.with_parameters(sorts, &parameters, Reader::sort)?;
        Ok(SortMeaning::Defined { body, arity: parameters.len() as u32 })
    }

    /// Reads the names from `token` on, and the `)` after them.
    pub(super) fn sort_parameters(&mut self, mut token: Token) -> Parse<Vec<Name>> {
        let mut parameters = Vec::new();
        loop {
            match token {
                Token::Close => break,
                Token::Name(_) if parameters.len() == MAX_SORT_SIZE as usize => {
                    return fault(self.lexer.start, "the sort has too many parameters");
                }
                Token::Name(name) => parameters.push(name),
                _ => return self.lexer.expected("a parameter"),
            }
            token = self.lexer.token();
        }
        self.lexer.require_distinct(parameters.iter().copied())?;
        Ok(parameters)
    }

    pub(super) fn with_parameters<T>(
        &mut self,
        sorts: &mut Sorts,
        parameters: &[Name],
        read: impl FnOnce(&mut Reader, &mut Sorts) -> Parse<T>,
    ) -> Parse<T> {
        let mut hidden = Vec::new();
        for (index, &name) in parameters.iter().enumerate() {
            let meaning = SortMeaning::Defined { body: parameter(sorts, index), arity: 0 };
            hidden.push((name, self.lexer.names.bind_sort(name, meaning)));
        }
        let result = read(self, sorts);
        for (name, meaning) in hidden.into_iter().rev() {
            self.lexer.names.bind_sort(name, meaning);
        }
        result
    }
}
