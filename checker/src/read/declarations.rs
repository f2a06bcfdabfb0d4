//! The commands that declare and define symbols.

use super::Script;
use super::application::coerce;
use super::lexer::{MALFORMED, Token};
use super::names::Meaning;
use crate::{Op, Result, Term, require};

impl Script<'_> {
    pub(super) fn declare_symbol(&mut self, has_parameters: bool) -> Result<()> {
        let name = self.next_name()?;
        let parameters = if has_parameters { self.list(Self::sort)? } else { Vec::new() };
        let result = self.next_sort()?;
        self.close()?;
        let (terms, op) = (&mut self.problem.terms, Op::Symbol(self.position));
        let is_constant = parameters.is_empty();
        self.names.require_free_symbol(name)?;
        terms.signatures.insert(self.position, (parameters, result));
        let constant = is_constant.then(|| terms.make(op, &[])).transpose()?;
        self.names.declare(name, constant.map_or(Meaning::Op(op), Meaning::Term))
    }

    pub(super) fn define_symbol(&mut self, has_parameters: bool) -> Result<()> {
        let name = self.next_name()?;
        let parameters = if has_parameters { self.list(Self::parameter)? } else { Vec::new() };
        self.names.activate(0)?;
        let result = self.next_sort()?;
        let token = self.lexer.next();
        let body = self.term(token)?;
        let body = coerce(&mut self.problem.terms, body, result)?;
        require(self.problem.terms.sort(body) == result, "the body has the wrong sort")?;
        self.close()?;
        if parameters.is_empty() {
            return self.names.declare(name, Meaning::Term(body));
        }
        self.expander.definitions.push((parameters, body));
        self.names.declare(name, Meaning::Definition(self.expander.definitions.len() as u32 - 1))
    }

    fn parameter(&mut self, token: Token) -> Result<Term> {
        require(token == Token::Open, MALFORMED)?;
        let (name, sort) = (self.next_name()?, self.next_sort()?);
        let parameter = self.problem.terms.make_parameter(self.names.binding_count(), sort)?;
        self.names.bind(name, parameter);
        self.close().and(Ok(parameter))
    }
}
