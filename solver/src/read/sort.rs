//! Reads sorts and expands sort definitions. Their depth and size are capped, so this recurses.

use super::lexer::Token;
use super::names::{Name, SortMeaning};
use super::{MAX_SORT_DEPTH, MAX_SORT_SIZE, Parse, Reader, fault};
use crate::terms::{Sort, SortKind, Sorts};

/// A parameter of a sort definition is a declared sort at a position that no command has.
const FIRST_PARAMETER: u32 = u32::MAX - MAX_SORT_SIZE;

/// How deep and how large a sort is when written out.
#[derive(Clone, Copy)]
pub struct Extent {
    depth: u32,
    size: u32,
}

impl Reader {
    pub(super) fn sort(&mut self, sorts: &mut Sorts) -> Parse<Sort> {
        let token = self.lexer.token();
        self.sort_from(sorts, token, 0)
    }

    pub(super) fn sort_from(&mut self, sorts: &mut Sorts, token: Token, depth: u32) -> Parse<Sort> {
        let at = self.lexer.start;
        let mut args = Vec::new();
        let name = match token {
            Token::Name(name) => name,
            Token::Open if depth >= MAX_SORT_DEPTH => return too_deep(at),
            Token::Open => {
                let name = match self.lexer.token() {
                    Token::Name(name) => name,
                    Token::Reserved(Name::INDEXED) => {
                        let name = self.lexer.name()?;
                        return self.unknown("sort", name, at);
                    }
                    _ => return self.lexer.expected("a sort"),
                };
                loop {
                    match self.lexer.token() {
                        Token::Close if !args.is_empty() => break name,
                        token => args.push(self.sort_from(sorts, token, depth + 1)?),
                    }
                }
            }
            _ => return self.lexer.expected("a sort"),
        };
        let meaning = self.lexer.names.sort_meaning(name);
        let arity = match meaning {
            SortMeaning::Unbound => return self.unknown("sort", name, at),
            SortMeaning::Array => 2,
            SortMeaning::Declared { arity, .. } | SortMeaning::Defined { arity, .. } => arity,
        };
        if args.len() != arity as usize {
            let name = self.lexer.names.show(name);
            return fault(
                at,
                format!("the sort {name} takes {arity} arguments, not {}", args.len()),
            );
        }
        match meaning {
            SortMeaning::Defined { body, arity: 0 } => Ok(body),
            SortMeaning::Defined { body, .. } => self.substitute_sorts(sorts, body, &args, at),
            SortMeaning::Declared { position, .. } => {
                let name = self.lexer.names.text(name).into();
                self.make_sort(sorts, SortKind::Declared { position, name, args: args.into() }, at)
            }
            _ => self.make_sort(sorts, SortKind::Array { index: args[0], element: args[1] }, at),
        }
    }

    /// Reads the parameters and the body of `define-sort`.
    pub(super) fn sort_definition(&mut self, sorts: &mut Sorts) -> Parse<SortMeaning> {
        self.lexer.open()?;
        let mut parameters = Vec::new();
        loop {
            match self.lexer.token() {
                Token::Close => break,
                Token::Name(_) if parameters.len() == MAX_SORT_SIZE as usize => {
                    return fault(self.lexer.start, "the sort has too many parameters");
                }
                Token::Name(name) => parameters.push(name),
                _ => return self.lexer.expected("a parameter"),
            }
        }
        self.lexer.require_distinct(parameters.iter().copied())?;
        let mut hidden = Vec::new();
        for (position, &name) in (FIRST_PARAMETER..).zip(&parameters) {
            let kind = SortKind::Declared { position, name: [].into(), args: [].into() };
            let meaning = SortMeaning::Defined { body: sorts.intern(kind), arity: 0 };
            hidden.push((name, self.lexer.names.bind_sort(name, meaning)));
        }
        let body = self.sort(sorts);
        for (name, meaning) in hidden.into_iter().rev() {
            self.lexer.names.bind_sort(name, meaning);
        }
        Ok(SortMeaning::Defined { body: body?, arity: parameters.len() as u32 })
    }

    fn substitute_sorts(
        &mut self,
        sorts: &mut Sorts,
        body: Sort,
        values: &[Sort],
        at: usize,
    ) -> Parse<Sort> {
        let mut kind = sorts.kind(body).clone();
        let parts = match &mut kind {
            SortKind::Declared { position, .. } if *position >= FIRST_PARAMETER => {
                return Ok(values[(*position - FIRST_PARAMETER) as usize]);
            }
            SortKind::Declared { args, .. } => args.iter_mut().collect(),
            SortKind::Array { index, element } => vec![index, element],
            _ => return Ok(body),
        };
        for part in parts {
            *part = self.substitute_sorts(sorts, *part, values, at)?;
        }
        self.make_sort(sorts, kind, at)
    }

    fn make_sort(&mut self, sorts: &mut Sorts, kind: SortKind, at: usize) -> Parse<Sort> {
        let parts = match &kind {
            SortKind::Array { index, element } => &[*index, *element][..],
            SortKind::Declared { args, .. } => args,
            _ => &[],
        };
        let leaf = Extent { depth: 0, size: 1 };
        let extent = parts.iter().fold(leaf, |whole, part| {
            let part = self.sort_extents.get(part).unwrap_or(&leaf);
            let size = whole.size.saturating_add(part.size);
            Extent { depth: whole.depth.max(part.depth + 1), size }
        });
        if extent.depth > MAX_SORT_DEPTH {
            return too_deep(at);
        }
        if extent.size > MAX_SORT_SIZE {
            return fault(at, format!("the sort has more than {MAX_SORT_SIZE} parts"));
        }
        let sort = sorts.intern(kind);
        if extent.depth > 0 {
            self.sort_extents.insert(sort, extent);
        }
        Ok(sort)
    }
}

fn too_deep(at: usize) -> Parse<Sort> {
    fault(at, format!("the sort is nested more than {MAX_SORT_DEPTH} deep"))
}
