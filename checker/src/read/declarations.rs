//! The commands that declare and define symbols.

use crate::prelude::*;

impl Script<'_> {
    pub(super) fn declare_symbol(&mut self, has_parameters: bool) -> Result<()> {
        let name = self.next_name()?;
        let parameters = if has_parameters { self.list(Self::sort)? } else { Vec::new() };
        let result = self.next_sort()?;
        self.close()?;
        let name = if parameters.is_empty() { self.overloaded(name, result)? } else { name };
        let (terms, op) = (&mut self.problem.terms, Op::Symbol(self.position));
        if parameters.is_empty() || self.version.is_first {
            self.names.require_free_symbol(name)?;
        }
        if !parameters.is_empty() {
            self.names.declare_function(name, &parameters, Meaning::Op(op))?;
        }
        terms.symbols.resize(self.position as usize, None);
        terms.symbols.push(Some(terms.signatures.intern(result, &parameters)));
        let constant = parameters.is_empty().then(|| terms.make(op, &[])).transpose()?;
        constant.map_or(Ok(()), |constant| self.names.declare(name, Meaning::Term(constant)))
    }

    /// A constant of a declared sort may take the name of one of another sort. It is kept under the
    /// name, a bar and its sort, which no symbol can spell.
    pub(super) fn overloaded(&mut self, name: Name, sort: Sort) -> Result<Name> {
        let (terms, meaning) = (&self.problem.terms, self.names.meaning(name));
        let is_taken = matches!(meaning, Some(Meaning::Term(term)) if terms.sort(term) != sort);
        let may_share = is_taken && terms.sorts.is_declared(sort) && !self.version.is_first;
        let text = || [self.names.text(name), b"|", &sort.0.to_le_bytes()].concat();
        if may_share { self.names.intern(&text(), self.version) } else { Ok(name) }
    }

    pub(super) fn define_symbol(&mut self, has_parameters: bool) -> Result<()> {
        let name = self.next_name()?;
        let parameters = if has_parameters { self.list(Self::parameter)? } else { Vec::new() };
        self.names.activate(0)?;
        self.stack.owner = if parameters.is_empty() { 0 } else { self.position.saturating_add(1) };
        let result = self.next_sort()?;
        let token = self.lexer.next();
        let body = self.term(token)?;
        let body = coerce(&mut self.problem.terms, body, result)?;
        require(self.problem.terms.sort(body) == result, "the body has the wrong sort")?;
        self.close()?;
        if parameters.is_empty() {
            return self.names.declare(name, Meaning::Term(body));
        }
        let definition = self.problem.terms.make(Op::Lambda, &[parameters, vec![body]].concat())?;
        self.names.declare(name, Meaning::Definition(definition))
    }

    fn parameter(&mut self, token: Token) -> Result<Term> {
        require(token == Token::Open, MALFORMED)?;
        let (name, sort) = self.qualified_name()?;
        let op = Op::Parameter(self.names.bindings.len() as u32, sort);
        let parameter = self.problem.terms.make(op, &[])?;
        self.names.bind(name, parameter);
        Ok(parameter)
    }
}
