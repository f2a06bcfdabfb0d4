//! The commands of an SMT-LIB script. A command takes effect only once its closing parenthesis is
//! read, and its declarations are rolled back if it is refused, so a refused one changes nothing.

use crate::prelude::*;

/// What a command asks of the rest of the checker.
pub enum Command {
    Nothing,
    /// It has no effect but perhaps a taint, though its author may have meant one.
    Refused(&'static str),
    /// The assertions have changed, and what was above this level is gone.
    Change(Level),
    Query,
    GetValue(Result<Vec<Asked>>),
    GetAssignment(Result<Vec<(String, Term)>>),
    Exit,
}

pub struct Script<'a> {
    pub problem: Problem,
    pub(super) version: Version,
    pub(super) lexer: Lexer<'a>,
    pub names: Names,
    pub(super) stack: TermStack,
    /// The position of the command being read.
    pub position: u32,
    level: Level,
    produces_cores: bool,
    declares_globally: bool,
}

impl<'a> Script<'a> {
    pub fn new(source: Source<'a>, version: Version) -> Self {
        Script {
            problem: Problem::new(Format::SmtLib),
            version,
            lexer: Lexer { source, depth: 0 },
            names: Names::default(),
            stack: TermStack::default(),
            position: 0,
            level: Level::BASE,
            produces_cores: false,
            declares_globally: false,
        }
    }

    /// Reads one command and returns it with its position. The end of the file is an `Exit`.
    pub fn next_command(&mut self, listener: Listener) -> Result<(u32, Command), Error> {
        let token = self.lexer.next();
        let line = self.lexer.source.line();
        let command = match token {
            Token::End => Command::Exit,
            Token::Open => self.command().unwrap_or_else(Command::Refused),
            _ => Command::Refused("there is text outside any command"),
        };
        self.names.roll_back();
        self.lexer.skip_to(0);
        self.lexer.source.status()?;
        let position = self.position;
        if let (Command::Refused(cause), _)
        | (Command::GetValue(Err(cause)) | Command::GetAssignment(Err(cause)), _)
        | (Command::Query, Err(cause)) = (&command, &self.problem.assumptions)
        {
            listener(Event::Refused { position, line, cause: cause.to_string() });
        }
        let too_many = || Error::unreadable("problem", "it has over 2^32 commands");
        self.position = position.checked_add(1).ok_or_else(too_many)?;
        Ok((position, command))
    }

    fn command(&mut self) -> Result<Command> {
        self.lexer.expect(Token::Symbol)?;
        self.problem.terms.substitution.work = 0;
        self.stack.owner = 0;
        match self.lexer.text() {
            b"assert" => return self.assert().map_err(|why| self.taint(self.level, why)),
            b"define-fun-rec" | b"define-funs-rec" => {
                // It is an assertion too, which lasts as long as its name would.
                let is_global = self.declares_globally && !self.version.is_first;
                let level = if is_global { Level::VALID } else { self.level };
                return Err(self.taint(level, "a recursive definition is not supported"));
            }
            b"maximize" | b"minimize" | b"minmax" | b"maxmin" | b"assert-soft" => {
                return Err(self.other_question("optimisation is not supported"));
            }
            b"assert-not" | b"block-model" | b"block-model-values" | b"include" | b"rule" => {
                return Err(self.other_question("the command is not supported"));
            }
            b"check-sat" => return Ok(self.query(false)),
            b"check-sat-assuming" => return Ok(self.query(true)),
            b"get-value" => return Ok(Command::GetValue(self.get_value())),
            b"eval" if !self.version.is_first => return Ok(Command::GetValue(self.eval())),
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
            b"declare-datatype" if !self.version.is_first => self.declare_datatype()?,
            b"declare-datatypes" if !self.version.is_first => self.declare_datatypes()?,
            b"define-fun" => self.define_symbol(true)?,
            b"define-const" => self.define_symbol(false)?,
            // The rest change nothing, but one that is malformed may have swallowed an assertion.
            b"set-info" => self.lexer.expect(Token::Keyword).and_then(|()| self.last_value())?,
            b"set-logic" => self.last_token(Token::Symbol)?,
            b"echo" => self.last_token(Token::String)?,
            b"get-info" | b"get-option" => self.last_token(Token::Keyword)?,
            b"get-assertions" | b"get-model" | b"get-proof" => self.close()?,
            b"get-unsat-assumptions" | b"get-unsat-core" => self.close()?,
            _ => return Err("the command is unknown"),
        }
        self.commit();
        Ok(Command::Nothing)
    }

    pub(super) fn commit(&mut self) {
        self.names.commit(self.level, self.declares_globally);
    }

    pub fn close(&mut self) -> Result<()> {
        self.lexer.expect(Token::Close)
    }

    /// Reads a token of that kind, and the closing parenthesis.
    fn last_token(&mut self, kind: Token) -> Result<()> {
        self.lexer.expect(kind)?;
        self.close()
    }

    /// Passes the optional value of a keyword, and reads the closing parenthesis.
    fn last_value(&mut self) -> Result<()> {
        require(self.lexer.skip_value() == Token::Close, MALFORMED)
    }

    /// The name that `token`, the last one read, must be.
    pub(super) fn name(&mut self, token: Token) -> Result<Name> {
        require(token == Token::Symbol, MALFORMED)?;
        self.names.intern(self.lexer.text(), self.version)
    }

    pub fn next_name(&mut self) -> Result<Name> {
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

    /// Forbids `sat` while `level` lasts, and returns `reason`.
    fn taint(&mut self, level: Level, reason: &'static str) -> &'static str {
        if self.problem.taint.as_ref().is_none_or(|taint| level < taint.0) {
            let what = format!("the assertion at position {} was refused: {reason}", self.position);
            self.problem.taint = Some((level, what));
        }
        reason
    }

    /// Refuses a command that changes what a query asks.
    fn other_question(&mut self, reason: &'static str) -> &'static str {
        if self.version.is_first { reason } else { self.taint(self.level, reason) }
    }

    fn query(&mut self, has_assumptions: bool) -> Command {
        let terms = if has_assumptions { self.list(Self::formula) } else { Ok(Vec::new()) };
        self.problem.assumptions = terms.and_then(|terms| self.close().and(Ok(terms)));
        if self.problem.assumptions.is_ok() {
            self.commit();
        }
        Command::Query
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
            self.problem.taint = None;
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
        let (option, is_known) = match self.lexer.text() {
            b":produce-unsat-cores" => (&mut self.produces_cores, true),
            b":global-declarations" => (&mut self.declares_globally, true),
            b":global-decls" => (&mut self.declares_globally, !self.version.is_first),
            _ => return self.last_value(),
        };
        self.lexer.expect(Token::Symbol)?;
        let value = String::from_utf8_lossy(self.lexer.text()).parse().or(Err(MALFORMED))?;
        self.lexer.expect(Token::Close)?;
        require(is_known || value == *option, "version 1 does not know the option")?;
        *option = value;
        Ok(())
    }
}
