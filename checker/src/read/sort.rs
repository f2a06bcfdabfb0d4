//! Sorts in a script, and the commands that declare and define them.

use super::Script;
use super::lexer::Token;
use super::names::{Name, SortMeaning};
use crate::{Constructor, Result, Sort, limits::SORT_DEPTH, require};
use rustc_hash::FxHashMap;

/// The index of each parameter of a `define-sort`.
type Parameters = FxHashMap<Name, u32>;

impl Script<'_> {
    pub(super) fn declare_sort(&mut self) -> Result<()> {
        let (name, arity) = (self.next_name()?, self.last_count(0)?);
        let constructor = Constructor::Declared(self.position);
        self.names.declare_sort(name, SortMeaning::Constructor(constructor))?;
        self.problem.terms.sorts.known.insert(constructor, (self.names.printed(name), arity));
        Ok(())
    }

    pub(super) fn define_sort(&mut self) -> Result<()> {
        let (name, listed) = (self.next_name()?, self.list(Self::name)?);
        let parameters: Parameters = listed.iter().copied().zip(0..).collect();
        require(parameters.len() == listed.len(), "a name is bound twice")?;
        let token = self.lexer.next();
        let body = self.nested_sort(token, &parameters, 0)?;
        self.close()?;
        self.names.declare_sort(name, SortMeaning::Definition { arity: listed.len() as u32, body })
    }

    pub(super) fn next_sort(&mut self) -> Result<Sort> {
        let token = self.lexer.next();
        self.sort(token)
    }

    /// Reads the sort that starts with `token`.
    pub(super) fn sort(&mut self, token: Token) -> Result<Sort> {
        self.nested_sort(token, &Parameters::default(), 0)
    }

    fn nested_sort(&mut self, token: Token, parameters: &Parameters, depth: u32) -> Result<Sort> {
        require(depth <= SORT_DEPTH, "a sort is nested over the limit of 64")?;
        let mut args = Vec::new();
        let name = if token == Token::Open { self.next_name()? } else { self.name(token)? };
        if token == Token::Open {
            while let Some(token) = self.lexer.next_item() {
                args.push(self.nested_sort(token, parameters, depth + 1)?);
            }
            require(!args.is_empty(), "a sort in parentheses has no arguments")?;
        }
        let sorts = &mut self.problem.terms.sorts;
        if let Some(&index) = parameters.get(&name) {
            return sorts.make(Constructor::Parameter(index), &args);
        }
        match self.names.sort_meaning(name).ok_or("a sort is not declared")? {
            SortMeaning::Constructor(constructor) => sorts.make(constructor, &args),
            SortMeaning::Definition { arity, body } => {
                require(args.len() == arity as usize, "a sort has the wrong number of arguments")?;
                sorts.substitute(body, &args, &mut FxHashMap::default())
            }
        }
    }
}
