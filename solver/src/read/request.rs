//! Reads what `get-value` and `eval` ask for: terms, which may hold the names that replies give to
//! the elements of declared sorts, and declared functions.

use super::lexer::Token;
use super::names::{Meaning, Name};
use super::{Command, Parse, Reader};
use crate::terms::{Op, Symbol, Term, Terms};

#[derive(Clone, Copy)]
pub enum Asked {
    Term(Term),
    Function(Symbol),
}

impl Reader {
    pub(super) fn get_value(&mut self, terms: &mut Terms) -> Parse<Command> {
        self.lexer.open()?;
        let mut list = Vec::new();
        loop {
            let (token, at) = (self.lexer.token(), self.lexer.start);
            if token == Token::Close && !list.is_empty() {
                return Ok(Command::GetValue(list));
            }
            list.push((self.asked(terms, token)?, self.lexer.echo_from(at)));
        }
    }

    /// Reads z3's `eval` to its `)`. Its options are about partial models, and ours are total.
    pub(super) fn eval(&mut self, terms: &mut Terms) -> Parse<Command> {
        let token = self.lexer.token();
        let asked = self.asked(terms, token)?;
        let mut may_be_value = false;
        loop {
            may_be_value = match self.lexer.token() {
                Token::Close => return Ok(Command::Eval(asked)),
                Token::Keyword => true,
                token if may_be_value && token != Token::End => {
                    self.lexer.skip_to_depth(1);
                    false
                }
                _ => return self.lexer.expected("`)`"),
            };
        }
    }

    fn asked(&mut self, terms: &mut Terms, token: Token) -> Parse<Asked> {
        if let Token::Name(name) = token
            && let Meaning::Function(symbol) = self.lexer.names.meaning(name)
        {
            return Ok(Asked::Function(symbol));
        }
        self.takes_elements = true;
        let term = self.term_from(terms, token);
        self.takes_elements = false;
        term.map(Asked::Term)
    }

    /// The element that a reply would print as `name`, such as `@Key_0`.
    pub(super) fn element(&mut self, terms: &mut Terms, name: Name) -> Option<Term> {
        let name = Some(self.lexer.names.text(name)).filter(|_| self.takes_elements)?;
        let digits = name.rsplit(|&byte| byte == b'_').next()?;
        let number = str::from_utf8(digits).ok()?.parse().ok()?;
        // Of two sorts with one name, only the later can be in scope.
        let sort =
            terms.sorts.declared().rfind(|&sort| terms.element_name(sort, number) == name)?;
        Some(terms.app(Op::Element(number, sort), &[]))
    }
}
