//! The commands of an SMT-LIB script. A command takes effect only once its closing parenthesis is
//! read, and its declarations are rolled back if it is refused, so a refused one changes nothing.

use super::application::{Expander, coerce};
use super::lexer::{Lexer, MALFORMED, Token};
use super::names::{Meaning, Name, Names};
use super::{Source, term::TermStack};
use crate::limits::SCOPES;
use crate::{Assertion, Error, Format, Level, Op, Problem, Result, Sort, Term, require};

/// What a command asks of the rest of the checker.
pub enum Command {
    Nothing,
    /// It has no effect but perhaps a taint, though its author may have meant one.
    Refused,
    /// The assertions have changed, and what was above this level is gone.
    Change(Level),
    Query,
    GetValue(Result<Vec<Term>>),
    GetAssignment(Result<Vec<(String, Term)>>),
    Exit,
}

pub struct Script<'a> {
    pub problem: Problem,
    pub(super) lexer: Lexer<'a>,
    pub(super) names: Names,
    pub(super) stack: TermStack,
    pub(super) expander: Expander,
    /// The position of the command being read.
    pub(super) position: u32,
    level: Level,
    produces_cores: bool,
    declares_globally: bool,
}

impl<'a> Script<'a> {
    pub fn new(source: Source<'a>) -> Self {
        Script {
            problem: Problem::new(Format::SmtLib),
            lexer: Lexer { source, depth: 0 },
            names: Names::default(),
            stack: TermStack::default(),
            expander: Expander::default(),
            position: 0,
            level: Level::BASE,
            produces_cores: false,
            declares_globally: false,
        }
    }

    /// Reads one command and returns it with its position. The end of the file is an `Exit`.
    pub fn next_command(&mut self) -> Result<(u32, Command), Error> {
        let command = match self.lexer.next() {
            Token::End => Command::Exit,
            Token::Open => self.command().unwrap_or(Command::Refused),
            _ => Command::Refused,
        };
        self.names.roll_back();
        self.lexer.skip_to(0);
        self.lexer.source.status()?;
        let position = self.position;
        let too_many = || Error::unreadable("problem", "it has over 2^32 commands");
        self.position = position.checked_add(1).ok_or_else(too_many)?;
        Ok((position, command))
    }

    fn command(&mut self) -> Result<Command> {
        self.lexer.expect(Token::Symbol)?;
        self.expander.work = 0;
        match self.lexer.text() {
            b"assert" => return self.assert().map_err(|reason| self.taint(reason)),
            b"define-fun-rec" | b"define-funs-rec" => return Err(self.taint("it is recursive")),
            b"check-sat" => return Ok(self.query(false)),
            b"check-sat-assuming" => return Ok(self.query(true)),
            b"get-value" => return Ok(Command::GetValue(self.get_value())),
            b"get-assignment" => return Ok(Command::GetAssignment(self.get_assignment())),
            b"push" => return self.push().map(Command::Change),
            b"pop" => return self.pop().map(Command::Change),
            b"reset" => return self.reset(true).map(Command::Change),
            b"reset-assertions" => return self.reset(false).map(Command::Change),
            b"exit" => return self.close().and(Ok(Command::Exit)),
            b"set-option" => self.set_option()?,
            b"declare-sort" => self.declare_sort()?,
            b"define-sort" => self.define_sort()?,
            b"declare-fun" => self.declare_symbol(true)?,
            b"declare-const" => self.declare_symbol(false)?,
            b"define-fun" => self.define_symbol(true)?,
            b"define-const" => self.define_symbol(false)?,
            b"set-logic" | b"set-info" | b"echo" | [b'g', b'e', b't', b'-', ..] => {}
            _ => return Err("the command is unknown"),
        }
        self.commit();
        Ok(Command::Nothing)
    }

    fn commit(&mut self) {
        self.names.commit(self.level, self.declares_globally);
    }

    pub(super) fn close(&mut self) -> Result<()> {
        self.lexer.expect(Token::Close)
    }

    /// The name that `token`, the last one read, must be.
    pub(super) fn name(&mut self, token: Token) -> Result<Name> {
        require(token == Token::Symbol, MALFORMED)?;
        self.names.intern(self.lexer.text())
    }

    pub(super) fn next_name(&mut self) -> Result<Name> {
        let token = self.lexer.next();
        self.name(token)
    }

    /// Reads a list whose items `item` reads, given their first token.
    pub(super) fn list<T>(&mut self, item: fn(&mut Self, Token) -> Result<T>) -> Result<Vec<T>> {
        self.lexer.expect(Token::Open)?;
        let mut items = Vec::new();
        while let Some(token) = self.lexer.next_item() {
            items.push(item(self, token)?);
        }
        Ok(items)
    }

    /// Reads the optional numeral that ends a command, and the closing parenthesis.
    pub(super) fn last_count(&mut self, default: u32) -> Result<u32> {
        let Some(token) = self.lexer.next_item() else { return Ok(default) };
        require(token == Token::Numeral, MALFORMED)?;
        let count = String::from_utf8_lossy(self.lexer.text()).parse().or(Err(MALFORMED))?;
        self.close().and(Ok(count))
    }

    fn formula(&mut self, token: Token) -> Result<Term> {
        let term = self.term(token)?;
        require(self.problem.terms.sort(term) == Sort::BOOL, "the term is not Boolean")?;
        Ok(term)
    }

    fn assert(&mut self) -> Result<Command> {
        let (position, level, token) = (self.position, self.level, self.lexer.next());
        let term = self.formula(token)?;
        self.close()?;
        let is_tracked = self.produces_cores && self.stack.outermost_is_named;
        self.problem.assertions.push(Assertion { position, term, level, is_tracked });
        self.commit();
        Ok(Command::Change(level))
    }

    fn taint(&mut self, reason: &'static str) -> &'static str {
        let what = format!("the assertion at position {} was refused: {reason}", self.position);
        self.problem.taint.get_or_insert((self.level, what));
        reason
    }

    fn query(&mut self, has_assumptions: bool) -> Command {
        let terms = if has_assumptions { self.list(Self::formula) } else { Ok(Vec::new()) };
        self.problem.assumptions = terms.and_then(|terms| self.close().and(Ok(terms)));
        if self.problem.assumptions.is_ok() {
            self.commit();
        }
        Command::Query
    }

    fn get_value(&mut self) -> Result<Vec<Term>> {
        let terms = self.list(Self::term)?;
        require(!terms.is_empty(), MALFORMED)?;
        self.close().and(Ok(terms))
    }

    fn get_assignment(&mut self) -> Result<Vec<(String, Term)>> {
        self.close()?;
        let formulas = self.names.named_terms();
        let formulas = formulas.filter(|&(_, term)| self.problem.terms.sort(term) == Sort::BOOL);
        Ok(formulas.map(|(name, term)| (self.names.printed(name), term)).collect())
    }

    fn push(&mut self) -> Result<Level> {
        let (count, open) = (self.last_count(1)?, self.level.0 - Level::BASE.0);
        require(count <= SCOPES - open, "the scopes are over the limit of 2^24")?;
        self.level.0 += count;
        Ok(self.level)
    }

    fn pop(&mut self) -> Result<Level> {
        let count = self.last_count(1)?;
        require(count <= self.level.0 - Level::BASE.0, "not that many scopes are open")?;
        self.level.0 -= count;
        Ok(self.drop_above(self.level))
    }

    fn reset(&mut self, is_full: bool) -> Result<Level> {
        self.close()?;
        if is_full {
            self.names.end_global();
            (self.produces_cores, self.declares_globally) = (false, false);
        }
        self.level = Level::BASE;
        Ok(self.drop_above(Level::VALID))
    }

    fn drop_above(&mut self, level: Level) -> Level {
        self.problem.drop_above(level);
        self.names.drop_above(level);
        level
    }

    fn set_option(&mut self) -> Result<()> {
        self.lexer.expect(Token::Keyword)?;
        let option = match self.lexer.text() {
            b":produce-unsat-cores" => &mut self.produces_cores,
            b":global-declarations" => &mut self.declares_globally,
            _ => return Ok(()),
        };
        self.lexer.expect(Token::Symbol)?;
        let value = String::from_utf8_lossy(self.lexer.text()).parse().or(Err(MALFORMED))?;
        self.lexer.expect(Token::Close)?;
        *option = value;
        Ok(())
    }

    fn declare_symbol(&mut self, has_parameters: bool) -> Result<()> {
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

    fn define_symbol(&mut self, has_parameters: bool) -> Result<()> {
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
